//! When the frames of an animation fall.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use crate::failure::Result;

/// Frames a second, kept in hundredths so that 29.97 is exact.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FrameRate(u16);

/// Frames at a steady rate, from the start of a span up to but not including its end, so that a
/// loop does not show its first pose twice.
#[derive(Clone, Debug)]
pub struct Timing {
    pub span: Range<i32>,
    pub rate: FrameRate,
}

impl FrameRate {
    pub const fn whole(frames: u16) -> Self {
        Self(frames * 100)
    }

    /// The seconds that a frame lasts, as a numerator and a denominator.
    pub fn period(self) -> (u16, u16) {
        (100, self.0)
    }

    /// When a frame starts, to the nearest tick.
    pub fn start_of(self, frame: u32, ticks_a_second: u64) -> u64 {
        let hundredths = u64::from(self.0);
        (u64::from(frame) * 100 * ticks_a_second + hundredths / 2) / hundredths
    }
}

impl Timing {
    /// The number of frames: at least one.
    pub fn count(&self) -> u32 {
        (self.span.len() as u64 * u64::from(self.rate.0))
            .div_ceil(100_000)
            .max(1) as u32
    }

    /// The world time of each frame.
    pub fn times(&self) -> impl Iterator<Item = i32> {
        (0..self.count()).map(|frame| {
            self.span
                .start
                .saturating_add_unsigned(self.rate.start_of(frame, 1000) as u32)
        })
    }
}

impl fmt::Display for FrameRate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f32::from(self.0) / 100.0).fmt(f)
    }
}

impl FromStr for FrameRate {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let rate = text
            .parse::<f32>()
            .ok()
            .filter(|rate| (0.1..=240.0).contains(rate));
        rate.map(|rate| Self((rate * 100.0).round() as u16))
            .ok_or("give a number from 0.1 to 240")
    }
}
