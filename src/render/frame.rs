//! A picture in memory to render into.

use std::io;
use std::path::Path;

use super::Target;
use crate::gles::{self, ColorFormat, MAX_SIDE, PixelsMut};
use crate::{Color, OutputFile, Result};

/// The text chunk of each PNG file.
const SOFTWARE: &[u8] = b"Software\0m3g";

/// Whether these are the bytes of a PNG file that [`Frame::write_png`] wrote.
#[cfg(feature = "player")]
pub(crate) fn is_saved_frame(file: &[u8]) -> bool {
    const AFTER_HEADER: usize = 41;
    file.get(AFTER_HEADER..)
        .is_some_and(|rest| rest.starts_with(SOFTWARE))
}

/// A picture to render into: four bytes a pixel (red, green, blue, alpha), from the top row down.
///
/// To render into memory of your own instead, see [`Target`].
#[derive(Clone, PartialEq, Eq)]
pub struct Frame {
    width: u32,
    height: u32,
    format: ColorFormat,
    pixels: Vec<u8>,
}

impl Frame {
    /// A black frame that stays opaque whatever is drawn, as a screen does.
    ///
    /// # Errors
    /// If a side is 0 or above [`gles::MAX_SIDE`].
    pub fn new(width: u32, height: u32) -> Result<Self> {
        Self::filled(width, height, ColorFormat::Rgb8, [0, 0, 0, u8::MAX])
    }

    /// A transparent frame that keeps the alpha of what is drawn.
    ///
    /// # Errors
    /// If a side is 0 or above [`gles::MAX_SIDE`].
    pub fn with_alpha(width: u32, height: u32) -> Result<Self> {
        Self::filled(width, height, ColorFormat::Rgba8, [0; 4])
    }

    fn filled(width: u32, height: u32, format: ColorFormat, pixel: [u8; 4]) -> Result<Self> {
        if ![width, height]
            .iter()
            .all(|side| (1..=MAX_SIDE).contains(side))
        {
            return Err(gles::Error::Size { width, height }.into());
        }
        Ok(Self {
            width,
            height,
            format,
            pixels: pixel.repeat(width as usize * height as usize),
        })
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// The width divided by the height, as a camera wants it.
    pub fn aspect_ratio(&self) -> f32 {
        self.width as f32 / self.height as f32
    }

    /// Whether the frame keeps alpha.
    pub fn has_alpha(&self) -> bool {
        self.format == ColorFormat::Rgba8
    }

    /// Red, green, blue and alpha of each pixel, from the top row down.
    pub fn pixels(&self) -> &[u8] {
        &self.pixels
    }

    /// The same, to change.
    pub fn pixels_mut(&mut self) -> &mut [u8] {
        &mut self.pixels
    }

    /// The same, without the frame.
    pub fn into_pixels(self) -> Vec<u8> {
        self.pixels
    }

    /// The colour of one pixel, or `None` outside the frame.
    pub fn pixel(&self, x: u32, y: u32) -> Option<Color> {
        (x < self.width && y < self.height).then(|| {
            let [r, g, b, a] =
                self.pixels.as_chunks().0[y as usize * self.width as usize + x as usize];
            Color::rgba(r, g, b, a)
        })
    }

    /// Writes the frame as a PNG, with an alpha channel only if the frame has one.
    ///
    /// # Errors
    /// Those of `writer`.
    pub fn write_png(&self, writer: impl io::Write) -> io::Result<()> {
        let mut encoder = png::Encoder::new(writer, self.width, self.height);
        encoder.set_compression(png::Compression::Fast);
        encoder.set_color(if self.has_alpha() {
            png::ColorType::Rgba
        } else {
            png::ColorType::Rgb
        });
        let mut png = encoder.write_header()?;
        png.write_chunk(png::chunk::tEXt, SOFTWARE)?;
        if self.has_alpha() {
            png.write_image_data(&self.pixels)?;
        } else {
            let rgb: Vec<_> = self
                .pixels
                .as_chunks()
                .0
                .iter()
                .map(|&[r, g, b, _]| [r, g, b])
                .collect();
            png.write_image_data(rgb.as_flattened())?;
        }
        Ok(png.finish()?)
    }

    /// Saves the frame as a PNG file. The file appears whole or not at all.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save_png(&self, path: impl AsRef<Path>) -> io::Result<()> {
        let mut file = OutputFile::create(path)?;
        self.write_png(&mut file)?;
        file.commit()
    }
}

impl<'a> From<&'a mut Frame> for Target<'a> {
    fn from(frame: &'a mut Frame) -> Self {
        let pixels = PixelsMut::rgba8(
            &mut frame.pixels,
            frame.width,
            frame.height,
            frame.width as usize * 4,
        )
        .expect("a frame's size was checked when it was made");
        Self::from(pixels).with_color_format(frame.format)
    }
}

impl std::fmt::Debug for Frame {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "Frame({}x{}, {:?})",
            self.width, self.height, self.format
        )
    }
}
