//! Vertex arrays, vertex buffers and triangle strips.

use std::num::Wrapping;
use std::ops::AddAssign;

use super::appearance::unit_count;
use super::{Made, Reader, Stop};
use crate::loader::format::indices::{EXPLICIT, U8, U16, U32};
use crate::scene::{
    Component, ComponentType, MAX_VERTICES, ScaledArray, TEXTURE_UNITS, TriangleStripArray,
    VertexArray, VertexBuffer,
};

const LEFT_OFF: &str = "the array is left off";

pub(super) fn vertex_array(r: &mut Reader<'_>) -> Made {
    let component_type = r.code("component size")?;
    let components = usize::from(r.u8("component count")?);
    if !(2..=4).contains(&components) {
        return Err(r
            .invalid(format_args!("is {components}, but must be 2, 3 or 4"))
            .into());
    }
    let encoding = r.u8("encoding")?;
    if encoding > 1 {
        r.tolerate_value(
            format_args!("has the unknown value {encoding}"),
            "read as differences",
        )?;
    }
    let is_delta = encoding != 0;
    let count = usize::from(r.u16("vertex count")?) * components;
    let array = match component_type {
        ComponentType::Byte => decode(
            r.bytes("vertex data", count)?,
            components,
            is_delta,
            i8::from_le_bytes,
        ),
        ComponentType::Short => decode(
            r.bytes("vertex data", 2 * count)?,
            components,
            is_delta,
            i16::from_le_bytes,
        ),
    };
    r.spend(count, component_type.code().into())?;
    let array = r
        .repair_or_fail(array, "the array is left out")?
        .ok_or(Stop::Lost)?;
    Ok(r.add(array))
}

fn decode<T: Component, const SIZE: usize>(
    bytes: &[u8],
    components: usize,
    is_delta: bool,
    from_bytes: impl Fn([u8; SIZE]) -> T,
) -> crate::scene::Result<VertexArray>
where
    Wrapping<T>: AddAssign,
{
    let mut values: Vec<T> = bytes
        .as_chunks()
        .0
        .iter()
        .copied()
        .map(from_bytes)
        .collect();
    if is_delta {
        for at in components..values.len() {
            let mut sum = Wrapping(values[at]);
            sum += Wrapping(values[at - components]);
            values[at] = sum.0;
        }
    }
    VertexArray::from_components(components, &values)
}

pub(super) fn vertex_buffer(r: &mut Reader<'_>) -> Made {
    let color = r.rgba("default colour")?;
    let buffer = r.scene.add(VertexBuffer::new().with_default_color(color));

    let (positions, field) = (r.optional("positions")?, r.field);
    let (bias, scale) = (r.vec3("position bias")?, r.f32("position scale")?);
    r.field = field;
    let set = r.scene.set_positions(
        buffer,
        positions.map(|array| ScaledArray::new(array, scale, bias)),
    );
    r.repair_or_fail(set, LEFT_OFF)?;

    let normals = r.optional("normals")?;
    let set = r.scene.set_normals(buffer, normals);
    r.repair_or_fail(set, LEFT_OFF)?;

    let colors = r.optional("colours")?;
    let set = r.scene.set_colors(buffer, colors);
    r.repair_or_fail(set, LEFT_OFF)?;

    for unit in 0..unit_count(r, "texture coordinates", 20)? {
        let (array, field) = (
            r.listed::<VertexArray>("texture coordinate array")?,
            r.field,
        );
        let bias = r.vec3("texture coordinate bias")?;
        if bias.z != 0.0 && array.is_some_and(|array| r.scene[array].component_count() == 2) {
            r.tolerate_value(
                "has a third component, but the array has two",
                "it is ignored",
            )?;
        }
        let scale = r.f32("texture coordinate scale")?;
        if let Some(array) = array.filter(|_| unit < TEXTURE_UNITS) {
            r.field = field;
            let set = r
                .scene
                .set_tex_coords(buffer, unit, ScaledArray::new(array, scale, bias));
            r.repair_or_fail(set, LEFT_OFF)?;
        }
    }
    Ok(buffer.erase())
}

pub(super) fn strips(r: &mut Reader<'_>) -> Made {
    let encoding = r.u8("encoding")?;
    let size = match encoding & !EXPLICIT {
        U32 => 4,
        U8 => 1,
        U16 => 2,
        _ => {
            return Err(r
                .invalid(format_args!("has the unknown value {encoding}"))
                .into());
        }
    };
    let is_explicit = encoding & EXPLICIT != 0;
    let stored = if is_explicit {
        r.list("indices", size)?
    } else {
        r.bytes("start index", size)?
    };
    let mut numbers = stored.chunks_exact(size).map(little_endian);
    r.spend(numbers.len(), 2)?;
    let indices_field = r.field;
    let lengths: Vec<u32> = r
        .list("strip lengths", 4)?
        .chunks_exact(4)
        .map(little_endian)
        .collect();
    r.spend(lengths.len(), 4)?;
    if let Some((place, index)) = (0u64..)
        .zip(numbers.clone())
        .find(|&(_, index)| index > u16::MAX.into())
    {
        let lengths_field = std::mem::replace(&mut r.field, indices_field);
        let complaint = format_args!("reach {index}, but may be at most {}", u16::MAX);
        if place < lengths.iter().copied().map(u64::from).sum() {
            r.repair_value(complaint, DRAWS_NOTHING)?;
            return nothing(r);
        }
        r.tolerate_value(complaint, "no strip uses it")?;
        r.field = lengths_field;
    }
    let first = numbers.clone().next().unwrap_or(0);
    let strips = if is_explicit {
        TriangleStripArray::new(
            numbers
                .clone()
                .map(|index| index as u16)
                .collect::<Vec<_>>(),
            &*lengths,
        )
    } else {
        TriangleStripArray::implicit(first, &*lengths)
    };
    let strips = match r.repair_or_fail(strips, "only the whole triangles are kept")? {
        Some(strips) => Some(strips),
        None if is_explicit => salvage(&mut numbers, &lengths),
        None => salvage(&mut (first..MAX_VERTICES as u32), &lengths),
    };
    let Some(strips) = strips else {
        return nothing(r);
    };
    // Drawing and picking keep the triangles as a list.
    r.spend(strips.index_count(), 2)?;
    Ok(r.add(strips))
}

const DRAWS_NOTHING: &str = "its submeshes draw nothing";

/// One triangle without area, which keeps the numbers of a mesh's other submeshes as they are.
fn nothing(r: &mut Reader<'_>) -> Made {
    Ok(r.add(r.check(TriangleStripArray::new([0; 3], [3]))?))
}

/// Cuts strips from `indices` for as long as they last, and drops those too short for a triangle.
fn salvage(indices: &mut dyn Iterator<Item = u32>, lengths: &[u32]) -> Option<TriangleStripArray> {
    let (mut kept, mut kept_lengths) = (Vec::new(), Vec::new());
    for &length in lengths {
        let start = kept.len();
        kept.extend(
            (&mut *indices)
                .take(length as usize)
                .map(|index| index as u16),
        );
        match kept.len() - start {
            ..3 => kept.truncate(start),
            length => kept_lengths.push(length as u32),
        }
    }
    TriangleStripArray::new(kept, kept_lengths).ok()
}

fn little_endian(bytes: &[u8]) -> u32 {
    bytes
        .iter()
        .rev()
        .fold(0, |number, &byte| number << 8 | u32::from(byte))
}
