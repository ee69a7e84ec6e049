//! The objects of one file by their numbers, for later objects to refer to.

use std::collections::HashMap;

use crate::loader::LoadError;
use crate::loader::loaded::{FIRST_INDEX, Numbered};
use crate::scene::{AlignmentTarget, Handle, Image2D, Node, Object3D};

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    /// `None` if the object is lost: its fault has been reported, and its users do without it.
    pub object: Option<Handle<Object3D>>,
    /// The levels of nodes from this one down.
    pub height: u32,
    pub is_referenced: bool,
    is_external: bool,
    /// It was skipped, and no field that is read may refer to it.
    pub is_shader: bool,
}

impl Entry {
    pub const LOST: Self = Self {
        object: None,
        height: 1,
        is_referenced: false,
        is_external: false,
        is_shader: false,
    };

    pub const SHADER: Self = Self {
        is_shader: true,
        ..Self::LOST
    };

    pub fn new(object: Handle<Object3D>) -> Self {
        Self {
            object: Some(object),
            ..Self::LOST
        }
    }

    pub fn with_height(self, height: u32) -> Self {
        Self { height, ..self }
    }

    pub fn external(self) -> Self {
        Self {
            is_external: true,
            ..self
        }
    }
}

/// An image that a repair made. Each is made once, however many objects need it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Substitute {
    Placeholder,
    ForTexture(Handle<Image2D>),
    ForBackground(Handle<Image2D>),
}

/// An alignment of a version 2.0 file to an object that had not been read yet.
#[derive(Debug)]
pub(super) struct ForwardAlignment {
    pub node: Handle<Node>,
    /// For the Z axis and the Y axis, with the number of the reference or 0.
    pub axes: [Option<(AlignmentTarget, u32)>; 2],
    /// Where a fault is to be placed.
    pub place: LoadError,
}

#[derive(Debug, Default)]
pub(super) struct Table {
    entries: Vec<Entry>,
    pub substitutes: HashMap<Substitute, Handle<Image2D>>,
    pub forward_alignments: Vec<ForwardAlignment>,
}

impl Table {
    pub fn push(&mut self, entry: Entry) {
        self.entries.push(entry);
    }

    pub fn get_mut(&mut self, index: u32) -> Option<&mut Entry> {
        self.entries
            .get_mut(index.checked_sub(FIRST_INDEX)? as usize)
    }

    pub fn roots(&self) -> impl Iterator<Item = Entry> {
        self.entries
            .iter()
            .copied()
            .filter(|entry| entry.object.is_some() && !entry.is_referenced)
    }

    /// Every object that this file added or refers to.
    pub fn all_objects(&self) -> impl Iterator<Item = Handle<Object3D>> {
        let substitutes = self.substitutes.values().map(|image| image.erase());
        self.entries
            .iter()
            .filter_map(|entry| entry.object)
            .chain(substitutes)
    }

    pub fn numbered(&self) -> Vec<Numbered> {
        let numbered = |&Entry {
                            object,
                            is_external,
                            ..
                        }| Numbered {
            object,
            is_external,
        };
        self.entries.iter().map(numbered).collect()
    }
}
