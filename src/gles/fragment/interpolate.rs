//! Interpolation over small triangles: a varying over w is linear on screen, and so is 1/w.
//!
//! A block of the visibility buffer may show sixteen triangles. Each pixel loads its own triangle's
//! plane, and a transposition makes vectors of them, so the cost does not depend on how many there are.

use fearless_simd::f32x8;

use super::batch::{Batch, Column, MAX_SLOTS, ShadingContext, Varyings, column};
use super::footprint::Quotients;
use crate::gles::MAX_TEXTURE_UNITS;
use crate::gles::block::{PlaneStore, PlaneWindow, TriangleIds};
use crate::gles::grid::block_pixels;
use crate::gles::pipeline_key::CoordinateKind;
use crate::gles::simd::*;
use crate::gles::varyings::{ColorLayout, MAX_VARYINGS};

/// A block is taken in halves, since the addresses of eight pixels can stay in registers.
const HALF: usize = LANES / 2;

/// Varyings that have been worked out ahead of the stages.
pub(super) struct Interpolated {
    /// Each over w. The stages multiply, so that nothing here waits for a division.
    values: [Column<f32>; MAX_VARYINGS],
    w: Column<f32>,
    flat_colors: Column<f32>,
    /// Those of one slot, where footprints need them: the slopes of 1/w and of each varying.
    slopes: [[Lanes<f32>; 2]; 1 + MAX_VARYINGS],
}

impl Default for Interpolated {
    fn default() -> Self {
        Self {
            values: [column(); _],
            slopes: Default::default(),
            w: column(),
            flat_colors: column(),
        }
    }
}

impl Varyings for Interpolated {
    #[inline(always)]
    fn get<S: Simd>(&self, simd: S, varying: usize, slot: usize) -> Floats<S> {
        self.values[varying][slot].get(simd) * self.w[slot].get(simd)
    }

    #[inline(always)]
    fn flat_color<S: Simd>(&self, simd: S, slot: usize) -> Words<S> {
        self.flat_colors[slot].get(simd).bitcast()
    }
}

