//! Limits on an export.
//!
//! A few thousand objects can ask for the product of their numbers: every track at every other's
//! keys, every morph target for every submesh. Such work is counted before it is done, so that the
//! refusal comes at once.

use crate::Result;
use crate::scene::error::ensure;

/// The floats in all keys together.
const MOST_VALUES: usize = 1 << 24;
/// How many steps of work each key, track, submesh or target may cause.
const STEPS_EACH: usize = 256;
/// The steps that an export may take beyond those.
const SPARE_STEPS: usize = 1 << 20;

#[derive(Debug)]
pub(super) struct Budget {
    values: usize,
    spare_steps: usize,
}

impl Budget {
    pub fn new() -> Self {
        Self {
            values: MOST_VALUES,
            spare_steps: SPARE_STEPS,
        }
    }

    pub fn values_left(&self) -> usize {
        self.values
    }

    pub fn spend_values(&mut self, count: usize) -> Result<()> {
        ensure!(
            count <= self.values,
            InvalidState,
            "the animation's keys pass the limit of {MOST_VALUES} numbers; give it a shorter duration"
        );
        self.values -= count;
        Ok(())
    }

    /// Charges the `steps` that `size` things cause. `cause` says why they may be so many.
    pub fn spend_steps(&mut self, steps: usize, size: usize, cause: &str) -> Result<()> {
        let excess = steps.saturating_sub(size.saturating_mul(STEPS_EACH));
        ensure!(
            excess <= self.spare_steps,
            InvalidState,
            "the export passes the limit on work: {cause}"
        );
        self.spare_steps -= excess;
        Ok(())
    }
}
