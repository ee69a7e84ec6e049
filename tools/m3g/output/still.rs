//! Writing one picture.

use std::io::{self, Write};
use std::path::Path;

use image_webp::WebPEncoder;
use m3g::{Frame, OutputFile};

use super::StillFormat;
use super::movie::gif;
use crate::failure::{Failure, Result};

/// From 90 up the encoder keeps colour at full resolution, which sharp edges need.
const JPEG_QUALITY: u8 = 92;

pub fn save(frame: &Frame, format: StillFormat, path: &Path) -> Result {
    let saved = OutputFile::create(path).and_then(|mut file| {
        write(frame, format, &mut file)?;
        file.commit()
    });
    saved.map_err(|error| Failure::writing(path, error))
}

pub fn write(frame: &Frame, format: StillFormat, out: &mut dyn Write) -> io::Result<()> {
    let (pixels, width, height) = (frame.pixels(), frame.width(), frame.height());
    // These two encoders wrap the writer's errors in their own, so they write to memory.
    let mut bytes = Vec::new();
    match format {
        StillFormat::Png => return frame.write_png(out),
        StillFormat::Gif => return gif::write_still(out, frame),
        StillFormat::Jpeg => jpeg_encoder::Encoder::new(&mut bytes, JPEG_QUALITY)
            .encode(
                pixels,
                width as u16,
                height as u16,
                jpeg_encoder::ColorType::Rgba,
            )
            .map_err(io::Error::other)?,
        StillFormat::Webp => WebPEncoder::new(&mut bytes)
            .encode(pixels, width, height, image_webp::ColorType::Rgba8)
            .map_err(io::Error::other)?,
    }
    out.write_all(&bytes)
}
