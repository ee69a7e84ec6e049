//! Gathers without a bounds check a lane.
//!
//! One vector `min` brings sixteen indices into range, where checking each would cost as much as
//! the loads themselves. The indices go through memory because a load is cheaper than extracting
//! a lane, and plain loads are used because gather instructions are no faster on the processors
//! that do them well and far slower on the rest.

use crate::gles::simd::*;

// SAFETY: `Lanes<f32>` is sixteen floats, 64 bytes at an alignment of 64, so it has no padding,
// and any bits are a valid float.
unsafe impl bytemuck::Zeroable for Lanes<f32> {}
// SAFETY: as above.
unsafe impl bytemuck::Pod for Lanes<f32> {}

/// Indices at each of which `N` words can be read.
struct InRange<'a, const N: usize> {
    words: &'a [u32],
    indices: Lanes<u32>,
}

impl<'a, const N: usize> InRange<'a, N> {
    #[inline(always)]
    fn new<S: Simd>(words: &'a [u32], indices: Words<S>) -> Self {
        assert!(words.len() >= N);
        // Cutting the limit to 32 bits can only lower it.
        Self {
            words,
            indices: indices.min((words.len() - N) as u32).into(),
        }
    }

    #[inline(always)]
    fn read(&self, lane: usize) -> [u32; N] {
        // SAFETY: the pointer comes from a reference. Volatile only keeps the load a load.
        let index = unsafe { std::ptr::read_volatile(&self.indices[lane]) };
        // SAFETY: `new` made `index + N <= words.len()`, and an array has its element's alignment.
        unsafe {
            self.words
                .as_ptr()
                .add(index as usize)
                .cast::<[u32; N]>()
                .read()
        }
    }

    #[inline(always)]
    fn quarter<S: Simd>(&self, simd: S, lane: usize) -> fearless_simd::u32x4<S> {
        SimdBase::from_slice(simd, &self.read(lane))
    }
}

/// The word at each index. An index past the end reads the last word.
#[inline(always)]
pub(in crate::gles) fn gather<S: Simd>(words: &[u32], indices: Words<S>) -> Words<S> {
    let source = InRange::<1>::new(words, indices);
    let mut gathered = [0; LANES];
    for (lane, word) in gathered.iter_mut().enumerate() {
        [*word] = source.read(lane);
    }
    gathered.simd_into(indices.simd)
}

/// The four words from each index on, as a vector for each. An index past the end reads the last
/// four.
#[inline(always)]
pub(in crate::gles) fn gather_quads<S: Simd>(words: &[u32], indices: Words<S>) -> [Words<S>; 4] {
    let (simd, source) = (indices.simd, InRange::<4>::new(words, indices));
    let mut rows = [indices; 4];
    for (n, row) in rows.iter_mut().enumerate() {
        *row = join([
            source.quarter(simd, n),
            source.quarter(simd, n + 4),
            source.quarter(simd, n + 8),
            source.quarter(simd, n + 12),
        ]);
    }
    transpose_within_quarters(rows)
}
