//! The vector types, sixteen values in memory, and masks as bits.

use std::ops::{Deref, DerefMut};

pub(in crate::gles) use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i16x32, i32x16, mask32x16, u32x16};

pub(in crate::gles) const LANES: usize = 16;

pub(in crate::gles) type Floats<S> = f32x16<S>;
pub(in crate::gles) type Ints<S> = i32x16<S>;
pub(in crate::gles) type Words<S> = u32x16<S>;
/// Two 16-bit values a lane.
pub(in crate::gles) type Pairs<S> = i16x32<S>;
pub(in crate::gles) type Mask<S> = mask32x16<S>;

/// Sixteen values in memory, on a cache line of their own.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C, align(64))]
pub(in crate::gles) struct Lanes<T>(pub [T; LANES]);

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
            pub(in crate::gles) fn get<S: Simd>(&self, simd: S) -> $vector<S> {
                $vector::load_array_ref(simd, &self.0)
            }

            #[inline(always)]
            pub(in crate::gles) fn set<S: Simd>(&mut self, value: $vector<S>) {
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

impl Lanes<f32> {
    /// Changes some lanes. As a choice between floats this would be compiled to a masked store,
    /// which is slow on many processors and is not forwarded to the next load.
    #[inline(always)]
    pub(in crate::gles) fn set_where<S: Simd>(&mut self, lanes: Mask<S>, values: Floats<S>) {
        let (new, old): (Words<S>, Words<S>) = (values.bitcast(), self.get(values.simd).bitcast());
        self.set::<S>(lanes.select(new, old).bitcast());
    }
}

/// A value that can fill every lane.
pub(in crate::gles) trait Splat {
    type Vector<S: Simd>;

    fn splat<S: Simd>(self, simd: S) -> Self::Vector<S>;
}

/// Each lane's own number.
pub(in crate::gles) const LANE_NUMBERS: Lanes<i32> =
    Lanes([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);

/// A bit a lane.
#[inline(always)]
pub(in crate::gles) fn bits<S: Simd>(mask: Mask<S>) -> u16 {
    mask.to_bitmask() as u16
}

#[inline(always)]
pub(in crate::gles) fn mask<S: Simd>(simd: S, bits: u16) -> Mask<S> {
    Mask::from_bitmask(simd, bits.into())
}

/// The numbers of the bits that are set, lowest first.
#[derive(Clone, Copy)]
pub(in crate::gles) struct SetBits<T>(pub T);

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
pub(in crate::gles) fn across<T: Copy, const N: usize>(
    vectors: &[Lanes<T>; N],
    lane: usize,
) -> [T; N] {
    std::array::from_fn(|n| vectors[n][lane % LANES])
}

/// The bits below the lowest that is set; all of them if none is.
#[inline(always)]
pub(in crate::gles) fn before_first(bits: u16) -> u16 {
    !bits & bits.wrapping_sub(1)
}

/// The bits from `first` to `last`, both included and below 16.
#[inline(always)]
pub(in crate::gles) fn bit_run(first: usize, last: usize) -> u16 {
    debug_assert!(first <= last + 1 && last < LANES);
    ((2u32 << last) - (1 << first)) as u16
}
