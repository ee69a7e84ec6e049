//! The bones and weights of each vertex, from overlapping runs of bound vertices or from arrays.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::Range;

use std::sync::{Arc, Mutex, PoisonError};

use super::{Content, ContentWatch, Generation, MAX_BONES_PER_VERTEX, VertexArray};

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

    /// Bone indices with weights of any sum. Those that are not above 0, or not finite, do not count.
    fn of_pairs(indices: [f32; 4], weights: [f32; 4]) -> Self {
        let mut pairs: [(u16, f32); 4] = std::array::from_fn(|place| {
            let weight = weights[place];
            (
                (indices[place] as u16).saturating_add(1),
                if weight.is_finite() {
                    weight.max(0.0)
                } else {
                    0.0
                },
            )
        });
        for place in 1..pairs.len() {
            if let Some(earlier) = pairs[..place]
                .iter()
                .position(|pair| pair.0 == pairs[place].0)
            {
                pairs[earlier].1 =
                    (pairs[earlier].1 + std::mem::take(&mut pairs[place].1)).min(f32::MAX);
            }
        }
        pairs.sort_by(|a, b| b.1.total_cmp(&a.1));
        let total: f64 = pairs.iter().map(|pair| f64::from(pair.1)).sum();
        if total == 0.0 {
            return Self::UNBOUND;
        }
        let weights = pairs.map(|pair| (f64::from(pair.1) / total) as f32);
        Self {
            entries: std::array::from_fn(|place| {
                if weights[place] > 0.0 {
                    pairs[place].0
                } else {
                    0
                }
            }),
            weights,
        }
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
    /// One more than the highest bone in use.
    bones_needed: usize,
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
        Self::of_runs(runs)
    }

    /// The two arrays must be of one shape.
    fn from_arrays(indices: &VertexArray, weights: &VertexArray) -> Self {
        let count = indices.vertex_count();
        let each = (0..count).map(|vertex| {
            Influences::of_pairs(
                indices.unsigned(vertex).to_array(),
                weights.unsigned(vertex).to_array(),
            )
        });
        let mut runs = Vec::from_iter(each.enumerate());
        runs.dedup_by_key(|run| run.1);
        runs.push((count, Influences::UNBOUND));
        Self::of_runs(runs)
    }

    fn of_runs(runs: Vec<(usize, Influences)>) -> Self {
        let highest = runs.iter().flat_map(|run| run.1.entries).max();
        Self {
            runs,
            bones_needed: highest.map_or(0, usize::from),
            content: Content::new(),
        }
    }

    pub fn bones_needed(&self) -> usize {
        self.bones_needed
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

    /// Changes whenever a binding is added, or an array edited.
    pub fn content(&self) -> &Content {
        &self.content
    }
}

/// The [`SkinWeights`] that an array of bone indices comes to, with each array of weights that it
/// is paired with. They are kept on the indices, so that all the meshes made of those share them.
/// A clone is empty.
#[derive(Debug, Default)]
pub(super) struct WeightCache(Mutex<Vec<Pairing>>);

#[derive(Debug)]
struct Pairing {
    key: Generation,
    generation: Generation,
    watch: ContentWatch,
    skin: Arc<SkinWeights>,
}

impl WeightCache {
    /// `indices` must be the array that holds this cache, and of the shape of `weights`.
    pub fn get(&self, indices: &VertexArray, weights: &VertexArray) -> Arc<SkinWeights> {
        let mut pairings = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let content = weights.content();
        if let Some(known) = pairings
            .iter()
            .find(|it| it.generation == content.generation())
        {
            return Arc::clone(&known.skin);
        }
        pairings.retain(|it| it.watch.is_alive() && it.key != content.key());
        let skin = Arc::new(SkinWeights::from_arrays(indices, weights));
        pairings.push(Pairing {
            key: content.key(),
            generation: content.generation(),
            watch: content.watch(),
            skin: Arc::clone(&skin),
        });
        skin
    }
}

impl Clone for WeightCache {
    fn clone(&self) -> Self {
        Self::default()
    }
}
