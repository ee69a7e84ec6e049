//! Large opaque triangles that have passed their tests, and wait to be shaded.
//!
//! They are resolved from the last to the first, each getting what no later one has taken. That is
//! a visibility buffer without the buffer: whole blocks cost a bit each, and others one word.

use std::ops::Range;

use super::setup::Basis;
use super::stamp_list::StampList;
use crate::gles::block::{BlockSet, Coverage, Plane, Stamp};
use crate::gles::fragment::{ShadingContext, TrianglePlanes};
use crate::gles::geometry::QUAD_STEP;
use crate::gles::grid::{BLOCK_COLUMNS, BLOCKS};
use crate::gles::simd::*;
use crate::gles::varyings::{CHANNEL_TO_FACTOR, ColorLayout, unpack_channels};

const MAX_TRIANGLES: usize = 64;
const MAX_STAMPS: usize = 8 * BLOCKS;

/// All that it takes to shade a large triangle.
#[derive(Clone, Copy)]
pub(super) struct LargeTriangle {
    pub key: u16,
    /// Which of the wave's segments holds its vertices, and where.
    pub segment: usize,
    pub corners: [u32; 3],
    pub inverse_w: [f32; 3],
    pub basis: Basis<f32>,
}

impl LargeTriangle {
    /// Works out its planes. If it has one colour, that becomes the context's constant instead.
    #[inline(always)]
    pub fn find_planes(
        &self,
        words: &[u32],
        shading: &mut ShadingContext<'_>,
        planes: &mut TrianglePlanes,
    ) {
        let word = |n: usize| {
            self.corners
                .map(|corner| words[corner as usize + (1 + n / 4) * QUAD_STEP as usize + n % 4])
        };
        // Only the ratios matter. This keeps them in range, and makes all exactly 1 without perspective.
        let greatest = self.inverse_w[0]
            .max(self.inverse_w[1])
            .max(self.inverse_w[2]);
        let weights = self.inverse_w.map(|inverse_w| inverse_w / greatest);
        let plane = |[a, b, c]: [f32; 3]| -> Plane {
            self.basis
                .plane([a * weights[0], b * weights[1], c * weights[2]])
        };
        planes.inverse_w = self.basis.plane(weights);
        let first_color = shading.layout.first_color();
        let (floats, channels) = planes.varyings.split_at_mut(first_color);
        for (n, varying) in floats.iter_mut().enumerate() {
            *varying = plane(word(n).map(f32::from_bits));
        }
        let constant = match shading.layout.color {
            ColorLayout::Constant => return,
            ColorLayout::Flat => word(first_color)[2],
            ColorLayout::Rgb | ColorLayout::Rgba => {
                let (red_blue, green_alpha) = (word(first_color), word(first_color + 1));
                // Each half is rounded to its high byte.
                let rounded = |pair: u32| pair.wrapping_add(0x0080_0080) & 0xff00_ff00;
                let [a, b, c] =
                    [0, 1, 2].map(|n| rounded(red_blue[n]) >> 8 | rounded(green_alpha[n]));
                if a != b || a != c {
                    let corners = [0, 1, 2].map(|n| unpack_channels([red_blue[n], green_alpha[n]]));
                    for (n, channel) in channels[..shading.layout.channels()].iter_mut().enumerate()
                    {
                        *channel =
                            plane(corners.map(|corner| corner[n] as f32 * CHANNEL_TO_FACTOR));
                    }
                    return;
                }
                if shading.layout.color == ColorLayout::Rgb {
                    a & 0x00ff_ffff | shading.constant
                } else {
                    a
                }
            }
        };
        (shading.layout.color, shading.constant) = (ColorLayout::Constant, constant);
    }
}

struct Entry {
    triangle: LargeTriangle,
    whole: BlockSet,
    /// Covers the blocks of `stamps`.
    partial: BlockSet,
    stamps: Range<usize>,
}

pub(super) struct Pending {
    entries: Vec<Entry>,
    stamps: Vec<(Stamp, Coverage)>,
    /// While resolving: the blocks of which something has been taken, those known to be taken
    /// whole, and what is taken of the rest.
    touched: BlockSet,
    finished: BlockSet,
    taken: [Coverage; BLOCKS],
}

impl Default for Pending {
    fn default() -> Self {
        Self {
            entries: Vec::with_capacity(MAX_TRIANGLES),
            stamps: Vec::with_capacity(MAX_STAMPS),
            touched: BlockSet::NONE,
            finished: BlockSet::NONE,
            taken: [Coverage::NONE; _],
        }
    }
}

impl Pending {
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Whether another triangle might not fit.
    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.entries.len() == MAX_TRIANGLES || self.stamps.len() + BLOCKS > MAX_STAMPS
    }

    #[inline(always)]
    pub fn push(
        &mut self,
        triangle: LargeTriangle,
        whole: BlockSet,
        partial: BlockSet,
        stamps: &StampList,
    ) {
        debug_assert!(!self.is_full());
        let first = self.stamps.len();
        self.stamps.extend(stamps.iter());
        self.entries.push(Entry {
            triangle,
            whole,
            partial,
            stamps: first..self.stamps.len(),
        });
    }

    /// Starts resolving.
    #[inline(always)]
    pub fn begin(&mut self) {
        (self.touched, self.finished, self.taken) =
            (BlockSet::NONE, BlockSet::NONE, [Coverage::NONE; _]);
    }

    /// Notes samples that none of the triangles is to have.
    #[inline(always)]
    pub fn exclude(&mut self, block: usize, coverage: Coverage) {
        self.touched |= BlockSet::of(block);
        self.taken[block % BLOCKS] = self.taken[block % BLOCKS].with(coverage);
    }

    /// Takes out the last triangle, and lists what shows of it.
    #[inline(always)]
    pub fn pop<S: Simd>(
        &mut self,
        simd: S,
        samples: usize,
        list: &mut StampList,
    ) -> Option<LargeTriangle> {
        let Entry {
            triangle,
            whole,
            partial,
            stamps,
        } = self.entries.pop()?;
        list.start_with(simd, whole - self.touched, samples);
        let (mut list, finished) = (list.appender(), self.finished.to_rows());
        for block in ((whole & self.touched) - self.finished).iter() {
            let left = Coverage::whole(samples).without(self.taken[block]);
            list.push(Stamp::shared(block, left.pixels()), left);
        }
        for &(stamp, coverage) in &self.stamps[stamps.clone()] {
            let (block, taken) = (stamp.block(), &mut self.taken[stamp.block()]);
            let is_finished = finished[block / BLOCK_COLUMNS] >> (block % BLOCK_COLUMNS) & 1 != 0;
            let left = if is_finished {
                Coverage::NONE
            } else {
                coverage.without(*taken)
            };
            *taken = taken.with(coverage);
            list.push(stamp, left);
        }
        self.stamps.truncate(stamps.start);
        self.touched |= whole | partial;
        self.finished |= whole;
        Some(triangle)
    }
}
