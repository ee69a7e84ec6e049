use std::fmt;
use std::ops::Range;

use glam::Vec3;

use super::{MAX_VERTICES, Object3D};
use crate::scene::error::{ensure, in_range};
use crate::scene::macros::{constants, extends};
use crate::scene::pick::Surfaces;
use crate::scene::{Bounds, Content, Result};

/// One attribute of a run of vertices, as 8- or 16-bit integers. Its shape never changes.
///
/// The bits count as unsigned when the array holds colours, and as signed otherwise.
///
/// ```
/// let mut array = m3g::VertexArray::from_vertices(&[[0_i16, 0, 0], [9, 0, 0], [0, 9, 0]])?;
/// array.set(2, &[0_i16, 5, 0])?;
/// assert_eq!(array.get::<i16>(1..3)?, [9, 0, 0, 0, 5, 0]);
/// # Ok::<(), m3g::Error>(())
/// ```
#[derive(Clone)]
pub struct VertexArray {
    object: Object3D,
    component_type: ComponentType,
    component_count: usize,
    vertex_count: usize,
    /// Holds bytes too, two to an element, so that it can be viewed as either type.
    words: Vec<i16>,
    content: Content,
    pub(in crate::scene) surfaces: Surfaces,
}

extends!(VertexArray, object: Object3D);

constants! {
    /// The kind of number in a [`VertexArray`].
    ComponentType {
        /// 8 bits.
        Byte = 1,
        /// 16 bits.
        Short = 2,
    }
}

impl ComponentType {
    /// The size of one number.
    pub const fn bytes_per_component(self) -> usize {
        match self {
            Self::Byte => 1,
            Self::Short => 2,
        }
    }
}

