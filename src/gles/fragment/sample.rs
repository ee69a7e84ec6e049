//! From texture coordinates to filtered texels.
//!
//! One loop finds where each slot samples, and another fetches. Together their chain of dependent
//! instructions would be too long for the processor to overlap one slot's cache misses with the next.

use super::color::{Colors, StoredColors};
use super::slot::{MAX_SLOTS, Slot};
use super::texels::{FRACTION_BITS, Level, ONE, weight};
use crate::gles::data::Levels;
use crate::gles::pipeline::PipelineKey;
use crate::gles::simd::*;
use crate::gles::{Filter, TextureUnit, Wrap};

/// Where in a slot the texels go.
#[derive(Clone, Copy)]
pub(super) enum Into {
    Texel,
    Color,
}

/// Some of the slots, a bit each.
type Chosen = u32;
const _: () = assert!(MAX_SLOTS <= Chosen::BITS as usize);

#[derive(Clone, Copy)]
struct Sampler<'a> {
    levels: &'a Levels,
    repeats: [bool; 2],
    first: usize,
    projective: bool,
    into: Into,
}

impl Sampler<'_> {
    /// The coordinates, in `0..=1`.
    #[inline(always)]
    fn coordinates<S: Simd>(self, simd: S, slot: &Slot) -> [Floats<S>; 2] {
        let mut point = [
            slot.varyings[self.first].get(simd),
            slot.varyings[self.first + 1].get(simd),
        ];
        if self.projective {
            let inverse_q = 1f32.splat(simd) / slot.varyings[self.first + 2].get(simd);
            point = [point[0] * inverse_q, point[1] * inverse_q];
        }
        for (coordinate, repeats) in point.iter_mut().zip(self.repeats) {
            *coordinate = if repeats {
                at_least(*coordinate - coordinate.floor(), 0.0)
            } else {
                clamp(*coordinate, 0.0, 1.0)
            };
        }
        point
    }

    #[inline(always)]
    fn address<S: Simd>(self, simd: S, filter: Filter, level: Level<S>, slot: &mut Slot) {
        let ([s, t], [repeats_s, repeats_t]) = (self.coordinates(simd, slot), self.repeats);
        if filter == Filter::Nearest {
            slot.taps.address_nearest(
                self.levels,
                level,
                [level.nearest(0, s), level.nearest(1, t)],
            );
        } else {
            let position = [level.linear(0, s, repeats_s), level.linear(1, t, repeats_t)];
            slot.taps.address_linear(self.levels, level, position);
        }
    }

    /// Addresses bilinear samples, those of `snapped` at the centre of their nearest texel.
    #[inline(always)]
    fn address_mixed<S: Simd>(self, simd: S, snapped: Mask<S>, level: Level<S>, slot: &mut Slot) {
        let point = self.coordinates(simd, slot);
        let mut position = [0i32.splat(simd); 2];
        for axis in 0..2 {
            let centre = (level.nearest(axis, point[axis]) + 1) << FRACTION_BITS;
            position[axis] =
                snapped.select(centre, level.linear(axis, point[axis], self.repeats[axis]));
        }
        slot.taps.address_linear(self.levels, level, position);
    }
}

impl Slot {
    #[inline(always)]
    fn texels(&mut self, into: Into) -> &mut StoredColors {
        match into {
            Into::Texel => &mut self.texel,
            Into::Color => &mut self.color,
        }
    }
}

pub(super) fn sample<S: Simd>(
    simd: S,
    key: &PipelineKey,
    n: usize,
    unit: &TextureUnit,
    into: Into,
    slots: &mut [Slot],
) {
    let sampler = Sampler {
        levels: unit.texture.levels(),
        repeats: [unit.wrap_s == Wrap::Repeat, unit.wrap_t == Wrap::Repeat],
        first: key.units[n].first.into(),
        projective: key.units[n].projective,
        into,
    };
    match unit.mag_filter {
        _ if unit.needs_footprint() => sample_by_footprint(simd, sampler, n, unit, slots),
        Filter::Nearest => sample_base::<S, false>(simd, sampler, slots),
        Filter::Linear => sample_base::<S, true>(simd, sampler, slots),
    }
}

