//! The scene: adding objects and getting at them.

use std::collections::HashMap;
use std::fmt;
use std::ops::{Index, IndexMut};

use super::align::AlignedNodes;
use super::arena::Arena;
use super::cache::{Change, LazyCache};
use super::class::Object;
use super::error::fault;
use super::lod::LodGroups;
use super::memo::Memo;
use super::revisions::Watcher;
use super::{
    Addable, Error, Generation, Handle, MorphingMesh, Object3D, ObjectRef, ObjectType, Result,
    SkinnedMesh, Slot,
};

/// Owns objects of every class, which refer to each other by [`Handle`].
///
/// An object's own values are reached by indexing, and each class dereferences to its base
/// class. Whatever has to look at two objects at once is a method of the scene.
///
/// ```
/// use m3g::{Light, Scene, World, glam::Vec3};
///
/// let mut scene = Scene::new();
/// let world = scene.add(World::new());
/// let lamp = scene.add(Light::omni().with_intensity(2.0));
/// scene.add_child(world, lamp)?;
/// scene[lamp].set_translation(Vec3::Y);
/// # Ok::<(), m3g::Error>(())
/// ```
///
/// A scene can hold any number of trees and loose objects. A clone answers to the handles that
/// the original had given out by then.
#[derive(Default)]
pub struct Scene {
    pub(super) arena: Arena,
    pub(super) cache: LazyCache,
    pub(super) watcher: Watcher,
    pub(super) aligned: AlignedNodes,
    pub(super) lod_groups: LodGroups,
    pub(crate) animation: Memo,
}

impl Clone for Scene {
    fn clone(&self) -> Self {
        let mut cache = LazyCache::default();
        self.arena
            .iter()
            .for_each(|(object, _)| cache.note_added(object));
        for (child, _) in self.arena.iter() {
            if let Some(parent) = self.arena.links(child.slot()).parent {
                cache.note_relinked(parent, child.slot());
            }
        }
        Self {
            arena: self.arena.clone(),
            cache,
            ..Self::default()
        }
    }
}

/// A moment to which [`Scene::roll_back`] can return.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Checkpoint(Generation);

impl Scene {
    /// An empty scene.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of objects.
    pub fn len(&self) -> usize {
        self.arena.len()
    }

    /// Whether there are no objects.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Takes ownership of `object`. A node starts as the root of a tree of its own.
    pub fn add<T: Addable>(&mut self, object: T) -> Handle<T> {
        self.insert(object.into_object()).retype()
    }

    /// Whether `handle` names an object of this scene.
    pub fn contains<T>(&self, handle: Handle<T>) -> bool {
        self.arena.object(handle).is_some()
    }

    /// The object, or `None` if the handle is stale or from another scene.
    #[inline]
    pub fn get<T: ObjectType>(&self, handle: Handle<T>) -> Option<&T> {
        T::view(self.arena.object(handle)?)
    }

    /// The object for changing, or `None` if the handle is stale or from another scene.
    #[inline]
    pub fn get_mut<T: ObjectType>(&mut self, handle: Handle<T>) -> Option<&mut T> {
        self.arena.object(handle)?;
        self.watcher.lend(&self.arena, handle.erase());
        self.noting(handle, Change::ANYTHING)
    }

    /// [`get_mut`](Self::get_mut) for callers that change neither references nor geometry, which
    /// spares looking for such changes.
    #[inline]
    pub(crate) fn values_mut<T: ObjectType>(&mut self, handle: Handle<T>) -> Option<&mut T> {
        self.noting(handle, Change::PLACEMENT)
    }

    pub(crate) fn morph_weights_mut(&mut self, mesh: Handle<Object3D>) -> Option<&mut [f32]> {
        let morphing = match mesh.downcast::<MorphingMesh>() {
            Some(mesh) => self.noting(mesh, Change::SHAPE)?.morphing_mut(),
            None => self
                .noting(mesh.downcast::<SkinnedMesh>()?, Change::SHAPE)?
                .morphing_mut()?,
        };
        Some(morphing.weights_mut())
    }

    #[inline]
    fn noting<T: ObjectType>(&mut self, handle: Handle<T>, change: Change) -> Option<&mut T> {
        let object = self.arena.object_mut(handle)?;
        self.cache.note_changed(handle.erase(), change);
        T::view_mut(object)
    }

    /// Like [`get`](Self::get), with an error that names the handle.
    #[inline]
    pub fn try_get<T: ObjectType>(&self, handle: Handle<T>) -> Result<&T> {
        self.get(handle).ok_or_else(|| stale(handle))
    }

