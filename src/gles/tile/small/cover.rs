//! Which pixels of which blocks the small triangles of a packet cover.
//!
//! A loop over the blocks of each triangle ends at an unpredictable count, and most triangles are so
//! small that the mispredicted end would be most of their cost. So the blocks that may be touched go
//! into one flat list, without a branch. The list is then tested with a block in each lane and the
//! sixteen pixels one after another, which takes only additions, and the empty blocks are squeezed
//! out. What remains is a list of stamps that all have work in them.

use crate::gles::block::Stamp;
use crate::gles::grid::{
    BLOCK_COLUMNS, BLOCK_ROWS, BLOCK_SIDE, BLOCKS, SUBPIXEL_BITS, block_origins,
};
use crate::gles::simd::*;
use crate::gles::tile::hierarchical_z::HierarchicalZ;
use crate::gles::tile::setup::Setup;

/// The list is handed on at this length, so that later triangles meet an up-to-date hierarchical Z.
const FLUSH_LENGTH: usize = BLOCKS;
const CAPACITY: usize = FLUSH_LENGTH + BLOCKS + LANES;

/// Up to this girth, an edge function changes by less than 2¹⁵ across a block.
const NARROW_GIRTH: i32 = i16::MAX as i32 / (BLOCK_SIDE as i32 - 1) - 1;

pub(super) type Stamps = [u32; CAPACITY];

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

/// `slopes · (x, y) + base` in sub-pixels, which is negative outside an edge.
#[derive(Clone, Copy, Default)]
struct Edge {
    /// That along x in the low half, and that along y in the high half.
    slopes: Lanes<u32>,
    base: Lanes<i32>,
}

/// The rectangle of blocks around each triangle.
#[derive(Default)]
struct Blocks {
    /// The stamp of its top left block, without pixels.
    first: Lanes<u32>,
    /// Counted from the first.
    last_column: Lanes<i32>,
    last_row: Lanes<i32>,
    count: Lanes<i32>,
}

pub(super) struct Cover {
    edges: [Edge; 3],
    blocks: Blocks,
    /// The triangles whose edge functions can be stepped in sixteen bits, and whether all listed are such.
    narrow: u16,
    is_narrow: bool,
    list: Stamps,
    len: usize,
}

impl Default for Cover {
    fn default() -> Self {
        Self {
            edges: Default::default(),
            blocks: Blocks::default(),
            narrow: 0,
            is_narrow: false,
            list: [0; _],
            len: 0,
        }
    }
}

/// Two signed values of sixteen bits as one word.
#[inline(always)]
fn pair<S: Simd>(low: Ints<S>, high: Ints<S>) -> Pairs<S> {
    halves(low.bitcast(), high.bitcast::<Words<S>>() << 16).bitcast()
}

impl Cover {
    #[inline(always)]
    pub fn load<S: Simd>(&mut self, simd: S, setup: &Setup) {
        let clockwise = setup.area.get(simd).simd_gt(0.0);
        for (n, edge) in self.edges.iter_mut().enumerate() {
            let (x, y) = (setup.x[n].get(simd), setup.y[n].get(simd));
            let slopes = pair(
                y - setup.y[(n + 1) % 3].get(simd),
                setup.x[(n + 1) % 3].get(simd) - x,
            );
            let slopes: Words<S> = clockwise.select(slopes.bitcast(), (-slopes).bitcast());
            // A sample exactly on an edge is inside only if that is a left or a top edge: if the
            // slope along x is positive, or is 0 and that along y is. No slope reaches 2¹⁴.
            let order = pair((1i32 << 14).splat(simd), 1i32.splat(simd));
            let is_top_left = order
                .pairwise_dot_product(slopes.bitcast::<Pairs<S>>())
                .simd_gt(0);
            let bias = is_top_left.select(0i32.splat(simd), (-1i32).splat(simd));
            edge.slopes.set(slopes);
            edge.base
                .set(bias - pair(x, y).pairwise_dot_product(slopes.bitcast::<Pairs<S>>()));
        }
        self.narrow = bits(setup.girth.get(simd).simd_le(NARROW_GIRTH));

        let ([left, right, top, bottom], shift) = (&setup.bounds, BLOCK_SIDE.ilog2());
        let (column, row) = (left.get(simd) >> shift, top.get(simd) >> shift);
        let (last_column, last_row) = (
            (right.get(simd) >> shift) - column,
            (bottom.get(simd) >> shift) - row,
        );
        let stamp =
            LANE_NUMBERS.get(simd) << Stamp::LANE_SHIFT | row << BLOCK_COLUMNS.ilog2() | column;
        self.blocks = Blocks {
            first: stamp.bitcast::<Words<S>>().into(),
            last_column: last_column.into(),
            last_row: last_row.into(),
            count: ((last_column + 1) * (last_row + 1)).into(),
        };
    }

