//! What an [`Exporter`](super::Exporter) was told, and the names that follow from it.

use std::collections::HashMap;

use crate::gltf::extras;
use crate::{Handle, Object3D, Scene};

#[derive(Clone, Debug, Default)]
pub(super) struct Options {
    /// By user ID.
    pub names: HashMap<i32, String>,
    pub duration: Option<i32>,
    pub generator: Option<String>,
}

impl Options {
    /// What a warning calls an object: its name, or without a user ID, what errors call it.
    pub fn subject<T>(&self, scene: &Scene, object: Handle<T>) -> String {
        match scene.get(object.erase()).map_or(0, Object3D::user_id) {
            0 => object.to_string(),
            _ => self.name(scene, object),
        }
    }

    pub fn name<T>(&self, scene: &Scene, object: Handle<T>) -> String {
        let class = object.class().name();
        match scene.get(object.erase()).map_or(0, Object3D::user_id) {
            0 => format!("{class} {}", object.slot()),
            id => extras::join_name(self.names.get(&id).map_or(class, String::as_str), id),
        }
    }
}
