//! Giving a mesh a skeleton, and binding its vertices to bones.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::OnceLock;

use glam::Affine3;

use super::{Bone, BoneBinding, SkinnedMesh};
use crate::scene::class::sealed::Concrete;
use crate::scene::error::{ensure, fault};
use crate::scene::transform::invert_affine;
use crate::scene::{Generation, Group, Handle, Mesh, Node, Pose, Result, Scene, Slot};

/// Some bones, and how each node on the way to them stands.
struct RestPose {
    bones: Vec<Bone>,
    placements: Vec<(Handle<Node>, Pose)>,
}

impl SkinnedMesh {
    fn extend(&mut self, rest: RestPose) {
        for (node, placement) in rest.placements {
            self.rest_placements.entry(node).or_insert(placement);
        }
        for bone in rest.bones {
            self.bone_indices
                .entry(bone.node)
                .or_insert(self.bones.len() as u16);
            self.bones.push(bone);
        }
        self.weights.take();
        self.rigging = Generation::fresh();
    }
}

impl Scene {
    /// Adds `mesh` as a skinned mesh, and makes it the parent of `skeleton`.
    ///
    /// # Errors
    /// If the skeleton is a world, or has a parent.
    #[doc(alias = "SkinnedMesh")]
    pub fn add_skinned_mesh(
        &mut self,
        mesh: Mesh,
        skeleton: Handle<Group>,
    ) -> Result<Handle<SkinnedMesh>> {
        self.check_adoptable(skeleton.into())?;
        let skin = SkinnedMesh {
            mesh,
            skeleton,
            bones: Vec::new(),
            bone_indices: HashMap::new(),
            bindings: Vec::new(),
            rest_placements: HashMap::new(),
            weights: OnceLock::new(),
            has_bone_table: false,
            rigging: Generation::fresh(),
            morphing: None,
        };
        let handle = self.insert(skin.into_object());
        self.attach(handle.slot(), skeleton.slot());
        Ok(handle.retype())
    }

    /// Ties `vertices` of `mesh` to `bone`. A bone's first binding takes its present pose as the
    /// rest pose; weights of overlapping ranges add up.
    ///
    /// # Errors
    /// If the bone is not in the skeleton or its transform is singular, the weight is not above 0,
    /// or the range is empty or passes [`MAX_V2_VERTICES`](crate::MAX_V2_VERTICES); or if the mesh has a
    /// [bone table](Self::set_bones).
    #[doc(alias = "addTransform")]
    pub fn add_bone(
        &mut self,
        mesh: Handle<SkinnedMesh>,
        bone: impl Into<Handle<Node>>,
        weight: i32,
        vertices: Range<usize>,
    ) -> Result<()> {
        self.add_bones(mesh, &[BoneBinding::new(bone, weight, vertices)])
    }

    /// [`add_bone`](Self::add_bone) for many bindings: all of them, or on an error none.
    pub fn add_bones(&mut self, mesh: Handle<SkinnedMesh>, bindings: &[BoneBinding]) -> Result<()> {
        let skin = self.try_get(mesh)?;
        ensure!(
            !skin.has_bone_table,
            InvalidState,
            "{mesh} has a bone table, so its vertex buffer says what moves each vertex"
        );
        bindings.iter().try_for_each(BoneBinding::check)?;
        let mut seen = HashSet::new();
        let nodes = bindings.iter().map(|binding| binding.bone);
        let new = Vec::from_iter(nodes.filter(|&bone| !skin.has_bone(bone) && seen.insert(bone)));
        let rest = self.rest_pose(mesh, &new, skin.bones.len())?;
        let skin = self.try_get_mut(mesh)?;
        skin.extend(rest);
        skin.bindings.extend_from_slice(bindings);
        Ok(())
    }

