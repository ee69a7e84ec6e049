use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::{MAX_VERTICES, Object3D};
use crate::scene::error::ensure;
use crate::scene::macros::extends;
use crate::scene::{Content, Result};

/// The triangles of a submesh, as indices into a vertex buffer. They never change.
#[derive(Clone, Debug)]
pub struct IndexBuffer {
    object: Object3D,
    strips: Arc<Strips>,
}

extends!(IndexBuffer, object: Object3D);

/// An index buffer made of triangle strips: the only kind that M3G has.
#[derive(Clone, Debug)]
pub struct TriangleStripArray {
    buffer: IndexBuffer,
}

extends!(TriangleStripArray, buffer: IndexBuffer);

/// The indices that run through the strips of a [`TriangleStripArray`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StripIndices {
    /// They count up from this one.
    Implicit(u16),
    /// They are listed.
    Explicit(Vec<u16>),
}

#[derive(Debug)]
struct Strips {
    indices: StripIndices,
    lengths: Vec<u32>,
    triangle_count: usize,
    max_index: u16,
    /// The vertices that are used, once it has been asked, if they are a run with no gap.
    run: OnceLock<Option<Range<usize>>>,
    content: Content,
}

impl IndexBuffer {
    /// The number of triangles, degenerate ones included.
    pub fn triangle_count(&self) -> usize {
        self.strips.triangle_count
    }

    /// Three times the number of triangles.
    #[doc(alias = "getIndexCount")]
    pub fn index_count(&self) -> usize {
        3 * self.triangle_count()
    }

    /// The highest index in use.
    pub fn max_index(&self) -> u16 {
        self.strips.max_index
    }

    /// Each triangle in turn, all wound alike, with the vertex that flat shading uses last.
    #[doc(alias = "getIndices")]
    pub fn triangles(&self) -> impl Iterator<Item = [u16; 3]> + Clone {
        let strips = self.strips.lengths.iter().scan(0, |end, &length| {
            let start = std::mem::replace(end, *end + length as usize);
            Some((start, length as usize))
        });
        strips.flat_map(move |(start, length)| {
            (0..length - 2).map(move |k| {
                let odd = k % 2;
                [k + odd, k + 1 - odd, k + 2].map(|offset| self.vertex_at(start + offset))
            })
        })
    }

    /// The indices of all strips, end to end.
    pub(crate) fn vertices(&self) -> impl Iterator<Item = u16> {
        (0..self.triangle_count() + 2 * self.strips.lengths.len())
            .map(|position| self.vertex_at(position))
    }

    /// The vertices that are used, if they are a run with no gap, as they mostly are.
    pub(crate) fn vertex_run(&self) -> Option<Range<usize>> {
        let find = || {
            let (first, end) = (
                usize::from(self.vertices().min()?),
                usize::from(self.max_index()) + 1,
            );
            if end - first > self.index_count() {
                return None;
            }
            let mut is_used = vec![false; end - first];
            self.vertices()
                .for_each(|vertex| is_used[usize::from(vertex) - first] = true);
            (!is_used.contains(&false)).then_some(first..end)
        };
        self.strips.run.get_or_init(find).clone()
    }

    #[inline]
    fn vertex_at(&self, position: usize) -> u16 {
        match &self.strips.indices {
            StripIndices::Implicit(first) => first + position as u16,
            StripIndices::Explicit(indices) => indices[position],
        }
    }

    pub(crate) fn content(&self) -> &Content {
        &self.strips.content
    }
}

impl TriangleStripArray {
    /// Strips of the given lengths, cut from `indices` in order. Indices left over are dropped.
    ///
    /// # Errors
    /// If there is no strip, one is shorter than 3, or there are too few indices.
    pub fn new(indices: impl Into<Vec<u16>>, strip_lengths: impl Into<Vec<u32>>) -> Result<Self> {
        let (mut indices, lengths) = (indices.into(), strip_lengths.into());
        let (needed, given) = (total_length(&lengths)?, indices.len());
        ensure!(
            needed <= given as u64,
            InvalidArgument,
            "the strips take {needed} indices, but only {given} were given"
        );
        indices.truncate(needed as usize);
        let max_index = indices.iter().copied().max().unwrap_or(0);
        Ok(Self::assemble(
            StripIndices::Explicit(indices),
            lengths,
            max_index,
        ))
    }

    /// Strips of the given lengths, whose indices count up from `first`.
    ///
    /// # Errors
    /// If there is no strip, one is shorter than 3, or they run past [`MAX_VERTICES`].
    pub fn implicit(first: u32, strip_lengths: impl Into<Vec<u32>>) -> Result<Self> {
        let lengths = strip_lengths.into();
        let end = u64::from(first) + total_length(&lengths)?;
        ensure!(
            end <= MAX_VERTICES as u64,
            IndexOutOfBounds,
            "the strips need {end} vertices, but there can be at most {MAX_VERTICES}"
        );
        Ok(Self::assemble(
            StripIndices::Implicit(first as u16),
            lengths,
            end as u16 - 1,
        ))
    }

    /// Separate triangles, of which there must be at least one. [`triangles`](IndexBuffer::triangles)
    /// gives them back as they are; those that continue a strip are stored as one.
    pub fn from_triangles(triangles: &[[u16; 3]]) -> Result<Self> {
        let (mut indices, mut lengths) = (Vec::new(), Vec::<u32>::new());
        for &[a, b, c] in triangles {
            match lengths.last_mut() {
                Some(length)
                    if indices.ends_with(&if *length % 2 == 0 { [a, b] } else { [b, a] }) =>
                {
                    *length += 1;
                    indices.push(c);
                }
                _ => {
                    lengths.push(3);
                    indices.extend([a, b, c]);
                }
            }
        }
        Self::new(indices, lengths)
    }

    fn assemble(indices: StripIndices, lengths: Vec<u32>, max_index: u16) -> Self {
        let triangle_count = lengths.iter().map(|&length| length as usize - 2).sum();
        let strips = Strips {
            indices,
            lengths,
            triangle_count,
            max_index,
            run: OnceLock::new(),
            content: Content::new(),
        };
        Self {
            buffer: IndexBuffer {
                object: Object3D::new(),
                strips: Arc::new(strips),
            },
        }
    }

    /// The indices of all strips, end to end.
    pub fn strip_indices(&self) -> &StripIndices {
        &self.strips.indices
    }

    /// The number of indices in each strip.
    pub fn strip_lengths(&self) -> &[u32] {
        &self.strips.lengths
    }
}

fn total_length(lengths: &[u32]) -> Result<u64> {
    ensure!(
        !lengths.is_empty(),
        InvalidArgument,
        "an index buffer needs at least one triangle strip"
    );
    for (strip, &length) in lengths.iter().enumerate() {
        ensure!(
            length >= 3,
            InvalidArgument,
            "strip {strip} has {length} indices, but needs at least 3"
        );
    }
    Ok(lengths.iter().copied().map(u64::from).sum())
}
