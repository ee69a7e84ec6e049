//! The binary container: a header, a chunk of JSON and a chunk of data.

use crate::loader::lfs_pointer;
use crate::{LoadError, LoadErrorKind, Source};

const MAGIC: &[u8; 4] = b"glTF";
const VERSION: u32 = 2;
const JSON: &[u8; 4] = b"JSON";
const DATA: &[u8; 4] = b"BIN\0";
const HEADER_SIZE: usize = 12;
const CHUNK_HEADER_SIZE: usize = 8;

/// Whether `bytes` start as a `.glb` file does, or as the JSON of a `.gltf` file.
pub fn is_gltf(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC) || without_mark(bytes).trim_ascii_start().starts_with(b"{")
}

/// Whether its name says that it is JSON, whatever it starts with.
pub(crate) fn has_json_name(source: &Source) -> bool {
    source.name().to_ascii_lowercase().ends_with(".gltf")
}

/// Editors on Windows put a byte order mark before JSON.
fn without_mark(text: &[u8]) -> &[u8] {
    text.strip_prefix(b"\xef\xbb\xbf").unwrap_or(text)
}

/// The JSON of either kind of file, and the data chunk if there is one. `repair` is told of each
/// flaw and what is done about it, and may refuse.
pub(super) fn split(
    source: &Source,
    mut repair: impl FnMut(LoadError, &str) -> Result<(), LoadError>,
) -> Result<(&[u8], Option<&[u8]>), LoadError> {
    let bytes = source.bytes();
    if !is_gltf(bytes) && (!has_json_name(source) || lfs_pointer(bytes).is_some()) {
        let message = lfs_pointer(bytes)
            .unwrap_or("not a glTF file: it starts with neither \"glTF\" nor JSON");
        return Err(LoadError::new(LoadErrorKind::NotGltf, message));
    }
    if !bytes.starts_with(MAGIC) {
        return Ok((without_mark(bytes), None));
    }
    let version = word(bytes, 4)?;
    if version != VERSION as usize {
        let message = format!("binary glTF version {version} is not supported, only version 2");
        return Err(LoadError::new(LoadErrorKind::Version, message));
    }
    let declared = bytes.get(HEADER_SIZE..word(bytes, 8)?);
    if declared.is_none() {
        repair(truncated(), "the length in its header is ignored")?;
    }
    let mut rest = declared.unwrap_or(&bytes[HEADER_SIZE..]);
    let (mut json, mut data) = (None, None);
    while !rest.is_empty() {
        let end = word(rest, 0).map(|length| length.saturating_add(CHUNK_HEADER_SIZE));
        let Some((chunk, after)) = end.ok().and_then(|end| rest.split_at_checked(end)) else {
            json.and(data).ok_or_else(truncated)?;
            repair(truncated(), "what follows its data is ignored")?;
            break;
        };
        let (header, body) = chunk.split_at(CHUNK_HEADER_SIZE);
        if header.ends_with(JSON) {
            json = json.or(Some(body));
        } else if header.ends_with(DATA) {
            data = data.or(Some(body));
        }
        rest = after;
    }
    let no_json = || LoadError::new(LoadErrorKind::Structure, "the file has no JSON chunk");
    Ok((json.ok_or_else(no_json)?, data))
}

fn word(bytes: &[u8], offset: usize) -> Result<usize, LoadError> {
    let word = bytes
        .get(offset..)
        .and_then(<[u8]>::first_chunk)
        .ok_or_else(truncated)?;
    Ok(u32::from_le_bytes(*word) as usize)
}

fn truncated() -> LoadError {
    let message = "the file is truncated: it is shorter than its header or a chunk says";
    LoadError::new(LoadErrorKind::Truncated, message)
}

pub(super) fn join(json: &[u8], data: &[u8]) -> Vec<u8> {
    let mut file = [&MAGIC[..], &VERSION.to_le_bytes(), &[0; 4]].concat();
    for (kind, body, padding) in [(JSON, json, b' '), (DATA, data, 0)] {
        if !body.is_empty() {
            file.extend((body.len().next_multiple_of(4) as u32).to_le_bytes());
            file.extend(kind);
            file.extend(body);
            file.resize(file.len().next_multiple_of(4), padding);
        }
    }
    let length = file.len() as u32;
    file[8..HEADER_SIZE].copy_from_slice(&length.to_le_bytes());
    file
}
