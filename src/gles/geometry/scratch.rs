//! What the steps of the geometry stage leave for each other.

use glam::Vec3;

use crate::gles::MAX_CLIP_PLANES;
use crate::gles::data::{Bones, MAX_CHUNK_GROUPS};
use crate::gles::simd::Lanes;
use crate::gles::varyings::MAX_WORDS;

/// What culling has found out about a batch.
#[derive(Clone, Copy, Default)]
pub(super) struct CullResult {
    pub(super) addresses: [Lanes<u32>; 3],
    /// The first and last column of pixels, then the first and last row.
    pub(super) spans: [Lanes<i32>; 4],
    pub(super) survivors: u16,
    pub(super) clipped: u16,
    pub(super) backs: u16,
}

/// Batches are culled this many in a row, without a branch, so that their latencies overlap.
pub(super) const CULLED_AT_ONCE: usize = 16;

/// A thread has room for a palette this long before it first meets one.
const USUAL_BONES: usize = 256;

/// What one thread keeps of the chunk that it is working on.
pub(in crate::gles) struct Scratch {
    pub(super) culled: [CullResult; CULLED_AT_ONCE],
    /// For the clipper.
    pub(super) clip: Vec<[Lanes<f32>; 4]>,
    pub(super) plane_distances: Vec<[Lanes<f32>; MAX_CLIP_PLANES]>,
    /// The words of the group that is being shaded.
    pub(super) words: [Lanes<f32>; MAX_WORDS],
    /// Those of a scattered group.
    pub(super) bones: Bones,
    /// For each matrix of the palette, the one for normals, once it has been needed.
    pub(super) normal_palette: Vec<Option<[Vec3; 3]>>,
}

impl Default for Scratch {
    fn default() -> Self {
        Self {
            culled: Default::default(),
            words: Default::default(),
            bones: Bones::for_one_group(),
            normal_palette: Vec::with_capacity(USUAL_BONES),
            clip: Vec::with_capacity(MAX_CHUNK_GROUPS),
            plane_distances: Vec::with_capacity(MAX_CHUNK_GROUPS),
        }
    }
}
