//! The grids that every stage shares: sub-pixels, samples, blocks of 4×4 pixels, and tiles.

use super::simd::*;

pub(super) const SUBPIXEL_BITS: u32 = 8;
pub(super) const SUBPIXELS: f32 = (1 << SUBPIXEL_BITS) as f32;

pub(super) const TILE_WIDTH: usize = 64;
pub(super) const TILE_HEIGHT: usize = 32;
pub(super) const BLOCK_SIDE: usize = 4;
pub(super) const BLOCK_COLUMNS: usize = TILE_WIDTH / BLOCK_SIDE;
pub(super) const BLOCK_ROWS: usize = TILE_HEIGHT / BLOCK_SIDE;
pub(super) const BLOCKS: usize = BLOCK_COLUMNS * BLOCK_ROWS;
const _: () = assert!(BLOCK_SIDE * BLOCK_SIDE == LANES, "a block is a vector");
const _: () = assert!(
    BLOCK_COLUMNS == LANES,
    "so is a value for each block of a row"
);

pub(super) const MAX_SAMPLES: usize = 4;

/// From a pixel's centre to its four samples, in sub-pixels.
pub(super) const SAMPLE_OFFSETS: [[i32; 2]; MAX_SAMPLES] =
    [[-32, -96], [96, -32], [-96, 32], [32, 96]];
pub(super) const SAMPLE_RADIUS: i32 = 96;

/// From a pixel's centre to one of its samples, in pixels.
pub(super) fn sample_offset(sample: usize) -> [f32; 2] {
    SAMPLE_OFFSETS[sample].map(|offset| offset as f32 / SUBPIXELS)
}

/// The coordinates, within the tile, of the pixels of each column or row of blocks.
const fn axis<const N: usize>(lanes_a_step: usize) -> [Lanes<f32>; N] {
    let mut axis = [Lanes([0.0; LANES]); N];
    let mut n = 0;
    while n < N * LANES {
        let (block, lane) = (n / LANES, n % LANES);
        axis[block].0[lane] = (block * BLOCK_SIDE + lane / lanes_a_step % BLOCK_SIDE) as f32;
        n += 1;
    }
    axis
}

static COLUMNS: [Lanes<f32>; BLOCK_COLUMNS] = axis(1);
static ROWS: [Lanes<f32>; BLOCK_ROWS] = axis(BLOCK_SIDE);

/// The x and y of a block's pixels within the tile.
#[inline(always)]
pub(super) fn block_pixels<S: Simd>(simd: S, block: usize) -> [Floats<S>; 2] {
    [
        // Every row is alike. Said so, arithmetic on x is done once for all of them.
        Floats::block_splat(SimdBase::from_slice(
            simd,
            &COLUMNS[block % BLOCK_COLUMNS][..BLOCK_SIDE],
        )),
        ROWS[block / BLOCK_COLUMNS % BLOCK_ROWS].get(simd),
    ]
}

/// The x and y of the first pixel of the block that the low bits of each lane name.
#[inline(always)]
pub(super) fn block_origins<S: Simd>(blocks: Words<S>) -> [Ints<S>; 2] {
    let column = blocks & (BLOCK_COLUMNS as u32 - 1);
    let row = blocks >> BLOCK_COLUMNS.ilog2() & (BLOCK_ROWS as u32 - 1);
    [
        (column << BLOCK_SIDE.ilog2()).bitcast(),
        (row << BLOCK_SIDE.ilog2()).bitcast(),
    ]
}

/// Twice the area of each triangle from two of its sides in whole sub-pixels, positive for one
/// that is clockwise on screen. Its sign is exact, which keeps meshes watertight.
#[inline(always)]
pub(super) fn doubled_area<S: Simd>([x1, y1]: [Ints<S>; 2], [x2, y2]: [Ints<S>; 2]) -> Floats<S> {
    let rough = to_float(x1) * to_float(y2) - to_float(x2) * to_float(y1);
    // The products may wrap, but a difference that fits comes out right.
    rough
        .abs()
        .simd_lt((1 << 30) as f32)
        .select(to_float(x1 * y2 - x2 * y1), rough)
}

/// The first and the last pixel whose centre, or any point within `radius` of it, the coordinates span.
#[inline(always)]
pub(super) fn pixel_span<S: Simd>([a, b, c]: [Ints<S>; 3], radius: i32) -> [Ints<S>; 2] {
    let first = (a.min(b).min(c) + (SUBPIXELS as i32 - 1 - radius)) >> SUBPIXEL_BITS;
    // Right and bottom edges do not belong to a triangle.
    let last = (a.max(b).max(c) + (radius - 1)) >> SUBPIXEL_BITS;
    [first, last]
}
