//! Finding the events that playback passes.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::batch::Source;
use crate::scene::error::ensure;
use crate::scene::{AnimationController, AnimationTrack, Handle, Object3D, Result, Scene, Timing};

/// A short loop over a long time has events without end, for any practical purpose.
const MOST_EVENTS: usize = 1 << 20;

/// An [event](crate::KeyframeSequence::add_event) that playback has passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AnimationEvent {
    /// When, rounded down.
    pub world_time: i32,
    /// What happens, in the game's own numbers.
    pub id: i32,
    /// What plays it. Its weight tells how much of the animation shows.
    pub controller: Handle<AnimationController>,
    /// The track of the sequence that has it, or the first of several.
    pub track: Handle<AnimationTrack>,
    /// The object that has the track, or the first of several.
    pub target: Handle<Object3D>,
}

impl Scene {
    /// The events that the tracks under `root` pass in `world_times`, in the order they happen.
    ///
    /// Ask each frame for the times since the last, and no event is missed or heard twice. An
    /// event happens once in each lap for each active controller that plays its sequence, forwards
    /// or backwards. The controllers count as they now stand.
    ///
    /// ```
    /// use m3g::{AnimationController, Group, Interpolation, KeyframeSequence, Property, RepeatMode, Scene};
    ///
    /// const FOOTFALL: i32 = 1;
    /// let mut scene = Scene::new();
    /// let (foot, walk) = (scene.add(Group::new()), scene.add(AnimationController::new()));
    /// let keys = [(0, [0.0, 0.2, 0.0]), (300, [0.0; 3]), (600, [0.0, 0.2, 0.0])];
    /// let keys = KeyframeSequence::from_keys(Interpolation::Linear, keys)?
    ///     .with_repeat_mode(RepeatMode::Loop)
    ///     .with_event(300, FOOTFALL)?;
    /// scene.add_animation(foot, Property::Translation, keys, walk)?;
    ///
    /// let events = scene.animation_events(foot, 0..1000)?;
    /// assert!(events.iter().map(|event| event.world_time).eq([300, 900]));
    /// # Ok::<(), m3g::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there are more than a million.
    #[doc(alias = "findAnimationEvents")]
    pub fn animation_events(
        &mut self,
        root: impl Into<Handle<Object3D>>,
        world_times: Range<i32>,
    ) -> Result<Vec<AnimationEvent>> {
        self.with_plan(root.into(), |scene, plan| {
            let (mut events, mut heard) = (Vec::new(), FxHashSet::default());
            for source in plan.sources() {
                let has_events = scene
                    .get(source.sequence)
                    .is_some_and(|it| !it.events().is_empty());
                if has_events && heard.insert((source.sequence, source.controller)) {
                    scene.add_events(source, world_times.clone(), &mut events)?;
                }
            }
            events.sort_by(|a, b| a.0.total_cmp(&b.0));
            Ok(events.into_iter().map(|(_, event)| event).collect())
        })
    }

    /// Adds the events of one source, with their exact world times.
    fn add_events(
        &self,
        source: &Source,
        times: Range<i32>,
        events: &mut Vec<(f64, AnimationEvent)>,
    ) -> Result<()> {
        let (sequence, timing) = (&self[source.sequence], self[source.controller].timing());
        let Some(times) = moving_part(&timing, times) else {
            return Ok(());
        };
        // With time turned round for a negative speed, playback covers `from..to` either way.
        let sign = f64::from(timing.speed.signum());
        let [from, to] = [times.start, times.end].map(|time| sign * timing.position(time));
        let period = sequence
            .duration()
            .filter(|_| sequence.repeat_mode().loops())
            .map(f64::from);
        for marker in sequence.events() {
            let at = sign * f64::from(marker.time);
            let (first, count) = match period {
                Some(period) if at.abs() > period => continue,
                Some(period) => {
                    let [first, end] = [from, to].map(|time| ((time - at) / period).ceil());
                    (at + first * period, (end - first) as usize)
                }
                None => (at, usize::from((from..to).contains(&at))),
            };
            ensure!(
                count <= MOST_EVENTS - events.len(),
                InvalidArgument,
                "the world times {times:?} hold more than {MOST_EVENTS} events"
            );
            events.extend((0..count).map(|lap| {
                let time = timing.world_time(sign * (first + lap as f64 * period.unwrap_or(0.0)));
                let world_time = (time.floor() as i32).clamp(times.start, times.end - 1);
                (
                    time,
                    AnimationEvent {
                        world_time,
                        id: marker.id,
                        controller: source.controller,
                        track: source.link.track,
                        target: source.target,
                    },
                )
            }));
        }
        Ok(())
    }
}

/// Those of `times` at which a controller is active and moves, if there are any.
fn moving_part(timing: &Timing, mut times: Range<i32>) -> Option<Range<i32>> {
    if timing.start != timing.end {
        times = times.start.max(timing.start)..times.end.min(timing.end);
    }
    (timing.weight > 0.0 && timing.speed != 0.0 && !times.is_empty()).then_some(times)
}
