//! The JSON of a file and its buffers.
//!
//! The JSON is read twice. The untyped pass comes first, so that a file which requires an unknown
//! extension is refused for that and not for whatever the extension changes. It also keeps what
//! `gltf_json` has no place for, and mends the valid forms that it cannot read.

use gltf_json::buffer::View;
use gltf_json::{Index, Root};
use serde_json::Value;

use super::files::Files;
use super::{Result, invalid, item};
use crate::gltf::state::{STATE, VISIBILITY};
use crate::gltf::warning::Warnings;
use crate::gltf::{WarningKind, container};
use crate::{LoadError, LoadErrorKind};

const EXTENSIONS: [&str; 7] = [
    "KHR_lights_punctual",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_unlit",
    "KHR_mesh_quantization",
    "KHR_texture_transform",
    VISIBILITY,
    STATE,
];

/// Roughly the memory that a JSON object takes once it is parsed, and any other value.
const OBJECT_SIZE: usize = 512;
const VALUE_SIZE: usize = 32;

pub(super) struct Document {
    pub root: Root,
    /// Untyped, for the colours and texture coordinates of morph targets.
    meshes: Value,
    buffers: Vec<Vec<u8>>,
}

impl Document {
    pub fn read(bytes: &[u8], files: &mut Files<'_>, warnings: &mut Warnings) -> Result<Self> {
        files.spend(bytes.len(), 1)?;
        let (text, mut chunk) = container::split(bytes)?;
        files.spend(
            text.iter().filter(|&&byte| byte == b'{').count(),
            OBJECT_SIZE,
        )?;
        files.spend(
            text.iter().filter(|byte| b",[".contains(byte)).count(),
            VALUE_SIZE,
        )?;
        let mut json: Value =
            serde_json::from_slice(text).map_err(|error| malformed(text, &error))?;
        check_version(&json)?;
        check_extensions(&json, warnings)?;
        let mended = mend(&mut json, warnings).then(|| json.to_string());
        let text = mended.as_ref().map_or(text, String::as_bytes);
        let root = Root::from_slice(text).map_err(|error| malformed(text, &error))?;

        let mut buffers = Vec::new();
        for (index, buffer) in root.buffers.iter().enumerate() {
            buffers.push(match (&buffer.uri, chunk.take()) {
                (Some(uri), _) => files
                    .read(uri)
                    .map_err(|error| error.within(format_args!("buffers[{index}]")))?,
                (None, chunk) => chunk.unwrap_or_default().to_vec(),
            });
        }
        Ok(Self {
            root,
            meshes: json["meshes"].take(),
            buffers,
        })
    }

    /// The bytes of a view, and its stride if it has one.
    pub fn view(&self, index: Index<View>) -> Result<(&[u8], Option<usize>)> {
        let view = item(&self.root.buffer_views, "bufferViews", index.value())?;
        let buffer = item(&self.buffers, "buffers", view.buffer.value())?;
        let start = view.byte_offset.unwrap_or_default().0;
        let end = start.saturating_add(view.byte_length.0);
        if end > buffer.len() as u64 {
            let message = format!(
                "bufferViews[{index}] ends at byte {end}, but buffers[{}] has {}",
                view.buffer,
                buffer.len()
            );
            return Err(LoadError::new(LoadErrorKind::Truncated, message));
        }
        Ok((
            &buffer[start as usize..end as usize],
            view.byte_stride.map(|stride| stride.0),
        ))
    }

    /// The accessor by which a morph target changes an attribute, if it does.
    pub fn target_accessor(
        &self,
        [mesh, primitive, target]: [usize; 3],
        attribute: &str,
    ) -> Result<Option<usize>> {
        match &self.meshes[mesh]["primitives"][primitive]["targets"][target][attribute] {
            Value::Null => Ok(None),
            value => match value.as_u64().map(usize::try_from) {
                Some(Ok(index)) => Ok(Some(index)),
                _ => Err(invalid(format_args!(
                    "{attribute} of morph target {target} is no index"
                ))),
            },
        }
    }
}

/// Quotes the text before the fault, since a column is no help in a `.glb` file.
fn malformed(text: &[u8], error: &serde_json::Error) -> LoadError {
    let line = text
        .split(|&byte| byte == b'\n')
        .nth(error.line().saturating_sub(1))
        .unwrap_or_default();
    let end = error.column().min(line.len());
    let before = String::from_utf8_lossy(&line[end.saturating_sub(48)..end]);
    let kind = if error.is_eof() {
        LoadErrorKind::Truncated
    } else {
        LoadErrorKind::Structure
    };
    LoadError::new(
        kind,
        format_args!(
            "the JSON is not valid glTF: {error}, after `{}`",
            before.trim()
        ),
    )
}

fn check_version(json: &Value) -> Result<()> {
    let asset = &json["asset"];
    let Some(version) = asset["version"].as_str() else {
        return Err(LoadError::new(
            LoadErrorKind::NotGltf,
            "not an M3G or glTF file: it is JSON without asset.version",
        ));
    };
    let needed = asset["minVersion"]
        .as_str()
        .unwrap_or(if version.starts_with("2.") {
            "2.0"
        } else {
            version
        });
    if needed != "2.0" {
        let message = format!("glTF version {needed} is not supported, only 2.0");
        return Err(LoadError::new(LoadErrorKind::Version, message));
    }
    Ok(())
}

fn check_extensions(json: &Value, warnings: &mut Warnings) -> Result<()> {
    let unknown = |list: &str| {
        let names = json[list]
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(Value::as_str);
        Vec::from_iter(names.filter(|name| !EXTENSIONS.contains(name)))
    };
    let required = unknown("extensionsRequired");
    if !required.is_empty() {
        let message = format!(
            "it requires {}, which is not supported; export it again without",
            required.join(" and ")
        );
        return Err(LoadError::new(LoadErrorKind::Unsupported, message));
    }
    for name in unknown("extensionsUsed") {
        warnings.add(
            WarningKind::Extension,
            "the file",
            format_args!("the extension {name} is ignored"),
        );
    }
    Ok(())
}

/// Gives empty scenes a list of nodes, and drops channels that animate no node. Returns whether
/// anything changed.
fn mend(json: &mut Value, warnings: &mut Warnings) -> bool {
    fn elements<'a>(
        json: &'a mut Value,
        list: &str,
    ) -> impl Iterator<Item = &'a mut Value> + use<'a> {
        json.get_mut(list)
            .and_then(Value::as_array_mut)
            .into_iter()
            .flatten()
    }
    let mut is_changed = false;
    for scene in elements(json, "scenes").filter_map(Value::as_object_mut) {
        is_changed |= !scene.contains_key("nodes");
        scene.entry("nodes").or_insert(Value::Array(Vec::new()));
    }
    for (index, animation) in elements(json, "animations").enumerate() {
        let Some(channels) = animation.get_mut("channels").and_then(Value::as_array_mut) else {
            continue;
        };
        let count = channels.len();
        channels.retain(|channel| !channel["target"]["node"].is_null());
        if channels.len() < count {
            is_changed = true;
            let message = "channels that animate anything but a node are left out";
            warnings.add(
                WarningKind::Animation,
                &format!("animations[{index}]"),
                message,
            );
        }
    }
    is_changed
}
