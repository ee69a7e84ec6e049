//! Values that are linear over the screen.

use crate::gles::simd::*;

/// `per_x · x + per_y · y + base` over the pixels of a tile.
#[derive(Clone, Copy, Default)]
pub(in crate::gles) struct Plane {
    pub per_x: f32,
    pub per_y: f32,
    pub base: f32,
}

/// A [`Plane`] for each of sixteen triangles.
#[derive(Clone, Copy, Default)]
pub(in crate::gles) struct PlaneEquation {
    pub per_x: Lanes<f32>,
    pub per_y: Lanes<f32>,
    pub base: Lanes<f32>,
}

impl PlaneEquation {
    #[inline(always)]
    pub fn new<S: Simd>([per_x, per_y, base]: [Floats<S>; 3]) -> Self {
        Self {
            per_x: per_x.into(),
            per_y: per_y.into(),
            base: base.into(),
        }
    }
}
