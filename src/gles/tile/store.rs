//! What tiles hold between waves and between passes.
//!
//! A buffer is not touched until a triangle needs it: a clear of a whole tile only notes the value,
//! and the target's pixels are read only if no such clear came first.

use super::bands::Bands;
use super::context::TileContext;
use super::depth::DepthLayers;
use super::scissor_mask::ScissorMask;
use crate::gles::block::{BlockSet, Buffers};
use crate::gles::fragment::quantize;
use crate::gles::grid::{BLOCKS, TILE_HEIGHT, TILE_WIDTH};
use crate::gles::pipeline::{to_pixel, unit_interval};
use crate::gles::simd::*;
use crate::gles::{Clear, ColorFormat, Config, Rect};

#[derive(Clone, Copy, PartialEq)]
enum Content<T> {
    /// This value everywhere.
    Uniform(T),
    /// What [`Buffers`] has.
    Buffered,
}

/// Where a tile's values are to be found.
#[derive(Clone, Copy)]
pub(super) struct Contents {
    /// `None` while the target's own pixels are the truth.
    color: Option<Content<u32>>,
    depth: Content<f32>,
    stencil: Content<u8>,
    /// See [`Framebuffer::split`](crate::gles::block::Framebuffer).
    pub split: BlockSet,
}

impl Contents {
    /// Whether any of it is in buffers.
    pub fn is_buffered(&self) -> bool {
        self.color == Some(Content::Buffered)
            || self.depth == Content::Buffered
            || self.stencil == Content::Buffered
    }

    /// Forgets buffered depth that is about to be cleared, so that the tile need not be drawn in its own buffers.
    pub fn drop_cleared_depth(&mut self, clear: &Clear, area: Rect) {
        let covers = clear
            .scissor
            .and_then(|it| ScissorMask::new(it, area))
            .is_none();
        if let (true, Some(depth)) = (covers, clear.depth) {
            self.depth = Content::Uniform(unit_interval(depth));
        }
    }

    pub fn uniform_depth(&self) -> Option<f32> {
        if let Content::Uniform(depth) = self.depth {
            Some(depth)
        } else {
            None
        }
    }

    /// Fills the buffers, so that they can be drawn on. Depth of one value is left as a layer.
    #[inline(never)]
    pub fn materialize<S: Simd>(
        &mut self,
        simd: S,
        context: &mut TileContext<'_>,
        bands: &Bands<'_>,
    ) {
        vectorized!(simd, {
            let (config, target) = (context.recording.config, &mut context.target);
            let first = &mut target.samples[0].color;
            if self.color != Some(Content::Buffered) {
                target.split = BlockSet::NONE;
            }
            match self.color.replace(Content::Buffered) {
                None => bands.read(simd, context.area, config.color, first),
                Some(Content::Uniform(pixel)) => first.fill(Lanes([pixel; LANES])),
                Some(Content::Buffered) => {}
            }
            if self.depth == Content::Buffered {
                context
                    .stored_layers
                    .expand(simd, BlockSet::ALL, target.samples);
            } else {
                context.stored_layers.reset(None);
            }
            context
                .deferred
                .layers
                .reset(self.uniform_depth().filter(|_| config.depth));
            if config.depth {
                self.depth = Content::Buffered;
            }
            if let (true, Content::Uniform(stencil)) = (config.stencil, self.stencil) {
                target
                    .samples
                    .iter_mut()
                    .for_each(|buffers| buffers.stencil.fill([stencil; LANES]));
                self.stencil = Content::Buffered;
            }
        })
    }

    #[inline(never)]
    pub fn clear<S: Simd>(
        &mut self,
        simd: S,
        clear: &Clear,
        context: &mut TileContext<'_>,
        bands: &Bands<'_>,
    ) {
        vectorized!(simd, {
            let format = context.recording.config.color;
            let color_mask = format.write_mask(clear.color_mask);
            let color = match clear.color {
                Some(color) if color_mask != 0 => {
                    Some(quantize(to_pixel(color).splat(simd), format, clear.dither))
                }
                _ => None,
            };
            let depth = clear.depth.map(unit_interval);
            let stencil = clear.stencil.filter(|_| clear.stencil_mask != 0);
            let scissor = clear
                .scissor
                .and_then(|scissor| ScissorMask::new(scissor, context.area));
            let is_color_uniform = match color {
                Some(block) => color_mask == u32::MAX && block.simd_eq(block[0]).all_true(),
                None => true,
            };
            // A fast clear: the value is noted, and no buffer is touched.
            if scissor.is_none()
                && is_color_uniform
                && (stencil.is_none() || clear.stencil_mask == u8::MAX)
            {
                if let Some(block) = color {
                    self.color = Some(Content::Uniform(block[0]));
                }
                self.depth = depth.map_or(self.depth, Content::Uniform);
                self.stencil = stencil.map_or(self.stencil, Content::Uniform);
                return;
            }
            self.materialize(simd, context, bands);
            context
                .deferred
                .layers
                .expand(simd, BlockSet::ALL, context.target.samples);
            for buffers in &mut *context.target.samples {
                for block in 0..BLOCKS {
                    let inside = mask(
                        simd,
                        scissor.map_or(u16::MAX, |scissor| scissor.pixels(block)),
                    );
                    if let Some(color) = color {
                        let old = buffers.color[block].get(simd);
                        buffers.color[block]
                            .set(inside.select(old & !color_mask | color & color_mask, old));
                    }
                    if let Some(depth) = depth {
                        buffers.depth[block].set_where(inside, depth.splat(simd));
                    }
                    if let Some(stencil) = stencil {
                        for lane in SetBits(bits(inside)) {
                            let value = &mut buffers.stencil[block][lane];
                            *value = *value & !clear.stencil_mask | stencil & clear.stencil_mask;
                        }
                    }
                }
            }
        })
    }

