//! Reading ZIP archives as Java does.
//!
//! Obfuscators spoil whatever Java does not look at, to keep other tools out. So only the directory's
//! names, methods and offsets count here: no checksum, no inflated size and no flag.

use std::borrow::Cow;
use std::io::{self, Write};

use miniz_oxide::inflate::stream::{InflateState, inflate};
use miniz_oxide::{DataFormat, MZFlush, MZStatus};
use rawzip::{CompressionMethod, ZipArchive};

const LOCAL_SIGNATURE: &[u8] = b"PK\x03\x04";
const LOCAL_HEADER_SIZE: usize = 30;
/// No deflated stream of nothing is longer.
const LONGEST_EMPTY_STREAM: u64 = 8;
const PIECE: usize = 4096;
/// Entries may share a stream, so one that gives next to nothing could cost time without limit.
const MOST_BYTES_A_BYTE: usize = 16;

/// Bytes 128 to 255 of IBM code page 437, in which names are written unless they are UTF-8.
const CODE_PAGE_437: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
                             └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";

/// Where a file lies in its archive.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    header_offset: usize,
    stored_size: usize,
    method: CompressionMethod,
}

/// Whether `bytes` start as an archive does, or end with the directory of one.
pub(super) fn is_archive(bytes: &[u8]) -> bool {
    let has_directory = || {
        ZipArchive::from_slice(bytes)
            .is_ok_and(|archive| matches!(archive.entries().next_entry(), Ok(Some(_))))
    };
    bytes.starts_with(LOCAL_SIGNATURE) || bytes.starts_with(b"PK\x05\x06") || has_directory()
}

/// The files with their names, in the order of the directory. Java finds `a` under the name `a/`, so
/// a folder that has contents is a file too.
pub(super) fn entries(bytes: &[u8]) -> Result<Vec<(String, Entry)>, rawzip::Error> {
    let archive = ZipArchive::from_slice(bytes)?;
    let (mut records, mut entries) = (archive.entries(), Vec::new());
    let index = |number: u64| usize::try_from(number).unwrap_or(usize::MAX);
    while let Some(record) = records.next_entry()? {
        let name = decode_name(record.file_path().as_ref()).into_owned();
        let has_contents = record.uncompressed_size_hint() > 0
            || record.compressed_size_hint() > LONGEST_EMPTY_STREAM;
        if has_contents || !name.ends_with(['/', '\\']) {
            let entry = Entry {
                header_offset: index(record.local_header_offset()),
                stored_size: index(record.compressed_size_hint()),
                method: record.compression_method(),
            };
            entries.push((name, entry));
        }
    }
    Ok(entries)
}

fn decode_name(raw: &[u8]) -> Cow<'_, str> {
    let letter = |&byte: &u8| {
        let high = byte
            .checked_sub(0x80)
            .and_then(|n| CODE_PAGE_437.chars().nth(n.into()));
        high.unwrap_or(byte.into())
    };
    str::from_utf8(raw).map_or_else(|_| raw.iter().map(letter).collect(), Cow::Borrowed)
}

impl Entry {
    pub fn read(self, archive: &[u8], out: &mut dyn Write) -> io::Result<()> {
        let data = self
            .data(archive)
            .ok_or_else(|| damaged("it is not where the directory says"))?;
        match self.method {
            CompressionMethod::STORE => out.write_all(data.get(..self.stored_size).unwrap_or(data)),
            CompressionMethod::DEFLATE => inflate_into(data, out),
            method => Err(io::Error::new(
                io::ErrorKind::Unsupported,
                format!(
                    "it is compressed by method {}, which Java does not read either",
                    method.as_u16()
                ),
            )),
        }
    }

    /// All that follows the entry's own header.
    fn data(self, archive: &[u8]) -> Option<&[u8]> {
        let (header, rest) = archive
            .get(self.header_offset..)?
            .split_first_chunk::<LOCAL_HEADER_SIZE>()?;
        let &[.., a, b, c, d] = header;
        let name_and_extra =
            usize::from(u16::from_le_bytes([a, b])) + usize::from(u16::from_le_bytes([c, d]));
        rest.get(name_and_extra..)
            .filter(|_| header.starts_with(LOCAL_SIGNATURE))
    }
}

fn inflate_into(stream: &[u8], out: &mut dyn Write) -> io::Result<()> {
    let (mut state, mut buffer) = (InflateState::new_boxed(DataFormat::Raw), [0; 4 * PIECE]);
    let (mut read, mut written) = (0, 0);
    while read <= PIECE + MOST_BYTES_A_BYTE * written {
        let piece = &stream[read..stream.len().min(read + PIECE)];
        let step = inflate(&mut state, piece, &mut buffer, MZFlush::None);
        out.write_all(&buffer[..step.bytes_written])?;
        (read, written) = (read + step.bytes_consumed, written + step.bytes_written);
        match step.status {
            Ok(MZStatus::StreamEnd) => return Ok(()),
            Ok(MZStatus::Ok) if step.bytes_consumed + step.bytes_written > 0 => {}
            _ => break,
        }
    }
    Err(damaged("its compressed data cannot be inflated"))
}

fn damaged(cause: &str) -> io::Error {
    io::Error::new(
        io::ErrorKind::InvalidData,
        format!("the entry is damaged: {cause}"),
    )
}
