//! Sutherland-Hodgman clipping, one polygon or line at a time.
//!
//! Two triangles that share an edge must cut it at the same point, or a crack opens. So every
//! polygon meets the planes in one order, and an edge is always measured from its inner end.

use glam::{DVec3, DVec4, Vec3Swizzles};

use super::guard_band::{GUARD_CENTRE, GUARD_EXTENT};
use super::scratch::Scratch;
use super::task::Task;
use crate::gles::MAX_CLIP_PLANES;
use crate::gles::simd::{LANES, across};

const VOLUME_PLANES: usize = 6;

/// Each plane can add a corner to a convex polygon; the rest is room for rounding to bend one.
pub(super) const MAX_CORNERS: usize = 3 + VOLUME_PLANES + MAX_CLIP_PLANES + 3;

/// A point of a primitive in clip space. Doubles keep a cut exact enough when the ends are far apart.
#[derive(Clone, Copy, Default)]
pub(super) struct ClipVertex {
    pub position: DVec4,
    /// Its barycentric coordinates. Varyings are mixed by them once, after all the cuts.
    pub weights: DVec3,
}

impl ClipVertex {
    /// Where the edge to `outer` crosses a plane, given how far inside it each end is.
    fn intersect(&self, depth: f64, outer: &Self, outer_depth: f64) -> Self {
        debug_assert!(depth >= 0.0, "an edge is measured from its inner end");
        let weight = depth / (depth - outer_depth);
        Self {
            position: self.position + (outer.position - self.position) * weight,
            weights: self.weights + (outer.weights - self.weights) * weight,
        }
    }
}

/// A triangle of a chunk, or a line with its last vertex twice.
pub(super) struct Primitive<'a> {
    task: &'a Task<'a>,
    pub corners: [ClipVertex; 3],
    /// How far inside each of the user's planes the corners are.
    distances: [Option<DVec3>; MAX_CLIP_PLANES],
}

#[derive(Clone, Copy)]
enum Plane {
    Volume(DVec4),
    User(DVec3),
}

impl Plane {
    /// Negative outside.
    fn depth(self, vertex: &ClipVertex) -> f64 {
        match self {
            Self::Volume(plane) => plane.dot(vertex.position),
            Self::User(distances) => distances.dot(vertex.weights),
        }
    }
}

impl<'a> Primitive<'a> {
    /// `None` if any of it is not finite.
    pub fn load(task: &'a Task<'a>, vertices: [u32; 3], scratch: &Scratch) -> Option<Self> {
        let places = vertices.map(|vertex| (vertex as usize / LANES, vertex as usize % LANES));
        let corners = std::array::from_fn(|corner| {
            let (group, lane) = places[corner];
            ClipVertex {
                position: across(&scratch.clip[group], lane).map(f64::from).into(),
                weights: DVec3::AXES[corner],
            }
        });
        let distances: [Option<DVec3>; _] = std::array::from_fn(|n| {
            task.pipeline.state.clip_planes[n]?;
            Some(
                places
                    .map(|(group, lane)| f64::from(scratch.plane_distances[group][n][lane]))
                    .into(),
            )
        });
        let is_finite = corners
            .iter()
            .all(|corner: &ClipVertex| corner.position.is_finite())
            && distances
                .iter()
                .flatten()
                .all(|distances| distances.is_finite());
        is_finite.then_some(Self {
            task,
            corners,
            distances,
        })
    }

    /// The near and far planes, the sides between these normalised device coordinates, and the user's.
    fn planes(&self, low: glam::DVec2, high: glam::DVec2) -> impl Iterator<Item = Plane> {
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
            .chain(self.distances.iter().flatten().copied().map(Plane::User))
    }

    fn view_planes(&self) -> impl Iterator<Item = Plane> {
        self.planes(glam::DVec2::NEG_ONE, glam::DVec2::ONE)
    }

    fn guard_planes(&self) -> impl Iterator<Item = Plane> {
        let pipeline = self.task.pipeline;
        let (scale, offset) = (
            pipeline.window_scale.xy().as_dvec2(),
            pipeline.window_offset.xy().as_dvec2(),
        );
        let [a, b] = [GUARD_CENTRE - GUARD_EXTENT, GUARD_CENTRE + GUARD_EXTENT]
            .map(|side| (f64::from(side) - offset) / scale);
        self.planes(a.min(b), a.max(b))
    }

    /// The part of a line that is in the view volume.
    pub fn clip_line(&self) -> Option<[ClipVertex; 2]> {
        let [mut start, mut end, _] = self.corners;
        for plane in self
            .view_planes()
            .chain(self.guard_planes().take(VOLUME_PLANES))
        {
            let (start_depth, end_depth) = (plane.depth(&start), plane.depth(&end));
            match (start_depth >= 0.0, end_depth >= 0.0) {
                (true, true) => {}
                (true, false) => end = start.intersect(start_depth, &end, end_depth),
                (false, true) => start = end.intersect(end_depth, &start, start_depth),
                (false, false) => return None,
            }
        }
        Some([start, end])
    }

    /// Cuts a triangle down to the guard band, and hands what is left, if anything, to `take`.
    pub fn clip_triangle(&self, take: impl FnOnce(&[ClipVertex])) {
        let all_outside =
            |plane: Plane| self.corners.iter().all(|corner| plane.depth(corner) < 0.0);
        if self.view_planes().any(all_outside) {
            return;
        }
        let mut buffers = [[ClipVertex::default(); MAX_CORNERS]; 2];
        let [mut polygon, mut next] = buffers.each_mut();
        polygon[..3].copy_from_slice(&self.corners);
        let mut len = 3;
        for plane in self.guard_planes() {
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
            take(&polygon[..len]);
        }
    }
}
