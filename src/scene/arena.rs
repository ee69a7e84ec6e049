//! Storage for objects, and the links of the node tree.
//!
//! A slot is checked against a handle by a generation that is unique in the process, not by the
//! version of its key, so the same test turns away stale handles and those of other scenes.
//!
//! Parents and children are kept here, beside the objects and not in them. Callers get `&mut`
//! access to objects and may overwrite or swap them whole; none of that can reach the links, so
//! the nodes always form a forest. The links are intrusive, which makes attaching and detaching
//! constant-time and lets a traversal run without a stack.

use std::sync::OnceLock;

use slotmap::{DefaultKey, Key, SlotMap};

use super::class::Object;
use super::{Generation, Group, Handle, Mesh, Object3D, ObjectRef, ObjectType, Sprite3D};

/// An index into the arena and its side tables.
pub(crate) type Slot = u32;

/// Where a node stands in its tree.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Links {
    pub parent: Option<Slot>,
    pub first_child: Option<Slot>,
    pub last_child: Option<Slot>,
    pub previous: Option<Slot>,
    pub next: Option<Slot>,
    pub child_count: u32,
}

#[derive(Clone, Debug)]
struct Entry {
    handle: Handle<Object3D>,
    object: Object,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Arena {
    entries: SlotMap<DefaultKey, Entry>,
    /// For each slot, the key that it last had.
    keys: Vec<DefaultKey>,
    links: Vec<Links>,
    /// Drawn afresh when it is next asked for.
    edition: OnceLock<Generation>,
}

/// A key's index is its low half, and the map's first place is never used.
fn slot_of(key: DefaultKey) -> Slot {
    key.data().as_ffi() as Slot - 1
}

impl Arena {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// One more than the highest slot ever used.
    pub fn slot_count(&self) -> usize {
        self.keys.len()
    }

    /// Stays the same for as long as no object comes or goes, and none changes but groups, meshes and sprites.
    #[inline]
    pub fn edition(&self) -> Generation {
        *self.edition.get_or_init(Generation::fresh)
    }

    pub fn insert(&mut self, object: Object) -> Handle<Object3D> {
        let class = object.as_ref().class();
        self.edition.take();
        let key = self.entries.insert_with_key(|key| Entry {
            handle: Handle::new(Generation::fresh(), slot_of(key), class),
            object,
        });
        let slot = slot_of(key) as usize;
        if slot == self.keys.len() {
            self.keys.push(key);
            self.links.push(Links::default());
        }
        self.keys[slot] = key;
        self.entries[key].handle
    }

    /// Drops the object in `slot`, which must have no parent and no children.
    pub fn remove(&mut self, slot: Slot) {
        self.edition.take();
        self.entries.remove(self.keys[slot as usize]);
    }

    #[inline]
    fn entry(&self, slot: Slot) -> Option<&Entry> {
        self.entries.get(*self.keys.get(slot as usize)?)
    }

    #[inline]
    pub fn object<T>(&self, handle: Handle<T>) -> Option<&Object> {
        let entry = self.entry(handle.slot())?;
        (entry.handle == handle).then_some(&entry.object)
    }

    #[inline]
    pub fn object_mut<T>(&mut self, handle: Handle<T>) -> Option<&mut Object> {
        let class = handle.class();
        if self.edition.get().is_some()
            && !(class.is::<Mesh>() || class.is::<Group>() || class.is::<Sprite3D>())
        {
            self.edition.take();
        }
        let entry = self
            .entries
            .get_mut(*self.keys.get(handle.slot() as usize)?)?;
        (entry.handle == handle).then_some(&mut entry.object)
    }

    #[inline]
    pub fn handle_at<T: ObjectType>(&self, slot: Slot) -> Option<Handle<T>> {
        self.entry(slot)?.handle.downcast()
    }

