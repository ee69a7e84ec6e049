//! Where a skin's meshes go in the tree, and which nodes are their bones.
//!
//! An M3G bone must lie below its mesh, so meshes are let in just above the joints, one inside the
//! other if they share them. And M3G has no bind matrices: the pose that a file stores is the bind
//! pose. Where a joint stands elsewhere, its bone is a child that is stored in the bind pose, and
//! that a track brings back to the joint. The joints stay as the file has them, so two skins may
//! bind one joint differently, and a game may move it by hand.

use std::collections::HashMap;

use glam::{Affine3, Mat4};
use gltf_json::accessor::Type;

use super::{Import, Result, invalid, item};
use crate::gltf::trs::Trs;
use crate::{Group, Handle, Mesh, Node, SkinnedMesh, TransformExt, World};

/// Nearer than this to the identity, a matrix differs from it by rounding alone.
const ROUNDING: f32 = 1e-4;

pub(super) struct Rig {
    joints: Vec<Handle<Group>>,
    /// From what the joints hang from to each joint in the bind pose.
    to_joints: Vec<Mat4>,
    /// From the file's vertices to the first of those, and back.
    to_host: Mat4,
    from_host: Mat4,
    /// The joints, and the top of the skeleton if the file names one.
    members: Vec<Handle<Node>>,
    bones: HashMap<usize, Handle<Group>>,
}

impl Import<'_> {
    pub(super) fn rig(&mut self, index: usize, world: Handle<World>) -> Result<Rig> {
        let json = item(&self.document.root.skins, "skins", index)?;
        let find = |node: &gltf_json::Index<gltf_json::Node>| {
            self.placed
                .get(&node.value())?
                .node
                .downcast::<Group>()
                .filter(|&it| self.scene.is_within(it, world))
        };
        let lost = |node| {
            invalid(format_args!(
                "the joint nodes[{node}] is not in the same scene as the mesh"
            ))
        };
        let joints = json
            .joints
            .iter()
            .map(|node| find(node).ok_or_else(|| lost(node)))
            .collect::<Result<Vec<_>>>()?;
        let members = Vec::from_iter(
            joints
                .iter()
                .copied()
                .chain(json.skeleton.as_ref().and_then(find))
                .map(Into::into),
        );
        let first = *joints
            .first()
            .ok_or_else(|| invalid("its skin has no joints"))?;

        let mut binds = vec![Mat4::IDENTITY; joints.len()];
        if let Some(accessor) = json.inverse_bind_matrices {
            let matrices = self.floats(accessor.value(), &[Type::Mat4])?;
            if matrices.count() < joints.len() {
                return Err(invalid(format_args!(
                    "its skin has {} bind matrices for {} joints",
                    matrices.count(),
                    joints.len()
                )));
            }
            for (bind, floats) in binds.iter_mut().zip(matrices.values.chunks_exact(16)) {
                *bind = Affine3::from_mat4(Mat4::from_cols_slice(floats)).into();
            }
        }
        // Any space would do. In this one, joints that stand in their bind pose need no other bone.
        let (host, _) = self.host(&members)?;
        let to_host = self.scene.transform_to(first, host)? * binds[0];
        let (to_host, from_host) = match to_host.invert() {
            Ok(inverse) if !to_host.abs_diff_eq(Mat4::IDENTITY, ROUNDING) => (to_host, inverse),
            _ => (Mat4::IDENTITY, Mat4::IDENTITY),
        };
        let to_joints = binds
            .iter()
            .map(|&bind| Affine3::from_mat4(bind * from_host).into())
            .collect();
        Ok(Rig {
            joints,
            to_joints,
            to_host,
            from_host,
            members,
            bones: HashMap::new(),
        })
    }

    /// The lowest node that is above all `members`, and those of its children that lead to them.
    fn host(&mut self, members: &[Handle<Node>]) -> Result<(Handle<Group>, Vec<Handle<Node>>)> {
        let path = Vec::from_iter(self.scene.ancestors(members[0]));
        self.options
            .loader
            .limits
            .check(crate::Limit::Depth, path.len() as u64)?;
        self.spend(members.len(), size_of::<Mat4>() + path.len())?;
        let levels: HashMap<_, _> = path.iter().copied().zip(0..).collect();
        let meeting = |&member: &Handle<Node>| {
            self.scene
                .ancestors(member)
                .find_map(|above| levels.get(&above).copied())
        };
        let host = members
            .iter()
            .filter_map(meeting)
            .max()
            .and_then(|level: usize| path[level].downcast::<Group>());
        let host = host.ok_or_else(|| invalid("its joints have no common root"))?;
        let top = |&member: &Handle<Node>| {
            self.scene
                .ancestors(member)
                .take_while(|&above| above != host)
                .last()
                .unwrap_or(member)
        };
        let mut tops = Vec::from_iter(members.iter().map(top));
        tops.sort_unstable();
        tops.dedup();
        Ok((host, tops))
    }

    /// Puts `mesh` between the joints and what they hang from. No bone may be bound yet.
    pub(super) fn let_in(&mut self, rig: &Rig, mut mesh: Mesh) -> Result<Handle<SkinnedMesh>> {
        let (host, tops) = self.host(&rig.members)?;
        let skeleton = self.scene.add(Group::new());
        // The vertices stay as the file has them, and the skeleton undoes what places them.
        mesh.set_transform(rig.to_host)?;
        self.scene[skeleton].set_transform(Affine3::from_mat4(rig.from_host).into())?;
        for top in tops {
            self.scene.detach(top)?;
            self.scene.add_child(skeleton, top)?;
        }
        let mesh = self.scene.add_skinned_mesh(mesh, skeleton)?;
        self.scene.add_child(host, mesh)?;
        Ok(mesh)
    }

    /// The node that moves with a joint, and is stored in that joint's bind pose.
    pub(super) fn bone(
        &mut self,
        rig: &mut Rig,
        host: Handle<Group>,
        joint: usize,
    ) -> Result<Handle<Group>> {
        if let Some(&bone) = rig.bones.get(&joint) {
            return Ok(bone);
        }
        let mut bone = *item(&rig.joints, "joints", joint)?;
        let pose = self.scene.transform_to(bone, host)?;
        let skinning = rig.to_joints[joint] * pose;
        let reach = rig.to_joints[joint].w_axis.truncate().length();
        let is_at_rest = glam::Mat3::from_mat4(skinning)
            .abs_diff_eq(glam::Mat3::IDENTITY, ROUNDING)
            && skinning.w_axis.truncate().length() <= ROUNDING * reach.max(ROUNDING);
        if !is_at_rest {
            let to_bind = skinning.invert().map_err(|_| {
                invalid(format_args!(
                    "the bind pose of joint {joint} has no inverse"
                ))
            })?;
            for step in Trs::factors(to_bind) {
                bone = self.scene.spawn(bone, Group::new())?;
                step.apply_to(&mut self.scene[bone]);
                self.bind_posed.push(bone.into());
            }
        }
        rig.bones.insert(joint, bone);
        Ok(bone)
    }

    /// The node that the rig's meshes hang from.
    pub(super) fn mesh_space(&mut self, rig: &Rig) -> Result<Handle<Group>> {
        Ok(self.host(&rig.members)?.0)
    }
}
