//! From binned triangles to finished pixels, one tile at a time.
//!
//! A tile is 64×32 pixels in blocks of 4×4, so that its colour and depth stay in L1 and a block is
//! one vector. [`setup`] prepares the edges of sixteen triangles at once, [`cover`] finds their
//! pixels and [`raster`] tests their depth.
//!
//! Opaque triangles are not shaded as they come. They only leave their depth and their number in
//! each pixel that they win, and [`owners`] later shades each pixel once, for its last owner. That
//! makes overdraw nearly free whatever the order of draws, and it fills the lanes: the sixteen
//! pixels of a block are textured together even if they belong to sixteen triangles. Every other
//! triangle is shaded in order, after the owners so far.
//!
//! Multisampling is the same work once a sample, with the edges and depth shifted to the sample and
//! the varyings left at the pixel's centre. It costs four times as much, and single-sampled
//! drawing pays nothing for its existence.

mod bands;
mod cover;
mod cut;
mod depth_stencil;
mod horizon;
mod owners;
mod raster;
mod setup;
mod stamp;
mod store;

pub(super) use bands::Bands;
pub(super) use depth_stencil::{compare, test_block};
pub(super) use owners::{OWNER_LANE_BITS, first_gradient_of};
pub(super) use stamp::Stamp;
pub(super) use store::{Buffers, TileStore};

use super::Rect;
use super::engine::grown_to;
use super::fragment::{Gradient, Queue, Shader};
use super::geometry::{PacketKind, SUBPIXELS, Segment};
use super::recording::Recording;
use super::simd::*;
use cover::Coverage;
use horizon::Horizon;
use owners::{MAX_GRADIENTS, Owners};
use store::Tile;

pub(super) const TILE_WIDTH: usize = 64;
pub(super) const TILE_HEIGHT: usize = 32;
const BLOCK_SIDE: usize = 4;
const BLOCK_COLUMNS: usize = TILE_WIDTH / BLOCK_SIDE;
const BLOCK_ROWS: usize = TILE_HEIGHT / BLOCK_SIDE;
pub(super) const BLOCKS: usize = BLOCK_COLUMNS * BLOCK_ROWS;
const _: () = assert!(BLOCK_SIDE * BLOCK_SIDE == LANES, "a block is a vector");
const _: () = assert!(
    BLOCK_COLUMNS == LANES,
    "so is a value for each block of a row"
);

/// From a pixel's centre to its four samples, in sub-pixels.
const SAMPLE_OFFSETS: [[i32; 2]; 4] = [[-32, -96], [96, -32], [-96, 32], [32, 96]];
pub(super) const SAMPLE_REACH: i32 = 96;

/// From a pixel's centre to one of its samples, in pixels.
pub(super) fn sample_offset(sample: usize) -> [f32; 2] {
    SAMPLE_OFFSETS[sample].map(|offset| offset as f32 / SUBPIXELS)
}

/// The coordinates, within the tile, of the pixels of each column or row of blocks.
const fn axis<const N: usize>(lanes_a_step: usize) -> [Lanes<f32>; N] {
    let mut axis = [Lanes([0.0; LANES]); N];
    let mut n = 0;
    while n < N * LANES {
        let (block, lane) = (n / LANES, n % LANES);
        axis[block].0[lane] = (block * BLOCK_SIDE + lane / lanes_a_step % BLOCK_SIDE) as f32;
        n += 1;
    }
    axis
}

static COLUMNS: [Lanes<f32>; BLOCK_COLUMNS] = axis(1);
static ROWS: [Lanes<f32>; BLOCK_ROWS] = axis(BLOCK_SIDE);

/// The x and y of a block's pixels within the tile.
#[inline(always)]
pub(super) fn block_pixels<S: Simd>(simd: S, block: usize) -> [Floats<S>; 2] {
    [
        COLUMNS[block % BLOCK_COLUMNS].get(simd),
        ROWS[block / BLOCK_COLUMNS % BLOCK_ROWS].get(simd),
    ]
}

/// What the tiles of one wave share.
pub(super) struct Wave<'a, 'b> {
    pub recording: &'a Recording,
    pub segments: &'a [Segment],
    pub bands: &'a Bands<'b>,
    /// Whether the pixels are due after this wave.
    pub last: bool,
    /// Whether the tiles may be drawn on again.
    pub keep: bool,
}

