//! The plane equations of the small triangles that wait to be shaded, and the IDs that name them.
//!
//! A plane is a quad of words, so that a pixel fetches it with one load whichever triangle it shows.
//! Like planes of a packet's sixteen triangles lie together in a row. A packet's first row is that
//! of 1/w, whose spare word holds a flat colour.

use super::plane_equation::PlaneEquation;
use crate::gles::grid::{BLOCKS, MAX_SAMPLES};
use crate::gles::simd::*;
use crate::gles::varyings::MAX_VARYINGS;

/// What the visibility buffer holds for a sample: its triangle's pipeline key in the high half, and
/// the address of its first plane in the low. These are the blocks of each sample, or layer, in turn.
pub(in crate::gles) type TriangleIds = [Lanes<u32>; MAX_SAMPLES * BLOCKS];

pub(in crate::gles) const KEY_SHIFT: u32 = u16::BITS;

const ROW_WORDS: usize = 4 * LANES;

/// The rows that sixteen bits can address.
const MAX_ROWS: usize = (1 << u16::BITS) / ROW_WORDS;

/// The store from one row on. Any address is in range, so none needs checking.
#[derive(Clone, Copy)]
pub(in crate::gles) struct PlaneWindow<'a>(&'a [f32; (1 << u16::BITS) + 3]);

impl<'a> PlaneWindow<'a> {
    /// The slopes along x and y, the base, and a spare word.
    #[inline(always)]
    pub fn at(self, address: u16) -> &'a [f32] {
        &self.0[address.into()..][..4]
    }
}

pub(in crate::gles) struct PlaneStore {
    /// Zeroed by the system, so what is never used takes no memory.
    words: Box<[f32]>,
    /// The first word that is on a cache line of its own.
    start: usize,
    rows: usize,
}

impl Default for PlaneStore {
    fn default() -> Self {
        let words: Box<[f32]> = vec![0.0; (MAX_ROWS + MAX_VARYINGS + 2) * ROW_WORDS].into();
        let start =
            words.as_ptr().addr().wrapping_neg() % align_of::<Lanes<f32>>() / size_of::<f32>();
        Self {
            words,
            start,
            rows: 0,
        }
    }
}

impl PlaneStore {
    pub fn clear(&mut self) {
        self.rows = 0;
    }

    /// Whether another packet might not fit.
    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.rows + 1 + MAX_VARYINGS > MAX_ROWS
    }

    /// The address that the next row will have. A triangle's is [`place_in_group`] further on.
    #[inline(always)]
    pub fn next_address(&self) -> u16 {
        (self.rows * ROW_WORDS) as u16
    }

    #[inline(always)]
    pub fn push<S: Simd>(&mut self, simd: S, plane: &PlaneEquation, spare: Words<S>) {
        debug_assert!(self.rows < MAX_ROWS);
        let words = [
            plane.per_x.get(simd).bitcast(),
            plane.per_y.get(simd).bitcast(),
            plane.base.get(simd).bitcast(),
            spare,
        ];
        let row = &mut self.words[self.start + self.rows * ROW_WORDS..][..ROW_WORDS];
        for (stored, quads) in row
            .as_chunks_mut::<LANES>()
            .0
            .iter_mut()
            .zip(transpose_within_quarters(words))
        {
            quads.bitcast::<Floats<S>>().store_array(stored);
        }
        self.rows += 1;
    }

    /// Windows in which a triangle's address finds each of its first so many planes.
    #[inline(always)]
    pub fn windows(&self, count: usize) -> impl Iterator<Item = PlaneWindow<'_>> + Clone {
        const LEN: usize = (1 << u16::BITS) + 3;
        let words = &self.words[self.start..][..LEN + MAX_VARYINGS * ROW_WORDS];
        (0..count.min(1 + MAX_VARYINGS))
            .map(|row| PlaneWindow(&words[row * ROW_WORDS..][..LEN].as_chunks().0[0]))
    }
}
