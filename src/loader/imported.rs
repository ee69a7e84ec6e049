//! What an importer of another format needs in order to hand out a [`Loaded`] as the loader does.

use std::collections::BTreeMap;
use std::fmt::Display;

use super::loaded::Numbered;
use super::text::{self, TABLE_END, TABLE_START};
use super::{LoadError, LoadWarning, Loaded, Source};
use crate::scene::{Handle, Object3D, Version};

impl Loaded {
    /// `origin` is the start of the authoring text, and `names` the table in it.
    pub(crate) fn imported(
        roots: Vec<Handle<Object3D>>,
        objects: &[Handle<Object3D>],
        (origin, names): (&str, &BTreeMap<i32, String>),
        files: Vec<Source>,
        warnings: Vec<LoadWarning>,
    ) -> Self {
        let lines: String = names
            .iter()
            .map(|(id, name)| format!("{id} {name}\n"))
            .collect();
        let authoring = if names.is_empty() {
            origin.to_owned()
        } else {
            format!("{origin}\n{TABLE_START}\n{lines}{TABLE_END}")
        };
        let numbered = objects.iter().map(|&object| Numbered {
            object: Some(object),
            is_external: false,
        });
        Self {
            roots,
            numbered: numbered.collect(),
            version: Version::V1,
            names: text::name_table(&authoring),
            authoring,
            files,
            warnings,
        }
    }
}

impl LoadWarning {
    pub(crate) fn new(fault: LoadError, repair: impl Display) -> Self {
        Self {
            fault,
            repair: repair.to_string(),
        }
    }
}
