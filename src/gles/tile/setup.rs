//! Triangle set-up: edge functions and plane equations of sixteen triangles, relative to the corner of a tile.

use super::context::TileContext;
use crate::gles::PolygonOffset;
use crate::gles::block::{PlaneEquation, Stamp};
use crate::gles::geometry::Packet;
use crate::gles::geometry::QUAD_STEP;
use crate::gles::grid::{
    BLOCK_COLUMNS, BLOCK_SIDE, SAMPLE_OFFSETS, SUBPIXEL_BITS, SUBPIXELS, TILE_HEIGHT, TILE_WIDTH,
    block_pixels, doubled_area, pixel_span,
};
use crate::gles::simd::*;

/// An edge this far from the tile does not cross it, so its function can stop here.
const FAR_FROM_EDGE: f32 = (1 << 29) as f32;

/// `per_x · x + per_y · y + base`, which is negative at the pixels outside an edge.
#[derive(Clone, Copy, Default)]
pub(super) struct Edge {
    pub per_x: Lanes<i32>,
    pub per_y: Lanes<i32>,
    pub base: Lanes<i32>,
}

/// The rectangle of blocks around each triangle.
pub(super) struct Blocks {
    /// The stamp of its top left block, without pixels.
    pub first: Lanes<u32>,
    /// Counted from the first.
    pub last_column: Lanes<u32>,
    pub last_row: Lanes<u32>,
    pub count: Lanes<u32>,
}

pub(super) struct Depth {
    pub plane: PlaneEquation,
    /// The least and the greatest depth of the corners, between which rounding is made to stay.
    pub nearest: Lanes<f32>,
    pub farthest: Lanes<f32>,
}

impl Depth {
    /// The depth of each pixel of a stamp's block.
    #[inline(always)]
    pub fn at<S: Simd>(&self, simd: S, stamp: Stamp) -> Floats<S> {
        let ([x, y], lane, plane) = (block_pixels(simd, stamp.block()), stamp.lane(), &self.plane);
        self.clamped(
            lane,
            x * plane.per_x[lane] + (y * plane.per_y[lane] + plane.base[lane]),
        )
    }

    #[inline(always)]
    pub fn clamped<S: Simd>(&self, lane: usize, depth: Floats<S>) -> Floats<S> {
        clamp(depth, self.nearest[lane], self.farthest[lane])
    }

    #[inline(always)]
    pub fn offset<S: Simd>(&mut self, simd: S, offset: PolygonOffset, lanes: u16) {
        /// The least difference of depth that survives rounding anywhere in `0..=1`.
        const STEP: f32 = f32::EPSILON;
        let slope = at_least(
            self.plane.per_x.get(simd).abs(),
            self.plane.per_y.get(simd).abs(),
        );
        let shift = slope * offset.factor + STEP * offset.units;
        let shift = mask(simd, lanes).select(shift, 0f32.splat(simd));
        self.plane.base.set(self.plane.base.get(simd) + shift);
        for limit in [&mut self.nearest, &mut self.farthest] {
            limit.set(clamp(limit.get(simd) + shift, 0.0, 1.0));
        }
    }
}

/// What the rasteriser needs of a packet's triangles.
pub(super) struct Setup {
    /// Those that may cover a pixel of the tile.
    pub live: u16,
    pub edges: [Edge; 3],
    pub depth: Depth,
    pub blocks: Blocks,
    basis: Basis,
    inverse_w: [Lanes<f32>; 3],
}

/// Turns a value at each corner into a plane equation.
struct Basis {
    /// The first corner, in pixels.
    origin: [Lanes<f32>; 2],
    /// For x and for y, the weights of the rise from the first corner to each of the others.
    weights: [[Lanes<f32>; 2]; 2],
}

impl Basis {
    #[inline(always)]
    fn plane<S: Simd>(&self, simd: S, [first, second, third]: [Floats<S>; 3]) -> [Floats<S>; 3] {
        let (rise, other_rise) = (second - first, third - first);
        let per_x = rise * self.weights[0][0].get(simd) + other_rise * self.weights[0][1].get(simd);
        let per_y = rise * self.weights[1][0].get(simd) + other_rise * self.weights[1][1].get(simd);
        [
            per_x,
            per_y,
            first - (per_x * self.origin[0].get(simd) + per_y * self.origin[1].get(simd)),
        ]
    }
}

