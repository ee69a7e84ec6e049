//! MTL's materials as glTF's.

use std::collections::HashMap;

use glam::Vec3;
use gltf_json::texture::WrappingMode;
use serde_json::{Value, json};

use super::{Files, ITEM_SIZE, Result, Warnings};
use crate::gltf::import::names::title;
use crate::gltf::{WarningKind, color};
use crate::obj::geometry::Geometry;
use crate::obj::materials::{self, Map, Material};

/// The diffuse colour of a surface that has no other.
const GREY: Vec3 = Vec3::splat(0.8);

/// A document of the materials that are used, in their order, and then one for faces without.
pub(super) fn translate(
    geometry: &Geometry,
    files: &mut Files<'_>,
    warnings: &mut Warnings,
) -> Result<Value> {
    let (mut defined, mut is_complete) = (HashMap::new(), true);
    for library in geometry.libraries.list.iter().flat_map(|it| file_names(it)) {
        let library = uri(library.trim_matches('"'));
        let bytes = match files.read(&library) {
            Ok(bytes) => bytes,
            Err(fault) => {
                files.repair(fault.within("mtllib"), "its materials are plain")?;
                is_complete = false;
                continue;
            }
        };
        let folder = &library[..library.rfind('/').map_or(0, |at| at + 1)];
        for material in materials::read(&bytes, &mut files.budget)? {
            files.spend(folder.len(), 1)?;
            defined
                .entry(material.name.clone())
                .or_insert((material, folder.to_owned()));
        }
    }
    let (mut textures, mut list) = (Textures::default(), Vec::new());
    let (plain, has_colors) = (Default::default(), !geometry.colors.is_empty());
    let names = geometry.materials.list.iter().map(Some).chain([None]);
    for (index, name) in names.enumerate() {
        files.spend(1, ITEM_SIZE)?;
        let found = name.and_then(|name| defined.get(name));
        let (material, folder) = found.unwrap_or(&plain);
        let title = title("materials", index, name.map(String::as_str));
        if found.is_none() && name.is_some() && is_complete {
            let message = "no MTL file defines it, so it is plain";
            warnings.add(WarningKind::Material, &title, message);
        }
        if material.has_bump_map {
            let message = "M3G has no bump maps, so it is left out";
            warnings.add(WarningKind::Material, &title, message);
        }
        let mut json = convert(material, has_colors, &mut |map| textures.add(map, folder));
        json["name"] = json!(name);
        list.push(json);
    }
    let clamp = WrappingMode::ClampToEdge;
    Ok(json!({
        "materials": list,
        "textures": textures.textures,
        "images": textures.images,
        "samplers": [{}, {"wrapS": clamp, "wrapT": clamp}],
    }))
}

fn convert(it: &Material, has_colors: bool, texture: &mut dyn FnMut(&Map) -> Value) -> Value {
    // Exporters write a black colour beside a map that takes its place.
    let beside = |color: Option<Vec3>, is_replaced: bool, usual: Vec3| match color {
        None | Some(Vec3::ZERO) if is_replaced => Vec3::ONE,
        _ => color.unwrap_or(usual).map(color::decode),
    };
    let is_painted = it.diffuse_map.is_some() || has_colors;
    // The reverse of the match that makes a shininess of a roughness.
    let roughness = match (it.shininess, it.specular) {
        (None, _) | (_, Some(Vec3::ZERO)) => 1.0,
        (Some(exponent), _) => (2.0 / (exponent.max(0.0) + 2.0)).sqrt().sqrt(),
    };
    let is_blended = it.opacity() < 1.0 || it.opacity_map.is_some();
    json!({
        "pbrMetallicRoughness": {
            "baseColorFactor": beside(it.diffuse, is_painted, GREY).extend(it.opacity()),
            "baseColorTexture": it.diffuse_map.as_ref().map(&mut *texture),
            "metallicFactor": 0,
            "roughnessFactor": roughness,
        },
        "emissiveFactor": beside(it.emissive, it.emissive_map.is_some(), Vec3::ZERO),
        "emissiveTexture": it.emissive_map.as_ref().map(&mut *texture),
        // glTF has no such map, so only a document made here is asked for it.
        "opacityTexture": it.opacity_map.as_ref().map(texture),
        "alphaMode": if is_blended { "BLEND" } else { "OPAQUE" },
        // The format does not say which side is seen, and files wind their faces either way.
        "doubleSided": true,
    })
}

#[derive(Default)]
struct Textures {
    textures: Vec<Value>,
    images: Vec<Value>,
    by_uri: HashMap<String, usize>,
}

impl Textures {
    /// `folder` is that of the MTL file.
    fn add(&mut self, map: &Map, folder: &str) -> Value {
        let mut uri = uri(&map.file);
        if !uri.starts_with('/') && !uri.contains(':') {
            uri.insert_str(0, folder);
        }
        let source = *self.by_uri.entry(uri).or_insert_with_key(|uri| {
            self.images.push(json!({"uri": uri, "name": map.file}));
            self.images.len() - 1
        });
        self.textures
            .push(json!({"source": source, "sampler": u8::from(map.is_clamped)}));
        let offset = [map.offset.x, 1.0 - map.scale.y - map.offset.y];
        json!({
            "index": self.textures.len() - 1,
            "extensions": {"KHR_texture_transform": {"scale": map.scale, "offset": offset}},
        })
    }
}

fn uri(path: &str) -> String {
    path.replace('%', "%25").replace('\\', "/")
}

/// Spaces part the names of several libraries, but exporters also leave them in a single name.
fn file_names(text: &str) -> Vec<&str> {
    let is_library = |word: &str| word.to_ascii_lowercase().ends_with(".mtl");
    if text.split_whitespace().all(is_library) {
        text.split_whitespace().collect()
    } else {
        vec![text]
    }
}
