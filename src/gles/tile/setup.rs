//! Triangle set-up: what sixteen triangles are like, relative to the corner of a tile.

use super::depth::DepthPlane;
use crate::gles::block::{Plane, PlaneEquation, Stamp};
use crate::gles::geometry::Packet;
use crate::gles::grid::{
    MAX_SAMPLES, SUBPIXEL_BITS, SUBPIXELS, block_pixels, doubled_area, pixel_span,
};
use crate::gles::simd::*;
use crate::gles::unchecked::gather_quads;
use crate::gles::{PolygonOffset, Rect};

/// A small triangle spans fewer sub-pixels than this each way, so its corners fit in sixteen bits.
const SMALL_EXTENT: i32 = 63 << SUBPIXEL_BITS;

/// From this many pixels on, a triangle repays being drawn by itself.
const LARGE_AREA: f32 = 700.0;

#[derive(Default)]
pub(super) struct Depth {
    /// At the centres of pixels.
    plane: PlaneEquation,
    /// The plane's base at each sample.
    bases: [Lanes<f32>; MAX_SAMPLES],
    /// The least and the greatest depth of the corners, between which rounding is made to stay.
    pub nearest: Lanes<f32>,
    pub farthest: Lanes<f32>,
}

impl Depth {
    /// The depth of one sample of each pixel of a stamp's block.
    #[inline(always)]
    pub fn at<S: Simd>(&self, simd: S, stamp: Stamp, sample: usize) -> Floats<S> {
        let ([x, y], lane, plane) = (block_pixels(simd, stamp.block()), stamp.lane(), &self.plane);
        let depth = x * plane.per_x[lane] + (y * plane.per_y[lane] + self.bases[sample][lane]);
        clamp(depth, self.nearest[lane], self.farthest[lane])
    }

    #[inline(always)]
    pub fn of(&self, lane: usize) -> DepthPlane {
        DepthPlane {
            per_x: self.plane.per_x[lane],
            per_y: self.plane.per_y[lane],
            bases: across(&self.bases, lane),
            nearest: self.nearest[lane],
            farthest: self.farthest[lane],
        }
    }

    /// Moves the samples to these offsets from the centre of a pixel.
    #[inline(always)]
    pub fn place_samples<S: Simd>(&mut self, simd: S, offsets: &[[i32; 2]; MAX_SAMPLES]) {
        let (per_x, per_y) = (self.plane.per_x.get(simd), self.plane.per_y.get(simd));
        for (base, &[x, y]) in self.bases.iter_mut().zip(offsets) {
            base.set(
                self.plane.base.get(simd)
                    + (per_x * (x as f32 / SUBPIXELS) + per_y * (y as f32 / SUBPIXELS)),
            );
        }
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
        self.bases[0] = self.plane.base;
        for limit in [&mut self.nearest, &mut self.farthest] {
            limit.set(clamp(limit.get(simd) + shift, 0.0, 1.0));
        }
    }
}

/// Turns a value at each corner into a plane equation.
#[derive(Clone, Copy, Default)]
pub(super) struct Basis<T> {
    /// The first corner, in pixels.
    origin: [T; 2],
    /// For x and for y, the weights of the rise from the first corner to each of the others.
    weights: [[T; 2]; 2],
}

impl Basis<Lanes<f32>> {
    #[inline(always)]
    pub fn plane<S: Simd>(&self, simd: S, [first, second, third]: [Floats<S>; 3]) -> PlaneEquation {
        let (rise, other_rise) = (second - first, third - first);
        let per_x = rise * self.weights[0][0].get(simd) + other_rise * self.weights[0][1].get(simd);
        let per_y = rise * self.weights[1][0].get(simd) + other_rise * self.weights[1][1].get(simd);
        let base = first - (per_x * self.origin[0].get(simd) + per_y * self.origin[1].get(simd));
        PlaneEquation::new([per_x, per_y, base])
    }

    #[inline(always)]
    pub fn of(&self, lane: usize) -> Basis<f32> {
        Basis {
            origin: across(&self.origin, lane),
            weights: [
                across(&self.weights[0], lane),
                across(&self.weights[1], lane),
            ],
        }
    }
}

