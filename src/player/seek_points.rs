//! Making a pose depend on the time alone, and not on the frames that came before.
//!
//! In M3G a property keeps its last value once its controller stops. What is left behind thus
//! depends on the frame rate, and a jump past the controller leaves nothing at all. Visiting the
//! last millisecond of each controller on the way takes that chance away.

use crate::{AnimationController, Scene};

/// The world times at which controllers start and stop, which a seek must visit.
///
/// A [`Player`](super::Player) does that by itself. This is for posing a scene without one.
#[derive(Clone, Debug)]
pub struct SeekPoints {
    starts: Vec<i32>,
    /// In order.
    stops: Vec<i32>,
}

impl SeekPoints {
    /// Those of every controller in the scene.
    pub fn of(scene: &Scene) -> Self {
        let intervals = scene
            .iter::<AnimationController>()
            .map(|(_, it)| it.active_interval());
        let (starts, mut stops): (Vec<_>, Vec<_>) = intervals
            .filter(|it| !it.is_empty())
            .map(|it| (it.start, it.end))
            .unzip();
        stops.sort_unstable();
        stops.dedup();
        Self { starts, stops }
    }

    /// The times to animate to, in order, to play from `from` on to `to`. The last is `to`.
    pub fn route(&self, from: i32, to: i32) -> impl Iterator<Item = i32> {
        let passed = self
            .stops
            .iter()
            .filter(move |&&stop| from < stop && stop <= to);
        passed.map(|stop| stop - 1).chain([to])
    }

    /// Whether going back from `from` to `to` would keep values that belong to later times.
    pub fn needs_rewind(&self, from: i32, to: i32) -> bool {
        self.starts
            .iter()
            .chain(&self.stops)
            .any(|&point| to < point && point <= from)
    }
}
