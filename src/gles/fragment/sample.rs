//! Fetching and filtering texels.

use super::Slot;
use super::color::Colors;
use crate::gles::data::Levels;
use crate::gles::program::Program;
use crate::gles::simd::*;
use crate::gles::{Filter, TextureUnit, Wrap};

/// Positions between texels, and between levels, have this many bits of fraction.
const FRACTION_BITS: u32 = 8;
const ONE: i32 = 1 << FRACTION_BITS;

impl TextureUnit {
    /// The filter between levels, if there is more than one.
    fn level_filter(&self) -> Option<Filter> {
        self.mipmap_filter
            .filter(|_| self.texture.level_count() > 1)
    }

    /// Whether sampling depends on how many texels a pixel covers.
    pub(super) fn needs_footprint(&self) -> bool {
        self.level_filter().is_some() || self.min_filter != self.mag_filter
    }
}

/// Where in a slot the texels go.
#[derive(Clone, Copy)]
pub(super) enum Into {
    Texel,
    Color,
}

/// The level that each pixel samples.
#[derive(Clone, Copy)]
struct Level<S: Simd> {
    size: [Floats<S>; 2],
    start: Words<S>,
    pitch: Words<S>,
}

impl<S: Simd> Level<S> {
    #[inline(always)]
    fn new(width: Words<S>, height: Words<S>, start: Words<S>) -> Self {
        Self {
            size: [to_float(width.bitcast()), to_float(height.bitcast())],
            start,
            pitch: width + 2,
        }
    }

    #[inline(always)]
    fn base(simd: S, levels: &Levels) -> Self {
        Self::new(
            levels.widths[0].splat(simd),
            levels.heights[0].splat(simd),
            0u32.splat(simd),
        )
    }

    #[inline(always)]
    fn numbered(levels: &Levels, number: Ints<S>) -> Self {
        let (simd, number) = (number.simd, number.bitcast());
        Self::new(
            permute(levels.widths.get(simd), number),
            permute(levels.heights.get(simd), number),
            permute(levels.starts.get(simd), number),
        )
    }

    /// The first word of a cell.
    #[inline(always)]
    fn word(self, x: Ints<S>, y: Ints<S>) -> Words<S> {
        (y.bitcast::<Words<S>>() * self.pitch + x.bitcast::<Words<S>>() + self.start) << 1
    }
}

#[derive(Clone, Copy)]
struct Sampler<'a> {
    words: &'a [u32],
    repeats: [bool; 2],
    first: usize,
    projective: bool,
}

impl Sampler<'_> {
    /// The coordinates, in `0..=1` where they repeat.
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
    fn nearest<S: Simd>(self, level: Level<S>, [s, t]: [Floats<S>; 2]) -> Colors<S> {
        let (x, y) = (
            nearest_texel(s, level.size[0]),
            nearest_texel(t, level.size[1]),
        );
        // The second word of the next cell.
        Colors::unpack(gather(self.words, level.word(x, y) + 3))
    }

    /// With `snapped`, those pixels take the nearest texel instead.
    #[inline(always)]
    fn bilinear<S: Simd>(
        self,
        level: Level<S>,
        point: [Floats<S>; 2],
        snapped: Option<Mask<S>>,
    ) -> Colors<S> {
        let mut positions = [0i32.splat(point[0].simd); 2];
        for axis in 0..2 {
            let extent = level.size[axis] * ONE as f32;
            // Back half a texel, on one cell for the ring, and half a step to round.
            let mut position = point[axis] * extent + (ONE as f32 / 2.0 + 0.5);
            if !self.repeats[axis] {
                position = position.max(ONE as f32).min(extent);
            }
            positions[axis] = truncate(position);
            if let Some(snapped) = snapped {
                positions[axis] = snapped.select(
                    (nearest_texel(point[axis], level.size[axis]) + 1) << FRACTION_BITS,
                    positions[axis],
                );
            }
        }
        let [x, y] = positions;
        let [top_left, bottom_left, top_right, bottom_right] = gather_quads(
            self.words,
            level.word(x >> FRACTION_BITS, y >> FRACTION_BITS),
        );
        let (across, down) = (fraction(x), fraction(y));
        let top = Colors::unpack(top_left).toward(Colors::unpack(top_right), across);
        let bottom = Colors::unpack(bottom_left).toward(Colors::unpack(bottom_right), across);
        top.toward(bottom, down)
    }
}

