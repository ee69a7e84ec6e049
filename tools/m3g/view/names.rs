//! What the objects of a document are called, and how they are found again after a reload.

use std::collections::HashMap;

use m3g::{Class, Escaped, Handle, Object3D, ObjectType};

use crate::input::Model;
use crate::labels::Labels;

#[derive(Debug, Default)]
pub struct Names {
    entries: HashMap<Handle<Object3D>, Entry>,
    by_identity: HashMap<Identity, Handle<Object3D>>,
}

#[derive(Debug)]
struct Entry {
    /// The artist's, if the file has it.
    name: Option<String>,
    /// Such as `Mesh #14`.
    kind: String,
    identity: Identity,
}

/// What stays the same when an artist exports again. Numbers in the file do not: they shift as
/// soon as an object is added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Identity {
    class: Class,
    user_id: i32,
    /// How many objects of the same class and user ID come before it.
    rank: u32,
}

impl Names {
    pub fn of(model: &Model) -> Self {
        let (labels, mut names, mut seen) = (Labels::new(model), Self::default(), HashMap::new());
        for &object in &labels.objects {
            let (class, user_id) = (object.class(), model.scene[object].user_id());
            let rank = *seen
                .entry((class, user_id))
                .and_modify(|rank| *rank += 1)
                .or_insert(0);
            let identity = Identity {
                class,
                user_id,
                rank,
            };
            let kind = labels
                .index(object)
                .map_or_else(|| class.to_string(), |index| format!("{class} #{index}"));
            let name = labels.name(object).map(|name| Escaped(name).to_string());
            names.entries.insert(
                object,
                Entry {
                    name,
                    kind,
                    identity,
                },
            );
            names.by_identity.insert(identity, object);
        }
        names
    }

    /// The artist's name, or else the class and number.
    pub fn name<T>(&self, object: Handle<T>) -> &str {
        let entry = self.entries.get(&object.erase());
        entry.map_or(object.class().name(), |entry| {
            entry.name.as_ref().unwrap_or(&entry.kind)
        })
    }

    /// What [`name`](Self::name) leaves unsaid, if anything.
    pub fn detail<T>(&self, object: Handle<T>) -> Option<String> {
        match self.entries.get(&object.erase()) {
            Some(Entry {
                name: Some(_),
                kind,
                ..
            }) => Some(kind.clone()),
            Some(Entry {
                identity: Identity { user_id, .. },
                ..
            }) => (*user_id != 0).then(|| format!("ID {user_id}")),
            None => Some("supplied".to_owned()),
        }
    }

    /// The object here that stands for one in an `earlier` version of the file.
    pub fn successor<T: ObjectType>(&self, earlier: &Self, object: Handle<T>) -> Option<Handle<T>> {
        self.by_identity
            .get(&earlier.entries.get(&object.erase())?.identity)?
            .downcast()
    }
}
