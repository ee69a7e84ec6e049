//! The tracks of one property, indexed by when they are active.
//!
//! Exporters lay thousands of moves end to end on one timeline. Asking each whether it is active at
//! each key would take the square of their number, so they are kept in an interval tree.

use std::ops::Range;

use super::track::Track;

pub(super) struct Blend<'a> {
    tracks: Vec<Track<'a>>,
    /// The numbers of the tracks, by when they start.
    by_start: Vec<usize>,
    /// A binary tree over `by_start`, with its root at 1: when the last track below each node ends.
    latest_end: Vec<i64>,
}

impl<'a> Blend<'a> {
    pub fn new(tracks: Vec<Track<'a>>) -> Self {
        let mut by_start = Vec::from_iter(0..tracks.len());
        by_start.sort_by_key(|&number| tracks[number].active().start);
        let leaves = tracks.len().next_power_of_two();
        let mut latest_end = vec![i64::MIN; 2 * leaves];
        for (leaf, &number) in latest_end[leaves..].iter_mut().zip(&by_start) {
            *leaf = tracks[number].active().end;
        }
        for node in (1..leaves).rev() {
            latest_end[node] = latest_end[2 * node].max(latest_end[2 * node + 1]);
        }
        Self {
            tracks,
            by_start,
            latest_end,
        }
    }

    pub fn tracks(&self) -> &[Track<'a>] {
        &self.tracks
    }

    /// In the order in which they were given, which is the order that they are summed in.
    pub fn active_at(&self, time: i32) -> impl Iterator<Item = &Track<'a>> {
        let time = i64::from(time);
        let started = self
            .by_start
            .partition_point(|&number| self.tracks[number].active().start <= time);
        let mut active = Vec::new();
        self.search(1, 0..self.latest_end.len() / 2, started, time, &mut active);
        active.sort_unstable();
        active.into_iter().map(|number| &self.tracks[number])
    }

    /// Finds those of the first `started` of `leaves`, the leaves of `node`, that have not ended.
    fn search(
        &self,
        node: usize,
        leaves: Range<usize>,
        started: usize,
        time: i64,
        found: &mut Vec<usize>,
    ) {
        if leaves.start >= started || self.latest_end[node] <= time {
            return;
        }
        if leaves.len() == 1 {
            return found.push(self.by_start[leaves.start]);
        }
        let middle = leaves.start.midpoint(leaves.end);
        self.search(2 * node, leaves.start..middle, started, time, found);
        self.search(2 * node + 1, middle..leaves.end, started, time, found);
    }
}
