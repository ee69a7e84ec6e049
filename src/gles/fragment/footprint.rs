//! How many texels a pixel steps over, from the exact derivatives of its texture coordinates.

use super::cube::MajorAxis;
use crate::gles::pipeline_key::CoordinateKind;
use crate::gles::simd::*;

/// A value's change from one pixel to the next, across and down.
pub(super) type Slopes<S> = [Floats<S>; 2];

/// A pair of texture coordinates, each a plane equation over that of `divisor`: 1/w, or q/w.
pub(super) struct Quotients<S: Simd> {
    pub point: [Floats<S>; 2],
    pub slopes: [Slopes<S>; 2],
    pub divisor: Slopes<S>,
    /// One over the divisor's value.
    pub scale: Floats<S>,
}

impl<S: Simd> Quotients<S> {
    /// Divides by the third coordinate: a projective texture's q, or the major axis of a direction.
    #[inline(always)]
    pub fn project(&mut self, kind: CoordinateKind, mut q: Floats<S>, mut slopes: Slopes<S>) {
        if kind == CoordinateKind::Direction {
            let direction = [self.point[0], self.point[1], q];
            let axis = MajorAxis::of(direction);
            [self.point[0], self.point[1], q] = axis.arrange(direction);
            for (n, third) in slopes.iter_mut().enumerate() {
                [self.slopes[0][n], self.slopes[1][n], *third] =
                    axis.arrange([self.slopes[0][n], self.slopes[1][n], *third]);
                // A face spans two units of the quotient.
                *third *= 2.0;
            }
            q *= 2.0;
        }
        let inverse_q = 1f32.splat(q.simd) / q;
        self.point = [self.point[0] * inverse_q, self.point[1] * inverse_q];
        (self.divisor, self.scale) = (slopes, self.scale * inverse_q);
    }

    /// The square of the longer step, in texels of a texture of this size.
    #[inline(always)]
    pub fn footprint(&self, size: [f32; 2]) -> Floats<S> {
        let (across, down) = (self.squared_step(0, size), self.squared_step(1, size));
        at_least(across, down) * (self.scale * self.scale)
    }

    /// The derivative of a quotient, with the division left out.
    #[inline(always)]
    fn squared_step(&self, axis: usize, [width, height]: [f32; 2]) -> Floats<S> {
        let u = (self.slopes[0][axis] - self.point[0] * self.divisor[axis]) * width;
        let v = (self.slopes[1][axis] - self.point[1] * self.divisor[axis]) * height;
        u * u + v * v
    }
}
