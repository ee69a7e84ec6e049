//! How long animations run in world time.

use std::ops::Range;

use crate::scene::{AnimationTrack, Handle, Object3D, Scene};

/// The most world time, in milliseconds, that is exported without being asked for, and the most that
/// a glTF animation is given: ten minutes. Exporters write durations of days to mean "hold this".
pub const MAX_EXPORT_DURATION: i32 = 10 * 60 * 1000;

impl Scene {
    /// The world time by which every track that `root` reaches has [played once](Self::track_span),
    /// counted from 0; `None` if nothing moves after time 0.
    pub fn animation_length(&self, root: impl Into<Handle<Object3D>>) -> Option<i32> {
        let ends = self
            .animated_tracks([root.into()])
            .filter_map(|track| Some(self.track_span(track)?.end));
        ends.max().filter(|&end| end > 0)
    }

    /// The tracks that `animate` plays under any of `roots`, some of them more than once.
    pub(crate) fn animated_tracks(
        &self,
        roots: impl IntoIterator<Item = Handle<Object3D>>,
    ) -> impl Iterator<Item = Handle<AnimationTrack>> {
        self.animated_from(roots)
            .flat_map(|object| self.live_tracks(object))
    }

    /// The world times over which `track` plays once, within its controller's active interval.
    ///
    /// A loop is counted for one period, from time 0 or from when its controller starts if that
    /// is later. `None` means that the track never moves: it has no controller, or a weight or
    /// speed of 0, or its keys lie outside the active interval.
    pub fn track_span(&self, track: Handle<AnimationTrack>) -> Option<Range<i32>> {
        let track = self.get(track)?;
        let (timing, sequence) = (
            self.get(track.controller()?)?.timing(),
            self.get(track.sequence())?,
        );
        let speed = f64::from(timing.speed);
        if timing.weight == 0.0 || speed == 0.0 || speed.is_nan() {
            return None;
        }
        let active = if timing.start == timing.end {
            i32::MIN..i32::MAX
        } else {
            timing.start..timing.end
        };
        let (start, end) = if sequence.repeat_mode().loops() {
            let start = f64::from(if active.end > 0 {
                active.start.max(0)
            } else {
                active.start
            });
            (start, start + f64::from(sequence.duration()?) / speed.abs())
        } else {
            let (first, last) = sequence.valid_time_span()?;
            let (first, last) = (timing.world_time(first), timing.world_time(last));
            (first.min(last), first.max(last))
        };
        let span = (start.floor() as i32).max(active.start)..(end.ceil() as i32).min(active.end);
        (!span.is_empty()).then_some(span)
    }
}
