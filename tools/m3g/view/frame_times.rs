//! The clock of frames.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

/// When the frames of the last second began, and how long they took.
#[derive(Debug, Default)]
pub struct FrameTimes(VecDeque<(Instant, Duration)>);

impl FrameTimes {
    /// Notes a frame that has just ended.
    pub fn record(&mut self, started: Instant) {
        self.0
            .retain(|&(earlier, _)| started - earlier < Duration::from_secs(1));
        self.0.push_back((started, started.elapsed()));
    }

    /// The mean time from input to finished window.
    pub fn mean(&self) -> Duration {
        self.0.iter().map(|&(_, took)| took).sum::<Duration>() / self.0.len().max(1) as u32
    }

    pub fn per_second(&self) -> Option<f32> {
        let span = self.0.back()?.0 - self.0.front()?.0;
        (!span.is_zero()).then(|| (self.0.len() - 1) as f32 / span.as_secs_f32())
    }
}
