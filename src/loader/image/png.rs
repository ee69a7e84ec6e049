//! PNG images.
//!
//! Games' tools patch palettes and transparency, and leave chunks with wrong lengths and checksums.
//! The decoder panics on some of those and drops others without a word. So the chunks that decide
//! the pixels are checked and mended here, and it is given those alone.

use std::io::Cursor;

use png::{ColorType, DecodeOptions, Decoder, DecodingError, Transformations};

use super::{Decoded, flawed, undecodable};
use crate::loader::LoadError;
use crate::loader::limits::Budget;
use crate::scene::{Image2D, ImageFormat};

pub(super) const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";

const CHECKSUMS_IGNORED: &str = "its checksums are ignored";
const MOST_COLORS: usize = 256;

type Repairs = Vec<(LoadError, &'static str)>;

pub(super) fn decode(bytes: &[u8], budget: &mut Budget) -> Result<Decoded, LoadError> {
    let undecodable = |error: DecodingError| undecodable("PNG", error);
    let mut repairs = Repairs::new();
    let file = Chunks::read(bytes, &mut repairs)?.mended(&mut repairs)?;
    let decoder = |tests_adler32: bool| {
        let mut options = DecodeOptions::default();
        options.set_ignore_crc(true);
        options.set_ignore_adler32(!tests_adler32);
        let mut decoder = Decoder::new_with_options(Cursor::new(&file[..]), options);
        decoder.set_transformations(Transformations::normalize_to_color8());
        decoder
    };
    let (width, height) = decoder(false)
        .read_header_info()
        .map_err(undecodable)?
        .size();
    budget.spend_image(width, height)?;

    let (format, pixels) = match pixels(decoder(true)) {
        Ok(decoded) => decoded,
        Err(fault) => {
            repairs.push((flawed("PNG", fault), CHECKSUMS_IGNORED));
            pixels(decoder(false)).map_err(undecodable)?
        }
    };
    let image = Image2D::new(format, width, height, pixels)?;
    Ok(Decoded { image, repairs })
}

fn pixels(decoder: Decoder<Cursor<&[u8]>>) -> Result<(ImageFormat, Vec<u8>), DecodingError> {
    let mut reader = decoder.read_info()?;
    let mut pixels = vec![0; reader.output_buffer_size().unwrap_or(0)];
    let format = match reader.next_frame(&mut pixels)?.color_type {
        ColorType::Grayscale => ImageFormat::Luminance,
        ColorType::GrayscaleAlpha => ImageFormat::LuminanceAlpha,
        // Palettes have been expanded.
        ColorType::Rgb | ColorType::Indexed => ImageFormat::Rgb,
        ColorType::Rgba => ImageFormat::Rgba,
    };
    Ok((format, pixels))
}

/// The contents of the chunks that decide the pixels.
#[derive(Default)]
struct Chunks<'a> {
    header: Option<&'a [u8]>,
    palette: Option<&'a [u8]>,
    transparency: Option<&'a [u8]>,
    data: Vec<u8>,
}

impl<'a> Chunks<'a> {
    /// Reads up to the last chunk, or as far as the file goes. Of two alike, the first counts.
    fn read(bytes: &'a [u8], repairs: &mut Repairs) -> Result<Self, LoadError> {
        let (mut chunks, mut rest) = (
            Self::default(),
            bytes.get(SIGNATURE.len()..).unwrap_or_default(),
        );
        let (mut miscounted, mut misplaced) = (None, None);
        while let Some((&[a, b, c, d, ref kind @ ..], after)) = rest.split_first_chunk::<8>() {
            let length = (u32::from_be_bytes([a, b, c, d]) as usize).min(after.len());
            let (summed, (body, after)) = (&rest[4..8 + length], after.split_at(length));
            let checksum = after.first_chunk().copied().map(u32::from_be_bytes);
            rest = after.get(4..).unwrap_or_default();
            let is_misplaced = match kind {
                b"IEND" => break,
                b"IHDR" => fill(&mut chunks.header, body),
                b"PLTE" => {
                    fill(&mut chunks.palette, body)
                        || chunks.transparency.is_some()
                        || !chunks.data.is_empty()
                }
                b"tRNS" => fill(&mut chunks.transparency, body) || !chunks.data.is_empty(),
                b"IDAT" => {
                    chunks.data.extend_from_slice(body);
                    false
                }
                [b'A'..=b'Z', ..] if chunks.data.is_empty() => {
                    let cause = format_args!("it needs the unknown chunk {}", kind.escape_ascii());
                    return Err(undecodable("PNG", cause));
                }
                _ => continue,
            };
            misplaced = misplaced.or(is_misplaced.then_some(kind));
            miscounted = miscounted.or((checksum != Some(crc32fast::hash(summed))).then_some(kind));
        }
        for (kind, complaint, repair) in [
            (miscounted, "has a wrong checksum", CHECKSUMS_IGNORED),
            (
                misplaced,
                "is repeated or out of order",
                "the first of each kind is used",
            ),
        ] {
            let fault = |kind: &[u8; 4]| {
                flawed(
                    "PNG",
                    format_args!("its {} chunk {complaint}", kind.escape_ascii()),
                )
            };
            repairs.extend(kind.map(|kind| (fault(kind), repair)));
        }
        Ok(chunks)
    }

