//! The primary colour: that of the vertices, interpolated.

use super::batch::{MAX_SLOTS, ShadingContext, Varyings};
use super::color::Colors;
use crate::gles::BaseFormat;
use crate::gles::simd::*;
use crate::gles::varyings::ColorLayout;

/// Gives each slot its primary colour.
pub(super) fn start<S: Simd>(
    simd: S,
    shading: &ShadingContext<'_>,
    varyings: &impl Varyings,
    colors: &mut [Lanes<u32>],
) {
    scale::<S, false>(simd, shading, varyings, 0, colors);
}

/// Multiplies the texel that each slot has as its colour by the primary one. This is [`start`]
/// and the commonest texture function in one loop.
pub(super) fn modulate<S: Simd>(
    simd: S,
    shading: &ShadingContext<'_>,
    varyings: &impl Varyings,
    format: BaseFormat,
    colors: &mut [Lanes<u32>],
) {
    scale::<S, true>(simd, shading, varyings, !format.channels(), colors);
}

/// Multiplies the primary colour by the slots' texels, in which `missing` bits count as set, or else by white.
#[inline(never)]
fn scale<S: Simd, const TEXELS: bool>(
    simd: S,
    shading: &ShadingContext<'_>,
    varyings: &impl Varyings,
    missing: u32,
    colors: &mut [Lanes<u32>],
) {
    vectorized!(simd, {
        let (first, constant) = (
            shading.layout.first_color(),
            Colors::splat(simd, shading.constant).factors(),
        );
        // Each layout has a loop of its own.
        macro_rules! each {
            (|$slot:ident| $factors:expr) => {
                for ($slot, color) in colors.iter_mut().enumerate().take(MAX_SLOTS) {
                    let texel = if TEXELS {
                        color.get(simd) | missing
                    } else {
                        u32::MAX.splat(simd)
                    };
                    color.set(Colors::unpack(texel).scaled($factors).pack());
                }
            };
        }
        match shading.layout.color {
            ColorLayout::Constant => each!(|_slot| constant),
            ColorLayout::Flat => {
                each!(|slot| Colors::unpack(varyings.flat_color(simd, slot)).factors())
            }
            ColorLayout::Rgb => {
                each!(|slot| smooth(varyings, first, slot, constant.alpha().bitcast()))
            }
            ColorLayout::Rgba => each!(|slot| smooth(
                varyings,
                first,
                slot,
                truncate_or_least(varyings.get(simd, first + 3, slot))
            )),
        }
    })
}

/// Interpolated channels are factors already, but rounding error can take them out of range.
#[inline(always)]
fn smooth<S: Simd>(
    varyings: &impl Varyings,
    first: usize,
    slot: usize,
    alpha: Ints<S>,
) -> Colors<S> {
    let simd = alpha.simd;
    let red = truncate_or_least(varyings.get(simd, first, slot));
    let green = truncate_or_least(varyings.get(simd, first + 1, slot));
    let blue = truncate_or_least(varyings.get(simd, first + 2, slot));
    Colors {
        red_blue: saturating_pair(red, blue).max(0),
        green_alpha: saturating_pair(green, alpha).max(0),
    }
}
