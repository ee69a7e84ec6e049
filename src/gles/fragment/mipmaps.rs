//! Sampling in full generality: the level, or the two, whose texels are about as large as each pixel.

use super::batch::{Column, MAX_SLOTS, column};
use super::color::Colors;
use super::texels::{Level, Taps, cell_of, cell_steps, first_word};
use crate::gles::block::Stamp;
use crate::gles::simd::*;
use crate::gles::{Filter, TextureUnit, Wrap};

/// A level of detail has this many bits of fraction.
const FRACTION_BITS: u32 = 8;
const ONE: i32 = 1 << FRACTION_BITS;

/// A texture of more words than this is unlikely to be in the cache.
const CACHED_WORDS: usize = 512 << 10;

/// Some of the slots, a bit each.
type Chosen = u32;

const _: () = assert!(MAX_SLOTS <= Chosen::BITS as usize);

/// Where the slots sample.
#[derive(Clone, Copy)]
pub(super) enum Points<'a> {
    /// Coordinates in `0..=1`, and for a cube map the faces that they lie on.
    Unit(&'a [Column<f32>; 2], Option<&'a Column<i32>>),
    /// Bilinear positions within level 0, whose sides are powers of two. A shift takes them to any level.
    Fixed(&'a [Column<i32>; 2]),
}

pub(super) struct Mipmapper {
    /// The level of detail, with a fraction.
    lods: Column<i32>,
    /// The slots that need a first level, and those that need a second.
    rounds: [Chosen; 2],
    /// Where the two filters differ, the pixels that take the nearest texel.
    snapped: [u16; MAX_SLOTS],
}

impl Default for Mipmapper {
    fn default() -> Self {
        Self {
            lods: column(),
            rounds: [0; 2],
            snapped: [0; _],
        }
    }
}

fn last_level(unit: &TextureUnit) -> i32 {
    unit.level_filter()
        .map_or(0, |_| unit.texture.level_count() as i32 - 1)
}

impl Mipmapper {
    /// Without footprints, every pixel samples level 0.
    #[inline(never)]
    pub fn choose_levels<S: Simd>(
        &mut self,
        simd: S,
        unit: &TextureUnit,
        footprints: Option<&Column<f32>>,
        stamps: &[Stamp],
    ) {
        vectorized!(simd, {
            self.rounds = [((1u64 << stamps.len()) - 1) as Chosen, 0];
            let Some(footprints) = footprints else {
                return self.lods.fill(Lanes::default());
            };
            let (level_filter, last) = (unit.level_filter(), last_level(unit));
            let mixed = unit.mag_filter != unit.min_filter;
            // ES 3.7.8: where sharper texels would appear on moving away, minifying starts half a level late.
            let starts_late = level_filter.is_some() && mixed && unit.min_filter == Filter::Nearest;
            for (slot, stamp) in stamps.iter().enumerate().take(MAX_SLOTS) {
                // The bits of a float are its logarithm, linear between powers of two; half is its root's.
                let footprint = at_least(footprints[slot].get(simd), 1.0);
                let mut lod = (footprint.bitcast::<Ints<S>>() - 1f32.to_bits() as i32)
                    >> (24 - FRACTION_BITS);
                if starts_late {
                    lod = footprint.simd_gt(2.0).select(lod, 0i32.splat(simd));
                }
                if mixed {
                    let minified = bits(lod.simd_gt(0));
                    self.snapped[slot] = if unit.min_filter == Filter::Nearest {
                        minified
                    } else {
                        !minified
                    };
                }
                if level_filter == Some(Filter::Linear) {
                    lod = lod.min(last * ONE);
                    let between = bits((lod & (ONE - 1)).simd_gt(0)) & stamp.pixels();
                    self.rounds[1] |= Chosen::from(between != 0) << slot;
                } else {
                    // To the nearest level, and a tie to the sharper.
                    lod += ONE / 2 - 1;
                }
                self.lods[slot].set(lod);
            }
        })
    }

