//! Skinned meshes, which in glTF may morph as well.
//!
//! In M3G a mesh does one or the other. Triangles that morph and follow a single joint, as a face
//! follows the head, become a MorphingMesh on that joint. Any other vertex that morphs gets a small
//! bone of its own below each of its joints, which the weights slide about. Both are exact, but
//! the second costs bones and leaves normals as they are.

use std::collections::HashMap;
use std::collections::btree_map::{BTreeMap, Entry};

use glam::Vec3;

use super::animation::Morph;
use super::buffers::Grids;
use super::nodes::Skinned;
use super::rig::Rig;
use super::shape::{self, Influences, Part, Shape, Triangle};
use super::{Import, Result};
use crate::gltf::WarningKind;
use crate::{BoneBinding, Group, Handle, Mesh, Node, SkinnedMesh, World};

/// Beyond this many sliding bones in a mesh, playing it would crawl.
const MOST_SLIDERS: usize = 16_384;

/// A mesh that is in the tree, and awaits its bones.
type Unbound = (Handle<SkinnedMesh>, Vec<BoneBinding>);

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
            .try_for_each(|(mesh, bindings)| Ok(self.scene.add_bones(*mesh, bindings)?))
    }

    fn add_skinned(&mut self, skinned: &Skinned, rig: &mut Rig) -> Result<Vec<Unbound>> {
        let mut shape = self.shape(skinned.mesh)?;
        shape.transform(rig.to_mesh);
        let (grids, host) = (Grids::of(&shape)?, self.mesh_space(rig)?);
        // What is hidden with its joints needs no more. Otherwise the joints, and all on them, must stay.
        let mut lineage = self.scene.ancestors(host).chain([host.into()]);
        let is_drawn =
            skinned.is_visible || lineage.any(|node| !self.scene[node].is_rendering_enabled());
        drop(lineage);

        let mut by_joint: BTreeMap<Option<u32>, Vec<Triangle>> = BTreeMap::new();
        shape.triangles.iter().for_each(|&triangle| {
            by_joint
                .entry(rigid_joint(&shape, triangle))
                .or_default()
                .push(triangle)
        });
        let supple = by_joint.remove(&None).unwrap_or_default();
        let (mut morphs, weights) = (Vec::new(), self.placed[&skinned.node].weights.clone());
        for (joint, triangles) in by_joint
            .iter()
            .filter_map(|(joint, triangles)| Some(((*joint)? as usize, triangles)))
        {
            let bone = self.bone(rig, host, joint)?;
            for part in shape::divide(triangles, &[]) {
                let geometry = self.geometry(&shape, &part, &grids, true)?;
                let mesh = self.add_mesh(&geometry, skinned.is_mirrored, &weights)?;
                self.scene[mesh].set_transform(rig.to_joints[joint])?;
                self.scene[mesh].set_rendering_enabled(skinned.is_visible);
                self.scene.add_child(bone, mesh)?;
                self.identify(mesh, skinned);
                morphs.extend(mesh.downcast().map(Morph::Mesh));
            }
        }

        let bones = self.assign_bones(&mut shape, &supple, rig, skinned, &mut morphs)?;
        let mut unbound = Vec::new();
        for part in shape::divide(&supple, &shape.influences) {
            let geometry = self.geometry(&shape, &part, &grids, false)?;
            let mut mesh: Mesh = self.add_materials(&geometry, skinned.is_mirrored)?;
            (0..geometry.submeshes.len())
                .filter(|_| !is_drawn)
                .try_for_each(|submesh| mesh.set_appearance(submesh, None))?;
            let mesh = self.let_in(rig, mesh)?;
            self.identify(mesh.into(), skinned);
            unbound.push((mesh, bindings(&part, &shape.influences, &bones)));
        }
        self.check_object_count()?;
        if let Some(placed) = self.placed.get_mut(&skinned.node) {
            placed.morphs = morphs;
            if skinned.stands_alone {
                self.scene.detach(placed.node)?;
            }
        }
        Ok(unbound)
    }

    fn identify(&mut self, mesh: Handle<Node>, skinned: &Skinned) {
        self.scene[mesh].set_user_id(skinned.label.user_id);
        self.set_scope(mesh, &skinned.label);
        if !skinned.is_pickable {
            self.scene[mesh].set_picking_enabled(false);
        }
    }

    /// Finds the bones of the vertices of `triangles`, whose influences then count in the returned list.
    fn assign_bones(
        &mut self,
        shape: &mut Shape,
        triangles: &[Triangle],
        rig: &mut Rig,
        skinned: &Skinned,
        morphs: &mut Vec<Morph>,
    ) -> Result<Vec<Handle<Group>>> {
        let mut vertices = Vec::from_iter(triangles.iter().flat_map(|triangle| triangle.corners));
        vertices.sort_unstable();
        vertices.dedup();
        // Vertices that one joint moves, and that every target shifts alike, share a bone.
        let mut numbers: HashMap<(u32, Vec<[u32; 3]>), u32> = HashMap::new();
        let mut wanted: Vec<(u32, Vec<Vec3>)> = Vec::new();
        for vertex in vertices {
            let base = shape.vertices[vertex as usize].position;
            let mut shifts =
                Vec::from_iter(shape.forms(vertex).skip(1).map(|form| form.position - base));
            if shifts.iter().all(|&shift| shift == Vec3::ZERO) {
                shifts.clear();
            }
            let bits = Vec::from_iter(
                shifts
                    .iter()
                    .map(|shift| shift.to_array().map(f32::to_bits)),
            );
            for (joint, _) in shape.influences[vertex as usize]
                .iter_mut()
                .filter(|(_, weight)| *weight > 0)
            {
                *joint = *numbers.entry((*joint, bits.clone())).or_insert_with(|| {
                    wanted.push((*joint, shifts.clone()));
                    wanted.len() as u32 - 1
                });
            }
        }
        let sliders = wanted
            .iter()
            .filter(|(_, shifts)| !shifts.is_empty())
            .count();
        let title = &skinned.label.title;
        if sliders > MOST_SLIDERS {
            self.warn(
                WarningKind::Geometry,
                title,
                "too many of its vertices are both skinned and morphed; they are only skinned",
            );
        } else if triangles
            .iter()
            .flat_map(|triangle| triangle.corners)
            .any(|vertex| shape.morphs(vertex))
        {
            let message = format!(
                "M3G cannot skin and morph one mesh, so {sliders} more bones morph its positions, and nothing else"
            );
            self.warn(WarningKind::Geometry, title, message);
        }

        let host = self.mesh_space(rig)?;
        let (mut bones, mut renumbered, mut known) = (Vec::new(), Vec::new(), HashMap::new());
        for (joint, shifts) in wanted {
            let mut bone = self.bone(rig, host, joint as usize)?;
            if !shifts.is_empty() && sliders <= MOST_SLIDERS {
                bone = self.scene.spawn(bone, Group::new())?;
                let shifts = shifts
                    .iter()
                    .map(|&shift| rig.to_joints[joint as usize].transform_vector3(shift));
                morphs.push(Morph::Slider {
                    bone,
                    shifts: shifts.collect(),
                });
            }
            renumbered.push(*known.entry(bone).or_insert_with(|| {
                bones.push(bone);
                bones.len() as u32 - 1
            }));
        }
        for (bone, _) in shape.influences.iter_mut().flatten() {
            *bone = renumbered.get(*bone as usize).copied().unwrap_or(0);
        }
        Ok(bones)
    }
}

