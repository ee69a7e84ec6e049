//! Index lists, cut into chunks that a thread can process by themselves.
//!
//! A chunk names the groups of sixteen vertices that it needs and holds its primitives with indices
//! into that short list. So the geometry stage transforms whole groups with plain vector loads,
//! keeps them in L1, and never touches the vertices of a shared array that a draw does not use.
//! Where indices are so scattered that most of each group would be wasted, a chunk lists single
//! vertices instead, which are gathered into groups as they are read.
//! The cut depends on the indices alone: arrays may change every frame at no further cost.

use std::ops::Range;
use std::{fmt, sync::Arc};

use rustc_hash::FxHashMap;

use super::{ContentId, Group};
use crate::gles::simd::{LANES, Lanes};

/// The most groups of sixteen vertices in a chunk.
pub(in crate::gles) const MAX_CHUNK_GROUPS: usize = u128::BITS as usize;
const MAX_CHUNK_PRIMITIVES: usize = 4096;

/// How vertices are joined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Primitive {
    /// Each vertex alone.
    Points,
    /// Each pair.
    Lines,
    /// Each vertex to the one before.
    LineStrip,
    /// A strip, and the last vertex to the first.
    LineLoop,
    /// Each three.
    Triangles,
    /// Each vertex with the two before, all wound as the first triangle is.
    TriangleStrip,
    /// Each vertex with the one before and the first.
    TriangleFan,
}

impl Primitive {
    /// The number of primitives that so many indices make.
    fn count(self, indices: usize) -> usize {
        match self {
            Self::Points => indices,
            Self::Lines => indices / 2,
            Self::LineLoop if indices > 1 => indices,
            Self::LineStrip | Self::LineLoop => indices.saturating_sub(1),
            Self::Triangles => indices / 3,
            Self::TriangleStrip | Self::TriangleFan => indices.saturating_sub(2),
        }
    }

    /// Where primitive `n` finds its indices. The last is the one that flat shading takes its
    /// colour from, and points and lines repeat theirs.
    fn corners(self, n: usize, indices: usize) -> [usize; 3] {
        match self {
            Self::Points => [n; 3],
            Self::Lines => [2 * n, 2 * n + 1, 2 * n + 1],
            Self::LineStrip | Self::LineLoop => [n, (n + 1) % indices, (n + 1) % indices],
            Self::Triangles => [3 * n, 3 * n + 1, 3 * n + 2],
            Self::TriangleStrip => [n + n % 2, n + 1 - n % 2, n + 2],
            Self::TriangleFan => [0, n + 1, n + 2],
        }
    }
}

/// The three corners of sixteen primitives, as indices into their chunk's vertices.
pub(in crate::gles) type Batch = [Lanes<u32>; 3];

/// A run of primitives and the vertices that they need.
pub(in crate::gles) struct Chunk {
    /// Its place among all the primitives of the list.
    pub primitives: Range<usize>,
    /// The groups of the arrays that it reads.
    groups: Groups,
    pub batches: Vec<Batch>,
    /// For each batch, a bit for each of `groups` that it reads.
    pub batch_groups: Vec<u128>,
}

enum Groups {
    Aligned(Vec<u32>),
    Scattered(Vec<Lanes<u32>>),
}

impl Chunk {
    #[inline(always)]
    pub fn group(&self, number: usize) -> Group<'_> {
        match &self.groups {
            Groups::Aligned(groups) => Group::Aligned(groups[number] as usize),
            Groups::Scattered(groups) => Group::Scattered(&groups[number]),
        }
    }

    #[inline]
    pub fn group_count(&self) -> usize {
        match &self.groups {
            Groups::Aligned(groups) => groups.len(),
            Groups::Scattered(groups) => groups.len(),
        }
    }
}

/// Which vertices are drawn, and how they are joined.
///
/// Making one costs a pass over the indices, so keep it between frames. Cloning shares the data,
/// and two lists are equal when they share it.
#[derive(Clone)]
pub struct Indices(Arc<Data>);

struct Data {
    id: ContentId,
    primitive: Primitive,
    indices: Vec<u32>,
    vertices_needed: usize,
    chunks: Vec<Chunk>,
}

impl Indices {
    /// A list of `u8`, `u16` or `u32` indices. Those left over after the last whole primitive are
    /// not drawn.
    #[doc(alias = "glDrawElements")]
    pub fn new<T: Copy + Into<u32>>(primitive: Primitive, indices: &[T]) -> Self {
        Self::from_vec(
            primitive,
            indices.iter().map(|&index| index.into()).collect(),
        )
    }

