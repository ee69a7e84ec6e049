//! Storage for objects, and the links of the node tree.
//!
//! A slot is checked against a handle by a stamp that is unique in the process, not by a
//! per-slot generation, so the same test turns away stale handles and those of other scenes.
//!
//! Parents and children are kept here, beside the objects and not in them. Callers get `&mut`
//! access to objects and may overwrite or swap them whole; none of that can reach the links, so
//! the nodes always form a forest. The links are intrusive, which makes attaching and detaching
//! constant-time and lets a traversal run without a stack.

use super::class::Object;
use super::{Handle, Object3D, ObjectRef, ObjectType, Stamp};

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
    entries: Vec<Option<Entry>>,
    links: Vec<Links>,
    vacant: Vec<Slot>,
}

impl Arena {
    pub fn len(&self) -> usize {
        self.entries.len() - self.vacant.len()
    }

    /// One more than the highest slot ever used.
    pub fn slot_count(&self) -> usize {
        self.entries.len()
    }

    pub fn insert(&mut self, object: Object) -> Handle<Object3D> {
        let slot = self.vacant.pop().unwrap_or_else(|| {
            let slot = Slot::try_from(self.entries.len()).expect("memory runs out before slots do");
            self.entries.push(None);
            self.links.push(Links::default());
            slot
        });
        let handle = Handle::new(Stamp::fresh(), slot, object.as_ref().class());
        self.entries[slot as usize] = Some(Entry { handle, object });
        handle
    }

    /// Drops the object in `slot`, which must have no parent and no children.
    pub fn remove(&mut self, slot: Slot) {
        if self.entries[slot as usize].take().is_some() {
            self.vacant.push(slot);
        }
    }

    #[inline]
    pub fn object<T>(&self, handle: Handle<T>) -> Option<&Object> {
        let entry = self.entries.get(handle.slot() as usize)?.as_ref()?;
        (entry.handle == handle).then_some(&entry.object)
    }

    #[inline]
    pub fn object_mut<T>(&mut self, handle: Handle<T>) -> Option<&mut Object> {
        let entry = self.entries.get_mut(handle.slot() as usize)?.as_mut()?;
        (entry.handle == handle).then_some(&mut entry.object)
    }

    #[inline]
    pub fn handle_at<T: ObjectType>(&self, slot: Slot) -> Option<Handle<T>> {
        self.entries[slot as usize].as_ref()?.handle.downcast()
    }

    #[inline]
    pub fn object_at(&self, slot: Slot) -> Option<ObjectRef<'_>> {
        Some(self.entries[slot as usize].as_ref()?.object.as_ref())
    }

    #[inline]
    pub fn at<T: ObjectType>(&self, slot: Slot) -> Option<&T> {
        T::view(&self.entries[slot as usize].as_ref()?.object)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Handle<Object3D>, &Object)> {
        self.entries
            .iter()
            .flatten()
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
