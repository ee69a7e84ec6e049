//! A list of blocks to shade.

use crate::gles::block::{BlockSet, Coverage, Stamp};
use crate::gles::fragment::{Batch, MAX_SLOTS};
use crate::gles::grid::{BLOCK_COLUMNS, BLOCK_ROWS, BLOCKS};
use crate::gles::simd::*;

/// Room for every block of a tile, and for writing past the last. A power of two spares checks.
const CAPACITY: usize = (BLOCKS + MAX_SLOTS).next_power_of_two();

pub(super) struct StampList {
    stamps: [Stamp; CAPACITY],
    coverage: [Coverage; CAPACITY],
    len: usize,
    /// So many of the first are covered whole.
    whole: usize,
}

impl Default for StampList {
    fn default() -> Self {
        Self {
            stamps: [Stamp::default(); _],
            coverage: [Coverage::NONE; _],
            len: 0,
            whole: 0,
        }
    }
}

impl StampList {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        (self.len, self.whole) = (0, 0);
    }

    /// Starts afresh with whole blocks, on a surface with so many samples.
    #[inline(always)]
    pub fn start_with<S: Simd>(&mut self, simd: S, blocks: BlockSet, samples: usize) {
        let mut len = 0;
        let rows = blocks.to_rows();
        for row in blocks.rows() {
            let first: u32 = bytemuck::cast(Stamp::shared(row * BLOCK_COLUMNS, u16::MAX));
            let stamps = LANE_NUMBERS.get(simd).bitcast::<Words<S>>() + first;
            self.coverage[len..][..LANES].fill(Coverage::whole(samples));
            let (places, columns) = (
                bytemuck::cast_slice_mut(&mut self.stamps[len..][..LANES]),
                rows[row % BLOCK_ROWS],
            );
            // Unless something hides a part of it, a triangle has one run of blocks in a row.
            let skipped = columns.trailing_zeros() % LANES as u32;
            if (u32::from(columns >> skipped) + 1).is_power_of_two() {
                (stamps + skipped).store_slice(places);
            } else {
                store_chosen(stamps, mask(simd, columns), places);
            }
            len += columns.count_ones() as usize;
        }
        (self.len, self.whole) = (len, len);
    }

    #[inline(always)]
    pub fn appender(&mut self) -> Appender<'_> {
        Appender {
            len: self.len,
            list: self,
        }
    }

    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = (Stamp, Coverage)> {
        self.stamps
            .iter()
            .copied()
            .zip(self.coverage.iter().copied())
            .take(self.len)
    }

    /// As many blocks from `first` on as are shaded together.
    #[inline(always)]
    pub fn batch(&mut self, first: usize) -> Batch<'_> {
        let len = (self.len - first).min(MAX_SLOTS);
        Batch {
            stamps: &self.stamps[first..].as_chunks().0[0],
            coverage: &mut self.coverage[first..][..len],
            whole: self.whole.saturating_sub(first).min(len),
        }
    }
}

/// Adds to a list, with its length in a register until it is dropped.
pub(super) struct Appender<'a> {
    list: &'a mut StampList,
    len: usize,
}

impl Appender<'_> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Adds a block, unless nothing of it is covered.
    #[inline(always)]
    pub fn push(&mut self, stamp: Stamp, coverage: Coverage) {
        debug_assert!(self.len <= BLOCKS);
        // Always written, and kept only by counting it.
        (
            self.list.stamps[self.len % CAPACITY],
            self.list.coverage[self.len % CAPACITY],
        ) = (stamp, coverage);
        self.len += usize::from(coverage != Coverage::NONE);
    }
}

impl Drop for Appender<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.list.len = self.len;
    }
}
