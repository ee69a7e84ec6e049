//! Hierarchical Z: the farthest depth of a tile and of each of its blocks, by which hidden triangles
//! and blocks are rejected without looking at their pixels.

use super::depth::Layer;
use crate::gles::block::{BlockSet, Buffers};
use crate::gles::grid::{BLOCK_COLUMNS, BLOCK_ROWS, BLOCKS};
use crate::gles::simd::*;

/// Depths that nothing stored lies beyond. They may be stale, and so too far, but never too near.
#[derive(Default)]
pub(super) struct HierarchicalZ {
    pub tile: f32,
    pub blocks: [Lanes<f32>; BLOCK_ROWS],
    /// No stored depth is nearer than the least of these.
    floor: Lanes<f32>,
    /// The blocks that triangles of some size have been drawn in since it was measured.
    drawn: usize,
    /// Whether the blocks may differ.
    is_measured: bool,
}

impl HierarchicalZ {
    /// Starts from a depth buffer of one value, or from one that could hold anything.
    /// That is worth measuring at once if it `may_hide` much.
    pub fn reset(&mut self, uniform: Option<f32>, may_hide: bool) {
        self.raise_to(uniform.unwrap_or(1.0));
        self.floor = Lanes([uniform.unwrap_or(0.0); LANES]);
        self.drawn = if uniform.is_none() && may_hide {
            BLOCKS
        } else {
            0
        };
    }

    /// Forgets what has been measured, because depths are about to grow.
    pub fn raise_to(&mut self, depth: f32) {
        (self.tile, self.is_measured) = (depth, false);
        self.blocks = [Lanes([depth; LANES]); BLOCK_ROWS];
    }

    /// Notes that some triangles may store their depths.
    #[inline(always)]
    pub fn lower_floor<S: Simd>(&mut self, nearest: Floats<S>, lanes: u16) {
        let floor = self.floor.get(nearest.simd);
        self.floor
            .set_where(mask(nearest.simd, lanes), floor.min(nearest));
    }

    /// Whether some triangles lie strictly in front of all that is stored.
    #[inline(always)]
    pub fn is_behind<S: Simd>(&self, farthest: Floats<S>, lanes: u16) -> bool {
        bits(farthest.simd_ge(self.floor.get(farthest.simd).reduce_min())) & lanes == 0
    }

    /// Notes that a triangle stores its depth in so many blocks.
    #[inline]
    pub fn note_drawn(&mut self, blocks: usize) {
        self.drawn += blocks;
    }

    /// The blocks in which nothing at this depth, or beyond, can show.
    #[inline(always)]
    pub fn hidden<S: Simd>(&self, simd: S, nearest: f32) -> BlockSet {
        if !self.is_measured {
            return BlockSet::NONE;
        }
        let mut hidden = [0; BLOCK_ROWS];
        for (hidden, row) in hidden.iter_mut().zip(&self.blocks) {
            *hidden = bits(row.get(simd).simd_lt(nearest));
        }
        BlockSet::of_rows(hidden)
    }

    /// Whether enough has been drawn to hide much.
    pub fn may_hide(&self) -> bool {
        self.is_measured || self.drawn >= BLOCKS / 2
    }

    /// Measuring costs as much as drawing a few dozen blocks, so it waits until the tile could
    /// have been covered.
    #[inline]
    pub fn is_stale(&self) -> bool {
        self.drawn >= BLOCKS
    }

    #[inline(never)]
    pub fn measure<S: Simd>(&mut self, simd: S, samples: &[Buffers], layers: &[Layer]) {
        vectorized!(simd, {
            let mut farthest = 0f32.splat(simd);
            for (number, row) in self.blocks.iter_mut().enumerate() {
                let mut of_each_block = 0f32.splat(simd);
                for buffers in samples {
                    of_each_block =
                        of_each_block.max(block_maxima(simd, &buffers.depth.as_chunks().0[number]));
                }
                // Under a layer the buffer holds nothing of worth.
                for layer in layers {
                    of_each_block = mask(simd, layer.blocks.to_rows()[number])
                        .select(layer.plane.farthest.splat(simd), of_each_block);
                }
                // A layer's farthest depth may lie outside a block, and so beyond the old bound.
                of_each_block = of_each_block.min(row.get(simd));
                row.set(of_each_block);
                farthest = farthest.max(of_each_block);
            }
            (self.tile, self.drawn, self.is_measured) = (farthest.reduce_max(), 0, true);
        })
    }
}

/// Four rounds of halving leave one maximum a block, in the order of the blocks.
#[inline(always)]
fn block_maxima<S: Simd>(simd: S, row: &[Lanes<f32>; BLOCK_COLUMNS]) -> Floats<S> {
    let mut quarters = [0f32.splat(simd); 4];
    for (quarter, four) in quarters.iter_mut().zip(row.as_chunks::<4>().0) {
        *quarter = halve(
            halve(four[0].get(simd), four[1].get(simd)),
            halve(four[2].get(simd), four[3].get(simd)),
        );
    }
    halve(
        halve(quarters[0], quarters[1]),
        halve(quarters[2], quarters[3]),
    )
}

/// The greater of each two neighbours: those of `a`, then those of `b`.
#[inline(always)]
fn halve<S: Simd>(a: Floats<S>, b: Floats<S>) -> Floats<S> {
    let (even, odd) = a.deinterleave(b);
    even.max(odd)
}
