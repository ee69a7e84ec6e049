//! The node tree.
//!
//! An M3G node is components times a general matrix, and a glTF node is components alone. So a node
//! can take up to three: the outermost is animated, and the innermost has the node's name, its
//! contents and its children, and stands where it stood.

use std::collections::HashMap;

use glam::{Mat4, Quat, Vec3};
use gltf_json::scene::UnitQuaternion;
use gltf_json::{Index, Node as JsonNode};

use super::Export;
use super::clips::Clips;
use super::motion::Path;
use crate::gltf::WarningKind;
use crate::gltf::extras::Extras;
use crate::gltf::state::{Extension, NodeState, STATE, VISIBILITY, Visibility};
use crate::gltf::trs::Trs;
use crate::scene::error::ensure;
use crate::{Bounds, Camera, Class, Handle, Node, ObjectRef, Result, Scene};

/// The glTF nodes that stand for one node.
pub(super) struct Placed {
    pub outer: Index<JsonNode>,
    pub inner: Index<JsonNode>,
    /// The node whose weights can be animated.
    pub morphing: Option<Index<JsonNode>>,
}

/// What the nodes of one tree share.
pub(super) struct Tree<'a> {
    /// The scene before it was animated.
    pub stored: &'a Scene,
    pub clips: &'a Clips,
    /// The active camera, and the transform from the world to it.
    pub camera: Option<(Handle<Camera>, Mat4)>,
    /// What there is to see.
    pub focus: Bounds,
}

/// What a node takes over from those above it.
#[derive(Clone, Copy)]
pub(super) struct Inherited {
    /// At time 0.
    pub to_world: Mat4,
    pub alpha: f32,
    pub is_visible: bool,
    /// glTF turns triangles over in a mirror, and M3G does not.
    pub is_mirrored: bool,
}

impl Inherited {
    const TOP: Self = Self {
        to_world: Mat4::IDENTITY,
        alpha: 1.0,
        is_visible: true,
        is_mirrored: false,
    };

    fn through(self, node: &Node) -> Self {
        Self {
            alpha: self.alpha * node.alpha_factor(),
            is_visible: self.is_visible && node.is_rendering_enabled(),
            ..self
        }
    }
}

impl Tree<'_> {
    fn at_rest(&self, node: Handle<Node>, path: Path) -> Vec<f32> {
        self.clips.at_rest(self.stored, node, path)
    }

    fn steps(&self, node: Handle<Node>) -> Vec<Trs> {
        let [translation, rotation, scale] = Path::TRANSFORM.map(|path| self.at_rest(node, path));
        let components = Trs {
            translation: Vec3::from_slice(&translation),
            rotation: Quat::from_slice(&rotation).normalize(),
            scale: Vec3::from_slice(&scale),
        };
        match self.stored[node].transform() {
            matrix if matrix == Mat4::IDENTITY => vec![components],
            matrix if self.clips.animated.contains(&node) => {
                [vec![components], Trs::factors(matrix)].concat()
            }
            matrix => Trs::factors(components.matrix() * matrix),
        }
    }
}

