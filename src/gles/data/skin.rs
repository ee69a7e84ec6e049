//! The binding of vertices to a palette of matrices.
//!
//! Neighbouring vertices mostly follow the same two or three matrices. So each group of sixteen
//! lists the matrices that it uses, with a weight a vertex, and skinning needs no gather.

use std::{fmt, sync::Arc};

use super::{ContentId, Group};
use crate::gles::simd::{LANES, Lanes};

/// The number of palette matrices that can move one vertex.
pub const MAX_INFLUENCES: usize = 4;

/// The share that one palette matrix has in one vertex.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Influence {
    /// The matrix's place in the palette.
    pub matrix: u16,
    /// Its weight, which applies to w as to x, y and z. A weight of 0 is no influence.
    pub weight: f32,
}

/// For each vertex, the palette matrices that move it.
///
/// Cloning shares the data, and two skins are equal when they share it.
#[doc(alias = "glMatrixIndexPointerOES", alias = "glWeightPointerOES")]
#[derive(Clone)]
pub struct Skin(Arc<Data>);

struct Data {
    id: ContentId,
    influences: Vec<[Influence; MAX_INFLUENCES]>,
    palette_len: usize,
    is_normalized: bool,
    /// Where each group's run of `bones` starts, and where the last one ends.
    starts: Vec<usize>,
    bones: Bones,
}

/// Matrices, each with its weights in a group of vertices.
#[derive(Default)]
pub(in crate::gles) struct Bones {
    matrices: Vec<u16>,
    weights: Vec<Lanes<f32>>,
}

impl Bones {
    /// With room for any one group.
    pub fn for_one_group() -> Self {
        Self {
            matrices: Vec::with_capacity(LANES * MAX_INFLUENCES),
            weights: Vec::with_capacity(LANES * MAX_INFLUENCES),
        }
    }

    fn append_group<'a>(
        &mut self,
        vertices: impl Iterator<Item = &'a [Influence; MAX_INFLUENCES]>,
    ) {
        let start = self.matrices.len();
        for (lane, vertex) in vertices.enumerate() {
            for influence in vertex.iter().filter(|influence| influence.weight != 0.0) {
                // One order of summing everywhere, so that a vertex repeated along a seam lands on itself.
                let slot = self.matrices[start..]
                    .binary_search(&influence.matrix)
                    .unwrap_or_else(|slot| {
                        self.matrices.insert(start + slot, influence.matrix);
                        self.weights.insert(start + slot, Lanes::default());
                        slot
                    });
                self.weights[start + slot][lane] += influence.weight;
            }
        }
    }
}

impl Skin {
    /// A skin from the influences of each vertex in turn.
    pub fn new(influences: impl IntoIterator<Item = [Influence; MAX_INFLUENCES]>) -> Self {
        let influences: Vec<_> = influences.into_iter().collect();
        let (mut starts, mut bones) = (vec![0], Bones::default());
        for group in influences.chunks(LANES) {
            bones.append_group(group.iter());
            starts.push(bones.matrices.len());
        }
        let palette_len = bones
            .matrices
            .iter()
            .max()
            .map_or(0, |&last| usize::from(last) + 1);
        let sums_to_one = |vertex: &[Influence; MAX_INFLUENCES]| {
            let total: f32 = vertex.iter().map(|influence| influence.weight).sum();
            (total - 1.0).abs() <= MAX_INFLUENCES as f32 * f32::EPSILON
        };
        Self(Arc::new(Data {
            id: ContentId::fresh(),
            is_normalized: influences.iter().all(sums_to_one),
            influences,
            palette_len,
            starts,
            bones,
        }))
    }

    /// The influences of each vertex.
    pub fn influences(&self) -> &[[Influence; MAX_INFLUENCES]] {
        &self.0.influences
    }

    /// Names the contents.
    pub fn content_id(&self) -> ContentId {
        self.0.id
    }

    pub(in crate::gles) fn len(&self) -> usize {
        self.0.influences.len()
    }

    /// The number of matrices that a palette needs.
    pub(in crate::gles) fn palette_len(&self) -> usize {
        self.0.palette_len
    }

    /// Whether every vertex's weights add up to 1, but for rounding, so that w stays as it is.
    #[inline(always)]
    pub(in crate::gles) fn is_normalized(&self) -> bool {
        self.0.is_normalized
    }

    /// The memory that it takes.
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.0.influences) + size_of_val(&*self.0.bones.weights)
    }

    /// The matrices that sixteen vertices use, and the weights of each.
    #[inline(always)]
    pub(in crate::gles) fn group<'a>(
        &'a self,
        group: Group<'_>,
        spare: &'a mut Bones,
    ) -> (&'a [u16], &'a [Lanes<f32>]) {
        match group {
            Group::Aligned(group) => {
                let (run, bones) = (
                    self.0.starts[group]..self.0.starts[group + 1],
                    &self.0.bones,
                );
                (&bones.matrices[run.clone()], &bones.weights[run])
            }
            Group::Scattered(vertices) => {
                spare.matrices.clear();
                spare.weights.clear();
                spare.append_group(
                    vertices
                        .iter()
                        .map(|&vertex| &self.0.influences[vertex as usize]),
                );
                (&spare.matrices, &spare.weights)
            }
        }
    }
}

impl PartialEq for Skin {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for Skin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "Skin({} vertices, {} matrices)",
            self.len(),
            self.palette_len()
        )
    }
}
