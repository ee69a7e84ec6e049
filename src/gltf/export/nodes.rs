//! The node tree.
//!
//! An M3G node is components times a general matrix, and a glTF node is components alone. So a node
//! can take up to three: the outermost is animated, and the innermost has the node's name, its
//! contents and its children, and stands where it stood.

use std::collections::HashMap;

use glam::{Quat, Vec3};
use gltf_json::scene::UnitQuaternion;
use gltf_json::{Index, Node as JsonNode};

use super::bindings::Factor;
use super::context::{Export, Placed};
use super::motion::Path;
use super::tree::{Inherited, Tree};
use crate::gltf::WarningKind;
use crate::gltf::state::{Extension, NodeState, STATE};
use crate::gltf::trs::Trs;
use crate::scene::error::ensure;
use crate::{Class, Group, Handle, Node, ObjectRef, Result};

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
            let is_shown = scene.snapshot().placement(node.slot()).is_rendering_enabled;
            self.warn_of_later_fields(node);
            let is_hidden = !is_shown || parent.is_none() && !inherited.is_visible;
            let mut inherited = inherited.through(&scene[node]);
            inherited.is_visible &= is_shown;
            // glTF hides what is below a hidden node. A World is no node, so its children stand in.
            let unsaid = parent.map_or(inherited.shown, |_| Factor::ONE);
            let [_, own_shown] = self.factors(node, [Factor::ONE, unsaid]);
            [inherited.fade, inherited.shown] =
                self.factors(node, [inherited.fade, inherited.shown]);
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
            if node.class() == Class::Light {
                self.bind_light_state(node, placed.inner);
            }
            self.bind_visibility(placed.inner.value(), own_shown)?;
            match parent {
                Some(parent) => self.document.adopt(parent, placed.outer),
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
            roots.extend(self.add_skin(mesh, holder, &inherited, tree)?);
        }
        Ok(roots)
    }

    fn warn_of_later_fields(&mut self, handle: Handle<Node>) {
        let node = &self.scene[handle];
        if node.has_volumes() || !node.is_collision_enabled() {
            self.warn(
                WarningKind::Scene,
                handle,
                "glTF has no bounding volumes or collisions; they are left out",
            );
        }
        if handle
            .downcast::<Group>()
            .is_some_and(|group| self.scene[group].lod().is_some())
        {
            self.warn(
                WarningKind::Scene,
                handle,
                "glTF has no levels of detail; all but one are hidden",
            );
        }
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
                    let morphs = json.mesh.is_some() && self.scene.morphing(mesh).is_some();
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
                    self.document.add_helper(format!("{name} (parent {level})")),
                );
                self.document.adopt(outer, below);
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
}
