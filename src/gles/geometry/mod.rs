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
//! Whatever needs vertices of its own takes the scalar fallback through [`polygon`]: clipped triangles,
//! flat and two-sided colours, and points and lines, which become pairs of triangles. A wide guard
//! band keeps clipping rare.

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

use super::pipeline::Shape;
use super::recording::{Cursor, Job, RecordedDraw, Recording};
use super::simd::*;
use task::Task;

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
    let chunk = &draw.indices.chunks()[chunk];
    let first = chunk.primitives.start;
    let mut task = Task {
        pipeline: &recording.states[key.state],
        key,
        draw,
        vertices: &recording.vertices[draw.vertices],
        palette: &recording.palettes[draw.palette.clone()],
        chunk,
        primitives: draw.primitives.start.max(done).max(first) - first
            ..draw.primitives.end.min(chunk.primitives.end) - first,
        base: 0,
        stride: 0,
    };
    let groups = chunk.batch_groups[task.batches()]
        .iter()
        .fold(0, |all, groups| all | groups);
    let span = groups.trailing_zeros()..u128::BITS - groups.leading_zeros();
    let has_extra = task.lights_back_faces() || key.shape == Shape::Points;
    task.stride = task.extra_offset() + u32::from(has_extra) * QUAD_STEP;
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
        attributes::shade(simd, &task, groups, segment);
        point_line::bin_all(&task, segment, scratch)
    };
    stopped_at.map(|primitive| first + primitive)
}
