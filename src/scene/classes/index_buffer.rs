use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::{MAX_V2_VERTICES, MAX_VERTICES, Object3D};
use crate::scene::error::ensure;
use crate::scene::macros::{constants, extends};
use crate::scene::{Content, Result};

/// The triangles, lines or point sprites of a submesh, as indices into a vertex buffer. They never
/// change.
///
/// ```
/// use m3g::{IndexBuffer, PrimitiveType};
///
/// let outline = IndexBuffer::strips(PrimitiveType::Lines, [0, 1, 2, 0], [4])?;
/// assert!(outline.indices().eq([0, 1, 1, 2, 2, 0]));
/// let stars = IndexBuffer::list(PrimitiveType::PointSprites, 0..100_000)?;
/// assert_eq!(stars.primitive_count(), 100_000);
/// # Ok::<(), m3g::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct IndexBuffer {
    object: Object3D,
    data: Arc<Data>,
}

extends!(IndexBuffer, object: Object3D);

/// An index buffer of triangle strips over 16-bit indices: the only kind that M3G 1.1 has.
#[derive(Clone, Debug)]
pub struct TriangleStripArray {
    buffer: IndexBuffer,
}

extends!(TriangleStripArray, buffer: IndexBuffer);

constants! {
    /// What an [`IndexBuffer`] makes of its vertices.
    PrimitiveType {} since_2 {
        /// Triangles, the only kind that can be picked.
        Triangles = 8,
        /// Lines, as [wide](super::PolygonMode::line_width) as the polygon mode says.
        Lines = 9,
        /// Squares that face the screen, and show each texture whole.
        PointSprites = 10,
    }
}

impl PrimitiveType {
    /// The number of vertices in one.
    pub const fn vertex_count(self) -> usize {
        match self {
            Self::Triangles => 3,
            Self::Lines => 2,
            Self::PointSprites => 1,
        }
    }
}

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
enum Stored {
    Narrow(StripIndices),
    Wide(Vec<u32>),
}

#[derive(Debug)]
struct Data {
    primitive_type: PrimitiveType,
    indices: Stored,
    /// The number of indices, and of those in each strip. A list has no strips.
    len: usize,
    lengths: Vec<u32>,
    primitive_count: usize,
    max_index: u32,
    /// The vertices that are used, once it has been asked, if they are a run with no gap.
    run: OnceLock<Option<Range<usize>>>,
    content: Content,
}

impl IndexBuffer {
    /// Separate primitives, each from the next 3, 2 or 1 of `indices`.
    ///
    /// # Errors
    /// If there are none, the last is not whole, or an index reaches [`MAX_V2_VERTICES`].
    pub fn list(
        primitive_type: PrimitiveType,
        indices: impl IntoIterator<Item = u32>,
    ) -> Result<Self> {
        let indices = wide(indices)?;
        let (count, size) = (indices.len(), primitive_type.vertex_count());
        ensure!(
            count > 0,
            InvalidArgument,
            "an index buffer needs at least one index"
        );
        ensure!(
            count.is_multiple_of(size),
            InvalidArgument,
            "{count} indices are no whole number of {primitive_type:?}, which take {size} each"
        );
        Ok(Self::assemble(
            primitive_type,
            Stored::Wide(indices),
            Vec::new(),
        ))
    }

    /// Strips of triangles or lines with the given lengths, cut from `indices` in order. Indices left
    /// over are dropped.
    ///
    /// # Errors
    /// If they are point sprites, there is no strip, one is too short for a primitive, there are too
    /// few indices, or one reaches [`MAX_V2_VERTICES`].
    pub fn strips(
        primitive_type: PrimitiveType,
        indices: impl IntoIterator<Item = u32>,
        strip_lengths: impl Into<Vec<u32>>,
    ) -> Result<Self> {
        ensure!(
            primitive_type != PrimitiveType::PointSprites,
            InvalidArgument,
            "point sprites cannot be joined into strips"
        );
        let lengths = strip_lengths.into();
        let needed = total_length(primitive_type, &lengths)?;
        let indices = wide(indices.into_iter().take(needed))?;
        check_supply(needed, indices.len())?;
        Ok(Self::assemble(
            primitive_type,
            Stored::Wide(indices),
            lengths,
        ))
    }

