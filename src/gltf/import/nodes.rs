//! The node tree.
//!
//! In M3G only a Group has children. A glTF node that holds one thing and nothing below it becomes
//! that thing; any other becomes a Group, with what it holds as its first children.

use std::collections::HashSet;

use glam::{Affine3, Mat4, Quat, Vec3};

use super::facing::Facing;
use super::light::PendingLight;
use super::names::Label;
use super::{Import, Result, invalid, item};
use crate::gltf::state::{NodeState, Visibility};
use crate::gltf::trs::Trs;
use crate::{Class, Group, Handle, Limit, Node, World};

/// What became of a glTF node.
pub(super) struct Placed {
    pub node: Handle<Node>,
    /// The transform and the morph weights while nothing animates them.
    pub rest: Trs,
    pub weights: Vec<f32>,
    /// What the weights drive.
    pub morphing: Vec<Handle<Node>>,
    /// It is a camera, and no more.
    pub ignores_scale: bool,
}

/// What the nodes of one World share, and what is left to do once they all stand.
pub(super) struct Tree<'a> {
    /// Joints, and the nodes above them.
    pub skeletal: &'a HashSet<usize>,
    pub skinned: Vec<Skinned>,
    pub lights: Vec<PendingLight>,
}

/// A node whose mesh is to be skinned.
pub(super) struct Skinned {
    pub node: usize,
    pub mesh: usize,
    pub skin: usize,
    pub label: Label,
    pub is_visible: bool,
    pub is_pickable: bool,
    pub facing: Facing,
    /// The glTF node has nothing else to do, so the mesh takes its place.
    pub stands_alone: bool,
}

#[derive(Clone, Copy)]
struct Parent {
    group: Handle<Group>,
    depth: u64,
    is_visible: bool,
    facing: Facing,
}

