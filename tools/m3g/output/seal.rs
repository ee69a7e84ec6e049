//! Telling a model that this command wrote, and that nothing has changed since, from any other.
//!
//! The text that names a file's maker ends with the CRC-32 of the rest of the file: a last line of
//! the authoring text in `.m3g`, and `asset.generator` in glTF.

use std::ops::Range;

/// What a file is written with, before it is [sealed](apply).
pub const GENERATOR: &str = concat!("m3g ", env!("CARGO_PKG_VERSION"), ", CRC-32 00000000");
const LINE_START: &str = "Converted by ";
const MARK: &str = ", CRC-32 ";
const DIGITS: usize = 8;

const M3G_IDENTIFIER: &[u8] = b"\xabJSR184\xbb\r\n\x1a\n";
/// In `.m3g` the digits are followed by a zero, and by the checksum of the header that they are in.
const M3G_HEADER_TAIL: usize = 5;

/// The authoring text to write an `.m3g` file with.
pub fn authoring(original: &str) -> String {
    format!("{}\n{LINE_START}{GENERATOR}", removed_from(original))
}

/// A maker's text as it would be without a seal, which says nothing about the model.
pub fn removed_from(text: &str) -> String {
    let is_seal = |line: &str| line.starts_with(LINE_START) && line.contains(MARK);
    let text = match text.rsplit_once('\n') {
        Some((before, last)) if is_seal(last) => before,
        None if is_seal(text) => "",
        _ => text,
    };
    let cut = text
        .split_once(MARK)
        .and_then(|(before, after)| Some((before, after.get(DIGITS..)?)));
    match cut {
        Some((before, after)) if before.contains("m3g ") => [before, after].concat(),
        _ => text.to_owned(),
    }
}

/// Fills in the digits of a file that was written with [`GENERATOR`].
pub fn apply(file: &mut [u8]) {
    let Some(end) = ends_of(GENERATOR, file).next() else {
        return;
    };
    let digits = end - DIGITS..end;
    let sum = checksum(file, digits.clone());
    file[digits].copy_from_slice(sum.as_bytes());
    if file.starts_with(M3G_IDENTIFIER) {
        let adler = simd_adler32::adler32(&&file[M3G_IDENTIFIER.len()..=end]);
        file[end + 1..end + M3G_HEADER_TAIL].copy_from_slice(&adler.to_le_bytes());
    }
}

pub fn is_intact(file: &[u8]) -> bool {
    /// Names from other files may hold the mark too, but hardly more often.
    const MOST_TRIES: usize = 4;
    ends_of(MARK, file).take(MOST_TRIES).any(|start| {
        let digits = start..start + DIGITS;
        file.get(digits.clone()) == Some(checksum(file, digits).as_bytes())
    })
}

/// The offset after each occurrence of `text`.
fn ends_of(text: &str, file: &[u8]) -> impl Iterator<Item = usize> {
    let windows = file.windows(text.len()).zip(text.len()..);
    windows.filter_map(|(window, end)| (window == text.as_bytes()).then_some(end))
}

fn checksum(file: &[u8], digits: Range<usize>) -> String {
    let tail = if file.starts_with(M3G_IDENTIFIER) {
        M3G_HEADER_TAIL
    } else {
        0
    };
    let mut crc = crc32fast::Hasher::new();
    crc.update(&file[..digits.start]);
    crc.update(file.get(digits.end + tail..).unwrap_or_default());
    format!("{:08x}", crc.finalize())
}
