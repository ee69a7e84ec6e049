//! Interpolation over small triangles: a varying over w is linear on screen, and so is 1/w.
//!
//! A plane equation holds one varying of all sixteen triangles of a packet. Where a block's pixels belong
//! to several of them, one permute by the pixels' triangle IDs gives each its own coefficients.

use super::batch::{Batch, Column, MAX_SLOTS, ShadingContext, Varyings, column};
use super::footprint::{Quotients, Slopes};
use crate::gles::MAX_TEXTURE_UNITS;
use crate::gles::block::{PlaneEquation, Stamp, TriangleIds, first_plane_of};
use crate::gles::grid::block_pixels;
use crate::gles::simd::*;
use crate::gles::varyings::{ColorLayout, MAX_VARYINGS};

/// Varyings that have been worked out ahead of the stages.
pub(super) struct Interpolated {
    values: [Column<f32>; MAX_VARYINGS],
    /// Pixels that are left for a later permute, each with its slot. Every pixel may need one of
    /// its own, and the list is written one past its end.
    leftovers: [(u16, u16); MAX_SLOTS * LANES + 1],
}

impl Default for Interpolated {
    fn default() -> Self {
        Self {
            values: [column(); _],
            leftovers: [(0, 0); _],
        }
    }
}

impl Varyings for Interpolated {
    #[inline(always)]
    fn get<S: Simd>(&self, simd: S, varying: usize, slot: usize) -> Floats<S> {
        self.values[varying][slot].get(simd)
    }
}

/// How pixels find their coefficients in a plane equation.
trait Pick<S: Simd>: Copy {
    fn pick(self, coefficients: &Lanes<f32>) -> Floats<S>;

    #[inline(always)]
    fn slopes(self, plane: &PlaneEquation) -> Slopes<S> {
        [self.pick(&plane.per_x), self.pick(&plane.per_y)]
    }

    #[inline(always)]
    fn value(self, plane: &PlaneEquation, [x, y]: [Floats<S>; 2]) -> Floats<S> {
        x * self.pick(&plane.per_x) + (y * self.pick(&plane.per_y) + self.pick(&plane.base))
    }
}

/// All from one triangle.
#[derive(Clone, Copy)]
struct OneLane<S>(S, usize);

impl<S: Simd> Pick<S> for OneLane<S> {
    #[inline(always)]
    fn pick(self, coefficients: &Lanes<f32>) -> Floats<S> {
        coefficients[self.1 % LANES].splat(self.0)
    }
}

/// Each from the triangle that its ID names, for the pixels that one permute can serve.
#[derive(Clone, Copy)]
struct Piece<S: Simd> {
    ids: Words<S>,
    /// That of the first pixel.
    id: u32,
    pixels: Mask<S>,
}

impl<S: Simd> Piece<S> {
    /// The piece that holds the first of `pixels`.
    #[inline(always)]
    fn first_of(simd: S, ids: &Lanes<u32>, pixels: u16) -> Self {
        // Neighbours in a packet differ in the lowest bits of their IDs alone.
        let (id, near) = (
            ids[pixels.trailing_zeros() as usize % LANES],
            permute_width(simd) as u32 - 1,
        );
        let ids = ids.get(simd);
        Self {
            ids,
            id,
            pixels: (ids | near).simd_eq(id.splat(simd) | near),
        }
    }
}

impl<S: Simd> Pick<S> for Piece<S> {
    #[inline(always)]
    fn pick(self, coefficients: &Lanes<f32>) -> Floats<S> {
        permute_near(coefficients, self.id as usize, self.ids)
    }
}

/// Where one batch's values go, and which there are.
struct Evaluator<'a> {
    shading: &'a ShadingContext<'a>,
    varyings: usize,
    is_flat: bool,
    values: &'a mut [Column<f32>; MAX_VARYINGS],
    footprints: &'a mut [Column<f32>; MAX_TEXTURE_UNITS],
}

impl Interpolated {
    /// Each slot belongs to the triangle of its stamp, in the packet whose planes start as given.
    #[inline(never)]
    pub fn by_stamp<S: Simd>(
        &mut self,
        simd: S,
        shading: &ShadingContext<'_>,
        (planes, first_planes): (&[PlaneEquation], &[u16; MAX_SLOTS]),
        batch: &Batch<'_>,
        footprints: &mut [Column<f32>; MAX_TEXTURE_UNITS],
    ) {
        vectorized!(simd, {
            let mut evaluator = Evaluator::new(shading, &mut self.values, footprints);
            for (slot, &stamp) in batch.stamps[..batch.len()].iter().enumerate() {
                let planes = &planes[first_planes[slot].into()..];
                evaluator.evaluate(simd, OneLane(simd, stamp.lane()), None, planes, stamp, slot);
            }
        })
    }

