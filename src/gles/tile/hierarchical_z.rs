//! Hierarchical Z: the farthest depth of a tile and of each of its blocks, by which hidden triangles
//! and blocks are rejected without looking at their pixels.

use crate::gles::grid::{BLOCK_COLUMNS, BLOCK_ROWS, BLOCKS};
use crate::gles::simd::*;

/// Depths that nothing stored lies beyond. They may be stale, and so too far, but never too near.
#[derive(Default)]
pub(super) struct HierarchicalZ {
    pub tile: f32,
    pub blocks: [Lanes<f32>; BLOCK_ROWS],
    /// No stored depth is nearer than the least of these.
    floor: Lanes<f32>,
    /// The blocks that large triangles have been drawn in since it was measured.
    drawn: usize,
    /// Whether the latest triangles store their depths.
    pub written: bool,
}

impl HierarchicalZ {
    /// Starts from a depth buffer of one value, or from one that could hold anything.
    pub fn reset(&mut self, uniform: Option<f32>) {
        self.raise_to(uniform.unwrap_or(1.0));
        self.floor = Lanes([uniform.unwrap_or(0.0); LANES]);
        self.drawn = if uniform.is_some() { 0 } else { BLOCKS };
    }

    /// Forgets what has been measured, because depths are about to grow.
    pub fn raise_to(&mut self, depth: f32) {
        self.tile = depth;
        self.blocks = [Lanes([depth; LANES]); BLOCK_ROWS];
    }

    /// Notes that some triangles may store their depths.
    #[inline(always)]
    pub fn lower_floor<S: Simd>(&mut self, nearest: Floats<S>, lanes: u16) {
        let floor = self.floor.get(nearest.simd);
        self.floor
            .set(mask(nearest.simd, lanes).select(floor.min(nearest), floor));
    }

    /// Whether some triangles lie wholly in front of all that is stored.
    #[inline(always)]
    pub fn is_behind<S: Simd>(&self, farthest: Floats<S>, lanes: u16) -> bool {
        bits(farthest.simd_gt(self.floor.get(farthest.simd).reduce_min())) & lanes == 0
    }

    /// Notes that a large triangle reaches so many blocks.
    #[inline]
    pub fn note_drawn(&mut self, blocks: usize) {
        self.drawn += if self.written { blocks } else { 0 };
    }

    /// Measuring costs as much as drawing a few dozen blocks, so it waits until the tile could
    /// have been covered.
    pub fn is_stale(&self) -> bool {
        self.drawn >= BLOCKS
    }

    #[inline(never)]
    pub fn measure<S: Simd>(&mut self, simd: S, depth: &[Lanes<f32>; BLOCKS]) {
        vectorized!(simd, {
            let mut farthest = 0f32.splat(simd);
            for (row, blocks) in self
                .blocks
                .iter_mut()
                .zip(depth.as_chunks::<BLOCK_COLUMNS>().0)
            {
                // Four rounds of halving leave one maximum a block, in the order of the blocks.
                let mut quarters = [farthest; 4];
                for (quarter, four) in quarters.iter_mut().zip(blocks.as_chunks::<4>().0) {
                    *quarter = halve(
                        halve(four[0].get(simd), four[1].get(simd)),
                        halve(four[2].get(simd), four[3].get(simd)),
                    );
                }
                let of_each_block = halve(
                    halve(quarters[0], quarters[1]),
                    halve(quarters[2], quarters[3]),
                );
                row.set(of_each_block);
                farthest = farthest.max(of_each_block);
            }
            debug_assert!(
                farthest.reduce_max() <= self.tile,
                "the old bound was conservative"
            );
            (self.tile, self.drawn) = (farthest.reduce_max(), 0);
        })
    }
}

/// The greater of each two neighbours: those of `a`, then those of `b`.
#[inline(always)]
fn halve<S: Simd>(a: Floats<S>, b: Floats<S>) -> Floats<S> {
    let (even, odd) = a.deinterleave(b);
    even.max(odd)
}
