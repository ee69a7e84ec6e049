//! The clock of playback, and the clock of frames.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

pub const SPEEDS: [f64; 7] = [0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0];
/// One frame at 30 a second.
pub const STEP_MS: i32 = 33;

#[derive(Debug)]
pub struct Transport {
    /// In milliseconds, with the fractions that slow playback needs.
    time: f64,
    length: i32,
    is_playing: bool,
    /// The real time, in seconds, that `time` belongs to while playing.
    ticked: Option<f64>,
    pub speed: f64,
    pub is_looping: bool,
}

impl Transport {
    pub fn new() -> Self {
        Self {
            time: 0.0,
            length: 0,
            is_playing: false,
            ticked: None,
            speed: 1.0,
            is_looping: true,
        }
    }

    pub fn time(&self) -> i32 {
        self.time as i32
    }

    /// 0 if nothing moves.
    pub fn length(&self) -> i32 {
        self.length
    }

    pub fn is_playing(&self) -> bool {
        self.is_playing
    }

    pub fn set_length(&mut self, length: i32) {
        (self.length, self.time) = (length, self.time.min(length.into()));
        self.is_playing &= length > 0;
    }

    /// Pauses at a time.
    pub fn seek(&mut self, time: i32) {
        (self.time, self.is_playing) = (time.clamp(0, self.length).into(), false);
    }

    pub fn toggle(&mut self) {
        (self.is_playing, self.ticked) = (!self.is_playing && self.length > 0, None);
        if self.is_playing && self.time() >= self.length {
            self.time = 0.0;
        }
    }

    /// Moves so many places along [`SPEEDS`].
    pub fn shift_speed(&mut self, places: isize) {
        let now = SPEEDS.partition_point(|&speed| speed < self.speed);
        self.speed = SPEEDS[now.saturating_add_signed(places).min(SPEEDS.len() - 1)];
    }

    /// Plays on to the real time `now`, in seconds.
    pub fn tick(&mut self, now: f64) {
        if !self.is_playing {
            return;
        }
        self.time += self
            .ticked
            .replace(now)
            .map_or(0.0, |then| (now - then) * 1000.0 * self.speed);
        match f64::from(self.length) {
            length if self.is_looping => self.time %= length,
            length if self.time >= length => self.seek(self.length),
            _ => {}
        }
    }
}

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
