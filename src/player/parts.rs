//! Taking one part of a model, and turning a model upright.

use glam::{Mat4, Quat, Vec3};

use super::error::{Error, ErrorKind, Result};
use super::model::Model;
use crate::stage::is_model;
use crate::{Class, Group, Handle, Node, Object3D, Scene};

impl Model {
    /// The nodes at the top of the file, or under its one group, that hold a mesh or a sprite. In a
    /// kit, these are what the game picks from.
    pub fn parts(&self) -> Vec<Handle<Node>> {
        let scene = &self.scene;
        let holds_model = |node: &Handle<Node>| scene.subtree(*node).any(is_model);
        let mut parts = Vec::from_iter(self.root_nodes().into_iter().filter(holds_model));
        while let [only] = parts[..]
            && !is_model(only)
        {
            parts = scene.children(only).filter(holds_model).collect();
        }
        parts
    }

    /// The node with this name or user ID, or with this [number](super::Labels), as in `#12`. A
    /// bare number that is no node's user ID counts as that too.
    ///
    /// # Errors
    /// If there is none.
    pub fn find_node(&self, wanted: &str) -> Result<Handle<Node>> {
        let labels = self.labels();
        let nodes = || {
            labels
                .objects()
                .iter()
                .filter_map(|it| it.downcast::<Node>())
                .filter(|&it| self.scene.contains(it))
        };
        let (user_id, number) = (
            wanted.parse::<i32>().ok(),
            wanted.trim_start_matches('#').parse().ok(),
        );
        let found = nodes()
            .find(|&node| labels.name(node) == Some(wanted))
            .or_else(|| {
                nodes().find(|&node| {
                    user_id.is_some_and(|id| id != 0 && id == self.scene[node].user_id())
                })
            })
            .or_else(|| nodes().find(|&node| number.is_some() && labels.id(node) == number));
        found.ok_or_else(|| {
            Error::in_file(
                ErrorKind::UnknownNode,
                self.source.name(),
                format_args!("it has no node \"{wanted}\""),
            )
        })
    }

    /// Drops everything but `node` and what is below it, which stay where they are in the world.
    ///
    /// # Errors
    /// If it is not in the scene. Nothing is changed then.
    pub fn isolate(&mut self, node: Handle<Node>) -> Result {
        let mut scene = self.scene.clone();
        let top = cut_out(&mut scene, node).map_err(|error| self.error(error))?;
        scene.collect([top]);
        (self.scene, self.loaded.roots) = (scene, vec![top.into()]);
        Ok(())
    }

    /// Turns the model, with its cameras and lights, so that what pointed along `up` points along +Y.
    ///
    /// # Errors
    /// If a root is no longer in the scene.
    pub fn turn_upright(&mut self, up: Vec3) -> Result {
        let turn = Quat::from_rotation_arc(up.normalize_or(Vec3::Y), Vec3::Y);
        if turn == Quat::IDENTITY {
            return Ok(());
        }
        let (mut scene, mut roots) = (self.scene.clone(), self.loaded.roots.clone());
        for root in &mut roots {
            *root = turned(&mut scene, *root, turn).map_err(|error| self.error(error))?;
        }
        (self.scene, self.loaded.roots) = (scene, roots);
        Ok(())
    }

    pub(super) fn root_nodes(&self) -> Vec<Handle<Node>> {
        self.loaded
            .roots()
            .iter()
            .filter_map(|root| root.downcast())
            .collect()
    }
}

/// Makes `node` the top of a tree, or the only child of a group that stands for its ancestors.
fn cut_out(scene: &mut Scene, node: Handle<Node>) -> crate::Result<Handle<Node>> {
    scene.try_get(node)?;
    let above = scene
        .parent(node)
        .map_or(Ok(Mat4::IDENTITY), |parent| scene.world_transform(parent))?;
    // A bone cannot leave its skeleton.
    let node = scene
        .detach(node)
        .map(|()| node)
        .or_else(|_| scene.duplicate(node))?;
    scene[node].set_rendering_enabled(true);
    for inside in Vec::from_iter(scene.subtree(node)) {
        if scene[inside]
            .alignment_references()
            .any(|to| !scene.is_within(to, node))
        {
            scene.set_alignment(inside, None, None)?;
        }
    }
    if above == Mat4::IDENTITY {
        return Ok(node);
    }
    let top = scene.add(Group::new());
    scene[top].set_transform(above)?;
    scene.add_child(top, node)?;
    Ok(top.into())
}

/// The root that takes the place of `root`. A world's own transform has no effect, so its children turn.
fn turned(
    scene: &mut Scene,
    root: Handle<Object3D>,
    turn: Quat,
) -> crate::Result<Handle<Object3D>> {
    let Some(node) = root
        .downcast::<Node>()
        .filter(|&node| scene.parent(node).is_none())
    else {
        return Ok(root);
    };
    let pivot = scene.add(Group::new().with_rotation(turn));
    let Some(world) = node
        .downcast::<Group>()
        .filter(|_| node.class() == Class::World)
    else {
        scene.add_child(pivot, node)?;
        return Ok(pivot.into());
    };
    for child in Vec::from_iter(scene.children(world)) {
        scene.detach(child)?;
        scene.add_child(pivot, child)?;
    }
    scene.add_child(world, pivot)?;
    Ok(root)
}
