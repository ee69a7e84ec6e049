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
    pools: FxHashMap<(usize, usize), Pool>,
}

#[derive(Debug, Default)]
struct Pool {
    arrays: Vec<Array>,
    taken: usize,
}

impl DynamicArrays {
    /// An array that starts with `values`, and is not written again before the next bind.
    pub fn take(&mut self, components: usize, values: &[f32]) -> Result<Array> {
        let capacity = (values.len() / components)
            .next_power_of_two()
            .max(LEAST_CAPACITY);
        let pool = self.pools.entry((components, capacity)).or_default();
        if pool.taken == pool.arrays.len() {
            pool.arrays
                .push(Array::new(components, &vec![0.0; components * capacity])?);
        }
        let array = &mut pool.arrays[pool.taken];
        pool.taken += 1;
        array.write(0, values)?;
        Ok(array.clone())
    }

    pub(super) fn recycle(&mut self) {
        self.pools.values_mut().for_each(|pool| pool.taken = 0);
    }
}
