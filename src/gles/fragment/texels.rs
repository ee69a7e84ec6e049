//! Finding texels in a level, and fetching and filtering them.

use super::color::Colors;
use crate::gles::Filter;
use crate::gles::data::Levels;
use crate::gles::simd::*;
use crate::gles::unchecked::Bounded;

/// Positions between texels, and between levels, have this many bits of fraction.
pub(super) const FRACTION_BITS: u32 = 8;
pub(super) const ONE: i32 = 1 << FRACTION_BITS;

/// The level that each pixel samples. See [`Levels`] for its cells.
#[derive(Clone, Copy)]
pub(super) struct Level<S: Simd> {
    size: [Floats<S>; 2],
    start: Words<S>,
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
            steps: cell_steps(width),
        }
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

    /// The first word of a cell, from its column in the low half and its row in the high half.
    #[inline(always)]
    pub fn word(self, cell: Words<S>) -> Words<S> {
        first_word(cell, self.steps) + self.start
    }
}

/// The words to the next cell in the low half, and to the next row in the high half.
#[inline(always)]
pub(super) fn cell_steps<S: Simd>(width: Words<S>) -> Words<S> {
    (width + 2) << 17 | 2
}

/// One multiply-add of halves gives x · 2 + y · (words a row).
#[inline(always)]
pub(super) fn first_word<S: Simd>(cell: Words<S>, steps: Words<S>) -> Words<S> {
    cell.bitcast::<Pairs<S>>()
        .pairwise_dot_product(steps.bitcast::<Pairs<S>>())
        .bitcast()
}

/// The whole parts of a position with a fraction, as the halves of a word.
#[inline(always)]
pub(super) fn cell_of<S: Simd>([x, y]: [Ints<S>; 2]) -> Words<S> {
    halves(
        x.bitcast::<Words<S>>() >> FRACTION_BITS,
        y.bitcast::<Words<S>>() << (16 - FRACTION_BITS),
    )
}

/// Where sixteen pixels sample.
#[derive(Clone, Copy, Default)]
pub(super) struct Taps {
    words: Bounded<4>,
    /// How far toward the right and the lower texels, as factors.
    weights: [Lanes<u32>; 2],
}

impl Taps {
    /// From the first word of the cell that is numbered as the texel is.
    #[inline(always)]
    pub fn address_nearest<S: Simd>(&mut self, words: &[u32], first: Words<S>) {
        // The second word of the next cell.
        self.words = Bounded::new(words, first + 3);
    }

    /// From the first word of a cell, and a position whose fractions lie within it.
    #[inline(always)]
    pub fn address_linear<S: Simd>(
        &mut self,
        words: &[u32],
        first: Words<S>,
        [x, y]: [Ints<S>; 2],
    ) {
        self.words = Bounded::new(words, first);
        self.weights = [weight(x).into(), weight(y).into()];
    }

    #[inline(always)]
    pub fn fetch<S: Simd>(&self, simd: S, words: &[u32], filter: Filter) -> Words<S> {
        if filter == Filter::Nearest {
            return self.words.gather(simd, words);
        }
        let [top_left, bottom_left, top_right, bottom_right] = self.words.gather_quads(simd, words);
        let across = Colors::paired(self.weights[0].get(simd));
        let top = Colors::unpack(top_left).lerp(Colors::unpack(top_right), across);
        let bottom = Colors::unpack(bottom_left).lerp(Colors::unpack(bottom_right), across);
        top.lerp(bottom, Colors::paired(self.weights[1].get(simd)))
            .pack()
    }
}

/// The fraction of a position as a factor, in both halves.
#[inline(always)]
pub(super) fn weight<S: Simd>(position: Ints<S>) -> Words<S> {
    ((position & (ONE - 1)) * (0x0001_0001 << (15 - FRACTION_BITS))).bitcast()
}
