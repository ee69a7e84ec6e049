//! Primitives that `KHR_draco_mesh_compression` packs.

use std::collections::BTreeMap;

use draco_core::{DataType, DecodeLimits, DecoderBuffer, ErrorKind, Mesh, MeshDecoder};
use gltf_json::accessor::{ComponentType, GenericComponentType, Type};
use gltf_json::buffer::View;
use gltf_json::mesh::{Mode, Primitive};
use gltf_json::validation::Checked::Valid;
use gltf_json::{Accessor, Index};
use serde::Deserialize;

use super::document::Document;
use super::extensions::DRACO;
use super::files::Files;
use super::{Result, invalid, item};

/// Roughly what the decoder's tables take for a triangle or a point, while it works.
const WORKING_SIZE: u64 = 128;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Packing {
    buffer_view: Index<View>,
    attributes: BTreeMap<String, u32>,
}

/// Gives each packed primitive plain accessors of its own.
pub(super) fn unpack(document: &mut Document, files: &mut Files<'_>) -> Result<()> {
    let mut meshes = std::mem::take(&mut document.root.meshes);
    for (index, mesh) in meshes.iter_mut().enumerate() {
        for (number, primitive) in mesh.primitives.iter_mut().enumerate() {
            let extensions = &document.json["meshes"][index]["primitives"][number]["extensions"];
            let Some(packing) = extensions.get(DRACO).map(Packing::deserialize) else {
                continue;
            };
            packing
                .map_err(invalid)
                .and_then(|packing| unpack_primitive(document, primitive, &packing, files))
                .map_err(|error| {
                    error.within(format_args!(
                        "meshes[{index}].primitives[{number}]: {DRACO}"
                    ))
                })?;
        }
    }
    document.root.meshes = meshes;
    Ok(())
}

fn unpack_primitive(
    document: &mut Document,
    primitive: &mut Primitive,
    packing: &Packing,
    files: &mut Files<'_>,
) -> Result<()> {
    let mesh = decode(document.view(packing.buffer_view)?.0, files)?;
    for (semantic, accessor) in &mut primitive.attributes {
        let Valid(semantic) = semantic else { continue };
        let name = semantic.to_string();
        let Some(&id) = packing.attributes.get(&name) else {
            continue;
        };
        let attribute = mesh
            .attribute_by_unique_id(id)
            .ok_or_else(|| invalid(format_args!("the data has no attribute {id} for {name}")))?;
        let width = usize::from(attribute.num_components());
        let Some(&shape) = [Type::Scalar, Type::Vec2, Type::Vec3, Type::Vec4]
            .iter()
            .find(|it| it.multiplicity() == width)
        else {
            return Err(invalid(format_args!("{name} has {width} components")));
        };
        // The accessor, and not the stream, says whether integers stand for fractions.
        let given = item(&document.root.accessors, "accessors", accessor.value())?;
        let greatest = match attribute.data_type() {
            _ if !given.normalized && !name.starts_with("COLOR_") => None,
            DataType::Int8 => Some(127.0),
            DataType::Uint8 => Some(255.0),
            DataType::Int16 => Some(32767.0),
            DataType::Uint16 => Some(65535.0),
            _ => None,
        };
        files.spend(mesh.num_points(), width * size_of::<f32>())?;
        let values = attribute.read_f32s(mesh.num_points(), width).into_iter();
        let values = values.map(|it| greatest.map_or(it, |greatest| (it / greatest).max(-1.0)));
        let bytes = values.flat_map(f32::to_le_bytes).collect();
        *accessor = add_accessor(document, bytes, ComponentType::F32, shape);
    }
    primitive.indices = None;
    if primitive.mode != Valid(Mode::Points) {
        let corners = mesh.faces().as_flattened().iter();
        let bytes = corners.flat_map(|it| it.0.to_le_bytes()).collect();
        primitive.indices = Some(add_accessor(
            document,
            bytes,
            ComponentType::U32,
            Type::Scalar,
        ));
        primitive.mode = Valid(Mode::Triangles);
    }
    Ok(())
}

fn decode(packed: &[u8], files: &mut Files<'_>) -> Result<Mesh> {
    // Many primitives may name the same data.
    files.spend(packed.len(), 1)?;
    let left = files.budget.bytes_left();
    let limits = DecodeLimits::default()
        .with_max_faces(left / WORKING_SIZE)
        .with_max_points(left / WORKING_SIZE)
        .with_max_decoded_bytes(left / 2);
    let mut mesh = Mesh::new();
    MeshDecoder::new()
        .decode(
            &mut DecoderBuffer::new(packed).with_limits(limits),
            &mut mesh,
        )
        .map_err(|error| match error.kind() {
            ErrorKind::LimitExceeded => files.budget.bytes_exhausted().into(),
            _ => invalid(format_args!("the compressed data is damaged: {error}")),
        })?;
    files.spend(mesh.num_faces(), size_of::<[u32; 3]>())?;
    for attribute in (0..mesh.num_attributes()).map(|id| mesh.attribute(id)) {
        files.spend(attribute.buffer().data_size(), 1)?;
    }
    Ok(mesh)
}

fn add_accessor(
    document: &mut Document,
    bytes: Vec<u8>,
    component: ComponentType,
    shape: Type,
) -> Index<Accessor> {
    let count = bytes.len() / (component.size() * shape.multiplicity());
    let view = document.root.push(View {
        buffer: Index::new(document.buffers.len() as u32),
        byte_length: bytes.len().into(),
        byte_offset: None,
        byte_stride: None,
        name: None,
        target: None,
        extensions: None,
        extras: None,
    });
    document.buffers.push(bytes);
    document.root.push(Accessor {
        buffer_view: Some(view),
        byte_offset: None,
        count: count.into(),
        component_type: Valid(GenericComponentType(component)),
        type_: Valid(shape),
        normalized: false,
        min: None,
        max: None,
        sparse: None,
        name: None,
        extensions: None,
        extras: None,
    })
}
