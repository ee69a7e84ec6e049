//! What the fragment stages work on.

use crate::gles::ColorFormat;
use crate::gles::block::{Coverage, Stamp};
use crate::gles::pipeline::PipelineState;
use crate::gles::pipeline_key::PipelineKey;
use crate::gles::simd::*;
use crate::gles::varyings::Layout;

/// The most blocks that go through the stages together. Each has a slot.
pub(in crate::gles) const MAX_SLOTS: usize = 32;

/// A value for each pixel of each slot. One spare keeps columns off each other's cache sets.
pub(in crate::gles) type Column<T> = [Lanes<T>; MAX_SLOTS + 1];

pub(super) fn column<T: Copy + Default>() -> Column<T> {
    [Lanes::default(); _]
}

/// What decides the colour of a batch.
#[derive(Clone, Copy)]
pub(in crate::gles) struct ShadingContext<'a> {
    pub key: &'a PipelineKey,
    pub pipeline: &'a PipelineState,
    pub format: ColorFormat,
    /// The key's own, or a simpler pair where one triangle turns out to have one colour.
    pub layout: Layout,
    pub constant: u32,
}

/// The blocks to be shaded, a slot each.
pub(in crate::gles) struct Batch<'a> {
    /// Those past the last slot mean nothing. They are there so that stamps can be read as vectors.
    pub stamps: &'a [Stamp; MAX_SLOTS],
    pub coverage: &'a mut [Coverage],
    /// So many of the first are known to be covered whole.
    pub whole: usize,
}

impl Batch<'_> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        debug_assert!(self.coverage.len() <= MAX_SLOTS);
        self.coverage.len().min(MAX_SLOTS)
    }
}

/// Where the stages read interpolated values from.
pub(super) trait Varyings {
    fn get<S: Simd>(&self, simd: S, varying: usize, slot: usize) -> Floats<S>;

    fn flat_color<S: Simd>(&self, simd: S, slot: usize) -> Words<S>;
}
