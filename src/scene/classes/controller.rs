use std::ops::Range;

use super::Object3D;
use crate::scene::Result;
use crate::scene::error::{ensure, not_negative};
use crate::scene::macros::{builder, extends};

/// Plays a set of tracks: maps world time to their sequence time, and gives them a weight.
///
/// Sequence time is `ref_sequence_time + speed * (world_time - ref_world_time)`. Nothing
/// accumulates, so any time can be shown at any moment. The unit is customarily milliseconds.
#[derive(Clone, Debug)]
pub struct AnimationController {
    object: Object3D,
    timing: Timing,
}

extends!(AnimationController, object: Object3D);

/// All that playback needs of a controller.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Timing {
    pub speed: f32,
    pub weight: f32,
    pub start: i32,
    pub end: i32,
    /// A double, so that changing speed on every frame adds up no rounding.
    pub ref_sequence_time: f64,
    pub ref_world_time: i32,
}

impl Timing {
    /// In doubles, which hold the difference of any two world times exactly.
    #[inline]
    pub fn position(&self, world_time: i32) -> f64 {
        let elapsed = f64::from(world_time) - f64::from(self.ref_world_time);
        self.ref_sequence_time + f64::from(self.speed) * elapsed
    }

    /// When playback passes a sequence time. The speed must not be 0.
    pub fn world_time(&self, sequence_time: impl Into<f64>) -> f64 {
        let ahead = sequence_time.into() - self.ref_sequence_time;
        f64::from(self.ref_world_time) + ahead / f64::from(self.speed)
    }

    #[inline]
    pub fn is_active(&self, world_time: i32) -> bool {
        self.weight > 0.0
            && (self.start == self.end || (self.start..self.end).contains(&world_time))
    }
}

impl AnimationController {
    /// A controller that is always active, at speed 1 and weight 1.
    pub fn new() -> Self {
        Self::default()
    }

    /// The world times at which the controller is active. An empty interval means always.
    #[doc(alias = "getActiveIntervalStart", alias = "getActiveIntervalEnd")]
    pub fn active_interval(&self) -> Range<i32> {
        self.timing.start..self.timing.end
    }

    /// Sets the active interval, which must not run backwards. It does not shift sequence time.
    #[doc(alias = "setActiveInterval")]
    pub fn set_active_interval(&mut self, interval: Range<i32>) -> Result<()> {
        let Range { start, end } = interval;
        ensure!(
            start <= end,
            InvalidArgument,
            "the active interval starts at {start}, after its end at {end}"
        );
        (self.timing.start, self.timing.end) = (start, end);
        Ok(())
    }

    /// Whether the controller's tracks take effect at `world_time`.
    pub fn is_active(&self, world_time: i32) -> bool {
        self.timing.is_active(world_time)
    }

    /// Sequence time per unit of world time.
    #[doc(alias = "getSpeed")]
    pub fn speed(&self) -> f32 {
        self.timing.speed
    }

    /// Changes speed at `world_time` without a jump. 0 pauses, and a negative speed plays backwards.
    #[doc(alias = "setSpeed")]
    pub fn set_speed(&mut self, speed: f32, world_time: i32) {
        self.timing.ref_sequence_time = self.timing.position(world_time);
        self.timing.ref_world_time = world_time;
        self.timing.speed = speed;
    }

    /// Returns this controller with another speed about the same reference point.
    #[must_use]
    pub fn with_speed(mut self, speed: f32) -> Self {
        self.timing.speed = speed;
        self
    }

    /// The sequence time at `world_time`, neither wrapped nor clamped.
    #[doc(alias = "getPosition")]
    pub fn position(&self, world_time: i32) -> f32 {
        self.timing.position(world_time) as f32
    }

    /// The world time at which playback passes a sequence time, or `None` if it stands still or that
    /// is out of range.
    #[doc(alias = "getWorldTime")]
    pub fn world_time(&self, sequence_time: f32) -> Option<i32> {
        let time = self.timing.world_time(sequence_time).round();
        (f64::from(i32::MIN)..=f64::from(i32::MAX))
            .contains(&time)
            .then_some(time as i32)
    }

    /// Sets the reference point, so that playback is at `sequence_time` at `world_time`.
    #[doc(alias = "setPosition")]
    pub fn set_position(&mut self, sequence_time: f32, world_time: i32) {
        (self.timing.ref_sequence_time, self.timing.ref_world_time) =
            (sequence_time.into(), world_time);
    }

    /// The world time of the reference point.
    #[doc(alias = "getRefWorldTime")]
    pub fn ref_world_time(&self) -> i32 {
        self.timing.ref_world_time
    }

    /// The sequence time of the reference point.
    pub fn ref_sequence_time(&self) -> f32 {
        self.timing.ref_sequence_time as f32
    }

    /// The factor on the tracks' values. Tracks of one property are summed, not averaged.
    #[doc(alias = "getWeight")]
    pub fn weight(&self) -> f32 {
        self.timing.weight
    }

    /// Sets the weight, which must not be negative. At 0 the controller is inactive.
    #[doc(alias = "setWeight")]
    pub fn set_weight(&mut self, weight: f32) -> Result<()> {
        self.timing.weight = not_negative("the controller's weight", weight)?;
        Ok(())
    }

    builder!(with_position => set_position(sequence_time: f32, world_time: i32));
    builder!(with_weight => set_weight(weight: f32)?);
    builder!(with_active_interval => set_active_interval(interval: Range<i32>)?);

    pub(crate) fn timing(&self) -> Timing {
        self.timing
    }

    pub(crate) fn timing_mut(&mut self) -> &mut Timing {
        &mut self.timing
    }
}

impl Default for AnimationController {
    fn default() -> Self {
        let timing = Timing {
            speed: 1.0,
            weight: 1.0,
            start: 0,
            end: 0,
            ref_sequence_time: 0.0,
            ref_world_time: 0,
        };
        Self {
            object: Object3D::new(),
            timing,
        }
    }
}
