//! Typed references to the objects of a scene.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use super::{Class, Generation, Object3D, ObjectType, Slot};

/// A reference to an object of class `T`, or of a subclass, in a [`Scene`](crate::Scene).
///
/// A handle to a removed object, or one from another scene, never resolves to some other object.
/// Upcasts are [`Into`]; downcasts are checked. Handles order by when their objects were added.
///
/// ```
/// use m3g::{Group, Handle, Light, Node, Scene};
///
/// let mut scene = Scene::new();
/// let light = scene.add(Light::new());
/// let node: Handle<Node> = light.into();
/// assert_eq!(node.downcast::<Light>(), Some(light));
/// assert_eq!(node.downcast::<Group>(), None);
/// ```
#[doc(alias = "upcast")]
pub struct Handle<T> {
    generation: Generation,
    slot: Slot,
    class: Class,
    target: PhantomData<fn() -> T>,
}

impl<T> Handle<T> {
    pub(super) fn new(generation: Generation, slot: Slot, class: Class) -> Self {
        Self {
            generation,
            slot,
            class,
            target: PhantomData,
        }
    }

    /// The concrete class of the object.
    pub fn class(self) -> Class {
        self.class
    }

    /// This handle as one to `U`, if the object is a `U`.
    pub fn downcast<U: ObjectType>(self) -> Option<Handle<U>> {
        U::includes(self.class).then(|| self.retype())
    }

    /// This handle as one to [`Object3D`]. Unlike `into`, it needs no type annotation.
    #[doc(alias = "upcast")]
    pub fn erase(self) -> Handle<Object3D> {
        self.retype()
    }

    pub(super) fn retype<U>(self) -> Handle<U> {
        Handle::new(self.generation, self.slot, self.class)
    }

    /// A small index for side tables. It is reused after the object is removed.
    pub(crate) fn slot(self) -> Slot {
        self.slot
    }

    /// The object's identity.
    pub(crate) fn generation(self) -> Generation {
        self.generation
    }
}

impl<T> Clone for Handle<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Handle<T> {}

/// Handles are equal when they name the same object, whatever class they view it as.
impl<T, U> PartialEq<Handle<U>> for Handle<T> {
    fn eq(&self, other: &Handle<U>) -> bool {
        self.generation == other.generation
    }
}

impl<T> Eq for Handle<T> {}

impl<T> PartialOrd for Handle<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> Ord for Handle<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.generation.cmp(&other.generation)
    }
}

impl<T> Hash for Handle<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.generation.hash(state);
    }
}

impl<T> fmt::Display for Handle<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} #{}", self.class, self.slot)
    }
}

impl<T> fmt::Debug for Handle<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}@{}", self.generation.to_u64())
    }
}
