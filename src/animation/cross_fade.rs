//! Handing over from one animation to another.

use crate::scene::error::ensure;
use crate::scene::{AnimationController, Handle, Result, Scene};

/// Shifts the weight from one controller to another over a stretch of world time.
///
/// The two weights always sum to 1, so both controllers should animate the same properties.
/// Rotations blend best when their keys lie on the same side: M3G never negates a quaternion.
///
/// ```
/// use m3g::{AnimationController, CrossFade, Scene};
///
/// let mut scene = Scene::new();
/// let walk = scene.add(AnimationController::new());
/// let run = scene.add(AnimationController::new());
/// let fade = CrossFade::new(walk, run, 1000, 400);
///
/// // Each frame, before `animate`:
/// fade.apply(&mut scene, 1100)?;
/// assert_eq!((scene[walk].weight(), scene[run].weight()), (0.75, 0.25));
/// # Ok::<(), m3g::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CrossFade {
    from: Handle<AnimationController>,
    to: Handle<AnimationController>,
    start: i64,
    duration: i64,
}

impl CrossFade {
    /// A fade that begins at the world time `start`. With a duration of 0 or less it is a cut.
    pub fn new(
        from: Handle<AnimationController>,
        to: Handle<AnimationController>,
        start: i32,
        duration: i32,
    ) -> Self {
        Self {
            from,
            to,
            start: start.into(),
            duration: duration.max(0).into(),
        }
    }

    /// The controller that is faded in.
    pub fn target(&self) -> Handle<AnimationController> {
        self.to
    }

    /// How far the fade has come at `world_time`, from 0 to 1.
    pub fn progress(&self, world_time: i32) -> f32 {
        let elapsed = i64::from(world_time) - self.start;
        if elapsed >= self.duration {
            1.0
        } else {
            elapsed.max(0) as f32 / self.duration.max(1) as f32
        }
    }

    /// Whether the fade is over at `world_time`.
    pub fn is_finished(&self, world_time: i32) -> bool {
        i64::from(world_time) >= self.start + self.duration
    }

    /// The fade back again, taking over at `world_time` without a jump.
    #[must_use]
    pub fn reversed(&self, world_time: i32) -> Self {
        let now = i64::from(world_time);
        let remaining = (self.start + self.duration - now).clamp(0, self.duration);
        Self {
            from: self.to,
            to: self.from,
            start: now - remaining,
            duration: self.duration,
        }
    }

    /// Sets both weights for `world_time`.
    pub fn apply(&self, scene: &mut Scene, world_time: i32) -> Result<()> {
        scene.blend(self.from, self.to, self.progress(world_time))
    }
}

impl Scene {
    /// Gives `to` the weight `amount`, clamped to 0 to 1, and `from` the rest: a blend that
    /// follows something other than time, such as a character's speed. See also [`CrossFade`].
    pub fn blend(
        &mut self,
        from: Handle<AnimationController>,
        to: Handle<AnimationController>,
        amount: f32,
    ) -> Result<()> {
        ensure!(
            !amount.is_nan(),
            InvalidArgument,
            "the amount to blend by is NaN"
        );
        self.try_get(to)?;
        let amount = if from == to {
            1.0
        } else {
            amount.clamp(0.0, 1.0)
        };
        self.try_get_mut(from)?.set_weight(1.0 - amount)?;
        self[to].set_weight(amount)
    }
}