#[inline(always)]
fn nearest_texel<S: Simd>(coordinate: Floats<S>, size: Floats<S>) -> Ints<S> {
    truncate((coordinate * size).min(size - 1.0))
}

#[inline(always)]
fn fraction<S: Simd>(position: Ints<S>) -> Colors<S> {
    Colors::grey(((position & (ONE - 1)) << (15 - FRACTION_BITS)).bitcast())
}

impl Slot {
    #[inline(always)]
    fn put<S: Simd>(&mut self, into: Into, texels: Colors<S>) {
        match into {
            Into::Texel => self.texel.set(texels),
            Into::Color => self.color.set(texels),
        }
    }
}

pub(super) fn sample<S: Simd>(
    simd: S,
    program: &Program,
    n: usize,
    unit: &TextureUnit,
    into: Into,
    slots: &mut [Slot],
) {
    let levels = unit.texture.levels();
    let sampler = Sampler {
        words: levels.cells.as_flattened(),
        repeats: [unit.wrap_s == Wrap::Repeat, unit.wrap_t == Wrap::Repeat],
        first: program.units[n].first.into(),
        projective: program.units[n].projective,
    };
    match unit.mag_filter {
        _ if unit.needs_footprint() => sample_by_footprint(simd, sampler, n, unit, into, slots),
        Filter::Nearest => sample_nearest(simd, sampler, levels, into, slots),
        Filter::Linear => sample_bilinear(simd, sampler, levels, into, slots),
    }
}

#[inline(never)]
fn sample_nearest<S: Simd>(
    simd: S,
    sampler: Sampler<'_>,
    levels: &Levels,
    into: Into,
    slots: &mut [Slot],
) {
    vectorized!(simd, {
        let level = Level::base(simd, levels);
        for slot in slots {
            slot.put(
                into,
                sampler.nearest(level, sampler.coordinates(simd, slot)),
            );
        }
    })
}

#[inline(never)]
fn sample_bilinear<S: Simd>(
    simd: S,
    sampler: Sampler<'_>,
    levels: &Levels,
    into: Into,
    slots: &mut [Slot],
) {
    vectorized!(simd, {
        let level = Level::base(simd, levels);
        for slot in slots {
            slot.put(
                into,
                sampler.bilinear(level, sampler.coordinates(simd, slot), None),
            );
        }
    })
}

#[inline(never)]
fn sample_by_footprint<S: Simd>(
    simd: S,
    sampler: Sampler<'_>,
    n: usize,
    unit: &TextureUnit,
    into: Into,
    slots: &mut [Slot],
) {
    vectorized!(simd, {
        let (levels, level_filter) = (unit.texture.levels(), unit.level_filter());
        let last = if level_filter.is_some() {
            levels.count as i32 - 1
        } else {
            0
        };
        for slot in slots {
            let point = sampler.coordinates(simd, slot);
            // The bits of a float are its logarithm, linear between powers of two; half is that of its root.
            let footprint = at_least(slot.footprints[n].get(simd), 1.0);
            let mut detail =
                (footprint.bitcast::<Ints<S>>() - 1f32.to_bits() as i32) >> (24 - FRACTION_BITS);
            let snapped = match (unit.mag_filter, unit.min_filter) {
                (Filter::Nearest, Filter::Linear) => Some(detail.simd_eq(0)),
                (Filter::Linear, Filter::Nearest) => Some(detail.simd_gt(0)),
                _ => None,
            };
            if level_filter == Some(Filter::Nearest) {
                detail = (detail + (ONE / 2 - 1)) & -ONE;
            }
            let detail = detail.min(last * ONE);
            let between = bits((detail & (ONE - 1)).simd_gt(0)) & slot.pixels != 0;

            let mut texels = Colors::splat(simd, 0);
            for step in 0..=i32::from(between) {
                let level = Level::numbered(levels, ((detail >> FRACTION_BITS) + step).min(last));
                let fetched = match (unit.min_filter, snapped) {
                    (Filter::Nearest, None) => sampler.nearest(level, point),
                    _ => sampler.bilinear(level, point, snapped),
                };
                texels = if step == 0 {
                    fetched
                } else {
                    texels.toward(fetched, fraction(detail))
                };
            }
            slot.put(into, texels);
        }
    })
}
