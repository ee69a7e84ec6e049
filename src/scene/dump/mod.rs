//! Every field of an object, for serde.

mod fields;

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::store::stale;
use super::{Class, Handle, Object3D, Scene};

/// Serialises an object as a map of its class and all its fields, inherited ones included.
///
/// Colours are `#rrggbbaa`, and matrices are 16 numbers, row by row.
///
/// ```
/// use m3g::{Dump, Light, Scene};
///
/// let mut scene = Scene::new();
/// let light = scene.add(Light::omni());
/// let json = serde_json::to_value(Dump::new(&scene, light))?;
/// assert_eq!((&json["class"], &json["mode"]), (&"Light".into(), &"Omni".into()));
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Dump<'a> {
    scene: &'a Scene,
    object: Handle<Object3D>,
    has_bulk_data: bool,
    number: &'a dyn Fn(Handle<Object3D>) -> Option<u32>,
}

impl<'a> Dump<'a> {
    /// Describes `object` without its bulk data. Serialising fails if the handle is stale.
    pub fn new(scene: &'a Scene, object: impl Into<Handle<Object3D>>) -> Self {
        Self {
            scene,
            object: object.into(),
            has_bulk_data: false,
            number: &|handle| Some(handle.slot()),
        }
    }

    /// Says whether to include pixels, vertices, indices, keys and bone bindings.
    #[must_use]
    pub fn with_bulk_data(self, has_bulk_data: bool) -> Self {
        Self {
            has_bulk_data,
            ..self
        }
    }

    /// Says what number to write for a reference, such as the object's index in its file. One
    /// without a number is written as the name of its class. By default the numbers are those
    /// that handles display.
    #[must_use]
    pub fn with_numbering(self, number: &'a dyn Fn(Handle<Object3D>) -> Option<u32>) -> Self {
        Self { number, ..self }
    }

    fn link<T>(&self, handle: Handle<T>) -> Link {
        (self.number)(handle.erase()).map_or(Link::Unnumbered(handle.class()), Link::Numbered)
    }

    fn maybe<T>(&self, handle: Option<Handle<T>>) -> Option<Link> {
        handle.map(|handle| self.link(handle))
    }

    fn links<T>(&self, handles: impl IntoIterator<Item = Handle<T>>) -> Vec<Link> {
        handles
            .into_iter()
            .map(|handle| self.link(handle))
            .collect()
    }
}

#[derive(serde::Serialize)]
#[serde(untagged)]
enum Link {
    Numbered(u32),
    Unnumbered(Class),
}

impl Serialize for Dump<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let object = self
            .scene
            .object(self.object)
            .ok_or_else(|| serde::ser::Error::custom(stale(self.object)))?;
        let mut map = serializer.serialize_map(None)?;
        self.write_inherited(&mut map, object)?;
        self.write_own(&mut map, object)?;
        if self.has_bulk_data {
            self.write_bulk(&mut map, object)?;
        }
        map.end()
    }
}

impl std::fmt::Debug for Dump<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Dump")
            .field("object", &self.object)
            .finish_non_exhaustive()
    }
}
