//! Arrays for vertices that are made anew each frame.

use rustc_hash::FxHashMap;

use crate::Result;
use crate::gles::Array;

const LEAST_CAPACITY: usize = 16;

/// A recorded draw holds its arrays until the pass ends, so each use within a bind needs its own.
/// They come in sizes of a power of two, so that last frame's fit this frame's needs.
#[derive(Debug, Default)]
pub(in crate::render) struct DynamicArrays {
    /// By components and capacity.
    shelves: FxHashMap<(usize, usize), Shelf>,
}

#[derive(Debug, Default)]
struct Shelf {
    arrays: Vec<Array>,
    taken: usize,
}

impl DynamicArrays {
    /// An array that starts with `values`, and is not written again before the next bind.
    pub fn take(&mut self, components: usize, values: &[f32]) -> Result<Array> {
        let capacity = (values.len() / components)
            .next_power_of_two()
            .max(LEAST_CAPACITY);
        let shelf = self.shelves.entry((components, capacity)).or_default();
        if shelf.taken == shelf.arrays.len() {
            shelf
                .arrays
                .push(Array::new(components, &vec![0.0; components * capacity])?);
        }
        let array = &mut shelf.arrays[shelf.taken];
        shelf.taken += 1;
        array.write(0, values)?;
        Ok(array.clone())
    }

    pub(super) fn recycle(&mut self) {
        self.shelves.values_mut().for_each(|shelf| shelf.taken = 0);
    }
}
