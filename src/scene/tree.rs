//! Parents and children.

use super::error::{ensure, in_bounds};
use super::{Addable, Class, Group, Handle, Node, Result, Scene, SkinnedMesh, Slot};

impl Scene {
    /// Makes `child` the last child of `parent`. Nothing happens if it is a child there already.
    ///
    /// # Errors
    /// If `child` is a world, has another parent, or is `parent` or one of its ancestors.
    #[doc(alias = "addChild")]
    pub fn add_child(
        &mut self,
        parent: impl Into<Handle<Group>>,
        child: impl Into<Handle<Node>>,
    ) -> Result<()> {
        let (parent, child) = (parent.into(), child.into());
        let (parent_slot, child_slot) = (self.slot_of(parent)?, self.slot_of(child)?);
        if self.arena.links(child_slot).parent == Some(parent_slot) {
            return Ok(());
        }
        self.check_adoptable(child)?;
        // A leaf is nobody's ancestor; not climbing for it keeps building a deep chain linear.
        let is_leaf = self.arena.links(child_slot).first_child.is_none();
        ensure!(
            parent != child && (is_leaf || !self.is_within(parent, child)),
            InvalidArgument,
            "{child} cannot be a child of {parent}: it would be its own ancestor"
        );
        self.attach(parent_slot, child_slot);
        Ok(())
    }

    /// Makes `child` the child of `parent` at `index`, or moves it there if it is a child already.
    ///
    /// # Errors
    /// As [`add_child`](Self::add_child), and if the parent has too few other children.
    #[doc(alias = "insertChild")]
    pub fn insert_child(
        &mut self,
        parent: impl Into<Handle<Group>>,
        child: impl Into<Handle<Node>>,
        index: usize,
    ) -> Result<()> {
        let (parent, child) = (parent.into(), child.into());
        let (above, slot) = (self.slot_of(parent)?, self.slot_of(child)?);
        let is_there = self.arena.links(slot).parent == Some(above);
        in_bounds(
            "place",
            index,
            self.child_count(parent) + usize::from(!is_there),
        )?;
        let next = self
            .arena
            .children(above)
            .filter(|&other| other != slot)
            .nth(index);
        if is_there {
            self.unlink(slot);
            self.attach(above, slot);
        } else {
            self.add_child(parent, child)?;
        }
        if let Some(next) = next {
            self.arena.move_last_before(slot, next);
            self.cache.note_reordered(above);
        }
        Ok(())
    }

    /// Adds `node` to the scene as the last child of `parent`.
    ///
    /// # Errors
    /// If `node` is a world.
    pub fn spawn<T: Addable>(
        &mut self,
        parent: impl Into<Handle<Group>>,
        node: T,
    ) -> Result<Handle<T>>
    where
        Handle<T>: Into<Handle<Node>>,
    {
        let node = self.add(node);
        self.add_child(parent, node)
            .inspect_err(|_| self.discard(node.slot()))?;
        Ok(node)
    }

    /// Takes `child` out of `parent`, leaving it in the scene as a root. Nothing happens if it
    /// is not a child there.
    ///
    /// # Errors
    /// If that would cut a bone off from its [`SkinnedMesh`].
    #[doc(alias = "removeChild")]
    pub fn remove_child(
        &mut self,
        parent: impl Into<Handle<Group>>,
        child: impl Into<Handle<Node>>,
    ) -> Result<()> {
        let (parent, child) = (parent.into(), child.into());
        self.slot_of(parent)?;
        if self.parent(child).is_some_and(|actual| actual == parent) {
            self.detach(child)
        } else {
            Ok(())
        }
    }

    /// Takes `node` out of its parent, if it has one, leaving it in the scene as a root.
    ///
    /// # Errors
    /// If that would cut a skeleton or a bone off from its [`SkinnedMesh`].
    pub fn detach(&mut self, node: impl Into<Handle<Node>>) -> Result<()> {
        let node = node.into();
        let slot = self.slot_of(node)?;
        self.check_detachable(node)?;
        self.unlink(slot);
        Ok(())
    }

    /// The group that holds `node`, or the skinned mesh whose skeleton it is.
    #[doc(alias = "getParent")]
    pub fn parent(&self, node: impl Into<Handle<Node>>) -> Option<Handle<Node>> {
        self.ancestors(node).next()
    }

