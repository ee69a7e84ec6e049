//! Axis-aligned boxes.

use glam::{Affine3, Mat4, Vec3};

/// An axis-aligned box, which may be empty.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The least coordinate on each axis.
    pub min: Vec3,
    /// The greatest coordinate on each axis.
    pub max: Vec3,
}

impl Bounds {
    /// The box that holds nothing.
    pub const EMPTY: Self = Self {
        min: Vec3::INFINITY,
        max: Vec3::NEG_INFINITY,
    };

    /// The box with two opposite corners.
    #[inline]
    pub fn new(corner: Vec3, opposite: Vec3) -> Self {
        Self {
            min: corner.min(opposite),
            max: corner.max(opposite),
        }
    }

    /// The smallest box around `points`. Those that are not finite are left out.
    pub fn around(points: impl IntoIterator<Item = Vec3>) -> Self {
        points
            .into_iter()
            .filter(|point| point.is_finite())
            .fold(Self::EMPTY, Self::including)
    }

    /// Whether the box holds no point at all.
    #[inline]
    pub fn is_empty(&self) -> bool {
        !self.min.cmple(self.max).all()
    }

    /// The middle of the box; the origin if it is empty.
    pub fn center(&self) -> Vec3 {
        if self.is_empty() {
            Vec3::ZERO
        } else {
            self.min * 0.5 + self.max * 0.5
        }
    }

    /// The length of each side; zero if the box is empty.
    pub fn size(&self) -> Vec3 {
        if self.is_empty() {
            Vec3::ZERO
        } else {
            self.max - self.min
        }
    }

    /// The radius of the sphere through the corners.
    pub fn radius(&self) -> f32 {
        self.size().length() * 0.5
    }

    /// Whether `point` is inside or on the surface.
    pub fn contains(&self, point: Vec3) -> bool {
        self.min.cmple(point).all() && point.cmple(self.max).all()
    }

    /// Whether the two boxes share a point.
    pub fn intersects(&self, other: &Self) -> bool {
        !self.intersection(*other).is_empty()
    }

    /// The smallest box around both.
    #[inline]
    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self {
            min: self.min.min(other.min),
            max: self.max.max(other.max),
        }
    }

    /// The smallest box around this one and `point`.
    #[inline]
    #[must_use]
    pub fn including(self, point: Vec3) -> Self {
        self.union(Self {
            min: point,
            max: point,
        })
    }

    /// The smallest box around this one after an affine transform; empty if that is not finite.
    #[must_use]
    pub fn transformed(self, transform: &Mat4) -> Self {
        self.through(&Affine3::from_mat4(*transform))
            .unwrap_or(Self::EMPTY)
    }

    /// The box around this one after `transform`, or `None` if that is not finite.
    #[inline]
    pub(crate) fn through(self, transform: &Affine3) -> Option<Self> {
        if self.is_empty() {
            return Some(self);
        }
        let center = transform.transform_point3(self.min * 0.5 + self.max * 0.5);
        let half = transform.matrix3.abs() * (self.max * 0.5 - self.min * 0.5);
        (center.abs() + half).is_finite().then(|| Self {
            min: center - half,
            max: center + half,
        })
    }

    /// The box around every sum of a point of this one and a point of `other`.
    #[inline]
    pub(crate) fn swept(self, other: Self) -> Self {
        Self {
            min: self.min + other.min,
            max: self.max + other.max,
        }
    }

    /// What the two boxes have in common.
    #[inline]
    pub(crate) fn intersection(self, other: Self) -> Self {
        Self {
            min: self.min.max(other.min),
            max: self.max.min(other.max),
        }
    }

    /// The box around `scale * point + bias` for every point of this one.
    pub(crate) fn scaled(self, scale: f32, bias: Vec3) -> Self {
        let corners = [self.min * scale + bias, self.max * scale + bias];
        if corners.iter().all(|corner| corner.is_finite()) {
            Self::new(corners[0], corners[1])
        } else {
            Self::EMPTY
        }
    }
}

impl Default for Bounds {
    fn default() -> Self {
        Self::EMPTY
    }
}
