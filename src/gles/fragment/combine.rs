//! The texture functions.

use super::batch::{Column, ShadingContext};
use super::color::Colors;
use crate::gles::pipeline::to_pixel;
use crate::gles::simd::*;
use crate::gles::varyings::ColorLayout;
use crate::gles::{
    BaseFormat, Combiner, MAX_TEXTURE_UNITS, Operand, Operation, Scale, Source, TextureFunction,
    TextureUnit,
};

/// Whether the first unit's result is its texel, so that neither colour nor function is needed.
#[inline]
pub(super) fn gives_texel(shading: &ShadingContext<'_>, unit: &TextureUnit) -> bool {
    let white = match shading.layout.color {
        ColorLayout::Constant => shading.constant,
        _ => shading.constant & 0xff00_0000,
    };
    let format = unit.texture.format();
    format != BaseFormat::Alpha
        && match unit.function {
            TextureFunction::Modulate => white == u32::MAX,
            TextureFunction::Replace => white | format.channels() == u32::MAX,
            _ => false,
        }
}

/// A first unit that modulates or replaces is sampled straight into the colour, which saves a loop.
#[inline]
pub(super) fn samples_into_color(shading: &ShadingContext<'_>, unit: &TextureUnit) -> bool {
    !shading.pipeline.has_combiner
        && (unit.function == TextureFunction::Modulate || gives_texel(shading, unit))
}

/// What a texture function reads and writes, for each slot.
pub(super) struct Operands<'a> {
    pub colors: &'a mut [Lanes<u32>],
    pub texels: &'a [Lanes<u32>],
    /// Filled in only for combiners.
    pub primary: &'a [Lanes<u32>],
    /// The texels of every unit, filled in only for the crossbar.
    pub units: &'a [Column<u32>; MAX_TEXTURE_UNITS],
}

#[inline(never)]
pub(super) fn combine<S: Simd>(simd: S, unit: &TextureUnit, slots: Operands<'_>) {
    vectorized!(simd, {
        let format = unit.texture.format();
        let missing = Colors::splat(simd, !format.channels());
        let constant = Colors::splat(simd, to_pixel(unit.color));
        macro_rules! each {
            (|$color:ident, $texel:ident| $result:expr) => {
                for (color, texel) in slots.colors.iter_mut().zip(slots.texels) {
                    let $color = Colors::unpack(color.get(simd));
                    let $texel = Colors::unpack(texel.get(simd));
                    color.set($result.pack());
                }
            };
        }
        match &unit.function {
            TextureFunction::Replace => {
                each!(|color, texel| texel.and(missing.one_minus()).or(color.and(missing)))
            }
            TextureFunction::Modulate => each!(|color, texel| color.times(texel.or(missing))),
            TextureFunction::Decal if format == BaseFormat::Alpha => {}
            TextureFunction::Decal => each!(|color, texel| color
                .lerp(texel, texel.spread_alpha().factors())
                .with_alpha_of(color)),
            TextureFunction::Blend => each!(|color, texel| color
                .lerp(constant, texel.factors())
                .with_alpha_of(color.times(texel))),
            TextureFunction::Add => {
                each!(|color, texel| color.plus(texel).capped().with_alpha_of(color.times(texel)))
            }
            TextureFunction::Combine { color, alpha } => {
                let alpha = match color.operation {
                    Operation::Dot3Rgba => &Combiner {
                        scale: alpha.scale,
                        ..*color
                    },
                    _ => alpha,
                };
                apply_combiners(simd, [color, alpha], to_pixel(unit.color), slots)
            }
        }
    })
}

#[inline(never)]
fn apply_combiners<S: Simd>(
    simd: S,
    combiners: [&Combiner; 2],
    constant: u32,
    slots: Operands<'_>,
) {
    vectorized!(simd, {
        let constant = Colors::splat(simd, constant);
        for (n, stored) in slots.colors.iter_mut().enumerate() {
            let sources = [&slots.texels[n], &slots.primary[n], &*stored];
            let mut results = [constant; 2];
            for (result, combiner) in results.iter_mut().zip(combiners) {
                *result = evaluate(simd, combiner, constant, sources, (slots.units, n));
            }
            let [color, alpha] = results;
            stored.set(color.with_alpha_of(alpha).pack());
        }
    })
}

#[inline(always)]
fn evaluate<S: Simd>(
    simd: S,
    combiner: &Combiner,
    constant: Colors<S>,
    [texel, primary, previous]: [&Lanes<u32>; 3],
    (units, slot): (&[Column<u32>; MAX_TEXTURE_UNITS], usize),
) -> Colors<S> {
    let mut operands = [constant; 3];
    for (value, (source, operand)) in operands.iter_mut().zip(combiner.operands) {
        let source = match source {
            Source::Texture => Colors::unpack(texel.get(simd)),
            Source::Constant => constant,
            Source::Primary => Colors::unpack(primary.get(simd)),
            Source::Previous => Colors::unpack(previous.get(simd)),
            Source::Texture0 | Source::Texture1 | Source::Texture2 | Source::Texture3 => {
                Colors::unpack(units[source.unit().unwrap_or(0)][slot].get(simd))
            }
        };
        *value = match operand {
            Operand::Color => source,
            Operand::OneMinusColor => source.one_minus(),
            Operand::Alpha => source.spread_alpha(),
            Operand::OneMinusAlpha => source.spread_alpha().one_minus(),
        };
    }
    // Everything is worked out at four times its size, so that a scale does not magnify rounding.
    let [a, b, c] = operands;
    let (half, quadrupled) = (
        Colors::grey(510u32.splat(simd)),
        [quadruple(a), quadruple(b)],
    );
    let result = match combiner.operation {
        Operation::Replace => quadrupled[0],
        Operation::Modulate => quadrupled[0].times(b),
        Operation::Add => quadrupled[0].plus(quadrupled[1]),
        Operation::AddSigned => quadrupled[0].plus(quadrupled[1]).minus(half),
        Operation::Interpolate => quadrupled[1].lerp(quadrupled[0], c.factors()),
        Operation::Subtract => quadrupled[0].minus(quadrupled[1]),
        Operation::Dot3Rgb | Operation::Dot3Rgba => {
            dot3(quadrupled[0].minus(half), quadrupled[1].minus(half))
        }
    };
    match combiner.scale {
        Scale::One => result.scaled(Colors::grey((1u32 << 13).splat(simd))),
        Scale::Two => result.scaled(Colors::grey((1u32 << 14).splat(simd))),
        Scale::Four => result,
    }
    .clamped()
}

#[inline(always)]
fn quadruple<S: Simd>(colors: Colors<S>) -> Colors<S> {
    Colors {
        red_blue: colors.red_blue << 2,
        green_alpha: colors.green_alpha << 2,
    }
}

/// The operands are signed and, like the result, quadrupled.
#[inline(always)]
fn dot3<S: Simd>(a: Colors<S>, b: Colors<S>) -> Colors<S> {
    let green: Pairs<S> = (a.green_alpha.bitcast::<Words<S>>() & 0xffff).bitcast();
    let sum =
        a.red_blue.pairwise_dot_product(b.red_blue) + green.pairwise_dot_product(b.green_alpha);
    Colors::grey(truncate(at_least(to_float(sum) * (1.0 / 255.0) + 0.5, 0.0)).bitcast())
}
