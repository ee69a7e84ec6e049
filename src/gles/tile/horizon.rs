//! Rejecting hidden triangles and blocks without looking at their pixels.

use super::{BLOCK_COLUMNS, BLOCK_ROWS, BLOCKS};
use crate::gles::simd::*;

/// Depths that nothing stored lies beyond. They may be stale, and so too far, but never too near.
#[derive(Default)]
pub(super) struct Horizon {
    pub tile: f32,
    pub blocks: [Lanes<f32>; BLOCK_ROWS],
    /// The blocks that large triangles have been drawn in since it was measured.
    pub drawn: usize,
}

impl Horizon {
    /// Starts from a depth buffer of one value, or from one that could hold anything.
    pub fn reset(&mut self, uniform: Option<f32>) {
        self.tile = uniform.unwrap_or(1.0);
        self.blocks = [Lanes([self.tile; LANES]); BLOCK_ROWS];
        self.drawn = if uniform.is_some() { 0 } else { BLOCKS };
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