    fn assemble(primitive_type: PrimitiveType, indices: Stored, lengths: Vec<u32>) -> Self {
        let (len, max_index) = match &indices {
            &Stored::Narrow(StripIndices::Implicit(first)) => {
                let len: u32 = lengths.iter().sum();
                (len as usize, Some(u32::from(first) + len - 1))
            }
            Stored::Narrow(StripIndices::Explicit(indices)) => {
                (indices.len(), indices.iter().copied().max().map(u32::from))
            }
            Stored::Wide(indices) => (indices.len(), indices.iter().copied().max()),
        };
        let size = primitive_type.vertex_count();
        let data = Data {
            primitive_type,
            indices,
            len,
            primitive_count: if lengths.is_empty() {
                len / size
            } else {
                len - (size - 1) * lengths.len()
            },
            lengths,
            max_index: max_index.unwrap_or(0),
            run: OnceLock::new(),
            content: Content::new(),
        };
        Self {
            object: Object3D::new(),
            data: Arc::new(data),
        }
    }

    /// Whether it holds triangles, lines or point sprites.
    #[doc(alias = "getPrimitiveType")]
    pub fn primitive_type(&self) -> PrimitiveType {
        self.data.primitive_type
    }

    /// The number of those, degenerate ones included.
    pub fn primitive_count(&self) -> usize {
        self.data.primitive_count
    }

    /// The number of triangles, degenerate ones included; 0 if it holds lines or points.
    pub fn triangle_count(&self) -> usize {
        self.primitive_count() * usize::from(self.primitive_type() == PrimitiveType::Triangles)
    }

    /// The number of [`indices`](Self::indices).
    #[doc(alias = "getIndexCount")]
    pub fn index_count(&self) -> usize {
        self.primitive_type().vertex_count() * self.primitive_count()
    }

    /// One more than the highest index in use.
    pub fn vertices_needed(&self) -> usize {
        self.data.max_index as usize + 1
    }

    /// The vertices of each primitive in turn, with strips taken apart.
    #[doc(alias = "getIndices")]
    pub fn indices(&self) -> impl Iterator<Item = u32> + Clone {
        let size = self.primitive_type().vertex_count();
        self.primitives()
            .flat_map(move |corners| corners.into_iter().take(size))
    }

    /// Each triangle in turn, all wound alike, with the vertex that flat shading uses last. There are
    /// none if it holds lines or points.
    pub fn triangle_indices(&self) -> impl Iterator<Item = [u32; 3]> + Clone {
        self.primitives().take(self.triangle_count())
    }

    /// The highest index in use, or 65535 if that is less.
    #[deprecated = "use `vertices_needed`, which has room for any index"]
    pub fn max_index(&self) -> u16 {
        self.narrow_max_index()
    }

    /// Those of the [triangles](Self::triangle_indices) whose indices fit in 16 bits.
    #[deprecated = "use `triangle_indices`, which has room for any index"]
    pub fn triangles(&self) -> impl Iterator<Item = [u16; 3]> + Clone {
        self.narrow_triangles()
    }

    fn narrow_max_index(&self) -> u16 {
        self.data.max_index.try_into().unwrap_or(u16::MAX)
    }

    fn narrow_triangles(&self) -> impl Iterator<Item = [u16; 3]> + Clone {
        self.triangle_indices().filter_map(|[a, b, c]| {
            Some([a.try_into().ok()?, b.try_into().ok()?, c.try_into().ok()?])
        })
    }

    /// The corners of each primitive. Lines and points repeat their last.
    fn primitives(&self) -> impl Iterator<Item = [u32; 3]> + Clone {
        let size = self.primitive_type().vertex_count();
        // A list is read as so many strips of one primitive.
        let listed = if self.data.lengths.is_empty() {
            self.primitive_count()
        } else {
            0
        };
        let lengths = self
            .data
            .lengths
            .iter()
            .map(|&length| length as usize)
            .chain(std::iter::repeat_n(size, listed));
        let strips = lengths.scan(0, |end, length| {
            Some((std::mem::replace(end, *end + length), length))
        });
        strips.flat_map(move |(start, length)| {
            (0..=length - size).map(move |k| {
                let offsets = if size == 3 {
                    [k % 2, 1 - k % 2, 2]
                } else {
                    [0, size - 1, size - 1]
                };
                offsets.map(|offset| self.vertex_at(start + k + offset))
            })
        })
    }

    /// The indices as they were given.
    pub(crate) fn vertices(&self) -> impl Iterator<Item = u32> {
        (0..self.data.len).map(|position| self.vertex_at(position))
    }

    /// The number of indices in each strip; none for a list.
    pub(crate) fn lengths(&self) -> &[u32] {
        &self.data.lengths
    }

    /// The indices, if it was made as a [`TriangleStripArray`].
    pub(crate) fn narrow_indices(&self) -> Option<&StripIndices> {
        match &self.data.indices {
            Stored::Narrow(indices) => Some(indices),
            Stored::Wide(_) => None,
        }
    }