    /// Gives `mesh` the table of bones that the [bone indices](Self::set_bone_influences) of its vertex
    /// buffer count in, in place of any bones and bindings that it had. Each bone's present pose is
    /// its rest pose.
    ///
    /// # Errors
    /// If a bone is not in the skeleton or its transform is singular, or there are more than 65535.
    #[doc(alias = "setBones")]
    pub fn set_bones(
        &mut self,
        mesh: Handle<SkinnedMesh>,
        bones: &[impl Into<Handle<Node>> + Copy],
    ) -> Result<()> {
        self.try_get(mesh)?;
        let rest = self.rest_pose(
            mesh,
            &Vec::from_iter(bones.iter().map(|&bone| bone.into())),
            0,
        )?;
        let skin = self.try_get_mut(mesh)?;
        skin.bones.clear();
        skin.bone_indices.clear();
        skin.bindings.clear();
        skin.rest_placements.clear();
        skin.has_bone_table = true;
        skin.extend(rest);
        Ok(())
    }

    /// Gives `mesh` bindings in place of its own or its bone table. Each of their bones must be among
    /// `bones`, which bring their rest poses.
    pub(crate) fn rebind(
        &mut self,
        mesh: Handle<SkinnedMesh>,
        bones: Vec<Bone>,
        bindings: Vec<BoneBinding>,
    ) {
        let skin = &mut self[mesh];
        skin.bones.clear();
        skin.bone_indices.clear();
        (skin.bindings, skin.has_bone_table) = (bindings, false);
        skin.extend(RestPose {
            bones,
            placements: Vec::new(),
        });
    }

    /// Puts a copy of `mesh` between it and its skeleton. The copy has no transform, tracks or
    /// alignment, and shares the skeleton's nodes.
    pub(crate) fn nest_copy(&mut self, mesh: Handle<SkinnedMesh>) -> Result<Handle<SkinnedMesh>> {
        let (mut copy, skeleton) = (self.try_get(mesh)?.clone(), self.add(Group::new()));
        let mut node = Node::new();
        node.set_user_id(copy.user_id());
        node.set_scope(copy.scope());
        *copy.mesh = node;
        let inner = copy.skeleton;
        let copy = self.insert(copy.into_object());
        self.unlink(inner.slot());
        self.attach(copy.slot(), inner.slot());
        self.attach(skeleton.slot(), copy.slot());
        self.attach(mesh.slot(), skeleton.slot());
        self[mesh].skeleton = skeleton;
        Ok(copy.retype())
    }

    /// How `nodes` stand now, as bones of a mesh that keeps so many others.
    fn rest_pose(
        &self,
        mesh: Handle<SkinnedMesh>,
        nodes: &[Handle<Node>],
        others: usize,
    ) -> Result<RestPose> {
        let mut poses = HashMap::from([(mesh.slot(), Affine3::IDENTITY)]);
        let mut bones = Vec::with_capacity(nodes.len());
        for &node in nodes {
            let pose = self
                .pose_among(self.slot_of(node)?, &mut poses)
                .filter(|_| node != mesh);
            let pose = pose.ok_or_else(|| {
                fault!(
                    InvalidArgument,
                    "the bone {node} is not in the mesh's skeleton"
                )
            })?;
            let rest = invert_affine(&pose).ok_or_else(|| {
                fault!(
                    Arithmetic,
                    "the rest pose of the bone {node} has no inverse"
                )
            })?;
            bones.push(Bone { node, rest });
        }
        let count = others + bones.len();
        ensure!(
            count <= usize::from(u16::MAX),
            InvalidArgument,
            "a mesh can have at most 65535 bones, not {count}"
        );
        let on_paths = poses
            .keys()
            .filter_map(|&slot| self.arena.handle_at::<Node>(slot));
        let placements = on_paths
            .map(|node| (node, self[node].placement()))
            .collect();
        Ok(RestPose { bones, placements })
    }

    /// The pose of `node`, from that of its nearest ancestor in `poses`, to which the path is added.
    fn pose_among(&self, node: Slot, poses: &mut HashMap<Slot, Affine3>) -> Option<Affine3> {
        let path: Vec<Slot> = self
            .arena
            .lineage(node)
            .take_while(|slot| !poses.contains_key(slot))
            .collect();
        let known = path
            .last()
            .map_or(Some(node), |&top| self.arena.links(top).parent)?;
        let mut pose = poses[&known];
        for &slot in path.iter().rev() {
            pose *= self.arena.at::<Node>(slot)?.to_parent();
            poses.insert(slot, pose);
        }
        Some(pose)
    }
}
