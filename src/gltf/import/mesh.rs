//! Meshes that are not skinned.

use std::collections::HashMap;
use std::rc::Rc;

use glam::Vec3;

use super::buffers::Geometry;
use super::facing::Facing;
use super::{Import, Result};
use crate::gltf::trs::Trs;
use crate::{Handle, Mesh, Morphing, MorphingMesh, Node, Submesh};

/// The parts of each glTF mesh that has been used so far, each with its origin.
pub(super) type Meshes = HashMap<usize, Rc<[(Vec3, Geometry)]>>;

impl Geometry {
    pub fn morphing(&self, weights: &[f32]) -> Option<Morphing> {
        Morphing::new(self.targets.clone())
            .ok()?
            .with_weights(weights)
            .ok()
    }
}

impl Import<'_> {
    /// The nodes that draw a mesh at `placement`: usually one, and none if it has nothing to draw.
    pub(super) fn instance(
        &mut self,
        index: usize,
        placement: Trs,
        facing: Facing,
        weights: &[f32],
    ) -> Result<Vec<Handle<Node>>> {
        if !self.meshes.contains_key(&index) {
            let mut parts = Vec::new();
            let (shapes, version) = (self.shape(index)?.split_tints(), self.options.version);
            for (origin, shape) in shapes.into_iter().flat_map(|it| it.split(version)) {
                parts.extend(self.geometry(&shape)?.map(|geometry| (origin, geometry)));
            }
            self.meshes.insert(index, parts.into());
        }
        let (matrix, mut nodes) = (placement.matrix(), Vec::new());
        for (origin, geometry) in Rc::clone(&self.meshes[&index]).iter() {
            self.check_object_count()?;
            self.spend(
                geometry.submeshes.len() + weights.len(),
                size_of::<Submesh>(),
            )?;
            let mut mesh = self.add_materials(geometry, facing.then(Facing::of(matrix)))?;
            let translation = matrix.transform_point3(*origin);
            Trs {
                translation,
                ..placement
            }
            .apply_to(&mut mesh);
            let node = match geometry.morphing(weights) {
                Some(morphing) => self
                    .scene
                    .add(MorphingMesh::with_morphing(mesh, morphing))
                    .into(),
                None => self.scene.add(mesh).into(),
            };
            self.note_tints(node, geometry);
            nodes.push(node);
        }
        Ok(nodes)
    }

    pub(super) fn add_materials(&mut self, geometry: &Geometry, facing: Facing) -> Result<Mesh> {
        let submeshes = geometry
            .submeshes
            .iter()
            .map(|(indices, surface)| Submesh::new(*indices, self.appearance(surface, facing)));
        Ok(Mesh::from_submeshes(
            geometry.vertices,
            Vec::from_iter(submeshes),
        )?)
    }
}
