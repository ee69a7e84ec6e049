//! An OBJ file as the glTF document that says the same.

mod materials;
mod primitives;

use std::collections::BTreeMap;

use gltf_json::mesh::Mode;
use serde_json::{Value, json};

use super::Result;
use super::document::{Document, Format};
use super::files::Files;
use crate::gltf::WarningKind;
use crate::gltf::warning::Warnings;
use crate::obj::geometry::Geometry;
use crate::{LoadError, LoadErrorKind, PrimitiveType};

/// Roughly what the JSON of a primitive or a material takes, with all that it refers to.
const ITEM_SIZE: usize = 8192;

/// Each object or group becomes a node, with a primitive for each material.
pub(super) fn read(
    bytes: &[u8],
    files: &mut Files<'_>,
    warnings: &mut Warnings,
) -> Result<Document> {
    files.spend(bytes.len(), 1)?;
    let mut geometry = Geometry::read(bytes, &mut files.budget)?;
    let fault = geometry.fault.take();
    if geometry.elements.is_empty() {
        if let Some(fault) = fault {
            return Err(fault);
        }
        if geometry.has_curves {
            let message = "the OBJ file has only free-form curves or surfaces; export polygons";
            return Err(LoadError::new(LoadErrorKind::Unsupported, message));
        }
        geometry.add_points(&mut files.budget)?;
    }
    if let Some(fault) = fault {
        files.repair(fault, "what cannot be read is left out")?;
    }
    if geometry.has_curves {
        let message = "free-form curves and surfaces are left out";
        warnings.add(WarningKind::Geometry, "the file", message);
    }

    let mut json = materials::translate(&geometry, files, warnings)?;
    let (mut lists, mut objects) = (Lists::default(), BTreeMap::<_, Vec<_>>::new());
    for (key, primitive) in primitives::gather(&geometry, files)? {
        let mut attributes = json!({"POSITION": lists.floats(&primitive.positions)});
        for (name, accessor) in [
            ("NORMAL", lists.floats(&primitive.normals)),
            ("TEXCOORD_0", lists.floats(&primitive.tex_coords)),
            ("COLOR_0", lists.floats(&primitive.colors)),
        ] {
            if let Some(accessor) = accessor {
                attributes[name] = accessor.into();
            }
        }
        let indices = primitive.indices.iter().flat_map(|it| it.to_le_bytes());
        let mode = match primitive.kind {
            PrimitiveType::PointSprites => Mode::Points,
            PrimitiveType::Lines => Mode::Lines,
            PrimitiveType::Triangles => Mode::Triangles,
        };
        objects.entry(key.object).or_default().push(json!({
            "attributes": attributes,
            "indices": lists.accessor(indices.collect(), gltf_json::accessor::UNSIGNED_INT, 1),
            "mode": mode,
            "material": key.material.unwrap_or(geometry.materials.list.len()),
        }));
    }
    let name = |object: &Option<usize>| object.map(|it| &geometry.objects.list[it]);
    let nodes = objects.keys().zip(0_usize..);
    json["nodes"] = nodes
        .map(|(object, mesh)| json!({"name": name(object), "mesh": mesh}))
        .collect();
    let meshes = objects.into_values();
    json["meshes"] = meshes.map(|it| json!({"primitives": it})).collect();
    json["accessors"] = lists.accessors.into();
    json["bufferViews"] = lists.views.into();
    json["asset"] = json!({"version": "2.0"});
    let root = gltf_json::Root::from_str(&json.to_string()).map_err(super::invalid)?;
    Ok(Document {
        root,
        json,
        buffers: lists.buffers,
        format: Format::Obj,
    })
}

/// Accessors, each with a view and a buffer of the same number.
#[derive(Default)]
struct Lists {
    accessors: Vec<Value>,
    views: Vec<Value>,
    buffers: Vec<Vec<u8>>,
}

impl Lists {
    fn floats<const N: usize>(&mut self, values: &[[f32; N]]) -> Option<usize> {
        let bytes = values.as_flattened().iter().flat_map(|it| it.to_le_bytes());
        (!values.is_empty()).then(|| self.accessor(bytes.collect(), gltf_json::accessor::FLOAT, N))
    }

    /// Of components that take four bytes.
    fn accessor(&mut self, bytes: Vec<u8>, component: u32, width: usize) -> usize {
        let index = self.accessors.len();
        let shape = ["SCALAR", "VEC2", "VEC3"][width - 1];
        let count = bytes.len() / 4 / width;
        self.accessors.push(
            json!({"bufferView": index, "componentType": component, "type": shape, "count": count}),
        );
        self.views
            .push(json!({"buffer": index, "byteLength": bytes.len()}));
        self.buffers.push(bytes);
        index
    }
}
