//! What the visibility buffer holds for a pixel: enough to shade it later.

use crate::gles::grid::{BLOCKS, MAX_SAMPLES};
use crate::gles::simd::{LANES, Lanes};

/// The blocks of each sample, or layer, in turn.
pub(in crate::gles) type TriangleIds = [Lanes<u32>; MAX_SAMPLES * BLOCKS];

/// The most plane equations that a tile keeps before it shades what it has and starts over.
pub(in crate::gles) const MAX_PLANES: usize = 1024;
pub(in crate::gles) const ID_LANE_BITS: u32 = LANES.ilog2();
pub(in crate::gles) const KEY_SHIFT: u32 = 16;
const _: () = assert!(MAX_PLANES << ID_LANE_BITS <= 1 << KEY_SHIFT);

/// From the top: the pipeline key, the packet's first plane equation, and room for a lane of the packet.
#[inline(always)]
pub(in crate::gles) fn triangle_id(key: u16, first_plane: usize) -> u32 {
    debug_assert!(first_plane < MAX_PLANES);
    u32::from(key) << KEY_SHIFT | (first_plane as u32) << ID_LANE_BITS
}

#[inline(always)]
pub(in crate::gles) fn first_plane_of(id: u32) -> usize {
    usize::from(id as u16 >> ID_LANE_BITS)
}
