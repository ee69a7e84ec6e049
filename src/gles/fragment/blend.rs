//! Blending and logic operations in full generality.

use super::color::Colors;
use crate::gles::simd::*;
use crate::gles::{Blend, BlendEquation, BlendFactor, BlendFunction, LogicOp};

/// `constant` is the blend colour.
#[inline(always)]
pub(super) fn blend<S: Simd>(
    function: Blend,
    constant: u32,
    source: Colors<S>,
    stored: Words<S>,
) -> Words<S> {
    let (color, alpha) = match function {
        Blend::Replace => return source.pack(),
        Blend::Logic(operation) => return logic(operation, source.pack(), stored),
        Blend::Factors(source, destination) => (
            BlendFunction::new(BlendEquation::Add, source, destination),
            None,
        ),
        Blend::Separate { color, alpha } => (color, Some(alpha)),
    };
    let operands = [
        source,
        Colors::unpack(stored),
        Colors::splat(stored.simd, constant),
    ];
    let blended = evaluate(color, operands);
    match alpha {
        Some(alpha) => blended.with_alpha_of(evaluate(alpha, operands)).pack(),
        None => blended.pack(),
    }
}

#[inline(always)]
fn evaluate<S: Simd>(function: BlendFunction, operands: [Colors<S>; 3]) -> Colors<S> {
    let source = operands[0].times(blend_factor(function.source, operands));
    let stored = operands[1].times(blend_factor(function.destination, operands));
    match function.equation {
        BlendEquation::Add => source.plus(stored).capped(),
        BlendEquation::Subtract => source.minus(stored).clamped(),
        BlendEquation::ReverseSubtract => stored.minus(source).clamped(),
    }
}

#[inline(always)]
fn blend_factor<S: Simd>(
    factor: BlendFactor,
    [source, stored, constant]: [Colors<S>; 3],
) -> Colors<S> {
    let one = Colors::splat(source.red_blue.simd, u32::MAX);
    match factor {
        BlendFactor::Zero => one.one_minus(),
        BlendFactor::One => one,
        BlendFactor::SourceColor => source,
        BlendFactor::OneMinusSourceColor => source.one_minus(),
        BlendFactor::DestinationColor => stored,
        BlendFactor::OneMinusDestinationColor => stored.one_minus(),
        BlendFactor::SourceAlpha => source.spread_alpha(),
        BlendFactor::OneMinusSourceAlpha => source.spread_alpha().one_minus(),
        BlendFactor::DestinationAlpha => stored.spread_alpha(),
        BlendFactor::OneMinusDestinationAlpha => stored.spread_alpha().one_minus(),
        BlendFactor::SourceAlphaSaturate => source
            .least(stored.one_minus())
            .spread_alpha()
            .with_alpha_of(one),
        BlendFactor::ConstantColor => constant,
        BlendFactor::OneMinusConstantColor => constant.one_minus(),
        BlendFactor::ConstantAlpha => constant.spread_alpha(),
        BlendFactor::OneMinusConstantAlpha => constant.spread_alpha().one_minus(),
    }
}

#[inline(always)]
fn logic<S: Simd>(operation: LogicOp, source: Words<S>, stored: Words<S>) -> Words<S> {
    match operation {
        LogicOp::Clear => 0u32.splat(source.simd),
        LogicOp::And => source & stored,
        LogicOp::AndReverse => source & !stored,
        LogicOp::Copy => source,
        LogicOp::AndInverted => !source & stored,
        LogicOp::Noop => stored,
        LogicOp::Xor => source ^ stored,
        LogicOp::Or => source | stored,
        LogicOp::Nor => !(source | stored),
        LogicOp::Equivalent => !(source ^ stored),
        LogicOp::Invert => !stored,
        LogicOp::OrReverse => source | !stored,
        LogicOp::CopyInverted => !source,
        LogicOp::OrInverted => !source | stored,
        LogicOp::Nand => !(source & stored),
        LogicOp::Set => u32::MAX.splat(source.simd),
    }
}
