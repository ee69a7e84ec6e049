//! What to do when the picture would show nothing.

use super::probe::Probe;
use super::{Stage, StageOptions, StageWarning, visibility_fixes};
use crate::{AnimationTrack, Result, Scene};

/// The moments of an animation that are tried.
const MOMENTS: i64 = 16;

impl Stage {
    /// Finds a time at which something shows, or else makes what is clear opaque.
    pub(super) fn explain_blank(
        &mut self,
        scene: &mut Scene,
        probe: &mut Probe<'_>,
        options: &StageOptions,
    ) -> Result<()> {
        let tracks = scene.find_all::<AnimationTrack>(self.world);
        let length = tracks
            .filter_map(|track| Some(scene.track_span(track)?.end))
            .max();
        if let Some(time) = length.and_then(|length| self.fullest_moment(scene, probe, length)) {
            // An animation will get there by itself.
            self.warnings.extend(
                options
                    .end_time
                    .is_none()
                    .then_some(StageWarning::BlankMoment(time)),
            );
        } else if visibility_fixes::make_opaque(scene, self.world)? {
            self.warnings.push(StageWarning::AllTransparent);
            self.frame_model(scene, probe, false)?;
        }
        Ok(())
    }

    /// The first moment that shows about as much as any, if any shows something.
    fn fullest_moment(&self, scene: &Scene, probe: &mut Probe<'_>, length: i32) -> Option<i32> {
        let (mut stage, mut future) = (self.clone(), scene.clone());
        let mut coverage_at = |time| -> Result<f32> {
            stage.animate(&mut future, time)?;
            stage.measure(&future, &StageOptions::new(stage.aspect_ratio))?;
            stage.set_orbit(&mut future, stage.framing_orbit())?;
            Ok(probe.look(&future, stage.world).coverage)
        };
        let times = (0..MOMENTS).map(|moment| (i64::from(length) * moment / MOMENTS) as i32);
        let seen = Vec::from_iter(times.map(|time| (time, coverage_at(time).unwrap_or(0.0))));
        let most = seen
            .iter()
            .map(|&(_, coverage)| coverage)
            .fold(0.0, f32::max);
        seen.into_iter()
            .find(|&(_, coverage)| coverage > 0.8 * most)
            .map(|(time, _)| time)
    }
}
