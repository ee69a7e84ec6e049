//! JPEG images.

use zune_jpeg::JpegDecoder;
use zune_jpeg::errors::DecodeErrors;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::{Decoded, flawed, undecodable};
use crate::loader::LoadError;
use crate::loader::limits::Budget;
use crate::scene::{Image2D, ImageFormat};

pub(super) const SIGNATURE: &[u8] = b"\xff\xd8\xff";

pub(super) fn decode(bytes: &[u8], budget: &mut Budget) -> Result<Decoded, LoadError> {
    let undecodable = |error: DecodeErrors| undecodable("JPEG", error);
    // The decoder's SIMD paths need not round as its scalar one does, and frames must not vary.
    let options = DecoderOptions::new_safe()
        .set_strict_mode(false)
        .set_max_width(usize::MAX)
        .set_max_height(usize::MAX);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(bytes), options);
    decoder.decode_headers().map_err(undecodable)?;
    let (width, height, components) = decoder
        .info()
        .map_or((0, 0, 0), |info| (info.width, info.height, info.components));
    budget.spend_image(width.into(), height.into())?;

    let (format, space) = match components {
        1 => (ImageFormat::Luminance, ColorSpace::Luma),
        _ => (ImageFormat::Rgb, ColorSpace::RGB),
    };
    // Unless it is strict, the decoder fills in what is missing and says nothing.
    let decode = |is_strict| {
        let options = options
            .set_strict_mode(is_strict)
            .jpeg_set_out_colorspace(space);
        JpegDecoder::new_with_options(ZCursor::new(bytes), options).decode()
    };
    let (pixels, repairs) = match decode(true) {
        Ok(pixels) => (pixels, Vec::new()),
        Err(fault) => (
            decode(false).map_err(undecodable)?,
            vec![(
                flawed("JPEG", fault),
                "as much of it as can be read is used",
            )],
        ),
    };
    let image = Image2D::new(format, width.into(), height.into(), pixels)?;
    Ok(Decoded { image, repairs })
}
