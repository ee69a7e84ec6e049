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
    mixes: Pool,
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

    /// An array that is the weighted sum of others, and stays so until the next bind.
    pub(super) fn mix(
        &mut self,
        terms: impl Iterator<Item = (Array, f32)>,
        limits: Option<[f32; 2]>,
    ) -> Result<Array> {
        let pool = &mut self.mixes;
        if pool.taken == pool.arrays.len() {
            pool.arrays.push(Array::new::<f32>(1, &[])?);
        }
        let array = &mut pool.arrays[pool.taken];
        pool.taken += 1;
        array.mix(terms, limits);
        Ok(array.clone())
    }

    pub(super) fn recycle(&mut self) {
        // An array that a mix still held could not be rewritten in place.
        for mix in &mut self.mixes.arrays[..std::mem::take(&mut self.mixes.taken)] {
            mix.mix(std::iter::empty(), None);
        }
        self.pools.values_mut().for_each(|pool| pool.taken = 0);
    }
}
