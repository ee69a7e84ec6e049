//! Telling those who keep something derived from bulk data when that data changes or goes.
//!
//! A scene does not know who draws it, and its clones start with the same data. So the data carries
//! an identity that behaves as if copied on write: clones share it until one of them is edited.

use std::sync::{Arc, Weak};

use super::Generation;

/// The identity of some pixels, vertices, indices or weights.
#[derive(Clone, Debug)]
pub(crate) struct Content {
    /// Shared by the clones that have not been edited apart.
    key: Arc<Generation>,
    generation: Generation,
}

/// Sees whether anything still has a [`Content`]'s key.
#[derive(Debug)]
pub(crate) struct ContentWatch(Weak<Generation>);

impl Content {
    pub fn new() -> Self {
        let generation = Generation::fresh();
        Self {
            key: Arc::new(generation),
            generation,
        }
    }

    /// Notes an edit. The key stays unless a clone still has the old data, so that what was derived
    /// can be rewritten in place.
    pub fn touch(&mut self) {
        self.generation = Generation::fresh();
        if Arc::strong_count(&self.key) > 1 {
            self.key = Arc::new(self.generation);
        }
    }

    /// All that have one key at one time have the same data.
    pub fn key(&self) -> Generation {
        *self.key
    }

    /// Changes with every edit.
    pub fn generation(&self) -> Generation {
        self.generation
    }

    pub fn watch(&self) -> ContentWatch {
        ContentWatch(Arc::downgrade(&self.key))
    }
}

impl ContentWatch {
    pub fn is_alive(&self) -> bool {
        self.0.strong_count() > 0
    }
}