/// Samples level 0.
#[inline(never)]
fn sample_base<S: Simd, const LINEAR: bool>(simd: S, sampler: Sampler<'_>, slots: &mut [Slot]) {
    vectorized!(simd, {
        let filter = if LINEAR {
            Filter::Linear
        } else {
            Filter::Nearest
        };
        let (level, words) = (Level::base(simd, sampler.levels), sampler.levels.words());
        for slot in &mut *slots {
            sampler.address(simd, filter, level, slot);
        }
        for slot in slots {
            let texels = slot.taps.fetch(simd, words, filter);
            slot.texels(sampler.into).set(texels);
        }
    })
}

/// Samples the level, or the two, whose texels are about as large as each pixel.
#[inline(never)]
fn sample_by_footprint<S: Simd>(
    simd: S,
    sampler: Sampler<'_>,
    number: usize,
    unit: &TextureUnit,
    slots: &mut [Slot],
) {
    vectorized!(simd, {
        let (levels, level_filter) = (sampler.levels, unit.level_filter());
        let words = levels.words();
        let last = level_filter.map_or(0, |_| levels.count as i32 - 1);
        let mixed = unit.mag_filter != unit.min_filter;
        let filter = if mixed {
            Filter::Linear
        } else {
            unit.min_filter
        };

        // ES 3.7.8: where sharper texels would appear on moving away, minifying starts half a level late.
        let starts_late = level_filter.is_some() && mixed && unit.min_filter == Filter::Nearest;

        // The slots that need a first level, and those that need a second.
        let mut steps: [Chosen; 2] = [0; 2];
        for (n, slot) in slots.iter_mut().enumerate() {
            // The bits of a float are its logarithm, linear between powers of two; half is its root's.
            let footprint = at_least(slot.footprints[number].get(simd), 1.0);
            let mut lod =
                (footprint.bitcast::<Ints<S>>() - 1f32.to_bits() as i32) >> (24 - FRACTION_BITS);
            if starts_late {
                lod = footprint.simd_gt(2.0).select(lod, 0i32.splat(simd));
            }
            slot.minified = bits(lod.simd_gt(0));
            if level_filter == Some(Filter::Nearest) {
                // To the nearest level, and a tie to the sharper.
                lod = (lod + (ONE / 2 - 1)) & -ONE;
            }
            lod = lod.min(last * ONE);
            slot.lod.set(lod);
            let between = bits((lod & (ONE - 1)).simd_gt(0)) & slot.stamp.pixels();
            steps = [
                steps[0] | 1 << n,
                steps[1] | Chosen::from(between != 0) << n,
            ];
        }

        // Trilinear filtering is a second round, over the slots that lie between two levels.
        for (step, chosen) in (0..).zip(steps) {
            for n in SetBits(chosen) {
                let slot = &mut slots[n];
                let level = ((slot.lod.get(simd) >> FRACTION_BITS) + step).min(last);
                let level = Level::numbered(levels, level);
                if mixed {
                    let flipped = if unit.min_filter == Filter::Nearest {
                        0
                    } else {
                        u16::MAX
                    };
                    sampler.address_mixed(simd, mask(simd, slot.minified ^ flipped), level, slot);
                } else {
                    sampler.address(simd, filter, level, slot);
                }
            }
            for n in SetBits(chosen) {
                let slot = &mut slots[n];
                let mut texels = slot.taps.fetch(simd, words, filter);
                if step > 0 {
                    let weight = Colors::paired(weight(slot.lod.get(simd)));
                    texels = slot.texels(sampler.into).get(simd).lerp(texels, weight);
                }
                slot.texels(sampler.into).set(texels);
            }
        }
    })
}
