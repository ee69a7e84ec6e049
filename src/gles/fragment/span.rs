//! Interpolation over blocks of one large triangle.
//!
//! A plane's value at a pixel is its value at the block's corner plus a step that is the same in
//! every block. The corners are worked out sixteen at a time, so a varying costs a block one sum
//! and one product, which the stages do as they read it.

use super::batch::{Batch, Column, MAX_SLOTS, ShadingContext, Varyings, column};
use super::footprint::{Quotients, Slopes};
use crate::gles::MAX_TEXTURE_UNITS;
use crate::gles::block::Plane;
use crate::gles::grid::{block_origins, block_pixels};
use crate::gles::pipeline_key::CoordinateKind;
use crate::gles::simd::*;
use crate::gles::varyings::MAX_VARYINGS;

/// The planes of one triangle.
#[derive(Default)]
pub(in crate::gles) struct TrianglePlanes {
    pub inverse_w: Plane,
    /// Each over w.
    pub varyings: [Plane; MAX_VARYINGS],
}

/// One plane over the slots of a batch.
#[derive(Clone, Copy, Default)]
struct Ramp {
    steps: Lanes<f32>,
    corners: [Lanes<f32>; MAX_SLOTS / LANES],
}

impl Ramp {
    #[inline(always)]
    fn set<S: Simd>(
        &mut self,
        simd: S,
        plane: Plane,
        origins: &[[Floats<S>; 2]; MAX_SLOTS / LANES],
    ) {
        self.steps.set(plane.rise(block_pixels(simd, 0)));
        for (corners, &origin) in self.corners.iter_mut().zip(origins) {
            corners.set(plane.at(origin));
        }
    }

    #[inline(always)]
    fn at<S: Simd>(&self, simd: S, slot: usize) -> Floats<S> {
        self.steps.get(simd) + bytemuck::cast_slice::<_, f32>(&self.corners)[slot]
    }
}

pub(super) struct Span {
    ramps: [Ramp; MAX_VARYINGS],
    w: Column<f32>,
    /// Whether `w` is all ones, as it is without perspective.
    is_affine: bool,
}

impl Default for Span {
    fn default() -> Self {
        Self {
            ramps: Default::default(),
            w: column(),
            is_affine: false,
        }
    }
}

impl Varyings for Span {
    #[inline(always)]
    fn get<S: Simd>(&self, simd: S, varying: usize, slot: usize) -> Floats<S> {
        self.ramps[varying].at(simd, slot) * self.w[slot].get(simd)
    }

    #[inline(always)]
    fn flat_color<S: Simd>(&self, _: S, _: usize) -> Words<S> {
        unreachable!("the one colour of a large triangle is its batch's constant")
    }
}

impl Span {
    #[inline(never)]
    pub fn prepare<S: Simd>(
        &mut self,
        simd: S,
        shading: &ShadingContext<'_>,
        planes: &TrianglePlanes,
        batch: &Batch<'_>,
        footprints: &mut [Column<f32>; MAX_TEXTURE_UNITS],
    ) {
        vectorized!(simd, {
            let mut origins = [[0f32.splat(simd); 2]; MAX_SLOTS / LANES];
            for (origin, stamps) in origins.iter_mut().zip(batch.stamps.as_chunks::<LANES>().0) {
                let [x, y] = block_origins(Words::from_slice(simd, bytemuck::cast_slice(stamps)));
                *origin = [to_float(x), to_float(y)];
            }
            for (ramp, &plane) in self
                .ramps
                .iter_mut()
                .zip(&planes.varyings[..shading.layout.varyings()])
            {
                ramp.set(simd, plane, &origins);
            }
            let Plane { per_x, per_y, base } = planes.inverse_w;
            let is_affine = (per_x, per_y, base) == (0.0, 0.0, 1.0);
            if !is_affine {
                let mut inverse_w = Ramp::default();
                inverse_w.set(simd, planes.inverse_w, &origins);
                for slot in 0..batch.len() {
                    self.w[slot].set(1f32.splat(simd) / inverse_w.at(simd, slot));
                }
            } else if !self.is_affine {
                self.w.fill(Lanes([1.0; LANES]));
            }
            self.is_affine = is_affine;
            for unit in SetBits(shading.pipeline.footprints) {
                self.measure(
                    simd,
                    shading,
                    planes,
                    unit,
                    &mut footprints[unit][..batch.len()],
                );
            }
        })
    }

    #[inline(always)]
    fn measure<S: Simd>(
        &self,
        simd: S,
        shading: &ShadingContext<'_>,
        planes: &TrianglePlanes,
        unit: usize,
        footprints: &mut [Lanes<f32>],
    ) {
        let (coordinates, size) = (
            shading.key.units[unit],
            shading.pipeline.texture_sizes[unit],
        );
        let first = usize::from(coordinates.first);
        for (slot, footprint) in footprints.iter_mut().enumerate() {
            let mut quotients = Quotients {
                point: [self.get(simd, first, slot), self.get(simd, first + 1, slot)],
                slopes: [
                    slopes(simd, planes.varyings[first]),
                    slopes(simd, planes.varyings[first + 1]),
                ],
                divisor: slopes(simd, planes.inverse_w),
                scale: self.w[slot].get(simd),
            };
            if coordinates.kind != CoordinateKind::Plain {
                quotients.project(
                    coordinates.kind,
                    self.get(simd, first + 2, slot),
                    slopes(simd, planes.varyings[first + 2]),
                );
            }
            footprint.set(quotients.footprint(size));
        }
    }
}

#[inline(always)]
fn slopes<S: Simd>(simd: S, plane: Plane) -> Slopes<S> {
    [plane.per_x.splat(simd), plane.per_y.splat(simd)]
}