/// The memory of one thread.
pub(super) struct Scratch {
    /// For tiles that need not outlive their drawing.
    samples: Vec<Buffers>,
    work: Box<Work>,
    coverage: Coverage,
}

impl Default for Scratch {
    fn default() -> Self {
        Self {
            samples: Vec::with_capacity(SAMPLE_OFFSETS.len()),
            work: Box::default(),
            coverage: Coverage::default(),
        }
    }
}

struct Work {
    /// The varyings of the triangles that own or await pixels.
    gradients: Vec<Gradient>,
    owners: Owners,
    horizon: Horizon,
    queue: Queue,
}

impl Default for Work {
    fn default() -> Self {
        Self {
            gradients: Vec::with_capacity(MAX_GRADIENTS),
            owners: Owners::default(),
            horizon: Horizon::default(),
            queue: Queue::default(),
        }
    }
}

/// One sample of one tile, being drawn.
struct Canvas<'a> {
    recording: &'a Recording,
    /// The tile's pixels in the target.
    area: Rect,
    sample: usize,
    buffers: &'a mut Buffers,
    work: &'a mut Work,
}

impl Canvas<'_> {
    /// Shades the fragments in the queue.
    fn drain<S: Simd>(&mut self, simd: S) {
        let Work {
            gradients,
            owners,
            queue,
            ..
        } = &mut *self.work;
        if !queue.is_empty() {
            let program = &self.recording.programs[usize::from(queue.program)];
            let prepared = &self.recording.states[program.state];
            let shader = Shader {
                program,
                prepared,
                format: self.recording.config.color,
                sample: self.sample,
            };
            queue.drain(simd, &shader, gradients, owners.blocks(), self.buffers);
        }
    }

    /// Shades whatever must be in the colour buffer before a program draws.
    #[inline(always)]
    fn turn_to<S: Simd>(&mut self, simd: S, program: u16, opaque: bool) {
        if self.work.queue.program != program && !self.work.queue.is_empty() {
            self.drain(simd);
        }
        if !opaque {
            owners::shade(simd, self);
            self.work.queue.program = program;
        }
    }

    /// Shades everything that is waiting, so that the colour buffer is up to date.
    fn settle<S: Simd>(&mut self, simd: S) {
        self.drain(simd);
        owners::shade(simd, self);
    }
}

/// Draws a tile's share of a wave.
pub(super) fn draw<S: Simd>(simd: S, wave: &Wave<'_, '_>, tile: &mut Tile, scratch: &mut Scratch) {
    let recording = wave.recording;
    let count = recording.config.samples.count();
    let samples = if !wave.keep && !tile.contents.is_held() {
        grown_to(&mut scratch.samples, count)
    } else {
        &mut tile.samples[..]
    };
    let before = tile.contents;
    for (sample, buffers) in samples.iter_mut().enumerate() {
        let mut contents = before;
        let mut canvas = Canvas {
            recording,
            area: tile.area,
            sample,
            buffers,
            work: &mut scratch.work,
        };
        let mut drawing = false;
        for segment in wave.segments {
            let mut packets = segment.bins.of_tile(tile.index).peekable();
            while let Some(packet) = packets.next() {
                if let Some(next) = packets.peek() {
                    segment.prefetch(simd, next, &recording.programs);
                }
                tile.changed = true;
                match packet.kind {
                    PacketKind::Clear(index) => {
                        canvas.settle(simd);
                        contents.clear(
                            simd,
                            &recording.clears[usize::from(index)],
                            &mut canvas,
                            wave.bands,
                        );
                        drawing = false;
                    }
                    PacketKind::Triangles => {
                        if !drawing {
                            canvas.work.gradients.clear();
                            canvas.work.horizon.reset(contents.uniform_depth());
                            contents.hold_all(simd, &mut canvas, wave.bands);
                            drawing = true;
                            if wave.last {
                                wave.bands.prefetch(simd, tile.area);
                            }
                        }
                        raster::draw_packet(
                            simd,
                            &mut canvas,
                            &mut scratch.coverage,
                            segment.words(),
                            packet,
                        );
                    }
                }
            }
        }
        canvas.settle(simd);
        tile.contents = contents;
    }
    if wave.last && std::mem::take(&mut tile.changed) {
        tile.contents
            .write_out(simd, samples, tile.area, recording.config.color, wave.bands);
    }
}
