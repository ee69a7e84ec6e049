//! Triangles of a packet that follow one another and share a pipeline key.

use super::scissor_mask::ScissorMask;
use super::setup::Setup;
use crate::gles::block::{Buffers, test_block, test_plain};
use crate::gles::pipeline::PipelineState;
use crate::gles::pipeline_key::PipelineKey;
use crate::gles::simd::*;
use crate::gles::{Compare, DepthTest};

pub(super) struct Run<'a> {
    pub setup: &'a Setup,
    pub number: u16,
    pub key: &'a PipelineKey,
    pub pipeline: &'a PipelineState,
    pub scissor: Option<ScissorMask>,
}

/// The tests that need not wait for shading.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum EarlyTest {
    None,
    /// Drops what is behind the stored depth, and changes nothing.
    Hidden,
    /// The same, and stores the depth of the rest: what M3G mostly draws with.
    Nearest,
    All,
}

impl Run<'_> {
    /// The pixels of a block in which the scissor and the sample mask let a sample change.
    #[inline(always)]
    pub fn allowed(&self, block: usize, sample: usize) -> u16 {
        match self.scissor {
            _ if self.pipeline.samples >> sample & 1 == 0 => 0,
            Some(scissor) => scissor.pixels(block),
            None => u16::MAX,
        }
    }

    /// Whether [`allowed`](Self::allowed) leaves anything out.
    #[inline(always)]
    pub fn is_masked(&self) -> bool {
        self.scissor.is_some() || self.pipeline.samples != 0xf
    }

    #[inline(always)]
    pub fn early_test(&self) -> EarlyTest {
        const READ_ONLY: Option<DepthTest> = Some(DepthTest::read_only(Compare::LessOrEqual));
        let (pipeline, late) = (self.pipeline, self.key.tests_late);
        // A late test is made again after shading; this one only spares shading what is hidden.
        if pipeline.nearest_wins() && (late || pipeline.depth == READ_ONLY) {
            EarlyTest::Hidden
        } else if pipeline.is_plain_depth_test() && !late {
            EarlyTest::Nearest
        } else if !late && (pipeline.depth.is_some() || pipeline.stencil.is_some()) {
            EarlyTest::All
        } else {
            EarlyTest::None
        }
    }
}

impl EarlyTest {
    /// The covered pixels that pass.
    #[inline(always)]
    pub fn apply<S: Simd>(
        self,
        pipeline: &PipelineState,
        buffers: &mut Buffers,
        block: usize,
        covered: Mask<S>,
        depth: Floats<S>,
    ) -> u16 {
        match self {
            Self::None => bits(covered),
            Self::Hidden => bits(covered & depth.simd_le(buffers.depth[block].get(depth.simd))),
            Self::Nearest => test_plain(buffers, block, covered, depth),
            Self::All => test_block(pipeline, buffers, block, covered, depth),
        }
    }
}