    /// Takes triangles from `lanes`, and lists their blocks in order. Those that are hidden behind
    /// hierarchical Z may be left out. Gives the number of blocks that the larger triangles reach.
    #[inline(always)]
    pub fn list<S: Simd>(
        &mut self,
        simd: S,
        setup: &Setup,
        radius: i32,
        lanes: &mut u16,
        hi_z: Option<&HierarchicalZ>,
    ) -> usize {
        if let Some(hi_z) = hi_z {
            *lanes &= !bits(setup.depth.nearest.get(simd).simd_gt(hi_z.tile));
        }
        let (mut left, mut len, mut of_larger) = (SetBits(*lanes), 0, 0);
        while len < FLUSH_LENGTH
            && let Some(lane) = left.next()
        {
            let (lane, blocks) = (lane % LANES, &self.blocks);
            debug_assert!(
                blocks.count[lane] as usize <= BLOCKS,
                "bounds lie within the tile"
            );
            if blocks.count[lane] <= LANES as i32 {
                // Sixteen blocks are written, and the next triangle overwrites those too many.
                let steps = RECTANGLES[blocks.last_column[lane] as usize % BLOCK_COLUMNS].get(simd);
                (steps + blocks.first[lane]).store_slice(&mut self.list[len..len + LANES]);
                len += blocks.count[lane] as usize;
            } else {
                let start = len;
                len = self.list_rows(
                    simd,
                    lane,
                    radius,
                    hi_z.map(|hi_z| (hi_z, setup.depth.nearest[lane])),
                    len,
                );
                of_larger += len - start;
            }
        }
        (self.len, self.is_narrow) = (len, *lanes & !left.0 & !self.narrow == 0);
        *lanes = left.0;
        of_larger
    }

    /// Lists the blocks of one triangle that no edge rules out, nor hierarchical Z at its nearest depth.
    #[inline(always)]
    fn list_rows<S: Simd>(
        &mut self,
        simd: S,
        lane: usize,
        radius: i32,
        hi_z: Option<(&HierarchicalZ, f32)>,
        mut len: usize,
    ) -> usize {
        const SIDE: i32 = (BLOCK_SIDE as i32) << SUBPIXEL_BITS;
        let first = self.blocks.first[lane] as usize % BLOCKS;
        let (left, top) = (first % BLOCK_COLUMNS, first / BLOCK_COLUMNS);
        let columns = bit_run(left, left + self.blocks.last_column[lane] as usize);
        let x = LANE_NUMBERS.get(simd) * SIDE;
        // Each edge at the inmost sample of each block of a row.
        let (mut margins, mut steps) = ([x; 3], [0; 3]);
        for (n, edge) in self.edges.iter().enumerate() {
            let (per_x, per_y) = (
                i32::from(edge.slopes[lane] as i16),
                edge.slopes[lane] as i32 >> 16,
            );
            let inward = (per_x.max(0) + per_y.max(0)) * (SIDE - (1 << SUBPIXEL_BITS))
                + (per_x.abs() + per_y.abs()) * radius;
            (margins[n], steps[n]) = (
                x * per_x + (edge.base[lane] + per_y * SIDE * top as i32 + inward),
                per_y * SIDE,
            );
        }
        for row in top..(top + self.blocks.last_row[lane] as usize + 1).min(BLOCK_ROWS) {
            let mut reached = columns & bits((margins[0] | margins[1] | margins[2]).simd_ge(0));
            margins = [
                margins[0] + steps[0],
                margins[1] + steps[1],
                margins[2] + steps[2],
            ];
            if let Some((hi_z, nearest)) = hi_z {
                reached &= bits(hi_z.blocks[row].get(simd).simd_ge(nearest));
            }
            // All from the first block that is reached to the last: `test` drops any between.
            let start = reached.trailing_zeros();
            let stamp = (lane as u32) << Stamp::LANE_SHIFT | (row * BLOCK_COLUMNS) as u32;
            (RECTANGLES[BLOCK_COLUMNS - 1].get(simd) + (stamp + start))
                .store_slice(&mut self.list[len..len + LANES]);
            len += (u16::BITS - reached.leading_zeros()).saturating_sub(start) as usize;
        }
        len
    }

