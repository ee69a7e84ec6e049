//! From overlapping runs of bound vertices to the bones and weights of each vertex.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::Range;

use super::{MAX_BONES_PER_VERTEX, Stamp};

/// The entries of a bone palette that move one vertex, heaviest first, and their weights.
///
/// Entry 0 of a palette is the identity, and entry i + 1 belongs to bone i. The weights sum to 1;
/// unused places have entry 0 and weight 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Influences {
    pub entries: [u16; MAX_BONES_PER_VERTEX],
    pub weights: [f32; MAX_BONES_PER_VERTEX],
}

impl Influences {
    const UNBOUND: Self = Self {
        entries: [0; 4],
        weights: [1.0, 0.0, 0.0, 0.0],
    };

    /// The entries in use, with their weights.
    #[inline]
    pub fn iter(self) -> impl Iterator<Item = (usize, f32)> {
        self.entries
            .into_iter()
            .map(usize::from)
            .zip(self.weights)
            .take_while(|&(_, weight)| weight > 0.0)
    }

    fn of_heaviest(active: &BTreeSet<(Reverse<i64>, u16)>) -> Self {
        let kept = active.iter().take(MAX_BONES_PER_VERTEX);
        let total: f64 = kept.clone().map(|(weight, _)| weight.0 as f64).sum();
        let mut influences = Self::UNBOUND;
        for (place, (weight, bone)) in kept.enumerate() {
            influences.entries[place] = bone + 1;
            influences.weights[place] = (weight.0 as f64 / total) as f32;
        }
        influences
    }
}

/// The [`Influences`] of every vertex of a skinned mesh.
#[derive(Debug)]
pub(crate) struct SkinWeights {
    /// Runs of like vertices, each by its first; the first run starts at 0 and the last is unbound.
    runs: Vec<(usize, Influences)>,
    stamp: Stamp,
}

impl SkinWeights {
    /// Sweeps over the ends of the `(bone, weight, vertices)` bindings, so that the time taken
    /// does not depend on how long they are.
    pub(super) fn new(
        bone_count: usize,
        bindings: impl Iterator<Item = (u16, i32, Range<usize>)>,
    ) -> Self {
        let mut edges: Vec<(usize, u16, i64)> = bindings
            .flat_map(|(bone, weight, run)| {
                [
                    (run.start, bone, i64::from(weight)),
                    (run.end, bone, -i64::from(weight)),
                ]
            })
            .collect();
        edges.sort_unstable();

        let mut totals = vec![0; bone_count];
        // Heaviest first, and the earlier bone wins a tie.
        let mut active = BTreeSet::new();
        let mut runs = vec![(0, Influences::UNBOUND)];
        for at_vertex in edges.chunk_by(|a, b| a.0 == b.0) {
            for &(_, bone, change) in at_vertex {
                let total = &mut totals[usize::from(bone)];
                active.remove(&(Reverse(*total), bone));
                *total += change;
                if *total > 0 {
                    active.insert((Reverse(*total), bone));
                }
            }
            runs.push((at_vertex[0].0, Influences::of_heaviest(&active)));
        }
        Self {
            runs,
            stamp: Stamp::fresh(),
        }
    }

    /// One more than the highest bound vertex.
    pub fn bound_count(&self) -> usize {
        self.runs.last().map_or(0, |&(first, _)| first)
    }

    pub fn influences(&self, vertex: usize) -> Influences {
        self.runs[self.runs.partition_point(|&(first, _)| first <= vertex) - 1].1
    }

    /// The influences of vertices `0..vertex_count`, in order.
    pub fn per_vertex(&self, vertex_count: usize) -> impl Iterator<Item = Influences> {
        let bound = self
            .runs
            .windows(2)
            .flat_map(|pair| std::iter::repeat_n(pair[0].1, pair[1].0 - pair[0].0));
        bound
            .chain(std::iter::repeat(Influences::UNBOUND))
            .take(vertex_count)
    }

    /// Changes whenever a binding is added.
    pub fn stamp(&self) -> Stamp {
        self.stamp
    }
}
