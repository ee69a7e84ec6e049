//! The current lights.

use glam::Mat4;

use crate::scene::error::in_bounds;
use crate::{Handle, Light, Result};

/// The lights of immediate mode, each with the matrix that takes it to world space.
///
/// There may be any number. A mesh is lit by the first eight, ambient ones included, that are
/// enabled and share a scope bit with it. Lights are read when something is drawn, so changes
/// to them show at once; their own transforms are ignored.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lights {
    slots: Vec<Option<(Handle<Light>, Mat4)>>,
}

impl Lights {
    /// Appends a light, never into an emptied slot, and returns its index.
    #[doc(alias = "addLight")]
    pub fn add(&mut self, light: Handle<Light>, to_world: Mat4) -> usize {
        self.slots.push(Some((light, to_world)));
        self.slots.len() - 1
    }

    /// Replaces the light in a slot, or empties the slot with `None`.
    ///
    /// # Errors
    /// If there is no such slot.
    #[doc(alias = "setLight")]
    pub fn set(
        &mut self,
        index: usize,
        light: impl Into<Option<Handle<Light>>>,
        to_world: Mat4,
    ) -> Result<()> {
        let index = in_bounds("light", index, self.len())?;
        self.slots[index] = light.into().map(|light| (light, to_world));
        Ok(())
    }

    /// The light in a slot and its matrix, or `None` if the slot is empty or does not exist.
    #[doc(alias = "getLight")]
    pub fn get(&self, index: usize) -> Option<(Handle<Light>, Mat4)> {
        *self.slots.get(index)?
    }

    /// The lights and their matrices in order, without the empty slots.
    pub fn iter(&self) -> impl Iterator<Item = (Handle<Light>, Mat4)> {
        self.slots.iter().flatten().copied()
    }

    /// The number of slots, empty ones included.
    #[doc(alias = "getLightCount")]
    pub fn len(&self) -> usize {
        self.slots.len()
    }

    /// Whether there is no slot.
    pub fn is_empty(&self) -> bool {
        self.slots.is_empty()
    }

    /// Becomes a copy of `other`, in the memory that it has.
    pub(super) fn copy_from(&mut self, other: &Self) {
        self.slots.clone_from(&other.slots);
    }

    /// Removes every slot.
    #[doc(alias = "resetLights")]
    pub fn clear(&mut self) {
        self.slots.clear();
    }
}
