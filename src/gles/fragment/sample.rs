//! From texture coordinates to filtered texels.
//!
//! One loop finds where each slot samples, and another fetches. Together their chain of dependent
//! instructions would be too long for the processor to overlap one slot's cache misses with the next.

use super::batch::{Column, MAX_SLOTS, Varyings, column};
use super::cube;
use super::mipmaps::{Mipmapper, Points};
use super::texels::{Taps, cell_of, cell_steps, first_word};
use crate::gles::block::Stamp;
use crate::gles::pipeline_key::{CoordinateKind, Coordinates};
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
    /// See [`Points`].
    points: [Column<f32>; 2],
    positions: [Column<i32>; 2],
    faces: Column<i32>,
    mipmapper: Mipmapper,
}

impl Default for Sampler {
    fn default() -> Self {
        Self {
            taps: [Taps::default(); _],
            points: [column(); 2],
            positions: [column(); 2],
            faces: column(),
            mipmapper: Mipmapper::default(),
        }
    }
}

/// Level 0 along both axes: in whole texels, or with a fraction for bilinear samples.
#[derive(Clone, Copy)]
struct BaseLevel {
    extents: [f32; 2],
    /// The least and the greatest position of each axis, unless both repeat.
    limits: Option<[[f32; 2]; 2]>,
    /// What makes a cell repeat, in the halves of a word.
    mask: u32,
}

impl BaseLevel {
    /// `None` where no mask makes it repeat.
    #[inline(always)]
    fn new(unit: &TextureUnit) -> Option<Self> {
        let axis = |size: u32, wrap, bits: u32| {
            let (extent, half) = ((size << bits) as f32, (1 << (bits - 1)) as f32);
            let (extent, limits) = match unit.mag_filter {
                Filter::Nearest => (size as f32, [0.0, size as f32 - 1.0]),
                Filter::Linear => (extent, [half, extent - half]),
            };
            match wrap {
                Wrap::Repeat => size
                    .is_power_of_two()
                    .then(|| (extent, [f32::MIN, f32::MAX], size - 1)),
                Wrap::ClampToEdge => Some((extent, limits, 0xffff)),
                Wrap::MirroredRepeat => None,
            }
        };
        let (across, down) = (
            axis(unit.texture.width(), unit.wrap_s, BILINEAR_BITS[0])?,
            axis(unit.texture.height(), unit.wrap_t, BILINEAR_BITS[1])?,
        );
        let is_clamped = [unit.wrap_s, unit.wrap_t].contains(&Wrap::ClampToEdge);
        Some(Self {
            extents: [across.0, down.0],
            limits: is_clamped.then_some([across.1, down.1]),
            mask: across.2 | down.2 << 16,
        })
    }