    /// [`list`](Self::list) for rectangles, which reach every block of their bounds.
    #[inline(always)]
    pub fn list_rectangles<S: Simd>(&mut self, simd: S, lanes: &mut u16) -> usize {
        let (mut left, mut len, blocks) = (SetBits(*lanes), 0, &self.blocks);
        while len < FLUSH_LENGTH
            && let Some(lane) = left.next()
        {
            let row = RECTANGLES[BLOCK_COLUMNS - 1].get(simd) + blocks.first[lane % LANES];
            for n in 0..=blocks.last_row[lane % LANES] as u32 {
                (row + n * BLOCK_COLUMNS as u32).store_slice(&mut self.list[len..len + LANES]);
                len += blocks.last_column[lane % LANES] as usize + 1;
            }
        }
        (self.len, *lanes) = (len, left.0);
        len
    }

    /// Makes stamps of the listed blocks of rectangles.
    #[inline(never)]
    pub fn test_rectangles<'a, S: Simd>(
        &self,
        simd: S,
        setup: &Setup,
        stamps: &'a mut Stamps,
    ) -> &'a mut [Stamp] {
        vectorized!(simd, {
            const LAST: i32 = BLOCK_SIDE as i32 - 1;
            let [left, right, top, bottom] = &setup.bounds;
            let bounds = left.get(simd)
                | right.get(simd) << 8
                | top.get(simd) << 16
                | bottom.get(simd) << 24;
            for start in (0..self.len).step_by(LANES) {
                let listed = Words::from_slice(simd, &self.list[start..start + LANES]);
                let bounds: Ints<S> =
                    permute(bounds.bitcast(), listed >> Stamp::LANE_SHIFT).bitcast();
                let ([x, y], row, block) = (
                    block_origins(listed),
                    0xfi32.splat(simd),
                    0xffffi32.splat(simd),
                );
                // The columns and the rows of the block that lie beyond each side are shifted out.
                let (left, right) = ((bounds & 0xff) - x, x + LAST - (bounds >> 8 & 0xff));
                let (top, bottom) = ((bounds >> 16 & 0xff) - y, y + LAST - (bounds >> 24));
                let columns = row << (left.max(0) & LAST) & row >> (right.max(0) & LAST);
                let rows =
                    block << ((top.max(0) & LAST) << 2) & block >> ((bottom.max(0) & LAST) << 2);
                let pixels: Words<S> = ((columns * 0x1111) & rows).bitcast();
                (listed | pixels << Stamp::PIXELS_SHIFT)
                    .store_slice(&mut stamps[start..start + LANES]);
            }
            bytemuck::cast_slice_mut(&mut stamps[..self.len])
        })
    }

    /// Makes stamps of the listed blocks, for the sample at this offset from the centre of a pixel.
    /// With `drop_empty`, those without pixels are squeezed out.
    #[inline(never)]
    pub fn test<'a, S: Simd>(
        &self,
        simd: S,
        offset: [i32; 2],
        drop_empty: bool,
        stamps: &'a mut Stamps,
    ) -> &'a mut [Stamp] {
        vectorized!(simd, {
            let mut kept = 0;
            for start in (0..self.len).step_by(LANES) {
                let listed = Words::from_slice(simd, &self.list[start..start + LANES]);
                let ([x, y], lanes) = (block_origins(listed), listed >> Stamp::LANE_SHIFT);
                let point = pair(
                    (x << SUBPIXEL_BITS) + offset[0],
                    (y << SUBPIXEL_BITS) + offset[1],
                );
                // Each lane takes the edges of its own triangle, at the first pixel of its own block.
                // As they step by whole pixels, the low bits can be floored away without changing any sign.
                let (mut slopes, mut origins) = ([listed; 3], [x; 3]);
                for (n, edge) in self.edges.iter().enumerate() {
                    slopes[n] = permute(edge.slopes.get(simd), lanes);
                    let base: Ints<S> = permute(edge.base.get(simd).bitcast(), lanes).bitcast();
                    origins[n] = (base
                        + point.pairwise_dot_product(slopes[n].bitcast::<Pairs<S>>()))
                        >> SUBPIXEL_BITS;
                }
                let outside = if self.is_narrow {
                    step_narrow(slopes, origins)
                } else {
                    step_wide(slopes, origins)
                };
                let pixels = outside ^ u32::MAX << Stamp::PIXELS_SHIFT;
                let mut wanted = LANE_NUMBERS.get(simd).simd_lt((self.len - start) as i32);
                if drop_empty {
                    wanted &= !pixels.simd_eq(0);
                }
                kept += store_chosen(listed | pixels, wanted, &mut stamps[kept..]);
            }
            bytemuck::cast_slice_mut(&mut stamps[..kept])
        })
    }
}

