//! The scissor mask: the part of a tile that a viewport or a scissor leaves.

use crate::gles::Rect;
use crate::gles::grid::{BLOCK_COLUMNS, BLOCK_SIDE};

/// The columns and the rows of a tile that may change, a bit each, where that is not all of it.
#[derive(Clone, Copy)]
pub(super) struct ScissorMask {
    columns: u64,
    rows: u64,
}

impl ScissorMask {
    #[inline]
    pub fn new(bounds: Rect, tile: Rect) -> Option<Self> {
        let inside = bounds.intersection(tile);
        let run = |start: i32, len: u32| match len {
            0 => 0,
            _ => u64::MAX >> (u64::BITS - len) << start,
        };
        (inside != tile).then(|| Self {
            columns: run(inside.x - tile.x, inside.width),
            rows: run(inside.y - tile.y, inside.height),
        })
    }

    /// The pixels of a block that remain.
    #[inline]
    pub fn pixels(self, block: usize) -> u16 {
        let columns = (self.columns >> (block % BLOCK_COLUMNS * BLOCK_SIDE) & 0xf) as u16;
        let rows = (self.rows >> (block / BLOCK_COLUMNS * BLOCK_SIDE) & 0xf) as u16;
        // The four column bits, repeated in each row that remains.
        (0..BLOCK_SIDE).fold(0, |pixels, row| {
            pixels | ((rows >> row & 1) * columns) << (row * BLOCK_SIDE)
        })
    }
}
