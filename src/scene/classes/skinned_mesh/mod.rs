mod rigging;

use std::collections::HashMap;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use glam::{Affine3, Mat4};

use super::{Group, MAX_V2_VERTICES, Mesh, Morphing, Node};
use crate::scene::error::ensure;
use crate::scene::macros::extends;
use crate::scene::skin_weights::SkinWeights;
use crate::scene::{Generation, Handle, Pose, Result};

/// A mesh whose vertices follow the nodes of a skeleton.
///
/// Make one with [`Scene::add_skinned_mesh`], then bind vertices with [`Scene::add_bone`] while
/// the skeleton stands in its rest pose. The skeleton is an ordinary branch of the tree, so
/// anything added to a bone moves with it.
///
/// Or keep the bones and weights of each vertex in its buffer, with
/// [`Scene::set_bone_influences`](crate::Scene::set_bone_influences), and name the bones with
/// [`Scene::set_bones`](crate::Scene::set_bones).
///
/// [`Scene::add_skinned_mesh`]: crate::Scene::add_skinned_mesh
/// [`Scene::add_bone`]: crate::Scene::add_bone
#[derive(Clone, Debug)]
pub struct SkinnedMesh {
    mesh: Mesh,
    skeleton: Handle<Group>,
    bones: Vec<Bone>,
    bone_indices: HashMap<Handle<Node>, u16>,
    bindings: Vec<BoneBinding>,
    /// How each node on the way to a bone stood when that bone was bound, for saving.
    rest_placements: HashMap<Handle<Node>, Pose>,
    weights: OnceLock<Arc<SkinWeights>>,
    /// Whether the bones are a table for the vertex buffer's indices, in place of bindings.
    has_bone_table: bool,
    /// Changes whenever the bones do.
    rigging: Generation,
    morphing: Option<Morphing>,
}

extends!(SkinnedMesh, mesh: Mesh);

/// A node that moves vertices of a [`SkinnedMesh`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bone {
    node: Handle<Node>,
    pub(in crate::scene) rest: Affine3,
}

impl Bone {
    /// The node.
    pub fn node(&self) -> Handle<Node> {
        self.node
    }

    /// Another node with the same rest pose.
    pub(crate) fn moved_to(self, node: Handle<Node>) -> Self {
        Self { node, ..self }
    }

    /// The transform from the mesh to the bone when the bone was first bound.
    pub fn rest_transform(&self) -> Mat4 {
        self.rest.into()
    }
}

/// A run of vertices tied to a bone.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BoneBinding {
    /// The skeleton, or a node below it.
    pub bone: Handle<Node>,
    /// The bone's pull, relative to the other bones of each vertex; above 0.
    pub weight: i32,
    /// The vertices.
    pub vertices: Range<usize>,
}

impl BoneBinding {
    /// Ties `vertices` to `bone`.
    pub fn new(bone: impl Into<Handle<Node>>, weight: i32, vertices: Range<usize>) -> Self {
        Self {
            bone: bone.into(),
            weight,
            vertices,
        }
    }

    fn check(&self) -> Result<()> {
        let (weight, Range { start, end }) = (self.weight, &self.vertices);
        ensure!(
            weight > 0,
            InvalidArgument,
            "the bone weight is {weight}, but must be above 0"
        );
        ensure!(
            start < end,
            InvalidArgument,
            "the bone's vertex range {start}..{end} is empty"
        );
        ensure!(
            *end <= MAX_V2_VERTICES,
            IndexOutOfBounds,
            "the bone's vertex range {start}..{end} passes {MAX_V2_VERTICES}"
        );
        Ok(())
    }
}

impl SkinnedMesh {
    /// The group at the top of the skeleton, which is this mesh's only child.
    #[doc(alias = "getSkeleton")]
    pub fn skeleton(&self) -> Handle<Group> {
        self.skeleton
    }

    /// The bones, in the order they were first bound, or that of the bone table.
    pub fn bones(&self) -> &[Bone] {
        &self.bones
    }