    /// Puts the tile's colours, averaged over its samples, in the target.
    #[inline(never)]
    pub fn write_out<S: Simd>(
        &self,
        simd: S,
        samples: &[Buffers],
        area: Rect,
        format: ColorFormat,
        bands: &Bands<'_>,
    ) {
        vectorized!(simd, {
            match (self.color, samples) {
                (None, _) => {}
                (Some(Content::Uniform(pixel)), _) => bands.fill(simd, area, pixel),
                (Some(Content::Buffered), [first, ..]) if self.split.is_empty() => {
                    bands.write(simd, area, &first.color)
                }
                (Some(Content::Buffered), _) => {
                    const ALTERNATE: u32 = 0x00ff_00ff;
                    // Two channels a word, each with room for the sum of four samples and for rounding.
                    debug_assert_eq!(samples.len(), 4);
                    let mut means = samples[0].color;
                    for block in self.split.iter() {
                        let [mut even, mut odd] = [0x0002_0002u32.splat(simd); 2];
                        for sample in samples {
                            let pixels = sample.color[block].get(simd);
                            (even, odd) =
                                (even + (pixels & ALTERNATE), odd + (pixels >> 8 & ALTERNATE));
                        }
                        means[block].set(quantize(
                            even >> 2 & ALTERNATE | (odd >> 2 & ALTERNATE) << 8,
                            format,
                            false,
                        ));
                    }
                    bands.write(simd, area, &means);
                }
            }
        })
    }
}

pub(in crate::gles) struct Tile {
    /// Its place in the bins.
    pub(super) index: usize,
    /// Its pixels in the target.
    pub(super) area: Rect,
    pub(super) contents: Contents,
    /// Whether the target may lack something drawn here.
    pub(super) changed: bool,
    /// Whether its stored depth is worth measuring when drawing goes on.
    pub(super) may_hide: bool,
    /// Empty until the tile first has to outlive a wave.
    pub(super) samples: Vec<Buffers>,
    /// Buffered depth that is still planes. The next pass will most likely clear it unseen.
    pub(super) layers: DepthLayers,
}

impl Tile {
    /// Takes what is buffered, but for colour, from the buffers that the tile was drawn in.
    pub(super) fn store_depth_and_stencil(&mut self, drawn: &[Buffers]) {
        for (own, drawn) in self.samples.iter_mut().zip(drawn) {
            if self.contents.depth == Content::Buffered {
                for block in self.layers.buffered().iter() {
                    own.depth[block] = drawn.depth[block];
                }
            }
            if self.contents.stencil == Content::Buffered {
                own.stencil = drawn.stencil;
            }
        }
        self.contents.color = None;
    }
}

/// What the tiles must still hold after a wave.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::gles) enum Keep {
    Nothing,
    /// For a later pass, which reads its colours from the target.
    DepthAndStencil,
    /// For more of this pass.
    Everything,
}

/// The tiles of a target, row by row.
#[derive(Default)]
pub(in crate::gles) struct TileStore {
    tiles: Vec<Tile>,
    in_use: usize,
    samples: usize,
}

impl TileStore {
    /// Starts afresh over a target's own pixels. Memory is kept, whatever the size.
    pub fn reset(&mut self, width: u32, height: u32, config: Config) {
        let columns = (width as usize).div_ceil(TILE_WIDTH);
        (self.in_use, self.samples) = (
            columns * (height as usize).div_ceil(TILE_HEIGHT),
            config.samples.count(),
        );
        let contents = Contents {
            color: None,
            depth: Content::Uniform(1.0),
            stencil: Content::Uniform(0),
            split: BlockSet::NONE,
        };
        for index in 0..self.in_use {
            let whole = Rect::new(
                (index % columns * TILE_WIDTH) as i32,
                (index / columns * TILE_HEIGHT) as i32,
                TILE_WIDTH as u32,
                TILE_HEIGHT as u32,
            );
            let area = whole.intersection(Rect::from_size(width, height));
            match self.tiles.get_mut(index) {
                Some(tile) => {
                    (tile.area, tile.contents, tile.changed) = (area, contents, false);
                    if tile.samples.len() != self.samples {
                        tile.samples.clear();
                    }
                }
                None => self.tiles.push(Tile {
                    index,
                    area,
                    contents,
                    changed: false,
                    may_hide: false,
                    samples: Vec::new(),
                    layers: DepthLayers::EMPTY,
                }),
            }
        }
    }

    /// Takes the target's pixels as the truth, since their owner may have changed them.
    pub fn forget_color(&mut self) {
        self.tiles
            .iter_mut()
            .for_each(|tile| tile.contents.color = None);
    }

    /// The tiles, with memory of their own if they are to be kept.
    pub fn for_wave(&mut self, keep: Keep) -> &mut [Tile] {
        let tiles = &mut self.tiles[..self.in_use];
        if keep != Keep::Nothing {
            tiles
                .iter_mut()
                .for_each(|tile| tile.samples.resize_with(self.samples, Buffers::default));
        }
        tiles
    }
}
