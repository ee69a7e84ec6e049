//! From vertices to binned triangles, one chunk of a draw at a time.
//!
//! 1. [`project`] takes the chunk's vertices to the window, sixteen at a time.
//! 2. [`cull`] drops triangles that face away or cover no pixel centre, sixteen at a time, and puts
//!    the rest in the bins of the tiles that they touch.
//! 3. [`attributes`] lights and textures only the groups of vertices that a survivor uses.
//!
//! A bin holds three vertex addresses a triangle and nothing else. Edges and gradients are set up
//! by the tile, where they can be relative to its corner and never have to leave the cache.
//!
//! Whatever needs vertices of its own takes the scalar road through [`polygon`]: clipped triangles,
//! flat and two-sided colours, and points and lines, which become pairs of triangles. A wide guard
//! band keeps clipping rare.

mod attributes;
mod bins;
mod clip;
mod cull;
mod lighting;
mod normal_matrix;
mod point_line;
mod polygon;
mod project;
mod reach;
mod segment;

use std::ops::Range;

pub(super) use bins::{Packet, PacketKind};
use glam::Mat4;
pub(super) use lighting::LightRig;
pub(super) use segment::{QUAD_STEP, Segment};

use super::data::{Chunk, MAX_CHUNK_GROUPS};
use super::program::{Prepared, Program, Shape};
use super::recording::{Job, RecordedDraw, Recording};
use super::simd::*;
use super::{MAX_CLIP_PLANES, MAX_SIDE, Vertices};

pub(super) const SUBPIXEL_BITS: u32 = 8;
pub(super) const SUBPIXELS: f32 = (1 << SUBPIXEL_BITS) as f32;

/// The middle of the guard band and its reach to each side, in sub-pixels.
const GUARD_CENTRE: f32 = (MAX_SIDE / 2) as f32 * SUBPIXELS;
const GUARD_REACH: f32 = 8000.0 * SUBPIXELS;
const _: () = assert!(
    GUARD_REACH > GUARD_CENTRE,
    "the band holds the largest surface"
);
const _: () = assert!(
    2.0 * GUARD_REACH < (1 << 22) as f32,
    "edge functions fit in 32 bits across a tile"
);

/// A place in a recording.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cursor {
    pub job: usize,
    /// The primitives of the draw before this one are done.
    pub primitive: usize,
}

/// What one thread keeps of the chunk that it is working on.
pub(super) struct Scratch {
    verdicts: [cull::Verdict; cull::VERDICTS],
    /// For the clipper.
    clip: Vec<[Lanes<f32>; 4]>,
    plane_distances: Vec<[Lanes<f32>; MAX_CLIP_PLANES]>,
}

impl Default for Scratch {
    fn default() -> Self {
        Self {
            verdicts: Default::default(),
            clip: Vec::with_capacity(MAX_CHUNK_GROUPS),
            plane_distances: Vec::with_capacity(MAX_CHUNK_GROUPS),
        }
    }
}

/// A chunk of a draw, and where its vertices go.
struct Task<'a> {
    prepared: &'a Prepared,
    program: &'a Program,
    draw: &'a RecordedDraw,
    vertices: &'a Vertices,
    palette: &'a [Mat4],
    chunk: &'a Chunk,
    /// The primitives to draw, counted from the chunk's first.
    primitives: Range<usize>,
    /// The address that the chunk's vertex 0 has, or would have if it were drawn. It may wrap.
    base: u32,
    /// The addresses from one group to the next.
    stride: u32,
}

impl Task<'_> {
    fn address(&self, vertex: u32) -> u32 {
        self.base
            .wrapping_add(vertex / LANES as u32 * self.stride + vertex % LANES as u32 * 4)
    }

    fn group_address(&self, group: usize) -> u32 {
        self.address((group * LANES) as u32)
    }

    fn batches(&self) -> Range<usize> {
        self.primitives.start / LANES..self.primitives.end.div_ceil(LANES)
    }

    /// The quads that hold the varyings of a vertex, after the one of its position.
    fn varying_quads(&self) -> u32 {
        u32::from(self.program.varyings).div_ceil(4)
    }

    fn lights_back_faces(&self) -> bool {
        self.program.shape == Shape::Triangles
            && self
                .prepared
                .lights
                .as_ref()
                .is_some_and(|rig| rig.two_sided)
    }

    /// From a vertex to the quad of its back colour, or of its point size.
    fn extra_offset(&self) -> u32 {
        (1 + self.varying_quads()) * QUAD_STEP
    }
}

/// Keeps room for half as much again as `used`, so that a somewhat busier frame allocates nothing.
/// The contents must be done with: copying them would only touch pages that may never be needed.
fn keep_headroom<T>(items: &mut Vec<T>, used: usize) {
    if items.capacity() < used + used / 2 {
        *items = Vec::with_capacity(2 * used);
    }
}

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
    let program = &recording.programs[usize::from(draw.program)];
    if program.bounds.is_empty() {
        return None;
    }
    let chunk = &draw.indices.chunks()[chunk];
    let first = chunk.primitives.start;
    let mut task = Task {
        prepared: &recording.states[program.state],
        program,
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
    let has_extra = task.lights_back_faces() || program.shape == Shape::Points;
    task.stride = task.extra_offset() + u32::from(has_extra) * QUAD_STEP;
    task.base = segment
        .allocate(span.len() as u32 * task.stride)
        .wrapping_sub(span.start * task.stride);

    let stopped_at = if program.shape == Shape::Triangles {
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

/// Twice the area of each triangle from two of its sides in whole sub-pixels, positive for one
/// that is clockwise on screen. Its sign is exact, which keeps meshes watertight.
#[inline(always)]
pub(super) fn doubled_area<S: Simd>([x1, y1]: [Ints<S>; 2], [x2, y2]: [Ints<S>; 2]) -> Floats<S> {
    let rough = to_float(x1) * to_float(y2) - to_float(x2) * to_float(y1);
    // The products may wrap, but a difference that fits comes out right.
    rough
        .abs()
        .simd_lt((1 << 30) as f32)
        .select(to_float(x1 * y2 - x2 * y1), rough)
}

/// The first and the last pixel whose centre, or any point within `reach` of it, the coordinates span.
#[inline(always)]
pub(super) fn pixel_span<S: Simd>([a, b, c]: [Ints<S>; 3], reach: i32) -> [Ints<S>; 2] {
    let first = (a.min(b).min(c) + (SUBPIXELS as i32 - 1 - reach)) >> SUBPIXEL_BITS;
    // Right and bottom edges do not belong to a triangle.
    let last = (a.max(b).max(c) + (reach - 1)) >> SUBPIXEL_BITS;
    [first, last]
}
