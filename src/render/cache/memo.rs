//! What render calls have already worked out.

use std::collections::hash_map::Entry;
use std::hash::Hash;
use std::ops::Index;

use rustc_hash::FxHashMap;

use crate::Result;

/// Numbered values, each made once for its key. Asking for the same key twice in a row, as
/// neighbouring nodes tend to, costs one comparison.
#[derive(Debug)]
pub(in crate::render) struct Memo<K, V> {
    numbers: FxHashMap<K, u32>,
    latest: Option<(K, u32)>,
    values: Vec<V>,
    /// No key leads to a value from here on.
    keyed: usize,
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self {
            numbers: FxHashMap::default(),
            latest: None,
            values: Vec::new(),
            keyed: 0,
        }
    }
}

impl<K: Copy + Eq + Hash, V> Memo<K, V> {
    /// The number of the value for `key`, which `make` makes if there is none yet.
    #[inline]
    pub fn number(&mut self, key: K, make: impl FnOnce() -> Result<V>) -> Result<u32> {
        if let Some((latest, number)) = self.latest
            && latest == key
        {
            return Ok(number);
        }
        let number = match self.numbers.entry(key) {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => {
                self.values.push(make()?);
                self.keyed = self.values.len();
                *entry.insert(self.values.len() as u32 - 1)
            }
        };
        self.latest = Some((key, number));
        Ok(number)
    }

    /// Numbers a value that no key leads to.
    pub fn push(&mut self, value: V) -> u32 {
        self.values.push(value);
        self.values.len() as u32 - 1
    }

    /// Drops the values after the last that has a key.
    #[inline]
    pub fn drop_unkeyed(&mut self) {
        self.values.truncate(self.keyed);
    }

    pub fn clear(&mut self) {
        self.numbers.clear();
        self.values.clear();
        (self.latest, self.keyed) = (None, 0);
    }
}

impl<K, V> Index<u32> for Memo<K, V> {
    type Output = V;

    #[inline]
    fn index(&self, number: u32) -> &V {
        &self.values[number as usize]
    }
}
