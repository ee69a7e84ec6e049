//! The unit of work of the geometry stage.

use std::ops::Range;

use glam::Mat4;

use super::segment::QUAD_STEP;
use crate::gles::data::Chunk;
use crate::gles::pipeline::PipelineState;
use crate::gles::pipeline_key::PipelineKey;
use crate::gles::recording::RecordedDraw;
use crate::gles::simd::*;
use crate::gles::{Face, Vertices};

/// A chunk of a draw, and where its vertices go.
pub(super) struct Task<'a> {
    pub pipeline: &'a PipelineState,
    pub key: &'a PipelineKey,
    pub draw: &'a RecordedDraw,
    pub vertices: &'a Vertices,
    pub palette: &'a [Mat4],
    pub chunk: &'a Chunk,
    /// The primitives to draw, counted from the chunk's first.
    pub primitives: Range<usize>,
    /// The address that the chunk's vertex 0 has, or would have if it were drawn. It may wrap.
    pub base: u32,
    /// The addresses from one group to the next.
    pub stride: u32,
    /// The addresses that one side of a group takes.
    pub side_stride: u32,
}

/// With two-sided lighting every vertex is stored twice, and a triangle uses those of the side it shows.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Front,
    Back,
}

impl Task<'_> {
    #[inline]
    pub fn address(&self, vertex: u32) -> u32 {
        self.base
            .wrapping_add(vertex / LANES as u32 * self.stride + place_in_group(vertex))
    }

    #[inline(always)]
    pub fn addresses<S: Simd>(&self, vertices: Words<S>) -> Words<S> {
        (vertices >> LANES.ilog2()) * self.stride + place_in_group(vertices) + self.base
    }

    #[inline]
    pub fn group_address(&self, group: usize) -> u32 {
        self.address((group * LANES) as u32)
    }

    #[inline]
    pub fn batches(&self) -> Range<usize> {
        self.primitives.start / LANES..self.primitives.end.div_ceil(LANES)
    }

    /// The primitives of a batch that are to be drawn.
    #[inline]
    pub fn lanes_of(&self, batch: usize) -> u16 {
        let first = batch * LANES;
        bit_run(
            self.primitives.start.saturating_sub(first),
            (self.primitives.end - first).min(LANES) - 1,
        )
    }

    /// The lanes whose primitives have even numbers in the draw. A chunk may start at an odd one.
    #[inline]
    pub fn even_lanes(&self) -> u16 {
        0x5555 << (self.chunk.primitives.start % 2)
    }

    /// The quads that hold the varyings of a vertex, after the one of its position.
    #[inline]
    pub fn varying_quads(&self) -> u32 {
        self.side_stride / QUAD_STEP - 1
    }

    #[inline]
    pub fn is_two_sided(&self) -> bool {
        self.stride != self.side_stride
    }

    /// From a vertex's address to that of one of its sides.
    #[inline]
    pub fn offset_of(&self, side: Side) -> u32 {
        if side == Side::Back {
            self.stride - self.side_stride
        } else {
            0
        }
    }

    /// Whether front faces are drawn, and whether back faces are.
    #[inline]
    pub fn faces_drawn(&self) -> (bool, bool) {
        let cull = self.pipeline.state.cull;
        (
            matches!(cull, None | Some(Face::Back)),
            matches!(cull, None | Some(Face::Front)),
        )
    }

    /// The first and last column, then the first and last row, that may be touched.
    #[inline]
    pub fn pixel_bounds(&self) -> [i32; 4] {
        let bounds = self.key.bounds;
        [
            bounds.x,
            bounds.x + bounds.width as i32 - 1,
            bounds.y,
            bounds.y + bounds.height as i32 - 1,
        ]
    }
}