/// Where the planes of a batch's pixels are.
#[derive(Clone, Copy)]
pub(in crate::gles) enum Addresses<'a> {
    /// Each slot belongs to one triangle.
    BySlot(&'a [u16; MAX_SLOTS]),
    /// Each pixel belongs to the triangle that the visibility buffer names.
    ByPixel(&'a TriangleIds),
}

impl Interpolated {
    pub fn prepare<S: Simd>(
        &mut self,
        simd: S,
        shading: &ShadingContext<'_>,
        triangles: (&PlaneStore, Addresses<'_>),
        batch: &Batch<'_>,
        footprints: &mut [Column<f32>; MAX_TEXTURE_UNITS],
    ) {
        if shading.pipeline.footprints == 0 {
            self.evaluate::<S, false>(simd, shading, triangles, batch, footprints);
        } else {
            self.evaluate::<S, true>(simd, shading, triangles, batch, footprints);
        }
    }

    #[inline(never)]
    fn evaluate<S: Simd, const FOOTPRINTS: bool>(
        &mut self,
        simd: S,
        shading: &ShadingContext<'_>,
        (planes, addresses): (&PlaneStore, Addresses<'_>),
        batch: &Batch<'_>,
        footprints: &mut [Column<f32>; MAX_TEXTURE_UNITS],
    ) {
        vectorized!(simd, {
            let mut windows = planes.windows(1 + shading.layout.varyings());
            let Some(first) = windows.next() else { return };
            let is_flat = shading.layout.color == ColorLayout::Flat;
            let planes = Planes {
                first,
                others: windows,
                is_flat,
            };
            let slots = batch.stamps[..batch.len()].iter().enumerate();
            match addresses {
                Addresses::BySlot(addresses) => {
                    for (slot, stamp) in slots {
                        self.of_one::<S, FOOTPRINTS>(
                            simd,
                            &planes,
                            addresses[slot],
                            block_pixels(simd, stamp.block()),
                            slot,
                        );
                        if FOOTPRINTS {
                            self.measure(simd, shading, slot, footprints);
                        }
                    }
                }
                Addresses::ByPixel(ids) => {
                    for (slot, stamp) in slots {
                        let ([x, y], ids) = (
                            block_pixels(simd, stamp.block()),
                            ids[stamp.layered_block()].as_chunks().0,
                        );
                        let (x, (upper, lower)) = (x.split().0, y.split());
                        self.of_eight::<S, FOOTPRINTS>(
                            simd,
                            &planes,
                            &ids[0],
                            [x, upper],
                            (slot, 0),
                        );
                        self.of_eight::<S, FOOTPRINTS>(
                            simd,
                            &planes,
                            &ids[1],
                            [x, lower],
                            (slot, HALF),
                        );
                        if FOOTPRINTS {
                            self.measure(simd, shading, slot, footprints);
                        }
                    }
                }
            }
        })
    }

    /// A slot of one triangle.
    #[inline(always)]
    fn of_one<'a, S: Simd, const FOOTPRINTS: bool>(
        &mut self,
        simd: S,
        planes: &Planes<'a, impl Iterator<Item = PlaneWindow<'a>> + Clone>,
        address: u16,
        [x, y]: [Floats<S>; 2],
        slot: usize,
    ) {
        let plane = planes.first.at(address);
        self.w[slot].set(1f32.splat(simd) / (x * plane[0] + (y * plane[1] + plane[2])));
        if planes.is_flat {
            self.flat_colors[slot].set(plane[3].splat(simd));
        }
        if FOOTPRINTS {
            self.slopes[0] = [plane[0].splat(simd).into(), plane[1].splat(simd).into()];
        }
        for ((window, values), slopes) in planes
            .others
            .clone()
            .zip(&mut self.values)
            .zip(&mut self.slopes[1..])
        {
            let plane = window.at(address);
            values[slot].set(x * plane[0] + (y * plane[1] + plane[2]));
            if FOOTPRINTS {
                *slopes = [plane[0].splat(simd).into(), plane[1].splat(simd).into()];
            }
        }
    }

    /// Eight pixels of a slot, from `lane` on.
    #[inline(always)]
    fn of_eight<'a, S: Simd, const FOOTPRINTS: bool>(
        &mut self,
        simd: S,
        planes: &Planes<'a, impl Iterator<Item = PlaneWindow<'a>> + Clone>,
        ids: &[u32; HALF],
        [x, y]: [f32x8<S>; 2],
        (slot, lane): (usize, usize),
    ) {
        let (addresses, lanes) = (ids.map(|id| id as u16), lane..lane + HALF);
        let [per_x, per_y, base, color] = gather(simd, planes.first, addresses);
        let w = f32x8::splat(simd, 1.0) / (x * per_x + (y * per_y + base));
        w.store_slice(&mut self.w[slot][lanes.clone()]);
        if planes.is_flat {
            color.store_slice(&mut self.flat_colors[slot][lanes.clone()]);
        }
        if FOOTPRINTS {
            per_x.store_slice(&mut self.slopes[0][0][lanes.clone()]);
            per_y.store_slice(&mut self.slopes[0][1][lanes.clone()]);
        }
        for ((window, values), slopes) in planes
            .others
            .clone()
            .zip(&mut self.values)
            .zip(&mut self.slopes[1..])
        {
            let [per_x, per_y, base, _] = gather(simd, window, addresses);
            (x * per_x + (y * per_y + base)).store_slice(&mut values[slot][lanes.clone()]);
            if FOOTPRINTS {
                per_x.store_slice(&mut slopes[0][lanes.clone()]);
                per_y.store_slice(&mut slopes[1][lanes.clone()]);
            }
        }
    }

    /// The footprints of the slot that has just been evaluated.
    #[inline(always)]
    fn measure<S: Simd>(
        &self,
        simd: S,
        shading: &ShadingContext<'_>,
        slot: usize,
        footprints: &mut [Column<f32>; MAX_TEXTURE_UNITS],
    ) {
        for unit in SetBits(shading.pipeline.footprints) {
            let unit = unit % MAX_TEXTURE_UNITS;
            let coordinates = shading.key.units[unit];
            let first = usize::from(coordinates.first);
            let mut quotients = Quotients {
                point: [self.get(simd, first, slot), self.get(simd, first + 1, slot)],
                slopes: [
                    self.slopes_of(simd, first + 1),
                    self.slopes_of(simd, first + 2),
                ],
                divisor: self.slopes_of(simd, 0),
                scale: self.w[slot].get(simd),
            };
            if coordinates.kind != CoordinateKind::Plain {
                quotients.project(
                    coordinates.kind,
                    self.get(simd, first + 2, slot),
                    self.slopes_of(simd, first + 3),
                );
            }
            footprints[unit][slot].set(quotients.footprint(shading.pipeline.texture_sizes[unit]));
        }
    }

    #[inline(always)]
    fn slopes_of<S: Simd>(&self, simd: S, plane: usize) -> [Floats<S>; 2] {
        [
            self.slopes[plane][0].get(simd),
            self.slopes[plane][1].get(simd),
        ]
    }
}

/// The planes that a batch needs: that of 1/w, and that of each varying.
struct Planes<'a, I> {
    first: PlaneWindow<'a>,
    others: I,
    is_flat: bool,
}

#[inline(always)]
fn gather<S: Simd>(
    simd: S,
    window: PlaneWindow<'_>,
    [a, b, c, d, e, f, g, h]: [u16; HALF],
) -> [f32x8<S>; 4] {
    let at = |address| window.at(address);
    transpose_eight(
        simd,
        [at(a), at(b), at(c), at(d), at(e), at(f), at(g), at(h)],
    )
}
