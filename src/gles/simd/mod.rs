//! Sixteen lanes at a time, on whatever vectors the processor has.
//!
//! Every kernel is written once over sixteen lanes: sixteen vertices, sixteen triangles, or a block
//! of 4×4 pixels. That is one register with AVX-512, two with AVX2 and four with SSE or NEON. Since
//! the width never changes, neither does the order of any sum, and every level gives the same
//! bytes. The rest of that promise is kept by what kernels leave out: fused multiply-add,
//! approximate reciprocals, and conversions of floats that have not been clamped.
//!
//! A [`vectorized!`] body is compiled for each level. What it calls with vectors must be
//! `#[inline(always)]`, and must not hide vector work in a closure.

mod level;
mod math;
mod native;

use std::ops::{Deref, DerefMut};

pub(super) use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i16x32, i32x16, mask32x16, u32x16};
pub use level::SimdLevel;
pub(super) use level::dispatch;
pub(super) use math::*;
pub(super) use native::*;

pub(super) use super::unchecked::{Bounded, gather_quads};

/// Compiles a function's body with the instructions of a level. `fearless_simd`'s attribute for
/// this has the compiler optimise every body for all levels, once a level, before it drops the rest.
macro_rules! vectorized {
    ($simd:expr, $body:block) => {
        $simd.vectorize(
            #[inline(always)]
            move || $body,
        )
    };
}
pub(super) use vectorized;

pub(super) const LANES: usize = 16;

pub(super) type Floats<S> = f32x16<S>;
pub(super) type Ints<S> = i32x16<S>;
pub(super) type Words<S> = u32x16<S>;
/// Two 16-bit values a lane.
pub(super) type Pairs<S> = i16x32<S>;
pub(super) type Mask<S> = mask32x16<S>;

/// Sixteen values in memory, on a cache line of their own.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C, align(64))]
pub(super) struct Lanes<T>(pub [T; LANES]);

impl<T> Deref for Lanes<T> {
    type Target = [T; LANES];

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T> DerefMut for Lanes<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

macro_rules! vector_access {
    ($($element:ty => $vector:ident),*) => {$(
        impl Lanes<$element> {
            #[inline(always)]
            pub(super) fn get<S: Simd>(&self, simd: S) -> $vector<S> {
                $vector::load_array_ref(simd, &self.0)
            }

            #[inline(always)]
            pub(super) fn set<S: Simd>(&mut self, value: $vector<S>) {
                value.store_array(&mut self.0);
            }
        }

        impl<S: Simd> From<$vector<S>> for Lanes<$element> {
            #[inline(always)]
            fn from(value: $vector<S>) -> Self {
                Self(value.to_array())
            }
        }

        impl Splat for $element {
            type Vector<S: Simd> = $vector<S>;

            #[inline(always)]
            fn splat<S: Simd>(self, simd: S) -> $vector<S> {
                $vector::splat(simd, self)
            }
        }
    )*};
}
vector_access!(f32 => Floats, i32 => Ints, u32 => Words);

/// A value that can fill every lane.
pub(super) trait Splat {
    type Vector<S: Simd>;

    fn splat<S: Simd>(self, simd: S) -> Self::Vector<S>;
}

/// Each lane's own number.
pub(super) const LANE_NUMBERS: Lanes<i32> =
    Lanes([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);

/// A bit a lane.
#[inline(always)]
pub(super) fn bits<S: Simd>(mask: Mask<S>) -> u16 {
    mask.to_bitmask() as u16
}

#[inline(always)]
pub(super) fn mask<S: Simd>(simd: S, bits: u16) -> Mask<S> {
    Mask::from_bitmask(simd, bits.into())
}

/// The numbers of the bits that are set, lowest first.
#[derive(Clone, Copy)]
pub(super) struct SetBits<T>(pub T);

macro_rules! set_bits {
    ($($word:ty),*) => {$(
        impl Iterator for SetBits<$word> {
            type Item = usize;

            #[inline(always)]
            fn next(&mut self) -> Option<usize> {
                if self.0 == 0 {
                    return None;
                }
                let bit = self.0.trailing_zeros();
                self.0 &= self.0 - 1;
                Some(bit as usize)
            }
        }
    )*};
}
set_bits!(u16, u32, u64, u128);

/// One lane of each of several vectors.
#[inline(always)]
pub(super) fn across<T: Copy, const N: usize>(vectors: &[Lanes<T>; N], lane: usize) -> [T; N] {
    std::array::from_fn(|n| vectors[n][lane % LANES])
}

/// The bits below the lowest that is set; all of them if none is.
#[inline(always)]
pub(super) fn before_first(bits: u16) -> u16 {
    !bits & bits.wrapping_sub(1)
}

/// The bits from `first` to `last`, both included and below 16.
#[inline(always)]
pub(super) fn bit_run(first: usize, last: usize) -> u16 {
    debug_assert!(first <= last + 1 && last < LANES);
    ((2u32 << last) - (1 << first)) as u16
}
