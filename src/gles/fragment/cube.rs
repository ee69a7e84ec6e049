//! From a direction to a face of a cube map, and a point on that face.

use crate::gles::simd::*;

/// For each pixel, the component of its direction that is largest in size. Ties go to x, then y.
#[derive(Clone, Copy)]
pub(super) struct MajorAxis<S: Simd> {
    is_x: Mask<S>,
    is_y: Mask<S>,
}

impl<S: Simd> MajorAxis<S> {
    #[inline(always)]
    pub fn of([x, y, z]: [Floats<S>; 3]) -> Self {
        let (x, y, z) = (x.abs(), y.abs(), z.abs());
        let is_x = x.simd_ge(y) & x.simd_ge(z);
        Self {
            is_x,
            is_y: !is_x & y.simd_ge(z),
        }
    }

    /// The component that runs across the face, the one that runs down it, and the major one.
    #[inline(always)]
    pub fn arrange(self, [x, y, z]: [Floats<S>; 3]) -> [Floats<S>; 3] {
        [
            self.is_x.select(z, x),
            self.is_y.select(z, y),
            self.is_x.select(x, self.is_y.select(y, z)),
        ]
    }
}

/// The number of the face that each direction points at, and (s, t) on it in `0..=1`.
#[inline(always)]
pub(super) fn locate<S: Simd>(direction: [Floats<S>; 3]) -> (Ints<S>, [Floats<S>; 2]) {
    let (simd, axis) = (direction[0].simd, MajorAxis::of(direction));
    let [across, down, major] = axis.arrange(direction);
    let signed = 0.5f32.splat(simd) / major;
    // +X (−z, −y), −X (z, −y), +Y (x, z), −Y (x, −z), +Z (x, −y), −Z (−x, −y).
    let s = across
        * axis
            .is_x
            .select(-signed, axis.is_y.select(signed.abs(), signed));
    let t = down * axis.is_y.select(signed, -signed.abs());
    let positive = axis.is_x.select(
        0i32.splat(simd),
        axis.is_y.select(2i32.splat(simd), 4i32.splat(simd)),
    );
    let face = major.simd_lt(0.0).select(positive + 1, positive);
    (face, [clamp(s + 0.5, 0.0, 1.0), clamp(t + 0.5, 0.0, 1.0)])
}
