use std::any::Any;
use std::sync::{Arc, OnceLock};

use glam::Quat;

use super::Object3D;
use crate::scene::error::{ensure, fault, in_bounds};
use crate::scene::macros::{builder, constants, extends};
use crate::scene::transform::unit_rotation;
use crate::scene::{Generation, Result};

/// Values at given times, and the way to get from one to the next.
///
/// ```
/// use m3g::{Interpolation, KeyframeSequence, RepeatMode, glam::Vec3};
///
/// let keys = [(0, Vec3::ZERO), (400, Vec3::Y), (800, Vec3::ZERO)];
/// let hop = KeyframeSequence::from_keys(Interpolation::Spline, keys)?
///     .with_repeat_mode(RepeatMode::Loop);
/// assert_eq!(hop.duration(), Some(800));
/// # Ok::<(), m3g::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct KeyframeSequence {
    object: Object3D,
    interpolation: Interpolation,
    repeat_mode: RepeatMode,
    channel_count: usize,
    component_count: usize,
    duration: Option<i32>,
    valid_range: (usize, usize),
    times: Vec<i32>,
    /// Key by key, and within a key channel by channel.
    values: Vec<f32>,
    events: Vec<EventMarker>,
    generation: Generation,
    /// What sampling makes of the keys, until they change.
    derived: OnceLock<Arc<dyn Any + Send + Sync>>,
}

extends!(KeyframeSequence, object: Object3D);

constants! {
    /// How a sequence gets from one key to the next.
    ///
    /// Quaternions are never negated to take the shorter way, so a segment can turn almost 360°.
    Interpolation {
        /// In a straight line.
        Linear = 176,
        /// Quaternions, at a steady rate of turn.
        Slerp = 177,
        /// Along a Catmull-Rom spline.
        Spline = 178,
        /// Quaternions, along a spline.
        Squad = 179,
        /// Not at all: each key holds until the next.
        Step = 180,
    }
}

constants! {
    /// What a sequence gives outside its keys.
    RepeatMode {
        /// The first key before them, and the last after.
        Constant = 192,
        /// The keys again, once every duration.
        Loop = 193,
    } since_2 {
        /// The same, each lap moved on by the last key less the first, so that it starts where the one
        /// before ended. Not for quaternions.
        AdditiveLoop = 194,
    }
}

/// A moment of a sequence that a game wants to hear of, such as a footfall. See
/// [`Scene::animation_events`](crate::Scene::animation_events).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[non_exhaustive]
pub struct EventMarker {
    /// The sequence time.
    #[doc(alias = "getEventTime")]
    pub time: i32,
    /// What happens, in the game's own numbers.
    #[doc(alias = "getEventID")]
    pub id: i32,
}

impl RepeatMode {
    /// Whether the keys play again and again.
    pub const fn loops(self) -> bool {
        matches!(self, Self::Loop | Self::AdditiveLoop)
    }
}

impl Interpolation {
    /// Whether keys are unit quaternions.
    pub const fn is_spherical(self) -> bool {
        matches!(self, Self::Slerp | Self::Squad)
    }
}

impl KeyframeSequence {
    /// A sequence whose keys are all zero at time 0. It needs a duration before it can play.
    ///
    /// # Errors
    /// If a count is 0, or the interpolation is of quaternions and there are not 4 components.
    pub fn new(
        key_count: usize,
        component_count: usize,
        interpolation: Interpolation,
    ) -> Result<Self> {
        Self::with_channels(1, key_count, component_count, interpolation)
    }

