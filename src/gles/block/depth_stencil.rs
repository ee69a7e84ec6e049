//! The stencil and depth tests, with every function.

use fearless_simd::{mask8x16, u8x16};

use super::buffers::Buffers;
use crate::gles::pipeline::PipelineState;
use crate::gles::simd::*;
use crate::gles::{Compare, StencilOp, StencilTest};

/// The lanes where `left` passes against `right`.
#[inline(always)]
pub(in crate::gles) fn compare<S: Simd, V: SimdBase<S>>(
    function: Compare,
    left: V,
    right: V,
) -> V::Mask {
    match function {
        Compare::Never => left.simd_lt(left),
        Compare::Less => left.simd_lt(right),
        Compare::Equal => left.simd_eq(right),
        Compare::LessOrEqual => left.simd_le(right),
        Compare::Greater => left.simd_gt(right),
        Compare::NotEqual => !left.simd_eq(right),
        Compare::GreaterOrEqual => left.simd_ge(right),
        Compare::Always => !left.simd_lt(left),
    }
}

/// Tests the covered pixels of a block and updates both buffers. Gives those that passed.
#[inline(always)]
pub(in crate::gles) fn test_block<S: Simd>(
    pipeline: &PipelineState,
    buffers: &mut Buffers,
    block: usize,
    covered: Mask<S>,
    depth: Floats<S>,
) -> u16 {
    if pipeline.is_plain_depth_test() {
        test_plain(buffers, block, covered, depth)
    } else {
        test_any(
            depth.simd,
            pipeline,
            buffers,
            block,
            bits(covered),
            &depth.into(),
        )
    }
}

/// The same where [`PipelineState::is_plain_depth_test`] holds.
#[inline(always)]
pub(in crate::gles) fn test_plain<S: Simd>(
    buffers: &mut Buffers,
    block: usize,
    covered: Mask<S>,
    depth: Floats<S>,
) -> u16 {
    let stored = buffers.depth[block].get(depth.simd);
    let passed = covered & depth.simd_le(stored);
    buffers.depth[block].set_where(passed, depth);
    bits(passed)
}

#[inline(never)]
fn test_any<S: Simd>(
    simd: S,
    pipeline: &PipelineState,
    buffers: &mut Buffers,
    block: usize,
    covered: u16,
    depth: &Lanes<f32>,
) -> u16 {
    vectorized!(simd, {
        let (depth, stored) = (depth.get(simd), buffers.depth[block].get(simd));
        let mut passed = covered;
        if let Some(test) = pipeline.depth {
            passed &= bits(compare(test.compare, depth, stored));
        }
        if let Some(test) = &pipeline.stencil {
            passed = test_stencil(simd, test, &mut buffers.stencil[block], covered, passed);
        }
        if pipeline.depth.is_some_and(|test| test.write) {
            buffers.depth[block].set_where(mask(simd, passed), depth);
        }
        passed
    })
}

#[inline(never)]
fn test_stencil<S: Simd>(
    simd: S,
    test: &StencilTest,
    stored: &mut [u8; LANES],
    covered: u16,
    near_enough: u16,
) -> u16 {
    vectorized!(simd, {
        let (old, reference) = (
            u8x16::load_array_ref(simd, stored),
            u8x16::splat(simd, test.reference),
        );
        let passed = covered
            & compare(
                test.compare,
                reference & test.read_mask,
                old & test.read_mask,
            )
            .to_bitmask() as u16;
        let mut new = old;
        for (operation, lanes) in [
            (test.on_fail, covered & !passed),
            (test.on_depth_fail, passed & !near_enough),
            (test.on_pass, passed & near_enough),
        ] {
            let value = match operation {
                StencilOp::Keep => continue,
                StencilOp::Zero => u8x16::splat(simd, 0),
                StencilOp::Replace => reference,
                StencilOp::Increment => old.saturating_add(1),
                StencilOp::Decrement => old.saturating_sub(1),
                StencilOp::Invert => !old,
                StencilOp::IncrementWrap => old + 1,
                StencilOp::DecrementWrap => old - 1,
            };
            new = mask8x16::from_bitmask(simd, lanes.into()).select(value, new);
        }
        (new & test.write_mask | old & !test.write_mask).store_array(stored);
        passed & near_enough
    })
}
