//! How much room a branch takes up.

use glam::{Affine3, Mat3, Vec3};

use crate::scene::{BoundingSphere, Bounds, CollisionShape, Node, Sprite3D};

/// Covers the meshes and sprites of a branch.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Extent {
    /// Holds the meshes and the sprites' origins.
    pub bounds: Bounds,
    /// How far a sprite may stick out from its origin: 0 without sprites, infinite with unscaled
    /// ones. Sprites face the camera, so this is no box: in another space it is this times the
    /// [`stretch`] of the transform, in every direction.
    pub sprite_reach: f32,
    /// Whether the branch must be entered whatever the bounds say: it is too large for floats, or
    /// has a mesh with an error to report.
    pub is_unbounded: bool,
}

impl Extent {
    pub const NOTHING: Self = Self::of_box(Bounds::EMPTY);
    pub(super) const UNBOUNDED: Self = Self {
        is_unbounded: true,
        ..Self::NOTHING
    };

    pub(super) const fn of_box(bounds: Bounds) -> Self {
        Self {
            bounds,
            sprite_reach: 0.0,
            is_unbounded: false,
        }
    }

    pub(super) fn of_sprite(sprite: &Sprite3D) -> Self {
        if sprite.appearance().is_none() {
            return Self::NOTHING;
        }
        let sprite_reach = if sprite.is_scaled() {
            std::f32::consts::FRAC_1_SQRT_2
        } else {
            f32::INFINITY
        };
        Self {
            sprite_reach,
            ..Self::of_box(Bounds::new(Vec3::ZERO, Vec3::ZERO))
        }
    }

    /// This extent of `node` and its descendants, cut to the volumes that the node declares and
    /// grown to hold its collision shape.
    pub(super) fn with_volumes_of(mut self, node: &Node) -> Self {
        let declared = [
            node.bounding_box(),
            node.bounding_sphere().map(BoundingSphere::bounds),
        ];
        if let Some(bounds) = declared.into_iter().flatten().reduce(Bounds::intersection)
            && !self.is_nothing()
        {
            (self.bounds, self.is_unbounded) = (
                if bounds.is_empty() {
                    Bounds::EMPTY
                } else {
                    bounds
                },
                false,
            );
        }
        self.union(Self::of_box(
            node.collision_shape()
                .map_or(Bounds::EMPTY, CollisionShape::bounds),
        ))
    }

    /// Whether there is nothing to draw, pick or collide with.
    #[inline]
    pub fn is_nothing(&self) -> bool {
        self.bounds.is_empty() && !self.is_unbounded
    }

    #[inline]
    pub(super) fn union(self, other: Self) -> Self {
        Self {
            bounds: self.bounds.union(other.bounds),
            sprite_reach: self.sprite_reach.max(other.sprite_reach),
            is_unbounded: self.is_unbounded | other.is_unbounded,
        }
    }

    /// This extent in the space that `transform` leads to. Behind a transform that is not finite
    /// there is nothing, so that NaN never reaches an ancestor's bounds.
    #[inline]
    pub(super) fn through(self, transform: &Affine3) -> Self {
        if self.is_nothing() || !transform.is_finite() {
            return Self::NOTHING;
        }
        let sprite_reach = if self.sprite_reach > 0.0 && self.sprite_reach.is_finite() {
            self.sprite_reach * stretch(&transform.matrix3)
        } else {
            self.sprite_reach
        };
        match self.bounds.through(transform) {
            Some(bounds) => Self {
                bounds,
                sprite_reach,
                ..self
            },
            None => Self {
                sprite_reach,
                ..Self::UNBOUNDED
            },
        }
    }
}

/// A bound on the factor by which `matrix` lengthens any vector; exact for a scale and a rotation.
#[inline]
pub(crate) fn stretch(matrix: &Mat3) -> f32 {
    // No eigenvalue of the Gram matrix passes its greatest sum of a row's magnitudes.
    ((matrix.transpose() * *matrix).abs() * Vec3::ONE)
        .max_element()
        .sqrt()
}
