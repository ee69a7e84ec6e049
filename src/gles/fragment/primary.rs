//! The primary colour: that of the vertices, interpolated.

use super::color::Colors;
use super::slot::Slot;
use crate::gles::BaseFormat;
use crate::gles::pipeline::PipelineKey;
use crate::gles::simd::*;

/// Rounds two channels into one vector. Rounding error can take them a little out of range.
#[inline(always)]
fn pair<S: Simd>(low: Floats<S>, high: Floats<S>) -> Pairs<S> {
    ((low + ROUNDER).bitcast::<Words<S>>() & 0xffff | (high + ROUNDER).bitcast::<Words<S>>() << 16)
        .bitcast()
}

/// The colour of a slot before any texture.
#[inline(always)]
fn primary<S: Simd>(simd: S, constant: u32, channels: u8, slot: &Slot) -> Colors<S> {
    if channels == 0 {
        return Colors::splat(simd, constant);
    }
    let [red, green, blue, alpha, ..] = &slot.varyings;
    let alpha = if channels == 4 {
        alpha.get(simd)
    } else {
        ((constant >> 24) as f32).splat(simd)
    };
    Colors {
        red_blue: pair(red.get(simd), blue.get(simd)),
        green_alpha: pair(green.get(simd), alpha),
    }
    .clamped()
}

/// Gives each slot its interpolated colour.
#[inline(never)]
pub(super) fn start<S: Simd>(simd: S, key: &PipelineKey, keep_primary: bool, slots: &mut [Slot]) {
    vectorized!(simd, {
        let (constant, channels) = (key.constant, key.color_channels);
        for slot in slots {
            let color = primary(simd, constant, channels, slot);
            slot.color.set(color);
            if keep_primary {
                slot.primary.set(color);
            }
        }
    })
}

/// Multiplies the texel that each slot has as its colour by the interpolated one. This is [`start`]
/// and the commonest texture function in one loop.
#[inline(never)]
pub(super) fn modulate<S: Simd>(
    simd: S,
    key: &PipelineKey,
    format: BaseFormat,
    slots: &mut [Slot],
) {
    vectorized!(simd, {
        let (constant, channels) = (key.constant, key.color_channels);
        let missing = Colors::splat(simd, !format.channels());
        for slot in slots {
            let texel = slot.color.get(simd).or(missing);
            slot.color
                .set(primary(simd, constant, channels, slot).times(texel));
        }
    })
}
