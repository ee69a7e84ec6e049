//! The edge functions of one large triangle over a tile.

use crate::gles::block::BlockSet;
use crate::gles::grid::{
    BLOCK_ROWS, BLOCK_SIDE, BLOCKS, MAX_SAMPLES, SUBPIXEL_BITS, TILE_HEIGHT, TILE_WIDTH,
};
use crate::gles::simd::*;

/// An edge this far from the tile does not cross it, so its function can stop here.
const FAR_FROM_EDGE: i64 = 1 << 29;

const _: () = assert!(
    (TILE_WIDTH + TILE_HEIGHT) << 22 < FAR_FROM_EDGE as usize,
    "no function changes more across a tile"
);

const SIDE: i32 = BLOCK_SIDE as i32;

/// `per_x · x + per_y · y + base`, which is negative at the pixels outside an edge.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    per_x: i32,
    per_y: i32,
    /// For each sample, and the least and the greatest of those.
    bases: [i32; MAX_SAMPLES],
    least: i32,
    greatest: i32,
}

impl Edge {
    /// The edge of a clockwise triangle. The exact function is in sub-pixels squared and needs 46 bits;
    /// as it steps by whole pixels, its low eight bits can be floored away without changing any sign.
    #[inline(always)]
    pub fn new([x, y]: [i32; 2], [to_x, to_y]: [i32; 2], offsets: &[[i32; 2]]) -> Self {
        let (per_x, per_y) = (y - to_y, to_x - x);
        // A sample exactly on an edge is inside only if that is a left or a top edge.
        let is_top_left = per_x > 0 || per_x == 0 && per_y > 0;
        let mut edge = Self {
            per_x,
            per_y,
            bases: [0; _],
            least: i32::MAX,
            greatest: i32::MIN,
        };
        for (base, [across, down]) in edge.bases.iter_mut().zip(offsets) {
            let exact =
                i64::from(per_x) * i64::from(across - x) + i64::from(per_y) * i64::from(down - y);
            *base = ((exact - i64::from(!is_top_left)) >> SUBPIXEL_BITS)
                .clamp(-FAR_FROM_EDGE, FAR_FROM_EDGE) as i32;
            (edge.least, edge.greatest) = (edge.least.min(*base), edge.greatest.max(*base));
        }
        edge
    }

    /// The least value in a rectangle at the tile's corner.
    #[inline(always)]
    fn outmost(&self, width: usize, height: usize) -> i32 {
        self.least
            + self.per_x.min(0) * (width as i32 - 1)
            + self.per_y.min(0) * (height as i32 - 1)
    }

    /// The greatest value in the first block.
    #[inline(always)]
    fn inmost(&self) -> i32 {
        self.greatest + (self.per_x.max(0) + self.per_y.max(0)) * (SIDE - 1)
    }
}

#[derive(Default)]
pub(super) struct Edges {
    /// Each edge at the inmost sample of each block.
    margins: [[Lanes<i32>; BLOCK_ROWS]; 3],
    /// For each sample and edge, from there to each pixel of a block.
    steps: [[Lanes<i32>; 3]; MAX_SAMPLES],
}

impl Edges {
    /// Whether the triangle covers the whole tile.
    #[inline(always)]
    pub fn enclose_tile(edges: &[Edge; 3]) -> bool {
        edges.iter().fold(0, |signs, edge| {
            signs | edge.outmost(TILE_WIDTH, TILE_HEIGHT)
        }) >= 0
    }

    /// Those of `blocks` that no edge rules out, and those that are covered whole.
    #[inline(always)]
    pub fn classify<S: Simd>(
        &mut self,
        simd: S,
        edges: &[Edge; 3],
        blocks: BlockSet,
    ) -> (BlockSet, BlockSet) {
        let (rows, x) = (blocks.rows(), LANE_NUMBERS.get(simd) * SIDE);
        let (mut margins, mut spreads) = ([x; 3], [0; 3]);
        for (n, edge) in edges.iter().enumerate() {
            margins[n] = x * edge.per_x + (edge.inmost() + edge.per_y * SIDE * rows.start as i32);
            spreads[n] = edge.inmost() - edge.outmost(BLOCK_SIDE, BLOCK_SIDE);
        }
        let (mut reached, mut whole) = ([0; BLOCK_ROWS], [0; BLOCK_ROWS]);
        for row in rows {
            let ([a, b, c], row) = (margins, row % BLOCK_ROWS);
            [reached[row], whole[row]] = not_negative(
                a | b | c,
                (a - spreads[0]) | (b - spreads[1]) | (c - spreads[2]),
            );
            for (n, edge) in edges.iter().enumerate() {
                self.margins[n][row].set(margins[n]);
                margins[n] += edge.per_y * SIDE;
            }
        }
        (
            BlockSet::of_rows(reached) & blocks,
            BlockSet::of_rows(whole) & blocks,
        )
    }

    /// Makes ready for [`covered`](Self::covered).
    #[inline(always)]
    pub fn prepare_pixels<S: Simd>(&mut self, simd: S, edges: &[Edge; 3], samples: usize) {
        let (x, y) = (
            LANE_NUMBERS.get(simd) & (SIDE - 1),
            LANE_NUMBERS.get(simd) >> BLOCK_SIDE.ilog2(),
        );
        for (n, edge) in edges.iter().enumerate() {
            let steps = x * edge.per_x + y * edge.per_y;
            for (stored, base) in self.steps.iter_mut().zip(edge.bases).take(samples) {
                stored[n].set(steps + (base - edge.inmost()));
            }
        }
    }

    /// The pixels of a classified block that have this sample inside.
    #[inline(always)]
    pub fn covered<S: Simd>(&self, simd: S, block: usize, sample: usize) -> Mask<S> {
        let (steps, margins): (_, &[[i32; BLOCKS]; 3]) =
            (&self.steps[sample], bytemuck::cast_ref(&self.margins));
        let a = steps[0].get(simd) + margins[0][block];
        let b = steps[1].get(simd) + margins[1][block];
        let c = steps[2].get(simd) + margins[2][block];
        (a | b | c).simd_ge(0)
    }
}

/// A bit for each lane of the two. Narrowing keeps signs, and lets one instruction collect them all.
#[inline(always)]
fn not_negative<S: Simd>(first: Ints<S>, second: Ints<S>) -> [u16; 2] {
    let (low, high) = first.saturating_narrow(second).split();
    let signs = !low.saturating_narrow(high).simd_lt(0).to_bitmask();
    [signs as u16, (signs >> LANES) as u16]
}
