//! A tile's colour, depth and stencil.

use super::set::BlockSet;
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

/// All the samples of a tile.
pub(in crate::gles) struct Framebuffer<'a> {
    pub samples: &'a mut [Buffers],
    /// The blocks whose samples have colours of their own. The first sample stands for all in the
    /// others, so multisampling costs little where there is no edge.
    pub split: BlockSet,
}

impl Framebuffer<'_> {
    /// Gives each sample of a block a colour of its own.
    #[inline(always)]
    pub fn split(&mut self, block: usize) {
        if let (false, [first, others @ ..]) = (self.split.contains(block), &mut *self.samples) {
            for other in others {
                other.color[block] = first.color[block];
            }
            self.split |= BlockSet::of(block);
        }
    }
}
