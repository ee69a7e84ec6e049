//! Gathers without a bounds check a lane.
//!
//! One vector `min` brings sixteen indices into range, where checking each would cost as much as
//! the loads themselves. The indices go through memory because a load is cheaper than extracting
//! a lane, and plain loads are used because gather instructions are no faster on the processors
//! that do them well and far slower on the rest.

use crate::gles::simd::*;

macro_rules! plain_data {
    ($($element:ty),*) => {$(
        // SAFETY: `Lanes` of these is 64 bytes at an alignment of 64, so it has no padding, and any
        // bits are a valid element.
        unsafe impl bytemuck::Zeroable for Lanes<$element> {}
        // SAFETY: as above.
        unsafe impl bytemuck::Pod for Lanes<$element> {}
    )*};
}
plain_data!(f32, i32);

/// Sixteen indices, none of them above `limit`, at each of which `N` words are to be read.
#[derive(Clone, Copy, Default)]
pub(in crate::gles) struct Bounded<const N: usize> {
    indices: Lanes<u32>,
    limit: u32,
}

impl<const N: usize> Bounded<N> {
    /// Lowers each index, if it must, to where `N` words can be read.
    #[inline(always)]
    pub fn new<S: Simd>(words: &[u32], indices: Words<S>) -> Self {
        // Cutting the limit to 32 bits can only lower it.
        let limit = words.len().saturating_sub(N) as u32;
        Self {
            indices: indices.min(limit).into(),
            limit,
        }
    }

    #[inline(always)]
    pub fn index(&self, lane: usize) -> usize {
        self.indices[lane] as usize
    }

    /// Copies the word at each index, without passing it through a vector.
    #[inline(always)]
    pub fn copy(&self, words: &[u32], copies: &mut Lanes<u32>) {
        let source = Source::new(self, words);
        for (lane, copy) in copies.iter_mut().enumerate() {
            *copy = source.at(lane)[0];
        }
    }

    /// The word at each index.
    #[inline(always)]
    pub fn gather<S: Simd>(&self, simd: S, words: &[u32]) -> Words<S> {
        let mut gathered = Lanes::default();
        self.copy(words, &mut gathered);
        gathered.get(simd)
    }
}

impl Bounded<4> {
    /// The four words from each index on. Those of lane `4·q + n` are quarter `q` of vector `n`.
    #[inline(always)]
    pub fn gather_rows<S: Simd>(&self, simd: S, words: &[u32]) -> [Words<S>; 4] {
        let source = Source::new(self, words);
        let mut rows = [0u32.splat(simd); 4];
        for (n, row) in rows.iter_mut().enumerate() {
            *row = join([
                SimdBase::from_slice(simd, source.at(n)),
                SimdBase::from_slice(simd, source.at(n + 4)),
                SimdBase::from_slice(simd, source.at(n + 8)),
                SimdBase::from_slice(simd, source.at(n + 12)),
            ]);
        }
        rows
    }
}

/// Indices at each of which `N` words can be read.
struct Source<'a, const N: usize> {
    indices: &'a Lanes<u32>,
    words: &'a [u32],
}

impl<'a, const N: usize> Source<'a, N> {
    #[inline(always)]
    fn new(Bounded { indices, limit }: &'a Bounded<N>, words: &'a [u32]) -> Self {
        assert!(u64::from(*limit) + N as u64 <= words.len() as u64);
        Self { indices, words }
    }

    #[inline(always)]
    fn at(&self, lane: usize) -> &'a [u32; N] {
        // SAFETY: the pointer comes from a reference. Volatile only keeps the load a load.
        let index = unsafe { std::ptr::read_volatile(&self.indices[lane]) };
        // SAFETY: no index of a `Bounded` is above its limit, `new` has checked that `N` words
        // follow that, and an array has its element's alignment.
        unsafe { &*self.words.as_ptr().add(index as usize).cast() }
    }
}

/// The four words from each index on, as a vector for each. An index past the end reads the last four.
#[inline(always)]
pub(in crate::gles) fn gather_quads<S: Simd>(words: &[u32], indices: Words<S>) -> [Words<S>; 4] {
    transpose_within_quarters(Bounded::<4>::new(words, indices).gather_rows(indices.simd, words))
}
