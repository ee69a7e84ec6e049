//! Sutherland-Hodgman clipping, one polygon or line at a time.
//!
//! Two triangles that share an edge must cut it at the same point, or a crack opens. So every
//! polygon meets the planes in one order, and an edge is always measured from its inner end.

use glam::{DVec4, Vec3Swizzles};

use super::guard_band::{GUARD_CENTRE, GUARD_EXTENT};
use super::scratch::Scratch;
use super::segment::{QUAD_STEP, Segment};
use super::task::Task;
use crate::gles::MAX_CLIP_PLANES;
use crate::gles::pipeline::MAX_VARYINGS;
use crate::gles::simd::LANES;

const VOLUME_PLANES: usize = 6;
/// Each plane can add a corner to a convex polygon; the rest is room for rounding to bend one.
pub(super) const MAX_CORNERS: usize = 3 + VOLUME_PLANES + MAX_CLIP_PLANES + 3;

pub(super) type Varyings = [f32; MAX_VARYINGS.next_multiple_of(4)];

/// A vertex in clip space. Doubles keep a cut exact enough when the ends are far apart.
#[derive(Clone, Copy, Default)]
pub(super) struct ClipVertex {
    pub position: DVec4,
    plane_distances: [f32; MAX_CLIP_PLANES],
    pub varyings: Varyings,
}

impl ClipVertex {
    /// One of the chunk's shaded vertices.
    pub fn load(task: &Task<'_>, vertex: u32, segment: &Segment, scratch: &Scratch) -> Self {
        let (group, lane) = (vertex as usize / LANES, vertex as usize % LANES);
        let mut loaded = Self {
            position: scratch.clip[group]
                .each_ref()
                .map(|axis| f64::from(axis[lane]))
                .into(),
            ..Self::default()
        };
        for n in user_planes(task) {
            loaded.plane_distances[n] = scratch.plane_distances[group][n][lane];
        }
        for (quad, values) in (1..=task.varying_quads()).zip(loaded.varyings.as_chunks_mut().0) {
            *values = segment.quad(task.address(vertex) + quad * QUAD_STEP);
        }
        loaded
    }

    /// Where the edge to `outer` crosses a plane, given how far inside it each end is.
    fn intersect(&self, depth: f64, outer: &Self, outer_depth: f64) -> Self {
        debug_assert!(depth >= 0.0, "an edge is measured from its inner end");
        let weight = depth / (depth - outer_depth);
        let lerp = |from: f32, to: f32| {
            (f64::from(from) + (f64::from(to) - f64::from(from)) * weight) as f32
        };
        Self {
            position: self.position + (outer.position - self.position) * weight,
            plane_distances: std::array::from_fn(|n| {
                lerp(self.plane_distances[n], outer.plane_distances[n])
            }),
            varyings: std::array::from_fn(|n| lerp(self.varyings[n], outer.varyings[n])),
        }
    }

    fn is_finite(&self) -> bool {
        self.position.is_finite()
            && self
                .plane_distances
                .iter()
                .all(|distance| distance.is_finite())
    }
}

fn user_planes<'a>(task: &'a Task<'_>) -> impl Iterator<Item = usize> + 'a {
    (0..MAX_CLIP_PLANES).filter(|&n| task.pipeline.state.clip_planes[n].is_some())
}

#[derive(Clone, Copy)]
enum Plane {
    Volume(DVec4),
    User(usize),
}

impl Plane {
    /// Negative outside.
    fn depth(self, vertex: &ClipVertex) -> f64 {
        match self {
            Self::Volume(plane) => plane.dot(vertex.position),
            Self::User(n) => vertex.plane_distances[n].into(),
        }
    }
}

