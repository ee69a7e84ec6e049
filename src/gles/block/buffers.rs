//! A tile's colour, depth and stencil.

use crate::gles::grid::BLOCKS;
use crate::gles::simd::*;

/// One sample of each pixel of a tile, block by block.
#[derive(Clone)]
pub(in crate::gles) struct Buffers {
    pub color: [Lanes<u32>; BLOCKS],
    pub depth: [Lanes<f32>; BLOCKS],
    pub stencil: [[u8; LANES]; BLOCKS],
}

impl Default for Buffers {
    fn default() -> Self {
        Self {
            color: [Lanes::default(); BLOCKS],
            depth: [Lanes::default(); BLOCKS],
            stencil: [[0; LANES]; BLOCKS],
        }
    }
}
