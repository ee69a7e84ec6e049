//! Fetching texels, given where they are.
//!
//! Sixteen loads a block are the largest cost of texturing. But textures made for phones are small,
//! so on a large screen a block's texels mostly lie within one window of 4×4. That takes two loads,
//! and permutes do the rest.

use fearless_simd::u32x8;

use super::color::Colors;
use crate::gles::data::Levels;
use crate::gles::simd::*;

/// Positions between texels, and between levels, have this many bits of fraction.
pub(super) const FRACTION_BITS: u32 = 8;
pub(super) const ONE: i32 = 1 << FRACTION_BITS;

/// Where sixteen pixels sample, in cells of their level. See [`Levels`] for what a cell holds.
#[derive(Clone, Copy)]
pub(super) struct Position<S: Simd>(pub [Ints<S>; 2]);

impl<S: Simd> Position<S> {
    /// The cell's column in the low half, and its row in the high half.
    #[inline(always)]
    fn cell(self) -> Words<S> {
        let [x, y] = self.0;
        (x >> FRACTION_BITS | (y >> FRACTION_BITS) << 16).bitcast()
    }

    /// The first word of each cell, in a level that starts at a cell and has rows of `pitch` cells.
    #[inline(always)]
    pub fn word(self, start: Words<S>, pitch: Words<S>) -> Words<S> {
        let steps: Pairs<S> = (pitch << 17 | 2).bitcast();
        let within = self
            .cell()
            .bitcast::<Pairs<S>>()
            .pairwise_dot_product(steps);
        within.bitcast::<Words<S>>() + start + start
    }

    /// Mixes the top left, bottom left, top right and bottom right texel.
    #[inline(always)]
    pub fn filter(
        self,
        [top_left, bottom_left, top_right, bottom_right]: [Words<S>; 4],
    ) -> Colors<S> {
        let (across, down) = (fraction(self.0[0]), fraction(self.0[1]));
        let top = Colors::unpack(top_left).toward(Colors::unpack(top_right), across);
        let bottom = Colors::unpack(bottom_left).toward(Colors::unpack(bottom_right), across);
        top.toward(bottom, down)
    }
}

const _: () = assert!(
    2 * (crate::gles::MAX_SIDE + 2) <= i16::MAX as u32,
    "the words in a row of cells fit in a half"
);

#[inline(always)]
pub(super) fn fraction<S: Simd>(position: Ints<S>) -> Colors<S> {
    Colors::grey(((position & (ONE - 1)) << (15 - FRACTION_BITS)).bitcast())
}

/// 4×4 texels of level 0.
#[derive(Clone, Copy, Default)]
pub(super) struct Window {
    /// The top left cell, laid out as by [`Position::cell`].
    corner: u32,
}

impl Window {
    /// The window that starts at the leftmost and topmost texel of some pixels, and whether it
    /// holds them all if each reads `span` texels a side.
    #[inline(always)]
    pub fn around<S: Simd>(
        levels: &Levels,
        position: Position<S>,
        pixels: u16,
        span: u16,
    ) -> (Self, bool) {
        let cell = position.cell();
        let (simd, wanted) = (cell.simd, mask(cell.simd, pixels));
        let corner = least_halves(wanted.select(cell, u32::MAX.splat(simd)));
        // Each half is under 4 with the texels beyond its own added.
        let reach = cell - corner + (u32::from(span) - 1) * 0x0001_0001;
        let strays = wanted & (reach & 0xfffc_fffc).simd_ne(0);
        let rows_exist = (corner >> 16) + 2 < levels.heights[0];
        let window = Self { corner };
        for first in window.rows(levels) {
            prefetch(simd, &levels.cells, first + 2);
        }
        (window, !strays.any_true() & rows_exist)
    }

    /// The first cell of its upper half, and of its lower half.
    #[inline(always)]
    fn rows(self, levels: &Levels) -> [usize; 2] {
        let pitch = levels.widths[0] as usize + 2;
        let first = (self.corner >> 16) as usize * pitch + usize::from(self.corner as u16);
        [first, first + 2 * pitch]
    }

    /// The top left, bottom left, top right and bottom right texel of each pixel.
    #[inline(always)]
    pub fn texels<S: Simd>(self, levels: &Levels, position: Position<S>) -> [Words<S>; 4] {
        /// A digit for each row of texels: where it starts among the sixteen words.
        const ROW_STARTS: u32 = 0x9810;
        let offset = position.cell() - self.corner;
        let (simd, [upper, lower]) = (offset.simd, self.rows(levels));
        let upper = u32x8::from_slice(simd, levels.cells[upper..upper + 4].as_flattened());
        let lower = u32x8::from_slice(simd, levels.cells[lower..lower + 4].as_flattened());
        let words = upper.combine(lower);
        let rows = ROW_STARTS.splat(simd) >> (offset >> 14 & 0xc);
        let (top, bottom) = (rows + offset + offset, (rows >> 4) + offset + offset);
        [
            permute(words, top),
            permute(words, bottom),
            permute(words, top + 2),
            permute(words, bottom + 2),
        ]
    }
}
