//! The visibility buffer: for each sample of a tile, the ID of the nearest small, solid triangle so far.
//!
//! To resolve it, its pixels are listed as stamps and sorted by pipeline key, so that the fragment
//! stage meets long runs of one state. With multisampling the IDs of a block are first dealt into
//! layers, in which each triangle of a pixel comes once: most blocks then have a single layer.

use super::stamp_list::StampList;
use crate::gles::block::{Coverage, KEY_SHIFT, Stamp, TriangleIds};
use crate::gles::fragment::MAX_SLOTS;
use crate::gles::grid::{BLOCKS, MAX_SAMPLES};
use crate::gles::simd::*;

const NO_TRIANGLE: u32 = u32::MAX;
const EMPTY_BLOCK: Lanes<u32> = Lanes([NO_TRIANGLE; LANES]);
const END: u16 = u16::MAX;

/// Each sample may have a pipeline key of its own, and a list is written one past its end.
const MAX_STAMPS: usize = MAX_SAMPLES * BLOCKS * LANES + 1;

/// The pipeline keys that have written IDs since the last were shaded.
#[derive(Clone, Copy, Default, PartialEq)]
enum Writers {
    #[default]
    None,
    One(u16),
    Several,
}

pub(super) struct VisibilityBuffer {
    ids: Box<TriangleIds>,
    writers: Writers,
    /// The samples that each block of each layer stands for.
    coverage: [Coverage; MAX_SAMPLES * BLOCKS],
    /// The pixels of a block of a layer that have one pipeline key. The first `listed` name every block.
    stamps: Box<[Stamp]>,
    listed: usize,
    /// For each stamp, the one before it that has the same pipeline key.
    earlier: Box<[u16]>,
    /// For each pipeline key, its latest stamp; [`END`] while nothing is being shaded.
    latest: Vec<u16>,
    keys: Box<[u16]>,
}

/// The stamps of one pipeline key that are yet to be shaded.
pub(super) struct Chain {
    pub key: u16,
    next: u16,
}

impl Default for VisibilityBuffer {
    fn default() -> Self {
        Self {
            ids: Box::new([EMPTY_BLOCK; _]),
            writers: Writers::None,
            coverage: [Coverage::NONE; _],
            stamps: vec![Stamp::default(); MAX_STAMPS].into(),
            listed: 0,
            earlier: vec![0; MAX_STAMPS].into(),
            latest: Vec::with_capacity(1 << u16::BITS),
            keys: vec![0; MAX_STAMPS].into(),
        }
    }
}

