//! What is derived from a set of positions and the triangles over them.

use std::collections::HashMap;
use std::sync::{OnceLock, PoisonError, RwLock};

use glam::Vec3;

use super::bvh::{LazyBvh, TriangleHit};
use super::ray::{Ray, Sides};
use crate::scene::{Bounds, ContentWatch, Generation, IndexBuffer, VertexArray};

#[derive(Debug)]
struct Surface {
    indices: ContentWatch,
    bounds: Bounds,
    bvh: LazyBvh,
}

/// The surfaces that index buffers make of one array's raw positions. They are kept on the array,
/// so that all the meshes made of it share them, and they go when it changes. A clone is empty.
#[derive(Debug, Default)]
pub(in crate::scene) struct Surfaces {
    by_indices: RwLock<HashMap<Generation, Surface>>,
    whole: OnceLock<Bounds>,
}

impl Surfaces {
    pub fn clear(&mut self) {
        self.whole.take();
        self.by_indices
            .get_mut()
            .unwrap_or_else(PoisonError::into_inner)
            .clear();
    }

    /// The box around the vertices that `indices` use, all of which `positions` must have.
    pub fn bounds(&self, positions: &VertexArray, indices: &IndexBuffer) -> Bounds {
        self.with(positions, indices, |surface| surface.bounds)
    }

    /// The box around all of `positions`, used or not.
    pub fn whole_bounds(&self, positions: &VertexArray) -> Bounds {
        *self
            .whole
            .get_or_init(|| positions.raw_bounds(0..positions.vertex_count()))
    }

    pub(super) fn cast(
        &self,
        positions: &VertexArray,
        indices: &IndexBuffer,
        ray: &Ray,
        sides: Sides,
    ) -> Option<TriangleHit> {
        self.with(positions, indices, |surface| {
            surface
                .bvh
                .cast(indices, |vertex| positions.raw(vertex as usize), ray, sides)
        })
    }

    fn with<T>(
        &self,
        positions: &VertexArray,
        indices: &IndexBuffer,
        read: impl FnOnce(&Surface) -> T,
    ) -> T {
        if let Some(surface) = self
            .by_indices
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .get(&indices.content().generation())
        {
            return read(surface);
        }
        let bounds = match indices.vertex_run() {
            Some(run) => positions.raw_bounds(run),
            None => Bounds::around(
                indices
                    .vertices()
                    .map(|vertex| positions.raw(vertex as usize)),
            ),
        };
        let mut surfaces = self
            .by_indices
            .write()
            .unwrap_or_else(PoisonError::into_inner);
        if surfaces.len() == surfaces.capacity() {
            surfaces.retain(|_, surface| surface.indices.is_alive());
            let kept = surfaces.len();
            surfaces.reserve(kept);
        }
        let surface = Surface {
            indices: indices.content().watch(),
            bounds,
            bvh: LazyBvh::default(),
        };
        read(
            surfaces
                .entry(indices.content().generation())
                .or_insert(surface),
        )
    }
}

impl Clone for Surfaces {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// A morphed or skinned mesh in one pose.
#[derive(Debug)]
pub(in crate::scene) struct PosedSurface {
    positions: Vec<Vec3>,
    submeshes: Vec<LazyBvh>,
}

impl PosedSurface {
    pub(super) fn new(positions: Vec<Vec3>, submesh_count: usize) -> Self {
        Self {
            positions,
            submeshes: std::iter::repeat_with(LazyBvh::default)
                .take(submesh_count)
                .collect(),
        }
    }

    pub(super) fn cast(
        &self,
        submesh: usize,
        indices: &IndexBuffer,
        ray: &Ray,
        sides: Sides,
    ) -> Option<TriangleHit> {
        self.submeshes[submesh].cast(
            indices,
            |vertex| self.positions[vertex as usize],
            ray,
            sides,
        )
    }
}
