//! What the visibility buffer holds for a pixel: enough to shade it later.

use crate::gles::simd::LANES;

/// The most gradients that a tile keeps before it shades what it has and starts over.
pub(in crate::gles) const MAX_GRADIENTS: usize = 1024;
pub(in crate::gles) const OWNER_LANE_BITS: u32 = LANES.ilog2();
pub(in crate::gles) const PROGRAM_SHIFT: u32 = 16;
const _: () = assert!(MAX_GRADIENTS << OWNER_LANE_BITS <= 1 << PROGRAM_SHIFT);

/// From the top: the program, the packet's first gradient, and room for a lane of the packet.
#[inline(always)]
pub(in crate::gles) fn owner_id(program: u16, first_gradient: usize) -> u32 {
    debug_assert!(first_gradient < MAX_GRADIENTS);
    u32::from(program) << PROGRAM_SHIFT | (first_gradient as u32) << OWNER_LANE_BITS
}

#[inline(always)]
pub(in crate::gles) fn first_gradient_of(owner: u32) -> usize {
    usize::from(owner as u16 >> OWNER_LANE_BITS)
}
