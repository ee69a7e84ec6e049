//! Nearest sampling where texels are much larger than pixels, as a phone's are on a desktop's screen.
//!
//! A block then spans less than a texel each way, so its pixels choose among the 2×2 texels around
//! its centre. Those are fetched for sixteen blocks at once. A pixel needs neither an address nor a
//! division: only to know on which side of the two borders between them it lies.

use super::batch::{Batch, ShadingContext};
use super::color::Colors;
use super::combine::samples_into_color;
use super::span::TrianglePlanes;
use super::texels::{cell_steps, first_word};
use crate::gles::block::Plane;
use crate::gles::grid::{BLOCK_SIDE, TILE_HEIGHT, TILE_WIDTH, block_origins, block_pixels};
use crate::gles::pipeline_key::CoordinateKind;
use crate::gles::simd::*;
use crate::gles::unchecked::gather_quads;
use crate::gles::{Filter, TextureUnit, Wrap};

/// From a block's first pixel to its centre, along each axis.
const HALF_BLOCK: f32 = (BLOCK_SIDE - 1) as f32 / 2.0;

/// How far, in texels, a pixel may be from its block's centre: a half, less room for rounding.
const REACH: f32 = 0.48;

/// One texture over one triangle.
pub(in crate::gles) struct Magnified<'a> {
    pub(super) unit: &'a TextureUnit,
    inverse_w: Plane,
    /// The coordinates in texels, over w.
    axes: [Plane; 2],
}

/// The border that runs through each of sixteen blocks, along one axis.
#[derive(Default)]
struct Borders {
    /// Its coordinate in texels.
    at: Lanes<f32>,
    /// How far past it the block's first pixel is, over w.
    lead: Lanes<f32>,
}

impl<'a> Magnified<'a> {
    /// `None` unless the first texture is magnified enough all over the tile.
    #[inline(always)]
    pub fn new(shading: &ShadingContext<'a>, planes: &TrianglePlanes) -> Option<Self> {
        let mut units = shading
            .pipeline
            .state
            .textures
            .iter()
            .zip(&shading.key.units);
        let (unit, coordinates) =
            units.find_map(|(unit, coordinates)| Some((unit.as_ref()?, coordinates)))?;
        if unit.mag_filter != Filter::Nearest
            || coordinates.kind != CoordinateKind::Plain
            || [unit.wrap_s, unit.wrap_t].contains(&Wrap::MirroredRepeat)
            || !samples_into_color(shading, unit)
        {
            return None;
        }
        let (q, sizes) = (
            planes.inverse_w,
            [unit.texture.width(), unit.texture.height()],
        );
        let axes = [0, 1].map(|axis| {
            planes.varyings[usize::from(coordinates.first) + axis].scaled(sizes[axis] as f32)
        });
        let (width, height) = (TILE_WIDTH as f32, TILE_HEIGHT as f32);
        let least_q = q.base + (q.per_x * width).min(0.0) + (q.per_y * height).min(0.0);
        let is_slow = |u: &Plane| {
            // The derivative of u/q along one axis is a linear function of the other, over q².
            let twist = u.per_x * q.per_y - u.per_y * q.per_x;
            let (across, down) = (
                u.per_x * q.base - u.base * q.per_x,
                u.per_y * q.base - u.base * q.per_y,
            );
            let steepest = across.abs().max((across + twist * height).abs())
                + down.abs().max((down - twist * width).abs());
            steepest * HALF_BLOCK < REACH * least_q * least_q
        };
        (least_q > 0.0 && axes.iter().all(is_slow)).then_some(Self {
            unit,
            inverse_w: q,
            axes,
        })
    }

    /// Gives each slot its texels, multiplied by a colour if there is one.
    #[inline(never)]
    pub(super) fn sample<S: Simd>(
        &self,
        simd: S,
        batch: &Batch<'_>,
        tint: Option<u32>,
        colors: &mut [Lanes<u32>],
    ) {
        vectorized!(simd, {
            let (texture, pixels) = (&self.unit.texture, block_pixels(simd, 0));
            let q_steps = self.inverse_w.rise(pixels);
            let steps = [self.axes[0].rise(pixels), self.axes[1].rise(pixels)];
            let stamps = batch.stamps.as_chunks::<LANES>().0;
            for (colors, stamps) in colors[..batch.len()].chunks_mut(LANES).zip(stamps) {
                let [x, y] = block_origins(Words::from_slice(simd, bytemuck::cast_slice(stamps)));
                let (origins, mut borders) = (
                    [to_float(x), to_float(y)],
                    [Borders::default(), Borders::default()],
                );
                let q = self.inverse_w.at(origins);
                let w = 1f32.splat(simd) / (q + to_centre(self.inverse_w));
                let column = self.find_borders(0, origins, [q, w], &mut borders[0]);
                let row = self.find_borders(1, origins, [q, w], &mut borders[1]);
                let words = first_word(
                    halves(column, row << 16),
                    cell_steps(texture.width().splat(simd)),
                );
                let mut texels = [Lanes::<u32>::default(); 4];
                for (stored, mut fetched) in texels
                    .iter_mut()
                    .zip(gather_quads(texture.levels().words(), words))
                {
                    if let Some(tint) = tint {
                        fetched = Colors::unpack(fetched | !texture.format().channels())
                            .times(Colors::splat(simd, tint))
                            .pack();
                    }
                    stored.set(fetched);
                }
                // Left to itself, the compiler would take these out of registers lane by lane.
                let (borders, texels) = std::hint::black_box((&borders, &texels));
                for (lane, color) in colors.iter_mut().enumerate() {
                    let right =
                        (steps[0] + borders[0].lead[lane]).simd_ge(q_steps * borders[0].at[lane]);
                    let below =
                        (steps[1] + borders[1].lead[lane]).simd_ge(q_steps * borders[1].at[lane]);
                    let [top_left, bottom_left, top_right, bottom_right] = across(texels, lane);
                    color.set(below.select(
                        right.select(bottom_right.splat(simd), bottom_left.splat(simd)),
                        right.select(top_right.splat(simd), top_left.splat(simd)),
                    ));
                }
            }
        })
    }

    /// Finds the border nearest to each block's centre, given 1/w at its first pixel and w at its
    /// centre. Gives the cell that holds the texels on both sides.
    #[inline(always)]
    fn find_borders<S: Simd>(
        &self,
        axis: usize,
        origins: [Floats<S>; 2],
        [q, w]: [Floats<S>; 2],
        borders: &mut Borders,
    ) -> Words<S> {
        /// Beyond this, floats cannot tell texels apart.
        const FAR: f32 = (1 << 22) as f32;
        let (unit, plane) = (self.unit, self.axes[axis]);
        let (size, wrap) = [
            (unit.texture.width() as f32, unit.wrap_s),
            (unit.texture.height() as f32, unit.wrap_t),
        ][axis];
        let first = plane.at(origins);
        let nearest = ((first + to_centre(plane)) * w).round_ties_even();
        let (at, cell) = if wrap == Wrap::Repeat {
            let at = clamp(nearest, -FAR, FAR);
            (at, at - ((at + 0.5) * size.recip()).floor() * size)
        } else {
            // An inner border has the right texel on each side, however far away it is.
            let at = clamp(nearest, 1.0, (size - 1.0).max(1.0));
            (at, at)
        };
        *borders = Borders {
            at: at.into(),
            lead: (first - at * q).into(),
        };
        truncate(cell).bitcast()
    }
}

#[inline(always)]
fn to_centre(plane: Plane) -> f32 {
    (plane.per_x + plane.per_y) * HALF_BLOCK
}
