//! A track, with what it needs to be played.

use std::ops::Range;

use crate::animation::curve::Curve;
use crate::scene::Timing;
use crate::{AnimationController, Handle, KeyframeSequence, RepeatMode};

/// A track that can be played.
pub(super) struct Track<'a> {
    pub sequence: &'a KeyframeSequence,
    pub channel: usize,
    pub curve: Curve,
    pub controller: Handle<AnimationController>,
    pub timing: Timing,
}

impl Track<'_> {
    pub fn is_additive(&self) -> bool {
        self.sequence.repeat_mode() == RepeatMode::AdditiveLoop
    }

    /// The world times at which it takes effect.
    pub fn active(&self) -> Range<i64> {
        let Timing { start, end, .. } = self.timing;
        if start == end {
            i64::MIN..i64::MAX
        } else {
            start.into()..end.into()
        }
    }
}
