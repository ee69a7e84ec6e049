//! The output of one stretch of geometry: vertices, and a bin of triangles for each tile.
//!
//! A vertex is a few quads of words: first x and y in sub-pixels, depth and 1/w, then its varyings.
//! Its address is that of its first word. Like quads of sixteen vertices lie together, so they are
//! stored as whole vectors, and any quad is fetched with one load.

use super::bins::{Bins, Packet};
use super::tile_bounds::TileBounds;
use crate::gles::Rect;
use crate::gles::pipeline_key::PipelineKey;
use crate::gles::recording::Cursor;
use crate::gles::scratch::keep_headroom;
use crate::gles::simd::*;
use crate::gles::varyings::MAX_WORDS;

/// The addresses from one quad of a vertex to its next.
pub(in crate::gles) const QUAD_STEP: u32 = 4 * LANES as u32;

/// What all the segments of a wave may hold together, in words and in packets. One that passes its
/// share stops at the next primitive, so even a frame of screen-sized triangles stays this small.
const WAVE_WORDS: usize = 8 << 20;
const WAVE_PACKETS: usize = 96 << 10;
/// A segment's share is at least one part in this many, however many threads there are.
const MAX_DIVISOR: usize = 16;
/// Small frames vary most in proportion, so every segment has room for this many words.
const LEAST_WORDS: usize = 32 << 10;
/// Up to this many segments each have room for what any of them took.
const FULL_HEADROOMS: usize = 16;

#[derive(Default)]
#[repr(align(128))]
pub(in crate::gles) struct Segment {
    /// Where its share of the recording starts, and the job before which it ends.
    pub jobs: (Cursor, usize),
    /// It never shrinks, so that words need not be zeroed again; `words_used` is its true length.
    vertices: Vec<Lanes<f32>>,
    words_used: usize,
    /// The next free vertex of the group that single vertices are put in, and that group's shape.
    single: Option<(u32, u32)>,
    pub bins: Bins,
    divisor: usize,
    /// The first primitive that there was no room for.
    pub stopped_at: Option<Cursor>,
}

impl Segment {
    /// Empties it, to be one of `count` segments of a wave.
    pub fn reset(&mut self, target: Rect, count: usize) {
        (self.words_used, self.single, self.stopped_at) = (0, None, None);
        self.divisor = count.min(MAX_DIVISOR);
        self.bins.reset(target);
    }

    /// Once a wave is drawn, gives each of its segments room for more than the fullest one took,
    /// since what falls to which changes from frame to frame. Many segments share the room of a few.
    pub fn keep_headroom(wave: &mut [Self]) {
        let (mut words, mut packets) = (LEAST_WORDS, 0);
        for segment in &*wave {
            words = words.max(segment.words_used);
            packets = packets.max(segment.bins.packets_wanted());
        }
        let parts = wave.len().div_ceil(FULL_HEADROOMS);
        for segment in wave {
            keep_headroom(&mut segment.vertices, words / LANES / parts);
            segment.bins.keep_headroom(packets / parts);
        }
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.words_used * self.divisor > WAVE_WORDS
            || self.bins.load() * self.divisor > WAVE_PACKETS
    }

    #[inline]
    pub fn words(&self) -> &[u32] {
        bytemuck::cast_slice(&self.vertices)
    }

    /// Asks for most of the vertices of a packet, and for the packet after it. Neighbouring
    /// triangles share their corners, so one corner of each finds nearly all.
    #[inline(never)]
    pub fn prefetch<S: Simd>(&self, simd: S, packet: &Packet, keys: &[PipelineKey]) {
        vectorized!(simd, {
            self.bins.prefetch_after(simd, packet);
            let words = self.words();
            let key = keys.get(usize::from(packet.keys[0]));
            for quad in 0..=key.map_or(0, |key| key.layout.words().div_ceil(4) as u32) {
                for &address in packet.corners[2].iter() {
                    prefetch(
                        simd,
                        words.as_ptr(),
                        address as usize + (quad * QUAD_STEP) as usize,
                    );
                }
            }
        })
    }

    /// Sets words aside for whole groups of vertices, and gives the address of the first.
    pub(super) fn allocate(&mut self, words: u32) -> u32 {
        debug_assert!(words.is_multiple_of(QUAD_STEP));
        let start = self.words_used;
        self.words_used += words as usize;
        if self.vertices.len() * LANES < self.words_used {
            self.vertices
                .resize(self.words_used / LANES, Lanes::default());
        }
        start as u32
    }

    /// Sets one vertex of so many quads aside.
    pub(super) fn allocate_single(&mut self, quads: u32) -> u32 {
        let address = match self.single {
            Some((next, shape)) if shape == quads && next % QUAD_STEP != 0 => next,
            _ => self.allocate(quads * QUAD_STEP),
        };
        self.single = Some((address + 4, quads));
        address
    }