impl Basis<f32> {
    #[inline]
    pub fn plane(&self, [first, second, third]: [f32; 3]) -> Plane {
        let (rise, other_rise) = (second - first, third - first);
        let [per_x, per_y] = self
            .weights
            .map(|weights| rise * weights[0] + other_rise * weights[1]);
        Plane {
            per_x,
            per_y,
            base: first - (per_x * self.origin[0] + per_y * self.origin[1]),
        }
    }
}

/// What the rasteriser needs of a packet's triangles.
#[derive(Default)]
pub(super) struct Setup {
    /// Those that may cover a pixel of the tile.
    pub live: u16,
    pub large: u16,
    /// The corners, in sub-pixels.
    pub x: [Lanes<i32>; 3],
    pub y: [Lanes<i32>; 3],
    /// Twice the area, positive if the corners run clockwise.
    pub area: Lanes<f32>,
    /// The width and the height together, in sub-pixels.
    pub girth: Lanes<i32>,
    /// The first and last column of pixels within the tile, then the first and last row.
    pub bounds: [Lanes<i32>; 4],
    pub depth: Depth,
    pub basis: Basis<Lanes<f32>>,
    pub inverse_w: [Lanes<f32>; 3],
}

impl Setup {
    /// `radius` is how far from a pixel's centre its samples may lie.
    #[inline(never)]
    pub fn load<S: Simd>(
        &mut self,
        simd: S,
        tile: Rect,
        radius: i32,
        words: &[u32],
        packet: &Packet,
    ) {
        vectorized!(simd, {
            debug_assert!((1..=LANES).contains(&packet.len));
            let mut z = [Lanes::<f32>::default(); 3];
            for (corner, z) in z.iter_mut().enumerate() {
                let quad = gather_quads(words, packet.corners[corner].get(simd));
                self.x[corner].set(quad[0].bitcast::<Ints<S>>() - (tile.x << SUBPIXEL_BITS));
                self.y[corner].set(quad[1].bitcast::<Ints<S>>() - (tile.y << SUBPIXEL_BITS));
                z.set::<S>(quad[2].bitcast());
                self.inverse_w[corner].set::<S>(quad[3].bitcast());
            }
            let x = [
                self.x[0].get(simd),
                self.x[1].get(simd),
                self.x[2].get(simd),
            ];
            let y = [
                self.y[0].get(simd),
                self.y[1].get(simd),
                self.y[2].get(simd),
            ];
            let z = [z[0].get(simd), z[1].get(simd), z[2].get(simd)];

            let ([left, right], [top, bottom]) = (pixel_span(x, radius), pixel_span(y, radius));
            let (left, right) = (left.max(0), right.min(tile.width as i32 - 1));
            let (top, bottom) = (top.max(0), bottom.min(tile.height as i32 - 1));
            self.bounds = [left.into(), right.into(), top.into(), bottom.into()];
            self.live =
                bits(left.simd_le(right) & top.simd_le(bottom)) & bit_run(0, packet.len - 1);

            let sides = [[x[1] - x[0], y[1] - y[0]], [x[2] - x[0], y[2] - y[0]]];
            let (area, width, height) = (doubled_area(sides[0], sides[1]), extent(x), extent(y));
            (self.area, self.girth) = (area.into(), (width + height).into());
            let is_long = width.max(height).simd_ge(SMALL_EXTENT);
            self.large =
                bits(is_long | area.abs().simd_ge(2.0 * LARGE_AREA * SUBPIXELS * SUBPIXELS));

            // Cramer's rule on the two sides gives the slopes of any value from its three corners.
            let scale = SUBPIXELS.splat(simd) / area;
            self.basis = Basis {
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
            let depth = &mut self.depth;
            depth.plane = self.basis.plane(simd, z);
            depth.bases[0] = depth.plane.base;
            depth.nearest.set(clamp(z[0].min(z[1]).min(z[2]), 0.0, 1.0));
            depth
                .farthest
                .set(clamp(z[0].max(z[1]).max(z[2]), 0.0, 1.0));
        })
    }
}

#[inline(always)]
fn extent<S: Simd>([a, b, c]: [Ints<S>; 3]) -> Ints<S> {
    a.max(b).max(c) - a.min(b).min(c)
}