impl Import<'_> {
    pub(super) fn add_nodes(
        &mut self,
        world: Handle<World>,
        tops: &[usize],
        tree: &mut Tree<'_>,
    ) -> Result<()> {
        let top = Parent {
            group: world.into(),
            depth: 1,
            is_visible: true,
            facing: Facing::Usual,
        };
        let mut pending = Vec::from_iter(tops.iter().rev().map(|&index| (index, top)));
        while let Some((index, parent)) = pending.pop() {
            let json = item(&self.document.root.nodes, "nodes", index)?;
            let label = self.label("nodes", index, json.name.as_deref(), &json.extras);
            if let Some(placed) = self.placed.get(&index) {
                let fault =
                    invalid("it has two parents, or is its own ancestor").within(&label.title);
                if self.scene.is_within(parent.group, placed.node) {
                    return Err(fault);
                }
                self.files.repair(fault, "it stays with the first")?;
                continue;
            }
            let below = self
                .add_node(index, json, &label, parent, tree)
                .map_err(|error| error.within(&label.title))?;
            pending.extend(
                json.children
                    .iter()
                    .flatten()
                    .rev()
                    .map(|child| (child.value(), below)),
            );
        }
        Ok(())
    }

    /// Returns what the node's children hang from.
    fn add_node(
        &mut self,
        index: usize,
        json: &gltf_json::Node,
        label: &Label,
        parent: Parent,
        tree: &mut Tree<'_>,
    ) -> Result<Parent> {
        self.options
            .loader
            .limits
            .check(Limit::Depth, parent.depth + 1)?;
        self.check_object_count()?;
        let extensions = json.extensions.as_ref().map(|it| &it.others);
        let state: NodeState = self.extension(label, extensions).unwrap_or_default();
        let is_shown = self
            .extension(label, extensions)
            .is_none_or(|it: Visibility| it.visible != Some(false));
        let (mut rest, matrix) = transform(json)?;
        let is_visible = parent.is_visible && is_shown;
        let own = self.facings.get(&index).copied();
        let facing = parent
            .facing
            .then(own.unwrap_or(Facing::of(rest.matrix() * matrix)));

        let weights = self.weights(json)?;
        let mut contents = Vec::new();
        if let Some(mesh) = json.mesh.filter(|_| json.skin.is_none()) {
            for placement in self.placements(index)?.unwrap_or(vec![Trs::IDENTITY]) {
                contents.extend(self.instance(mesh.value(), placement, facing, &weights)?);
            }
        }
        let mut morphing = contents.clone();
        morphing.retain(|mesh| mesh.class() == Class::MorphingMesh);
        contents.extend(self.camera(json, &state)?);
        contents.extend(self.light((index, json), label, &state, &mut tree.lights)?);
        contents
            .iter()
            .for_each(|&part| self.set_scope(part, label));

        let is_leaf =
            json.children.as_ref().is_none_or(Vec::is_empty) && !tree.skeletal.contains(&index);
        if let Some((mesh, skin)) = json.mesh.zip(json.skin) {
            tree.skinned.push(Skinned {
                node: index,
                mesh: mesh.value(),
                skin: skin.value(),
                label: label.clone(),
                is_visible,
                is_pickable: !state.unpickable,
                facing,
                stands_alone: is_leaf && contents.is_empty(),
            });
        }
        let node = match contents[..] {
            [only] if is_leaf && self.scene[only].composite_transform() == Mat4::IDENTITY => only,
            _ => {
                let group = self.scene.add(Group::new());
                contents
                    .iter()
                    .try_for_each(|&part| self.scene.add_child(group, part))?;
                group.into()
            }
        };
        self.scene.add_child(parent.group, node)?;
        self.set_scope(node, label);
        let ignores_scale = node.class() == Class::Camera && !self.document.is_ours();
        if ignores_scale {
            rest.scale = Vec3::ONE;
        }
        let object = &mut self.scene[node];
        rest.apply_to(object);
        if tree.skeletal.contains(&index) {
            // A bone cannot be bound while it is flat. A track flattens it again.
            object.set_scale(
                rest.scale
                    .map(|factor| if factor == 0.0 { 1.0 } else { factor }),
            );
        }
        object.set_transform(matrix)?;
        object.set_user_id(label.user_id);
        object.set_rendering_enabled(is_shown);
        object.set_picking_enabled(!state.unpickable);
        self.placed.insert(
            index,
            Placed {
                node,
                rest,
                weights,
                morphing,
                ignores_scale,
            },
        );
        Ok(Parent {
            group: node.downcast().unwrap_or(parent.group),
            depth: parent.depth + 1,
            is_visible,
            facing,
        })
    }

    pub(super) fn set_scope(&mut self, node: Handle<Node>, label: &Label) {
        self.scene[node].set_scope(
            label
                .extras
                .scope
                .map_or(Node::ALL_SCOPES, i32::cast_unsigned),
        );
    }

    /// One for each morph target of the node's mesh.
    fn weights(&mut self, json: &gltf_json::Node) -> Result<Vec<f32>> {
        let Some(mesh) = json.mesh else {
            return Ok(Vec::new());
        };
        let mesh = item(&self.document.root.meshes, "meshes", mesh.value())?;
        let count = super::primitive::target_count(mesh);
        self.spend(count + mesh.primitives.len(), 64)?;
        let given = json
            .weights
            .iter()
            .chain(&mesh.weights)
            .next()
            .into_iter()
            .flatten();
        Ok(given
            .copied()
            .chain(std::iter::repeat(0.0))
            .take(count)
            .collect())
    }
}

/// The components, and the general matrix. Only a matrix that shears is kept as one.
fn transform(json: &gltf_json::Node) -> Result<(Trs, Mat4)> {
    let components = Trs {
        translation: json.translation.map_or(Vec3::ZERO, Vec3::from),
        rotation: json.rotation.map_or(Quat::IDENTITY, |it| {
            crate::scene::unit_rotation(Quat::from_array(it.0))
        }),
        scale: json.scale.map_or(Vec3::ONE, Vec3::from),
    };
    let matrix = json
        .matrix
        .map(|it| Mat4::from(Affine3::from_mat4(Mat4::from_cols_array(&it))));
    if !matrix.unwrap_or(components.matrix()).is_finite() {
        return Err(invalid("its transform is not finite"));
    }
    let Some(matrix) = matrix.filter(|&matrix| matrix != Mat4::IDENTITY) else {
        return Ok((components, Mat4::IDENTITY));
    };
    Ok(match Trs::factors(matrix)[..] {
        [only] => (only, Mat4::IDENTITY),
        _ => (Trs::IDENTITY, matrix),
    })
}