    /// A run of vertices in their own order.
    #[doc(alias = "glDrawArrays")]
    pub fn sequential(primitive: Primitive, vertices: Range<u32>) -> Self {
        Self::from_vec(primitive, vertices.collect())
    }

    fn from_vec(primitive: Primitive, indices: Vec<u32>) -> Self {
        let vertices_needed = indices
            .iter()
            .max()
            .map_or(0, |&last| (last as usize).saturating_add(1));
        let chunks = split_into_chunks(primitive, &indices);
        Self(Arc::new(Data {
            id: ContentId::fresh(),
            primitive,
            indices,
            vertices_needed,
            chunks,
        }))
    }

    /// How the vertices are joined.
    pub fn primitive(&self) -> Primitive {
        self.0.primitive
    }

    /// The indices as given.
    pub fn as_slice(&self) -> &[u32] {
        &self.0.indices
    }

    /// The number of points, lines or triangles.
    pub fn primitive_count(&self) -> usize {
        self.0.chunks.last().map_or(0, |chunk| chunk.primitives.end)
    }

    /// Names the contents.
    pub fn content_id(&self) -> ContentId {
        self.0.id
    }

    /// The memory that it takes: the list as given, and its batches.
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.as_slice()) + self.primitive_count() * size_of::<Batch>() / LANES
    }

    pub(in crate::gles) fn vertices_needed(&self) -> usize {
        self.0.vertices_needed
    }

    pub(in crate::gles) fn chunks(&self) -> &[Chunk] {
        &self.0.chunks
    }
}

fn split_into_chunks(primitive: Primitive, indices: &[u32]) -> Vec<Chunk> {
    let groups_of = |chunks: &[Chunk]| chunks.iter().map(Chunk::group_count).sum::<usize>();
    let aligned = split_by::<{ LANES as u32 }>(primitive, indices, Groups::Aligned);
    // A mesh in good order has fewer vertices than triangles, and is not cut twice.
    if groups_of(&aligned) * LANES <= primitive.count(indices.len()) + 2 * LANES {
        return aligned;
    }
    let scattered = split_by::<1>(primitive, indices, |vertices| {
        let group = |some: &[u32]| Lanes(std::array::from_fn(|lane| some[lane % some.len()]));
        Groups::Scattered(vertices.chunks(LANES).map(group).collect())
    });
    // Gathering a group costs about as much again as transforming it.
    if 2 * groups_of(&scattered) < groups_of(&aligned) {
        scattered
    } else {
        aligned
    }
}

/// Chunks that take vertices in aligned runs of `RUN`, in the order of first use.
fn split_by<const RUN: u32>(
    primitive: Primitive,
    indices: &[u32],
    to_groups: fn(Vec<u32>) -> Groups,
) -> Vec<Chunk> {
    let (count, most_runs) = (
        primitive.count(indices.len()),
        MAX_CHUNK_GROUPS * LANES / RUN as usize,
    );
    let mut chunks = Vec::new();
    let mut slots = FxHashMap::default();
    let mut next = 0;
    while next < count {
        let first = next;
        let (mut runs, mut batches, mut batch_groups) =
            (Vec::new(), Vec::<Batch>::new(), Vec::new());
        slots.clear();
        // Each corner tends to stay in the run that it was in, which spares most look-ups.
        let mut recent = [None; 3];
        while next < count.min(first + MAX_CHUNK_PRIMITIVES) && runs.len() + 3 <= most_runs {
            let (batch, lane) = ((next - first) / LANES, (next - first) % LANES);
            batches.resize(batch + 1, Batch::default());
            batch_groups.resize(batch + 1, 0);
            for (corner, at) in primitive
                .corners(next, indices.len())
                .into_iter()
                .enumerate()
            {
                let run = indices[at] / RUN;
                let slot = match recent[corner] {
                    Some((known, slot)) if known == run => slot,
                    _ => *slots.entry(run).or_insert_with(|| {
                        runs.push(run);
                        runs.len() as u32 - 1
                    }),
                };
                recent[corner] = Some((run, slot));
                let vertex = slot * RUN + indices[at] % RUN;
                batches[batch][corner][lane] = vertex;
                batch_groups[batch] |= 1 << (vertex / LANES as u32);
            }
            next += 1;
        }
        batches.shrink_to_fit();
        chunks.push(Chunk {
            primitives: first..next,
            groups: to_groups(runs),
            batches,
            batch_groups,
        });
    }
    chunks
}

impl PartialEq for Indices {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for Indices {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "Indices({} {:?})",
            self.as_slice().len(),
            self.primitive()
        )
    }
}
