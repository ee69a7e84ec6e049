//! Noting changes, and working them into the cache.

use std::ops::BitOr;

use super::deformation::{Deformation, unskinned_extent};
use super::wide::{CellIndex, Cells};
use super::{Cache, Contents, Extent, Placement, SimpleMesh};
use crate::scene::{Class, Group, Handle, Mesh, Node, Object3D, Scene, Slot, Sprite3D};

/// A set of the ways in which a node's entry is out of date.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::scene) struct Change(u8);

impl Change {
    const NONE: Self = Self(0);
    /// Its transform, flags, alpha factor or scope.
    pub const PLACEMENT: Self = Self(1);
    /// Its own geometry.
    pub const SHAPE: Self = Self(2);
    /// It has a new parent, which does not cover it yet.
    const ADOPTED: Self = Self(4);
    /// Something below it.
    const BELOW: Self = Self(8);
    /// A node below it came or went.
    const RELINKED: Self = Self(16);
    /// The slot holds, or held, a buffer or an array that meshes may use.
    const SOURCE: Self = Self(32);
    /// Whatever `&mut` can do.
    pub const ANYTHING: Self = Self(Self::PLACEMENT.0 | Self::SHAPE.0);

    fn has_any(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Change {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

#[derive(Clone, Copy, Default)]
struct Task {
    change: Change,
    /// How many children must be refreshed first.
    waits_for: u32,
}

#[derive(Default)]
pub(super) struct Pending {
    /// The slots whose change is not `NONE`.
    slots: Vec<Slot>,
    tasks: Vec<Task>,
}

impl Pending {
    #[inline]
    fn note(&mut self, slot: Slot, change: Change) {
        let task = &mut self.tasks[slot as usize];
        if task.change == Change::NONE {
            self.slots.push(slot);
        }
        task.change = task.change | change;
    }
}

/// A group's bounds only grow, until one child in this many has changed. Then they are worked out
/// afresh, so that one moving child of a wide group costs a constant time on average.
const SLACK_RATIO: u32 = 8;

/// Whether the shape of a mesh can depend on objects of `class`.
#[inline]
fn is_source(class: Class) -> bool {
    matches!(
        class,
        Class::VertexBuffer | Class::VertexArray | Class::IndexBuffer | Class::TriangleStripArray
    )
}

impl super::LazyCache {
    pub fn note_added(&mut self, object: Handle<Object3D>) {
        if object.class().is::<Node>() || is_source(object.class()) {
            let cache = self.stale();
            let length = cache.placements.len().max(object.slot() as usize + 1);
            cache.placements.resize(length, Placement::default());
            cache.contents.resize_with(length, Contents::default);
            cache.simple_meshes.resize(length, None);
            cache.cell_indices.resize(length, CellIndex::default());
            cache.pending.tasks.resize(length, Task::default());
            if object.class().is::<Node>() {
                cache.pending.note(object.slot(), Change::ANYTHING);
            }
            if let Some(light) = object.downcast() {
                cache.lights.add(light);
            }
        }
    }

    #[inline]
    pub fn note_changed(&mut self, object: Handle<Object3D>, change: Change) {
        if object.class().is::<Node>() {
            self.stale().pending.note(object.slot(), change);
        } else if is_source(object.class()) && change.has_any(Change::SHAPE) {
            self.stale().pending.note(object.slot(), Change::SOURCE);
        }
    }

    pub fn note_removed(&mut self, object: Handle<Object3D>) {
        self.note_changed(object, Change::SHAPE);
        if object.class().is::<Node>() {
            let cache = self.stale();
            cache.contents[object.slot() as usize] = Contents::default();
            cache.simple_meshes[object.slot() as usize] = None;
            if let Some(light) = object.downcast() {
                cache.lights.remove(light);
            }
        }
    }

    /// Notes that `child` joins or leaves `parent`.
    pub fn note_relinked(&mut self, parent: Slot, child: Slot) {
        let cache = self.stale();
        cache.pending.note(parent, Change::BELOW | Change::RELINKED);
        cache.pending.note(child, Change::ADOPTED);
        let above = &mut cache.contents[parent as usize];
        above.slack = above.slack.saturating_add(1);
        if let Some(cells) = &mut above.cells {
            cells.relink(child, &mut cache.cell_indices[child as usize]);
        }
        cache.lights.invalidate();
    }

    /// Notes that the children of `parent` are no longer in the order that they came in.
    pub fn note_reordered(&mut self, parent: Slot) {
        self.stale().contents[parent as usize].cells = None;
    }
}

impl Cache {
    pub(super) fn refresh(&mut self, scene: &Scene) {
        self.spread_to_users(scene);
        self.spread_to_ancestors(scene);
        let mut slots = std::mem::take(&mut self.pending.slots);
        for slot in slots.drain(..) {
            // Children before parents: the last child to finish carries on upward.
            let mut next = Some(slot);
            while let Some(slot) = next {
                let task = &mut self.pending.tasks[slot as usize];
                if task.waits_for > 0 || task.change == Change::NONE {
                    break;
                }
                let change = std::mem::take(&mut task.change);
                next = scene.arena.links(slot).parent;
                self.refresh_node(scene, slot, change);
                if let Some(parent) = next {
                    let task = &mut self.pending.tasks[parent as usize];
                    task.waits_for -= 1;
                    if change.has_any(Change::RELINKED) {
                        task.change = task.change | Change::RELINKED;
                    }
                }
            }
        }
        self.pending.slots = slots;
        self.lights.refresh(&scene.arena);
    }

    /// Passes changes of buffers and arrays on to the meshes that use them.
    fn spread_to_users(&mut self, scene: &Scene) {
        for index in 0..self.pending.slots.len() {
            let slot = self.pending.slots[index];
            if self.pending.tasks[slot as usize]
                .change
                .has_any(Change::SOURCE)
            {
                for mesh in self.users.of(scene, slot) {
                    self.pending.note(mesh, Change::SHAPE);
                }
            }
        }
    }

    fn spread_to_ancestors(&mut self, scene: &Scene) {
        let mut index = 0;
        while let Some(&slot) = self.pending.slots.get(index) {
            if let Some(parent) = scene.arena.links(slot).parent {
                self.pending.note(parent, Change::BELOW);
                self.pending.tasks[parent as usize].waits_for += 1;
            }
            index += 1;
        }
    }

    #[inline]
    fn refresh_node(&mut self, scene: &Scene, slot: Slot, change: Change) {
        let Some(node) = scene.arena.handle_at::<Node>(slot) else {
            return;
        };
        let (index, links) = (slot as usize, scene.arena.links(slot));
        let had_lod = self.contents[index].has_lod;
        if change.has_any(Change::PLACEMENT | Change::ADOPTED) {
            let (placement, contents, object) = (
                &mut self.placements[index],
                &mut self.contents[index],
                &scene[node],
            );
            *placement = Placement::of(object, node.class(), placement.extent);
            contents.has_volumes = object.has_volumes();
            contents.has_lod = node
                .downcast::<Group>()
                .is_some_and(|group| scene[group].lod().is_some());
        }
        if (had_lod || self.contents[index].has_lod)
            && let Some(group) = node.downcast()
        {
            self.switch_levels(scene, group);
        }
        if change.has_any(Change::SHAPE)
            || (change.has_any(Change::BELOW) && node.class() == Class::SkinnedMesh)
        {
            self.contents[index].own = self.own_extent(scene, node, change);
        }

        let cells = &mut self.contents[index].cells;
        Cells::maintain(
            cells,
            slot,
            &scene.arena,
            &self.placements,
            &mut self.cell_indices,
        );

        // Nothing looks at a root from outside, so its children are not gone through for it.
        let Some(parent) = links.parent else { return };
        let contents = &mut self.contents[index];
        if contents.slack > 0 && contents.slack >= links.child_count / SLACK_RATIO {
            let extents = scene
                .arena
                .children(slot)
                .map(|child| self.placements[child as usize].extent);
            (contents.children, contents.slack) = (extents.fold(Extent::NOTHING, Extent::union), 0);
        }
        let placement = &mut self.placements[index];
        let mut extent = contents.own.union(contents.children);
        if contents.has_volumes {
            extent = extent.with_volumes_of(&scene[node]);
        }
        let extent = extent.through(&placement.to_parent);
        if extent != placement.extent || change.has_any(Change::ADOPTED) {
            placement.extent = extent;
            let above = &mut self.contents[parent as usize];
            (above.children, above.slack) =
                (above.children.union(extent), above.slack.saturating_add(1));
            if let Some(cells) = &mut above.cells {
                cells.cover(self.cell_indices[index], extent);
            }
        }
    }

    /// Switches off the children of `group` that are not of its chosen level of detail.
    #[cold]
    fn switch_levels(&mut self, scene: &Scene, group: Handle<Group>) {
        let is_shown = scene.shown_levels(group);
        for child in scene.children(group) {
            let (node, placement) = (&scene[child], &mut self.placements[child.slot() as usize]);
            placement.is_rendering_enabled = node.is_rendering_enabled() && is_shown(node);
            placement.is_picking_enabled = node.is_picking_enabled() && is_shown(node);
        }
    }

    fn own_extent(&mut self, scene: &Scene, node: Handle<Node>, change: Change) -> Extent {
        let Some(mesh) = node.downcast::<Mesh>() else {
            return node
                .downcast::<Sprite3D>()
                .map_or(Extent::NOTHING, |sprite| Extent::of_sprite(&scene[sprite]));
        };
        let contents = &mut self.contents[node.slot() as usize];
        if change.has_any(Change::SHAPE) {
            self.users.check(scene, mesh, &mut contents.sources);
        }
        if mesh.class() == Class::Mesh {
            let vertices = scene[mesh].vertex_buffer();
            self.simple_meshes[node.slot() as usize] = match *scene[mesh].submeshes() {
                [submesh] => Some(SimpleMesh { vertices, submesh }),
                _ => None,
            };
            let extent = unskinned_extent(scene, mesh);
            // Rays meet homogeneous positions as they do posed ones: once those are worked out.
            contents.deformation = extent.is_unbounded.then(Box::default);
            return extent;
        }
        let deformation = contents
            .deformation
            .get_or_insert_with(Box::<Deformation>::default);
        deformation.surface.take();
        let Some(skinned) = mesh.downcast() else {
            return unskinned_extent(scene, mesh);
        };
        if change.has_any(Change::SHAPE | Change::RELINKED) {
            deformation
                .rig
                .bind(scene, skinned, change.has_any(Change::RELINKED));
        }
        deformation.rig.pose(&self.placements)
    }
}
