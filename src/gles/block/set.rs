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

    #[inline(always)]
    pub fn of_rows(rows: [u16; BLOCK_ROWS]) -> Self {
        Self(u128::from_le_bytes(bytemuck::cast(
            rows.map(u16::to_le_bytes),
        )))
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
    pub fn to_rows(self) -> [u16; BLOCK_ROWS] {
        bytemuck::cast::<_, [[u8; 2]; BLOCK_ROWS]>(self.0.to_le_bytes()).map(u16::from_le_bytes)
    }

    /// From the first row that has a block to the last.
    #[inline(always)]
    pub fn rows(self) -> std::ops::Range<usize> {
        let (before, after) = (self.0.trailing_zeros(), self.0.leading_zeros());
        before as usize / BLOCK_COLUMNS..BLOCK_ROWS - after as usize / BLOCK_COLUMNS
    }

    #[inline(always)]
    pub fn iter(self) -> Blocks {
        Blocks {
            current: SetBits(self.0 as u64),
            first: 0,
            rest: (self.0 >> u64::BITS) as u64,
        }
    }
}

/// The blocks of a set in order, a word at a time: shifts and scans of two words are slow.
pub(in crate::gles) struct Blocks {
    current: SetBits<u64>,
    first: usize,
    rest: u64,
}

impl Iterator for Blocks {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        loop {
            if let Some(bit) = self.current.next() {
                return Some((self.first + bit) % BLOCKS);
            }
            if self.rest == 0 {
                return None;
            }
            (self.current, self.first) =
                (SetBits(std::mem::take(&mut self.rest)), u64::BITS as usize);
        }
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