impl Setup {
    #[inline(always)]
    pub fn new<S: Simd>(
        simd: S,
        context: &TileContext<'_>,
        words: &[u32],
        packet: &Packet,
    ) -> Self {
        debug_assert!((1..=LANES).contains(&packet.len));
        let (mut x, mut y) = ([0i32.splat(simd); 3], [0i32.splat(simd); 3]);
        let mut z = [0f32.splat(simd); 3];
        let mut inverse_w = [Lanes::<f32>::default(); 3];
        for corner in 0..3 {
            let quad = gather_quads(words, packet.corners[corner].get(simd));
            x[corner] = quad[0].bitcast::<Ints<S>>() - (context.area.x << SUBPIXEL_BITS);
            y[corner] = quad[1].bitcast::<Ints<S>>() - (context.area.y << SUBPIXEL_BITS);
            z[corner] = quad[2].bitcast();
            inverse_w[corner].set::<S>(quad[3].bitcast());
        }
        let sides = [[x[1] - x[0], y[1] - y[0]], [x[2] - x[0], y[2] - y[0]]];
        let area = doubled_area(sides[0], sides[1]);
        // Cramer's rule on the two sides gives the slopes of any value from its three corners.
        let scale = SUBPIXELS.splat(simd) / area;
        let basis = Basis {
            origin: [
                (to_float(x[0]) * SUBPIXELS.recip()).into(),
                (to_float(y[0]) * SUBPIXELS.recip()).into(),
            ],
            weights: [
                [
                    (to_float(sides[1][1]) * scale).into(),
                    (to_float(-sides[0][1]) * scale).into(),
                ],
                [
                    (to_float(-sides[1][0]) * scale).into(),
                    (to_float(sides[0][0]) * scale).into(),
                ],
            ],
        };
        let [per_x, per_y, mut base] = basis.plane(simd, z);

        if context.recording.config.samples.count() > 1 {
            // Moving the triangle against the sample's offset puts the sample at the pixel's centre.
            let [shift_x, shift_y] = sample_offsets(context, packet);
            let (shift_x, shift_y) = (shift_x.get(simd), shift_y.get(simd));
            base += (per_x * to_float(shift_x) + per_y * to_float(shift_y)) * SUBPIXELS.recip();
            for corner in 0..3 {
                (x[corner], y[corner]) = (x[corner] - shift_x, y[corner] - shift_y);
            }
        }

        let ([left, right], [top, bottom]) = (pixel_span(x, 0), pixel_span(y, 0));
        let (left, right) = (left.max(0), right.min(context.area.width as i32 - 1));
        let (top, bottom) = (top.max(0), bottom.min(context.area.height as i32 - 1));
        let live = bits(left.simd_le(right) & top.simd_le(bottom)) & bit_run(0, packet.len - 1);

        // Swapping two corners of the others makes every triangle clockwise.
        let clockwise = area.simd_gt(0.0);
        let first = [x[0], y[0]];
        let second = [clockwise.select(x[1], x[2]), clockwise.select(y[1], y[2])];
        let third = [clockwise.select(x[2], x[1]), clockwise.select(y[2], y[1])];
        let shift = BLOCK_SIDE.ilog2();
        let (column, row) = (left >> shift, top >> shift);
        let (last_column, last_row) = ((right >> shift) - column, (bottom >> shift) - row);
        let stamp =
            LANE_NUMBERS.get(simd) << Stamp::LANE_SHIFT | row << BLOCK_COLUMNS.ilog2() | column;
        Self {
            live,
            edges: [edge(first, second), edge(second, third), edge(third, first)],
            depth: Depth {
                plane: PlaneEquation::new([per_x, per_y, base]),
                nearest: clamp(z[0].min(z[1]).min(z[2]), 0.0, 1.0).into(),
                farthest: clamp(z[0].max(z[1]).max(z[2]), 0.0, 1.0).into(),
            },
            blocks: Blocks {
                first: stamp.bitcast::<Words<S>>().into(),
                last_column: last_column.bitcast::<Words<S>>().into(),
                last_row: last_row.bitcast::<Words<S>>().into(),
                count: ((last_column + 1) * (last_row + 1))
                    .bitcast::<Words<S>>()
                    .into(),
            },
            basis,
            inverse_w,
        }
    }

