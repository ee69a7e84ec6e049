//! Arithmetic on lanes that gives the same bits on every processor.

use glam::{Vec3, Vec4};

use super::lanes::*;
use super::native::at_least;

/// Clamps, taking NaN to `low`. Neither bound may be NaN.
#[inline(always)]
pub(in crate::gles) fn clamp<S: Simd>(
    value: Floats<S>,
    low: impl SimdInto<Floats<S>, S>,
    high: impl SimdInto<Floats<S>, S>,
) -> Floats<S> {
    at_least(value, low).min(high)
}

/// Rounds toward zero. The value must be known to fit.
#[inline(always)]
pub(in crate::gles) fn truncate<S: Simd>(value: Floats<S>) -> Ints<S> {
    Ints::truncate_from(value)
}

#[inline(always)]
pub(in crate::gles) fn to_float<S: Simd>(value: Ints<S>) -> Floats<S> {
    Floats::float_from(value)
}

/// The low half of each lane of `low`, under the high half of `high`.
#[inline(always)]
pub(in crate::gles) fn halves<S: Simd>(low: Words<S>, high: Words<S>) -> Words<S> {
    low & 0xffff | high & 0xffff_0000
}

/// The low sixteen bits of two values, rounded to nearest, in one word. Both must be under 2²² in size.
#[inline(always)]
pub(in crate::gles) fn round_pair<S: Simd>(low: Floats<S>, high: Floats<S>) -> Words<S> {
    halves(
        (low + ROUNDER).bitcast(),
        (high + ROUNDER).bitcast::<Words<S>>() << 16,
    )
}

/// Adding this to a float under 2²² in size leaves the nearest integer in its lowest bits.
pub(in crate::gles) const ROUNDER: f32 = 12_582_912.0;

/// 2 to the power of `x`, to about four digits. It stays between 2⁻⁶⁰ and 2⁶⁰, so it is finite.
#[inline(always)]
pub(in crate::gles) fn exp2<S: Simd>(x: Floats<S>) -> Floats<S> {
    let x = clamp(x, -60.0, 60.0);
    // A cubic for the fraction, and the whole part added to the exponent's bits.
    let shifted = x + ROUNDER;
    let f = x - (shifted - ROUNDER);
    let power = ((f * 0.055_008_93 + 0.242_210_97) * f + 0.693_282_9) * f + 1.0;
    (power.bitcast::<Ints<S>>() + (shifted.bitcast::<Ints<S>>() << 23)).bitcast()
}

/// The base-2 logarithm of `x`, which must be above 0. Its error is relative, so it stays
/// small near 1, where a high power would magnify it.
#[inline(always)]
fn log2<S: Simd>(x: Floats<S>) -> Floats<S> {
    let word = x.bitcast::<Ints<S>>();
    // The mantissa is brought within √½ to √2, where two terms of the series for artanh are enough.
    let exponent = (word - std::f32::consts::FRAC_1_SQRT_2.to_bits() as i32) >> 23;
    let mantissa: Floats<S> = (word - (exponent << 23)).bitcast();
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    ratio * (ratio * ratio * 0.979_1 + 2.885_33) + to_float(exponent)
}

/// The greater of `x` and 0, to a power that is not negative. 0⁰ is 1.
#[inline(always)]
pub(in crate::gles) fn power<S: Simd>(x: Floats<S>, exponent: f32) -> Floats<S> {
    let of_zero = f32::from(exponent == 0.0).splat(x.simd);
    x.simd_gt(0.0).select(exp2(log2(x) * exponent), of_zero)
}

/// Sixteen vectors of three components.
#[derive(Clone, Copy)]
pub(in crate::gles) struct Triples<S: Simd>(pub [Floats<S>; 3]);

impl<S: Simd> Triples<S> {
    #[inline(always)]
    pub fn splat(simd: S, v: Vec3) -> Self {
        Self([v.x.splat(simd), v.y.splat(simd), v.z.splat(simd)])
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> Floats<S> {
        self.0[0] * other.0[0] + self.0[1] * other.0[1] + self.0[2] * other.0[2]
    }

    #[inline(always)]
    pub fn scaled(self, factor: Floats<S>) -> Self {
        Self([self.0[0] * factor, self.0[1] * factor, self.0[2] * factor])
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        Self([
            self.0[0] + other.0[0],
            self.0[1] + other.0[1],
            self.0[2] + other.0[2],
        ])
    }

    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        Self([
            self.0[0] - other.0[0],
            self.0[1] - other.0[1],
            self.0[2] - other.0[2],
        ])
    }

    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        Self([
            self.0[0] * other.0[0],
            self.0[1] * other.0[1],
            self.0[2] * other.0[2],
        ])
    }

    /// One over the length; finite for a zero vector, which therefore normalises to itself.
    #[inline(always)]
    pub fn inverse_length(self) -> Floats<S> {
        1f32.splat(self.0[0].simd) / at_least(self.dot(self), f32::MIN_POSITIVE).sqrt()
    }

    #[inline(always)]
    pub fn normalized(self) -> Self {
        self.scaled(self.inverse_length())
    }

    /// The product with the matrix that has these columns.
    #[inline(always)]
    pub fn transformed(self, columns: &[Vec3; 3]) -> Self {
        let simd = self.0[0].simd;
        let [x, y, z] = self.0;
        let partial = Self::splat(simd, columns[0])
            .scaled(x)
            .plus(Self::splat(simd, columns[1]).scaled(y));
        partial.plus(Self::splat(simd, columns[2]).scaled(z))
    }
}

/// Sixteen homogeneous points. Most have a w of 1, which is then not multiplied by.
#[derive(Clone, Copy)]
pub(in crate::gles) struct Points<S: Simd> {
    pub xyz: Triples<S>,
    pub w: Option<Floats<S>>,
}

impl<S: Simd> Points<S> {
    #[inline(always)]
    pub fn dot(self, row: Vec4) -> Floats<S> {
        let [x, y, z] = self.xyz.0;
        let sum = x * row.x + y * row.y + z * row.z;
        match self.w {
            Some(w) => sum + w * row.w,
            None => sum + row.w,
        }
    }

    /// The first three components of the product with a matrix.
    #[inline(always)]
    pub fn transformed(self, matrix: &glam::Mat4) -> Triples<S> {
        Triples([
            self.dot(matrix.row(0)),
            self.dot(matrix.row(1)),
            self.dot(matrix.row(2)),
        ])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gles::simd::{SimdLevel, dispatch};

    #[test]
    fn powers_are_right_to_a_tenth_of_a_colour_step() {
        let simd = fearless_simd::Fallback::new();
        for exponent in [0.0, 0.01, 0.5, 1.0, 7.3, 40.0, 128.0] {
            for step in 0..=4000 {
                let x = step as f32 / 4000.0;
                let error = power(x.splat(simd), exponent)[0] - libm::powf(x, exponent);
                assert!(
                    error.abs() < 0.1 / 255.0,
                    "{x}^{exponent} is off by {error}"
                );
            }
        }
    }

    #[test]
    fn nan_gives_the_floor_at_every_level() {
        for level in SimdLevel::available() {
            let clamped =
                dispatch!(level, simd => clamp(f32::NAN.splat(simd), 0.25, 1.0).to_array());
            assert_eq!(clamped, [0.25; LANES], "{level}");
        }
    }
}
