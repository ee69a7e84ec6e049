//! The unit of work of the geometry stage.

use std::ops::Range;

use glam::Mat4;

use super::segment::QUAD_STEP;
use crate::gles::data::Chunk;
use crate::gles::grid::SAMPLE_RADIUS;
use crate::gles::pipeline::{PipelineKey, PipelineState, Shape};
use crate::gles::recording::RecordedDraw;
use crate::gles::simd::LANES;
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
}

impl Task<'_> {
    pub fn address(&self, vertex: u32) -> u32 {
        self.base
            .wrapping_add(vertex / LANES as u32 * self.stride + vertex % LANES as u32 * 4)
    }

    pub fn group_address(&self, group: usize) -> u32 {
        self.address((group * LANES) as u32)
    }

    pub fn batches(&self) -> Range<usize> {
        self.primitives.start / LANES..self.primitives.end.div_ceil(LANES)
    }

    /// The quads that hold the varyings of a vertex, after the one of its position.
    pub fn varying_quads(&self) -> u32 {
        u32::from(self.key.varyings).div_ceil(4)
    }

    pub fn lights_back_faces(&self) -> bool {
        self.key.shape == Shape::Triangles
            && self
                .pipeline
                .lights
                .as_ref()
                .is_some_and(|terms| terms.two_sided)
    }

    /// From a vertex to the quad of its back colour, or of its point size.
    pub fn extra_offset(&self) -> u32 {
        (1 + self.varying_quads()) * QUAD_STEP
    }

    /// How far from a pixel's centre its samples lie, in sub-pixels.
    pub fn sample_radius(&self) -> i32 {
        if self.pipeline.multisampled {
            SAMPLE_RADIUS
        } else {
            0
        }
    }

    /// Whether front faces are drawn, and whether back faces are.
    pub fn faces_drawn(&self) -> (bool, bool) {
        let cull = self.pipeline.state.cull;
        (
            matches!(cull, None | Some(Face::Back)),
            matches!(cull, None | Some(Face::Front)),
        )
    }

    /// The first and last column, then the first and last row, that may be touched.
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
