//! From vertices to binned triangles, one chunk of a draw at a time.
//!
//! 1. [`project`] takes the chunk's vertices to the window, sixteen at a time.
//! 2. [`cull`] drops triangles that face away or cover no pixel centre, sixteen at a time, and puts
//!    the rest in the bins of the tiles that they touch.
//! 3. [`attributes`] lights and textures only the groups of vertices that a survivor uses.
//!
//! A bin holds three vertex addresses a triangle and nothing else. Edges and plane equations are set up
//! by the tile, where they can be relative to its corner and never have to leave the cache.
//!
//! Points and lines become quadrilaterals, sixteen at a time, and rejoin at step 2. Only [`clip`]
//! takes one primitive at a time: a wide guard band makes it so rare that lanes would stay empty.

mod attributes;
mod bins;
mod clip;
mod cull;
mod guard_band;
mod point_line;
mod polygon;
mod project;
mod scratch;
mod segment;
mod task;
mod tile_bounds;

pub(super) use bins::{Packet, PacketKind};
pub(super) use scratch::Scratch;
pub(super) use segment::{QUAD_STEP, Segment};

use super::pipeline_key::Shape;
use super::recording::{Cursor, Job, RecordedDraw, Recording};
use super::simd::*;
use super::varyings::ColorLayout;
use task::{Side, Task};

/// Bins a segment's jobs, or as many as fit.
pub(super) fn fill<S: Simd>(
    simd: S,
    recording: &Recording,
    segment: &mut Segment,
    scratch: &mut Scratch,
) {
    let (start, end) = segment.jobs;
    for job in start.job..end {
        let done = if job == start.job { start.primitive } else { 0 };
        let stopped_at = match recording.jobs[job] {
            _ if segment.is_full() => Some(done),
            Job::Clear(index) => {
                let area = recording.clears[index]
                    .scissor
                    .map_or(recording.target, |rect| rect.intersection(recording.target));
                segment.bins.add_clear(index, area);
                None
            }
            Job::Chunk { draw, chunk } => bin_chunk(
                simd,
                recording,
                &recording.draws[draw],
                chunk,
                done,
                segment,
                scratch,
            ),
        };
        if let Some(primitive) = stopped_at {
            segment.stopped_at = Some(Cursor { job, primitive });
            return;
        }
    }
}

/// Gives the primitive to go on from, if the segment filled up on the way.
fn bin_chunk<S: Simd>(
    simd: S,
    recording: &Recording,
    draw: &RecordedDraw,
    chunk: usize,
    done: usize,
    segment: &mut Segment,
    scratch: &mut Scratch,
) -> Option<usize> {
    let key = &recording.keys[usize::from(draw.key)];
    if key.bounds.is_empty() {
        return None;
    }
    let chunk = &recording.indices[draw.indices].chunks()[chunk];
    let (first, pipeline) = (chunk.primitives.start, &recording.states[draw.state]);
    // A point has its size after its other words.
    let words = key.layout.words() + usize::from(key.shape == Shape::Points);
    let is_two_sided = key.shape == Shape::Triangles
        && key.layout.color != ColorLayout::Constant
        && pipeline
            .lights
            .as_ref()
            .is_some_and(|terms| terms.two_sided);
    let side_stride = (1 + words.div_ceil(4) as u32) * QUAD_STEP;
    let mut task = Task {
        pipeline,
        key,
        draw,
        vertices: &recording.vertices[draw.vertices],
        palette: &recording.palettes[draw.palette.clone()],
        chunk,
        primitives: draw.primitives.start.max(done).max(first) - first
            ..draw.primitives.end.min(chunk.primitives.end) - first,
        base: 0,
        side_stride,
        stride: side_stride << u32::from(is_two_sided),
    };
    let groups = chunk.batch_groups[task.batches()]
        .iter()
        .fold(0, |all, groups| all | groups);
    let span = groups.trailing_zeros()..u128::BITS - groups.leading_zeros();

    task.base = segment
        .allocate(span.len() as u32 * task.stride)
        .wrapping_sub(span.start * task.stride);

    let stopped_at = if key.shape == Shape::Triangles {
        if !project::project(simd, &task, groups, segment, scratch) {
            return None;
        }
        cull::bin_triangles(simd, &task, segment, scratch)
    } else {
        project::project(simd, &task, groups, segment, scratch);
        attributes::shade(simd, &task, groups, Side::Front, segment, scratch);
        point_line::bin_all(simd, &task, segment, scratch)
    };
    stopped_at.map(|primitive| first + primitive)
}