/// The near and far planes, the sides between these normalised device coordinates, and the user's.
fn planes<'a>(
    task: &'a Task<'_>,
    low: glam::DVec2,
    high: glam::DVec2,
) -> impl Iterator<Item = Plane> + 'a {
    let volume: [_; VOLUME_PLANES] = [
        DVec4::new(0.0, 0.0, 1.0, 1.0),
        DVec4::new(0.0, 0.0, -1.0, 1.0),
        DVec4::new(1.0, 0.0, 0.0, -low.x),
        DVec4::new(-1.0, 0.0, 0.0, high.x),
        DVec4::new(0.0, 1.0, 0.0, -low.y),
        DVec4::new(0.0, -1.0, 0.0, high.y),
    ];
    volume
        .into_iter()
        .map(Plane::Volume)
        .chain(user_planes(task).map(Plane::User))
}

fn view_planes<'a>(task: &'a Task<'_>) -> impl Iterator<Item = Plane> + 'a {
    planes(task, glam::DVec2::NEG_ONE, glam::DVec2::ONE)
}

fn guard_planes<'a>(task: &'a Task<'_>) -> impl Iterator<Item = Plane> + 'a {
    let (scale, offset) = (
        task.pipeline.window_scale.xy().as_dvec2(),
        task.pipeline.window_offset.xy().as_dvec2(),
    );
    let [a, b] = [GUARD_CENTRE - GUARD_EXTENT, GUARD_CENTRE + GUARD_EXTENT]
        .map(|side| (f64::from(side) - offset) / scale);
    planes(task, a.min(b), a.max(b))
}

/// Whether a point is in the view volume.
pub(super) fn is_visible(task: &Task<'_>, point: &ClipVertex) -> bool {
    point.is_finite() && view_planes(task).all(|plane| plane.depth(point) >= 0.0)
}

/// The part of a line that is in the view volume.
pub(super) fn line(
    task: &Task<'_>,
    [mut start, mut end]: [ClipVertex; 2],
) -> Option<[ClipVertex; 2]> {
    for plane in view_planes(task).chain(guard_planes(task)) {
        let (start_depth, end_depth) = (plane.depth(&start), plane.depth(&end));
        match (start_depth >= 0.0, end_depth >= 0.0) {
            (true, true) => {}
            (true, false) => end = start.intersect(start_depth, &end, end_depth),
            (false, true) => start = end.intersect(end_depth, &start, start_depth),
            (false, false) => return None,
        }
    }
    (start.is_finite() && end.is_finite()).then_some([start, end])
}

/// Cuts a triangle down to the guard band, and hands what is left, if anything, to `take`.
pub(super) fn triangle(
    task: &Task<'_>,
    corners: &[ClipVertex; 3],
    take: impl FnOnce(&mut [ClipVertex]),
) {
    let all_outside = |plane: Plane| corners.iter().all(|corner| plane.depth(corner) < 0.0);
    if !corners.iter().all(ClipVertex::is_finite) || view_planes(task).any(all_outside) {
        return;
    }
    let mut buffers = [[ClipVertex::default(); MAX_CORNERS]; 2];
    let [mut polygon, mut next] = buffers.each_mut();
    polygon[..3].copy_from_slice(corners);
    let mut len = 3;
    for plane in guard_planes(task) {
        if polygon[..len]
            .iter()
            .all(|corner| plane.depth(corner) >= 0.0)
        {
            continue;
        }
        let mut kept = 0;
        let mut keep = |corner: ClipVertex| {
            if let Some(slot) = next.get_mut(kept) {
                *slot = corner;
                kept += 1;
            }
        };
        for n in 0..len {
            let (from, to) = (&polygon[n], &polygon[(n + 1) % len]);
            let (from_depth, to_depth) = (plane.depth(from), plane.depth(to));
            if from_depth >= 0.0 {
                keep(*from);
            }
            match (from_depth >= 0.0, to_depth >= 0.0) {
                (true, false) => keep(from.intersect(from_depth, to, to_depth)),
                (false, true) => keep(to.intersect(to_depth, from, from_depth)),
                _ => {}
            }
        }
        (polygon, next, len) = (next, polygon, kept);
    }
    if len >= 3 {
        take(&mut polygon[..len]);
    }
}
