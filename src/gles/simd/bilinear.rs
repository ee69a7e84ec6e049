//! Bilinear filtering of sixteen samples, in a form that x86 has instructions for.
//!
//! Top and bottom are mixed by a multiply-add of bytes, which leaves seven bits of fraction. Left
//! and right are mixed in those, and the result is rounded once. The weights of the first step are
//! negated, since a signed byte holds −128 but not 128.

use super::lanes::*;
use super::math::halves;
use super::native::{mul_fraction, transpose_within_quarters};
#[cfg(target_arch = "x86_64")]
use super::x86;

/// The bits of fraction in a position across, and in one down.
pub(in crate::gles) const BILINEAR_BITS: [u32; 2] = [8, 7];

/// The negated weights of top and bottom in the low bytes, and that of the right as a factor in the high half.
#[inline(always)]
pub(in crate::gles) fn bilinear_weights<S: Simd>([x, y]: [Ints<S>; 2]) -> Words<S> {
    let fractions: Pairs<S> =
        (halves(y.bitcast(), x.bitcast::<Words<S>>() << 16) & 0x00ff_007f).bitcast();
    // In sixteen bits, 128 − 255·f is the byte f − 128 under the byte −f.
    let (factors, terms): (Pairs<S>, Pairs<S>) = (
        0x0080_ff01u32.splat(x.simd).bitcast(),
        128u32.splat(x.simd).bitcast(),
    );
    (fractions * factors + terms).bitcast()
}

/// Quarter `q` of `quads[n]` holds the texels of sample `4·q + n`: top left, bottom left, top right, bottom right.
#[inline(always)]
pub(in crate::gles) fn bilinear<S: Simd>(quads: [Words<S>; 4], weights: Words<S>) -> Words<S> {
    #[cfg(target_arch = "x86_64")]
    if let Some(pixels) = x86::bilinear(quads, weights) {
        return pixels;
    }
    let [top_left, bottom_left, top_right, bottom_right] = transpose_within_quarters(quads);
    let (down, across): (Pairs<S>, Pairs<S>) = (
        halves(weights, weights << 16).bitcast(),
        halves(weights >> 16, weights).bitcast(),
    );
    let down = [down << 8 >> 8, down >> 8];
    let mut pixels = 0u32.splat(weights.simd);
    // Red with blue, then green with alpha.
    for shift in [0, 8] {
        let (left, right) = (
            mix_down(top_left, bottom_left, down, shift),
            mix_down(top_right, bottom_right, down, shift),
        );
        let mixed = left + mul_fraction(right - left, across);
        pixels |= ((-mixed + 64) >> 7).bitcast::<Words<S>>() << shift;
    }
    pixels
}

#[inline(always)]
fn mix_down<S: Simd>(
    top: Words<S>,
    bottom: Words<S>,
    weights: [Pairs<S>; 2],
    shift: u32,
) -> Pairs<S> {
    let (top, bottom): (Pairs<S>, Pairs<S>) = (
        (top >> shift & 0x00ff_00ff).bitcast(),
        (bottom >> shift & 0x00ff_00ff).bitcast(),
    );
    top * weights[0] + bottom * weights[1]
}