impl VisibilityBuffer {
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.writers == Writers::None
    }

    pub fn ids(&self) -> &TriangleIds {
        &self.ids
    }

    /// The IDs of one sample, to write. [`note_key`](Self::note_key) must follow if any changes.
    #[inline(always)]
    pub fn of_sample(&mut self, sample: usize) -> &mut [Lanes<u32>; BLOCKS] {
        &mut self.ids.as_chunks_mut().0[sample]
    }

    #[inline(always)]
    pub fn note_key(&mut self, key: u16) {
        if self.writers != Writers::One(key) {
            self.writers = match self.writers {
                Writers::None => Writers::One(key),
                _ => Writers::Several,
            };
        }
    }

    /// Forgets the triangles of samples that something else has covered.
    #[inline(always)]
    pub fn erase<S: Simd>(&mut self, simd: S, block: usize, coverage: Coverage, samples: usize) {
        for sample in 0..samples {
            let ids = &mut self.of_sample(sample)[block % BLOCKS];
            ids.set(
                mask(simd, coverage.sample(sample)).select(NO_TRIANGLE.splat(simd), ids.get(simd)),
            );
        }
    }

    /// Lists the blocks that have IDs, and gives each with the samples that it stands for.
    #[inline(always)]
    pub fn list<S: Simd>(
        &mut self,
        simd: S,
        samples: usize,
    ) -> impl Iterator<Item = (usize, Coverage)> {
        let mut len = 0;
        if samples == 1 {
            for (block, ids) in self.ids[..BLOCKS].iter().enumerate() {
                let pixels = !bits(ids.get(simd).simd_eq(NO_TRIANGLE));
                // Always written, and kept only by counting it.
                (self.stamps[len], self.coverage[block]) =
                    (Stamp::shared(block, pixels), Coverage::of_sample(0, pixels));
                len += usize::from(pixels != 0);
            }
        } else {
            for block in 0..BLOCKS {
                len = self.deal_into_layers(simd, block, len);
            }
        }
        self.listed = len;
        self.stamps[..len]
            .iter()
            .map(|stamp| (stamp.block(), self.coverage[stamp.layered_block()]))
    }

    #[inline(always)]
    fn deal_into_layers<S: Simd>(&mut self, simd: S, block: usize, mut len: usize) -> usize {
        let mut left = [NO_TRIANGLE.splat(simd); MAX_SAMPLES];
        for (sample, ids) in left.iter_mut().enumerate() {
            *ids = self.ids[sample * BLOCKS + block].get(simd);
        }
        for layer in 0..MAX_SAMPLES {
            // Any choice among a pixel's triangles will do, and no ID is above that of none.
            let chosen = left[0].min(left[1]).min(left[2].min(left[3]));
            let pixels = !bits(chosen.simd_eq(NO_TRIANGLE));
            if pixels == 0 {
                break;
            }
            let mut coverage = Coverage::NONE;
            for (sample, ids) in left.iter_mut().enumerate() {
                let same = ids.simd_eq(chosen);
                coverage = coverage.with(Coverage::of_sample(sample, bits(same) & pixels));
                *ids = same.select(NO_TRIANGLE.splat(simd), *ids);
            }
            self.ids[layer * BLOCKS + block].set(chosen);
            (self.stamps[len], self.coverage[layer * BLOCKS + block]) =
                (Stamp::layered(layer, block, pixels), coverage);
            len += 1;
        }
        len
    }

    /// Chains the listed stamps by pipeline key, of which there are `key_count` in all, and gives
    /// the number of chains.
    #[inline(always)]
    pub fn sort<S: Simd>(&mut self, simd: S, key_count: usize) -> usize {
        if matches!(self.writers, Writers::One(_)) {
            return 1;
        }
        self.latest.resize(self.latest.len().max(key_count), END);
        // What a stamp leaves over goes to the end of the list, so that no branch depends on the picture.
        let (mut n, mut len, mut keys) = (0, self.listed, 0);
        while n < len {
            let stamp = self.stamps[n];
            let ids = &self.ids[stamp.layered_block()];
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

    #[inline(always)]
    pub fn take_chain(&mut self, number: usize) -> Chain {
        match self.writers {
            Writers::One(key) => Chain { key, next: 0 },
            _ => {
                let key = self.keys[number];
                Chain {
                    key,
                    next: std::mem::replace(&mut self.latest[usize::from(key)], END),
                }
            }
        }
    }

    /// Puts the next batch of a chain in `list`. False if there is none.
    #[inline(always)]
    pub fn follow(&self, chain: &mut Chain, list: &mut StampList) -> bool {
        list.clear();
        let mut list = list.appender();
        if self.writers == Writers::Several {
            while chain.next != END && list.len() < MAX_SLOTS {
                let stamp = self.stamps[usize::from(chain.next)];
                list.push(
                    stamp,
                    self.coverage[stamp.layered_block()].within(stamp.pixels()),
                );
                chain.next = self.earlier[usize::from(chain.next)];
            }
        } else {
            for &stamp in self.stamps[chain.next.into()..self.listed]
                .iter()
                .take(MAX_SLOTS)
            {
                list.push(stamp, self.coverage[stamp.layered_block()]);
            }
            chain.next += list.len() as u16;
        }
        list.len() > 0
    }

    /// Empties it, once it has been listed.
    #[inline(always)]
    pub fn clear(&mut self, samples: usize) {
        for ids in &mut self.ids.as_chunks_mut::<BLOCKS>().0[..samples] {
            for stamp in &self.stamps[..self.listed] {
                ids[stamp.block()] = EMPTY_BLOCK;
            }
        }
        self.writers = Writers::None;
    }
}
