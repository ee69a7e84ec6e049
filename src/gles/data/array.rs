//! Vertex attributes, held as groups of sixteen floats a component.

use std::{fmt, sync::Arc};

use glam::Vec3;

use super::{ArrayLayout, Component, ComponentType, ContentId, Group};
use crate::gles::Error;
use crate::gles::error::check_length;
use crate::gles::simd::*;
use crate::gles::unchecked::Bounded;

/// One attribute of a run of vertices. Components that it lacks read as (0, 0, 0, 1).
///
/// Cloning shares the data, and two arrays are equal when they share it.
#[doc(
    alias = "glBufferData",
    alias = "glVertexPointer",
    alias = "glNormalPointer"
)]
#[doc(
    alias = "glColorPointer",
    alias = "glTexCoordPointer",
    alias = "glPointSizePointerOES"
)]
#[derive(Clone)]
pub struct Array {
    data: Arc<Data>,
    mapping: Mapping,
}

/// What x, y and z are multiplied by as they are read, and what is then added.
#[derive(Clone, Copy, PartialEq)]
struct Mapping {
    scale: f32,
    bias: Vec3,
}

impl Mapping {
    const IDENTITY: Self = Self {
        scale: 1.0,
        bias: Vec3::ZERO,
    };

    fn to_bits(self) -> [u32; 4] {
        self.bias.extend(self.scale).to_array().map(f32::to_bits)
    }
}

#[derive(Clone)]
struct Data {
    id: ContentId,
    component_type: ComponentType,
    components: usize,
    len: usize,
    groups: Vec<Lanes<f32>>,
    /// If there are any, the values are the weighted sum of these instead, held within `limits`.
    terms: Vec<(Arc<Data>, f32)>,
    limits: Option<[f32; 2]>,
}

/// The components of sixteen vertices.
type Components = [Lanes<f32>; 4];

impl Data {
    #[inline(always)]
    fn stored(&self, group: usize) -> &[Lanes<f32>] {
        &self.groups[group * self.components..][..self.components]
    }

    /// Adds the stored values of a group, times a weight.
    #[inline(always)]
    fn add_to<S: Simd>(&self, simd: S, group: Group<'_>, weight: f32, sums: &mut Components) {
        match group {
            Group::Aligned(group) => {
                for (sum, values) in sums.iter_mut().zip(self.stored(group)) {
                    sum.set(sum.get(simd) + values.get(simd) * weight);
                }
            }
            Group::Scattered(vertices) => {
                let (words, vertices): (&[u32], _) =
                    (bytemuck::cast_slice(&self.groups), vertices.get(simd));
                let firsts = (vertices & !(LANES as u32 - 1)) * self.components as u32
                    + (vertices & (LANES as u32 - 1));
                let firsts = Bounded::<1>::new(&words[(self.components - 1) * LANES..], firsts);
                for (n, sum) in sums[..self.components].iter_mut().enumerate() {
                    let values: Floats<S> = firsts.gather(simd, &words[n * LANES..]).bitcast();
                    sum.set(sum.get(simd) + values * weight);
                }
            }
        }
    }

    /// Gathers or mixes the values of a group.
    #[inline(never)]
    fn assemble<S: Simd>(&self, simd: S, group: Group<'_>) -> Components {
        vectorized!(simd, {
            // Adding to −0 changes no value, not even a zero's sign.
            let mut sums = [Lanes([-0.0; LANES]); 4];
            if self.terms.is_empty() {
                self.add_to(simd, group, 1.0, &mut sums);
            }
            for (term, weight) in &self.terms {
                term.add_to(simd, group, *weight, &mut sums);
            }
            if let Some([low, high]) = self.limits {
                for sum in &mut sums {
                    sum.set(clamp(sum.get(simd), low, high));
                }
            }
            sums
        })
    }
}

impl Array {
    /// An array from `components` values a vertex, back to back.
    ///
    /// # Errors
    /// If `components` is not 1 to 4, or does not divide the number of values.
    pub fn new<T: Component>(components: usize, values: &[T]) -> Result<Self, Error> {
        check_components(components)?;
        let mut array = Self::zeroed(T::TYPE, components, values.len() / components);
        array.write(0, values)?;
        Ok(array)
    }

