//! Fog.

use std::f32::consts::LOG2_E;

use super::batch::{MAX_SLOTS, Varyings};
use super::color::{Colors, to_factor};
use crate::gles::pipeline::to_pixel;
use crate::gles::simd::*;
use crate::gles::{Fog, FogMode};

#[inline(never)]
pub(super) fn apply<S: Simd>(
    simd: S,
    fog: &Fog,
    varyings: &impl Varyings,
    varying: usize,
    colors: &mut [Lanes<u32>],
) {
    vectorized!(simd, {
        let (color, mode) = (
            Colors::splat(simd, to_pixel(fog.color.extend(0.0))),
            fog.mode,
        );
        for (slot, stored) in colors.iter_mut().enumerate().take(MAX_SLOTS) {
            let distance = varyings.get(simd, varying, slot).abs();
            let thickness = match mode {
                FogMode::Linear { start, end } => (distance - start) * (end - start).recip(),
                FogMode::Exp { density } => -exp2(distance * (-LOG2_E * density.max(0.0))) + 1.0,
                FogMode::Exp2 { density } => {
                    -exp2(distance * distance * (-LOG2_E * density * density)) + 1.0
                }
            };
            let factor = to_factor(thickness);
            // Alpha's half of the factors stays 0: fog leaves alpha alone.
            let factors = Colors {
                green_alpha: factor.bitcast(),
                ..Colors::grey(factor)
            };
            stored.set(Colors::unpack(stored.get(simd)).lerp(color, factors).pack());
        }
    })
}
