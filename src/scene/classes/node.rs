use glam::{Mat3, Quat, Vec3};

use super::Transformable;
use crate::scene::error::{ensure, in_range, not_negative};
use crate::scene::macros::{constants, extends, property};
use crate::scene::{Bounds, CollisionShape, Handle, Result, Scene};

/// What every member of the scene graph has: a transform, flags, a scope and an alignment.
///
/// A node's place in its tree is kept by the scene: see [`Scene::parent`] and [`Scene::children`].
#[derive(Clone, Debug)]
pub struct Node {
    transformable: Transformable,
    is_rendering_enabled: bool,
    is_picking_enabled: bool,
    alpha_factor: f32,
    scope: u32,
    /// For the Z axis and the Y axis. Boxed, as few nodes are aligned.
    pub(in crate::scene) alignments: Option<Box<[Option<Alignment>; 2]>>,
    is_collision_enabled: bool,
    lod_resolution: f32,
    /// Boxed likewise, and `None` unless it holds something.
    volumes: Option<Box<Volumes>>,
}

extends!(Node, transformable: Transformable);

constants! {
    /// The part of a reference node that an axis is turned to.
    AlignmentTarget {
        /// The axis points at the reference's origin.
        Origin = 145,
        /// The axis runs along the reference's X axis.
        XAxis = 146,
        /// The axis runs along the reference's Y axis.
        YAxis = 147,
        /// The axis runs along the reference's Z axis.
        ZAxis = 148,
    }
}

/// Where `Scene::align` turns one axis of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Alignment {
    /// The part of the reference to turn to.
    pub target: AlignmentTarget,
    /// The node to turn to, or `None` for whichever node is passed to `align`.
    pub reference: Option<Handle<Node>>,
}

impl Alignment {
    /// An alignment to `target` of `reference`, or with `None` of the node passed to `align`.
    pub fn new(target: AlignmentTarget, reference: Option<Handle<Node>>) -> Self {
        Self { target, reference }
    }

    /// An alignment to `target` of a fixed node.
    pub fn to(target: AlignmentTarget, reference: impl Into<Handle<Node>>) -> Self {
        Self::new(target, Some(reference.into()))
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
struct Volumes {
    bounding_box: Option<Bounds>,
    bounding_sphere: Option<BoundingSphere>,
    collision_shape: Option<CollisionShape>,
}

/// A sphere around a node and all below it.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub struct BoundingSphere {
    /// The middle.
    pub center: Vec3,
    /// The radius.
    pub radius: f32,
}

impl BoundingSphere {
    /// A sphere from its middle and its radius.
    pub const fn new(center: Vec3, radius: f32) -> Self {
        Self { center, radius }
    }

    pub(crate) fn bounds(self) -> Bounds {
        Bounds::new(self.center - self.radius, self.center + self.radius)
    }
}

impl Node {
    /// The scope that meets every other but 0.
    pub const ALL_SCOPES: u32 = u32::MAX;

    pub(crate) fn new() -> Self {
        Self {
            transformable: Transformable::for_node(),
            is_rendering_enabled: true,
            is_picking_enabled: true,
            alpha_factor: 1.0,
            scope: Self::ALL_SCOPES,
            alignments: None,
            is_collision_enabled: true,
            lod_resolution: 0.0,
            volumes: None,
        }
    }

    property! {
        /// Whether this node and those below it are drawn, or give light; on by default.
        is_rendering_enabled -> bool, set_rendering_enabled;
        "isRenderingEnabled", "setRenderingEnable"
    }

    property! {
        /// Whether rays can hit this node and those below it; on by default.
        is_picking_enabled -> bool, set_picking_enabled; "isPickingEnabled", "setPickingEnable"
    }

    property! {
        /// A bit mask, all ones by default. Cameras see, lights light and rays hit the nodes
        /// whose scope shares a bit with theirs. Children do not inherit it.
        scope -> u32, set_scope; "getScope", "setScope"
    }

    /// The factor on the alpha of this node and those below it; 1 by default.
    #[doc(alias = "getAlphaFactor")]
    #[inline]
    pub fn alpha_factor(&self) -> f32 {
        self.alpha_factor
    }

    /// Sets the alpha factor, from 0 to 1. It shows only where blending or an alpha test is on.
    #[doc(alias = "setAlphaFactor")]
    pub fn set_alpha_factor(&mut self, factor: f32) -> Result<()> {
        self.alpha_factor = in_range("the alpha factor", factor, 0.0..=1.0)?;
        Ok(())
    }

    property! {
        /// Whether this node and those below it [collide](Scene::collisions); on by default.
        is_collision_enabled -> bool, set_collision_enabled; "isCollisionEnabled", "setCollisionEnable"
    }

    /// The box that has been declared to hold this node and all below it, in the node's own space.
    #[doc(alias = "getBoundingBox")]
    pub fn bounding_box(&self) -> Option<Bounds> {
        self.volumes.as_ref()?.bounding_box
    }

    /// Declares a box, or with `None` takes it back. Culling, rays and collisions then trust it in
    /// place of the bounds that the engine keeps, so what sticks out may be missed.
    ///
    /// # Errors
    /// If it is empty or not finite.
    #[doc(alias = "setBoundingBox")]
    pub fn set_bounding_box(&mut self, bounds: impl Into<Option<Bounds>>) -> Result<()> {
        let bounds = bounds.into();
        if let Some(given @ Bounds { min, max }) = bounds {
            ensure!(
                !given.is_empty() && min.is_finite() && max.is_finite(),
                InvalidArgument,
                "the bounding box from {min} to {max} is empty or not finite"
            );
        }
        self.edit_volumes(|volumes| volumes.bounding_box = bounds);
        Ok(())
    }

