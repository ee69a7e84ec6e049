//! Rays, and where they meet boxes and triangles.

use glam::{Affine3, Vec3};

use crate::scene::Bounds;

/// The points `origin + t * direction` for t above 0. Distances are values of t, so they are in
/// units of the direction's length.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ray {
    /// Where the ray starts.
    pub origin: Vec3,
    /// Which way it runs, at any length but zero.
    pub direction: Vec3,
    /// The greatest distance at which it hits anything; infinite by default.
    pub max_distance: f32,
}

impl Ray {
    /// A ray without end.
    pub fn new(origin: Vec3, direction: Vec3) -> Self {
        Self {
            origin,
            direction,
            max_distance: f32::INFINITY,
        }
    }

    /// The segment from one point to another, which is at distance 1: a line of sight.
    pub fn between(from: Vec3, to: Vec3) -> Self {
        Self::new(from, to - from).with_max_distance(1.0)
    }

    /// Returns this ray cut off at `max_distance`.
    #[must_use]
    pub fn with_max_distance(self, max_distance: f32) -> Self {
        Self {
            max_distance,
            ..self
        }
    }

    /// The point at `distance`.
    pub fn at(&self, distance: f32) -> Vec3 {
        self.origin + self.direction * distance
    }

    /// The same ray in another space, in which distances stay the same.
    #[inline]
    pub(super) fn through(&self, transform: &Affine3) -> Self {
        Self {
            origin: transform.transform_point3(self.origin),
            direction: transform.transform_vector3(self.direction),
            ..*self
        }
    }
}

/// How much boxes are grown, relative to their coordinates, so that rounding never hides a
/// triangle that touches their surface.
const BOX_TOLERANCE: f32 = 1e-5;

/// How far outside a triangle, relative to its size, still counts as on its edge. It closes the
/// cracks that rounding would open between neighbours.
const EDGE_TOLERANCE: f64 = 1e-6;

/// A ray made ready for many box tests.
pub(super) struct BoxProbe {
    /// The origin, shifted each way by the tolerance.
    from_min: Vec3,
    from_max: Vec3,
    /// Finite even along an axis, so that no product is NaN.
    inverse_direction: Vec3,
}

impl BoxProbe {
    #[inline]
    pub fn new(ray: &Ray) -> Self {
        let margin = (ray.origin.abs().max_element() * BOX_TOLERANCE).max(f32::MIN_POSITIVE.sqrt());
        let inverse_direction = ray.direction.recip().clamp(Vec3::MIN, Vec3::MAX);
        Self {
            from_min: ray.origin + margin,
            from_max: ray.origin - margin,
            inverse_direction,
        }
    }

    /// A distance no greater than that at which the ray enters `bounds`, if it does so by `limit`.
    /// The box must not be empty.
    #[inline]
    pub fn enter(&self, bounds: &Bounds, limit: f32) -> Option<f32> {
        let to_min = (bounds.min - self.from_min) * self.inverse_direction;
        let to_max = (bounds.max - self.from_max) * self.inverse_direction;
        let enter = to_min.min(to_max).max_element() * (1.0 - BOX_TOLERANCE);
        let leave = to_min.max(to_max).min_element();
        (enter <= leave && enter <= limit && leave >= 0.0).then_some(enter)
    }
}

/// Which sides of a triangle a ray can hit, by the order in which it sees the corners.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sides {
    pub counter_clockwise: bool,
    pub clockwise: bool,
}

/// Where a ray meets a triangle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Crossing {
    pub distance: f32,
    /// The share of each corner in the point.
    pub weights: Vec3,
    /// Across the triangle, toward the ray's origin, at any length.
    pub facing: Vec3,
}

/// The test of Möller and Trumbore, in doubles.
#[inline]
pub(super) fn cross_triangle(ray: &Ray, corners: [Vec3; 3], sides: Sides) -> Option<Crossing> {
    let [a, b, c] = corners.map(|corner| corner.as_dvec3());
    let (ab, ac, direction) = (b - a, c - a, ray.direction.as_dvec3());
    let normal = ab.cross(ac);
    let determinant = -direction.dot(normal);
    if !(determinant > 0.0 && sides.counter_clockwise || determinant < 0.0 && sides.clockwise) {
        return None;
    }
    let (offset, scale) = (ray.origin.as_dvec3() - a, determinant.recip());
    let across = offset.cross(direction);
    let (u, v) = (ac.dot(across) * scale, -ab.dot(across) * scale);
    let distance = (offset.dot(normal) * scale) as f32;
    let is_inside = u >= -EDGE_TOLERANCE && v >= -EDGE_TOLERANCE && u + v <= 1.0 + EDGE_TOLERANCE;
    (is_inside && distance > 0.0 && distance <= ray.max_distance).then(|| Crossing {
        distance,
        weights: Vec3::new((1.0 - u - v) as f32, u as f32, v as f32),
        facing: (normal * determinant.signum())
            .normalize_or_zero()
            .as_vec3(),
    })
}
