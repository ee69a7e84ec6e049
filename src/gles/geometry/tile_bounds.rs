//! Which tiles a triangle may touch.

use crate::gles::MAX_SIDE;
use crate::gles::grid::{SUBPIXELS, TILE_HEIGHT, TILE_WIDTH};
use crate::gles::simd::*;

/// The tiles that sixteen triangles may touch.
pub(super) struct TileBounds<S: Simd> {
    /// The triangles that reach no further than the next tile across and down.
    pub small: u16,
    /// The tiles at the corners of each triangle's bounds, two corners a vector.
    pub tiles: [Pairs<S>; 2],
}

impl<S: Simd> TileBounds<S> {
    /// From the first and last pixel of each axis.
    #[inline(always)]
    pub fn new(simd: S, columns: usize, [left, right, top, bottom]: &[Lanes<i32>; 4]) -> Self {
        let across = left.get(simd).saturating_narrow(right.get(simd)) >> TILE_WIDTH.ilog2();
        let down = top.get(simd).saturating_narrow(bottom.get(simd)) >> TILE_HEIGHT.ilog2();
        let ((left, right), (top, bottom)) = (across.split(), down.split());
        let small = ((right - left) | (bottom - top)).simd_le(1).to_bitmask() as u16;
        let rows = down * columns as i16;
        Self {
            small,
            tiles: [across + rows, right.combine(left) + rows],
        }
    }
}

const _: () = assert!(
    (MAX_SIDE as usize).pow(2) / (TILE_WIDTH * TILE_HEIGHT) <= 1 << 15,
    "a tile's number fits in sixteen bits"
);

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
