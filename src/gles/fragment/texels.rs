//! Finding texels in a level, and fetching and filtering them.

use crate::gles::Filter;
use crate::gles::data::Levels;
use crate::gles::simd::*;
use crate::gles::unchecked::Bounded;

/// The level that each pixel samples. See [`Levels`] for its cells.
#[derive(Clone, Copy)]
pub(super) struct Level<S: Simd> {
    size: [Floats<S>; 2],
    start: Words<S>,
    steps: Words<S>,
}

const _: () = assert!(
    5 * (crate::gles::MAX_CUBE_SIDE + 1) <= i16::MAX as u32,
    "the first row of the last face fits in a half"
);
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

    /// The same level of a face of a cube map.
    #[inline(always)]
    pub fn face(self, face: Ints<S>) -> Self {
        let first_row = face * (truncate(self.size[1]) + 1);
        Self {
            start: self.word((first_row << 16).bitcast()),
            ..self
        }
    }

    /// The nearest texel along an axis, for a coordinate in `0..=1`.
    #[inline(always)]
    pub fn nearest(self, axis: usize, coordinate: Floats<S>) -> Ints<S> {
        truncate((coordinate * self.size[axis]).min(self.size[axis] - 1.0))
    }

    /// The cell along an axis for a bilinear sample, with a fraction.
    #[inline(always)]
    pub fn linear(self, axis: usize, coordinate: Floats<S>, repeats: bool) -> Ints<S> {
        let one = (1 << BILINEAR_BITS[axis]) as f32;
        let extent = self.size[axis] * one;
        // Back half a texel, on one cell for the ring, and half a step to round.
        let position = coordinate * extent + (one / 2.0 + 0.5);
        truncate(if repeats {
            position
        } else {
            position.max(one).min(extent)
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
        x.bitcast::<Words<S>>() >> BILINEAR_BITS[0],
        y.bitcast::<Words<S>>() << (16 - BILINEAR_BITS[1]),
    )
}

/// Where sixteen pixels sample.
#[derive(Clone, Copy, Default)]
pub(super) struct Taps {
    words: Bounded<4>,
    weights: Lanes<u32>,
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
        position: [Ints<S>; 2],
    ) {
        self.words = Bounded::new(words, first);
        self.weights.set(bilinear_weights(position));
    }

    #[inline(always)]
    pub fn fetch<S: Simd>(&self, simd: S, words: &[u32], filter: Filter, texels: &mut Lanes<u32>) {
        match filter {
            Filter::Nearest => self.words.copy(words, texels),
            Filter::Linear => texels.set(bilinear(
                self.words.gather_rows(simd, words),
                self.weights.get(simd),
            )),
        }
    }

    /// Asks for most of the texels: those under the block's diagonal and its other corners.
    #[inline(always)]
    pub fn prefetch<S: Simd>(&self, simd: S, words: &[u32]) {
        for lane in [0, 3, 5, 10, 12, 15] {
            prefetch(simd, words.as_ptr(), self.words.index(lane));
        }
    }
}
