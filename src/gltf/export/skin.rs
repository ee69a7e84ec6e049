//! Skins.
//!
//! glTF ignores the transform of a skinned mesh's node and wants that node at the top. So the
//! SkinnedMesh stays in the tree as an empty node above its skeleton, and its triangles go to a
//! second node of the same user ID.

use std::collections::HashMap;

use gltf_json::accessor::Type;
use gltf_json::{Index, Node as JsonNode, Skin};

use super::context::Export;
use super::document::Role;
use super::motion::Path;
use super::tree::{Inherited, Tree};
use crate::scene::Vertices;
use crate::{Bone, Handle, Result, Scene, SkinnedMesh};

pub(super) fn has_bones(scene: &Scene, mesh: Handle<SkinnedMesh>) -> bool {
    !scene[mesh].bones().is_empty()
}

/// The bones without repeats, which a bone table may have and glTF may not, and the place of each among those.
pub(super) fn joints(skin: &SkinnedMesh) -> (Vec<Bone>, Vec<u32>) {
    let (mut joints, mut places) = (Vec::new(), HashMap::new());
    let numbers = skin
        .bones()
        .iter()
        .map(|&bone| {
            *places.entry(bone.node()).or_insert_with(|| {
                joints.push(bone);
                joints.len() as u32 - 1
            })
        })
        .collect();
    (joints, numbers)
}

impl Export<'_> {
    /// Every glTF vertex needs a joint. If some have no bone, this puts one that never moves
    /// between the mesh's `node` and its skeleton. Returns the skeleton's parent.
    pub(super) fn joint_for_unbound(
        &mut self,
        mesh: Handle<SkinnedMesh>,
        node: Index<JsonNode>,
    ) -> Index<JsonNode> {
        let is_all_bound = |vertices: Vertices| {
            let weights = vertices.skin_weights();
            weights
                .iter()
                .flat_map(|it| it.per_vertex(vertices.count()))
                .all(|it| it.entries[0] != 0)
        };
        if self
            .scene
            .mesh_vertices(mesh.into())
            .ok()
            .is_none_or(is_all_bound)
        {
            return node;
        }
        let joint = self
            .document
            .add_helper(format!("{} (unbound)", self.name(mesh)));
        self.document.adopt(node, joint);
        joint
    }

    /// Adds the node that holds the triangles. `holder` is from [`Self::joint_for_unbound`].
    pub(super) fn add_skin(
        &mut self,
        mesh: Handle<SkinnedMesh>,
        holder: Index<JsonNode>,
        inherited: &Inherited,
        tree: &Tree<'_>,
    ) -> Result<Option<Index<JsonNode>>> {
        let Some(triangles) = self.mesh(
            mesh.into(),
            &Inherited {
                is_mirrored: false,
                ..*inherited
            },
        )?
        else {
            return Ok(None);
        };
        let skin = &self.scene[mesh];
        let unbound = Some(holder).filter(|&holder| holder != self.nodes[&mesh.into()].inner);
        let bones = joints(skin)
            .0
            .into_iter()
            .map(|bone| (self.nodes[&bone.node()].inner, bone.rest_transform()));
        let (joints, matrices): (Vec<_>, Vec<_>) = bones
            .chain(unbound.map(|joint| (joint, glam::Mat4::IDENTITY)))
            .unzip();
        let matrices = Vec::from_iter(matrices.iter().flat_map(glam::Mat4::to_cols_array));
        let weights = skin
            .morphing()
            .map(|_| tree.at_rest(mesh.into(), Path::Weights));
        let skin = Skin {
            inverse_bind_matrices: Some(self.document.floats(
                &matrices,
                Type::Mat4,
                Role::Other,
            )?),
            joints,
            skeleton: Some(unbound.unwrap_or(self.nodes[&skin.skeleton().into()].outer)),
            name: Some(self.name(mesh)),
            extensions: None,
            extras: None,
        };
        let mut node = JsonNode {
            mesh: Some(triangles),
            weights,
            skin: Some(self.document.root.push(skin)),
            ..JsonNode::default()
        };
        self.label(&mut node, mesh.into(), !inherited.is_visible);
        let morphs = node.weights.is_some();
        let node = self.document.root.push(node);
        self.bind_visibility(node.value(), inherited.shown)?;
        self.nodes
            .entry(mesh.into())
            .and_modify(|placed| placed.morphing = morphs.then_some(node));
        Ok(Some(node))
    }
}
