//! A keyframe sequence made ready for sampling.
//!
//! All that does not depend on the time is done once: the valid keys are put in order, a loop's
//! closing segment is added like any other, and tangents and arcs are worked out. A sample is
//! then a binary search and one row of floats.

use std::sync::{Arc, OnceLock};

use glam::Vec4;

use super::quaternion::{GreatArc, squad_controls};
use crate::scene::error::{ensure, fault, in_bounds};
use crate::scene::{Interpolation, KeyframeSequence, RepeatMode, Result};

#[derive(Clone, Debug)]
pub(crate) struct Curve {
    interpolation: Interpolation,
    component_count: usize,
    /// The duration, if the curve loops.
    period: Option<f64>,
    /// Whether each lap moves on by the last value less the first.
    is_additive: bool,
    /// When each segment starts, and when the last one ends.
    times: Arc<[f64]>,
    /// One row for each segment, and then the last value. Every row starts with its first value.
    rows: Arc<[f32]>,
    row_size: usize,
}

/// For how much sequence time each way a sample keeps its value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hold {
    pub behind: f64,
    pub ahead: f64,
}

impl Curve {
    /// The curve of one channel, which the sequence keeps until it changes. Fails if the sequence
    /// cannot be played.
    pub fn of(sequence: &KeyframeSequence, channel: usize) -> Result<Self> {
        in_bounds("channel", channel, sequence.channel_count())?;
        match sequence.derived(|| vec![OnceLock::new(); sequence.channel_count()]) {
            Some(curves) => curves[channel]
                .get_or_init(|| Self::new(sequence, channel))
                .clone(),
            None => Self::new(sequence, channel),
        }
    }

    fn new(sequence: &KeyframeSequence, channel: usize) -> Result<Self> {
        let keys = Keys::new(sequence, channel)?;
        let segment_count = keys.times.len() - 1;
        // A single key is a constant, whatever the interpolation.
        let is_constant = keys.values.len() == 1;
        let interpolation = if is_constant {
            Interpolation::Step
        } else {
            sequence.interpolation()
        };
        let mut rows = Vec::new();
        (0..segment_count).for_each(|segment| keys.write_row(interpolation, segment, &mut rows));
        let row_size = rows.len() / segment_count.max(1);
        rows.extend(keys.value(segment_count));
        Ok(Self {
            interpolation,
            component_count: sequence.component_count(),
            period: keys.period,
            is_additive: keys.next_second.is_some(),
            times: keys.times.into(),
            rows: rows.into(),
            row_size,
        })
    }

    pub fn component_count(&self) -> usize {
        self.component_count
    }

    /// The value at `time`.
    pub fn sample(&self, time: f64) -> Vec<f32> {
        let mut value = vec![0.0; self.component_count];
        self.accumulate(time, 1.0, &mut value);
        value
    }

    /// Adds `weight` times the value at `time` to `sum`. `None` means that the value is changing.
    #[inline]
    pub fn accumulate(&self, time: f64, weight: f32, sum: &mut [f32]) -> Option<Hold> {
        let (time, laps) = self.wrap(time);
        let following = self.times.partition_point(|&start| start <= time);
        let segment = following.saturating_sub(1);
        let row = &self.rows[segment * self.row_size..];
        let start = if following == 0 {
            f64::NEG_INFINITY
        } else {
            self.times[segment]
        };
        let end = self.times.get(following).copied().unwrap_or(f64::INFINITY);
        let size = self.component_count;
        let mut add = |values: &[f32], factor: f32| {
            sum.iter_mut()
                .zip(&values[..size])
                .for_each(|(sum, value)| *sum += factor * weight * value);
        };
        if self.is_additive {
            add(&self.rows[self.rows.len() - size..], laps as f32);
            add(&self.rows, -laps as f32);
        }
        if following == 0 || following == self.times.len() {
            add(row, 1.0);
            return Some(Hold {
                behind: time - start,
                ahead: end - time,
            });
        }

        let s = ((time - start) / (end - start)) as f32;
        match self.interpolation {
            Interpolation::Step => {
                add(row, 1.0);
                return Some(Hold {
                    behind: time - start,
                    ahead: end - time,
                });
            }
            Interpolation::Linear => {
                add(row, 1.0 - s);
                add(&row[size..], s);
            }
            Interpolation::Spline => {
                let (r, eased) = (1.0 - s, s * s * (3.0 - 2.0 * s));
                for (part, factor) in
                    row.chunks_exact(size)
                        .zip([1.0 - eased, eased, s * r * r, -s * s * r])
                {
                    add(part, factor);
                }
            }
            Interpolation::Slerp => add(&GreatArc::read(row).at(s).to_array(), 1.0),
            Interpolation::Squad => {
                let (keys, controls) = (
                    GreatArc::read(row).at(s),
                    GreatArc::read(&row[GreatArc::SIZE..]).at(s),
                );
                add(
                    &GreatArc::new(keys, controls)
                        .at(2.0 * s * (1.0 - s))
                        .to_array(),
                    1.0,
                );
            }
        }
        None
    }

