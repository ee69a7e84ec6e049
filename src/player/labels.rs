//! What the objects of a model are called, and how they are found again after a reload.

use std::collections::HashMap;

use crate::{Class, Escaped, Handle, Loaded, Object3D, ObjectType, Scene};

/// A number for every object that loading made, and a name for those that have one.
///
/// The number is the object's index in the file, or a later one if it came from a referenced file
/// or from a repair. Objects that were added since have neither.
#[derive(Clone, Debug)]
pub struct Labels {
    objects: Vec<Handle<Object3D>>,
    labels: HashMap<Handle<Object3D>, Label>,
    last_index: u32,
}

#[derive(Clone, Debug)]
struct Label {
    id: u32,
    user_id: i32,
    name: Option<String>,
}

/// What stays the same when an artist exports again: the class, the user ID, and how many objects
/// with both come before. Numbers in the file shift as soon as an object is added.
type Identity = (Class, i32, u32);

impl Labels {
    /// `newest` is the last object that loading made.
    pub(super) fn new(scene: &Scene, loaded: &Loaded, newest: Option<Handle<Object3D>>) -> Self {
        let last_index = loaded.objects().map(|(index, _)| index).max().unwrap_or(1);
        let mut all = Self {
            objects: Vec::new(),
            labels: HashMap::new(),
            last_index,
        };
        loaded
            .objects()
            .for_each(|(index, object)| all.add(scene, loaded, object, index));
        let others = scene.iter::<Object3D>().map(|(object, _)| object);
        let others = Vec::from_iter(
            others.filter(|&it| !all.labels.contains_key(&it) && Some(it) <= newest),
        );
        (last_index + 1..)
            .zip(others)
            .for_each(|(id, object)| all.add(scene, loaded, object, id));
        all
    }

    fn add(&mut self, scene: &Scene, loaded: &Loaded, object: Handle<Object3D>, id: u32) {
        let user_id = scene.get(object).map_or(0, Object3D::user_id);
        let name = loaded.name(user_id).map(str::to_owned);
        self.labels.insert(object, Label { id, user_id, name });
        self.objects.push(object);
    }

    /// Every object, in the order of their numbers.
    pub fn objects(&self) -> &[Handle<Object3D>] {
        &self.objects
    }

    /// The object's number.
    pub fn id<T>(&self, object: impl Into<Option<Handle<T>>>) -> Option<u32> {
        Some(self.labels.get(&object.into()?.erase())?.id)
    }

    /// The object's number, if it is stored in the opened file.
    pub fn index<T>(&self, object: Handle<T>) -> Option<u32> {
        self.id(object).filter(|&id| id <= self.last_index)
    }

    /// The artist's name for it, as the file has it.
    pub fn name<T>(&self, object: Handle<T>) -> Option<&str> {
        self.labels.get(&object.erase())?.name.as_deref()
    }

    /// Such as `Mesh #14 "Head" (user ID 102640422)`, safe for a terminal.
    pub fn title<T>(&self, object: Handle<T>) -> String {
        let name = self
            .name(object)
            .map(|name| format!(" \"{}\"", Escaped(name)));
        let user_id = self.user_id(object).map(|id| format!(" (user ID {id})"));
        [Some(self.numbered(object)), name, user_id]
            .into_iter()
            .flatten()
            .collect()
    }

    /// The artist's name, or else the class and number, safe for a terminal.
    pub fn caption<T>(&self, object: Handle<T>) -> String {
        self.name(object)
            .map_or_else(|| self.numbered(object), |name| Escaped(name).to_string())
    }

    /// What the [caption](Self::caption) leaves unsaid, if anything.
    pub fn detail<T>(&self, object: Handle<T>) -> Option<String> {
        match self.labels.get(&object.erase()) {
            Some(Label { name: Some(_), .. }) => Some(self.numbered(object)),
            Some(_) => self.user_id(object).map(|id| format!("ID {id}")),
            None => Some("supplied".to_owned()),
        }
    }

    fn user_id<T>(&self, object: Handle<T>) -> Option<i32> {
        Some(self.labels.get(&object.erase())?.user_id).filter(|&id| id != 0)
    }

    fn numbered<T>(&self, object: Handle<T>) -> String {
        let index = self.index(object).map(|index| format!(" #{index}"));
        format!("{}{}", object.class(), index.unwrap_or_default())
    }

    /// The engine calls an object by its place in the scene, as in `Mesh #12`. This puts its number
    /// there, or for an object that was supplied, no number.
    pub(super) fn renumber(&self, scene: &Scene, messages: &mut [String]) {
        let ids = scene
            .iter::<Object3D>()
            .map(|(object, _)| (object.to_string(), self.id(object)));
        let ids: HashMap<_, _> = ids.collect();
        for message in messages {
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
            *message = text;
        }
    }

    /// Pairs the objects of an `earlier` version of the file with those that stand for them here.
    pub(super) fn successors(&self, earlier: &Self) -> Correspondence {
        let own: HashMap<_, _> = self.identities().collect();
        let pairs = earlier
            .identities()
            .filter_map(|(identity, object)| Some((object, *own.get(&identity)?)));
        Correspondence(pairs.collect())
    }

    fn identities(&self) -> impl Iterator<Item = (Identity, Handle<Object3D>)> {
        let mut seen = HashMap::new();
        self.objects.iter().map(move |&object| {
            let (class, user_id) = (object.class(), self.labels[&object].user_id);
            let rank = seen
                .entry((class, user_id))
                .and_modify(|rank| *rank += 1)
                .or_insert(0);
            ((class, user_id, *rank), object)
        })
    }
}

pub(super) struct Correspondence(HashMap<Handle<Object3D>, Handle<Object3D>>);

impl Correspondence {
    pub fn of<T: ObjectType>(&self, earlier: Handle<T>) -> Option<Handle<T>> {
        self.0.get(&earlier.erase())?.downcast()
    }
}
