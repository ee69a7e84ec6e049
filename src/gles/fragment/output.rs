//! Writing fragments to the tile.

use super::blend::blend;
use super::color::Colors;
use super::slot::{ShadingContext, Slot};
use crate::gles::grid::BLOCKS;
use crate::gles::simd::*;
use crate::gles::{Blend, ColorFormat};

const OPAQUE: u32 = 0xff00_0000;

/// The order in which the pixels of a block round up as a level rises.
const DITHER_RANKS: Lanes<u32> = Lanes([0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5]);

/// The nearest pixels that a format can hold, or dithered ones, still at eight bits a channel.
#[inline(always)]
pub(in crate::gles) fn quantize<S: Simd>(
    pixels: Words<S>,
    format: ColorFormat,
    dither: bool,
) -> Words<S> {
    match format {
        ColorFormat::Rgba8 => pixels,
        ColorFormat::Rgb8 => pixels | OPAQUE,
        ColorFormat::Rgb565 => to_565(pixels, dither),
    }
}

#[inline(never)]
fn to_565<S: Simd>(pixels: Words<S>, dither: bool) -> Words<S> {
    vectorized!(pixels.simd, {
        let simd = pixels.simd;
        // In 255ths of a level. The dither stops short of both ends, so that a colour which the format
        // holds exactly stays as it is.
        let threshold = if dither {
            DITHER_RANKS.get(simd) * 10 + 52
        } else {
            127u32.splat(simd)
        };
        let mut result = OPAQUE.splat(simd);
        for (shift, width) in [(0, 5), (8, 6), (16, 5)] {
            let scaled = (pixels >> shift & 0xff) * ((1 << width) - 1) + threshold;
            // Division by 255, and then the level's top bits repeated to fill the byte.
            let level = (scaled * 257 + 257) >> 16;
            result |= (level << (8 - width) | level >> (2 * width - 8)) << shift;
        }
        result
    })
}

/// The commonest states each have a loop of their own.
pub(super) fn write<S: Simd>(
    simd: S,
    shading: &ShadingContext<'_>,
    slots: &[Slot],
    blocks: &mut [Lanes<u32>; BLOCKS],
) {
    let plain = shading.pipeline.write_mask == u32::MAX && shading.format != ColorFormat::Rgb565;
    let forced = if shading.format == ColorFormat::Rgba8 {
        0
    } else {
        OPAQUE
    };
    match shading.pipeline.blend {
        Blend::Replace if plain => write_replacing(simd, forced, slots, blocks),
        Blend::ALPHA if plain => write_over(simd, forced, slots, blocks),
        Blend::ALPHA_ADD if plain => write_adding(simd, forced, slots, blocks),
        _ => write_any(simd, shading, slots, blocks),
    }
}

macro_rules! for_each_block {
    ($simd:ident, $slots:ident, $blocks:ident, |$source:ident, $stored:ident| $pixels:expr) => {
        for slot in $slots {
            let block = &mut $blocks[slot.stamp.block()];
            let ($source, $stored) = (slot.color.get($simd), block.get($simd));
            block.set(mask($simd, slot.stamp.pixels()).select($pixels, $stored));
        }
    };
}

#[inline(never)]
fn write_replacing<S: Simd>(
    simd: S,
    forced: u32,
    slots: &[Slot],
    blocks: &mut [Lanes<u32>; BLOCKS],
) {
    vectorized!(simd, {
        for_each_block!(simd, slots, blocks, |source, stored| source.pack() | forced);
    })
}

#[inline(never)]
fn write_over<S: Simd>(simd: S, forced: u32, slots: &[Slot], blocks: &mut [Lanes<u32>; BLOCKS]) {
    vectorized!(simd, {
        for_each_block!(simd, slots, blocks, |source, stored| Colors::unpack(stored)
            .lerp(source, source.spread_alpha().factors())
            .pack()
            | forced);
    })
}

#[inline(never)]
fn write_adding<S: Simd>(simd: S, forced: u32, slots: &[Slot], blocks: &mut [Lanes<u32>; BLOCKS]) {
    vectorized!(simd, {
        for_each_block!(simd, slots, blocks, |source, stored| {
            let weighted = source.times(source.spread_alpha()).pack().to_bytes();
            Words::from_bytes(weighted.saturating_add(stored.to_bytes())) | forced
        });
    })
}

#[inline(never)]
fn write_any<S: Simd>(
    simd: S,
    shading: &ShadingContext<'_>,
    slots: &[Slot],
    blocks: &mut [Lanes<u32>; BLOCKS],
) {
    vectorized!(simd, {
        let (function, write_mask) = (shading.pipeline.blend, shading.pipeline.write_mask);
        let is_logic = matches!(function, Blend::Logic(_));
        let dither = shading.pipeline.state.dither;
        for_each_block!(simd, slots, blocks, |source, stored| {
            // A logic operation works on the bits that the format holds.
            let source = if is_logic {
                Colors::unpack(quantize(source.pack(), shading.format, dither))
            } else {
                source
            };
            quantize(
                blend(function, source, stored),
                shading.format,
                dither && !is_logic,
            ) & write_mask
                | stored & !write_mask
        });
    })
}
