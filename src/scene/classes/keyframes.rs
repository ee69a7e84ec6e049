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
    component_count: usize,
    duration: Option<i32>,
    valid_range: (usize, usize),
    times: Vec<i32>,
    values: Vec<f32>,
    generation: Generation,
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
        let (mut values, length) = (Vec::new(), key_count.saturating_mul(component_count));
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
            component_count,
            duration: None,
            valid_range: (0, key_count - 1),
            times: vec![0; key_count],
            values,
            generation: Generation::fresh(),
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
        Some((
            *self.times.get(index)?,
            &self.values[index * self.component_count..][..self.component_count],
        ))
    }

    /// The time and value of every key, valid or not.
    pub fn keyframes(&self) -> impl ExactSizeIterator<Item = (i32, &[f32])> + Clone {
        self.times
            .iter()
            .copied()
            .zip(self.values.chunks_exact(self.component_count))
    }

    /// The time and value of the keys in the [valid range](Self::valid_range), in playing order.
    pub fn valid_keyframes(&self) -> impl Iterator<Item = (i32, &[f32])> + Clone {
        let ((first, last), count) = (self.valid_range, self.keyframe_count());
        let end = if last < first { last + count } else { last };
        (first..=end).filter_map(move |index| self.keyframe(index % count))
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
        in_bounds("key", index, self.keyframe_count())?;
        let (given, size) = (value.len(), self.component_count);
        ensure!(
            time >= 0,
            InvalidArgument,
            "key {index} is at time {time}, but times cannot be negative"
        );
        ensure!(
            given >= size,
            InvalidArgument,
            "a key has {size} components, but {given} were given"
        );
        let stored = &mut self.values[index * size..][..size];
        if self.interpolation.is_spherical() {
            unit_rotation(Quat::from_slice(value)).write_to_slice(stored);
        } else {
            stored.copy_from_slice(&value[..size]);
        }
        self.times[index] = time;
        self.generation = Generation::fresh();
        Ok(())
    }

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
        self.generation = Generation::fresh();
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
        self.generation = Generation::fresh();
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
        self.generation = Generation::fresh();
    }

    builder!(with_duration => set_duration(duration: i32)?);
    builder!(with_repeat_mode => set_repeat_mode(mode: RepeatMode));

    /// Changes whenever anything that affects sampling does.
    pub(crate) fn generation(&self) -> Generation {
        self.generation
    }
}
