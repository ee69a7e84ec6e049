//! The primary colour: that of the vertices, interpolated.

use super::batch::{ShadingContext, Varyings};
use super::color::Colors;
use crate::gles::BaseFormat;
use crate::gles::simd::*;
use crate::gles::varyings::ColorLayout;

/// Runs a statement for each slot, with its primary colour. Each layout has a loop of its own.
macro_rules! for_each_slot {
    ($simd:ident, $shading:ident, $varyings:ident, $colors:ident, |$color:ident, $primary:ident| $result:expr) => {{
        let (first, constant) = ($shading.layout.first_color(), $shading.constant);
        macro_rules! each {
            (|$slot:ident| $value:expr) => {
                for ($slot, $color) in $colors.iter_mut().enumerate().take(super::batch::MAX_SLOTS)
                {
                    let $primary: Colors<S> = $value;
                    $color.set($result);
                }
            };
        }
        match $shading.layout.color {
            ColorLayout::Constant => each!(|_slot| Colors::splat($simd, constant)),
            ColorLayout::Flat => {
                each!(|slot| Colors::unpack($varyings.get($simd, first, slot).bitcast()))
            }
            ColorLayout::Rgb => each!(|slot| smooth(
                $varyings,
                first,
                slot,
                ((constant >> 24) as f32).splat($simd)
            )),
            ColorLayout::Rgba => each!(|slot| smooth(
                $varyings,
                first,
                slot,
                $varyings.get($simd, first + 3, slot)
            )),
        }
    }};
}

/// Rounding error can take a channel a little out of range.
#[inline(always)]
fn smooth<S: Simd>(
    varyings: &impl Varyings,
    first: usize,
    slot: usize,
    alpha: Floats<S>,
) -> Colors<S> {
    let simd = alpha.simd;
    Colors {
        red_blue: round_pair(
            varyings.get(simd, first, slot),
            varyings.get(simd, first + 2, slot),
        )
        .bitcast(),
        green_alpha: round_pair(varyings.get(simd, first + 1, slot), alpha).bitcast(),
    }
    .clamped()
}

/// Gives each slot its primary colour.
#[inline(never)]
pub(super) fn start<S: Simd>(
    simd: S,
    shading: &ShadingContext<'_>,
    varyings: &impl Varyings,
    colors: &mut [Lanes<u32>],
) {
    vectorized!(simd, {
        for_each_slot!(simd, shading, varyings, colors, |color, primary| primary
            .pack());
    })
}

/// Multiplies the texel that each slot has as its colour by the primary one. This is [`start`]
/// and the commonest texture function in one loop.
#[inline(never)]
pub(super) fn modulate<S: Simd>(
    simd: S,
    shading: &ShadingContext<'_>,
    varyings: &impl Varyings,
    format: BaseFormat,
    colors: &mut [Lanes<u32>],
) {
    vectorized!(simd, {
        let missing = !format.channels();
        for_each_slot!(simd, shading, varyings, colors, |color, primary| {
            Colors::unpack(color.get(simd) | missing)
                .times(primary)
                .pack()
        });
    })
}
