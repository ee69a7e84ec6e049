//! Converted data of one kind, by the content that it was converted from.

use std::collections::hash_map::Entry;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::Result;
use crate::gles::{Array, Indices, Skin, Texture};
use crate::scene::{Content, ContentWatch, Generation};

/// `Variant` tells apart the conversions of one content.
#[derive(Debug)]
pub(super) struct Table<Variant, V>(FxHashMap<(Generation, Variant), Cached<V>>);

#[derive(Debug)]
struct Cached<V> {
    value: V,
    generation: Generation,
    source: ContentWatch,
    last_used: Bind,
}

/// Counts the binds of one renderer.
pub(super) type Bind = u64;

/// A converted value, which knows its size.
pub(super) trait Converted {
    fn size(&self) -> usize;
}

macro_rules! converted {
    ($($value:ty),*) => {$(
        impl Converted for $value {
            fn size(&self) -> usize {
                self.bytes()
            }
        }
    )*};
}
converted!(Array, Indices, Skin, Texture);

/// What eviction needs of a table, whatever it holds.
pub(super) trait Evictable {
    /// Drops the entries whose content no scene has, and reports when each other was last used,
    /// and its size.
    fn drop_orphans(&mut self, kept: &mut dyn FnMut(Bind, usize));

    fn drop_unused_since(&mut self, bind: Bind);
}

impl<Variant, V> Default for Table<Variant, V> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

impl<Variant: Copy + Eq + Hash, V> Table<Variant, V> {
    /// The value for `content`. If there is none, `make` gets the outdated one to reuse.
    pub fn fetch(
        &mut self,
        content: &Content,
        variant: Variant,
        now: Bind,
        make: impl FnOnce(Option<V>) -> Result<V>,
    ) -> Result<&mut V> {
        let (key, generation) = ((content.key(), variant), content.generation());
        let is_outdated = self
            .0
            .get(&key)
            .is_some_and(|cached| cached.generation != generation);
        let outdated = is_outdated.then(|| self.0.remove(&key)).flatten();
        let cached = match self.0.entry(key) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => entry.insert(Cached {
                value: make(outdated.map(|cached| cached.value))?,
                generation,
                source: content.watch(),
                last_used: now,
            }),
        };
        cached.last_used = now;
        Ok(&mut cached.value)
    }
}

impl<Variant, V: Converted> Evictable for Table<Variant, V> {
    fn drop_orphans(&mut self, kept: &mut dyn FnMut(Bind, usize)) {
        self.0.retain(|_, cached| cached.source.is_alive());
        for cached in self.0.values() {
            kept(cached.last_used, cached.value.size());
        }
    }

    fn drop_unused_since(&mut self, bind: Bind) {
        self.0.retain(|_, cached| cached.last_used >= bind);
    }
}