    /// Stores one quad of a group of vertices, from a vector for each of its words.
    #[inline(always)]
    pub(super) fn store_quads<S: Simd>(&mut self, address: u32, [a, b, c, d]: [Floats<S>; 4]) {
        debug_assert!(address.is_multiple_of(QUAD_STEP), "a group starts there");
        let quads =
            transpose_within_quarters::<S>([a.bitcast(), b.bitcast(), c.bitcast(), d.bitcast()]);
        for (lanes, quads) in self.vertices[address as usize / LANES..][..4]
            .iter_mut()
            .zip(quads)
        {
            lanes.set::<S>(quads.bitcast());
        }
    }

    /// Stores the words of a group of vertices after their position, of which so many quads count.
    #[inline(always)]
    pub(super) fn store_varyings<S: Simd>(
        &mut self,
        simd: S,
        address: u32,
        quads: u32,
        words: &[Lanes<f32>; MAX_WORDS],
    ) {
        for (quad, [a, b, c, d]) in (1..=quads).zip(words.as_chunks().0) {
            self.store_quads(
                address + quad * QUAD_STEP,
                [a.get(simd), b.get(simd), c.get(simd), d.get(simd)],
            );
        }
    }

    /// The words of a vertex after its position, of which so many quads count.
    pub(super) fn varyings(&self, address: u32, quads: u32) -> [u32; MAX_WORDS] {
        let mut words = [0; MAX_WORDS];
        for (quad, words) in (1..=quads).zip(words.as_chunks_mut::<4>().0) {
            *words = self.words().as_chunks().0[(address + quad * QUAD_STEP) as usize / 4];
        }
        words
    }

    pub(super) fn set_quad(&mut self, address: u32, quad: [u32; 4]) {
        bytemuck::cast_slice_mut(&mut self.vertices)[address as usize / 4] = quad;
    }

    /// Bins some of sixteen triangles, in order.
    #[inline(always)]
    pub(super) fn add_triangles<S: Simd>(
        &mut self,
        simd: S,
        spans: &[Lanes<i32>; 4],
        corners: &[Lanes<u32>; 3],
        mut lanes: u16,
        key: u16,
    ) {
        let tile_bounds = TileBounds::new(simd, self.bins.columns(), spans);
        loop {
            let large = lanes & !tile_bounds.small;
            let run = lanes & before_first(large);
            self.bins
                .add_small_triangles(simd, &tile_bounds, run, corners, key);
            let Some(lane) = SetBits(large).next() else {
                break;
            };
            self.add_large_triangle(across(spans, lane), across(corners, lane), key);
            lanes &= !(run | 1 << lane);
        }
    }

    /// The same for halves of rectangles. Of a small one that has both, the first is binned alone,
    /// under the second key. `first_halves` are every other lane.
    #[inline(never)]
    pub(super) fn add_rectangles<S: Simd>(
        &mut self,
        simd: S,
        spans: &[Lanes<i32>; 4],
        corners: &[Lanes<u32>; 3],
        lanes: u16,
        first_halves: u16,
        keys: [u16; 2],
    ) {
        vectorized!(simd, {
            let whole = lanes
                & lanes >> 1
                & first_halves
                & TileBounds::new(simd, self.bins.columns(), spans).small;
            self.add_under_two_keys(simd, spans, corners, lanes & !(whole << 1), whole, keys);
        })
    }

    /// Bins some of sixteen triangles in order, those among `seconds` under the second key.
    #[inline(never)]
    pub(super) fn add_under_two_keys<S: Simd>(
        &mut self,
        simd: S,
        spans: &[Lanes<i32>; 4],
        corners: &[Lanes<u32>; 3],
        mut lanes: u16,
        seconds: u16,
        keys: [u16; 2],
    ) {
        vectorized!(simd, {
            while lanes != 0 {
                let is_second = seconds >> lanes.trailing_zeros() & 1 != 0;
                let run = lanes & before_first(lanes & if is_second { !seconds } else { seconds });
                self.add_triangles(simd, spans, corners, run, keys[usize::from(is_second)]);
                lanes &= !run;
            }
        })
    }

    /// Bins a triangle in each tile that it may touch, given the first and last pixel of each axis.
    pub(super) fn add_large_triangle(&mut self, span: [i32; 4], corners: [u32; 3], key: u16) {
        let words: &[u32] = bytemuck::cast_slice(&self.vertices);
        let point = |address: u32| [0, 1].map(|axis| words[address as usize + axis] as i32);
        self.bins.add_large_triangle(span, corners, point, key);
    }
}