/// The pixels at which any edge is negative. Each sign bit is shifted in from the top, so sixteen
/// steps leave the mask in the upper half, where a stamp has it.
#[inline(always)]
fn step_wide<S: Simd>(slopes: [Words<S>; 3], mut row: [Ints<S>; 3]) -> Words<S> {
    let [a, b, c]: [Ints<S>; 3] = [
        slopes[0].bitcast(),
        slopes[1].bitcast(),
        slopes[2].bitcast(),
    ];
    let (per_x, per_y) = (
        [a << 16 >> 16, b << 16 >> 16, c << 16 >> 16],
        [a >> 16, b >> 16, c >> 16],
    );
    let mut outside = 0u32.splat(a.simd);
    for _ in 0..BLOCK_SIDE {
        let [mut a, mut b, mut c] = row;
        for _ in 0..BLOCK_SIDE {
            outside = outside >> 1 | (a | b | c).bitcast::<Words<S>>() & 1 << 31;
            (a, b, c) = (a + per_x[0], b + per_x[1], c + per_x[2]);
        }
        row = [row[0] + per_y[0], row[1] + per_y[1], row[2] + per_y[2]];
    }
    outside
}

/// The same in half the steps, with the upper two rows of a block in the low half of a lane and
/// the lower two in the high half. A value that saturates is too far from 0 to get there.
#[inline(always)]
fn step_narrow<S: Simd>(slopes: [Words<S>; 3], origins: [Ints<S>; 3]) -> Words<S> {
    let zero: Pairs<S> = 0u32.splat(origins[0].simd).bitcast();
    let (mut row, mut per_x, mut per_y) = ([zero; 3], [zero; 3], [zero; 3]);
    for n in 0..3 {
        let origin: Words<S> = origins[n]
            .max(i32::from(i16::MIN))
            .min(i32::from(i16::MAX))
            .bitcast();
        let two_rows: Pairs<S> = ((slopes[n] & 0xffff_0000) << 1).bitcast();
        row[n] = halves(origin, origin << 16)
            .bitcast::<Pairs<S>>()
            .saturating_add(two_rows);
        per_x[n] = halves(slopes[n], slopes[n] << 16).bitcast();
        per_y[n] = halves(slopes[n] >> 16, slopes[n]).bitcast();
    }
    let mut outside: Words<S> = zero.bitcast();
    for _ in 0..BLOCK_SIDE / 2 {
        let [mut a, mut b, mut c] = row;
        for _ in 0..BLOCK_SIDE {
            outside = outside >> 1 | (a | b | c).bitcast::<Words<S>>() & 0x8000_8000;
            (a, b, c) = (
                a.saturating_add(per_x[0]),
                b.saturating_add(per_x[1]),
                c.saturating_add(per_x[2]),
            );
        }
        row = [
            row[0].saturating_add(per_y[0]),
            row[1].saturating_add(per_y[1]),
            row[2].saturating_add(per_y[2]),
        ];
    }
    outside & 0xff00_0000 | outside << 8 & 0x00ff_0000
}
