//! From binned triangles to finished pixels, one tile at a time.
//!
//! A tile is 64×32 pixels in blocks of 4×4, so that its colour and depth stay in L1 and a block is
//! one vector. [`setup`] looks at sixteen triangles at once, and [`raster`] hands each to one of two
//! rasterisers. [`small`] fills its lanes with many triangles, and [`large`] deals in whole blocks.
//! The choice depends on the triangle alone, so the two need not round alike.
//!
//! Opaque triangles are not shaded as they come. Small ones leave their ID in a [`visibility`]
//! buffer and large ones wait in a [`pending`] list, and later each pixel is shaded once. That makes
//! overdraw nearly free whatever the order of draws, and it fills the lanes: the sixteen pixels of a
//! block are textured together even if they belong to sixteen triangles. Every other triangle is
//! shaded in order, after the opaque ones before it.
//!
//! With multisampling, edges and depth are tested for each sample, and a triangle is shaded once
//! for each pixel that it shows in.

mod bands;
mod context;
mod depth;
mod hierarchical_z;
mod large;
mod pending;
mod raster;
mod run;
mod scissor_mask;
mod setup;
mod small;
mod stamp_list;
mod store;
mod visibility;

pub(super) use bands::Bands;
pub(super) use store::{Keep, TileStore};

use super::block::{BlockSet, Buffers, Framebuffer};
use super::geometry::{PacketKind, Segment};
use super::grid::MAX_SAMPLES;
use super::recording::Recording;
use super::scratch::grown_to;
use super::simd::*;
use context::{Deferred, TileContext};
use raster::Rasterizer;
use store::Tile;

/// What the tiles of one wave share.
pub(super) struct Wave<'a, 'b> {
    pub recording: &'a Recording,
    pub segments: &'a [Segment],
    pub bands: &'a Bands<'b>,
    /// Whether the pixels are due after this wave.
    pub last: bool,
    pub keep: Keep,
}

/// The memory of one thread.
pub(super) struct Scratch {
    /// For tiles that need not outlive their drawing.
    samples: Vec<Buffers>,
    deferred: Box<Deferred>,
    rasterizer: Box<Rasterizer>,
}

impl Default for Scratch {
    fn default() -> Self {
        Self {
            samples: Vec::with_capacity(MAX_SAMPLES),
            deferred: Box::default(),
            rasterizer: Box::default(),
        }
    }
}

/// Draws a tile's share of a wave.
pub(super) fn draw<S: Simd>(simd: S, wave: &Wave<'_, '_>, tile: &mut Tile, scratch: &mut Scratch) {
    let recording = wave.recording;
    let count = recording.config.samples.count();
    if tile.contents.is_buffered() {
        let mut packets = wave
            .segments
            .iter()
            .flat_map(|it| it.bins.of_tile(tile.index));
        if let Some(PacketKind::Clear(index)) = packets.next().map(|packet| packet.kind) {
            let clear = &recording.clears[usize::from(index)];
            tile.contents.drop_cleared_depth(clear, tile.area);
        }
    }
    // A worker's own buffers are in its cache, and a tile's are not.
    let is_in_scratch = wave.keep != Keep::Everything && !tile.contents.is_buffered();
    let samples = if is_in_scratch {
        grown_to(&mut scratch.samples, count)
    } else {
        &mut tile.samples[..]
    };
    let mut context = TileContext {
        recording,
        segments: wave.segments,
        area: tile.area,
        target: Framebuffer {
            samples,
            split: tile.contents.split,
        },
        deferred: &mut scratch.deferred,
        stored_layers: &mut tile.layers,
    };
    let mut drawing = false;
    for (number, segment) in wave.segments.iter().enumerate() {
        let mut packets = segment.bins.of_tile(tile.index).peekable();
        while let Some(packet) = packets.next() {
            if let Some(next) = packets.peek() {
                segment.prefetch(simd, next, &recording.keys);
            }
            tile.changed = true;
            match packet.kind {
                PacketKind::Clear(index) => {
                    if std::mem::take(&mut drawing) {
                        finish(simd, &mut context, true);
                    }
                    tile.contents.clear(
                        simd,
                        &recording.clears[usize::from(index)],
                        &mut context,
                        wave.bands,
                    );
                }
                PacketKind::Triangles => {
                    if !std::mem::replace(&mut drawing, true) {
                        // The buffers are filled only now, so a tile that is merely cleared costs nothing.
                        context.deferred.planes.clear();
                        context
                            .deferred
                            .hi_z
                            .reset(tile.contents.uniform_depth(), tile.may_hide);
                        tile.contents.materialize(simd, &mut context, wave.bands);
                    }
                    scratch
                        .rasterizer
                        .draw_packet(simd, &mut context, number, packet);
                }
            }
        }
    }
    if drawing {
        tile.may_hide = context.deferred.hi_z.may_hide()
            || context
                .deferred
                .layers
                .as_slice()
                .iter()
                .any(|layer| layer.plane.farthest < 1.0);
        finish(simd, &mut context, wave.keep == Keep::Everything);
        if wave.keep == Keep::DepthAndStencil {
            context
                .stored_layers
                .take_from(&mut context.deferred.layers);
        }
    }
    tile.contents.split = context.target.split;
    if wave.last && std::mem::take(&mut tile.changed) {
        tile.contents.write_out(
            simd,
            context.target.samples,
            tile.area,
            recording.config.color,
            wave.bands,
        );
    }
    if is_in_scratch && wave.keep == Keep::DepthAndStencil {
        tile.store_depth_and_stencil(&scratch.samples);
    }
}

/// Brings the colour buffer up to date, and the depth buffer if that is wanted again.
fn finish<S: Simd>(simd: S, context: &mut TileContext<'_>, keep_depth: bool) {
    context.resolve(simd);
    if keep_depth {
        context
            .deferred
            .layers
            .expand(simd, BlockSet::ALL, context.target.samples);
    }
}