    /// The vertices that are used, if they are a run with no gap, as they mostly are.
    pub(crate) fn vertex_run(&self) -> Option<Range<usize>> {
        let find = || {
            let (first, end) = (self.vertices().min()? as usize, self.vertices_needed());
            if end - first > self.index_count() {
                return None;
            }
            let mut is_used = vec![false; end - first];
            self.vertices()
                .for_each(|vertex| is_used[vertex as usize - first] = true);
            (!is_used.contains(&false)).then_some(first..end)
        };
        self.data.run.get_or_init(find).clone()
    }

    #[inline]
    fn vertex_at(&self, position: usize) -> u32 {
        match &self.data.indices {
            &Stored::Narrow(StripIndices::Implicit(first)) => u32::from(first) + position as u32,
            Stored::Narrow(StripIndices::Explicit(indices)) => indices[position].into(),
            Stored::Wide(indices) => indices[position],
        }
    }

    pub(crate) fn content(&self) -> &Content {
        &self.data.content
    }
}

impl TriangleStripArray {
    /// Strips of the given lengths, cut from `indices` in order. Indices left over are dropped.
    ///
    /// # Errors
    /// If there is no strip, one is shorter than 3, or there are too few indices.
    pub fn new(indices: impl Into<Vec<u16>>, strip_lengths: impl Into<Vec<u32>>) -> Result<Self> {
        let (mut indices, lengths) = (indices.into(), strip_lengths.into());
        let needed = total_length(PrimitiveType::Triangles, &lengths)?;
        check_supply(needed, indices.len())?;
        indices.truncate(needed);
        Ok(Self::assemble(StripIndices::Explicit(indices), lengths))
    }

    /// Strips of the given lengths, whose indices count up from `first`.
    ///
    /// # Errors
    /// If there is no strip, one is shorter than 3, or they run past [`MAX_VERTICES`].
    pub fn implicit(first: u32, strip_lengths: impl Into<Vec<u32>>) -> Result<Self> {
        let lengths = strip_lengths.into();
        let end = total_length(PrimitiveType::Triangles, &lengths)?.saturating_add(first as usize);
        ensure!(
            end <= MAX_VERTICES,
            IndexOutOfBounds,
            "the strips need {end} vertices, but there can be at most {MAX_VERTICES}"
        );
        Ok(Self::assemble(
            StripIndices::Implicit(first as u16),
            lengths,
        ))
    }

    /// Separate triangles, of which there must be at least one. [`triangles`](Self::triangles)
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

    fn assemble(indices: StripIndices, lengths: Vec<u32>) -> Self {
        Self {
            buffer: IndexBuffer::assemble(
                PrimitiveType::Triangles,
                Stored::Narrow(indices),
                lengths,
            ),
        }
    }

    /// The highest index in use.
    pub fn max_index(&self) -> u16 {
        self.narrow_max_index()
    }

    /// [`triangle_indices`](IndexBuffer::triangle_indices), in the 16 bits that they are stored in.
    pub fn triangles(&self) -> impl Iterator<Item = [u16; 3]> + Clone {
        self.narrow_triangles()
    }

    /// The indices of all strips, end to end.
    pub fn strip_indices(&self) -> &StripIndices {
        // Only overwriting the base class with another kind of buffer leaves none.
        self.narrow_indices().unwrap_or(&StripIndices::Implicit(0))
    }

    /// The number of indices in each strip.
    pub fn strip_lengths(&self) -> &[u32] {
        self.lengths()
    }
}

fn wide(indices: impl IntoIterator<Item = u32>) -> Result<Vec<u32>> {
    let checked = indices.into_iter().map(|index| {
        ensure!(
            (index as usize) < MAX_V2_VERTICES,
            IndexOutOfBounds,
            "the index {index} is past the {MAX_V2_VERTICES} vertices that there can be"
        );
        Ok(index)
    });
    checked.collect()
}

fn check_supply(needed: usize, given: usize) -> Result<()> {
    ensure!(
        needed <= given,
        InvalidArgument,
        "the strips take {needed} indices, but only {given} were given"
    );
    Ok(())
}

fn total_length(primitive_type: PrimitiveType, lengths: &[u32]) -> Result<usize> {
    ensure!(
        !lengths.is_empty(),
        InvalidArgument,
        "an index buffer needs at least one strip"
    );
    let least = primitive_type.vertex_count();
    for (strip, &length) in lengths.iter().enumerate() {
        ensure!(
            length as usize >= least,
            InvalidArgument,
            "strip {strip} has {length} indices, but needs at least {least}"
        );
    }
    Ok(lengths
        .iter()
        .fold(0, |sum: usize, &length| sum.saturating_add(length as usize)))
}
