//! Skinned meshes.

use std::collections::BTreeSet;
use std::collections::btree_map::{BTreeMap, Entry};

use gltf_json::Index;

use super::facing::Facing;
use super::nodes::Skinned;
use super::rig::Rig;
use super::shape::Influences;
use super::{Import, Result, invalid, item};
use crate::gltf::WarningKind;
use crate::gltf::pointer::Field;
use crate::gltf::trs::Trs;
use crate::{Group, Handle, MAX_BONES_PER_VERTEX, SkinnedMesh, VertexArray, VertexBuffer, World};

/// A mesh that is in the tree, and the bones that it awaits.
type Unbound = (Handle<SkinnedMesh>, Vec<Handle<Group>>);

impl Import<'_> {
    pub(super) fn add_skins(&mut self, world: Handle<World>, all: &[Skinned]) -> Result<()> {
        let (mut rigs, mut unbound) = (BTreeMap::new(), Vec::new());
        for skinned in all {
            let mut add = || {
                if !rigs.contains_key(&skinned.skin) && !self.has_joints(skinned, world)? {
                    return self.add_unskinned(skinned, world).map(|()| None);
                }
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

    /// Whether all joints of a mesh are in its World.
    fn has_joints(&mut self, skinned: &Skinned, world: Handle<World>) -> Result<bool> {
        let joints = &item(&self.document.root.skins, "skins", skinned.skin)?.joints;
        self.spend(joints.len(), size_of::<usize>())?;
        let place = |joint: &Index<_>| self.placed.get(&joint.value()).map(|it| it.node);
        if let Some(lost) = joints.iter().find(|joint| place(joint).is_none()) {
            let fault = invalid(format_args!(
                "the joint nodes[{lost}] is not in the same scene as the mesh"
            ));
            self.files.repair(fault, "the mesh is not skinned")?;
            return Ok(false);
        }
        let mut nodes = joints.iter().filter_map(place);
        let are_here = nodes.all(|node| self.scene.is_within(node, world));
        if !are_here {
            let message = "it is not skinned, as an earlier scene holds its joints";
            self.warn(WarningKind::Scene, &skinned.label.title, message);
        }
        Ok(are_here)
    }

    /// In the bind pose, which the transform of its node has no part in.
    fn add_unskinned(&mut self, skinned: &Skinned, world: Handle<World>) -> Result<()> {
        let weights = self.placed[&skinned.node].weights.clone();
        for mesh in self.instance(skinned.mesh, Trs::IDENTITY, Facing::Usual, &weights)? {
            self.scene[mesh].set_rendering_enabled(skinned.is_visible);
            self.scene.add_child(world, mesh)?;
        }
        Ok(())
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
            || self.pointers.animates(Field::Visible, skinned.node)
            || self
                .scene
                .ancestors(host)
                .chain([host.into()])
                .any(|node| !self.scene[node].is_rendering_enabled());
        let mut mesh = self
            .add_materials(&geometry, skinned.facing)?
            .with_user_id(skinned.label.user_id)
            .with_picking_enabled(skinned.is_pickable);
        (0..geometry.submeshes.len())
            .filter(|_| !is_drawn)
            .try_for_each(|submesh| mesh.set_appearance(submesh, None))?;
        let mesh = self.let_in(rig, mesh)?;
        self.set_scope(mesh.into(), &skinned.label);
        self.note_tints(mesh.into(), &geometry);
        self.pointers.made.skinned.insert(skinned.node, mesh.into());
        self.titles.insert(mesh.into(), skinned.label.title.clone());
        self.check_object_count()?;
        if let Some(placed) = self.placed.get_mut(&skinned.node) {
            self.scene[mesh].set_morphing(geometry.morphing(&placed.weights));
            placed.morphing = Vec::from_iter(self.scene[mesh].morphing().map(|_| mesh.into()));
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
