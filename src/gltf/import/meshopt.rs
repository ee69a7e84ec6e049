//! Buffer views that `EXT_meshopt_compression` or `KHR_meshopt_compression` packs.

use gltf_json::Index;
use optimesh::{indexcodec, vertexcodec, vertexfilter};
use serde::Deserialize;
use serde_json::Value;

use super::document::{Document, slice};
use super::extensions::MESHOPT;
use super::files::Files;
use super::{Result, invalid, item};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Packing {
    buffer: usize,
    #[serde(default)]
    byte_offset: u64,
    byte_length: u64,
    byte_stride: usize,
    count: usize,
    mode: Mode,
    #[serde(default)]
    filter: Filter,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
enum Mode {
    Attributes,
    Triangles,
    Indices,
}

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
enum Filter {
    #[default]
    None,
    Octahedral,
    Quaternion,
    Exponential,
    Color,
}

/// Whether a buffer is only there for programs without the extension.
pub(super) fn is_fallback(buffer: &Value) -> bool {
    MESHOPT
        .iter()
        .any(|name| buffer["extensions"][name]["fallback"] == true)
}

/// Gives each packed view a buffer of its own.
pub(super) fn unpack(document: &mut Document, files: &mut Files<'_>) -> Result<()> {
    let given = document.buffers.len();
    for (index, view) in document.root.buffer_views.iter_mut().enumerate() {
        let extensions = &document.json["bufferViews"][index]["extensions"];
        let Some((name, json)) = MESHOPT
            .iter()
            .find_map(|name| Some((name, extensions.get(name)?)))
        else {
            continue;
        };
        let bytes = decode(json, &document.buffers[..given], files)
            .map_err(|error| error.within(format_args!("bufferViews[{index}]: {name}")))?;
        view.buffer = Index::new(document.buffers.len() as u32);
        (view.byte_offset, view.byte_length) = (None, bytes.len().into());
        document.buffers.push(bytes);
    }
    Ok(())
}

fn decode(json: &Value, buffers: &[Vec<u8>], files: &mut Files<'_>) -> Result<Vec<u8>> {
    let it = Packing::deserialize(json).map_err(invalid)?;
    let buffer = item(buffers, "buffers", it.buffer)?;
    let packed = slice(
        buffer,
        it.buffer,
        it.byte_offset,
        it.byte_length,
        "its data",
    )?;
    let (count, stride) = (it.count, it.byte_stride);
    // The decoders take these for granted.
    let is_allowed = match (it.mode, it.filter) {
        (Mode::Attributes, Filter::None | Filter::Exponential) => {
            (4..=256).contains(&stride) && stride.is_multiple_of(4)
        }
        (Mode::Attributes, Filter::Octahedral | Filter::Color) => matches!(stride, 4 | 8),
        (Mode::Attributes, Filter::Quaternion) => stride == 8,
        (Mode::Triangles, Filter::None) => matches!(stride, 2 | 4) && count.is_multiple_of(3),
        (Mode::Indices, Filter::None) => matches!(stride, 2 | 4),
        _ => false,
    };
    if !is_allowed {
        return Err(invalid(format_args!(
            "mode {:?} with filter {:?} cannot have {count} elements of {stride} bytes",
            it.mode, it.filter
        )));
    }
    files.spend(count, stride.max(size_of::<u32>()))?;
    let decoded = match it.mode {
        Mode::Attributes => attributes(packed, &it),
        Mode::Triangles => indices(&it, |all| indexcodec::decode_index_buffer(all, packed)),
        Mode::Indices => indices(&it, |all| indexcodec::decode_index_sequence(all, packed)),
    };
    decoded.ok_or_else(|| invalid("the compressed data is damaged"))
}

fn indices<E>(it: &Packing, decode: impl Fn(&mut [u32]) -> Result<(), E>) -> Option<Vec<u8>> {
    let mut all = vec![0; it.count];
    decode(&mut all).ok()?;
    let narrow = |index: u32| index.to_le_bytes().into_iter().take(it.byte_stride);
    Some(all.into_iter().flat_map(narrow).collect())
}

fn attributes(packed: &[u8], it: &Packing) -> Option<Vec<u8>> {
    use vertexfilter::*;
    let mut bytes = vec![0; it.count * it.byte_stride];
    vertexcodec::decode_vertex_buffer(&mut bytes, it.count, it.byte_stride, packed).ok()?;
    match (it.filter, it.byte_stride) {
        (Filter::None, _) => {}
        (Filter::Octahedral, 4) => filter(&mut bytes, decode_filter_oct8),
        (Filter::Octahedral, _) => filter(&mut bytes, decode_filter_oct16),
        (Filter::Quaternion, _) => filter(&mut bytes, decode_filter_quat),
        (Filter::Exponential, _) => filter(&mut bytes, decode_filter_exp),
        (Filter::Color, 4) => filter(&mut bytes, decode_filter_color8),
        (Filter::Color, _) => filter(&mut bytes, decode_filter_color16),
    }
    Some(bytes)
}

/// Runs a filter on little-endian numbers that need not be aligned.
fn filter<T: bytemuck::Pod>(bytes: &mut [u8], run: fn(&mut [T])) {
    let to_native = |bytes: &mut [u8]| {
        if cfg!(target_endian = "big") {
            bytes.chunks_mut(size_of::<T>()).for_each(<[u8]>::reverse);
        }
    };
    for block in bytes.chunks_mut(4096) {
        to_native(block);
        let mut numbers: Vec<T> = bytemuck::pod_collect_to_vec(block);
        run(&mut numbers);
        block.copy_from_slice(bytemuck::cast_slice(&numbers));
        to_native(block);
    }
}