    /// Appends the plane equation of 1/w, then that of each varying over w.
    #[inline(never)]
    pub fn add_planes<S: Simd>(
        &self,
        simd: S,
        words: &[u32],
        packet: &Packet,
        varyings: u8,
        planes: &mut Vec<PlaneEquation>,
    ) {
        vectorized!(simd, {
            let raw = [
                self.inverse_w[0].get(simd),
                self.inverse_w[1].get(simd),
                self.inverse_w[2].get(simd),
            ];
            // Only the ratios matter. This keeps them in range, and makes all exactly 1 without perspective.
            let greatest = raw[0].max(raw[1]).max(raw[2]);
            let weights = [raw[0] / greatest, raw[1] / greatest, raw[2] / greatest];
            planes.push(PlaneEquation::new(self.basis.plane(simd, weights)));
            let varyings = usize::from(varyings);
            for quad in 0..varyings.div_ceil(4) {
                let offset = (quad as u32 + 1) * QUAD_STEP;
                let first = gather_quads(words, packet.corners[0].get(simd) + offset);
                let second = gather_quads(words, packet.corners[1].get(simd) + offset);
                let third = gather_quads(words, packet.corners[2].get(simd) + offset);
                for n in 0..4 {
                    if quad * 4 + n < varyings {
                        let values: [Floats<S>; 3] =
                            [first[n].bitcast(), second[n].bitcast(), third[n].bitcast()];
                        planes.push(PlaneEquation::new(self.basis.plane(
                            simd,
                            [
                                values[0] * weights[0],
                                values[1] * weights[1],
                                values[2] * weights[2],
                            ],
                        )));
                    }
                }
            }
        })
    }
}

/// Where the context's sample lies for each triangle: at the centre for one that is not multisampled.
fn sample_offsets(context: &TileContext<'_>, packet: &Packet) -> [Lanes<i32>; 2] {
    let mut offsets = [Lanes::default(); 2];
    for (lane, &key) in packet.keys[..packet.len].iter().enumerate() {
        if context.recording.states[context.recording.keys[usize::from(key)].state].multisampled {
            [offsets[0][lane], offsets[1][lane]] = SAMPLE_OFFSETS[context.sample];
        }
    }
    offsets
}

const _: () = assert!(
    (TILE_WIDTH + TILE_HEIGHT) << 22 < FAR_FROM_EDGE as usize,
    "no function changes more across a tile"
);

/// The edge of a clockwise triangle. The exact function is in sub-pixels squared and needs 46 bits;
/// as it steps by whole pixels, its low eight bits can be floored away without changing any sign.
#[inline(always)]
fn edge<S: Simd>([x, y]: [Ints<S>; 2], [to_x, to_y]: [Ints<S>; 2]) -> Edge {
    let simd = x.simd;
    let (per_x, per_y) = (y - to_y, to_x - x);
    // A pixel centre exactly on an edge is inside only if that is a left or a top edge.
    let is_top_left = per_x.simd_gt(0) | per_x.simd_eq(0) & per_y.simd_gt(0);
    // The function at the tile's corner, from the fractions and the whole pixels apart. Products may
    // wrap, and still sum to the right value wherever `rough` shows that it fits.
    let fraction = SUBPIXELS as i32 - 1;
    let fine = is_top_left.select(0i32.splat(simd), (-1i32).splat(simd))
        - per_x * (x & fraction)
        - per_y * (y & fraction);
    let exact =
        (fine >> SUBPIXEL_BITS) - per_x * (x >> SUBPIXEL_BITS) - per_y * (y >> SUBPIXEL_BITS);
    let rough =
        (to_float(per_x) * to_float(x) + to_float(per_y) * to_float(y)) * -SUBPIXELS.recip();
    let base = rough
        .abs()
        .simd_lt(FAR_FROM_EDGE)
        .select(exact, truncate(clamp(rough, -FAR_FROM_EDGE, FAR_FROM_EDGE)));
    Edge {
        per_x: per_x.into(),
        per_y: per_y.into(),
        base: base.into(),
    }
}