    /// An array of `len` vertices picked out of raw bytes.
    ///
    /// # Errors
    /// If the layout is impossible or reaches past the end of `bytes`.
    pub fn from_bytes(layout: ArrayLayout, len: usize, bytes: &[u8]) -> Result<Self, Error> {
        let ArrayLayout {
            component_type,
            components,
            offset,
            stride,
        } = layout;
        check_components(components)?;
        let size = component_type.bytes_per_component();
        if stride < size * components {
            return Err(Error::Stride {
                stride,
                needed: size * components,
            });
        }
        if let Some(last) = len.checked_sub(1) {
            let end = last
                .saturating_mul(stride)
                .saturating_add(offset)
                .saturating_add(size * components);
            check_length(end, bytes.len())?;
        }
        let mut array = Self::zeroed(component_type, components, len);
        let groups = &mut Arc::make_mut(&mut array.data).groups;
        for vertex in 0..len {
            let values = bytes[offset + vertex * stride..].chunks_exact(size);
            for (lanes, value) in groups[vertex / LANES * components..][..components]
                .iter_mut()
                .zip(values)
            {
                lanes[vertex % LANES] = component_type.read(value);
            }
        }
        Ok(array)
    }

    fn zeroed(component_type: ComponentType, components: usize, len: usize) -> Self {
        let groups = vec![Lanes::default(); len.div_ceil(LANES) * components];
        let data = Arc::new(Data {
            id: ContentId::fresh(),
            component_type,
            components,
            len,
            groups,
            terms: Vec::new(),
            limits: None,
        });
        Self {
            data,
            mapping: Mapping::IDENTITY,
        }
    }

    /// The same data, read as `value * scale + bias`. Any number of these cost no more memory.
    pub(crate) fn scaled(self, scale: f32, bias: Vec3) -> Self {
        Self {
            mapping: Mapping { scale, bias },
            ..self
        }
    }

    /// Makes this the weighted sum of some arrays of one shape, which is worked out as each vertex
    /// is read, and so on every thread. It allocates only if the data is shared, or to grow.
    pub(crate) fn mix(
        &mut self,
        terms: impl Iterator<Item = (Self, f32)>,
        limits: Option<[f32; 2]>,
    ) {
        let data = Arc::make_mut(&mut self.data);
        (data.id, data.len, data.limits) = (ContentId::fresh(), 0, limits);
        data.groups.clear();
        data.terms.clear();
        for (
            Self {
                data: term,
                mapping,
            },
            weight,
        ) in terms
        {
            debug_assert!(mapping == Mapping::IDENTITY && term.terms.is_empty());
            (data.component_type, data.components, data.len) =
                (term.component_type, term.components, term.len);
            data.terms.push((term, weight));
        }
    }

    /// Overwrites vertices from `first` on. The values are read as the array's own type would be.
    ///
    /// It allocates only if the data is shared, with a clone or with a draw not yet finished.
    ///
    /// # Errors
    /// If the values are not whole vertices, or pass the end of the array.
    #[doc(alias = "glBufferSubData")]
    pub fn write<T: Component>(&mut self, first: usize, values: &[T]) -> Result<(), Error> {
        let components = self.components();
        if !values.len().is_multiple_of(components) {
            return Err(Error::PartialVertex {
                values: values.len(),
                components,
            });
        }
        let end = first.saturating_add(values.len() / components);
        if end > self.len() {
            return Err(Error::VertexOutOfRange {
                index: end - 1,
                len: self.len(),
            });
        }
        if self.mapping != Mapping::IDENTITY || !self.data.terms.is_empty() {
            *self = Self::new(components, &Vec::from_iter(self.values()))?;
        }
        let data = Arc::make_mut(&mut self.data);
        data.id = ContentId::fresh();
        match components {
            1 => spread::<T, 1>(&mut data.groups, first, values),
            2 => spread::<T, 2>(&mut data.groups, first, values),
            3 => spread::<T, 3>(&mut data.groups, first, values),
            _ => spread::<T, 4>(&mut data.groups, first, values),
        }
        Ok(())
    }

