//! From texture coordinates to filtered texels.
//!
//! A first loop finds where each slot samples, and sorts the slots by how their texels are best
//! fetched; a loop for each way follows. One loop with a branch would mispredict it, and its chain of
//! dependent instructions would be too long for the processor to overlap one slot with the next.

use super::color::Colors;
use super::texels::{FRACTION_BITS, ONE, Position, Window, fraction};
use super::{MAX_SLOTS, Slot};
use crate::gles::data::Levels;
use crate::gles::program::Program;
use crate::gles::simd::*;
use crate::gles::{Filter, TextureUnit, Wrap};

impl TextureUnit {
    /// The filter between levels, if there is more than one.
    fn level_filter(&self) -> Option<Filter> {
        self.mipmap_filter
            .filter(|_| self.texture.level_count() > 1)
    }

    /// Whether sampling depends on how many texels a pixel covers.
    pub(in crate::gles) fn needs_footprint(&self) -> bool {
        self.level_filter().is_some() || self.min_filter != self.mag_filter
    }
}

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
    fn locate<S: Simd>(
        self,
        filter: Filter,
        point: [Floats<S>; 2],
        size: [Floats<S>; 2],
    ) -> Position<S> {
        let mut position = [0i32.splat(point[0].simd); 2];
        for axis in 0..2 {
            let (coordinate, size) = (point[axis], size[axis]);
            position[axis] = if filter == Filter::Nearest {
                // The top left texel of the next cell.
                (truncate((coordinate * size).min(size - 1.0)) + 1) << FRACTION_BITS
            } else {
                let extent = size * ONE as f32;
                // Back half a texel, on one cell for the ring, and half a step to round.
                let free = coordinate * extent + (ONE as f32 / 2.0 + 0.5);
                truncate(if self.repeats[axis] {
                    free
                } else {
                    free.max(ONE as f32).min(extent)
                })
            };
        }
        Position(position)
    }

    /// With a load for each pixel.
    #[inline(always)]
    fn gather<S: Simd>(self, filter: Filter, position: Position<S>, words: Words<S>) -> Colors<S> {
        let cells = self.levels.cells.as_flattened();
        match filter {
            Filter::Nearest => Colors::unpack(gather(cells, words)),
            Filter::Linear => position.filter(gather_quads(cells, words)),
        }
    }
}

impl Slot {
    #[inline(always)]
    fn texels(&mut self, into: Into) -> &mut super::StoredColors {
        match into {
            Into::Texel => &mut self.texel,
            Into::Color => &mut self.color,
        }
    }

    #[inline(always)]
    fn position<S: Simd>(&self, simd: S) -> Position<S> {
        Position([self.position[0].get(simd), self.position[1].get(simd)])
    }

    #[inline(always)]
    fn set_position<S: Simd>(&mut self, Position([x, y]): Position<S>) {
        self.position = [x.into(), y.into()];
    }
}

/// `slots` must not be empty.
pub(super) fn sample<S: Simd>(
    simd: S,
    program: &Program,
    n: usize,
    unit: &TextureUnit,
    into: Into,
    slots: &mut [Slot],
) {
    let sampler = Sampler {
        levels: unit.texture.levels(),
        repeats: [unit.wrap_s == Wrap::Repeat, unit.wrap_t == Wrap::Repeat],
        first: program.units[n].first.into(),
        projective: program.units[n].projective,
        into,
    };
    let mut magnified = Chosen::MAX >> (Chosen::BITS - slots.len() as u32);
    if unit.needs_footprint() {
        magnified &= !sample_minified(simd, sampler, n, unit, slots);
    }
    match unit.mag_filter {
        _ if magnified == 0 => {}
        Filter::Nearest => sample_base::<S, false>(simd, sampler, magnified, slots),
        Filter::Linear => sample_base::<S, true>(simd, sampler, magnified, slots),
    }
}

