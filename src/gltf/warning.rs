//! What a conversion could not carry over.

use std::collections::HashMap;
use std::fmt;

use crate::Escaped;

/// Something that was left out or approximated, and the objects that it concerns.
///
/// It displays as one line that is safe for a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    kind: WarningKind,
    subjects: Vec<String>,
    message: String,
}

/// The part of a scene that a [`Warning`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// Tracks, channels and their timing.
    Animation,
    /// A projection.
    Camera,
    /// An optional glTF extension, or `extras` that cannot be read.
    Extension,
    /// Vertices, triangles, skins and morph targets.
    Geometry,
    /// A light.
    Light,
    /// Shading, blending and fog.
    Material,
    /// Nodes, worlds and backgrounds.
    Scene,
    /// A sprite.
    Sprite,
    /// An image, or the way it is laid on a surface.
    Texture,
}

impl Warning {
    /// What it is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// The names of the objects concerned; at least one.
    pub fn subjects(&self) -> &[String] {
        &self.subjects
    }

    /// What was lost, or done instead.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", Escaped(&self.subjects[0]))?;
        if self.subjects.len() > 1 {
            write!(f, " and {} more", self.subjects.len() - 1)?;
        }
        write!(f, ": {}", Escaped(&self.message))
    }
}

/// Gathers the objects that share a message into one warning, so that a hundred sprites make one line.
#[derive(Debug, Default)]
pub(super) struct Warnings {
    list: Vec<Warning>,
    by_message: HashMap<String, usize>,
}

impl Warnings {
    pub fn add(&mut self, kind: WarningKind, subject: &str, message: impl fmt::Display) {
        let place = self
            .by_message
            .entry(message.to_string())
            .or_insert_with_key(|message| {
                self.list.push(Warning {
                    kind,
                    subjects: Vec::new(),
                    message: message.clone(),
                });
                self.list.len() - 1
            });
        let subjects = &mut self.list[*place].subjects;
        if subjects.last().is_none_or(|last| last != subject) {
            subjects.push(subject.to_owned());
        }
    }

    pub fn into_vec(self) -> Vec<Warning> {
        self.list
    }
}
