//! When tracks change in world time, and when they repeat.
//!
//! M3G has one endless timeline on which every track keeps its own time. A glTF animation has an
//! end, so one is chosen at which a viewer that starts again shows no jump, where there is such a time.

use std::ops::RangeInclusive;

use super::track::Track;
use crate::MAX_EXPORT_DURATION;

/// How long to wait for short loops to meet again.
const MAX_COMMON_PERIOD: f64 = 20_000.0;
/// Loops meet if they are apart by no more than this share of the time that has passed.
const DRIFT: f64 = 2e-5;

/// How a set of tracks goes on in the long run.
#[derive(Clone, Debug, Default)]
pub(super) struct LoopTiming {
    /// From this time on, nothing starts, stops or plays once.
    pub settles: i32,
    /// The periods of the loops that then still run.
    periods: Vec<f64>,
    /// Something happens after [`MAX_EXPORT_DURATION`].
    pub is_cut: bool,
}

impl LoopTiming {
    pub fn of<'a>(tracks: impl IntoIterator<Item = &'a Track<'a>>) -> Self {
        let mut loop_timing = Self::default();
        for track in tracks {
            let timing = track.timing;
            let has_interval = timing.start != timing.end;
            let stops = has_interval && timing.end <= MAX_EXPORT_DURATION;
            let last_change = match track.period() {
                _ if stops => f64::from(timing.end),
                Some(period) => {
                    loop_timing.periods.push(period);
                    0.0
                }
                None => track.last_key_time().max(0.0),
            };
            let settles = last_change
                .max(if has_interval {
                    timing.start.into()
                } else {
                    0.0
                })
                .ceil();
            loop_timing.is_cut |= settles > f64::from(MAX_EXPORT_DURATION);
            loop_timing.settles = loop_timing
                .settles
                .max((settles as i32).min(MAX_EXPORT_DURATION));
        }
        loop_timing.periods.sort_by(f64::total_cmp);
        loop_timing.periods.dedup();
        loop_timing
    }

    pub fn loops(&self) -> bool {
        !self.periods.is_empty()
    }

    /// The whole number of milliseconds after which all loops are where they were, if that is soon.
    pub fn common_period(&self) -> Option<i32> {
        let longest = self.periods.last()?.max(1.0);
        let most = MAX_COMMON_PERIOD
            .max(2.0 * longest)
            .min(MAX_EXPORT_DURATION.into());
        let meets = |time: f64, period: f64| {
            (time - (time / period).round() * period).abs() <= time * DRIFT
        };
        (1..)
            .map(|count| (f64::from(count) * longest).round())
            .take_while(|&time| time <= most)
            .find(|&time| self.periods.iter().all(|&period| meets(time, period)))
            .map(|time| time as i32)
    }

    /// The period, if the tracks do nothing but repeat it from time 0 on.
    pub fn steady_period(&self) -> Option<i32> {
        self.common_period().filter(|_| self.settles == 0)
    }

    /// The time by which everything has been shown, in whole periods if there is a common one.
    pub fn length(&self) -> i32 {
        let longest = self.periods.last().map_or(0, |period| {
            period.ceil().min(MAX_EXPORT_DURATION.into()) as i32
        });
        let whole = |period: i32| {
            self.settles
                .cast_unsigned()
                .max(1)
                .next_multiple_of(period.cast_unsigned())
        };
        self.common_period()
            .map_or(self.settles.max(longest), |period| {
                whole(period).cast_signed()
            })
            .min(MAX_EXPORT_DURATION)
    }

    /// The same for one property, whose loops are shown once more after the rest has settled.
    pub fn own_length(&self) -> i32 {
        (self.settles
            + Self {
                settles: 0,
                ..self.clone()
            }
            .length())
        .min(MAX_EXPORT_DURATION)
    }
}

impl Track<'_> {
    fn moves(&self) -> bool {
        self.timing.speed.is_normal() && self.sequence.valid_time_span().is_some()
    }

    /// In world time.
    fn period(&self) -> Option<f64> {
        let loops = self.moves() && self.sequence.repeat_mode().loops();
        Some(
            f64::from(self.sequence.duration().filter(|_| loops)?)
                / f64::from(self.timing.speed.abs()),
        )
    }

    /// In world time; 0 if the track never moves.
    fn last_key_time(&self) -> f64 {
        let span = self.sequence.valid_time_span().filter(|_| self.moves());
        span.map_or(0.0, |(first, last)| {
            self.timing
                .world_time(first)
                .max(self.timing.world_time(last))
        })
    }

    /// The part of the time from 0 to `end` in which it is active, both ends included.
    fn within(&self, end: i32) -> RangeInclusive<i32> {
        let active = self.active();
        active.start.max(0) as i32..=active.end.min(end.into()) as i32
    }

    /// About how many keys it passes while it is active up to `end`, or looks at to find those.
    pub fn passed_keys(&self, end: i32) -> usize {
        let (span, keys) = (self.within(end), self.sequence.keyframe_count());
        if span.is_empty() || !self.moves() {
            return 0;
        }
        let length = (span.end() - span.start()) as usize;
        self.period().map_or(keys, |period| {
            (((length as f64 / period).ceil() * keys as f64) as usize).min(length + 1)
        })
    }

    /// Adds the times up to `end` at which it passes a key while it is active.
    fn add_corners(&self, end: i32, are_steps: bool, corners: &mut Vec<i32>) {
        let span = self.within(end);
        let (from, to) = (f64::from(*span.start()), f64::from(*span.end()));
        match self.passed_keys(end) {
            0 => return,
            keys if keys as f64 > to - from && self.period().is_some() => {
                return corners.extend(span);
            }
            _ => {}
        }
        for (key, _) in self.sequence.valid_keyframes() {
            let time = self.timing.world_time(key);
            // A key just before the start may show just after it.
            let (first, period) = match self.period() {
                Some(period) => (from - 1.0 + (time - from + 1.0).rem_euclid(period), period),
                None => (time, f64::MAX),
            };
            let times = (0..).map(|repeat| first + f64::from(repeat) * period);
            for time in times
                .take_while(|&time| time <= to + 1.0)
                .take(span.clone().count() + 2)
            {
                let nearest = time.round() as i32;
                let around = [Some(nearest), are_steps.then(|| nearest.saturating_add(1))];
                corners.extend(
                    around
                        .into_iter()
                        .flatten()
                        .filter(|time| span.contains(time)),
                );
            }
        }
    }
}

/// The times from 0 to `end` at which one of `tracks` passes a key, starts or stops, in order.
/// A step that falls between two milliseconds, or is played backwards, shows only at the next.
pub(super) fn corners(tracks: &[&Track<'_>], end: i32, are_steps: bool) -> Vec<i32> {
    let mut corners = vec![0, end];
    for track in tracks {
        let switches = [track.timing.start, track.timing.end];
        corners.extend(switches.into_iter().filter(|time| (0..=end).contains(time)));
        track.add_corners(end, are_steps, &mut corners);
    }
    corners.sort_unstable();
    corners.dedup();
    corners
}