    /// The parent of `node`, its parent, and so on to the root.
    pub fn ancestors(
        &self,
        node: impl Into<Handle<Node>>,
    ) -> impl Iterator<Item = Handle<Node>> + Clone {
        let slots = self
            .slot_of(node.into())
            .ok()
            .map(|slot| self.arena.lineage(slot).skip(1));
        self.nodes_at(slots)
    }

    /// The top of the tree that `node` is in, which may be `node` itself.
    pub fn root(&self, node: impl Into<Handle<Node>>) -> Handle<Node> {
        let node = node.into();
        self.ancestors(node).last().unwrap_or(node)
    }

    /// The children of `node`, in order. A skinned mesh has one: its skeleton.
    #[doc(alias = "getChild")]
    pub fn children(
        &self,
        node: impl Into<Handle<Node>>,
    ) -> impl Iterator<Item = Handle<Node>> + Clone {
        self.nodes_at(
            self.slot_of(node.into())
                .ok()
                .map(|slot| self.arena.children(slot)),
        )
    }

    /// How many [`children`](Self::children) `node` has.
    #[doc(alias = "getChildCount")]
    pub fn child_count(&self, node: impl Into<Handle<Node>>) -> usize {
        self.slot_of(node.into())
            .map_or(0, |slot| self.arena.links(slot).child_count as usize)
    }

    /// `node` itself and everything below it, parents first and children in order.
    pub fn subtree(
        &self,
        node: impl Into<Handle<Node>>,
    ) -> impl Iterator<Item = Handle<Node>> + Clone {
        self.nodes_at(
            self.slot_of(node.into())
                .ok()
                .map(|slot| self.arena.subtree(slot)),
        )
    }

    /// Everything below `node`, parents first and children in order.
    pub fn descendants(
        &self,
        node: impl Into<Handle<Node>>,
    ) -> impl Iterator<Item = Handle<Node>> + Clone {
        self.subtree(node).skip(1)
    }

    /// Whether `node` is `top` or lies below it.
    pub fn is_within(&self, node: impl Into<Handle<Node>>, top: impl Into<Handle<Node>>) -> bool {
        let (node, top) = (node.into(), top.into());
        self.contains(node)
            && self.contains(top)
            && self
                .arena
                .lineage(node.slot())
                .any(|slot| slot == top.slot())
    }

    fn nodes_at(
        &self,
        slots: Option<impl Iterator<Item = Slot> + Clone>,
    ) -> impl Iterator<Item = Handle<Node>> + Clone {
        slots
            .into_iter()
            .flatten()
            .filter_map(|slot| self.arena.handle_at(slot))
    }

    /// Puts the root `new` where `old` stands, and leaves that a root.
    pub(crate) fn take_place_of(&mut self, old: Handle<Node>, new: Handle<Node>) {
        if let Some(parent) = self.arena.links(old.slot()).parent {
            self.attach(parent, new.slot());
            self.arena.move_last_before(new.slot(), old.slot());
            self.cache.note_reordered(parent);
            self.unlink(old.slot());
        }
    }

    pub(super) fn attach(&mut self, parent: Slot, child: Slot) {
        self.watcher.relink(&self.arena, child);
        self.cache.note_relinked(parent, child);
        self.arena.attach(parent, child);
    }

    pub(super) fn unlink(&mut self, child: Slot) {
        if let Some(parent) = self.arena.links(child).parent {
            self.watcher.relink(&self.arena, child);
            self.cache.note_relinked(parent, child);
            self.arena.detach(child);
        }
    }

    pub(super) fn check_adoptable(&self, child: Handle<Node>) -> Result<()> {
        self.slot_of(child)?;
        ensure!(
            child.class() != Class::World,
            InvalidArgument,
            "a World cannot have a parent"
        );
        ensure!(
            self.parent(child).is_none(),
            InvalidArgument,
            "{child} already has a parent, and can have only one"
        );
        Ok(())
    }

    pub(super) fn check_detachable(&self, node: Handle<Node>) -> Result<()> {
        for mesh in self
            .ancestors(node)
            .filter_map(Handle::downcast::<SkinnedMesh>)
        {
            let skin = &self[mesh];
            ensure!(
                node != skin.skeleton() && !self.subtree(node).any(|below| skin.has_bone(below)),
                InvalidArgument,
                "{node} cannot leave its parent: {mesh} needs it for its bones"
            );
        }
        Ok(())
    }
}