    /// Whether the bones came from [`Scene::set_bones`](crate::Scene::set_bones). There are then no
    /// bindings, and [`Scene::vertex_bones`](crate::Scene::vertex_bones) tells what moves a vertex.
    pub fn has_bone_table(&self) -> bool {
        self.has_bone_table
    }

    /// How the vertices morph before they are skinned, if they do.
    pub fn morphing(&self) -> Option<&Morphing> {
        self.morphing.as_ref()
    }

    /// The same, to change.
    pub fn morphing_mut(&mut self) -> Option<&mut Morphing> {
        self.morphing.as_mut()
    }

    /// Sets or removes the morph targets.
    pub fn set_morphing(&mut self, morphing: impl Into<Option<Morphing>>) {
        self.morphing = morphing.into();
    }

    /// Every binding, in the order they were made.
    pub fn bindings(&self) -> &[BoneBinding] {
        &self.bindings
    }

    /// The [rest transform](Bone::rest_transform) of `bone`, or `None` if it has no vertices.
    #[doc(alias = "getBoneTransform")]
    pub fn bone_transform(&self, bone: impl Into<Handle<Node>>) -> Option<Mat4> {
        Some(self.bones[usize::from(self.bone_index(bone.into())?)].rest_transform())
    }

    /// The vertices that are bound to `bone`, each with the bone's share of it from 0 to 1.
    #[doc(alias = "getBoneVertices")]
    pub fn bone_vertices(
        &self,
        bone: impl Into<Handle<Node>>,
    ) -> impl Iterator<Item = (usize, f32)> {
        let wanted = self.bone_index(bone.into()).map(usize::from);
        (0..self.bound_weights().bound_count()).filter_map(move |vertex| {
            let (_, share) = self
                .vertex_bones(vertex)
                .find(|&(bone, _)| Some(bone) == wanted)?;
            Some((vertex, share))
        })
    }

    /// What `vertex` is bound to: indices into [`bones`](Self::bones), heaviest first, with shares that
    /// sum to 1. An unbound vertex has none.
    pub fn vertex_bones(&self, vertex: usize) -> impl Iterator<Item = (usize, f32)> {
        let influences = self.bound_weights().influences(vertex);
        influences
            .iter()
            .filter_map(|(entry, share)| Some((entry.checked_sub(1)?, share)))
    }

    pub(in crate::scene) fn rigging(&self) -> Generation {
        self.rigging
    }

    /// The bones and weights that the bindings give each vertex.
    pub(in crate::scene) fn bound_weights(&self) -> &Arc<SkinWeights> {
        self.weights.get_or_init(|| {
            let runs = self.bindings.iter().map(|run| {
                (
                    self.bone_indices[&run.bone],
                    run.weight,
                    run.vertices.clone(),
                )
            });
            Arc::new(SkinWeights::new(self.bones.len(), runs))
        })
    }

    pub(crate) fn rest_placements(&self) -> &HashMap<Handle<Node>, Pose> {
        &self.rest_placements
    }

    pub(in crate::scene) fn has_bone(&self, node: Handle<Node>) -> bool {
        self.bone_index(node).is_some()
    }

    fn bone_index(&self, node: Handle<Node>) -> Option<u16> {
        self.bone_indices.get(&node).copied()
    }

    /// Points the skeleton and the bones at their counterparts in a copy of the subtree.
    pub(in crate::scene) fn redirect(
        &mut self,
        counterpart: impl Fn(Handle<Node>) -> Handle<Node>,
    ) {
        self.skeleton = counterpart(self.skeleton.into()).retype();
        let placements = self.rest_placements.drain();
        self.rest_placements = placements
            .map(|(node, placement)| (counterpart(node), placement))
            .collect();
        self.bones
            .iter_mut()
            .for_each(|bone| bone.node = counterpart(bone.node));
        self.bindings
            .iter_mut()
            .for_each(|binding| binding.bone = counterpart(binding.bone));
        self.bone_indices = self
            .bones
            .iter()
            .zip(0..u16::MAX)
            .map(|(bone, index)| (bone.node, index))
            .collect();
    }
}
