//! When tracks change in world time, and when they repeat.
//!
//! M3G has one endless timeline on which every track keeps its own time. A glTF animation has an
//! end, so one is chosen at which a viewer that starts again shows no jump, where there is such a time.

use super::motion::Track;
use crate::RepeatMode;

/// No animation is made longer than this, in milliseconds. Exporters write "for ever" as some huge time.
pub(super) const LONGEST: i32 = 600_000;
/// How long to wait for short loops to meet again.
const PATIENCE: f64 = 20_000.0;
/// Loops meet if they are apart by no more than this share of the time that has passed.
const DRIFT: f64 = 2e-5;

/// How a set of tracks goes on in the long run.
#[derive(Clone, Debug, Default)]
pub(super) struct Rhythm {
    /// From this time on, nothing starts, stops or plays once.
    pub settles: i32,
    /// The periods of the loops that then still run.
    periods: Vec<f64>,
    /// Something happens after [`LONGEST`].
    pub is_cut: bool,
}

impl Rhythm {
    pub fn of<'a>(tracks: impl IntoIterator<Item = &'a Track<'a>>) -> Self {
        let mut rhythm = Self::default();
        for track in tracks {
            let timing = track.timing;
            let has_interval = timing.start != timing.end;
            let stops = has_interval && timing.end <= LONGEST;
            let last_change = match track.period() {
                _ if stops => f64::from(timing.end),
                Some(period) => {
                    rhythm.periods.push(period);
                    0.0
                }
                None => track.key_times().fold(0.0, f64::max),
            };
            let settles = last_change
                .max(if has_interval {
                    timing.start.into()
                } else {
                    0.0
                })
                .ceil();
            rhythm.is_cut |= settles > f64::from(LONGEST);
            rhythm.settles = rhythm.settles.max((settles as i32).min(LONGEST));
        }
        rhythm.periods.sort_by(f64::total_cmp);
        rhythm.periods.dedup();
        rhythm
    }

    pub fn loops(&self) -> bool {
        !self.periods.is_empty()
    }

    /// The whole number of milliseconds after which all loops are where they were, if that is soon.
    pub fn common_period(&self) -> Option<i32> {
        let longest = self.periods.last()?.max(1.0);
        let most = PATIENCE.max(2.0 * longest).min(LONGEST.into());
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
        let longest = self
            .periods
            .last()
            .map_or(0, |period| period.ceil().min(LONGEST.into()) as i32);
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
            .min(LONGEST)
    }

    /// The same for one property, whose loops are shown once more after the rest has settled.
    pub fn own_length(&self) -> i32 {
        (self.settles
            + Self {
                settles: 0,
                ..self.clone()
            }
            .length())
        .min(LONGEST)
    }
}

impl Track<'_> {
    fn moves(&self) -> bool {
        self.timing.speed.is_normal() && self.sequence.valid_keyframes().nth(1).is_some()
    }

    /// In world time.
    fn period(&self) -> Option<f64> {
        let loops = self.moves() && self.sequence.repeat_mode() == RepeatMode::Loop;
        Some(
            f64::from(self.sequence.duration().filter(|_| loops)?)
                / f64::from(self.timing.speed.abs()),
        )
    }

    /// The world time of each key; of a loop, in any one period.
    fn key_times(&self) -> impl Iterator<Item = f64> + Clone {
        let (timing, moves) = (self.timing, self.moves());
        self.sequence
            .valid_keyframes()
            .filter(move |_| moves)
            .map(move |(time, _)| {
                let ahead = f64::from(time) - f64::from(timing.ref_sequence_time);
                f64::from(timing.ref_world_time) + ahead / f64::from(timing.speed)
            })
    }
}

/// The times from 0 to `end` at which one of `tracks` passes a key, starts or stops, in order.
/// A step that falls between two milliseconds, or is played backwards, shows only at the next.
pub(super) fn corners(tracks: &[&Track<'_>], end: i32, are_steps: bool) -> Vec<i32> {
    let mut corners = vec![0, end];
    for track in tracks {
        corners.extend([track.timing.start, track.timing.end]);
        let period = track.period();
        let repeats = period.map_or(1.0, |period| (f64::from(end) / period).ceil());
        if repeats * track.key_times().count() as f64 > f64::from(end) && period.is_some() {
            return (0..=end).collect();
        }
        for time in track.key_times() {
            let (first, step) =
                period.map_or((time, 0.0), |period| (time.rem_euclid(period), period));
            for time in (0..repeats as i32).map(|repeat| first + f64::from(repeat) * step) {
                let nearest = time.round() as i32;
                corners.push(nearest);
                corners.extend(are_steps.then(|| nearest.saturating_add(1)));
            }
        }
    }
    corners.retain(|time| (0..=end).contains(time));
    corners.sort_unstable();
    corners.dedup();
    corners
}