    /// Trilinear filtering is a second round, over the slots that lie between two levels.
    #[inline(never)]
    pub fn sample<S: Simd>(
        &self,
        simd: S,
        unit: &TextureUnit,
        points: Points<'_>,
        taps: &mut [Taps; MAX_SLOTS],
        texels: &mut [Lanes<u32>],
    ) {
        vectorized!(simd, {
            let words = unit.texture.levels().words();
            let filter = if unit.mag_filter == unit.min_filter {
                unit.min_filter
            } else {
                Filter::Linear
            };
            for (round, chosen) in (0..).zip(self.rounds) {
                match points {
                    Points::Unit(points, faces) => {
                        self.address(simd, unit, (points, faces), (round, chosen), taps)
                    }
                    Points::Fixed(positions) => {
                        self.address_by_shifts(simd, unit, positions, (round, chosen), taps)
                    }
                }
                if words.len() > CACHED_WORDS {
                    SetBits(chosen).for_each(|slot| taps[slot].prefetch(simd, words));
                }
                for slot in SetBits(chosen) {
                    if round == 0 {
                        taps[slot].fetch(simd, words, filter, &mut texels[slot]);
                        continue;
                    }
                    let mut coarser = Lanes::default();
                    taps[slot].fetch(simd, words, filter, &mut coarser);
                    let fraction = self.lods[slot].get(simd) & (ONE - 1);
                    let weight = Colors::grey((fraction << (15 - FRACTION_BITS)).bitcast());
                    let sharper = Colors::unpack(texels[slot].get(simd));
                    texels[slot].set(
                        sharper
                            .lerp(Colors::unpack(coarser.get(simd)), weight)
                            .pack(),
                    );
                }
            }
        })
    }

    #[inline(always)]
    fn address_by_shifts<S: Simd>(
        &self,
        simd: S,
        unit: &TextureUnit,
        positions: &[Column<i32>; 2],
        (round, chosen): (i32, Chosen),
        taps: &mut [Taps; MAX_SLOTS],
    ) {
        let (levels, last) = (unit.texture.levels(), last_level(unit));
        let starts = levels.starts.get(simd) << 1;
        for slot in SetBits(chosen) {
            let number = ((self.lods[slot].get(simd) >> FRACTION_BITS) + round).min(last);
            // Back half a texel, and on one cell for the ring. What is shifted out rounds the rest.
            let position = [
                ((positions[0][slot].get(simd) << 1 >> number) + (1 << BILINEAR_BITS[0] | 1)) >> 1,
                ((positions[1][slot].get(simd) << 1 >> number) + (1 << BILINEAR_BITS[1] | 1)) >> 1,
            ];
            let steps =
                cell_steps((levels.widths[0].splat(simd) >> number.bitcast::<Words<S>>()).max(1));
            let first = first_word(cell_of(position), steps) + permute(starts, number.bitcast());
            taps[slot].address_linear(levels.words(), first, position);
        }
    }

    #[inline(always)]
    fn address<S: Simd>(
        &self,
        simd: S,
        unit: &TextureUnit,
        (points, faces): (&[Column<f32>; 2], Option<&Column<i32>>),
        (round, chosen): (i32, Chosen),
        taps: &mut [Taps; MAX_SLOTS],
    ) {
        let (levels, last) = (unit.texture.levels(), last_level(unit));
        let (words, mixed) = (levels.words(), unit.mag_filter != unit.min_filter);
        let repeats =
            [unit.wrap_s, unit.wrap_t].map(|wrap| wrap == Wrap::Repeat && faces.is_none());
        for slot in SetBits(chosen) {
            let number = ((self.lods[slot].get(simd) >> FRACTION_BITS) + round).min(last);
            let mut level = Level::numbered(levels, number);
            if let Some(faces) = faces {
                level = level.face(faces[slot].get(simd));
            }
            let [s, t] = [points[0][slot].get(simd), points[1][slot].get(simd)];
            if !mixed && unit.min_filter == Filter::Nearest {
                let cell = level.nearest(0, s) | level.nearest(1, t) << 16;
                taps[slot].address_nearest(words, level.word(cell.bitcast()));
                continue;
            }
            let mut position = [
                level.linear(0, s, repeats[0]),
                level.linear(1, t, repeats[1]),
            ];
            if mixed {
                // A bilinear sample at the centre of a texel is that texel.
                let snapped = mask(simd, self.snapped[slot]);
                position = [
                    snapped.select((level.nearest(0, s) + 1) << BILINEAR_BITS[0], position[0]),
                    snapped.select((level.nearest(1, t) + 1) << BILINEAR_BITS[1], position[1]),
                ];
            }
            taps[slot].address_linear(words, level.word(cell_of(position)), position);
        }
    }
}
