//! Which tiles a triangle may touch.

use crate::gles::grid::{SUBPIXELS, TILE_HEIGHT, TILE_WIDTH};
use crate::gles::simd::*;

/// The tiles that sixteen triangles may touch.
pub(super) struct TileBounds {
    /// The triangles that reach no further than the next tile across and down.
    pub small: u16,
    /// The tile at each corner of a triangle's bounds.
    pub tiles: [Lanes<i32>; 4],
}

impl TileBounds {
    /// From the first and last pixel of each axis.
    #[inline(always)]
    pub fn new<S: Simd>(
        simd: S,
        columns: usize,
        [left, right, top, bottom]: &[Lanes<i32>; 4],
    ) -> Self {
        let (left, right, top, bottom) = (
            left.get(simd),
            right.get(simd),
            top.get(simd),
            bottom.get(simd),
        );
        let (left, right) = (left >> TILE_WIDTH.ilog2(), right >> TILE_WIDTH.ilog2());
        let (top, bottom) = (top >> TILE_HEIGHT.ilog2(), bottom >> TILE_HEIGHT.ilog2());
        let small = bits(((right - left) | (bottom - top)).simd_le(1));
        let (top, bottom) = (top * columns as i32, bottom * columns as i32);
        Self {
            small,
            tiles: [
                (left + top).into(),
                (left + bottom).into(),
                (right + top).into(),
                (right + bottom).into(),
            ],
        }
    }
}

/// Functions of a tile's column and row that are negative where all of it is outside an edge.
pub(super) fn tile_edges(corners: [[i32; 2]; 3]) -> [[i64; 3]; 3] {
    let pixel = SUBPIXELS as i64;
    let (width, height) = (TILE_WIDTH as i64 * pixel, TILE_HEIGHT as i64 * pixel);
    let [p, q, r] = corners.map(|point| point.map(i64::from));
    let inward = ((q[0] - p[0]) * (r[1] - p[1]) - (r[0] - p[0]) * (q[1] - p[1])).signum();
    [(p, q), (q, r), (r, p)].map(|(from, to)| {
        let (a, b) = ((from[1] - to[1]) * inward, (to[0] - from[0]) * inward);
        // The corner of the tile that lies farthest inside, half a pixel out for the samples.
        let inmost = |slope: i64, size: i64| {
            if slope > 0 {
                size - pixel / 2
            } else {
                -pixel / 2
            }
        };
        [
            a * width,
            b * height,
            a * (inmost(a, width) - from[0]) + b * (inmost(b, height) - from[1]),
        ]
    })
}
