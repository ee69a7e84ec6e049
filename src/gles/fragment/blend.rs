//! Blending and logic operations in full generality.

use super::color::Colors;
use crate::gles::simd::*;
use crate::gles::{Blend, BlendFactor, LogicOp};

#[inline(always)]
pub(super) fn blend<S: Simd>(function: Blend, source: Colors<S>, stored: Words<S>) -> Words<S> {
    match function {
        Blend::Replace => source.pack(),
        Blend::Factors(source_factor, stored_factor) => {
            let stored = Colors::unpack(stored);
            source
                .times(blend_factor(source_factor, source, stored))
                .plus(stored.times(blend_factor(stored_factor, source, stored)))
                .capped()
                .pack()
        }
        Blend::Logic(operation) => logic(operation, source.pack(), stored),
    }
}

#[inline(always)]
fn blend_factor<S: Simd>(factor: BlendFactor, source: Colors<S>, stored: Colors<S>) -> Colors<S> {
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
