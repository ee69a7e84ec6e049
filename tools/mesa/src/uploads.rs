//! Which contents Mesa already has.

use std::collections::hash_map::Entry;
use std::hash::Hash;

use rustc_hash::FxHashMap;

/// Objects by their contents.
///
/// What is drawn in two frames is static, and stays. The rest is rewritten every frame and so never
/// seen again, and is given back for deletion.
pub(crate) struct Uploads<K, V> {
    lasting: FxHashMap<K, V>,
    previous_frame: FxHashMap<K, V>,
    this_frame: FxHashMap<K, V>,
    names: u32,
}

impl<K: Hash + Eq, V: Copy> Uploads<K, V> {
    pub fn new() -> Self {
        Self {
            lasting: FxHashMap::default(),
            previous_frame: FxHashMap::default(),
            this_frame: FxHashMap::default(),
            names: 0,
        }
    }

    /// `upload` is given an unused name. Neither API insists that names come from `glGen`.
    pub fn get_or_upload(&mut self, key: K, upload: impl FnOnce(u32) -> V) -> V {
        if let Some(&found) = self.lasting.get(&key) {
            return found;
        }
        if let Some(found) = self.previous_frame.remove(&key) {
            self.lasting.insert(key, found);
            return found;
        }
        match self.this_frame.entry(key) {
            Entry::Occupied(found) => *found.get(),
            Entry::Vacant(place) => {
                self.names += 1;
                *place.insert(upload(self.names))
            }
        }
    }

    pub fn end_frame(&mut self, delete: impl FnMut(V)) {
        self.previous_frame
            .drain()
            .map(|(_, object)| object)
            .for_each(delete);
        std::mem::swap(&mut self.previous_frame, &mut self.this_frame);
    }
}
