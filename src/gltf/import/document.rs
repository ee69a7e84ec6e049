//! The JSON of a file and its buffers.
//!
//! The JSON is read twice. The untyped pass comes first, so that a file which requires an unknown
//! extension is refused for that and not for whatever the extension changes. It also keeps what
//! `gltf_json` has no place for, and mends the valid forms that it cannot read. Compressed data is
//! unpacked here, so that all else sees plain accessors.

use std::fmt::Display;

use gltf_json::buffer::View;
use gltf_json::{Index, Root};
use serde_json::Value;

use super::files::Files;
use super::{Result, extensions, invalid, item, json, mend};
use crate::gltf::state::STATE;
use crate::gltf::warning::Warnings;
use crate::gltf::{WarningKind, container};
use crate::{LoadError, LoadErrorKind, Source};

pub(super) struct Document {
    pub root: Root,
    /// The same untyped, for extensions and for the colours and coordinates of morph targets.
    pub json: Value,
    pub buffers: Vec<Vec<u8>>,
    pub format: Format,
}

/// What a document was read from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Format {
    Gltf,
    /// glTF that was exported from M3G, and so means what M3G does.
    Exported,
    #[cfg(feature = "obj")]
    Obj,
}

impl Format {
    pub fn name(self) -> &'static str {
        match self {
            Self::Gltf | Self::Exported => "glTF",
            #[cfg(feature = "obj")]
            Self::Obj => "OBJ",
        }
    }
}

impl Document {
    pub fn read(source: &Source, files: &mut Files<'_>, warnings: &mut Warnings) -> Result<Self> {
        #[cfg(feature = "obj")]
        if !container::is_gltf(source.bytes()) && crate::obj::is_obj(source.bytes()) {
            return super::obj::read(source.bytes(), files, warnings);
        }
        files.spend(source.bytes().len(), 1)?;
        let (text, chunk) = container::split(source, |fault, how| files.repair(fault, how))?;
        let mut json = json::untyped(text, files)?;
        mend::whole_numbers(&mut json);
        mend::flaws(&mut json, files)?;
        check_version(&json)?;
        extensions::check(&json, warnings)?;
        mend(&mut json, warnings);
        let root = json::typed(&json, text)?;
        let is_ours = root.extensions_used.iter().any(|name| name == STATE);
        let mut document = Self {
            root,
            json,
            buffers: Vec::new(),
            format: if is_ours {
                Format::Exported
            } else {
                Format::Gltf
            },
        };
        document.read_buffers(chunk, files)?;
        Ok(document)
    }

    fn read_buffers(&mut self, mut chunk: Option<&[u8]>, files: &mut Files<'_>) -> Result<()> {
        for (index, buffer) in self.root.buffers.iter().enumerate() {
            self.buffers.push(match (&buffer.uri, chunk.take()) {
                #[cfg(feature = "meshopt")]
                _ if super::meshopt::is_fallback(&self.json["buffers"][index]) => Vec::new(),
                (Some(uri), _) => files
                    .read(uri)
                    .map_err(|error| error.within(format_args!("buffers[{index}]")))?,
                (None, chunk) => chunk.unwrap_or_default().to_vec(),
            });
        }
        #[cfg(feature = "meshopt")]
        super::meshopt::unpack(self, files)?;
        #[cfg(feature = "draco")]
        super::draco::unpack(self, files)?;
        Ok(())
    }

    pub fn is_ours(&self) -> bool {
        self.format == Format::Exported
    }

    /// The map for alpha alone that an MTL file gives a material, or null.
    pub fn opacity_map<'a>(&self, material: &'a Value) -> &'a Value {
        if matches!(self.format, Format::Gltf | Format::Exported) {
            return &Value::Null;
        }
        &material["opacityTexture"]
    }

    /// The bytes of a view, and its stride if it has one.
    pub fn view(&self, index: Index<View>) -> Result<(&[u8], Option<usize>)> {
        let view = item(&self.root.buffer_views, "bufferViews", index.value())?;
        let (buffer, start) = (view.buffer.value(), view.byte_offset.unwrap_or_default().0);
        let bytes = item(&self.buffers, "buffers", buffer)?;
        let what = format_args!("bufferViews[{index}]");
        Ok((
            slice(bytes, buffer, start, view.byte_length.0, what)?,
            view.byte_stride.map(|stride| stride.0),
        ))
    }

    /// The accessor by which a morph target changes an attribute, if it does.
    pub fn target_accessor(
        &self,
        [mesh, primitive, target]: [usize; 3],
        attribute: &str,
    ) -> Result<Option<usize>> {
        match &self.json["meshes"][mesh]["primitives"][primitive]["targets"][target][attribute] {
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

/// Some of the `bytes` of the buffer at `index`.
pub(super) fn slice(
    bytes: &[u8],
    index: usize,
    start: u64,
    length: u64,
    what: impl Display,
) -> Result<&[u8]> {
    let (end, size) = (start.saturating_add(length), bytes.len());
    if end > size as u64 {
        let message = format!("{what} ends at byte {end}, but buffers[{index}] has {size}");
        return Err(LoadError::new(LoadErrorKind::Truncated, message));
    }
    Ok(&bytes[start as usize..end as usize])
}

fn check_version(json: &Value) -> Result<()> {
    let asset = &json["asset"];
    let Some(version) = asset["version"].as_str() else {
        return Err(LoadError::new(
            LoadErrorKind::NotGltf,
            "not a glTF file: the JSON that starts at line 1 has no asset.version",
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

/// Gives empty scenes a list of nodes, and drops the channels that cannot be played.
fn mend(json: &mut Value, warnings: &mut Warnings) {
    fn elements<'a>(
        json: &'a mut Value,
        list: &str,
    ) -> impl Iterator<Item = &'a mut Value> + use<'a> {
        json.get_mut(list)
            .and_then(Value::as_array_mut)
            .into_iter()
            .flatten()
    }
    for scene in elements(json, "scenes").filter_map(Value::as_object_mut) {
        scene.entry("nodes").or_insert(Value::Array(Vec::new()));
    }
    for (index, animation) in elements(json, "animations").enumerate() {
        let Some(channels) = animation.get_mut("channels").and_then(Value::as_array_mut) else {
            continue;
        };
        channels.retain_mut(|channel| {
            let mut missing = Value::Null;
            let mended =
                super::pointer::mend_target(channel.get_mut("target").unwrap_or(&mut missing));
            let subject = format!("animations[{index}]");
            mended
                .map_err(|loss| warnings.add(WarningKind::Animation, &subject, loss))
                .is_ok()
        });
    }
}
