//! Accessors as plain lists of numbers.

use std::collections::HashMap;
use std::rc::Rc;

use byteorder::{ByteOrder, LittleEndian};
use gltf_json::Index;
use gltf_json::accessor::{ComponentType, Type};
use gltf_json::buffer::View;

use super::{Import, Result, invalid, item, known};

/// The float accessors read so far; primitives and channels often share them.
pub(super) type Arrays = HashMap<usize, Rc<Array>>;

/// Finite floats, `width` to an element.
pub(super) struct Array {
    pub width: usize,
    pub values: Vec<f32>,
    /// The elements in which 0 stands for NaN or infinity, in order.
    damaged: Vec<usize>,
}

impl Array {
    pub fn count(&self) -> usize {
        self.values.len() / self.width
    }

    pub fn is_sound(&self, index: usize) -> bool {
        self.damaged.binary_search(&index).is_err()
    }

    /// An element, with the components that it lacks taken from `filler`.
    pub fn element<const N: usize>(&self, index: usize, mut filler: [f32; N]) -> [f32; N] {
        let components = &self.values[index * self.width..][..self.width];
        filler
            .iter_mut()
            .zip(components)
            .for_each(|(place, component)| *place = *component);
        filler
    }
}

/// How the elements of an accessor lie in a view.
#[derive(Clone, Copy)]
struct Layout {
    component: ComponentType,
    width: usize,
    count: usize,
}

impl Import<'_> {
    /// An accessor whose type is one of `shapes`.
    pub(super) fn floats(&mut self, index: usize, shapes: &[Type]) -> Result<Rc<Array>> {
        let accessor = item(&self.document.root.accessors, "accessors", index)?;
        let within = |error: crate::LoadError| error.within(format_args!("accessors[{index}]"));
        let shape = known(&accessor.type_, "type").map_err(within)?;
        if !shapes.contains(&shape) {
            return Err(within(invalid(format_args!(
                "its type is {shape:?}, where {:?} is needed",
                shapes[0]
            ))));
        }
        if let Some(known) = self.arrays.get(&index) {
            return Ok(Rc::clone(known));
        }
        let greatest = match known(&accessor.component_type, "componentType")
            .map_err(within)?
            .0
        {
            ComponentType::I8 => 127.0,
            ComponentType::U8 => 255.0,
            ComponentType::I16 => 32767.0,
            ComponentType::U16 => 65535.0,
            ComponentType::U32 | ComponentType::F32 => 1.0,
        };
        let scale = |value: f64| {
            if accessor.normalized && greatest > 1.0 {
                (value / greatest).max(-1.0)
            } else {
                value
            }
        };
        let mut values = self
            .numbers(accessor, &|value| scale(value) as f32)
            .map_err(within)?;
        let (width, mut damaged) = (shape.multiplicity(), Vec::new());
        for (place, value) in values.iter_mut().enumerate() {
            if !value.is_finite() {
                *value = 0.0;
                damaged.push(place / width);
            }
        }
        if let Some(first) = damaged.first() {
            let fault = within(invalid(format_args!("element {first} is NaN or infinite")));
            self.files.repair(fault, "such numbers are passed over")?;
            self.spend(damaged.len(), size_of::<usize>())?;
        }
        let array = Rc::new(Array {
            width,
            values,
            damaged,
        });
        self.arrays.insert(index, Rc::clone(&array));
        Ok(array)
    }

    pub(super) fn indices(&mut self, index: usize) -> Result<Vec<u32>> {
        let accessor = item(&self.document.root.accessors, "accessors", index)?;
        self.numbers(accessor, &|value| value as u32)
            .map_err(|error| error.within(format_args!("accessors[{index}]")))
    }

    fn numbers<T: Copy + Default>(
        &mut self,
        accessor: &gltf_json::Accessor,
        convert: &dyn Fn(f64) -> T,
    ) -> Result<Vec<T>> {
        let layout = Layout {
            component: known(&accessor.component_type, "componentType")?.0,
            width: known(&accessor.type_, "type")?.multiplicity(),
            count: usize::try_from(accessor.count.0).unwrap_or(usize::MAX),
        };
        self.spend(layout.count, layout.width * size_of::<T>())?;
        let mut values = match accessor.buffer_view {
            Some(view) => self.unpack(
                view,
                accessor.byte_offset.unwrap_or_default().0,
                layout,
                convert,
            )?,
            None => vec![T::default(); layout.count * layout.width],
        };
        if let Some(sparse) = &accessor.sparse {
            let count = sparse.count.0.min(layout.count as u64) as usize;
            let component = known(
                &sparse.indices.component_type,
                "sparse.indices.componentType",
            )?
            .0;
            let (indices, changes) = (&sparse.indices, &sparse.values);
            let indices = self.unpack(
                indices.buffer_view,
                indices.byte_offset.0,
                Layout {
                    component,
                    width: 1,
                    count,
                },
                &|it| it as usize,
            )?;
            let changes = self.unpack(
                changes.buffer_view,
                changes.byte_offset.0,
                Layout { count, ..layout },
                convert,
            )?;
            for (index, change) in indices.into_iter().zip(changes.chunks_exact(layout.width)) {
                let outside = || {
                    invalid(format_args!(
                        "it changes element {index}, but has only {}",
                        layout.count
                    ))
                };
                values
                    .chunks_exact_mut(layout.width)
                    .nth(index)
                    .ok_or_else(outside)?
                    .copy_from_slice(change);
            }
        }
        Ok(values)
    }

    fn unpack<T>(
        &self,
        view: Index<View>,
        offset: u64,
        layout: Layout,
        convert: &dyn Fn(f64) -> T,
    ) -> Result<Vec<T>> {
        let Layout {
            component,
            width,
            count,
        } = layout;
        let (bytes, stride) = self.document.view(view)?;
        let size = component.size() * width;
        let stride = stride.filter(|&stride| stride > 0).unwrap_or(size);
        let end = count
            .checked_sub(1)
            .map_or(0, |last| last as u128 * stride as u128 + size as u128)
            + u128::from(offset);
        if end > bytes.len() as u128 {
            return Err(invalid(format_args!(
                "it ends at byte {end}, but bufferViews[{view}] has {}",
                bytes.len()
            )));
        }
        let elements = (0..count).map(|index| &bytes[offset as usize + index * stride..][..size]);
        let numbers = elements.flat_map(|element| element.chunks_exact(component.size()));
        Ok(numbers
            .map(|bytes| convert(number(component, bytes)))
            .collect())
    }
}

fn number(component: ComponentType, bytes: &[u8]) -> f64 {
    match component {
        ComponentType::I8 => bytes[0].cast_signed().into(),
        ComponentType::U8 => bytes[0].into(),
        ComponentType::I16 => LittleEndian::read_i16(bytes).into(),
        ComponentType::U16 => LittleEndian::read_u16(bytes).into(),
        ComponentType::U32 => LittleEndian::read_u32(bytes).into(),
        ComponentType::F32 => LittleEndian::read_f32(bytes).into(),
    }
}