    /// As [`new`](Self::new), with several channels. They share all but their values, and each is
    /// sampled by itself. What takes no channel means channel 0.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn with_channels(
        channel_count: usize,
        key_count: usize,
        component_count: usize,
        interpolation: Interpolation,
    ) -> Result<Self> {
        ensure!(
            channel_count > 0,
            InvalidArgument,
            "a keyframe sequence needs at least one channel"
        );
        ensure!(
            key_count > 0,
            InvalidArgument,
            "a keyframe sequence needs at least one key"
        );
        ensure!(
            component_count > 0,
            InvalidArgument,
            "a keyframe needs at least one component"
        );
        ensure!(
            !interpolation.is_spherical() || component_count == 4,
            InvalidArgument,
            "{interpolation:?} keys are quaternions of 4 components, not {component_count}"
        );
        let (mut values, length) = (
            Vec::new(),
            key_count
                .saturating_mul(component_count)
                .saturating_mul(channel_count),
        );
        values.try_reserve_exact(length).map_err(|_| {
            fault!(
                InvalidArgument,
                "{key_count} keys of {component_count} components do not fit in memory"
            )
        })?;
        values.resize(length, 0.0);
        Ok(Self {
            object: Object3D::new(),
            interpolation,
            repeat_mode: RepeatMode::Constant,
            channel_count,
            component_count,
            duration: None,
            valid_range: (0, key_count - 1),
            times: vec![0; key_count],
            values,
            events: Vec::new(),
            generation: Generation::fresh(),
            derived: OnceLock::new(),
        })
    }

    /// A sequence of `(time, value)` keys that lasts until the last of them. A value is anything
    /// that turns into an array of floats: a vector, a quaternion, or `[x]` for one number.
    ///
    /// # Errors
    /// As [`new`](Self::new), and if a time is negative or before the previous one.
    pub fn from_keys<const N: usize>(
        interpolation: Interpolation,
        keys: impl IntoIterator<Item = (i32, impl Into<[f32; N]>)>,
    ) -> Result<Self> {
        let keys: Vec<(i32, [f32; N])> = keys
            .into_iter()
            .map(|(time, value)| (time, value.into()))
            .collect();
        let mut sequence = Self::new(keys.len(), N, interpolation)?;
        let mut latest = 0;
        for (index, (time, value)) in keys.into_iter().enumerate() {
            sequence.set_keyframe(index, time, &value)?;
            ensure!(
                time >= latest,
                InvalidArgument,
                "key {index} is at time {time}, before the previous key at {latest}"
            );
            latest = time;
        }
        sequence.with_duration(latest.max(1))
    }

    /// The number of keys, valid or not.
    #[doc(alias = "getKeyframeCount")]
    pub fn keyframe_count(&self) -> usize {
        self.times.len()
    }

    /// The number of channels.
    #[doc(alias = "getChannelCount")]
    pub fn channel_count(&self) -> usize {
        self.channel_count
    }

    /// The number of floats in each key.
    #[doc(alias = "getComponentCount")]
    pub fn component_count(&self) -> usize {
        self.component_count
    }

    /// How the sequence gets from key to key.
    #[doc(alias = "getInterpolationType")]
    pub fn interpolation(&self) -> Interpolation {
        self.interpolation
    }

    /// The time and value of a key.
    #[doc(alias = "getKeyframe")]
    pub fn keyframe(&self, index: usize) -> Option<(i32, &[f32])> {
        self.channel_keyframe(0, index)
    }

    /// The time of a key, and its value in one channel.
    #[doc(alias = "getKeyframe")]
    pub fn channel_keyframe(&self, channel: usize, index: usize) -> Option<(i32, &[f32])> {
        let time = *self
            .times
            .get(index)
            .filter(|_| channel < self.channel_count)?;
        Some((time, &self.values[self.place(channel, index)]))
    }

    fn place(&self, channel: usize, index: usize) -> std::ops::Range<usize> {
        let first = (index * self.channel_count + channel) * self.component_count;
        first..first + self.component_count
    }

    /// The time and value of every key, valid or not.
    pub fn keyframes(&self) -> impl ExactSizeIterator<Item = (i32, &[f32])> + Clone {
        self.times.iter().copied().zip(
            self.values
                .chunks_exact(self.component_count)
                .step_by(self.channel_count),
        )
    }

    /// The same with the values of all channels, one after another.
    pub(crate) fn keyframes_of_all_channels(&self) -> impl Iterator<Item = (i32, &[f32])> {
        self.times.iter().copied().zip(
            self.values
                .chunks_exact(self.component_count * self.channel_count),
        )
    }

    /// The time and value of the keys in the [valid range](Self::valid_range), in playing order.
    pub fn valid_keyframes(&self) -> impl Iterator<Item = (i32, &[f32])> + Clone {
        self.valid_keys_of(0)
    }

    pub(crate) fn valid_keys_of(
        &self,
        channel: usize,
    ) -> impl Iterator<Item = (i32, &[f32])> + Clone {
        let ((first, last), count) = (self.valid_range, self.keyframe_count());
        let end = if last < first { last + count } else { last };
        (first..=end).filter_map(move |index| self.channel_keyframe(channel, index % count))
    }

    /// The times of the first and the last valid key, if those are two.
    pub(crate) fn valid_time_span(&self) -> Option<(i32, i32)> {
        let (first, last) = self.valid_range;
        (first != last).then_some((self.keyframe(first)?.0, self.keyframe(last)?.0))
    }

    /// Sets a key. Quaternions of a spherical sequence are normalised.
    ///
    /// # Errors
    /// If the key does not exist, the time is negative, or `value` is too short.
    #[doc(alias = "setKeyframe")]
    pub fn set_keyframe(&mut self, index: usize, time: i32, value: &[f32]) -> Result<()> {
        self.check_key_time(index, time)?;
        self.set_keyframe_value(0, index, value)?;
        self.set_keyframe_time(index, time)
    }

    /// Sets the time of a key, which must not be negative.
    #[doc(alias = "setKeyframeTime")]
    pub fn set_keyframe_time(&mut self, index: usize, time: i32) -> Result<()> {
        self.check_key_time(index, time)?;
        self.times[index] = time;
        self.touch();
        Ok(())
    }

    /// Sets the value of a key in one channel. Quaternions of a spherical sequence are normalised.
    ///
    /// # Errors
    /// If the channel or the key does not exist, or `value` is too short.
    #[doc(alias = "setKeyframeValue")]
    pub fn set_keyframe_value(
        &mut self,
        channel: usize,
        index: usize,
        value: &[f32],
    ) -> Result<()> {
        in_bounds("channel", channel, self.channel_count)?;
        in_bounds("key", index, self.keyframe_count())?;
        let (given, size, place) = (
            value.len(),
            self.component_count,
            self.place(channel, index),
        );
        ensure!(
            given >= size,
            InvalidArgument,
            "a key has {size} components, but {given} were given"
        );
        if self.interpolation.is_spherical() {
            unit_rotation(Quat::from_slice(value)).write_to_slice(&mut self.values[place]);
        } else {
            self.values[place].copy_from_slice(&value[..size]);
        }
        self.touch();
        Ok(())
    }

    fn check_key_time(&self, index: usize, time: i32) -> Result<()> {
        in_bounds("key", index, self.keyframe_count())?;
        ensure!(
            time >= 0,
            InvalidArgument,
            "key {index} is at time {time}, but times cannot be negative"
        );
        Ok(())
    }

    /// The events, by time and then in the order they were added.
    #[doc(alias = "getEventCount")]
    pub fn events(&self) -> &[EventMarker] {
        &self.events
    }

    /// Marks an event at a sequence time, which must not be negative.
    #[doc(alias = "addEvent")]
    pub fn add_event(&mut self, time: i32, id: i32) -> Result<()> {
        ensure!(
            time >= 0,
            InvalidArgument,
            "the event is at time {time}, but times cannot be negative"
        );
        let place = self.events.partition_point(|event| event.time <= time);
        self.events.insert(place, EventMarker { time, id });
        Ok(())
    }

    /// Takes out one of the [`events`](Self::events).
    #[doc(alias = "removeEvent")]
    pub fn remove_event(&mut self, index: usize) -> Result<EventMarker> {
        Ok(self
            .events
            .remove(in_bounds("event", index, self.events.len())?))
    }

    builder!(with_event => add_event(time: i32, id: i32)?);

    /// The first and last key that are played; all of them by default.
    #[doc(alias = "getValidRangeFirst", alias = "getValidRangeLast")]
    pub fn valid_range(&self) -> (usize, usize) {
        self.valid_range
    }

    /// Plays only keys `first` to `last`, wrapping past the end if `last` is the lower.
    #[doc(alias = "setValidRange")]
    pub fn set_valid_range(&mut self, first: usize, last: usize) -> Result<()> {
        let count = self.keyframe_count();
        self.valid_range = (
            in_bounds("key", first, count)?,
            in_bounds("key", last, count)?,
        );
        self.touch();
        Ok(())
    }

    /// The length of one loop, once it is set.
    #[doc(alias = "getDuration")]
    pub fn duration(&self) -> Option<i32> {
        self.duration
    }

    /// Sets the duration, which must be above 0. To play, it must reach the last valid key.
    #[doc(alias = "setDuration")]
    pub fn set_duration(&mut self, duration: i32) -> Result<()> {
        ensure!(
            duration > 0,
            InvalidArgument,
            "the duration is {duration}, but must be above 0"
        );
        self.duration = Some(duration);
        self.touch();
        Ok(())
    }

    /// Whether the sequence loops; by default it does not.
    #[doc(alias = "getRepeatMode")]
    pub fn repeat_mode(&self) -> RepeatMode {
        self.repeat_mode
    }

    /// Sets whether the sequence loops.
    #[doc(alias = "setRepeatMode")]
    pub fn set_repeat_mode(&mut self, mode: RepeatMode) {
        self.repeat_mode = mode;
        self.touch();
    }

    builder!(with_duration => set_duration(duration: i32)?);
    builder!(with_repeat_mode => set_repeat_mode(mode: RepeatMode));

    /// A sequence of one channel and no events, with the timing of this one and `value` of each of the
    /// keys of `channel`.
    pub(crate) fn mapped(
        &self,
        channel: usize,
        components: usize,
        value: impl Fn(&[f32]) -> Vec<f32>,
    ) -> Self {
        let keys = (0..self.keyframe_count()).map(|index| &self.values[self.place(channel, index)]);
        Self {
            object: self.object.clone(),
            channel_count: 1,
            component_count: components,
            times: self.times.clone(),
            values: keys.flat_map(value).collect(),
            events: Vec::new(),
            generation: Generation::fresh(),
            derived: OnceLock::new(),
            ..*self
        }
    }

    /// What `derive` makes of this sequence, kept until that changes. There is room for one type.
    pub(crate) fn derived<T: Any + Send + Sync>(&self, derive: impl FnOnce() -> T) -> Option<&T> {
        self.derived
            .get_or_init(|| Arc::new(derive()))
            .downcast_ref()
    }

    fn touch(&mut self) {
        self.generation = Generation::fresh();
        self.derived.take();
    }

    /// Changes whenever anything that affects sampling does.
    #[cfg_attr(not(feature = "gltf"), expect(dead_code, reason = "only export asks"))]
    pub(crate) fn generation(&self) -> Generation {
        self.generation
    }
}
