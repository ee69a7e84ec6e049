//! Finding texels in a level, and fetching and filtering them.

use super::color::Colors;
use crate::gles::Filter;
use crate::gles::data::Levels;
use crate::gles::simd::*;

/// Positions between texels, and between levels, have this many bits of fraction.
pub(super) const FRACTION_BITS: u32 = 8;
pub(super) const ONE: i32 = 1 << FRACTION_BITS;

/// The level that each pixel samples. See [`Levels`] for its cells.
#[derive(Clone, Copy)]
pub(super) struct Level<S: Simd> {
    size: [Floats<S>; 2],
    start: Words<S>,
    /// The words to the next cell in the low half, and to the next row in the high half.
    steps: Words<S>,
}

const _: () = assert!(
    2 * (crate::gles::MAX_SIDE + 2) <= i16::MAX as u32,
    "the words in a row of cells fit in a half"
);

impl<S: Simd> Level<S> {
    #[inline(always)]
    fn new(width: Words<S>, height: Words<S>, first_cell: Words<S>) -> Self {
        Self {
            size: [to_float(width.bitcast()), to_float(height.bitcast())],
            start: first_cell << 1,
            steps: (width + 2) << 17 | 2,
        }
    }

    #[inline(always)]
    pub fn base(simd: S, levels: &Levels) -> Self {
        let (width, height) = (levels.widths[0], levels.heights[0]);
        Self::new(width.splat(simd), height.splat(simd), 0u32.splat(simd))
    }

    #[inline(always)]
    pub fn numbered(levels: &Levels, number: Ints<S>) -> Self {
        let (simd, number) = (number.simd, number.bitcast());
        Self::new(
            permute(levels.widths.get(simd), number),
            permute(levels.heights.get(simd), number),
            permute(levels.starts.get(simd), number),
        )
    }

    /// The nearest texel along an axis, for a coordinate in `0..=1`.
    #[inline(always)]
    pub fn nearest(self, axis: usize, coordinate: Floats<S>) -> Ints<S> {
        truncate((coordinate * self.size[axis]).min(self.size[axis] - 1.0))
    }

    /// The cell along an axis for a bilinear sample, with a fraction.
    #[inline(always)]
    pub fn linear(self, axis: usize, coordinate: Floats<S>, repeats: bool) -> Ints<S> {
        let extent = self.size[axis] * ONE as f32;
        // Back half a texel, on one cell for the ring, and half a step to round.
        let position = coordinate * extent + (ONE as f32 / 2.0 + 0.5);
        truncate(if repeats {
            position
        } else {
            position.max(ONE as f32).min(extent)
        })
    }

    /// The first word of a cell.
    #[inline(always)]
    fn word(self, x: Ints<S>, y: Ints<S>) -> Words<S> {
        // One multiply-add of halves gives x · 2 + y · (words a row).
        let cell: Pairs<S> = (x | y << 16).bitcast();
        cell.pairwise_dot_product(self.steps.bitcast::<Pairs<S>>())
            .bitcast::<Words<S>>()
            + self.start
    }
}

/// Where sixteen pixels sample.
#[derive(Clone, Copy, Default)]
pub(super) struct Taps {
    words: Bounded,
    /// How far toward the right and the lower texels, as factors.
    weights: [Lanes<u32>; 2],
}

impl Taps {
    /// From [`Level::nearest`].
    #[inline(always)]
    pub fn address_nearest<S: Simd>(
        &mut self,
        levels: &Levels,
        level: Level<S>,
        [x, y]: [Ints<S>; 2],
    ) {
        // The second word of the next cell.
        self.words = Bounded::new(levels.words(), level.word(x, y) + 3);
    }

    /// From [`Level::linear`].
    #[inline(always)]
    pub fn address_linear<S: Simd>(
        &mut self,
        levels: &Levels,
        level: Level<S>,
        [x, y]: [Ints<S>; 2],
    ) {
        self.words = Bounded::new(
            levels.words(),
            level.word(x >> FRACTION_BITS, y >> FRACTION_BITS),
        );
        self.weights = [weight(x).into(), weight(y).into()];
    }

    #[inline(always)]
    pub fn fetch<S: Simd>(&self, simd: S, words: &[u32], filter: Filter) -> Colors<S> {
        if filter == Filter::Nearest {
            return Colors::unpack(self.words.gather(simd, words));
        }
        let [top_left, bottom_left, top_right, bottom_right] = self.words.gather_quads(simd, words);
        let across = Colors::paired(self.weights[0].get(simd));
        let top = Colors::unpack(top_left).lerp(Colors::unpack(top_right), across);
        let bottom = Colors::unpack(bottom_left).lerp(Colors::unpack(bottom_right), across);
        top.lerp(bottom, Colors::paired(self.weights[1].get(simd)))
    }
}

/// The fraction of a position as a factor, in both halves.
#[inline(always)]
pub(super) fn weight<S: Simd>(position: Ints<S>) -> Words<S> {
    ((position & (ONE - 1)) * (0x0001_0001 << (15 - FRACTION_BITS))).bitcast()
}
