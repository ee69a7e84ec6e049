//! Skinned meshes.

use std::collections::BTreeSet;
use std::collections::btree_map::{BTreeMap, Entry};

use super::nodes::Skinned;
use super::rig::Rig;
use super::shape::Influences;
use super::{Import, Result};
use crate::{Group, Handle, MAX_BONES_PER_VERTEX, SkinnedMesh, VertexArray, VertexBuffer, World};

/// A mesh that is in the tree, and the bones that it awaits.
type Unbound = (Handle<SkinnedMesh>, Vec<Handle<Group>>);

impl Import<'_> {
    pub(super) fn add_skins(&mut self, world: Handle<World>, all: &[Skinned]) -> Result<()> {
        let (mut rigs, mut unbound) = (BTreeMap::new(), Vec::new());
        for skinned in all {
            let mut add = || {
                let rig = match rigs.entry(skinned.skin) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(place) => place.insert(self.rig(skinned.skin, world)?),
                };
                self.add_skinned(skinned, rig)
            };
            unbound.extend(add().map_err(|error| error.within(&skinned.label.title))?);
        }
        unbound
            .iter()
            .try_for_each(|(mesh, bones)| Ok(self.scene.set_bones(*mesh, bones)?))
    }

    fn add_skinned(&mut self, skinned: &Skinned, rig: &mut Rig) -> Result<Option<Unbound>> {
        let (shape, host) = (self.shape(skinned.mesh)?, self.mesh_space(rig)?);
        if skinned.stands_alone {
            self.scene.detach(self.placed[&skinned.node].node)?;
        }
        let Some(geometry) = self.geometry(&shape)? else {
            return Ok(None);
        };
        let used = shape
            .influences
            .iter()
            .flatten()
            .filter(|(_, weight)| *weight > 0.0);
        let joints = Vec::from_iter(BTreeSet::from_iter(used.map(|&(joint, _)| joint)));
        let bones = joints
            .iter()
            .map(|&joint| self.bone(rig, host, joint as usize))
            .collect::<Result<Vec<_>>>()?;
        self.set_influences(geometry.vertices, &shape.influences, &joints)?;

        // What is hidden with its joints needs no more. Otherwise the joints, and all on them, must stay.
        let is_drawn = skinned.is_visible
            || self
                .scene
                .ancestors(host)
                .chain([host.into()])
                .any(|node| !self.scene[node].is_rendering_enabled());
        let mut mesh = self
            .add_materials(&geometry, skinned.is_mirrored)?
            .with_user_id(skinned.label.user_id)
            .with_picking_enabled(skinned.is_pickable);
        (0..geometry.submeshes.len())
            .filter(|_| !is_drawn)
            .try_for_each(|submesh| mesh.set_appearance(submesh, None))?;
        let mesh = self.let_in(rig, mesh)?;
        self.set_scope(mesh.into(), &skinned.label);
        self.titles.insert(mesh.into(), skinned.label.title.clone());
        self.check_object_count()?;
        if let Some(placed) = self.placed.get_mut(&skinned.node) {
            self.scene[mesh].set_morphing(geometry.morphing(&placed.weights));
            placed.morphing = self.scene[mesh].morphing().map(|_| mesh.into());
        }
        Ok(Some((mesh, bones)))
    }

    /// The indices count in `joints`, which are those in use, in order.
    fn set_influences(
        &mut self,
        buffer: Handle<VertexBuffer>,
        influences: &[Influences],
        joints: &[u32],
    ) -> Result<()> {
        let pairs = influences.as_flattened();
        let indices = Vec::from_iter(
            pairs
                .iter()
                .map(|(joint, _)| joints.binary_search(joint).unwrap_or(0) as i16),
        );
        let weights = Vec::from_iter(pairs.iter().map(|&(_, weight)| weight));
        let indices = self.scene.add(VertexArray::from_components(
            MAX_BONES_PER_VERTEX,
            &indices,
        )?);
        let weights = self.scene.add(VertexArray::from_components(
            MAX_BONES_PER_VERTEX,
            &weights,
        )?);
        Ok(self.scene.set_bone_influences(buffer, (indices, weights))?)
    }
}
