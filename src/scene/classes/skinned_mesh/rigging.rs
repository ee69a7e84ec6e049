//! Giving a mesh a skeleton, and binding its vertices to bones.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::OnceLock;

use glam::Affine3;

use super::{Bone, BoneBinding, SkinnedMesh};
use crate::scene::class::sealed::Concrete;
use crate::scene::error::{ensure, fault};
use crate::scene::transform::invert_affine;
use crate::scene::{Group, Handle, Mesh, Node, Result, Scene, Slot};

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
    /// or the range is empty or passes [`MAX_VERTICES`](crate::MAX_VERTICES).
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
        let mut poses = HashMap::from([(mesh.slot(), Affine3::IDENTITY)]);
        let mut rests = HashMap::new();
        for binding in bindings {
            binding.check()?;
            let bone = binding.bone;
            if !skin.has_bone(bone) && !rests.contains_key(&bone) {
                let pose = self
                    .pose_among(self.slot_of(bone)?, &mut poses)
                    .filter(|_| bone != mesh);
                let pose = pose.ok_or_else(|| {
                    fault!(
                        InvalidArgument,
                        "the bone {bone} is not in the mesh's skeleton"
                    )
                })?;
                let rest = invert_affine(&pose).ok_or_else(|| {
                    fault!(
                        Arithmetic,
                        "the rest pose of the bone {bone} has no inverse"
                    )
                })?;
                rests.insert(bone, rest);
            }
        }
        let count = skin.bones.len() + rests.len();
        ensure!(
            count <= usize::from(u16::MAX),
            InvalidArgument,
            "a mesh can have at most 65535 bones, not {count}"
        );

        let on_paths = poses
            .keys()
            .filter_map(|&slot| self.arena.handle_at::<Node>(slot));
        let placements: Vec<_> = on_paths
            .map(|node| (node, self[node].placement()))
            .collect();

        let skin = self.try_get_mut(mesh)?;
        for (node, placement) in placements {
            skin.rest_placements.entry(node).or_insert(placement);
        }
        for binding in bindings {
            if let Some(rest) = rests.remove(&binding.bone) {
                skin.bone_indices
                    .insert(binding.bone, skin.bones.len() as u16);
                skin.bones.push(Bone {
                    node: binding.bone,
                    rest,
                });
            }
        }
        skin.bindings.extend_from_slice(bindings);
        skin.weights.take();
        Ok(())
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
