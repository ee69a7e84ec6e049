//! What the fragment stages work on.

use super::color::StoredColors;
use super::texels::Taps;
use crate::gles::block::Stamp;
use crate::gles::pipeline::{MAX_VARYINGS, PipelineKey, PipelineState};
use crate::gles::simd::*;
use crate::gles::{ColorFormat, MAX_TEXTURE_UNITS};

pub(super) const MAX_SLOTS: usize = 32;

/// What decides the colour of the fragments in a queue.
pub(in crate::gles) struct ShadingContext<'a> {
    pub key: &'a PipelineKey,
    pub pipeline: &'a PipelineState,
    pub format: ColorFormat,
    pub sample: usize,
}

/// The fragments of one block, and all that the stages hand on about them.
#[derive(Clone, Copy, Default)]
pub(in crate::gles) struct Slot {
    pub(super) color: StoredColors,
    pub(super) texel: StoredColors,
    pub(super) varyings: [Lanes<f32>; MAX_VARYINGS],
    /// For each unit with mipmaps, the square of the texels that a pixel steps over.
    pub(super) footprints: [Lanes<f32>; MAX_TEXTURE_UNITS],
    /// What one loop of sampling leaves for the next: the texels, the level with its fraction, and
    /// the pixels that cover more than a texel.
    pub(super) taps: Taps,
    pub(super) lod: Lanes<i32>,
    pub(super) minified: u16,
    /// The interpolated colour, kept only for combiners.
    pub(super) primary: StoredColors,
    /// Kept only if the depth test comes after shading.
    pub depth: Lanes<f32>,
    pub stamp: Stamp,
    /// That of the stamp's packet. Opaque pixels have theirs in their triangle IDs.
    pub(super) first_plane: u16,
}