    /// The number of vertices.
    pub fn len(&self) -> usize {
        self.data.len
    }

    /// Whether it has no vertex.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The components of one vertex.
    pub fn components(&self) -> usize {
        self.data.components
    }

    /// The type that it was made from.
    pub fn component_type(&self) -> ComponentType {
        self.data.component_type
    }

    /// Every component of every vertex in order. Integers keep their value.
    pub fn values(&self) -> impl Iterator<Item = f32> + '_ {
        let Mapping { scale, bias } = self.mapping;
        let components = self.components();
        let groups = (0..self.len().div_ceil(LANES)).flat_map(move |group| {
            let values = self
                .data
                .assemble(fearless_simd::Fallback::new(), Group::Aligned(group));
            let mut interleaved = [0.0; 4 * LANES];
            for (lane, vertex) in interleaved
                .chunks_exact_mut(components)
                .take(LANES)
                .enumerate()
            {
                for (axis, value) in vertex.iter_mut().enumerate() {
                    *value = if axis < 3 {
                        values[axis][lane] * scale + bias[axis]
                    } else {
                        values[axis][lane]
                    };
                }
            }
            interleaved.into_iter().take(components * LANES)
        });
        groups.take(self.len() * components)
    }

    /// Names the present contents.
    pub fn content_id(&self) -> ContentId {
        self.data.id.read_through(self.mapping.to_bits())
    }

    /// The memory that it takes.
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.data.groups)
    }

    /// Sixteen vertices, with the components that the array lacks filled in.
    #[inline(always)]
    pub(in crate::gles) fn load<S: Simd>(&self, simd: S, group: Group<'_>) -> Points<S> {
        let assembled;
        let components = match group {
            Group::Aligned(group) if self.data.terms.is_empty() => self.data.stored(group),
            _ => {
                assembled = self.data.assemble(simd, group);
                &assembled[..self.components()]
            }
        };
        let Mapping { scale, bias } = self.mapping;
        let mut xyz = [0f32.splat(simd); 3];
        for (axis, value) in xyz.iter_mut().enumerate() {
            if let Some(component) = components.get(axis) {
                *value = component.get(simd) * scale + bias[axis];
            }
        }
        Points {
            xyz: Triples(xyz),
            w: if components.len() > 3 {
                Some(components[3].get(simd))
            } else {
                None
            },
        }
    }
}

fn check_components(components: usize) -> Result<(), Error> {
    if (1..=4).contains(&components) {
        Ok(())
    } else {
        Err(Error::Components(components))
    }
}

fn spread<T: Component, const N: usize>(groups: &mut [Lanes<f32>], first: usize, values: &[T]) {
    let (groups, vertices) = (groups.as_chunks_mut::<N>().0, values.as_chunks::<N>().0);
    let mut put = |first: usize, vertices: &[[T; N]]| {
        for (vertex, values) in (first..).zip(vertices) {
            for (lanes, &value) in groups[vertex / LANES].iter_mut().zip(values) {
                lanes[vertex % LANES] = value.into();
            }
        }
    };
    // Whole groups have a loop of their own, which the compiler turns into shuffles.
    let (head, rest) =
        vertices.split_at((first.next_multiple_of(LANES) - first).min(vertices.len()));
    let (whole, tail) = rest.as_chunks::<LANES>();
    put(first, head);
    put(first + vertices.len() - tail.len(), tail);
    for (group, vertices) in groups[(first + head.len()) / LANES..].iter_mut().zip(whole) {
        *group = std::array::from_fn(|axis| Lanes(vertices.map(|vertex| vertex[axis].into())));
    }
}

impl PartialEq for Array {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.data, &other.data) && self.mapping.to_bits() == other.mapping.to_bits()
    }
}

impl fmt::Debug for Array {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "Array({} x {} {:?})",
            self.len(),
            self.components(),
            self.component_type()
        )
    }
}
