//! One sampler as keys in whole milliseconds.

use glam::Quat;
use gltf_json::accessor::Type;
use gltf_json::animation::{Interpolation as Given, Sampler};

use super::{Import, Result, invalid, known};
use crate::gltf::resample::{self, Key, Segment};
use crate::{Interpolation, KeyframeSequence, Property, RepeatMode};

/// Roughly what a key takes besides its values, until its sequence is made.
pub(super) const KEY_SIZE: usize = 48;
/// A step that is this little past a whole millisecond is so by the rounding of seconds to floats.
const ROUNDING: f64 = 0.05;

/// The keys of one property in one animation; at least one.
#[derive(Clone)]
pub(super) struct Channel {
    pub keys: Vec<Key>,
    pub segment: Segment,
    /// In milliseconds, if the file gives one; 0 if the keys play once.
    pub period: Option<i32>,
    /// Whether each lap goes on from where the last one ended.
    pub is_additive: bool,
}

impl Channel {
    pub fn constant(value: Vec<f32>) -> Self {
        Self {
            keys: vec![(0, value)],
            segment: Segment::Step,
            period: None,
            is_additive: false,
        }
    }

    pub fn end(&self) -> i32 {
        self.keys.last().map_or(0, |key| key.0)
    }

    /// As part of an animation that lasts for `length`, and repeats after `period` unless that is 0.
    pub fn into_sequence(mut self, length: i32, period: i32) -> crate::Result<KeyframeSequence> {
        let period = self.period.unwrap_or(period);
        if period > 0 && self.keys.len() > 1 {
            self.keys
                .truncate(self.keys.partition_point(|key| key.0 <= period).max(1));
            // M3G would glide from the last key round to the first. glTF holds both.
            let (first, last) = (self.keys[0].clone(), self.keys[self.keys.len() - 1].clone());
            self.keys
                .extend((last.0 < period).then_some((period, last.1)));
            self.keys.splice(..0, (first.0 > 0).then_some((0, first.1)));
        }
        let interpolation = match self.segment {
            Segment::Step => Interpolation::Step,
            Segment::Line => Interpolation::Linear,
            Segment::Arc => Interpolation::Slerp,
        };
        let (duration, mode) = if period > 0 && self.is_additive {
            (period, RepeatMode::AdditiveLoop)
        } else if period > 0 {
            (period, RepeatMode::Loop)
        } else {
            (length.max(1), RepeatMode::Constant)
        };
        let mut sequence =
            KeyframeSequence::new(self.keys.len(), self.keys[0].1.len(), interpolation)?;
        for (index, (time, value)) in self.keys.iter().enumerate() {
            sequence.set_keyframe(index, duration.min(*time), value)?;
        }
        sequence.with_repeat_mode(mode).with_duration(duration)
    }
}

