//! The state of one export, which every step adds to.

use std::collections::HashMap;

use gltf_json::{Index, Node as JsonNode};

use super::bindings::Bindings;
use super::budget::Budget;
use super::document::Document;
use super::options::Options;
use crate::gltf::WarningKind;
use crate::gltf::extras::Extras;
use crate::gltf::state::{Extension, VISIBILITY, Visibility};
use crate::gltf::warning::Warnings;
use crate::{
    Appearance, Class, Handle, Image2D, ImageFilter, IndexBuffer, LevelFilter, Mesh, Node, Scene,
    VertexBuffer, Wrap,
};

/// One export under way.
pub(super) struct Export<'a> {
    pub options: &'a Options,
    /// The scene at time 0.
    pub scene: &'a Scene,
    pub document: Document,
    pub warnings: Warnings,
    pub budget: Budget,
    pub bindings: Bindings,
    pub nodes: HashMap<Handle<Node>, Placed>,
    pub meshes: HashMap<MeshKey, Option<Index<gltf_json::Mesh>>>,
    /// By their JSON, and what animates them.
    pub materials: HashMap<String, Index<gltf_json::Material>>,
    pub textures: HashMap<Sampled, Index<gltf_json::Texture>>,
    pub images: HashMap<Handle<Image2D>, Index<gltf_json::Image>>,
    /// Whether any submesh has an appearance. If none has, a game's code supplied them.
    pub has_appearances: bool,
}

/// The glTF nodes that stand for one node.
pub(super) struct Placed {
    pub outer: Index<JsonNode>,
    pub inner: Index<JsonNode>,
    /// The node whose weights can be animated.
    pub morphing: Option<Index<JsonNode>>,
}

/// What two nodes must agree on to share a glTF mesh.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct MeshKey {
    pub buffer: Handle<VertexBuffer>,
    pub submeshes: Vec<(Handle<IndexBuffer>, Option<Handle<Appearance>>)>,
    /// A mesh that deforms shares with none.
    pub deforming: Option<Handle<Mesh>>,
    pub alpha_bits: u32,
    /// Which nodes fade it, and what the others make of its alpha.
    pub fade: (Option<usize>, u32),
    pub is_mirrored: bool,
}

/// An image and how it is read: what a glTF texture is.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Sampled {
    pub image: Handle<Image2D>,
    pub wrap: [Wrap; 2],
    pub filters: (LevelFilter, ImageFilter),
}

impl Export<'_> {
    pub fn name<T>(&self, object: Handle<T>) -> String {
        self.options.name(self.scene, object)
    }

    pub fn warn<T>(
        &mut self,
        kind: WarningKind,
        object: Handle<T>,
        message: impl std::fmt::Display,
    ) {
        self.warnings
            .add(kind, &self.options.subject(self.scene, object), message);
    }

    /// Gives `json` the name, user ID, scope and visibility of `node`.
    pub fn label(&mut self, json: &mut JsonNode, node: Handle<Node>, is_hidden: bool) {
        let scope = Some(self.scene[node].scope()).filter(|&scope| scope != Node::ALL_SCOPES);
        if scope.is_some() && node.class() != Class::Group {
            self.warn(
                WarningKind::Scene,
                node,
                "glTF has no scopes; only this engine reads them back",
            );
        }
        json.name = Some(self.name(node));
        json.extras = Extras {
            scope: scope.map(u32::cast_signed),
            ..Extras::with_user_id(self.scene[node].user_id())
        }
        .write();
        if is_hidden {
            Visibility {
                visible: Some(false),
            }
            .write(&mut json.extensions.get_or_insert_default().others);
            self.document.uses(VISIBILITY);
            self.warn(
                WarningKind::Scene,
                node,
                format_args!("it is hidden, but shows in programs that lack {VISIBILITY}"),
            );
        }
    }
}
