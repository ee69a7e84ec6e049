//! What a frame cost.

use serde::Serialize;

/// Counts of what was done since a target was last bound. Raw draws on the pass are not counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct FrameStats {
    /// Nodes that were looked at one by one.
    pub nodes_visited: usize,
    /// Nodes found to be out of view, singly or with their neighbours. A culled group counts once:
    /// nothing below it is looked at.
    pub nodes_culled: usize,
    /// Draws handed to the core. Sprites in a row that share their state make one.
    pub draws: usize,
    /// Triangles in those draws, before back faces are dropped.
    pub triangles: usize,
    /// Sprites in view.
    pub sprites: usize,
    /// Lines in the draws.
    pub lines: usize,
    /// Point sprites in the draws.
    pub points: usize,
}
