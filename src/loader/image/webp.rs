//! WebP images, which glTF files may have and M3G files may not.

use std::io::Cursor;

use image_webp::{DecodingError, WebPDecoder};

use super::{Decoded, undecodable};
use crate::loader::LoadError;
use crate::loader::limits::Budget;
use crate::scene::{Image2D, ImageFormat};

pub(crate) fn decode(bytes: &[u8], budget: &mut Budget) -> Result<Decoded, LoadError> {
    let undecodable = |error: DecodingError| undecodable("WebP", error);
    let mut decoder = WebPDecoder::new(Cursor::new(bytes)).map_err(undecodable)?;
    // A texture cannot be one, and the decoder panics on some damaged frames.
    if decoder.is_animated() {
        return Err(super::undecodable("WebP", "it is an animation"));
    }
    let (width, height) = decoder.dimensions();
    budget.spend_image(width, height)?;
    decoder.set_memory_limit(bytes.len());
    let format = if decoder.has_alpha() {
        ImageFormat::Rgba
    } else {
        ImageFormat::Rgb
    };
    let mut pixels = vec![0; width as usize * height as usize * format.bytes_per_pixel()];
    decoder.read_image(&mut pixels).map_err(undecodable)?;
    Ok(Decoded {
        image: Image2D::new(format, width, height, pixels)?,
        repairs: Vec::new(),
    })
}
