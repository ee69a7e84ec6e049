//! What a load produced.

use std::collections::HashMap;

use super::{LoadWarning, Source, text};
use crate::scene::{Handle, Object3D, ObjectType, Version};

/// The objects that a [`Loader`](crate::Loader) added to a scene, and what else the file said.
///
/// The scene owns the objects; dropping this leaves them there.
#[derive(Clone, Debug, Default)]
pub struct Loaded {
    pub(crate) roots: Vec<Handle<Object3D>>,
    /// An entry for each record after the header.
    pub(super) numbered: Vec<Numbered>,
    pub(super) authoring: String,
    pub(super) version: Version,
    pub(crate) names: HashMap<i32, String>,
    pub(super) files: Vec<Source>,
    pub(crate) warnings: Vec<LoadWarning>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Numbered {
    /// `None` if lenient loading had to leave it out.
    pub object: Option<Handle<Object3D>>,
    pub is_external: bool,
}

/// The header takes number 1.
pub(super) const FIRST_INDEX: u32 = 2;

impl Loaded {
    /// The objects that no other refers to, in the order of the file.
    pub fn roots(&self) -> &[Handle<Object3D>] {
        &self.roots
    }

    /// The first root that is a `T`.
    pub fn find_root<T: ObjectType>(&self) -> Option<Handle<T>> {
        self.roots.iter().find_map(|root| root.downcast())
    }

    /// The object with this number in the file, where the header is 1. The number of an external
    /// reference gives the object that it stands for.
    pub fn object(&self, index: u32) -> Option<Handle<Object3D>> {
        self.numbered
            .get(index.checked_sub(FIRST_INDEX)? as usize)?
            .object
    }

    /// The objects stored in the file itself, in order, with their numbers.
    pub fn objects(&self) -> impl Iterator<Item = (u32, Handle<Object3D>)> {
        let own = (FIRST_INDEX..)
            .zip(&self.numbered)
            .filter(|(_, entry)| !entry.is_external);
        own.filter_map(|(index, entry)| Some((index, entry.object?)))
    }

    /// The version that the header gives; [`Version::V1`] for what is no M3G file.
    pub fn version(&self) -> Version {
        self.version
    }

    /// The free text of the header. Pass it through [`Escaped`](crate::Escaped) to show it.
    pub fn authoring(&self) -> &str {
        &self.authoring
    }

    /// The authoring text without any table of names. It usually names the exporter.
    pub fn exporter(&self) -> &str {
        text::before_name_table(&self.authoring)
    }

    /// The artist's name for the object with this user ID, from the table that Superscape's
    /// exporter keeps in the authoring text.
    pub fn name(&self, user_id: i32) -> Option<&str> {
        self.names.get(&user_id).map(String::as_str)
    }

    /// The user ID that has this [name](Self::name); the lowest, if several have.
    pub fn user_id(&self, name: &str) -> Option<i32> {
        self.names
            .iter()
            .filter(|(_, given)| *given == name)
            .map(|(&id, _)| id)
            .min()
    }

    /// The files that external references led to, directly or not, each once.
    pub fn referenced_files(&self) -> &[Source] {
        &self.files
    }

    /// The repairs that lenient loading made, and the shaders that were skipped, in order.
    pub fn warnings(&self) -> &[LoadWarning] {
        &self.warnings
    }
}