    /// Brings the time of a loop into the period that starts at its first key, and counts the laps.
    #[inline]
    fn wrap(&self, time: f64) -> (f64, f64) {
        let Some(period) = self.period else {
            return (time, 0.0);
        };
        let first = self.times[0];
        // `floor` is a call into a library on the processors that Rust assumes.
        let (periods, elapsed) = ((time - first) / period, time - first);
        let whole = if (0.0..1e15).contains(&periods) {
            periods as i64 as f64
        } else {
            periods.floor()
        };
        let phase = elapsed - period * whole;
        if (0.0..period).contains(&phase) {
            (first + phase, whole)
        } else {
            (first, periods.round())
        }
    }
}

/// The valid keys of a sequence. In a loop, the first key's time comes again after the last.
struct Keys<'a> {
    times: Vec<f64>,
    values: Vec<&'a [f32]>,
    period: Option<f64>,
    /// In an additive loop, the second value of the next lap. The first is this lap's last.
    next_second: Option<Vec<f32>>,
}

impl<'a> Keys<'a> {
    fn new(sequence: &'a KeyframeSequence, channel: usize) -> Result<Self> {
        let is_additive = sequence.repeat_mode() == RepeatMode::AdditiveLoop;
        ensure!(
            !(is_additive && sequence.interpolation().is_spherical()),
            InvalidState,
            "quaternions cannot loop additively"
        );
        let duration = sequence
            .duration()
            .ok_or_else(|| fault!(InvalidState, "it has no duration"))?;
        let (mut times, mut values, mut latest) = (Vec::new(), Vec::new(), 0);
        for (time, value) in sequence.valid_keys_of(channel) {
            ensure!(
                time >= latest,
                InvalidState,
                "a key at time {time} follows one at {latest}"
            );
            ensure!(
                time <= duration,
                InvalidState,
                "a key at time {time} lies beyond the duration of {duration}"
            );
            times.push(f64::from(time));
            values.push(value);
            latest = time;
        }
        let period =
            (sequence.repeat_mode().loops() && values.len() > 1).then_some(f64::from(duration));
        times.extend(period.map(|period| times[0] + period));
        let next_second = (is_additive && period.is_some()).then(|| {
            let keys = values[0]
                .iter()
                .zip(values[1])
                .zip(values[values.len() - 1]);
            keys.map(|((first, second), last)| second - first + last)
                .collect()
        });
        Ok(Self {
            times,
            values,
            period,
            next_second,
        })
    }

    fn value(&self, key: usize) -> &[f32] {
        let count = self.values.len();
        match &self.next_second {
            Some(second) if key > count => second,
            Some(_) => self.values[key.min(count - 1)],
            None => self.values[key % count],
        }
    }

    /// The key before, the key itself and the key after; at an open end, the key itself again.
    fn neighbourhood(&self, key: usize) -> [&[f32]; 3] {
        let count = self.values.len();
        let (before, after) = match self.period {
            Some(_) if self.next_second.is_some() => (key.saturating_sub(1), key + 1),
            Some(_) => (key + count - 1, key + 1),
            None => (key.saturating_sub(1), (key + 1).min(count - 1)),
        };
        [before, key, after].map(|key| self.value(key))
    }

    /// The factors on a key's outgoing and incoming tangents, which even out unequal segments.
    fn tangent_factors(&self, key: usize) -> (f32, f32) {
        let count = self.values.len();
        if self.period.is_none() && (key == 0 || key == count - 1) {
            return (0.0, 0.0);
        }
        let length = |segment: usize| self.times[segment % count + 1] - self.times[segment % count];
        let (behind, ahead) = (length(key + count - 1), length(key));
        let scale = if behind + ahead > 0.0 {
            2.0 / (behind + ahead)
        } else {
            0.0
        };
        ((ahead * scale) as f32, (behind * scale) as f32)
    }

    fn write_row(&self, interpolation: Interpolation, segment: usize, rows: &mut Vec<f32>) {
        let (from, to) = (self.value(segment), self.value(segment + 1));
        match interpolation {
            // A line's other end is the start of the next row.
            Interpolation::Step | Interpolation::Linear => rows.extend(from),
            Interpolation::Spline => {
                rows.extend(from.iter().chain(to));
                let factors = [
                    self.tangent_factors(segment).0,
                    self.tangent_factors(segment + 1).1,
                ];
                for (key, factor) in (segment..).zip(factors) {
                    let [before, _, after] = self.neighbourhood(key);
                    rows.extend(
                        before
                            .iter()
                            .zip(after)
                            .map(|(before, after)| (after - before) / 2.0 * factor),
                    );
                }
            }
            Interpolation::Slerp => {
                GreatArc::new(Vec4::from_slice(from), Vec4::from_slice(to)).write(rows)
            }
            Interpolation::Squad => {
                let controls = |key| {
                    let (outgoing, incoming) = self.tangent_factors(key);
                    squad_controls(self.neighbourhood(key), outgoing, incoming)
                };
                GreatArc::new(Vec4::from_slice(from), Vec4::from_slice(to)).write(rows);
                GreatArc::new(controls(segment).0, controls(segment + 1).1).write(rows);
            }
        }
    }
}
