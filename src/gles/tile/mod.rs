//! From binned triangles to finished pixels, one tile at a time.
//!
//! A tile is 64×32 pixels in blocks of 4×4, so that its colour and depth stay in L1 and a block is
//! one vector. [`setup`] prepares the edges of sixteen triangles at once, [`cover`] finds their
//! pixels and [`raster`] tests their depth.
//!
//! Opaque triangles are not shaded as they come. They only leave their depth, and their ID in a
//! [`visibility`] buffer, which is later resolved by shading each pixel once. That makes overdraw
//! nearly free whatever the order of draws, and it fills the lanes: the sixteen pixels of a block are
//! textured together even if they belong to sixteen triangles. Every other triangle is shaded in
//! order, after the visibility buffer has been resolved.
//!
//! Multisampling is the same work once a sample, with the edges and depth shifted to the sample and
//! the varyings left at the pixel's centre. It costs four times as much, and single-sampled
//! drawing pays nothing for its existence.

mod bands;
mod context;
mod cover;
mod hierarchical_z;
mod raster;
mod scissor_mask;
mod setup;
mod store;
mod visibility;

pub(super) use bands::Bands;
pub(super) use store::TileStore;

use super::block::Buffers;
use super::geometry::{PacketKind, Segment};
use super::grid::SAMPLE_OFFSETS;
use super::recording::Recording;
use super::scratch::grown_to;
use super::simd::*;
use context::{Deferred, TileContext};
use cover::Coverage;
use store::Tile;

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
    deferred: Box<Deferred>,
    coverage: Coverage,
}

impl Default for Scratch {
    fn default() -> Self {
        Self {
            samples: Vec::with_capacity(SAMPLE_OFFSETS.len()),
            deferred: Box::default(),
            coverage: Coverage::default(),
        }
    }
}

/// Draws a tile's share of a wave.
pub(super) fn draw<S: Simd>(simd: S, wave: &Wave<'_, '_>, tile: &mut Tile, scratch: &mut Scratch) {
    let recording = wave.recording;
    let count = recording.config.samples.count();
    let samples = if !wave.keep && !tile.contents.is_buffered() {
        grown_to(&mut scratch.samples, count)
    } else {
        &mut tile.samples[..]
    };
    let before = tile.contents;
    for (sample, buffers) in samples.iter_mut().enumerate() {
        let mut contents = before;
        let mut context = TileContext {
            recording,
            area: tile.area,
            sample,
            buffers,
            deferred: &mut scratch.deferred,
        };
        let mut drawing = false;
        for segment in wave.segments {
            let mut packets = segment.bins.of_tile(tile.index).peekable();
            while let Some(packet) = packets.next() {
                if let Some(next) = packets.peek() {
                    segment.prefetch(simd, next, &recording.keys);
                }
                tile.changed = true;
                match packet.kind {
                    PacketKind::Clear(index) => {
                        context.resolve(simd);
                        contents.clear(
                            simd,
                            &recording.clears[usize::from(index)],
                            &mut context,
                            wave.bands,
                        );
                        drawing = false;
                    }
                    PacketKind::Triangles => {
                        if !drawing {
                            // The buffers are filled only now, so a tile that is merely cleared costs nothing.
                            context.deferred.planes.clear();
                            context.deferred.hi_z.reset(contents.uniform_depth());
                            contents.materialize(simd, &mut context, wave.bands);
                            drawing = true;
                            if wave.last {
                                wave.bands.prefetch(simd, tile.area);
                            }
                        }
                        raster::draw_packet(
                            simd,
                            &mut context,
                            &mut scratch.coverage,
                            segment.words(),
                            packet,
                        );
                    }
                }
            }
        }
        context.resolve(simd);
        tile.contents = contents;
    }
    if wave.last && std::mem::take(&mut tile.changed) {
        tile.contents
            .write_out(simd, samples, tile.area, recording.config.color, wave.bands);
    }
}
