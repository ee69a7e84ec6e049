//! PNG and JPEG decoding, and the images that repairs call for.

use std::fmt::Display;
use std::io::Cursor;

use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::limits::Budget;
use super::{LoadError, LoadErrorKind};
use crate::scene::{self, Color, Image2D, ImageFormat};

const PNG_SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
const JPEG_SIGNATURE: &[u8] = b"\xff\xd8\xff";

/// What to make of an image whose checksums are wrong, as when a game's tools patched its palette.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Checksums {
    Test,
    Ignore,
}

pub(crate) fn is_image(bytes: &[u8]) -> bool {
    bytes.starts_with(PNG_SIGNATURE) || bytes.starts_with(JPEG_SIGNATURE)
}

/// Decodes a PNG or JPEG image, charging its pixels before they are allocated.
pub(crate) fn decode(
    bytes: &[u8],
    checksums: Checksums,
    budget: &mut Budget,
) -> Result<Image2D, LoadError> {
    if bytes.starts_with(JPEG_SIGNATURE) {
        decode_jpeg(bytes, budget)
    } else {
        decode_png(bytes, checksums, budget)
    }
}

fn damaged(format: &str, cause: impl Display) -> LoadError {
    let message = format!("the {format} image cannot be decoded: {cause}");
    LoadError::new(LoadErrorKind::Image, message.trim_end())
}

fn decode_png(
    bytes: &[u8],
    checksums: Checksums,
    budget: &mut Budget,
) -> Result<Image2D, LoadError> {
    let damaged = |error: png::DecodingError| damaged("PNG", error);
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    decoder.ignore_checksums(checksums == Checksums::Ignore);
    let (width, height) = decoder.read_header_info().map_err(damaged)?.size();
    budget.spend_image(width, height)?;

    let mut reader = decoder.read_info().map_err(damaged)?;
    let mut pixels = vec![0; reader.output_buffer_size().unwrap_or(0)];
    let frame = reader.next_frame(&mut pixels).map_err(damaged)?;
    let format = match frame.color_type {
        png::ColorType::Grayscale => ImageFormat::Luminance,
        png::ColorType::GrayscaleAlpha => ImageFormat::LuminanceAlpha,
        // Palettes have been expanded.
        png::ColorType::Rgb | png::ColorType::Indexed => ImageFormat::Rgb,
        png::ColorType::Rgba => ImageFormat::Rgba,
    };
    Ok(Image2D::new(format, frame.width, frame.height, pixels)?)
}

fn decode_jpeg(bytes: &[u8], budget: &mut Budget) -> Result<Image2D, LoadError> {
    let damaged = |error: zune_jpeg::errors::DecodeErrors| damaged("JPEG", error);
    // The decoder's SIMD paths need not round as its scalar one does, and frames must not vary.
    let options = DecoderOptions::new_safe()
        .set_max_width(usize::MAX)
        .set_max_height(usize::MAX);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(bytes), options);
    decoder.decode_headers().map_err(damaged)?;
    let (width, height, components) = decoder
        .info()
        .map_or((0, 0, 0), |info| (info.width, info.height, info.components));
    budget.spend_image(width.into(), height.into())?;

    let (format, space) = match components {
        1 => (ImageFormat::Luminance, ColorSpace::Luma),
        _ => (ImageFormat::Rgb, ColorSpace::RGB),
    };
    let mut decoder =
        JpegDecoder::new_with_options(ZCursor::new(bytes), options.jpeg_set_out_colorspace(space));
    let pixels = decoder.decode().map_err(damaged)?;
    Ok(Image2D::new(format, width.into(), height.into(), pixels)?)
}

/// A light chequerboard, which shows a model's shape and its texture mapping.
pub(crate) fn placeholder() -> scene::Result<Image2D> {
    Image2D::from_fn(ImageFormat::Rgb, 64, 64, |x, y| {
        Color::from_rgb(if (x / 8 + y / 8) % 2 == 0 {
            0xe6e6e6
        } else {
            0xb48cb4
        })
    })
}
