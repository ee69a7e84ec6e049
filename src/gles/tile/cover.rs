//! Which pixels of which blocks the triangles of a packet cover.
//!
//! A loop over the blocks of each triangle ends at an unpredictable count, and most triangles are so
//! small that the mispredicted end would be most of their cost. So the blocks that may be touched go
//! into one flat list, without a branch. The list is then tested with a block in each lane and the
//! sixteen pixels one after another, which takes only additions, and the empty blocks are squeezed
//! out. What remains is a list of stamps that all have work in them.

use super::hierarchical_z::HierarchicalZ;
use super::setup::Setup;
use crate::gles::block::Stamp;
use crate::gles::grid::{BLOCK_COLUMNS, BLOCK_ROWS, BLOCK_SIDE, BLOCKS};
use crate::gles::simd::*;

/// The list is handed on at this length, so that later triangles meet an up-to-date hierarchical Z.
const FLUSH_LENGTH: usize = BLOCKS;
const CAPACITY: usize = FLUSH_LENGTH + BLOCKS + LANES;

/// For each width, the steps from the first block of a rectangle to its first sixteen.
static RECTANGLES: [Lanes<u32>; BLOCK_COLUMNS] = {
    let mut rectangles = [Lanes([0; LANES]); BLOCK_COLUMNS];
    let mut n = 0;
    while n < BLOCK_COLUMNS * LANES {
        let (width, place) = (n / LANES + 1, n % LANES);
        rectangles[width - 1].0[place] = (place / width * BLOCK_COLUMNS + place % width) as u32;
        n += 1;
    }
    rectangles
};

pub(super) struct Coverage {
    list: [u32; CAPACITY],
}

impl Default for Coverage {
    fn default() -> Self {
        Self {
            list: [0; CAPACITY],
        }
    }
}

impl Coverage {
    /// Takes triangles from `lanes`, at least one, and gives their stamps in order. Those that are
    /// hidden behind hierarchical Z may be left out.
    #[inline(always)]
    pub fn find<S: Simd>(
        &mut self,
        simd: S,
        setup: &Setup,
        lanes: &mut u16,
        mut hi_z: Option<&mut HierarchicalZ>,
    ) -> &mut [Stamp] {
        if let Some(hi_z) = &hi_z {
            *lanes &= !bits(setup.depth.nearest.get(simd).simd_gt(hi_z.tile));
        }
        let (mut left, mut len) = (SetBits(*lanes), 0);
        while len < FLUSH_LENGTH
            && let Some(lane) = left.next()
        {
            let (lane, blocks) = (lane % LANES, &setup.blocks);
            debug_assert!(
                blocks.count[lane] as usize <= BLOCKS,
                "bounds lie within the tile"
            );
            if blocks.count[lane] <= LANES as u32 {
                // Sixteen blocks are written, and the next triangle overwrites those too many.
                let steps = RECTANGLES[blocks.last_column[lane] as usize % BLOCK_COLUMNS].get(simd);
                self.put(len, steps + blocks.first[lane]);
                len += blocks.count[lane] as usize;
            } else {
                let start = len;
                len = self.list_rows(simd, setup, lane, hi_z.as_deref(), len);
                if let Some(hi_z) = &mut hi_z {
                    hi_z.note_drawn(len - start);
                }
            }
        }
        *lanes = left.0;
        let len = self.test_pixels(simd, setup, len);
        bytemuck::cast_slice_mut(&mut self.list[..len])
    }

    #[inline(always)]
    fn put<S: Simd>(&mut self, at: usize, stamps: Words<S>) {
        stamps.store_slice(&mut self.list[at..at + LANES]);
    }

