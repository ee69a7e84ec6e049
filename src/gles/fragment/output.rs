//! Writing fragments to the tile.

use super::batch::{Batch, ShadingContext};
use super::blend::blend;
use super::color::Colors;
use crate::gles::block::{BlockSet, Coverage, Framebuffer};
use crate::gles::grid::MAX_SAMPLES;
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
    batch: &Batch<'_>,
    colors: &[Lanes<u32>],
    target: &mut Framebuffer<'_>,
) {
    let plain = shading.pipeline.write_mask == u32::MAX && shading.format != ColorFormat::Rgb565;
    let forced = if shading.format == ColorFormat::Rgba8 {
        0
    } else {
        OPAQUE
    };
    match shading.pipeline.blend {
        Blend::Replace if plain => write_with(simd, Replace(forced), batch, colors, target),
        Blend::ALPHA if plain => write_with(simd, Over(forced), batch, colors, target),
        Blend::ALPHA_ADD if plain => write_with(simd, Add(forced), batch, colors, target),
        _ => write_with(simd, shading, batch, colors, target),
    }
}

/// How a fragment's colour meets the stored one.
trait Blender: Copy {
    /// Whether the stored colour plays no part.
    const REPLACES: bool = false;

    fn blend<S: Simd>(self, source: Words<S>, stored: Words<S>) -> Words<S>;

    #[inline(always)]
    fn apply<S: Simd>(self, source: Words<S>, pixels: u16, block: &mut Lanes<u32>) {
        let stored = block.get(source.simd);
        block.set(mask(source.simd, pixels).select(self.blend(source, stored), stored));
    }
}

/// Each of these holds the bits that the format forces to 1.
#[derive(Clone, Copy)]
struct Replace(u32);
#[derive(Clone, Copy)]
struct Over(u32);
#[derive(Clone, Copy)]
struct Add(u32);

impl Blender for Replace {
    const REPLACES: bool = true;

    #[inline(always)]
    fn blend<S: Simd>(self, source: Words<S>, _: Words<S>) -> Words<S> {
        source | self.0
    }
}

impl Blender for Over {
    #[inline(always)]
    fn blend<S: Simd>(self, source: Words<S>, stored: Words<S>) -> Words<S> {
        let source = Colors::unpack(source);
        Colors::unpack(stored)
            .lerp(source, source.spread_alpha().factors())
            .pack()
            | self.0
    }
}

impl Blender for Add {
    #[inline(always)]
    fn blend<S: Simd>(self, source: Words<S>, stored: Words<S>) -> Words<S> {
        let source = Colors::unpack(source);
        let weighted = source.times(source.spread_alpha()).pack().to_bytes();
        Words::from_bytes(weighted.saturating_add(stored.to_bytes())) | self.0
    }
}

impl Blender for &ShadingContext<'_> {
    #[inline(always)]
    fn blend<S: Simd>(self, source: Words<S>, stored: Words<S>) -> Words<S> {
        blend_any(self, source, stored)
    }
}

#[inline(never)]
fn blend_any<S: Simd>(
    shading: &ShadingContext<'_>,
    source: Words<S>,
    stored: Words<S>,
) -> Words<S> {
    vectorized!(source.simd, {
        let (function, write_mask) = (shading.pipeline.blend, shading.pipeline.write_mask);
        let (is_logic, dither) = (
            matches!(function, Blend::Logic(_)),
            shading.pipeline.state.dither,
        );
        // A logic operation works on the bits that the format holds.
        let source = if is_logic {
            quantize(source, shading.format, dither)
        } else {
            source
        };
        let blended = blend(
            function,
            shading.pipeline.blend_color,
            Colors::unpack(source),
            stored,
        );
        quantize(blended, shading.format, dither && !is_logic) & write_mask | stored & !write_mask
    })
}

#[inline(never)]
fn write_with<S: Simd, B: Blender>(
    simd: S,
    blender: B,
    batch: &Batch<'_>,
    colors: &[Lanes<u32>],
    target: &mut Framebuffer<'_>,
) {
    vectorized!(simd, {
        let mut slots = batch.stamps.iter().zip(colors).zip(&*batch.coverage);
        if let [only] = target.samples {
            for ((stamp, color), _) in slots.by_ref().take(batch.whole) {
                let block = &mut only.color[stamp.block()];
                block.set(blender.blend(color.get(simd), block.get(simd)));
            }
            for ((stamp, color), coverage) in slots {
                blender.apply(
                    color.get(simd),
                    coverage.sample(0),
                    &mut only.color[stamp.block()],
                );
            }
            return;
        }
        for ((stamp, color), &coverage) in slots {
            let (block, color) = (stamp.block(), color.get(simd));
            if B::REPLACES && coverage == Coverage::whole(MAX_SAMPLES) {
                target.split -= BlockSet::of(block);
            }
            if coverage.has_no_edge() && !target.split.contains(block) {
                blender.apply(
                    color,
                    coverage.sample(0),
                    &mut target.samples[0].color[block],
                );
                continue;
            }
            target.split(block);
            for (sample, buffers) in target.samples.iter_mut().enumerate() {
                blender.apply(color, coverage.sample(sample), &mut buffers.color[block]);
            }
        }
    })
}
