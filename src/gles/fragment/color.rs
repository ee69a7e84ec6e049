//! Sixteen colours in two vectors of 16-bit lanes.
//!
//! Red shares a word with blue, and green with alpha, so a pixel unpacks with a mask and a shift.
//! A channel runs from 0 to 255 and a factor from 0 to 2¹⁵ − 1, which makes a rounded product one
//! instruction. Multiplying by a factor of 1 and mixing a value with itself are exact.

use crate::gles::simd::*;

#[derive(Clone, Copy)]
pub(super) struct Colors<S: Simd> {
    pub red_blue: Pairs<S>,
    pub green_alpha: Pairs<S>,
}

/// Defines a method that does the same to both halves of its operands.
macro_rules! by_channel {
    ($(#[$doc:meta])* $name:ident($own:ident $(, $other:ident)*) => $value:expr) => {
        $(#[$doc])*
        #[inline(always)]
        pub fn $name(self $(, $other: Self)*) -> Self {
            Self {
                red_blue: { let ($own, $($other),*) = (self.red_blue, $($other.red_blue),*); $value },
                green_alpha: { let ($own, $($other),*) = (self.green_alpha, $($other.green_alpha),*); $value },
            }
        }
    };
}

impl<S: Simd> Colors<S> {
    #[inline(always)]
    pub fn unpack(pixels: Words<S>) -> Self {
        let high_bytes = pixels.bitcast::<fearless_simd::u16x32<S>>() >> 8;
        Self {
            red_blue: (pixels & 0x00ff_00ff).bitcast(),
            green_alpha: high_bytes.bitcast(),
        }
    }

    #[inline(always)]
    pub fn pack(self) -> Words<S> {
        (self.red_blue | self.green_alpha << 8).bitcast()
    }

    #[inline(always)]
    pub fn splat(simd: S, pixel: u32) -> Self {
        Self::unpack(pixel.splat(simd))
    }

    /// A value under 2¹⁶ in all four channels.
    #[inline(always)]
    pub fn grey(value: Words<S>) -> Self {
        let both = halves(value, value << 16).bitcast();
        Self {
            red_blue: both,
            green_alpha: both,
        }
    }

    #[inline(always)]
    pub fn alpha(self) -> Words<S> {
        self.green_alpha.bitcast::<Words<S>>() >> 16
    }

    /// Alpha in all four channels.
    #[inline(always)]
    pub fn spread_alpha(self) -> Self {
        Self::grey(self.alpha())
    }

    #[inline(always)]
    pub fn with_alpha_of(self, other: Self) -> Self {
        let (own, other) = (
            self.green_alpha.bitcast::<Words<S>>(),
            other.green_alpha.bitcast::<Words<S>>(),
        );
        Self {
            green_alpha: (own & 0xffff | other & 0xffff_0000).bitcast(),
            ..self
        }
    }

    by_channel!(plus(a, b) => a + b);
    by_channel!(minus(a, b) => a - b);
    by_channel!(least(a, b) => a.min(b));
    by_channel!(or(a, b) => a | b);
    by_channel!(and(a, b) => a & b);
    by_channel!(one_minus(a) => a ^ 255);
    by_channel!(capped(a) => a.min(255));
    by_channel!(clamped(a) => a.max(0).min(255));
    by_channel!(
        /// Channels as factors.
        factors(a) => (a << 7) + (a >> 1)
    );
    by_channel!(scaled(a, factor) => mul_fraction(a, factor));

    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        self.scaled(other.factors())
    }

    /// From these toward `other`, as far as the factors say.
    #[inline(always)]
    pub fn lerp(self, other: Self, factors: Self) -> Self {
        self.plus(other.minus(self).scaled(factors))
    }
}

/// A float from 0 to 1 as a factor.
#[inline(always)]
pub(super) fn to_factor<S: Simd>(weight: Floats<S>) -> Words<S> {
    truncate(clamp(weight, 0.0, 1.0) * f32::from(i16::MAX)).bitcast()
}
