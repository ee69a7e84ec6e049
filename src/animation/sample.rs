//! Reading animated values without applying them.

use super::curve::Curve;
use crate::scene::error::{ensure, fault};
use crate::scene::{AnimationTrack, Handle, KeyframeSequence, Result, Scene};

impl KeyframeSequence {
    /// The components of `channel` at a sequence time.
    ///
    /// ```
    /// use m3g::{Interpolation, KeyframeSequence};
    ///
    /// let keys = KeyframeSequence::from_keys(Interpolation::Linear, [(0, [2.0]), (100, [4.0])])?;
    /// assert_eq!(keys.sample(25.0, 0)?, [2.5]);
    /// # Ok::<(), m3g::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such channel, or the sequence cannot be [played](Scene::animate).
    pub fn sample(&self, time: f32, channel: usize) -> Result<Vec<f32>> {
        let curve =
            Curve::of(self, channel).map_err(|error| error.within("the keyframe sequence"))?;
        Ok(curve.sample(time.into()))
    }
}

impl Scene {
    /// What `channel` of `track` gives at `world_time`, before its controller's weight.
    ///
    /// # Errors
    /// As [`KeyframeSequence::sample`], and if the track has no controller or `world_time` is
    /// outside its active interval.
    #[doc(alias = "sample")]
    pub fn sample_track(
        &self,
        track: Handle<AnimationTrack>,
        world_time: i32,
        channel: usize,
    ) -> Result<Vec<f32>> {
        let (sequence, controller) = (self.try_get(track)?.sequence(), self[track].controller());
        let controller =
            controller.ok_or_else(|| fault!(InvalidState, "{track} has no controller"))?;
        let active = self.try_get(controller)?.active_interval();
        ensure!(
            active.is_empty() || active.contains(&world_time),
            InvalidState,
            "{controller} is active over {active:?}, not at {world_time}"
        );
        let curve =
            Curve::of(self.try_get(sequence)?, channel).map_err(|error| error.within(sequence))?;
        Ok(curve.sample(self[controller].timing().position(world_time)))
    }
}
