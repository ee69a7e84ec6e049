use std::fmt;
use std::ops::Range;

use glam::{Vec3, Vec4};

use super::{Component, ComponentType, Fixed, Half, MAX_V2_VERTICES, Object3D};
use crate::scene::error::{ensure, in_range};
use crate::scene::macros::extends;
use crate::scene::pick::Surfaces;
use crate::scene::skin_weights::WeightCache;
use crate::scene::{Bounds, Content, Result};

/// One attribute of a run of vertices, as integers or real numbers. Its shape never changes.
///
/// Integers count as unsigned when the array holds colours or bones, and as signed otherwise.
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
    /// Aligned for the widest type, so that it can be viewed as any.
    words: Vec<u32>,
    content: Content,
    pub(in crate::scene) surfaces: Surfaces,
    /// What it comes to as bone indices.
    pub(in crate::scene) skins: WeightCache,
}

extends!(VertexArray, object: Object3D);

/// All the components of a [`VertexArray`], vertex by vertex.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum VertexData<'a> {
    /// 8-bit components.
    Bytes(&'a [i8]),
    /// 16-bit components.
    Shorts(&'a [i16]),
    /// Fixed-point components.
    Fixed(&'a [Fixed]),
    /// 32-bit floats.
    Floats(&'a [f32]),
    /// 16-bit floats.
    Halves(&'a [Half]),
}

/// Evaluates `$body` with `$values` as the slice that `$data` holds, whichever type that is.
macro_rules! with_slice {
    ($data:expr, |$values:ident| $body:expr) => {
        match $data {
            VertexData::Bytes($values) => $body,
            VertexData::Shorts($values) => $body,
            VertexData::Fixed($values) => $body,
            VertexData::Floats($values) => $body,
            VertexData::Halves($values) => $body,
        }
    };
}

impl VertexArray {
    /// An array of zeros, for 1 to [`MAX_V2_VERTICES`] vertices of 1 to 4 components.
    pub fn new(
        vertex_count: usize,
        component_count: usize,
        component_type: ComponentType,
    ) -> Result<Self> {
        in_range("the component count", component_count, 1..=4)?;
        in_range("the vertex count", vertex_count, 1..=MAX_V2_VERTICES)?;
        let bytes = vertex_count * component_count * component_type.bytes_per_component();
        Ok(Self {
            object: Object3D::new(),
            component_type,
            component_count,
            vertex_count,
            words: vec![0; bytes.div_ceil(size_of::<u32>())],
            content: Content::new(),
            surfaces: Surfaces::default(),
            skins: WeightCache::default(),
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

    /// The kind of number that it holds.
    #[doc(alias = "getComponentType")]
    pub fn component_type(&self) -> ComponentType {
        self.component_type
    }

    /// All the components.
    #[inline]
    pub fn data(&self) -> VertexData<'_> {
        match self.component_type {
            ComponentType::Byte => VertexData::Bytes(self.slice()),
            ComponentType::Short => VertexData::Shorts(self.slice()),
            ComponentType::Fixed => VertexData::Fixed(self.slice()),
            ComponentType::Float => VertexData::Floats(self.slice()),
            ComponentType::Half => VertexData::Halves(self.slice()),
        }
    }

    #[inline]
    fn slice<T: Component>(&self) -> &[T] {
        &bytemuck::cast_slice(&self.words)[..self.vertex_count * self.component_count]
    }

    /// The components of a range of vertices.
    ///
    /// # Errors
    /// If `T` is of the wrong type, or the range leaves the array.
    pub fn get<T: Component>(&self, vertices: Range<usize>) -> Result<&[T]> {
        Ok(&bytemuck::cast_slice(&self.words)[self.components_of::<T>(vertices)?])
    }

    /// Overwrites vertices from `first` on with `values`.
    ///
    /// # Errors
    /// If `T` is of the wrong type, or the values end within a vertex or run past the last one.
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
        self.skins = WeightCache::default();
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

    /// The first three signed components of a vertex, with 0 for those that it lacks.
    #[inline]
    pub(crate) fn raw(&self, vertex: usize) -> Vec3 {
        let range = vertex * self.component_count..(vertex + 1) * self.component_count;
        with_slice!(self.data(), |values| widen(&values[range]))
    }

    /// The signed components of a vertex, with those that it lacks from (0, 0, 0, 1).
    pub(crate) fn signed(&self, vertex: usize) -> Vec4 {
        let w = (self.component_count == 4)
            .then(|| with_slice!(self.data(), |values| number(values[4 * vertex + 3])));
        self.raw(vertex).extend(w.unwrap_or(1.0))
    }

    /// The same with integers read as unsigned, and 0 for the components that it lacks.
    pub(crate) fn unsigned(&self, vertex: usize) -> Vec4 {
        let span = match self.component_type {
            ComponentType::Byte => 256.0,
            ComponentType::Short => 65536.0,
            ComponentType::Fixed | ComponentType::Float | ComponentType::Half => 0.0,
        };
        let values = self
            .signed(vertex)
            .map(|value| if value < 0.0 { value + span } else { value });
        if self.component_count == 4 {
            values
        } else {
            values.with_w(0.0)
        }
    }

    /// A vertex as a normal, at whatever length it has.
    pub(crate) fn normal(&self, vertex: usize) -> Vec3 {
        let (scale, bias) = self.component_type.normal_mapping();
        self.raw(vertex) * scale + bias
    }

    /// A vertex as red, green, blue and alpha, of which 1 is full.
    pub(crate) fn color(&self, vertex: usize) -> Vec4 {
        let color = self.unsigned(vertex)
            / if self.component_type.is_integer() {
                255.0
            } else {
                1.0
            };
        if self.component_count == 4 {
            color
        } else {
            color.with_w(1.0)
        }
    }

    /// Appends every signed component.
    pub(crate) fn widen_into(&self, floats: &mut Vec<f32>) {
        with_slice!(self.data(), |values| floats
            .extend(values.iter().copied().map(number)))
    }

    /// An array of some of the vertices, at least one.
    pub(crate) fn select(&self, vertices: &[u32]) -> Result<Self> {
        let size = self.component_count;
        with_slice!(self.data(), |values| {
            let chosen = vertices
                .iter()
                .flat_map(|&vertex| &values[vertex as usize * size..][..size]);
            Self::from_components(size, &Vec::from_iter(chosen.copied()))
        })
    }

    /// The box around the [`raw`](Self::raw) values of some vertices, at least one. Those that
    /// are not finite are left out.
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
            _ => Bounds::around(vertices.map(|vertex| self.raw(vertex))),
        }
    }

    pub(crate) fn content(&self) -> &Content {
        &self.content
    }
}

#[inline]
fn widen<T: Copy + Into<f32>>(values: &[T]) -> Vec3 {
    let or_zero = |axis: usize| values.get(axis).copied().map_or(0.0, number);
    Vec3::new(number(values[0]), or_zero(1), or_zero(2))
}

#[inline]
fn number(component: impl Into<f32>) -> f32 {
    component.into()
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
