//! The guard band: how far outside the viewport a triangle may reach without being clipped.

use crate::gles::MAX_SIDE;
use crate::gles::grid::SUBPIXELS;

/// The middle of the guard band and its extent to each side, in sub-pixels.
pub(super) const GUARD_CENTRE: f32 = (MAX_SIDE / 2) as f32 * SUBPIXELS;
pub(super) const GUARD_EXTENT: f32 = 8000.0 * SUBPIXELS;
const _: () = assert!(
    GUARD_EXTENT > GUARD_CENTRE,
    "the band holds the largest surface"
);
const _: () = assert!(
    2.0 * GUARD_EXTENT < (1 << 22) as f32,
    "edge functions fit in 32 bits across a tile"
);
