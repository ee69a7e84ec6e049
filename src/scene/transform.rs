//! What M3G's `Transform` has and glam's matrices lack.

use glam::{Affine3, DMat4, Mat3, Mat4, Quat, Vec3, Vec4};

use super::error::{ensure, fault};
use super::{Result, VertexArray};

/// Any 4×4 matrix, acting on column vectors. See [`TransformExt`] for M3G's own operations.
#[doc(alias = "setIdentity", alias = "postMultiply")]
pub type Transform = Mat4;

/// The operations of M3G's `Transform` class that glam's [`Mat4`] lacks. Angles are in degrees.
///
/// Each `post_` method returns `self * other`, so the new part acts on a vector first.
///
/// ```
/// use m3g::{Transform, TransformExt, glam::Vec3};
///
/// let m = Transform::IDENTITY.post_translate(Vec3::X).post_rotate(90.0, Vec3::Z)?;
/// assert!(m.transform_point3(Vec3::X).abs_diff_eq(Vec3::new(1.0, 1.0, 0.0), 1e-6));
/// # Ok::<(), m3g::Error>(())
/// ```
pub trait TransformExt: Sized + sealed::Sealed {
    /// The inverse, or an error if the matrix is singular or not finite.
    fn invert(&self) -> Result<Self>;

    /// This matrix times a translation.
    #[doc(alias = "postTranslate")]
    #[must_use]
    fn post_translate(&self, translation: Vec3) -> Self;

    /// This matrix times a scale.
    #[doc(alias = "postScale")]
    #[must_use]
    fn post_scale(&self, scale: Vec3) -> Self;

    /// This matrix times a rotation about `axis`, which may be zero only if `degrees` is.
    #[doc(alias = "postRotate")]
    fn post_rotate(&self, degrees: f32, axis: Vec3) -> Result<Self>;

    /// This matrix times the rotation of a quaternion of any length but zero.
    #[doc(alias = "postRotateQuat")]
    fn post_rotate_quat(&self, rotation: Quat) -> Result<Self>;

    /// Transforms the raw numbers of an array of up to three components, with `w` as the fourth
    /// component: 1 for points, 0 for directions.
    #[doc(alias = "transform")]
    fn transform_array(&self, array: &VertexArray, w: f32) -> Result<Vec<Vec4>>;
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for glam::Mat4 {}
}

impl TransformExt for Mat4 {
    fn invert(&self) -> Result<Self> {
        // In doubles, since the determinant of a tiny or huge scale leaves the range of a float.
        let inverse = inverse_in_doubles(self).map(|inverse| inverse.as_mat4());
        inverse
            .filter(Mat4::is_finite)
            .ok_or_else(|| fault!(Arithmetic, "the matrix has no inverse"))
    }

    fn post_translate(&self, translation: Vec3) -> Self {
        *self * Mat4::from_translation(translation)
    }

    fn post_scale(&self, scale: Vec3) -> Self {
        *self * Mat4::from_diagonal(scale.extend(1.0))
    }

    fn post_rotate(&self, degrees: f32, axis: Vec3) -> Result<Self> {
        Ok(*self * Mat4::from_quat(rotation_about(degrees, axis)?))
    }

    fn post_rotate_quat(&self, rotation: Quat) -> Result<Self> {
        let unit = Vec4::from(rotation).as_dvec4().try_normalize();
        let unit = unit
            .ok_or_else(|| fault!(InvalidArgument, "the quaternion {rotation} is no rotation"))?;
        Ok(*self * Mat4::from_quat(Quat::from_vec4(unit.as_vec4())))
    }

    fn transform_array(&self, array: &VertexArray, w: f32) -> Result<Vec<Vec4>> {
        ensure!(
            array.component_count() < 4,
            InvalidArgument,
            "an array of 4 components cannot be transformed"
        );
        Ok((0..array.vertex_count())
            .map(|vertex| *self * array.raw(vertex).extend(w))
            .collect())
    }
}

/// The rotation by `degrees` about an axis of any length.
pub(crate) fn rotation_about(degrees: f32, axis: Vec3) -> Result<Quat> {
    if degrees == 0.0 {
        return Ok(Quat::IDENTITY);
    }
    ensure!(
        axis != Vec3::ZERO,
        InvalidArgument,
        "a rotation by {degrees} degrees needs an axis that is not zero"
    );
    let axis = axis.as_dvec3().normalize();
    Ok(glam::DQuat::from_axis_angle(axis, f64::from(degrees).to_radians()).as_quat())
}

/// `rotation` at unit length. One too short to have a direction becomes the identity, and one
/// that is a unit already keeps its bits, so that saving and loading changes nothing.
#[inline]
pub(crate) fn unit_rotation(rotation: Quat) -> Quat {
    let length_squared = rotation.length_squared();
    if (length_squared - 1.0).abs() <= 4.0 * f32::EPSILON {
        rotation
    } else if length_squared <= 1e-5 {
        Quat::IDENTITY
    } else {
        rotation.as_dquat().normalize().as_quat()
    }
}

/// `None` for a singular matrix, whose determinant rounding may have left a little off zero.
pub(super) fn inverse_in_doubles(matrix: &Mat4) -> Option<DMat4> {
    let matrix = matrix.as_dmat4();
    let [a, b, c, d] = matrix.abs().to_cols_array_2d();
    // The sum of the sizes of the determinant's 24 terms, by complementary pairs of rows.
    let pairs = [
        [0, 1, 2, 3],
        [0, 2, 1, 3],
        [0, 3, 1, 2],
        [1, 2, 0, 3],
        [1, 3, 0, 2],
        [2, 3, 0, 1],
    ];
    let terms = pairs.map(|[i, j, k, l]| (a[i] * b[j] + a[j] * b[i]) * (c[k] * d[l] + c[l] * d[k]));
    if matrix.determinant().abs() <= 1e-15 * terms.iter().sum::<f64>() {
        return None;
    }
    matrix.try_inverse()
}

/// The inverse of `transform`, unless it is singular or not finite.
#[inline]
pub(crate) fn invert_affine(transform: &Affine3) -> Option<Affine3> {
    let Mat3 {
        x_axis,
        y_axis,
        z_axis,
    } = transform.matrix3;
    let determinant = transform.matrix3.determinant();
    let lengths = x_axis.length_squared() * y_axis.length_squared() * z_axis.length_squared();
    // Floats cannot tell a nearly flat transform from a flat one.
    let inverse = if determinant.is_normal() && determinant * determinant > 1e-10 * lengths {
        transform.inverse()
    } else {
        Affine3::from_mat4(Mat4::from(*transform).invert().ok()?)
    };
    inverse.is_finite().then_some(inverse)
}
