//! Waiting for a moment without going to sleep.

use std::thread;
use std::time::{Duration, Instant};

/// How long a thread looks for news before it sleeps: enough to bridge two phases of a frame.
const SPIN_TIME: Duration = Duration::from_micros(250);

/// Polls for a short while, letting any other thread that wants this core have it.
pub(super) fn spin_until<T>(mut poll: impl FnMut() -> Option<T>) -> Option<T> {
    let mut start = None;
    loop {
        let outcome = poll();
        if outcome.is_some() || start.get_or_insert_with(Instant::now).elapsed() > SPIN_TIME {
            return outcome;
        }
        thread::yield_now();
    }
}
