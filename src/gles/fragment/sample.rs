//! From texture coordinates to filtered texels.
//!
//! One loop finds where each slot samples, and another fetches. Together their chain of dependent
//! instructions would be too long for the processor to overlap one slot's cache misses with the next.

use super::batch::{Column, MAX_SLOTS, Varyings, column};
use super::mipmaps::Mipmapper;
use super::texels::{ONE, Taps, cell_of, cell_steps, first_word};
use crate::gles::block::Stamp;
use crate::gles::pipeline_key::Coordinates;
use crate::gles::simd::*;
use crate::gles::{Filter, TextureUnit, Wrap};

/// One texture unit, and what it samples by.
pub(super) struct Lookup<'a, V> {
    pub unit: &'a TextureUnit,
    pub varyings: &'a V,
    pub coordinates: Coordinates,
    pub footprints: &'a Column<f32>,
    pub stamps: &'a [Stamp; MAX_SLOTS],
}

/// What one loop of sampling leaves for the next.
pub(super) struct Sampler {
    taps: [Taps; MAX_SLOTS],
    /// In `0..=1`.
    points: [Column<f32>; 2],
    mipmapper: Mipmapper,
}

impl Default for Sampler {
    fn default() -> Self {
        Self {
            taps: [Taps::default(); _],
            points: [column(); 2],
            mipmapper: Mipmapper::default(),
        }
    }
}

/// One axis of level 0, in fixed point. Either way of wrapping is a clamp and then a mask.
#[derive(Clone, Copy)]
struct Axis {
    extent: f32,
    limits: [f32; 2],
    mask: u32,
}

impl Axis {
    /// `None` where no mask makes it repeat.
    #[inline(always)]
    fn new(size: u32, wrap: Wrap, filter: Filter) -> Option<Self> {
        /// Beyond this a float has no fraction of a texel left, and an integer would soon overflow.
        const FAR: f32 = (1 << 30) as f32;
        let (extent, half) = ((size * ONE as u32) as f32, ONE as f32 / 2.0);
        let (limits, mask) = match (wrap, filter) {
            (Wrap::Repeat, _) => ([-FAR, FAR], size.is_power_of_two().then(|| size - 1)?),
            (Wrap::ClampToEdge, Filter::Nearest) => ([0.0, extent - 1.0], 0xffff),
            (Wrap::ClampToEdge, Filter::Linear) => ([half, extent - half], 0xffff),
        };
        Some(Self {
            extent,
            limits,
            mask,
        })
    }

    #[inline(always)]
    fn position<S: Simd, const LINEAR: bool>(self, coordinate: Floats<S>) -> Ints<S> {
        let position = clamp(coordinate * self.extent, self.limits[0], self.limits[1]);
        if LINEAR {
            // Back half a texel, and on one cell for the ring.
            truncate(position.round_ties_even()) + ONE / 2
        } else {
            truncate(position)
        }
    }
}

impl Sampler {
    pub fn sample<S: Simd, V: Varyings>(
        &mut self,
        simd: S,
        lookup: &Lookup<'_, V>,
        texels: &mut [Lanes<u32>],
    ) {
        let unit = lookup.unit;
        if !unit.needs_footprint()
            && !lookup.coordinates.projective
            && let Some(across) = Axis::new(unit.texture.width(), unit.wrap_s, unit.mag_filter)
            && let Some(down) = Axis::new(unit.texture.height(), unit.wrap_t, unit.mag_filter)
        {
            return match unit.mag_filter {
                Filter::Nearest => {
                    self.sample_base::<S, V, false>(simd, lookup, [across, down], texels)
                }
                Filter::Linear => {
                    self.sample_base::<S, V, true>(simd, lookup, [across, down], texels)
                }
            };
        }
        self.wrap(simd, lookup, texels.len());
        let footprints = unit.needs_footprint().then_some(lookup.footprints);
        self.mipmapper
            .choose_levels(simd, unit, footprints, &lookup.stamps[..texels.len()]);
        self.mipmapper
            .sample(simd, unit, &self.points, &mut self.taps, texels);
    }

    /// Samples level 0.
    #[inline(never)]
    fn sample_base<S: Simd, V: Varyings, const LINEAR: bool>(
        &mut self,
        simd: S,
        lookup: &Lookup<'_, V>,
        [across, down]: [Axis; 2],
        texels: &mut [Lanes<u32>],
    ) {
        vectorized!(simd, {
            let (texture, first) = (&lookup.unit.texture, usize::from(lookup.coordinates.first));
            let (words, steps) = (
                texture.levels().words(),
                cell_steps(texture.width().splat(simd)),
            );
            for (slot, taps) in self.taps.iter_mut().enumerate().take(texels.len()) {
                let position = [
                    across.position::<S, LINEAR>(lookup.varyings.get(simd, first, slot)),
                    down.position::<S, LINEAR>(lookup.varyings.get(simd, first + 1, slot)),
                ];
                let word = first_word(cell_of(position) & (across.mask | down.mask << 16), steps);
                if LINEAR {
                    taps.address_linear(words, word, position);
                } else {
                    taps.address_nearest(words, word);
                }
            }
            let filter = if LINEAR {
                Filter::Linear
            } else {
                Filter::Nearest
            };
            for (texel, taps) in texels.iter_mut().zip(&self.taps) {
                texel.set(taps.fetch(simd, words, filter));
            }
        })
    }

    /// Brings the coordinates into `0..=1`.
    #[inline(never)]
    fn wrap<S: Simd, V: Varyings>(&mut self, simd: S, lookup: &Lookup<'_, V>, len: usize) {
        vectorized!(simd, {
            let Coordinates { first, projective } = lookup.coordinates;
            let (first, wraps) = (usize::from(first), [lookup.unit.wrap_s, lookup.unit.wrap_t]);
            for (axis, (points, wrap)) in self.points.iter_mut().zip(wraps).enumerate() {
                for (slot, point) in points.iter_mut().enumerate().take(len.min(MAX_SLOTS)) {
                    let mut coordinate = lookup.varyings.get(simd, first + axis, slot);
                    if projective {
                        coordinate /= lookup.varyings.get(simd, first + 2, slot);
                    }
                    point.set(match wrap {
                        Wrap::Repeat => at_least(coordinate - coordinate.floor(), 0.0),
                        Wrap::ClampToEdge => clamp(coordinate, 0.0, 1.0),
                    });
                }
            }
        })
    }
}
