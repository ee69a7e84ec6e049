//! Vertex arrays and vertex buffers.

use super::appearance::unit_count;
use super::{Made, Reader, Result, Stop};
use crate::scene::{
    self, Attribute, ComponentType, Fixed, Half, Handle, ScaledArray, Scene, TEXTURE_UNITS,
    VertexArray, VertexBuffer,
};

const LEFT_OFF: &str = "the array is left off";

pub(super) fn vertex_array(r: &mut Reader<'_>) -> Made {
    let component_type: ComponentType = r.code("component size")?;
    let components = usize::from(r.u8("component count")?);
    let (least, allowed) = if r.is_v2() {
        (1, "from 1 to 4")
    } else {
        (2, "2, 3 or 4")
    };
    if !(least..=4).contains(&components) {
        return Err(r
            .invalid(format_args!("is {components}, but must be {allowed}"))
            .into());
    }
    let encoding = r.u8("encoding")?;
    if encoding != 0 && matches!(component_type, ComponentType::Float | ComponentType::Half) {
        return Err(r
            .invalid(format_args!(
                "is {encoding}, which has no known meaning for floats"
            ))
            .into());
    }
    if encoding > 1 {
        r.tolerate_value(
            format_args!("has the unknown value {encoding}"),
            "read as differences",
        )?;
    }
    let step = (encoding != 0).then_some(components);
    let count = usize::from(r.u16("vertex count")?) * components;
    let size = component_type.bytes_per_component();
    let mut bytes = || r.bytes("vertex data", size * count);
    let array = match component_type {
        ComponentType::Byte => VertexArray::from_components(
            components,
            &summed(decode(bytes()?, i8::from_le_bytes), step, i8::wrapping_add),
        ),
        ComponentType::Short => VertexArray::from_components(
            components,
            &summed(
                decode(bytes()?, i16::from_le_bytes),
                step,
                i16::wrapping_add,
            ),
        ),
        ComponentType::Fixed => {
            let bits = summed(
                decode(bytes()?, i32::from_le_bytes),
                step,
                i32::wrapping_add,
            );
            VertexArray::from_components::<Fixed>(components, bytemuck::cast_slice(&bits))
        }
        ComponentType::Half => VertexArray::from_components(
            components,
            &decode(bytes()?, |bytes| Half::from_bits(u16::from_le_bytes(bytes))),
        ),
        ComponentType::Float => {
            let floats: std::result::Result<Vec<_>, _> =
                (0..count).map(|_| r.f32("vertex data")).collect();
            VertexArray::from_components(components, &floats?)
        }
    };
    r.spend(count, size as u64)?;
    let array = r
        .repair_or_fail(array, "the array is left out")?
        .ok_or(Stop::Lost)?;
    Ok(r.add(array))
}

fn decode<T, const SIZE: usize>(bytes: &[u8], from_bytes: impl Fn([u8; SIZE]) -> T) -> Vec<T> {
    bytes
        .as_chunks()
        .0
        .iter()
        .copied()
        .map(from_bytes)
        .collect()
}

/// With a `step`, each value is a difference from the one so many before.
fn summed<T: Copy>(mut values: Vec<T>, step: Option<usize>, add: impl Fn(T, T) -> T) -> Vec<T> {
    if let Some(step) = step {
        for at in step..values.len() {
            values[at] = add(values[at], values[at - step]);
        }
    }
    values
}

pub(super) fn vertex_buffer(r: &mut Reader<'_>) -> Made {
    let color = r.rgba("default colour")?;
    let buffer = r.scene.add(VertexBuffer::new().with_default_color(color));
    let (positions, field) = (r.optional("positions")?, r.field);
    let (bias, scale) = (r.vec3("position bias")?, r.f32("position scale")?);
    r.field = field;
    attach(r, Attribute::Positions, positions, |scene, array| {
        scene.set_positions(buffer, ScaledArray::new(array, scale, bias))
    })?;
    let normals = r.optional("normals")?;
    attach(r, Attribute::Normals, normals, |scene, array| {
        scene.set_normals(buffer, array)
    })?;
    let colors = r.optional("colours")?;
    attach(r, Attribute::Colors, colors, |scene, array| {
        scene.set_colors(buffer, array)
    })?;
    for unit in 0..unit_count(r, "texture coordinates", 20)? {
        let name = "texture coordinate array";
        let array: Option<Handle<VertexArray>> = if r.is_v2() {
            r.optional(name)?
        } else {
            r.listed(name)?
        };
        let (field, bias) = (r.field, r.vec3("texture coordinate bias")?);
        if bias.z != 0.0 && array.is_some_and(|array| r.scene[array].component_count() == 2) {
            r.tolerate_value(
                "has a third component, but the array has two",
                "it is ignored",
            )?;
        }
        let scale = r.f32("texture coordinate scale")?;
        r.field = field;
        attach(
            r,
            Attribute::TexCoords(unit),
            array.filter(|_| unit < TEXTURE_UNITS),
            |scene, array| scene.set_tex_coords(buffer, unit, ScaledArray::new(array, scale, bias)),
        )?;
    }
    if r.is_v2() {
        later_attributes(r, buffer)?;
    }
    Ok(buffer.erase())
}

/// What version 2.0 adds to a buffer.
fn later_attributes(r: &mut Reader<'_>, buffer: Handle<VertexBuffer>) -> Result<()> {
    r.bool("immutable flag")?;
    let sizes = r.optional("point sizes")?;
    attach(r, Attribute::PointSizes, sizes, |scene, array| {
        scene.set_point_sizes(buffer, array)
    })?;
    let size = r.f32("default point size")?;
    let set = r.scene[buffer].set_default_point_size(size);
    r.repair_or_fail(set, "it is 1")?;
    let (indices, weights) = (r.optional("bone indices")?, r.optional("bone weights")?);
    if indices.is_some() != weights.is_some() {
        r.repair_value(
            "and the bone indices must both be there, or neither",
            LEFT_OFF,
        )?;
    }
    let set = r.scene.set_bone_influences(buffer, indices.zip(weights));
    r.repair_or_fail(set, LEFT_OFF)?;
    for _ in 0..r.count("attributes", 23)? {
        r.string("attribute name")?;
        r.unsupported("shaders", "the attribute is skipped");
        r.optional::<VertexArray>("attribute array")?;
        r.bytes("attribute flags and default", 18)?;
    }
    Ok(())
}

/// Has `set` attach `array`, if there is one and the file's version allows it that use.
fn attach(
    r: &mut Reader<'_>,
    attribute: Attribute,
    array: Option<Handle<VertexArray>>,
    set: impl FnOnce(&mut Scene, Handle<VertexArray>) -> scene::Result<()>,
) -> Result<()> {
    let Some(array) = array else { return Ok(()) };
    let allowed = if r.is_v2() {
        Ok(())
    } else {
        attribute.check_v1(&r.scene[array])
    };
    let set = allowed.and_then(|()| set(r.scene, array));
    r.repair_or_fail(set, LEFT_OFF).map(drop)
}
