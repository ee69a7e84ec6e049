use glam::{Affine3, Mat4, Quat, Vec3, Vec4};

use super::Object3D;
use crate::scene::Result;
use crate::scene::error::ensure;
use crate::scene::macros::{extends, property};
use crate::scene::transform::{rotation_about, unit_rotation};

/// The transform of a node or a texture, in four independent parts.
///
/// A vector goes through the general matrix, the scale, the rotation and the translation, in
/// that order. The rotation can be handled as a quaternion or as an angle and an axis.
#[derive(Clone, Debug)]
pub struct Transformable {
    object: Object3D,
    translation: Vec3,
    rotation: Quat,
    scale: Vec3,
    /// The rotation as it was given, so that it reads back, and is saved, without rounding.
    angle_axis: Option<(f32, Vec3)>,
    /// `None` for the identity, which saves most nodes a matrix product.
    matrix: Option<Mat4>,
    affine_only: bool,
}

extends!(Transformable, object: Object3D);

/// A rotation with the form that it was given in.
#[derive(Clone, Copy, Debug)]
pub(in crate::scene) struct Orientation(Quat, Option<(f32, Vec3)>);

impl Transformable {
    pub(super) fn for_texture() -> Self {
        Self {
            object: Object3D::new(),
            translation: Vec3::ZERO,
            rotation: Quat::IDENTITY,
            scale: Vec3::ONE,
            angle_axis: None,
            matrix: None,
            affine_only: false,
        }
    }

    pub(super) fn for_node() -> Self {
        Self {
            affine_only: true,
            ..Self::for_texture()
        }
    }

    property! {
        /// The translation, in the parent's space.
        translation -> Vec3, set_translation; "getTranslation", "setTranslation"
    }

    /// Adds to the translation.
    pub fn translate(&mut self, offset: Vec3) {
        self.translation += offset;
    }

    property! {
        /// The scale along each axis. Zero and negative factors are allowed.
        scale -> Vec3, set_scale; "getScale", "setScale"
    }

    /// Multiplies the scale, axis by axis.
    #[doc(alias = "scale")]
    pub fn scale_by(&mut self, factors: Vec3) {
        self.scale *= factors;
    }

    /// The rotation, as a unit quaternion.
    #[inline]
    pub fn rotation(&self) -> Quat {
        self.rotation
    }

    /// Sets the rotation. The quaternion is normalised, and a zero one means no rotation.
    #[inline]
    pub fn set_rotation(&mut self, rotation: Quat) {
        self.rotation = unit_rotation(rotation);
        self.angle_axis = None;
    }

    /// Turns further by `rotation`, about the parent's axes.
    pub fn rotate(&mut self, rotation: Quat) {
        self.set_rotation(unit_rotation(rotation) * self.rotation);
    }

    /// Turns further by `rotation`, about the object's own axes.
    pub fn rotate_local(&mut self, rotation: Quat) {
        self.set_rotation(self.rotation * unit_rotation(rotation));
    }

    /// The rotation, as an angle in degrees and an axis.
    #[doc(alias = "getOrientation")]
    pub fn orientation(&self) -> (f32, Vec3) {
        self.angle_axis.unwrap_or_else(|| {
            let rotation = self.rotation.as_dquat();
            let sine = rotation.xyz().length();
            if sine == 0.0 {
                return (0.0, Vec3::Z);
            }
            let degrees = (2.0 * libm::atan2(sine, rotation.w)).to_degrees();
            (degrees as f32, (rotation.xyz() / sine).as_vec3())
        })
    }

    /// Sets the rotation to `degrees` counter-clockwise about an axis of any length.
    ///
    /// # Errors
    /// If the axis is zero and the angle is not.
    #[doc(alias = "setOrientation")]
    pub fn set_orientation(&mut self, degrees: f32, axis: Vec3) -> Result<()> {
        self.rotation = rotation_about(degrees, axis)?;
        self.angle_axis = (degrees != 0.0).then_some((degrees, axis));
        Ok(())
    }

    /// [`rotate`](Self::rotate) by an angle and an axis, which may be zero only if the angle is.
    #[doc(alias = "preRotate")]
    pub fn pre_rotate(&mut self, degrees: f32, axis: Vec3) -> Result<()> {
        rotation_about(degrees, axis).map(|rotation| self.rotate(rotation))
    }

    /// [`rotate_local`](Self::rotate_local) by an angle and an axis, which may be zero only if
    /// the angle is.
    #[doc(alias = "postRotate")]
    pub fn post_rotate(&mut self, degrees: f32, axis: Vec3) -> Result<()> {
        rotation_about(degrees, axis).map(|rotation| self.rotate_local(rotation))
    }

    pub(in crate::scene) fn exact_orientation(&self) -> Orientation {
        Orientation(self.rotation, self.angle_axis)
    }

    pub(in crate::scene) fn restore_orientation(&mut self, orientation: Orientation) {
        Orientation(self.rotation, self.angle_axis) = orientation;
    }

    /// The general matrix alone; the identity by default.
    #[doc(alias = "getTransform")]
    pub fn transform(&self) -> Mat4 {
        self.matrix.unwrap_or(Mat4::IDENTITY)
    }

    /// Sets the general matrix, leaving the other three parts alone.
    ///
    /// # Errors
    /// On a node, if the bottom row is not (0, 0, 0, 1).
    #[doc(alias = "setTransform")]
    pub fn set_transform(&mut self, matrix: Mat4) -> Result<()> {
        let bottom = matrix.row(3);
        ensure!(
            !self.affine_only || bottom == Vec4::W,
            InvalidArgument,
            "the bottom row of a node's matrix is {bottom}, but must be [0, 0, 0, 1]"
        );
        self.matrix = (matrix != Mat4::IDENTITY).then_some(matrix);
        Ok(())
    }

    /// The product of all four parts.
    #[doc(alias = "getCompositeTransform")]
    pub fn composite_transform(&self) -> Mat4 {
        let components = Mat4::from(self.components());
        self.matrix.map_or(components, |matrix| components * matrix)
    }

    /// The composite transform of a node.
    #[inline]
    pub(crate) fn to_parent(&self) -> Affine3 {
        match &self.matrix {
            Some(matrix) => self.components() * Affine3::from_mat4(*matrix),
            None => self.components(),
        }
    }

    #[inline]
    fn components(&self) -> Affine3 {
        Affine3::from_scale_rotation_translation(self.scale, self.rotation, self.translation)
    }
}
