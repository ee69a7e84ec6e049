//! Where the keys of tracks fall in world time.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::{AnimationController, AnimationTrack, Handle, Scene};

/// A timeline has fewer pixels than this, and a short loop in a long one would give millions.
const MOST_KEYS: usize = 4096;

/// A controller on the timeline.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Lane {
    /// The controller.
    pub controller: Handle<AnimationController>,
    /// How many tracks it plays.
    pub track_count: usize,
    /// When it is active, within the timeline.
    pub active: Range<i32>,
    /// The world times at which any of them passes a key, in order.
    pub keys: Vec<i32>,
}

impl Lane {
    /// One for each controller that has a track, for a timeline from 0 to `length`.
    pub(super) fn all(scene: &Scene, length: i32) -> Vec<Self> {
        let mut tracks = BTreeMap::<_, Vec<_>>::new();
        for (handle, track) in scene.iter::<AnimationTrack>() {
            track
                .controller()
                .into_iter()
                .for_each(|controller| tracks.entry(controller).or_default().push(handle));
        }
        let lane = |(controller, tracks): (_, Vec<_>)| Self {
            controller,
            track_count: tracks.len(),
            active: active_within(&scene[controller], length),
            keys: key_times(scene, tracks, length),
        };
        tracks.into_iter().map(lane).collect()
    }
}

fn active_within(controller: &AnimationController, length: i32) -> Range<i32> {
    match controller.active_interval() {
        always if always.is_empty() => 0..length,
        interval => interval.start.clamp(0, length)..interval.end.clamp(0, length),
    }
}

/// The world times from 0 to `length` at which any of the tracks passes a key, in order.
pub(super) fn key_times(
    scene: &Scene,
    tracks: impl IntoIterator<Item = Handle<AnimationTrack>>,
    length: i32,
) -> Vec<i32> {
    let mut times = Vec::new();
    for track in tracks.into_iter().map(|track| &scene[track]) {
        let Some(controller) = track.controller().map(|controller| &scene[controller]) else {
            continue;
        };
        let (sequence, speed, active) = (
            &scene[track.sequence()],
            f64::from(controller.speed()),
            active_within(controller, length),
        );
        if !speed.is_normal() || active.is_empty() {
            continue;
        }
        let (start, end) = (f64::from(active.start), f64::from(active.end));
        let duration = sequence
            .duration()
            .filter(|_| sequence.repeat_mode().loops());
        let period = duration.map(|duration| f64::from(duration) / speed.abs());
        let most_laps = period.map_or(1, |_| (MOST_KEYS / sequence.keyframe_count()).max(1));
        for (key, _) in sequence.valid_keyframes() {
            let time = controller.timing().world_time(key);
            let first = period.map_or(time, |period| start + (time - start).rem_euclid(period));
            let laps =
                (0..most_laps).map(|lap| (first + lap as f64 * period.unwrap_or(0.0)).round());
            times.extend(
                laps.take_while(|time| (start..=end).contains(time))
                    .map(|time| time as i32),
            );
        }
    }
    times.sort_unstable();
    times.dedup();
    times
}