    /// The sphere that has been declared to hold this node and all below it, in the node's own space.
    #[doc(alias = "getBoundingSphere")]
    pub fn bounding_sphere(&self) -> Option<BoundingSphere> {
        self.volumes.as_ref()?.bounding_sphere
    }

    /// Declares a sphere, which is trusted as a [box](Self::set_bounding_box) is, or takes it back.
    ///
    /// # Errors
    /// If its radius is negative, or it is not finite.
    #[doc(alias = "setBoundingSphere")]
    pub fn set_bounding_sphere(&mut self, sphere: impl Into<Option<BoundingSphere>>) -> Result<()> {
        let sphere = sphere.into();
        if let Some(BoundingSphere { center, radius }) = sphere {
            not_negative("the bounding sphere's radius", radius)?;
            ensure!(
                (center.abs() + radius).is_finite(),
                InvalidArgument,
                "the bounding sphere of radius {radius} at {center} is not finite"
            );
        }
        self.edit_volumes(|volumes| volumes.bounding_sphere = sphere);
        Ok(())
    }

    /// What [collides](Scene::collisions) in place of this node and all below it, in its own space.
    #[doc(alias = "getCollisionShape")]
    pub fn collision_shape(&self) -> Option<&CollisionShape> {
        self.volumes.as_ref()?.collision_shape.as_ref()
    }

    /// Sets or removes the [collision shape](Self::collision_shape).
    #[doc(alias = "setCollisionShape")]
    pub fn set_collision_shape(&mut self, shape: impl Into<Option<CollisionShape>>) {
        self.edit_volumes(|volumes| volumes.collision_shape = shape.into());
    }

    #[inline]
    pub(crate) fn has_volumes(&self) -> bool {
        self.volumes.is_some()
    }

    fn edit_volumes(&mut self, edit: impl FnOnce(&mut Volumes)) {
        edit(self.volumes.get_or_insert_default());
        self.volumes
            .take_if(|volumes| **volumes == Volumes::default());
    }

    /// The pixels that one unit of its parent must cover for this node to be a fitting
    /// [level of detail](crate::LevelOfDetail); 0 by default.
    #[doc(alias = "getLODResolution")]
    pub fn lod_resolution(&self) -> f32 {
        self.lod_resolution
    }

    /// Sets the resolution, which must not be negative.
    #[doc(alias = "setLODResolution")]
    pub fn set_lod_resolution(&mut self, resolution: f32) -> Result<()> {
        self.lod_resolution = not_negative("the resolution", resolution)?;
        Ok(())
    }

    /// How the Z axis is aligned, as set by [`Scene::set_alignment`].
    #[doc(alias = "getAlignmentTarget", alias = "getAlignmentReference")]
    pub fn z_alignment(&self) -> Option<Alignment> {
        self.alignments.as_ref()?[0]
    }

    /// How the Y axis is aligned, as set by [`Scene::set_alignment`].
    #[doc(alias = "getAlignmentTarget", alias = "getAlignmentReference")]
    pub fn y_alignment(&self) -> Option<Alignment> {
        self.alignments.as_ref()?[1]
    }

    pub(crate) fn is_aligned(&self) -> bool {
        self.alignments.is_some()
    }

    pub(crate) fn alignment_references(&self) -> impl Iterator<Item = Handle<Node>> {
        [self.z_alignment(), self.y_alignment()]
            .into_iter()
            .filter_map(|alignment| alignment?.reference)
    }

    /// Turns the node's −Z axis, along which cameras look and lights shine, to a point in the
    /// parent's space, with its Y axis as near to `up` as can be.
    ///
    /// Nothing happens if the node is at `target`. If it looks along `up`, some roll is chosen.
    pub fn look_at(&mut self, target: Vec3, up: Vec3) {
        let Some(z) = (self.translation() - target).try_normalize() else {
            return;
        };
        let x = up
            .cross(z)
            .try_normalize()
            .unwrap_or_else(|| z.any_orthonormal_vector());
        self.set_rotation(Quat::from_mat3(&Mat3::from_cols(x, z.cross(x), z)));
    }
}

impl Scene {
    /// Says how `align` is to turn `node`: its Z axis exactly, then its Y axis as well as it can.
    /// `None` leaves an axis free.
    ///
    /// # Errors
    /// If the two alignments are the same, or one refers to `node` itself.
    #[doc(alias = "setAlignment")]
    pub fn set_alignment(
        &mut self,
        node: impl Into<Handle<Node>>,
        z: impl Into<Option<Alignment>>,
        y: impl Into<Option<Alignment>>,
    ) -> Result<()> {
        let (node, z, y) = (node.into(), z.into(), y.into());
        ensure!(
            z.is_none() || z != y,
            InvalidArgument,
            "the Z and Y axes cannot both be aligned to the same target"
        );
        for reference in [z, y]
            .into_iter()
            .filter_map(|alignment| alignment?.reference)
        {
            self.slot_of(reference)?;
            ensure!(
                reference != node,
                InvalidArgument,
                "{node} cannot be aligned to itself"
            );
        }
        self.try_get_mut(node)?.alignments = z.or(y).map(|_| Box::new([z, y]));
        Ok(())
    }
}