/// The one joint that moves a triangle which morphs.
fn rigid_joint(shape: &Shape, triangle: Triangle) -> Option<u32> {
    let influences = triangle
        .corners
        .map(|vertex| shape.influences[vertex as usize]);
    let joint = influences[0][0].0;
    let is_rigid = influences
        .iter()
        .all(|it| it[0].0 == joint && it[0].1 > 0 && it[1].1 == 0);
    (is_rigid
        && triangle
            .corners
            .into_iter()
            .any(|vertex| shape.morphs(vertex)))
    .then_some(joint)
}

/// A binding for each run of vertices that a bone pulls equally.
fn bindings(part: &Part, influences: &[Influences], bones: &[Handle<Group>]) -> Vec<BoneBinding> {
    let mut bindings: Vec<BoneBinding> = Vec::new();
    let mut latest: HashMap<(u32, u16), usize> = HashMap::new();
    for (place, &vertex) in part.vertices.iter().enumerate() {
        for (bone, weight) in influences[vertex as usize]
            .into_iter()
            .filter(|&(_, weight)| weight > 0)
        {
            match latest
                .get(&(bone, weight))
                .filter(|&&run| bindings[run].vertices.end == place)
            {
                Some(&run) => bindings[run].vertices.end += 1,
                None => {
                    latest.insert((bone, weight), bindings.len());
                    bindings.push(BoneBinding::new(
                        bones[bone as usize],
                        weight.into(),
                        place..place + 1,
                    ));
                }
            }
        }
    }
    bindings
}
