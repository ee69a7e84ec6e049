//! Values that are linear over the screen.

use crate::gles::simd::*;

/// `per_x · x + per_y · y + base` over the pixels of a tile.
#[derive(Clone, Copy, Default)]
pub(in crate::gles) struct Plane {
    pub per_x: f32,
    pub per_y: f32,
    pub base: f32,
}

impl Plane {
    #[inline(always)]
    pub fn at<S: Simd>(self, [x, y]: [Floats<S>; 2]) -> Floats<S> {
        x * self.per_x + (y * self.per_y + self.base)
    }

    /// The change over these steps.
    #[inline(always)]
    pub fn rise<S: Simd>(self, [x, y]: [Floats<S>; 2]) -> Floats<S> {
        x * self.per_x + y * self.per_y
    }

    #[inline(always)]
    pub fn scaled(self, factor: f32) -> Self {
        Self {
            per_x: self.per_x * factor,
            per_y: self.per_y * factor,
            base: self.base * factor,
        }
    }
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