    #[inline]
    pub fn object_at(&self, slot: Slot) -> Option<ObjectRef<'_>> {
        Some(self.entry(slot)?.object.as_ref())
    }

    #[inline]
    pub fn at<T: ObjectType>(&self, slot: Slot) -> Option<&T> {
        T::view(&self.entry(slot)?.object)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Handle<Object3D>, &Object)> {
        self.entries
            .values()
            .map(|entry| (entry.handle, &entry.object))
    }

    #[inline]
    pub fn links(&self, slot: Slot) -> &Links {
        &self.links[slot as usize]
    }

    /// Makes the root `child` the last child of `parent`, which must not lie below it.
    pub fn attach(&mut self, parent: Slot, child: Slot) {
        let above = &mut self.links[parent as usize];
        let previous = above.last_child.replace(child);
        above.child_count += 1;
        match previous {
            Some(previous) => self.links[previous as usize].next = Some(child),
            None => above.first_child = Some(child),
        }
        let links = &mut self.links[child as usize];
        (links.parent, links.previous) = (Some(parent), previous);
    }

    /// Moves `child`, which is the last of its parent, to just before its sibling `next`.
    pub fn move_last_before(&mut self, child: Slot, next: Slot) {
        let Some(parent) = self.links(child).parent else {
            return;
        };
        self.detach(child);
        let previous = self.links[next as usize].previous.replace(child);
        match previous {
            Some(previous) => self.links[previous as usize].next = Some(child),
            None => self.links[parent as usize].first_child = Some(child),
        }
        self.links[parent as usize].child_count += 1;
        let links = &mut self.links[child as usize];
        (links.parent, links.previous, links.next) = (Some(parent), previous, Some(next));
    }

    pub fn detach(&mut self, child: Slot) {
        let links = &mut self.links[child as usize];
        let Some(parent) = links.parent.take() else {
            return;
        };
        let (previous, next) = (links.previous.take(), links.next.take());
        match previous {
            Some(previous) => self.links[previous as usize].next = next,
            None => self.links[parent as usize].first_child = next,
        }
        match next {
            Some(next) => self.links[next as usize].previous = previous,
            None => self.links[parent as usize].last_child = previous,
        }
        self.links[parent as usize].child_count -= 1;
    }

    #[inline]
    pub fn children(&self, slot: Slot) -> impl Iterator<Item = Slot> + Clone {
        std::iter::successors(self.links(slot).first_child, |&child| {
            self.links(child).next
        })
    }

    /// `slot`, its parent, and so on to the root.
    #[inline]
    pub fn lineage(&self, slot: Slot) -> impl Iterator<Item = Slot> + Clone {
        std::iter::successors(Some(slot), |&node| self.links(node).parent)
    }

    /// `top` and everything below it, parents first and children in order.
    pub fn subtree(&self, top: Slot) -> impl Iterator<Item = Slot> + Clone {
        std::iter::successors(Some(top), move |&node| {
            self.links(node)
                .first_child
                .or_else(|| self.after_subtree(node, top))
        })
    }

    /// The node that follows all of `node`'s descendants in a walk of the subtree of `top`.
    #[inline]
    pub fn after_subtree(&self, node: Slot, top: Slot) -> Option<Slot> {
        self.lineage(node)
            .take_while(|&above| above != top)
            .find_map(|above| self.links(above).next)
    }
}

#[cfg(test)]
mod tests {
    use crate::{Group, Scene};

    #[test]
    fn slots_are_dense_and_a_reused_one_turns_its_old_handle_away() {
        let mut scene = Scene::new();
        let groups = [(); 3].map(|()| scene.add(Group::new()));
        assert_eq!(groups.map(|group| group.slot()), [0, 1, 2]);
        scene.remove(groups[1]).unwrap();
        let newcomer = scene.add(Group::new());
        assert_eq!(newcomer.slot(), 1);
        assert!(scene.contains(newcomer) && !scene.contains(groups[1]));
    }
}