    /// Lists the blocks of a large triangle that no edge rules out, nor hierarchical Z.
    #[inline(always)]
    fn list_rows<S: Simd>(
        &mut self,
        simd: S,
        setup: &Setup,
        lane: usize,
        hi_z: Option<&HierarchicalZ>,
        mut len: usize,
    ) -> usize {
        const SIDE: i32 = BLOCK_SIDE as i32;
        let (blocks, depth) = (&setup.blocks, &setup.depth);
        let first = blocks.first[lane] as usize % BLOCKS;
        let (left, top) = (first % BLOCK_COLUMNS, first / BLOCK_COLUMNS);
        let columns = bit_run(left, left + blocks.last_column[lane] as usize);
        let x = LANE_NUMBERS.get(simd) * SIDE;

        // Each edge at the inmost corner of each block of a row.
        let mut margins = [x; 3];
        for (margin, edge) in margins.iter_mut().zip(&setup.edges) {
            let (per_x, per_y) = (edge.per_x[lane], edge.per_y[lane]);
            let inward = (per_x.max(0) + per_y.max(0)) * (SIDE - 1);
            *margin = x * per_x + (edge.base[lane] + per_y * SIDE * top as i32 + inward);
        }
        // The same sums as for a pixel, at each block's nearest corner, so that rounding agrees.
        let (per_x, per_y) = (depth.plane.per_x[lane], depth.plane.per_y[lane]);
        let nearest_end = |slope: f32| if slope < 0.0 { SIDE - 1 } else { 0 };
        let across = to_float(x + nearest_end(per_x)) * per_x;

        for row in top..(top + blocks.last_row[lane] as usize + 1).min(BLOCK_ROWS) {
            let mut reached = columns & bits((margins[0] | margins[1] | margins[2]).simd_ge(0));
            for (margin, edge) in margins.iter_mut().zip(&setup.edges) {
                *margin += edge.per_y[lane] * SIDE;
            }
            if let Some(hi_z) = hi_z {
                let y = (row as i32 * SIDE + nearest_end(per_y)) as f32;
                let nearest = depth.clamped(lane, across + (y * per_y + depth.plane.base[lane]));
                reached &= bits(nearest.simd_le(hi_z.blocks[row].get(simd)));
            }
            // All from the first block that is reached to the last: `test_pixels` drops any between.
            let start = reached.trailing_zeros();
            let stamp = (lane as u32) << Stamp::LANE_SHIFT | (row * BLOCK_COLUMNS) as u32;
            self.put(
                len,
                RECTANGLES[BLOCK_COLUMNS - 1].get(simd) + (stamp + start),
            );
            len += (u16::BITS - reached.leading_zeros()).saturating_sub(start) as usize;
        }
        len
    }

    /// Fills in the pixels of the listed blocks, and drops those without any. Gives the new length.
    #[inline(always)]
    fn test_pixels<S: Simd>(&mut self, simd: S, setup: &Setup, len: usize) -> usize {
        const SIGN: u32 = 1 << 31;
        let mut kept = 0;
        for start in (0..len).step_by(LANES) {
            let stamps = Words::from_slice(simd, &self.list[start..start + LANES]);
            let lanes = stamps >> Stamp::LANE_SHIFT;
            let x = (stamps & (BLOCK_COLUMNS as u32 - 1)) << BLOCK_SIDE.ilog2();
            let y =
                (stamps >> BLOCK_COLUMNS.ilog2() & (BLOCK_ROWS as u32 - 1)) << BLOCK_SIDE.ilog2();
            // Each lane takes the edges of its own triangle, at the first pixel of its own block.
            let (mut per_x, mut per_y, mut row) = ([x; 3], [x; 3], [x; 3]);
            for (n, edge) in setup.edges.iter().enumerate() {
                per_x[n] = permute(edge.per_x.get(simd).bitcast(), lanes);
                per_y[n] = permute(edge.per_y.get(simd).bitcast(), lanes);
                row[n] =
                    permute(edge.base.get(simd).bitcast(), lanes) + per_x[n] * x + per_y[n] * y;
            }
            // A pixel is outside if any edge is negative. Its sign bit is shifted in from the top, so
            // sixteen steps leave the mask in the upper half, where a stamp has it.
            let mut outside = 0u32.splat(simd);
            for _ in 0..BLOCK_SIDE {
                let [mut a, mut b, mut c] = row;
                for _ in 0..BLOCK_SIDE {
                    outside = outside >> 1 | (a | b | c) & SIGN;
                    (a, b, c) = (a + per_x[0], b + per_x[1], c + per_x[2]);
                }
                row = [row[0] + per_y[0], row[1] + per_y[1], row[2] + per_y[2]];
            }
            let pixels = outside ^ u32::MAX << Stamp::PIXELS_SHIFT;
            let listed = LANE_NUMBERS.get(simd).simd_lt((len - start) as i32);
            let wanted = pixels.simd_ne(0) & listed;
            self.put(kept, (stamps | pixels).compress(wanted));
            kept += bits(wanted).count_ones() as usize;
        }
        kept
    }
}

/// The stamps that have pixels.
#[inline]
pub(super) fn drop_empty(stamps: &mut [Stamp]) -> &mut [Stamp] {
    let mut kept = 0;
    for n in 0..stamps.len() {
        let stamp = stamps[n];
        stamps[kept] = stamp;
        kept += usize::from(stamp.pixels() != 0);
    }
    &mut stamps[..kept]
}