impl Import<'_> {
    /// `rest` is the property's value while nothing animates it.
    pub(super) fn channel(
        &mut self,
        sampler: &Sampler,
        property: Property,
        rest: &[f32],
    ) -> Result<Channel> {
        let (shape, segment) = match (property, rest.len()) {
            (Property::Orientation, _) => (Type::Vec4, Segment::Arc),
            (Property::MorphWeights, _) | (_, 1) => (Type::Scalar, Segment::Line),
            (_, 2) => (Type::Vec2, Segment::Line),
            (_, 4) => (Type::Vec4, Segment::Line),
            _ => (Type::Vec3, Segment::Line),
        };
        let seconds = self.floats(sampler.input.value(), &[Type::Scalar])?;
        let times = Vec::from_iter(seconds.values.iter().map(|&time| f64::from(time) * 1000.0));
        let rising = || invalid("its times must rise from 0 or more, to at most 23 days");
        if times.is_empty() || times.iter().any(|time| time.abs() > 2e9) {
            return Err(rising());
        }
        let sound = (0..times.len()).filter(|&key| seconds.is_sound(key));
        let mut order = Vec::from_iter(sound);
        if !order.is_sorted_by_key(|&key| times[key]) || times.iter().any(|&time| time < 0.0) {
            let fault = rising().within(format_args!("accessors[{}]", sampler.input));
            self.files
                .repair(fault, "its keys are sorted, and play from time 0")?;
            order.sort_by(|&a, &b| times[a].total_cmp(&times[b]));
        }
        let given = known(&sampler.interpolation, "interpolation")?;
        let (output, width) = (self.floats(sampler.output.value(), &[shape])?, rest.len());
        let per_key = if given == Given::CubicSpline {
            3 * width
        } else {
            width
        };
        if output.values.len() != times.len() * per_key {
            let (found, needed) = (output.values.len(), times.len() * per_key);
            return Err(invalid(format_args!(
                "its output has {found} numbers, where {} keys need {needed}",
                times.len()
            )));
        }
        let key_size = KEY_SIZE + size_of_val(rest);
        self.spend(times.len(), key_size)?;
        let elements = per_key / output.width;
        order.retain(|key| (0..elements).all(|at| output.is_sound(key * elements + at)));
        if order.is_empty() {
            return Err(invalid("none of its keys is finite"));
        }
        let times = Vec::from_iter(order.iter().map(|&key| times[key]));
        let rows = Vec::from_iter(
            order
                .iter()
                .map(|key| &output.values[key * per_key..][..per_key]),
        );
        let keys_at = |whole: fn(f64) -> f64| {
            Vec::from_iter(
                times
                    .iter()
                    .zip(&rows)
                    .map(|(&time, row)| (whole(time) as i32, row.to_vec())),
            )
        };
        let mut keys = match given {
            Given::Step => keys_at(|time| (time - ROUNDING).ceil()),
            Given::Linear => keys_at(f64::round),
            Given::CubicSpline => {
                let mut corners =
                    Vec::from_iter(times.iter().map(|time| time.round().max(0.0) as i32));
                corners.dedup();
                let most = (self.files.budget.bytes_left() / key_size as u64) as usize;
                let keys = resample::resample(&corners, segment, most, &mut |time| {
                    hermite(&times, &rows, time.into())
                });
                let keys = keys.ok_or_else(|| self.files.budget.bytes_exhausted())?;
                self.spend(keys.len(), key_size)?;
                keys
            }
        };
        let segment = if given == Given::Step {
            Segment::Step
        } else {
            segment
        };
        start_at_zero(&mut keys, segment);
        if keys
            .iter()
            .flat_map(|key| &key.1)
            .any(|value| !value.is_finite())
        {
            return Err(invalid("its curve passes the range of a float"));
        }
        if property == Property::Orientation {
            // Starting on the side of the rest pose lets two animations be blended.
            resample::take_short_way(&mut keys, Quat::from_slice(rest));
        }
        Ok(Channel {
            keys,
            segment,
            period: None,
            is_additive: false,
        })
    }
}

/// Replaces the keys before time 0 by the value that they lead to there.
fn start_at_zero(keys: &mut Vec<Key>, segment: Segment) {
    let Some(last) = keys.partition_point(|key| key.0 < 0).checked_sub(1) else {
        return;
    };
    let (start, from) = &keys[last];
    let (end, to) = keys.get(last + 1).unwrap_or(&keys[last]);
    let share = (f64::from(*start) / (f64::from(*start) - f64::from(*end.max(&0)))) as f32;
    let value = match segment {
        Segment::Step => from.clone(),
        Segment::Line => from
            .iter()
            .zip(to)
            .map(|(a, b)| a + (b - a) * share)
            .collect(),
        Segment::Arc => {
            let [from, to] = [from, to].map(|it| crate::scene::unit_rotation(Quat::from_slice(it)));
            from.slerp(to, share).to_array().into()
        }
    };
    let first = (*end != 0).then_some((0, value));
    keys.splice(..=last, first);
}

/// A row is a key's incoming tangent, its value and its outgoing tangent. Tangents are per second.
fn hermite(times: &[f64], rows: &[&[f32]], time: f64) -> Vec<f32> {
    let width = rows[0].len() / 3;
    let following = times.partition_point(|&start| start <= time);
    let from = &rows[following.saturating_sub(1)][width..];
    if following == 0 || following == times.len() {
        return from[..width].to_vec();
    }
    let (to, length) = (rows[following], times[following] - times[following - 1]);
    let (s, seconds) = (
        ((time - times[following - 1]) / length) as f32,
        (length / 1000.0) as f32,
    );
    let (r, eased) = (1.0 - s, s * s * (3.0 - 2.0 * s));
    let component = |at: usize| {
        let tangents = from[width + at] * s * r * r - to[at] * s * s * r;
        from[at] + (to[width + at] - from[at]) * eased + tangents * seconds
    };
    (0..width).map(component).collect()
}
