//! Which samples of a block are covered.

use crate::gles::grid::MAX_SAMPLES;

/// For each sample, a bit for each pixel. A surface with one sample has only the first sixteen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::gles) struct Coverage(u64);

/// The first pixel of every sample.
const EACH_SAMPLE: u64 = 0x0001_0001_0001_0001;

impl Coverage {
    pub const NONE: Self = Self(0);

    /// All of a block, on a surface with so many samples.
    #[inline(always)]
    pub fn whole(samples: usize) -> Self {
        Self(u64::MAX >> ((MAX_SAMPLES - samples) * 16))
    }

    #[inline(always)]
    pub fn of_sample(sample: usize, pixels: u16) -> Self {
        Self(u64::from(pixels) << (sample % MAX_SAMPLES * 16))
    }

    #[inline(always)]
    pub fn sample(self, sample: usize) -> u16 {
        (self.0 >> (sample % MAX_SAMPLES * 16)) as u16
    }

    /// The pixels of which any sample is covered.
    #[inline(always)]
    pub fn pixels(self) -> u16 {
        let folded = self.0 | self.0 >> 32;
        (folded | folded >> 16) as u16
    }

    /// Whether each pixel has all of four samples covered, or none.
    #[inline(always)]
    pub fn has_no_edge(self) -> bool {
        self.0 == self.0.rotate_left(16)
    }

    /// Without the pixels that are not among these.
    #[inline(always)]
    pub fn within(self, pixels: u16) -> Self {
        Self(self.0 & (u64::from(pixels) * EACH_SAMPLE))
    }

    #[inline(always)]
    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline(always)]
    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// Drops those pixels of one sample that are not among these.
    #[inline(always)]
    pub fn keep(&mut self, sample: usize, pixels: u16) {
        *self = self.without(Self::of_sample(sample, !pixels));
    }
}
