//! Vertex attributes, held as groups of sixteen floats a component.

use std::{fmt, sync::Arc};

use glam::Vec3;

use super::{ArrayLayout, Component, ComponentType, ContentId};
use crate::gles::Error;
use crate::gles::error::check_length;
use crate::gles::simd::*;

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
        if self.mapping != Mapping::IDENTITY {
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
        (0..self.len()).flat_map(move |vertex| {
            let components = self.group(vertex / LANES).iter().zip(0..);
            components.map(move |(lanes, axis)| match lanes[vertex % LANES] {
                value if axis < 3 => value * scale + bias[axis],
                w => w,
            })
        })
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
    pub(in crate::gles) fn load<S: Simd>(&self, simd: S, group: usize) -> Points<S> {
        let (components, Mapping { scale, bias }) = (self.group(group), self.mapping);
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

    #[inline(always)]
    fn group(&self, group: usize) -> &[Lanes<f32>] {
        &self.data.groups[group * self.data.components..][..self.data.components]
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
    let groups = groups.as_chunks_mut::<N>().0;
    for (vertex, values) in (first..).zip(values.as_chunks::<N>().0) {
        for (lanes, &value) in groups[vertex / LANES].iter_mut().zip(values) {
            lanes[vertex % LANES] = value.into();
        }
    }
}

impl PartialEq for Array {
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