    /// Like [`get_mut`](Self::get_mut), with an error that names the handle.
    #[inline]
    pub fn try_get_mut<T: ObjectType>(&mut self, handle: Handle<T>) -> Result<&mut T> {
        self.get_mut(handle).ok_or_else(|| stale(handle))
    }

    /// The object as its concrete class, for use with `match`.
    #[inline]
    pub fn object<T>(&self, handle: Handle<T>) -> Option<ObjectRef<'_>> {
        self.arena.object(handle).map(Object::as_ref)
    }

    /// Every object that is a `T`, subclasses included, in no particular order.
    pub fn iter<T: ObjectType>(&self) -> impl Iterator<Item = (Handle<T>, &T)> {
        self.arena
            .iter()
            .filter_map(|(handle, object)| Some((handle.retype(), T::view(object)?)))
    }

    /// Names the present state of all that nodes share: appearances, buffers, lights, cameras and so on.
    #[inline]
    pub(crate) fn edition(&self) -> Generation {
        self.arena.edition()
    }

    pub(super) fn insert(&mut self, object: Object) -> Handle<Object3D> {
        let handle = self.arena.insert(object);
        self.cache.note_added(handle);
        handle
    }

    /// Drops one object, leaving its children as roots.
    pub(super) fn discard(&mut self, slot: Slot) {
        let Some(object) = self.arena.handle_at(slot) else {
            return;
        };
        self.watcher.forget(&self.arena, slot);
        self.unlink(slot);
        while let Some(child) = self.arena.links(slot).first_child {
            self.unlink(child);
        }
        self.cache.note_removed(object);
        self.arena.remove(slot);
    }

    /// Makes room for `key` in a map by handle, by dropping the entries of removed objects when
    /// it would otherwise grow.
    pub(crate) fn prune<T, V>(&self, map: &mut HashMap<Handle<T>, V>, key: Handle<T>) {
        if map.len() == map.capacity() && !map.contains_key(&key) {
            map.retain(|&handle, _| self.contains(handle));
            map.reserve(map.len());
        }
    }

    /// The slot of a handle that is checked to be alive.
    #[inline]
    pub(super) fn slot_of<T>(&self, handle: Handle<T>) -> Result<Slot> {
        if self.contains(handle) {
            Ok(handle.slot())
        } else {
            Err(stale(handle))
        }
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint(Generation::fresh())
    }

    /// Drops every object added since `checkpoint`.
    pub(crate) fn roll_back(&mut self, checkpoint: Checkpoint) {
        self.discard_where(|handle| handle.generation() > checkpoint.0);
    }

    /// Runs `build`, and drops whatever it added if it fails.
    pub(crate) fn all_or_nothing<T, E>(
        &mut self,
        build: impl FnOnce(&mut Self) -> Result<T, E>,
    ) -> Result<T, E> {
        let checkpoint = self.checkpoint();
        build(self).inspect_err(|_| self.roll_back(checkpoint))
    }

    /// Drops the objects that `doomed` picks, and returns how many they were.
    pub(crate) fn discard_where(&mut self, doomed: impl Fn(Handle<Object3D>) -> bool) -> usize {
        let before = self.len();
        // From the top down, so that the slots are used again in rising order.
        for slot in (0..self.arena.slot_count() as Slot).rev() {
            if self.arena.handle_at(slot).is_some_and(&doomed) {
                self.discard(slot);
            }
        }
        before - self.len()
    }
}

#[cold]
pub(super) fn stale<T>(handle: Handle<T>) -> Error {
    fault!(
        StaleHandle,
        "{handle} is not in this scene: it was removed, or belongs to another"
    )
}

/// Panics if the handle is stale or from another scene.
impl<T: ObjectType> Index<Handle<T>> for Scene {
    type Output = T;

    #[inline]
    #[track_caller]
    fn index(&self, handle: Handle<T>) -> &T {
        let Some(object) = self.get(handle) else {
            panic!("{}", stale(handle))
        };
        object
    }
}

/// Panics if the handle is stale or from another scene.
impl<T: ObjectType> IndexMut<Handle<T>> for Scene {
    #[inline]
    #[track_caller]
    fn index_mut(&mut self, handle: Handle<T>) -> &mut T {
        let Some(object) = self.get_mut(handle) else {
            panic!("{}", stale(handle))
        };
        object
    }
}

impl fmt::Debug for Scene {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scene")
            .field("len", &self.len())
            .finish_non_exhaustive()
    }
}

const _: () = {
    const fn assert_shareable<T: Send + Sync>() {}
    assert_shareable::<Scene>();
};