    /// Each pixel belongs to the triangle that the visibility buffer names.
    #[inline(never)]
    pub fn by_triangle_id<S: Simd>(
        &mut self,
        simd: S,
        shading: &ShadingContext<'_>,
        (planes, ids): (&[PlaneEquation], &TriangleIds),
        batch: &Batch<'_>,
        footprints: &mut [Column<f32>; MAX_TEXTURE_UNITS],
    ) {
        vectorized!(simd, {
            let mut evaluator = Evaluator::new(shading, &mut self.values, footprints);
            // What a piece leaves over goes to a list, so that no branch depends on the picture.
            let (leftovers, mut len) = (&mut self.leftovers, 0);
            for (slot, &stamp) in batch.stamps[..batch.len()].iter().enumerate() {
                let piece = Piece::first_of(simd, &ids[stamp.layered_block()], stamp.pixels());
                let left = stamp.pixels() & !bits(piece.pixels);
                leftovers[len] = (slot as u16, left);
                len += usize::from(left != 0);
                evaluator.evaluate(
                    simd,
                    piece,
                    None,
                    &planes[first_plane_of(piece.id)..],
                    stamp,
                    slot,
                );
            }
            let mut done = 0;
            while done < len {
                let (slot, pixels) = leftovers[done];
                let stamp = batch.stamps[usize::from(slot) % MAX_SLOTS];
                let piece = Piece::first_of(simd, &ids[stamp.layered_block()], pixels);
                let left = pixels & !bits(piece.pixels);
                leftovers[len] = (slot, left);
                (done, len) = (done + 1, len + usize::from(left != 0));
                let planes = &planes[first_plane_of(piece.id)..];
                evaluator.evaluate(
                    simd,
                    piece,
                    Some(piece.pixels),
                    planes,
                    stamp,
                    usize::from(slot) % MAX_SLOTS,
                );
            }
        })
    }
}

#[inline(always)]
fn store<S: Simd>(stored: &mut Lanes<f32>, only: Option<Mask<S>>, values: Floats<S>) {
    stored.set(match only {
        Some(pixels) => pixels.select(values, stored.get(values.simd)),
        None => values,
    });
}

impl<'a> Evaluator<'a> {
    #[inline(always)]
    fn new(
        shading: &'a ShadingContext<'a>,
        values: &'a mut [Column<f32>; MAX_VARYINGS],
        footprints: &'a mut [Column<f32>; MAX_TEXTURE_UNITS],
    ) -> Self {
        Self {
            shading,
            varyings: shading.layout.varyings(),
            is_flat: shading.layout.color == ColorLayout::Flat,
            values,
            footprints,
        }
    }

    /// Fills in a slot's varyings and footprints, or those of `only` some pixels.
    #[inline(always)]
    fn evaluate<S: Simd>(
        &mut self,
        simd: S,
        source: impl Pick<S>,
        only: Option<Mask<S>>,
        planes: &[PlaneEquation],
        stamp: Stamp,
        slot: usize,
    ) {
        if self.is_flat {
            // The bits of a pixel stand in the base of the plane after the last.
            let color = source.pick(&planes[self.varyings + 1].base);
            store(&mut self.values[self.varyings][slot], only, color);
        }
        let [inverse_w, planes @ ..] = &planes[..self.varyings + 1] else {
            return;
        };
        if planes.is_empty() {
            return;
        }
        let pixels = block_pixels(simd, stamp.block());
        let w = 1f32.splat(simd) / source.value(inverse_w, pixels);
        for (values, plane) in self.values.iter_mut().zip(planes) {
            store(&mut values[slot], only, source.value(plane, pixels) * w);
        }
        for unit in SetBits(self.shading.pipeline.footprints) {
            let unit = unit % MAX_TEXTURE_UNITS;
            let coordinates = self.shading.key.units[unit];
            let first = usize::from(coordinates.first);
            let mut quotients = Quotients {
                point: [
                    self.values[first][slot].get(simd),
                    self.values[first + 1][slot].get(simd),
                ],
                slopes: [
                    source.slopes(&planes[first]),
                    source.slopes(&planes[first + 1]),
                ],
                divisor: source.slopes(inverse_w),
                scale: w,
            };
            if coordinates.projective {
                quotients.project(
                    self.values[first + 2][slot].get(simd),
                    source.slopes(&planes[first + 2]),
                );
            }
            let size = self.shading.pipeline.texture_sizes[unit];
            store(
                &mut self.footprints[unit][slot],
                only,
                quotients.footprint(size),
            );
        }
    }
}
