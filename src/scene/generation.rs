//! Numbers that are never given out twice in a process.

use std::num::NonZeroU64;
use std::sync::atomic::{AtomicU64, Ordering};

/// Names one object, or one state of a block of bulk data. Later generations compare greater.
///
/// Equal generations mean equal contents, even across scenes and clones, so whatever is derived from
/// bulk data can be keyed on its generation alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Generation(NonZeroU64);

impl Generation {
    pub(crate) fn fresh() -> Self {
        static ISSUED: AtomicU64 = AtomicU64::new(0);
        Self(NonZeroU64::MIN.saturating_add(ISSUED.fetch_add(1, Ordering::Relaxed)))
    }

    pub(crate) fn to_u64(self) -> u64 {
        self.0.get()
    }
}
