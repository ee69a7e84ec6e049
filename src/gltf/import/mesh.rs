//! Meshes that are not skinned.

use std::collections::HashMap;
use std::rc::Rc;

use super::buffers::Geometry;
use super::{Import, Result};
use crate::{Handle, Mesh, Morphing, MorphingMesh, Submesh};

/// The buffers of each glTF mesh that has been used so far, if it has anything to draw.
pub(super) type Meshes = HashMap<usize, Option<Rc<Geometry>>>;

impl Geometry {
    pub fn morphing(&self, weights: &[f32]) -> Option<Morphing> {
        Morphing::new(self.targets.clone())
            .ok()?
            .with_weights(weights)
            .ok()
    }
}

impl Import<'_> {
    /// A node for a mesh, unless it has nothing to draw.
    pub(super) fn instance(
        &mut self,
        index: usize,
        is_mirrored: bool,
        weights: &[f32],
    ) -> Result<Option<Handle<Mesh>>> {
        if !self.meshes.contains_key(&index) {
            let shape = self.shape(index)?;
            let geometry = self.geometry(&shape)?;
            self.meshes.insert(index, geometry.map(Rc::new));
        }
        let Some(geometry) = self.meshes[&index].clone() else {
            return Ok(None);
        };
        let mesh = self.add_materials(&geometry, is_mirrored)?;
        Ok(Some(match geometry.morphing(weights) {
            Some(morphing) => self
                .scene
                .add(MorphingMesh::with_morphing(mesh, morphing))
                .into(),
            None => self.scene.add(mesh),
        }))
    }

    pub(super) fn add_materials(&mut self, geometry: &Geometry, is_mirrored: bool) -> Result<Mesh> {
        let submeshes = geometry.submeshes.iter().map(|(indices, surface)| {
            Submesh::new(*indices, self.appearance(surface, is_mirrored))
        });
        Ok(Mesh::from_submeshes(
            geometry.vertices,
            Vec::from_iter(submeshes),
        )?)
    }
}
