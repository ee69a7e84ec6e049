//! Sets of the blocks of a tile.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub, SubAssign};

use crate::gles::grid::{BLOCK_COLUMNS, BLOCK_ROWS, BLOCK_SIDE, BLOCKS};
use crate::gles::simd::{SetBits, bit_run};

/// A bit for each block, row by row.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::gles) struct BlockSet(u128);

const _: () = assert!(BLOCKS == u128::BITS as usize);

impl BlockSet {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u128::MAX);

    #[inline(always)]
    pub fn of(block: usize) -> Self {
        Self(1 << (block % BLOCKS))
    }

    /// Some blocks of one row.
    #[inline(always)]
    pub fn of_row(row: usize, columns: u16) -> Self {
        Self(u128::from(columns) << (row % BLOCK_ROWS * BLOCK_COLUMNS))
    }

    /// The blocks that hold some pixels, given their first and last column, then row.
    #[inline(always)]
    pub fn around(pixels: [i32; 4]) -> Self {
        const FIRST_COLUMN: u128 = u128::MAX / u16::MAX as u128;
        let [left, right, top, bottom] = pixels.map(|pixel| pixel as usize / BLOCK_SIDE);
        let rows = u128::MAX << (top * BLOCK_COLUMNS)
            & u128::MAX >> ((BLOCK_ROWS - 1 - bottom) * BLOCK_COLUMNS);
        Self((FIRST_COLUMN * u128::from(bit_run(left, right))) & rows)
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self == Self::NONE
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    #[inline(always)]
    pub fn contains(self, block: usize) -> bool {
        self.0 >> (block % BLOCKS) & 1 != 0
    }

    #[inline(always)]
    pub fn row(self, row: usize) -> u16 {
        (self.0 >> (row % BLOCK_ROWS * BLOCK_COLUMNS)) as u16
    }

    /// From the first row that has a block to the last.
    #[inline(always)]
    pub fn rows(self) -> std::ops::Range<usize> {
        let (before, after) = (self.0.trailing_zeros(), self.0.leading_zeros());
        before as usize / BLOCK_COLUMNS..BLOCK_ROWS - after as usize / BLOCK_COLUMNS
    }

    #[inline(always)]
    pub fn iter(self) -> SetBits<u128> {
        SetBits(self.0)
    }
}

impl BitAnd for BlockSet {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for BlockSet {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Sub for BlockSet {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl BitOrAssign for BlockSet {
    #[inline(always)]
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl SubAssign for BlockSet {
    #[inline(always)]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}
