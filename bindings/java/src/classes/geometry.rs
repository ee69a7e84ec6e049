//! Vertices and indices.

use m3g::glam::Vec3;
use m3g::{
    Component, Graphics3D, Handle, IndexBuffer, MAX_VERTICES, ScaledArray, Scene,
    TriangleStripArray, VertexArray, VertexBuffer,
};

use super::rules::{check_count, nth};
use crate::exception::{Kind, Result};
use crate::natives::Natives;

pub fn index_buffer(class: &mut Natives<IndexBuffer>) {
    class.getter("getIndexCount", IndexBuffer::index_count);
    class.getter("indices", |it| {
        Vec::from_iter(it.indices().map(u32::cast_signed))
    });
}

pub fn strips(class: &mut Natives<TriangleStripArray>) {
    class.constructor(|scene, (first, lengths): (usize, _)| {
        let strips = TriangleStripArray::implicit(first as u32, strip_lengths(lengths)?)?;
        Ok(scene.add(strips))
    });
    class.constructor(|scene, (indices, lengths): (Vec<i32>, _)| {
        let lengths = strip_lengths(lengths)?;
        // Spare indices may hold anything.
        let used = lengths
            .iter()
            .fold(0_usize, |sum, &it| sum.saturating_add(it as usize));
        let indices = indices.into_iter().take(used).map(|index| {
            u16::try_from(index).map_err(|_| {
                Kind::IndexOutOfBounds
                    .because(format_args!("the index {index} is not from 0 to 65535"))
            })
        });
        let indices = indices.collect::<Result<Vec<_>>>()?;
        Ok(scene.add(TriangleStripArray::new(indices, lengths)?))
    });
}

fn strip_lengths(lengths: Vec<i32>) -> Result<Vec<u32>> {
    let lengths = lengths.into_iter().map(u32::try_from);
    let lengths = lengths.collect::<std::result::Result<_, _>>();
    lengths.map_err(|_| Kind::IllegalArgument.because("a strip has a negative length"))
}

pub fn vertex_array(class: &mut Natives<VertexArray>) {
    class.constructor(|scene, (vertices, components, size): (u32, u32, _)| {
        check_count("the vertex count", vertices as usize, 1..=MAX_VERTICES)?;
        check_count("the component count", components as usize, 2..=4)?;
        Ok(scene.add(VertexArray::new(
            vertices as usize,
            components as usize,
            size,
        )?))
    });
    class.getter("getVertexCount", VertexArray::vertex_count);
    class.getter("getComponentCount", VertexArray::component_count);
    class.getter("getComponentType", VertexArray::component_type);
    class.query("bytes", components::<u8>);
    class.query("shorts", components::<i16>);
    class.setter("set", set_components::<u8>);
    class.setter("set", set_components::<i16>);
}

fn components<T: Component>(array: &VertexArray, (first, count): (usize, u32)) -> Result<Vec<T>> {
    Ok(array.get(first..first + count as usize)?.to_vec())
}

fn set_components<T: Component>(
    array: &mut VertexArray,
    (first, count, values): (usize, u32, Vec<T>),
) -> Result<()> {
    let (given, needed) = (
        values.len(),
        array.get::<T>(first..first + count as usize)?.len(),
    );
    let values = values.get(..needed).ok_or_else(|| {
        Kind::IllegalArgument.because(format_args!(
            "the vertices take {needed} values, not {given}"
        ))
    })?;
    Ok(array.set(first, values)?)
}

/// An array or null, its scale, and its bias.
type Scaled = (Option<Handle<VertexArray>>, f32, Vec<f32>);

pub fn vertex_buffer(class: &mut Natives<VertexBuffer>) {
    class.constructor(|scene, ()| Ok(scene.add(VertexBuffer::new())));
    class.getter("getVertexCount", VertexBuffer::vertex_count);
    class.getter("getDefaultColor", VertexBuffer::default_color);
    class.setter("setDefaultColor", VertexBuffer::set_default_color);
    class.getter("getNormals", VertexBuffer::normals);
    class.linker("setNormals", |scene, this, array: Option<Handle<_>>| {
        Ok(scene.set_normals(this, array)?)
    });
    class.getter("getColors", VertexBuffer::colors);
    class.linker("setColors", |scene, this, array: Option<Handle<_>>| {
        Ok(scene.set_colors(this, array)?)
    });

    class.getter("positions", |it| it.positions().map(|it| it.array));
    class.method("positionScaleBias", |scene, this, ()| {
        Ok(scale_and_bias(scene, scene[this].positions()))
    });
    class.linker("linkPositions", |scene, this, positions| {
        Ok(scene.set_positions(this, scaled_array(scene, positions, 3)?)?)
    });

    class.query("texCoords", |it, unit| {
        tex_coords(it, unit).map(|it| it.map(|it| it.array))
    });
    class.method("texCoordScaleBias", |scene, this, unit| {
        Ok(scale_and_bias(scene, tex_coords(&scene[this], unit)?))
    });
    class.linker(
        "linkTexCoords",
        |scene, this, (unit, array, scale, bias)| {
            Ok(scene.set_tex_coords(this, unit, scaled_array(scene, (array, scale, bias), 2)?)?)
        },
    );
}

fn tex_coords(buffer: &VertexBuffer, unit: usize) -> Result<Option<ScaledArray>> {
    let units = 0..Graphics3D::properties().texture_units;
    nth("texture unit", unit, units.map(|it| buffer.tex_coords(it)))
}

fn scaled_array(
    scene: &Scene,
    (array, scale, mut bias): Scaled,
    least_components: usize,
) -> Result<Option<ScaledArray>> {
    let Some(array) = array else { return Ok(None) };
    let (given, needed) = (bias.len(), scene[array].component_count());
    check_count("the array's component count", needed, least_components..=3)?;
    if given < needed {
        let complaint = format_args!("the bias has {given} components, but needs {needed}");
        return Err(Kind::IllegalArgument.because(complaint));
    }
    bias.resize(3, 0.0);
    Ok(Some(ScaledArray::new(
        array,
        scale,
        Vec3::from_slice(&bias),
    )))
}

/// The scale, and a bias for each component. Nothing if there is no array.
fn scale_and_bias(scene: &Scene, scaled: Option<ScaledArray>) -> Vec<f32> {
    scaled.map_or(
        Vec::new(),
        |ScaledArray {
             array, scale, bias, ..
         }| { [scale, bias.x, bias.y, bias.z][..=scene[array].component_count()].to_vec() },
    )
}