    #[inline(always)]
    fn position<S: Simd, const LINEAR: bool>(self, axis: usize, coordinate: Floats<S>) -> Ints<S> {
        let mut position = coordinate * self.extents[axis];
        if let Some(limits) = self.limits {
            position = clamp(position, limits[axis][0], limits[axis][1]);
        }
        if LINEAR {
            // Back half a texel, and on one cell for the ring.
            truncate_or_least(position.round_ties_even()) + (1 << (BILINEAR_BITS[axis] - 1))
        } else {
            truncate_or_least(position.floor())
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
        let (unit, kind) = (lookup.unit, lookup.coordinates.kind);
        if !unit.needs_footprint()
            && kind == CoordinateKind::Plain
            && let Some(level) = BaseLevel::new(unit)
        {
            return match unit.mag_filter {
                Filter::Nearest => self.sample_base::<S, V, false>(simd, lookup, level, texels),
                Filter::Linear => self.sample_base::<S, V, true>(simd, lookup, level, texels),
            };
        }
        let is_tiled = unit.mag_filter == Filter::Linear
            && unit.min_filter == Filter::Linear
            && kind == CoordinateKind::Plain;
        let tiling = BaseLevel::new(unit).filter(|level| is_tiled && level.limits.is_none());
        match tiling {
            Some(level) => self.tile(simd, lookup, level, texels.len()),
            None if kind == CoordinateKind::Direction => {
                self.choose_faces(simd, lookup, texels.len())
            }
            None => self.wrap(simd, lookup, texels.len()),
        }
        let footprints = unit.needs_footprint().then_some(lookup.footprints);
        self.mipmapper
            .choose_levels(simd, unit, footprints, &lookup.stamps[..texels.len()]);
        let points = if tiling.is_some() {
            Points::Fixed(&self.positions)
        } else {
            Points::Unit(
                &self.points,
                (kind == CoordinateKind::Direction).then_some(&self.faces),
            )
        };
        self.mipmapper
            .sample(simd, unit, points, &mut self.taps, texels);
    }

    /// Samples level 0.
    #[inline(never)]
    fn sample_base<S: Simd, V: Varyings, const LINEAR: bool>(
        &mut self,
        simd: S,
        lookup: &Lookup<'_, V>,
        level: BaseLevel,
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
                    level.position::<S, LINEAR>(0, lookup.varyings.get(simd, first, slot)),
                    level.position::<S, LINEAR>(1, lookup.varyings.get(simd, first + 1, slot)),
                ];
                let [x, y]: [Words<S>; 2] = [position[0].bitcast(), position[1].bitcast()];
                let cell = if LINEAR {
                    cell_of(position)
                } else {
                    halves(x, y << 16)
                };
                let word = first_word(cell & level.mask, steps);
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
                taps.fetch(simd, words, filter, texel);
            }
        })
    }

    /// Brings the coordinates into level 0 of a texture that a mask makes repeat.
    #[inline(never)]
    fn tile<S: Simd, V: Varyings>(
        &mut self,
        simd: S,
        lookup: &Lookup<'_, V>,
        level: BaseLevel,
        len: usize,
    ) {
        vectorized!(simd, {
            let first = usize::from(lookup.coordinates.first);
            for (axis, (positions, extent)) in
                self.positions.iter_mut().zip(level.extents).enumerate()
            {
                for (slot, position) in positions.iter_mut().enumerate().take(len.min(MAX_SLOTS)) {
                    let scaled = lookup.varyings.get(simd, first + axis, slot) * extent;
                    position.set(truncate_or_least(scaled.round_ties_even()) & (extent as i32 - 1));
                }
            }
        })
    }

    /// Takes each direction to a face of a cube map, and to coordinates in `0..=1` there.
    #[inline(never)]
    fn choose_faces<S: Simd, V: Varyings>(&mut self, simd: S, lookup: &Lookup<'_, V>, len: usize) {
        vectorized!(simd, {
            let first = usize::from(lookup.coordinates.first);
            for slot in 0..len.min(MAX_SLOTS) {
                let (face, [s, t]) = cube::locate([
                    lookup.varyings.get(simd, first, slot),
                    lookup.varyings.get(simd, first + 1, slot),
                    lookup.varyings.get(simd, first + 2, slot),
                ]);
                self.faces[slot].set(face);
                self.points[0][slot].set(s);
                self.points[1][slot].set(t);
            }
        })
    }

    /// Brings the coordinates into `0..=1`.
    #[inline(never)]
    fn wrap<S: Simd, V: Varyings>(&mut self, simd: S, lookup: &Lookup<'_, V>, len: usize) {
        vectorized!(simd, {
            let Coordinates { first, kind } = lookup.coordinates;
            let (first, wraps) = (usize::from(first), [lookup.unit.wrap_s, lookup.unit.wrap_t]);
            for (axis, (points, wrap)) in self.points.iter_mut().zip(wraps).enumerate() {
                for (slot, point) in points.iter_mut().enumerate().take(len.min(MAX_SLOTS)) {
                    let mut coordinate = lookup.varyings.get(simd, first + axis, slot);
                    if kind == CoordinateKind::Projective {
                        coordinate /= lookup.varyings.get(simd, first + 2, slot);
                    }
                    point.set(match wrap {
                        Wrap::Repeat => at_least(coordinate - coordinate.floor(), 0.0),
                        Wrap::ClampToEdge => clamp(coordinate, 0.0, 1.0),
                        // The distance to the nearest even number.
                        Wrap::MirroredRepeat => clamp(
                            (coordinate - (coordinate * 0.5).round_ties_even() * 2.0).abs(),
                            0.0,
                            1.0,
                        ),
                    });
                }
            }
        })
    }
}
