//! Finding the nearest triangle of one submesh.
//!
//! A hierarchy of boxes costs about as much to build as a few dozen rays through every triangle.
//! A mesh that changes every frame and is picked once a frame would never earn that back, so the
//! first few rays do without, and the hierarchy is built when more come. The answer is the same.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};

use glam::Vec3;

use super::ray::{BoxProbe, Crossing, Ray, Sides, cross_triangle};
use crate::scene::{Bounds, IndexBuffer};

const RAYS_BEFORE_BUILDING: u32 = 8;
const LEAF_SIZE: usize = 4;

/// Splitting at the median halves the count, which a `u32` holds.
const MAX_DEPTH: usize = 32;

#[derive(Clone, Copy, Debug)]
pub(super) struct Triangle {
    /// Its place in the index buffer.
    pub number: u32,
    pub vertices: [u32; 3],
}

/// The nearest triangle on a ray.
#[derive(Clone, Copy, Debug)]
pub(super) struct TriangleHit {
    pub triangle: Triangle,
    pub crossing: Crossing,
}

/// The triangles of an index buffer over one set of positions.
#[derive(Debug, Default)]
pub(super) struct LazyBvh {
    rays: AtomicU32,
    tree: OnceLock<Bvh>,
}

impl LazyBvh {
    /// The nearest hit; of two as near, the earlier triangle. `indices` and `position` must be the
    /// same on every call.
    pub fn cast(
        &self,
        indices: &IndexBuffer,
        position: impl Fn(u32) -> Vec3,
        ray: &Ray,
        sides: Sides,
    ) -> Option<TriangleHit> {
        let mut search = Nearest {
            ray: *ray,
            sides,
            hit: None,
        };
        if self.tree.get().is_none()
            && self.rays.fetch_add(1, Ordering::Relaxed) < RAYS_BEFORE_BUILDING
        {
            triangles(indices).for_each(|triangle| search.test(triangle, &position));
        } else {
            self.tree
                .get_or_init(|| Bvh::new(indices, &position))
                .search(&mut search, &position);
        }
        search.hit
    }
}

fn triangles(indices: &IndexBuffer) -> impl Iterator<Item = Triangle> {
    let numbered = indices
        .triangle_indices()
        .zip(0..)
        .map(|(vertices, number)| Triangle { number, vertices });
    numbered.filter(
        |&Triangle {
             vertices: [a, b, c],
             ..
         }| a != b && b != c && a != c,
    )
}

struct Nearest {
    /// Cut off at the nearest hit so far.
    ray: Ray,
    sides: Sides,
    hit: Option<TriangleHit>,
}

impl Nearest {
    #[inline]
    fn test(&mut self, triangle: Triangle, position: &impl Fn(u32) -> Vec3) {
        let Some(crossing) = cross_triangle(&self.ray, triangle.vertices.map(position), self.sides)
        else {
            return;
        };
        if self.hit.is_none_or(|hit| {
            crossing.distance < hit.crossing.distance || triangle.number < hit.triangle.number
        }) {
            self.ray.max_distance = crossing.distance;
            self.hit = Some(TriangleHit { triangle, crossing });
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Branch {
    bounds: Bounds,
    /// A leaf's first triangle, or the first of a fork's two neighbouring children.
    first: u32,
    /// 0 for a fork.
    triangle_count: u32,
}

#[derive(Debug)]
struct Bvh {
    branches: Vec<Branch>,
    triangles: Vec<Triangle>,
}

impl Bvh {
    fn new(indices: &IndexBuffer, position: &impl Fn(u32) -> Vec3) -> Self {
        let finite = triangles(indices).filter(|triangle| {
            triangle
                .vertices
                .iter()
                .all(|&vertex| position(vertex).is_finite())
        });
        let mut boxed: Vec<(Triangle, Bounds)> = finite
            .map(|triangle| (triangle, Bounds::around(triangle.vertices.map(position))))
            .collect();
        let leaf = |first: usize, part: &[(Triangle, Bounds)]| Branch {
            bounds: part
                .iter()
                .fold(Bounds::EMPTY, |all, &(_, bounds)| all.union(bounds)),
            first: first as u32,
            triangle_count: part.len() as u32,
        };
        let mut branches = if boxed.is_empty() {
            Vec::new()
        } else {
            vec![leaf(0, &boxed)]
        };
        let mut next = 0;
        while let Some(&Branch {
            bounds,
            first,
            triangle_count,
        }) = branches.get(next)
        {
            let (first, count) = (first as usize, triangle_count as usize);
            if count > LEAF_SIZE {
                let (part, half) = (&mut boxed[first..first + count], count / 2);
                let axis = Bounds::around(part.iter().map(|(_, bounds)| bounds.center()))
                    .size()
                    .max_position();
                let key = |bounds: &Bounds| bounds.min[axis] + bounds.max[axis];
                part.select_nth_unstable_by(half, |(_, a), (_, b)| key(a).total_cmp(&key(b)));
                branches[next] = Branch {
                    bounds,
                    first: branches.len() as u32,
                    triangle_count: 0,
                };
                branches.extend([
                    leaf(first, &part[..half]),
                    leaf(first + half, &part[half..]),
                ]);
            }
            next += 1;
        }
        Self {
            branches,
            triangles: boxed.into_iter().map(|(triangle, _)| triangle).collect(),
        }
    }

    fn search(&self, nearest: &mut Nearest, position: &impl Fn(u32) -> Vec3) {
        let probe = BoxProbe::new(&nearest.ray);
        let mut stack = [(0.0_f32, 0_u32); MAX_DEPTH + 1];
        let mut height = usize::from(!self.branches.is_empty());
        while height > 0 {
            height -= 1;
            let (entry, index) = stack[height];
            if entry > nearest.ray.max_distance {
                continue;
            }
            let Branch {
                first,
                triangle_count,
                ..
            } = self.branches[index as usize];
            if triangle_count > 0 {
                let leaf = &self.triangles[first as usize..][..triangle_count as usize];
                leaf.iter()
                    .for_each(|&triangle| nearest.test(triangle, position));
                continue;
            }
            let bottom = height;
            for child in [first, first + 1] {
                if let Some(entry) = probe.enter(
                    &self.branches[child as usize].bounds,
                    nearest.ray.max_distance,
                ) {
                    stack[height] = (entry, child);
                    height += 1;
                }
            }
            if height == bottom + 2 && stack[bottom].0 < stack[bottom + 1].0 {
                stack.swap(bottom, bottom + 1);
            }
        }
    }
}
