//! Copying and dropping objects: what Java leaves to `duplicate` and the garbage collector.

use std::collections::HashMap;

use super::class::Object;
use super::class::sealed::View;
use super::references::Search;
use super::store::stale;
use super::{Handle, Node, Object3D, Result, Scene, Slot};

impl Scene {
    /// Adds a copy of `object` that shares everything it refers to.
    ///
    /// A node is copied with all its descendants, and the copy has no parent. Bones, alignment
    /// references and an active camera inside the branch are replaced by their copies. Tracks are
    /// shared, so the copy moves in step with the original; see [`duplicate_animated`] for one
    /// that does not.
    ///
    /// [`duplicate_animated`]: Self::duplicate_animated
    pub fn duplicate<T>(&mut self, object: Handle<T>) -> Result<Handle<T>> {
        let originals: Vec<Slot> = self.arena.subtree(self.slot_of(object)?).collect();
        let mut copies: HashMap<Handle<Object3D>, Handle<Object3D>> =
            HashMap::with_capacity(originals.len());
        for original in originals {
            let Some(handle) = self.arena.handle_at(original) else {
                continue;
            };
            let copy = self.insert(
                self.arena
                    .object(handle)
                    .ok_or_else(|| stale(handle))?
                    .clone(),
            );
            let parent = self
                .arena
                .links(original)
                .parent
                .and_then(|parent| self.arena.handle_at(parent));
            if let Some(parent) = parent.and_then(|parent| copies.get(&parent)) {
                self.attach(parent.slot(), copy.slot());
            }
            copies.insert(handle, copy);
        }
        let counterpart =
            |node: Handle<Node>| copies.get(&node.erase()).map_or(node, |copy| copy.retype());
        for &copy in copies.values() {
            if let Some(object) = self.arena.object_mut(copy) {
                redirect(object, counterpart);
            }
        }
        Ok(copies[&object.erase()].retype())
    }

    /// [`duplicate`](Self::duplicate), but the copied objects get tracks and controllers of their
    /// own, so that a copy of a character can be played apart from the original. Keyframes, and
    /// the animation of shared parts such as materials, stay shared.
    ///
    /// [`find`](Self::find) on the copy gives its controllers, which keep their user IDs.
    pub fn duplicate_animated<T>(&mut self, object: Handle<T>) -> Result<Handle<T>> {
        self.all_or_nothing(|scene| {
            let copy = scene.duplicate(object)?;
            let (mut tracks, mut controllers) = (HashMap::new(), HashMap::new());
            let owners: Vec<Handle<Object3D>> = scene
                .arena
                .subtree(copy.slot())
                .filter_map(|slot| scene.arena.handle_at(slot))
                .collect();
            for owner in owners {
                let mut links = std::mem::take(&mut scene[owner].tracks);
                links.retain(|link| scene.contains(link.track));
                for link in &mut links {
                    link.track = scene.duplicate_once(link.track, &mut tracks)?;
                }
                links.sort_unstable();
                scene[owner].tracks = links;
            }
            let mut tracks: Vec<_> = tracks.into_values().collect();
            tracks.sort_unstable();
            for track in tracks {
                if let Some(controller) = scene[track]
                    .controller()
                    .filter(|&controller| scene.contains(controller))
                {
                    let own = scene.duplicate_once(controller, &mut controllers)?;
                    scene[track].set_controller(own);
                }
            }
            Ok(copy)
        })
    }

    /// Has the bones, alignments and active cameras of `objects` name other nodes.
    pub(crate) fn redirect(
        &mut self,
        objects: &[Handle<Object3D>],
        others: &HashMap<Handle<Node>, Handle<Node>>,
    ) {
        for &object in objects {
            // Lending it out is what makes the caches look at it again.
            self.get_mut(object);
            if let Some(object) = self.arena.object_mut(object) {
                redirect(object, |node| *others.get(&node).unwrap_or(&node));
            }
        }
    }

    fn duplicate_once<T>(
        &mut self,
        object: Handle<T>,
        copies: &mut HashMap<Handle<T>, Handle<T>>,
    ) -> Result<Handle<T>> {
        if let Some(&copy) = copies.get(&object) {
            return Ok(copy);
        }
        let copy = self.duplicate(object)?;
        copies.insert(object, copy);
        Ok(copy)
    }

    /// Drops `object`; a node leaves its parent and is dropped with all its descendants.
    ///
    /// What they refer to, such as buffers and appearances, stays until it is removed or
    /// [collected](Self::collect). Whatever still refers to a dropped object holds a stale
    /// handle, which is an error when it is needed. A dropped track or controller is never needed:
    /// animating, saving and exporting pass it over.
    ///
    /// # Errors
    /// If the node is a skeleton, or holds bones of a skinned mesh above it.
    pub fn remove(&mut self, object: impl Into<Handle<Object3D>>) -> Result<()> {
        let object = object.into();
        let top = self.slot_of(object)?;
        if let Some(node) = object.downcast::<Node>() {
            self.detach(node)?;
        }
        // Leaves first, which needs no list of what is left to do.
        let mut slot = top;
        loop {
            while let Some(child) = self.arena.links(slot).first_child {
                slot = child;
            }
            let parent = self.arena.links(slot).parent;
            self.discard(slot);
            let Some(parent) = parent else { return Ok(()) };
            slot = parent;
        }
    }

    /// Drops every object that `roots` do not reach, and returns how many those were.
    ///
    /// Alignment references keep their nodes alive. Parents do not: a kept node whose parent is
    /// dropped becomes a root.
    ///
    /// ```
    /// use m3g::{Group, Material, Scene};
    ///
    /// let mut scene = Scene::new();
    /// let (level, paint) = (scene.add(Group::new()), scene.add(Material::new()));
    /// scene.add(Material::new());
    /// assert_eq!(scene.collect([level.erase(), paint.erase()]), 1);
    /// ```
    #[doc(alias = "collect_garbage", alias = "gc")]
    pub fn collect(
        &mut self,
        roots: impl IntoIterator<Item = impl Into<Handle<Object3D>>>,
    ) -> usize {
        let mut search = Search::new(roots.into_iter().map(Into::into));
        while let Some(object) = search.next(self) {
            if let Some(node) = self.arena.at::<Node>(object.slot()) {
                node.alignment_references()
                    .for_each(|reference| search.include(reference.into()));
            }
        }
        self.discard_where(|object| !search.has_seen(object))
    }
}

fn redirect(object: &mut Object, counterpart: impl Fn(Handle<Node>) -> Handle<Node>) {
    let alignments = Node::view_mut(object).and_then(|node| node.alignments.as_deref_mut());
    for alignment in alignments.into_iter().flatten().flatten() {
        alignment.reference = alignment.reference.map(&counterpart);
    }
    match object {
        Object::SkinnedMesh(mesh) => mesh.redirect(counterpart),
        Object::World(world) => {
            let camera = world
                .active_camera()
                .map(|camera| counterpart(camera.into()).retype());
            world.set_active_camera(camera);
        }
        _ => {}
    }
}
