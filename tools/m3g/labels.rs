//! How the command refers to objects in what it prints.

use std::collections::HashMap;
use std::fmt::Display;

use m3g::{Escaped, Handle, Object3D};

use crate::input::Model;

/// A number for every object of a model: its index in the file, or a later one if it has none,
/// because it came from a referenced file or from a repair.
#[derive(Debug)]
pub struct Labels<'a> {
    model: &'a Model,
    ids: HashMap<Handle<Object3D>, u32>,
    last_index: u32,
    /// Every object, in the order of their numbers.
    pub objects: Vec<Handle<Object3D>>,
}

impl<'a> Labels<'a> {
    pub fn new(model: &'a Model) -> Self {
        let mut ids: HashMap<_, _> = model
            .loaded
            .objects()
            .map(|(index, object)| (object, index))
            .collect();
        let mut objects: Vec<_> = model.loaded.objects().map(|(_, object)| object).collect();
        let last_index = ids.values().copied().max().unwrap_or(1);
        let others = model.scene.iter::<Object3D>().map(|(object, _)| object);
        let others: Vec<_> = others
            .filter(|&object| !ids.contains_key(&object) && Some(object) <= model.newest)
            .collect();
        ids.extend(others.iter().copied().zip(last_index + 1..));
        objects.extend(others);
        Self {
            model,
            ids,
            last_index,
            objects,
        }
    }

    /// The library calls an object by its place in the scene, as in `Mesh #12`. This puts its number
    /// in the file there, or for an object that was supplied, no number.
    pub fn renumber(model: &'a Model, messages: &[impl Display]) -> Vec<String> {
        let messages = Vec::from_iter(messages.iter().map(ToString::to_string));
        if !messages.iter().any(|message| message.contains(" #")) {
            return messages;
        }
        let labels = Self::new(model);
        let objects = model.scene.iter::<Object3D>();
        let ids: HashMap<_, _> = objects
            .map(|(object, _)| (object.to_string(), labels.id(object)))
            .collect();
        let rewrite = |message: &String| {
            let mut pieces = message.split(" #");
            let mut text = pieces.next().unwrap_or_default().to_owned();
            for piece in pieces {
                let rest = piece.trim_start_matches(|c: char| c.is_ascii_digit());
                let class = text
                    .rsplit(|c: char| !c.is_alphanumeric())
                    .next()
                    .unwrap_or_default();
                text += &match ids.get(&format!("{class} #{}", &piece[..piece.len() - rest.len()]))
                {
                    Some(Some(id)) => format!(" #{id}{rest}"),
                    Some(None) => format!(" (supplied){rest}"),
                    None => format!(" #{piece}"),
                };
            }
            text
        };
        messages.iter().map(rewrite).collect()
    }

    pub fn id<T>(&self, object: impl Into<Option<Handle<T>>>) -> Option<u32> {
        self.ids.get(&object.into()?.erase()).copied()
    }

    /// The object's number in the opened file, if it is stored there.
    pub fn index<T>(&self, object: Handle<T>) -> Option<u32> {
        self.id(object).filter(|&id| id <= self.last_index)
    }

    pub fn name<T>(&self, object: Handle<T>) -> Option<&'a str> {
        self.model
            .loaded
            .name(self.model.scene.get(object.erase())?.user_id())
    }

    /// Such as `Mesh #14 "Head" (user ID 102640422)`, safe for a terminal.
    pub fn title<T>(&self, object: Handle<T>) -> String {
        let index = self.index(object).map(|index| format!(" #{index}"));
        let name = self
            .name(object)
            .map(|name| format!(" \"{}\"", Escaped(name)));
        let user_id = self.model.scene.get(object.erase()).map(Object3D::user_id);
        let user_id = user_id
            .filter(|&id| id != 0)
            .map(|id| format!(" (user ID {id})"));
        [Some(object.class().to_string()), index, name, user_id]
            .into_iter()
            .flatten()
            .collect()
    }
}
