//! What is derived from a set of positions and the triangles over them.

use std::collections::HashMap;
use std::sync::{Arc, PoisonError, RwLock, Weak};

use glam::Vec3;

use super::bvh::{LazyBvh, TriangleHit};
use super::ray::{Ray, Sides};
use crate::scene::{Bounds, IndexBuffer, Stamp, Strips, VertexArray};

#[derive(Debug)]
struct Surface {
    /// Dead once the index buffer is.
    strips: Weak<Strips>,
    bounds: Bounds,
    bvh: LazyBvh,
}

/// The surfaces that index buffers make of one array's raw positions. They are kept on the array,
/// so that all the meshes made of it share them, and they go when it changes. A clone is empty.
#[derive(Debug, Default)]
pub(in crate::scene) struct Surfaces(RwLock<HashMap<Stamp, Surface>>);

impl Surfaces {
    pub fn clear(&mut self) {
        self.0
            .get_mut()
            .unwrap_or_else(PoisonError::into_inner)
            .clear();
    }

    /// The box around the vertices that `indices` use, all of which `positions` must have.
    pub fn bounds(&self, positions: &VertexArray, indices: &IndexBuffer) -> Bounds {
        self.with(positions, indices, |surface| surface.bounds)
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
                .cast(indices, |vertex| positions.raw(vertex.into()), ray, sides)
        })
    }

    fn with<T>(
        &self,
        positions: &VertexArray,
        indices: &IndexBuffer,
        read: impl FnOnce(&Surface) -> T,
    ) -> T {
        if let Some(surface) = self
            .0
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .get(&indices.stamp())
        {
            return read(surface);
        }
        let bounds = indices
            .vertices()
            .map(|vertex| positions.raw(vertex.into()))
            .fold(Bounds::EMPTY, Bounds::including);
        let mut surfaces = self.0.write().unwrap_or_else(PoisonError::into_inner);
        if surfaces.len() == surfaces.capacity() {
            surfaces.retain(|_, surface| surface.strips.strong_count() > 0);
        }
        let surface = Surface {
            strips: Arc::downgrade(&indices.strips),
            bounds,
            bvh: LazyBvh::default(),
        };
        read(surfaces.entry(indices.stamp()).or_insert(surface))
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
            |vertex| self.positions[usize::from(vertex)],
            ray,
            sides,
        )
    }
}
