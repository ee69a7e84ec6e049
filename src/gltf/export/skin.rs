//! Skins.
//!
//! glTF ignores the transform of a skinned mesh's node and wants that node at the top. So the
//! SkinnedMesh stays in the tree as an empty node above its skeleton, and its triangles go to a
//! second node of the same user ID.

use gltf_json::accessor::Type;
use gltf_json::{Index, Node as JsonNode, Skin};

use super::context::Export;
use super::document::Role;
use super::tree::Inherited;
use crate::{Handle, Result, Scene, SkinnedMesh};

pub(super) fn has_bones(scene: &Scene, mesh: Handle<SkinnedMesh>) -> bool {
    !scene[mesh].bones().is_empty()
}

impl Export<'_> {
    /// Every glTF vertex needs a joint. If some have no bone, this puts one that never moves
    /// between the mesh's `node` and its skeleton. Returns the skeleton's parent.
    pub(super) fn joint_for_unbound(
        &mut self,
        mesh: Handle<SkinnedMesh>,
        node: Index<JsonNode>,
    ) -> Index<JsonNode> {
        let skin = &self.scene[mesh];
        let count = self
            .scene
            .get(skin.vertex_buffer())
            .map_or(0, |buffer| buffer.vertex_count());
        if (0..count).all(|vertex| skin.vertex_bones(vertex).next().is_some()) {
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
        let bones = skin
            .bones()
            .iter()
            .map(|bone| (self.nodes[&bone.node()].inner, bone.rest_transform()));
        let (joints, matrices): (Vec<_>, Vec<_>) = bones
            .chain(unbound.map(|joint| (joint, glam::Mat4::IDENTITY)))
            .unzip();
        let matrices = Vec::from_iter(matrices.iter().flat_map(glam::Mat4::to_cols_array));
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
            skin: Some(self.document.root.push(skin)),
            ..JsonNode::default()
        };
        self.label(&mut node, mesh.into(), !inherited.is_visible);
        Ok(Some(self.document.root.push(node)))
    }
}
