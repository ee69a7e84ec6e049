//! From overlapping runs of bound vertices to the bones and weights of each vertex.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::Range;

use super::{Content, MAX_BONES_PER_VERTEX};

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

    fn of_heaviest(influences_found: &BTreeSet<BoneInfluence>) -> Self {
        let kept = influences_found.iter().take(MAX_BONES_PER_VERTEX);
        let total: f64 = kept
            .clone()
            .map(|influence| influence.weight.0 as f64)
            .sum();
        let mut influences = Self::UNBOUND;
        for (place, influence) in kept.enumerate() {
            influences.entries[place] = influence.bone + 1;
            influences.weights[place] = (influence.weight.0 as f64 / total) as f32;
        }
        influences
    }
}

/// All the bindings of one bone on one vertex. The heaviest sorts first, then the one bound first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct BoneInfluence {
    weight: Reverse<i64>,
    first_binding: usize,
    bone: u16,
}

/// One end of a binding.
struct Edge {
    vertex: usize,
    binding: usize,
    bone: u16,
    /// The weight where the binding starts, and its negative where it ends.
    change: i64,
}

/// The [`Influences`] of every vertex of a skinned mesh.
#[derive(Debug)]
pub(crate) struct SkinWeights {
    /// Runs of like vertices, each by its first; the first run starts at 0 and the last is unbound.
    runs: Vec<(usize, Influences)>,
    content: Content,
}

impl SkinWeights {
    /// Sweeps over the ends of the `(bone, weight, vertices)` bindings, so that the time taken
    /// does not depend on how long they are.
    pub(super) fn new(
        bone_count: usize,
        bindings: impl Iterator<Item = (u16, i32, Range<usize>)>,
    ) -> Self {
        let mut edges = Vec::new();
        for (binding, (bone, weight, run)) in bindings.enumerate() {
            let ends = [(run.start, weight), (run.end, -weight)];
            edges.extend(ends.map(|(vertex, change)| Edge {
                vertex,
                binding,
                bone,
                change: change.into(),
            }));
        }
        edges.sort_unstable_by_key(|edge| edge.vertex);

        let mut open_bindings = BTreeSet::new();
        let mut pull_of_bone: Vec<Option<BoneInfluence>> = vec![None; bone_count];
        let mut influences_found = BTreeSet::<BoneInfluence>::new();
        let mut runs = vec![(0, Influences::UNBOUND)];
        for at_vertex in edges.chunk_by(|a, b| a.vertex == b.vertex) {
            for edge in at_vertex {
                let bone = edge.bone;
                if edge.change > 0 {
                    open_bindings.insert((bone, edge.binding));
                } else {
                    open_bindings.remove(&(bone, edge.binding));
                }
                let influence = &mut pull_of_bone[usize::from(bone)];
                let earlier = influence.and_then(|influence| influences_found.take(&influence));
                let weight = earlier.map_or(0, |influence| influence.weight.0) + edge.change;
                let first = open_bindings.range((bone, 0)..=(bone, usize::MAX)).next();
                *influence = first.map(|&(bone, first_binding)| BoneInfluence {
                    weight: Reverse(weight),
                    first_binding,
                    bone,
                });
                influences_found.extend(*influence);
            }
            runs.push((
                at_vertex[0].vertex,
                Influences::of_heaviest(&influences_found),
            ));
        }
        Self {
            runs,
            content: Content::new(),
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
    pub fn content(&self) -> &Content {
        &self.content
    }
}