    /// A file of these chunks, with a palette and a transparency that suit its header.
    fn mended(self, repairs: &mut Repairs) -> Result<Vec<u8>, LoadError> {
        let Some(header @ &[.., depth, color_type, _, _, _]) = self.header else {
            return Err(undecodable("PNG", "it has no header"));
        };
        let color_type = ColorType::from_u8(color_type);
        let palette = self
            .palette
            .filter(|_| color_type == Some(ColorType::Indexed))
            .unwrap_or_default();
        let colors = (palette.len() / 3).min(MOST_COLORS);
        if palette.len() != 3 * colors {
            let cause = format_args!(
                "its palette has {} bytes, not 3 for each of up to 256 colours",
                palette.len()
            );
            repairs.push((flawed("PNG", cause), "the rest is dropped"));
        }
        let transparency = match (self.transparency, color_type) {
            (Some(alphas), Some(ColorType::Indexed)) => {
                if alphas.len() > colors {
                    let cause = format_args!(
                        "it has {} alpha values for a palette of {colors}",
                        alphas.len()
                    );
                    repairs.push((flawed("PNG", cause), "the rest is dropped"));
                }
                alphas[..alphas.len().min(colors)].to_vec()
            }
            (Some(key), Some(kind @ (ColorType::Grayscale | ColorType::Rgb))) => {
                color_key(key, kind.samples(), depth, repairs)
            }
            _ => Vec::new(),
        };

        let mut file = SIGNATURE.to_vec();
        for (kind, body) in [
            (b"IHDR", header),
            (b"PLTE", &palette[..3 * colors]),
            (b"tRNS", &transparency),
            (b"IDAT", &self.data),
            (b"IEND", &[]),
        ] {
            if !body.is_empty() || kind == b"IEND" {
                for part in [&(body.len() as u32).to_be_bytes()[..], kind, body, &[0; 4]] {
                    file.extend_from_slice(part);
                }
            }
        }
        Ok(file)
    }
}

/// Fills an empty place. Returns whether it was taken.
fn fill<'a>(place: &mut Option<&'a [u8]>, body: &'a [u8]) -> bool {
    let was_taken = place.is_some();
    place.get_or_insert(body);
    was_taken
}

/// The transparent colour: 16 bits a sample, of which only the lowest `depth` count.
fn color_key(given: &[u8], samples: usize, depth: u8, repairs: &mut Repairs) -> Vec<u8> {
    let key = given.get(..2 * samples).unwrap_or_default();
    if given.len() != 2 * samples {
        let cause = format_args!(
            "its transparent colour has {} bytes, not {}",
            given.len(),
            2 * samples
        );
        repairs.push((
            flawed("PNG", cause),
            if key.is_empty() {
                "it is ignored"
            } else {
                "the rest is dropped"
            },
        ));
    }
    let mask = u16::MAX >> (16 - depth.clamp(1, 16));
    let samples = key
        .as_chunks()
        .0
        .iter()
        .map(|&sample| u16::from_be_bytes(sample) & mask);
    samples.flat_map(u16::to_be_bytes).collect()
}