/// Samples level 0.
#[inline(never)]
fn sample_base<S: Simd, const LINEAR: bool>(
    simd: S,
    sampler: Sampler<'_>,
    chosen: Chosen,
    slots: &mut [Slot],
) {
    vectorized!(simd, {
        let (filter, span) = if LINEAR {
            (Filter::Linear, 2)
        } else {
            (Filter::Nearest, 1)
        };
        let levels = sampler.levels;
        let (width, height) = (levels.widths[0], levels.heights[0]);
        let size = [(width as f32).splat(simd), (height as f32).splat(simd)];
        let (mut windows, mut windowed) = ([Window::default(); MAX_SLOTS], 0);
        for n in SetBits(chosen) {
            let slot = &mut slots[n];
            let position = sampler.locate(filter, sampler.coordinates(simd, slot), size);
            slot.set_position(position);
            if permute_cost(simd) < PermuteCost::LaneByLane {
                let fits;
                (windows[n], fits) = Window::around(levels, position, slot.stamp.pixels(), span);
                windowed |= Chosen::from(fits) << n;
            }
        }
        for n in SetBits(windowed) {
            let position = slots[n].position(simd);
            let texels = windows[n].texels(levels, position);
            let color = if LINEAR {
                position.filter(texels)
            } else {
                Colors::unpack(texels[0])
            };
            slots[n].texels(sampler.into).set(color);
        }
        for n in SetBits(chosen & !windowed) {
            let position = slots[n].position(simd);
            let words = position.word(0u32.splat(simd), (width + 2).splat(simd));
            slots[n]
                .texels(sampler.into)
                .set(sampler.gather(filter, position, words));
        }
    })
}

/// Samples the slots in which some pixel covers more than a texel, and says which those are.
#[inline(never)]
fn sample_minified<S: Simd>(
    simd: S,
    sampler: Sampler<'_>,
    number: usize,
    unit: &TextureUnit,
    slots: &mut [Slot],
) -> Chosen {
    vectorized!(simd, {
        let (levels, level_filter) = (sampler.levels, unit.level_filter());
        let last = level_filter.map_or(0, |_| levels.count as i32 - 1);
        let mixed = unit.mag_filter != unit.min_filter;
        let filter = if mixed {
            Filter::Linear
        } else {
            unit.min_filter
        };

        // The slots that need a first level, and those that need a second.
        let mut steps: [Chosen; 2] = [0; 2];
        for (n, slot) in slots.iter_mut().enumerate() {
            // The bits of a float are its logarithm, linear between powers of two; half is its root's.
            let footprint = at_least(slot.footprints[number].get(simd), 1.0);
            let mut detail =
                (footprint.bitcast::<Ints<S>>() - 1f32.to_bits() as i32) >> (24 - FRACTION_BITS);
            let (pixels, minified) = (slot.stamp.pixels(), bits(detail.simd_gt(0)));
            slot.minified = minified;
            if level_filter == Some(Filter::Nearest) {
                detail = (detail + (ONE / 2 - 1)) & -ONE;
            }
            detail = detail.min(last * ONE);
            slot.detail.set(detail);
            steps[0] |= Chosen::from(minified & pixels != 0) << n;
            steps[1] |= Chosen::from(bits((detail & (ONE - 1)).simd_gt(0)) & pixels != 0) << n;
        }

        for (step, chosen) in (0..).zip(steps) {
            for n in SetBits(chosen) {
                let slot = &mut slots[n];
                let level = ((slot.detail.get(simd) >> FRACTION_BITS) + step)
                    .min(last)
                    .bitcast();
                let width = permute(levels.widths.get(simd), level);
                let height = permute(levels.heights.get(simd), level);
                let size = [to_float(width.bitcast()), to_float(height.bitcast())];
                let point = sampler.coordinates(simd, slot);
                let mut position = sampler.locate(filter, point, size);
                if mixed {
                    // A bilinear sample at a texel's centre is that texel.
                    let snaps = match unit.min_filter {
                        Filter::Nearest => mask(simd, slot.minified),
                        Filter::Linear => mask(simd, !slot.minified),
                    };
                    let ([x, y], [near_x, near_y]) =
                        (position.0, sampler.locate(Filter::Nearest, point, size).0);
                    position = Position([snaps.select(near_x, x), snaps.select(near_y, y)]);
                }
                slot.set_position(position);
                slot.words
                    .set(position.word(permute(levels.starts.get(simd), level), width + 2));
            }
            for n in SetBits(chosen) {
                let slot = &mut slots[n];
                let mut color = sampler.gather(filter, slot.position(simd), slot.words.get(simd));
                if step > 0 {
                    let share = fraction(slot.detail.get(simd));
                    color = slot.texels(sampler.into).get(simd).toward(color, share);
                }
                slot.texels(sampler.into).set(color);
            }
        }
        steps[0]
    })
}