impl Export<'_> {
    /// Adds `top` and all below it, and returns the root nodes that this makes. A World makes no node itself.
    pub(super) fn add_tree(
        &mut self,
        top: Handle<Node>,
        tree: &Tree<'_>,
    ) -> Result<Vec<Index<JsonNode>>> {
        let scene = self.scene;
        let (mut roots, mut skinned) = (Vec::new(), Vec::new());
        let mut above: HashMap<Handle<Node>, (Option<Index<JsonNode>>, Inherited)> = HashMap::new();
        for node in scene.subtree(top) {
            let from_parent = scene.parent(node).and_then(|parent| above.get(&parent));
            let (parent, inherited) = from_parent.copied().unwrap_or((None, Inherited::TOP));
            let is_hidden =
                !scene[node].is_rendering_enabled() || parent.is_none() && !inherited.is_visible;
            let mut inherited = inherited.through(&scene[node]);
            if node.class() == Class::World {
                above.insert(node, (None, inherited));
                continue;
            }
            let steps = tree.steps(node);
            ensure!(
                steps.iter().all(|step| step.matrix().is_finite()),
                InvalidState,
                "the transform of {} is not finite",
                self.name(node)
            );
            inherited.to_world *= scene[node].composite_transform();
            inherited.is_mirrored ^= steps
                .iter()
                .filter(|step| step.scale.element_product() < 0.0)
                .count()
                % 2
                == 1;

            let mut inner = self.contents(node, &inherited, tree)?;
            self.label(&mut inner, node, is_hidden);
            let placed = self.add_chain(inner, &steps);
            match parent {
                Some(parent) => self.adopt(parent, placed.outer),
                None => roots.push(placed.outer),
            }
            let mut holder = placed.inner;
            if let Some(mesh) = node
                .downcast()
                .filter(|&mesh| super::skin::has_bones(scene, mesh))
            {
                holder = self.joint_for_unbound(mesh, holder);
                skinned.push((mesh, holder, inherited));
            }
            above.insert(node, (Some(holder), inherited));
            self.nodes.insert(node, placed);
        }
        for (mesh, holder, inherited) in skinned {
            roots.extend(self.add_skin(mesh, holder, &inherited)?);
        }
        Ok(roots)
    }

    fn contents(
        &mut self,
        node: Handle<Node>,
        inherited: &Inherited,
        tree: &Tree<'_>,
    ) -> Result<JsonNode> {
        let mut json = JsonNode::default();
        let mut state = NodeState {
            unpickable: !self.scene[node].is_picking_enabled(),
            ..NodeState::default()
        };
        match self.scene.object(node) {
            Some(ObjectRef::Camera(camera)) => self.add_camera(node, camera, &mut json, &mut state),
            Some(ObjectRef::Light(light)) => {
                self.add_light(node, light, inherited, tree, &mut json, &mut state)
            }
            Some(ObjectRef::Sprite3D(sprite)) => {
                json.mesh = self.sprite(node, sprite, inherited, tree)?
            }
            Some(ObjectRef::SkinnedMesh(mesh)) if !mesh.bones().is_empty() => {}
            _ => {
                if let Some(mesh) = node.downcast() {
                    json.mesh = self.mesh(mesh, inherited)?;
                    let morphs = json.mesh.is_some() && node.class() == Class::MorphingMesh;
                    json.weights = morphs.then(|| tree.at_rest(node, Path::Weights));
                }
            }
        }
        if state != NodeState::default() {
            state.write(&mut json.extensions.get_or_insert_default().others);
            self.document.uses(STATE);
        }
        Ok(json)
    }

    pub(super) fn label(&mut self, json: &mut JsonNode, node: Handle<Node>, is_hidden: bool) {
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

    /// Adds a node for each step, of which `inner` takes the last.
    fn add_chain(&mut self, inner: JsonNode, steps: &[Trs]) -> Placed {
        let (name, morphs) = (
            inner.name.clone().unwrap_or_default(),
            inner.weights.is_some(),
        );
        let inner = self.document.root.push(inner);
        let mut outer = inner;
        for (level, step) in steps.iter().rev().enumerate() {
            if level > 0 {
                let below = std::mem::replace(
                    &mut outer,
                    self.add_helper(format!("{name} (parent {level})")),
                );
                self.adopt(outer, below);
            }
            let json = &mut self.document.root.nodes[outer.value()];
            json.translation = (step.translation != Vec3::ZERO).then_some(step.translation.into());
            json.rotation =
                (step.rotation != Quat::IDENTITY).then_some(UnitQuaternion(step.rotation.into()));
            json.scale = (step.scale != Vec3::ONE).then_some(step.scale.into());
        }
        Placed {
            outer,
            inner,
            morphing: morphs.then_some(inner),
        }
    }

    /// A node that has no counterpart in the scene.
    pub(super) fn add_helper(&mut self, name: String) -> Index<JsonNode> {
        self.document.root.push(JsonNode {
            name: Some(name),
            extras: Extras::with_user_id(0).write(),
            ..JsonNode::default()
        })
    }

    pub(super) fn adopt(&mut self, parent: Index<JsonNode>, child: Index<JsonNode>) {
        self.document.root.nodes[parent.value()]
            .children
            .get_or_insert_default()
            .push(child);
    }
}
