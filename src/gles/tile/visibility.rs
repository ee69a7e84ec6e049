//! The visibility buffer: for each pixel of a tile, the ID of the nearest opaque triangle so far.
//!
//! To resolve it, its pixels are listed as stamps and sorted by pipeline key, so that the fragment
//! stage meets long runs of one state.

use crate::gles::block::{KEY_SHIFT, Stamp};
use crate::gles::grid::BLOCKS;
use crate::gles::simd::*;

const NO_TRIANGLE: u32 = u32::MAX;
pub(super) const END: u16 = u16::MAX;
/// Each pixel may have a pipeline key of its own, and a list is written one past its end.
const MAX_STAMPS: usize = BLOCKS * LANES + 1;

/// The pipeline keys that have written IDs since the last were shaded.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Writers {
    #[default]
    None,
    One(u16),
    Several,
}

pub(super) struct VisibilityBuffer {
    blocks: [Lanes<u32>; BLOCKS],
    pub writers: Writers,
    /// The pixels of a block that have one pipeline key.
    pub stamps: [Stamp; MAX_STAMPS],
    /// For each stamp, the one before it that has the same pipeline key.
    pub earlier: [u16; MAX_STAMPS],
    /// For each pipeline key, its latest stamp; [`END`] while nothing is being shaded.
    pub latest: Vec<u16>,
    pub keys: [u16; MAX_STAMPS],
}

impl Default for VisibilityBuffer {
    fn default() -> Self {
        Self {
            blocks: [Lanes([NO_TRIANGLE; LANES]); BLOCKS],
            writers: Writers::None,
            stamps: [Stamp::default(); MAX_STAMPS],
            earlier: [END; MAX_STAMPS],
            latest: Vec::with_capacity(1 << u16::BITS),
            keys: [0; MAX_STAMPS],
        }
    }
}

impl VisibilityBuffer {
    pub fn blocks(&self) -> &[Lanes<u32>; BLOCKS] {
        &self.blocks
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.blocks.fill(Lanes([NO_TRIANGLE; LANES]));
    }

    #[inline(always)]
    pub fn write_id<S: Simd>(&mut self, block: usize, pixels: Mask<S>, id: Words<S>) {
        let ids = &mut self.blocks[block % BLOCKS];
        ids.set(pixels.select(id, ids.get(id.simd)));
    }

    /// Must follow any [`write_id`](Self::write_id) that took a pixel.
    #[inline(always)]
    pub fn note_key(&mut self, key: u16) {
        if self.writers != Writers::One(key) {
            self.writers = match self.writers {
                Writers::None => Writers::One(key),
                _ => Writers::Several,
            };
        }
    }

    /// Makes a stamp of the pixels of each block that have an ID, and gives their number.
    #[inline(always)]
    pub fn list_blocks<S: Simd>(&mut self, simd: S) -> usize {
        let mut len = 0;
        for (block, ids) in self.blocks.iter().enumerate() {
            let pixels = !bits(ids.get(simd).simd_eq(NO_TRIANGLE));
            // Always written, and kept only by counting it.
            self.stamps[len] = Stamp::shared(block, pixels);
            len += usize::from(pixels != 0);
        }
        len
    }

    /// Splits the stamps by pipeline key, chains those of each key, and gives the number of keys.
    /// What a stamp leaves over goes to the end of the list, so that no branch depends on the picture.
    #[inline(always)]
    pub fn split_by_key<S: Simd>(&mut self, simd: S, mut len: usize) -> usize {
        let (mut n, mut keys) = (0, 0);
        while n < len {
            let stamp = self.stamps[n];
            let ids = &self.blocks[stamp.block()];
            let key = ids[stamp.first_pixel()] >> KEY_SHIFT;
            debug_assert!(key != NO_TRIANGLE >> KEY_SHIFT, "a listed pixel has an ID");
            let same = bits((ids.get(simd) >> KEY_SHIFT).simd_eq(key));
            (self.stamps[n], self.stamps[len]) = (stamp.within(same), stamp.within(!same));
            len += usize::from(stamp.pixels() & !same != 0);
            // The stamp becomes the head of its key's chain, and a key is listed with its first.
            self.earlier[n] = std::mem::replace(&mut self.latest[key as usize], n as u16);
            self.keys[keys] = key as u16;
            keys += usize::from(self.earlier[n] == END);
            n += 1;
        }
        keys
    }
}
