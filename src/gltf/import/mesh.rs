//! Meshes that are not skinned.

use std::collections::HashMap;
use std::rc::Rc;

use super::buffers::{Geometry, Grids};
use super::{Import, Result, shape};
use crate::{Handle, Mesh, MorphingMesh, Node, Submesh};

/// The parts of each glTF mesh that has been used so far.
pub(super) type Meshes = HashMap<usize, Rc<[Geometry]>>;

impl Import<'_> {
    /// A node for each part of a mesh; none if it has no triangles.
    pub(super) fn instance(
        &mut self,
        index: usize,
        is_mirrored: bool,
        weights: &[f32],
    ) -> Result<Vec<Handle<Node>>> {
        if !self.meshes.contains_key(&index) {
            let shape = self.shape(index)?;
            let grids = Grids::of(&shape)?;
            let parts = shape::divide(&shape.triangles, &[]);
            let parts = parts
                .iter()
                .map(|part| self.geometry(&shape, part, &grids, true))
                .collect::<Result<_>>()?;
            self.meshes.insert(index, parts);
        }
        let parts = Rc::clone(&self.meshes[&index]);
        parts
            .iter()
            .map(|geometry| self.add_mesh(geometry, is_mirrored, weights))
            .collect()
    }

    /// A MorphingMesh if `geometry` has targets, and else a Mesh.
    pub(super) fn add_mesh(
        &mut self,
        geometry: &Geometry,
        is_mirrored: bool,
        weights: &[f32],
    ) -> Result<Handle<Node>> {
        let mesh = self.add_materials(geometry, is_mirrored)?;
        if geometry.targets.is_empty() {
            return Ok(self.scene.add(mesh).into());
        }
        let mut mesh = MorphingMesh::new(mesh, geometry.targets.clone())?;
        mesh.set_weights(weights)?;
        Ok(self.scene.add(mesh).into())
    }

    pub(super) fn add_materials(&mut self, geometry: &Geometry, is_mirrored: bool) -> Result<Mesh> {
        let submeshes = geometry.submeshes.iter().map(|(strips, surface)| {
            Submesh::new(
                *strips,
                self.appearance(&surface.look, surface.has_colors, is_mirrored),
            )
        });
        Ok(Mesh::from_submeshes(
            geometry.vertices,
            Vec::from_iter(submeshes),
        )?)
    }
}
