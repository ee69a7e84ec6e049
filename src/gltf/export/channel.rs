//! The keys of one property in one clip.

use glam::Quat;

use super::budget::Budget;
use super::motion::Moment;
use super::timeline::{self, LoopTiming};
use super::track::Track;
use crate::Result;
use crate::gltf::resample::{self, Key, Segment};

const TOO_MANY_TRACKS: &str = "too many tracks act on one node at once";

pub(super) struct Channel {
    /// One if the property never changes.
    pub keys: Vec<Key>,
    pub segment: Segment,
    /// After how long the keys repeat; 0 if they never do.
    pub period: i32,
    /// Whether each lap goes on from where the last one ended.
    pub is_additive: bool,
    /// Whether every number lies from 0 to 1.
    pub is_in_unit_range: bool,
}

impl Channel {
    pub fn moves(&self) -> bool {
        self.keys.len() > 1
    }
}

/// Where the keys of a channel must be, before any value has been worked out.
pub(super) struct Schedule {
    corners: Vec<i32>,
    segment: Segment,
    end: i32,
    period: i32,
    is_additive: bool,
    track_count: usize,
    /// How often a track is active at a corner.
    load: usize,
}

impl Schedule {
    /// For a property that `tracks` decide, in a clip of `length`.
    pub fn new(
        tracks: &[&Track<'_>],
        (segment, is_rotation): (Segment, bool),
        length: i32,
        budget: &mut Budget,
    ) -> Result<Self> {
        let loop_timing = LoopTiming::of(tracks.iter().copied());
        let adds = tracks.iter().any(|track| track.is_additive());
        // The laps of a sum differ by a constant. Those of a rotation that follows from it do not.
        let steady = loop_timing
            .steady_period()
            .filter(|&period| period <= length && !(adds && is_rotation));
        let (end, period) = if loop_timing.loops() {
            (length, steady.unwrap_or(length))
        } else {
            (loop_timing.settles.min(length), 0)
        };
        let passed: usize = tracks.iter().map(|track| track.passed_keys(end)).sum();
        budget.spend_steps(
            passed,
            passed.min(end as usize) + tracks.len(),
            TOO_MANY_TRACKS,
        )?;
        let mut corners = timeline::corners(tracks, end, segment == Segment::Step);
        if let Err(place) = corners.binary_search(&period) {
            corners.insert(place, period);
        }
        let before = |time| corners.partition_point(|&corner| i64::from(corner) < time);
        let active = tracks
            .iter()
            .map(|track| before(track.active().end) - before(track.active().start));
        Ok(Self {
            load: active.sum(),
            track_count: tracks.len(),
            corners,
            segment,
            end,
            period,
            is_additive: adds && steady.is_some(),
        })
    }

    /// Charges for `channels` channels of `components` numbers, whose tracks are evaluated together.
    pub fn reserve(&self, channels: usize, components: usize, budget: &mut Budget) -> Result<()> {
        let keys = channels.saturating_mul(self.corners.len());
        budget.spend_values(keys.saturating_mul(components + 1))?;
        budget.spend_steps(self.load, keys + self.track_count, TOO_MANY_TRACKS)
    }

    /// Samples one of the channels that were [reserved](Self::reserve).
    pub fn sample(
        &self,
        budget: &mut Budget,
        value: &mut dyn FnMut(Moment) -> Vec<f32>,
    ) -> Result<Channel> {
        let &Self {
            segment,
            end,
            period,
            is_additive,
            ..
        } = self;
        let cost = value(Moment::At(0)).len() + 1;
        let mut curve = |time| {
            value(if time == end && period > 0 && !is_additive {
                Moment::Before(time)
            } else {
                Moment::At(time)
            })
        };
        let most = self.corners.len() + budget.values_left() / cost;
        let keys = resample::resample(&self.corners, segment, most, &mut curve);
        budget.spend_values(
            keys.as_ref()
                .map_or(usize::MAX, |keys| (keys.len() - self.corners.len()) * cost),
        )?;
        let mut keys = keys.unwrap_or_default();
        if segment == Segment::Step {
            keys.dedup_by(|later, earlier| later.1 == earlier.1 && later.0 != end);
        }
        // glTF holds the first value before the first key.
        let idle = keys
            .windows(2)
            .take_while(|pair| pair[0].1 == pair[1].1)
            .count();
        keys.drain(..idle);
        let is_in_unit_range = keys
            .iter()
            .flat_map(|key| &key.1)
            .all(|number| (0.0..=1.0).contains(number));
        Ok(Channel {
            keys,
            segment,
            period,
            is_additive,
            is_in_unit_range,
        })
    }

    /// As [`sample`](Self::sample), for quaternions.
    pub fn sample_rotation(
        &self,
        budget: &mut Budget,
        value: &mut dyn FnMut(Moment) -> Vec<f32>,
    ) -> Result<Channel> {
        let mut channel = self.sample(budget, value)?;
        resample::take_short_way(&mut channel.keys, Quat::IDENTITY);
        Ok(channel)
    }
}