/// All the components of a [`VertexArray`], vertex by vertex.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum VertexData<'a> {
    /// 8-bit components.
    Bytes(&'a [i8]),
    /// 16-bit components.
    Shorts(&'a [i16]),
}

/// A number that a [`VertexArray`] can hold: `i8`, `u8` or `i16`. This trait is sealed.
pub trait Component: sealed::Sealed {
    /// The type of array that holds it.
    const TYPE: ComponentType;
}

mod sealed {
    pub trait Sealed: bytemuck::Pod {}
    impl Sealed for i8 {}
    impl Sealed for u8 {}
    impl Sealed for i16 {}
}

impl Component for i8 {
    const TYPE: ComponentType = ComponentType::Byte;
}

impl Component for u8 {
    const TYPE: ComponentType = ComponentType::Byte;
}

impl Component for i16 {
    const TYPE: ComponentType = ComponentType::Short;
}

impl VertexArray {
    /// An array of zeros, for 1 to [`MAX_VERTICES`] vertices of 2 to 4 components.
    pub fn new(
        vertex_count: usize,
        component_count: usize,
        component_type: ComponentType,
    ) -> Result<Self> {
        in_range("the component count", component_count, 2..=4)?;
        in_range("the vertex count", vertex_count, 1..=MAX_VERTICES)?;
        let bytes = vertex_count * component_count * component_type.bytes_per_component();
        Ok(Self {
            object: Object3D::new(),
            component_type,
            component_count,
            vertex_count,
            words: vec![0; bytes.div_ceil(2)],
            content: Content::new(),
            surfaces: Surfaces::default(),
        })
    }

    /// An array that holds `vertices`.
    pub fn from_vertices<T: Component, const N: usize>(vertices: &[[T; N]]) -> Result<Self> {
        Self::from_components(N, vertices.as_flattened())
    }

    /// An array that holds `values`, `component_count` of them to a vertex.
    pub fn from_components<T: Component>(component_count: usize, values: &[T]) -> Result<Self> {
        let mut array = Self::new(
            values.len() / component_count.max(1),
            component_count,
            T::TYPE,
        )?;
        array.set(0, values)?;
        Ok(array)
    }

    /// The number of vertices.
    #[doc(alias = "getVertexCount")]
    pub fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    /// The number of components to a vertex.
    #[doc(alias = "getComponentCount")]
    pub fn component_count(&self) -> usize {
        self.component_count
    }

    /// The size of each component.
    #[doc(alias = "getComponentType")]
    pub fn component_type(&self) -> ComponentType {
        self.component_type
    }

    /// All the components.
    #[inline]
    pub fn data(&self) -> VertexData<'_> {
        match self.component_type {
            ComponentType::Byte => VertexData::Bytes(
                &bytemuck::cast_slice(&self.words)[..self.vertex_count * self.component_count],
            ),
            ComponentType::Short => VertexData::Shorts(&self.words),
        }
    }

    /// The components of a range of vertices.
    ///
    /// # Errors
    /// If `T` is of the wrong size, or the range leaves the array.
    pub fn get<T: Component>(&self, vertices: Range<usize>) -> Result<&[T]> {
        Ok(&bytemuck::cast_slice(&self.words)[self.components_of::<T>(vertices)?])
    }

    /// Overwrites vertices from `first` on with `values`.
    ///
    /// # Errors
    /// If `T` is of the wrong size, or the values end within a vertex or run past the last one.
    pub fn set<T: Component>(&mut self, first: usize, values: &[T]) -> Result<()> {
        let (given, size) = (values.len(), self.component_count);
        ensure!(
            given.is_multiple_of(size),
            InvalidArgument,
            "{given} values are no whole number of {size}-component vertices"
        );
        let range = self.components_of::<T>(first..first.saturating_add(given / size))?;
        bytemuck::cast_slice_mut(&mut self.words)[range].copy_from_slice(values);
        self.content.touch();
        self.surfaces.clear();
        Ok(())
    }

    fn components_of<T: Component>(
        &self,
        Range { start, end }: Range<usize>,
    ) -> Result<Range<usize>> {
        let (held, count) = (self.component_type, self.vertex_count);
        ensure!(
            T::TYPE == held,
            InvalidState,
            "the array's components are of type {held:?}, not {:?}",
            T::TYPE
        );
        ensure!(
            start <= end,
            InvalidArgument,
            "the vertex range {start}..{end} runs backwards"
        );
        ensure!(
            end <= count,
            IndexOutOfBounds,
            "vertices {start}..{end} leave an array of {count}"
        );
        Ok(start * self.component_count..end * self.component_count)
    }

    /// The first three signed components of a vertex, with 0 for a missing third.
    #[inline]
    pub(crate) fn raw(&self, vertex: usize) -> Vec3 {
        let range = vertex * self.component_count..(vertex + 1) * self.component_count;
        match self.data() {
            VertexData::Bytes(values) => widen(&values[range]),
            VertexData::Shorts(values) => widen(&values[range]),
        }
    }

    /// The box around the [`raw`](Self::raw) values of some vertices, at least one.
    pub(crate) fn raw_bounds(&self, vertices: Range<usize>) -> Bounds {
        /// A whole number of vertices of any size, and of vectors.
        const RUN: usize = 48;
        fn of<T: Copy + Ord + Into<f32>>(values: &[T], components: usize) -> Bounds {
            let mut least: [T; RUN] = std::array::from_fn(|n| values[n % components]);
            let mut most = least;
            let mut include = |run: &[T]| {
                for ((least, most), &value) in least.iter_mut().zip(&mut most).zip(run) {
                    (*least, *most) = (value.min(*least), value.max(*most));
                }
            };
            let (runs, rest) = values.as_chunks::<RUN>();
            runs.iter().for_each(|run| include(run));
            include(rest);
            let corners = least.chunks(components).chain(most.chunks(components));
            corners.map(widen).fold(Bounds::EMPTY, Bounds::including)
        }
        let range = vertices.start * self.component_count..vertices.end * self.component_count;
        match self.data() {
            VertexData::Bytes(values) => of(&values[range], self.component_count),
            VertexData::Shorts(values) => of(&values[range], self.component_count),
        }
    }

    pub(crate) fn content(&self) -> &Content {
        &self.content
    }
}

#[inline]
fn widen<T: Copy + Into<f32>>(values: &[T]) -> Vec3 {
    Vec3::new(
        values[0].into(),
        values[1].into(),
        values.get(2).map_or(0.0, |&z| z.into()),
    )
}

impl fmt::Debug for VertexArray {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("VertexArray")
            .field("vertex_count", &self.vertex_count)
            .field("component_count", &self.component_count)
            .field("component_type", &self.component_type)
            .finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bounds_of_a_run_are_those_of_its_vertices() {
        let mut rng = fastrand::Rng::with_seed(1);
        for components in 2..=4 {
            let values = Vec::from_iter((0..90 * components).map(|_| rng.i16(..)));
            let array = VertexArray::from_components(components, &values).unwrap();
            for run in [0..90, 7..8, 3..19, 41..88] {
                let expected = Bounds::around(run.clone().map(|vertex| array.raw(vertex)));
                assert_eq!(array.raw_bounds(run), expected);
            }
        }
    }
}
