use std::fmt;

use super::image_format::grey;
use super::image_levels::Levels;
use super::{ImageFormat, MAX_TEXTURE_SIZE, Object3D};
use crate::scene::error::{ensure, fault, in_range};
use crate::scene::macros::extends;
use crate::scene::{Color, Content, Result};

/// Pixels for a texture, a sprite or a background: rows from top to bottom, without padding.
#[derive(Clone)]
pub struct Image2D {
    object: Object3D,
    format: ImageFormat,
    width: u32,
    height: u32,
    is_mutable: bool,
    pixels: Vec<u8>,
    palette: Option<Vec<u8>>,
    pub(super) levels: Levels,
    pub(super) content: Content,
}

extends!(Image2D, object: Object3D);

const PALETTE_ENTRIES: usize = 256;

impl Image2D {
    /// An immutable image. Bytes beyond the last pixel are dropped.
    ///
    /// # Errors
    /// If a side is 0, or there are too few bytes.
    pub fn new(
        format: ImageFormat,
        width: u32,
        height: u32,
        pixels: impl Into<Vec<u8>>,
    ) -> Result<Self> {
        let pixels = exactly(
            pixels.into(),
            byte_count(width, height, format.bytes_per_pixel())?,
        )?;
        Ok(Self::assemble(format, width, height, pixels))
    }

    /// An immutable image with one index a pixel into a palette of up to 256 colours in `format`.
    /// Indices past the end of the palette give zeros.
    ///
    /// # Errors
    /// If a side is 0, there are too few indices, or the palette ends within a colour.
    pub fn paletted(
        format: ImageFormat,
        width: u32,
        height: u32,
        indices: impl Into<Vec<u8>>,
        palette: impl Into<Vec<u8>>,
    ) -> Result<Self> {
        let indices = exactly(indices.into(), byte_count(width, height, 1)?)?;
        let (mut palette, entry_size) = (palette.into(), format.bytes_per_pixel());
        palette.truncate(PALETTE_ENTRIES * entry_size);
        let length = palette.len();
        ensure!(
            length.is_multiple_of(entry_size),
            InvalidArgument,
            "the palette has {length} bytes, which is no whole number of {entry_size}-byte colours"
        );
        Ok(Self {
            palette: Some(palette),
            ..Self::assemble(format, width, height, indices)
        })
    }

    /// An immutable RGB image from ETC1 blocks of 4×4 pixels, 8 bytes each, row by row. It is decoded
    /// at once.
    ///
    /// # Errors
    /// If a side is 0, or there are too few bytes.
    #[doc(alias = "RGB_ETC")]
    pub fn from_etc1(width: u32, height: u32, blocks: &[u8]) -> Result<Self> {
        const SIDE: u32 = 4;
        const BLOCK_BYTES: usize = 8;
        let columns = width.div_ceil(SIDE);
        byte_count(width, height, 1)?;
        check_length(
            blocks.len(),
            byte_count(columns, height.div_ceil(SIDE), BLOCK_BYTES)?,
        )?;
        let mut rows = blocks.chunks_exact(columns as usize * BLOCK_BYTES);
        let mut decoded = vec![[0; (SIDE * SIDE) as usize]; columns as usize];
        Self::from_fn(ImageFormat::Rgb, width, height, |x, y| {
            if x == 0
                && y % SIDE == 0
                && let Some(row) = rows.next()
            {
                for (block, pixels) in row.chunks_exact(BLOCK_BYTES).zip(&mut decoded) {
                    texture2ddecoder::decode_etc1_block(block, pixels);
                }
            }
            Color::from_rgb(decoded[(x / SIDE) as usize][(y % SIDE * SIDE + x % SIDE) as usize])
        })
    }

    /// An opaque white image that can be [changed](Self::set) and drawn into.
    ///
    /// # Errors
    /// If a side is 0, or the image does not fit in memory.
    pub fn mutable(format: ImageFormat, width: u32, height: u32) -> Result<Self> {
        let (mut pixels, length) = reserve(format, width, height)?;
        pixels.resize(length, u8::MAX);
        Ok(Self {
            is_mutable: true,
            ..Self::assemble(format, width, height, pixels)
        })
    }

    /// An immutable image whose pixel in column x and row y is `color(x, y)`, in `format`.
    ///
    /// # Errors
    /// If a side is 0, or the image does not fit in memory.
    pub fn from_fn(
        format: ImageFormat,
        width: u32,
        height: u32,
        mut color: impl FnMut(u32, u32) -> Color,
    ) -> Result<Self> {
        let (mut pixels, _) = reserve(format, width, height)?;
        for y in 0..height {
            for x in 0..width {
                format.encode(color(x, y), &mut pixels);
            }
        }
        Ok(Self::assemble(format, width, height, pixels))
    }

    /// An immutable copy in another format. Brightness stands in for a missing alpha when the new
    /// format is alpha alone, and alpha for brightness when the old one is.
    #[must_use]
    pub fn to_format(&self, format: ImageFormat) -> Self {
        let mut pixels = Vec::new();
        for color in self.colors() {
            let color = match (self.format, format) {
                (from, ImageFormat::Alpha) if !from.has_alpha() => color.with_alpha(grey(color)),
                (ImageFormat::Alpha, ImageFormat::Luminance) => Color::from([color.a; 3]),
                _ => color,
            };
            format.encode(color, &mut pixels);
        }
        let levels = self.levels.converted(|level| level.to_format(format));
        Self {
            levels,
            ..Self::assemble(format, self.width, self.height, pixels)
        }
    }

    /// The same image, with its user data, in the format that has a byte for each channel.
    pub(crate) fn unpacked(&self) -> Self {
        Self {
            object: self.object.clone(),
            is_mutable: self.is_mutable,
            ..self.to_format(self.format.unpacked())
        }
    }

    /// The same image with its rows in the other order.
    pub(crate) fn upside_down(mut self) -> Self {
        let rows = self
            .pixels
            .chunks_exact(self.pixels.len() / self.height as usize);
        self.pixels = rows.rev().flatten().copied().collect();
        self.content.touch();
        self
    }

    /// Fails unless M3G 1.1 allows it as a texture.
    pub(crate) fn check_v1_texture(&self) -> Result<()> {
        let (width, height) = (self.width, self.height);
        ensure!(
            [width, height]
                .iter()
                .all(|side| side.is_power_of_two() && *side <= MAX_TEXTURE_SIZE),
            InvalidArgument,
            "the texture image is {width}x{height}, but each side must be a power of two up to {MAX_TEXTURE_SIZE}"
        );
        Ok(())
    }

    fn assemble(format: ImageFormat, width: u32, height: u32, pixels: Vec<u8>) -> Self {
        Self {
            object: Object3D::new(),
            format,
            width,
            height,
            is_mutable: false,
            pixels,
            palette: None,
            levels: Levels::default(),
            content: Content::new(),
        }
    }

    /// The channels.
    #[doc(alias = "getFormat")]
    pub fn format(&self) -> ImageFormat {
        self.format
    }

    /// The width in pixels.
    #[doc(alias = "getWidth")]
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The height in pixels.
    #[doc(alias = "getHeight")]
    pub fn height(&self) -> u32 {
        self.height
    }

    /// Whether the image was made by [`mutable`](Self::mutable), and not [committed](Self::commit).
    #[doc(alias = "isMutable")]
    pub fn is_mutable(&self) -> bool {
        self.is_mutable
    }

    /// The bytes as stored: channels, or one index a pixel if there is a [palette](Self::palette).
    pub fn pixels(&self) -> &[u8] {
        &self.pixels
    }

    /// The colours of a paletted image, in the image's format.
    pub fn palette(&self) -> Option<&[u8]> {
        self.palette.as_deref()
    }

    /// The colour in column `x` and row `y`, with missing channels at full, or `None` outside.
    pub fn pixel(&self, x: u32, y: u32) -> Option<Color> {
        (x < self.width && y < self.height)
            .then(|| self.color_at(y as usize * self.width as usize + x as usize))
    }

    /// The colour of every pixel, row by row, with missing channels at full.
    pub fn colors(&self) -> impl ExactSizeIterator<Item = Color> {
        (0..self.width as usize * self.height as usize).map(|index| self.color_at(index))
    }

    #[inline]
    fn color_at(&self, index: usize) -> Color {
        self.format.decode(self.channels_at(index))
    }

    /// The bytes of a pixel in the image's format, counted row by row.
    #[inline]
    pub(crate) fn channels_at(&self, index: usize) -> &[u8] {
        let size = self.format.bytes_per_pixel();
        let (bytes, entry) = match &self.palette {
            Some(palette) => (palette, usize::from(self.pixels[index])),
            None => (&self.pixels, index),
        };
        bytes
            .get(entry * size..(entry + 1) * size)
            .unwrap_or(&[0; 4][..size])
    }

    /// Overwrites a rectangle with tightly packed `pixels` in the image's format.
    ///
    /// # Errors
    /// If the image is immutable, the rectangle is empty or leaves it, or there are too few bytes.
    pub fn set(&mut self, x: u32, y: u32, width: u32, height: u32, pixels: &[u8]) -> Result<()> {
        self.check_mutable()?;
        let size = self.format.bytes_per_pixel();
        check_length(pixels.len(), byte_count(width, height, size)?)?;
        ensure!(
            x.saturating_add(width) <= self.width && y.saturating_add(height) <= self.height,
            InvalidArgument,
            "the {width}x{height} rectangle at ({x}, {y}) leaves the {}x{} image",
            self.width,
            self.height
        );
        let (stride, left, run) = (
            self.width as usize * size,
            x as usize * size,
            width as usize * size,
        );
        let rows = self
            .pixels_mut()?
            .chunks_exact_mut(stride)
            .skip(y as usize)
            .take(height as usize);
        for (row, source) in rows.zip(pixels.chunks_exact(run)) {
            row[left..left + run].copy_from_slice(source);
        }
        Ok(())
    }

    /// All the bytes of a mutable image, for changing.
    pub fn pixels_mut(&mut self) -> Result<&mut [u8]> {
        self.check_mutable()?;
        self.content.touch();
        Ok(&mut self.pixels)
    }

    /// Makes the image immutable. Only then does a saved file hold its pixels.
    pub fn commit(&mut self) {
        self.is_mutable = false;
        self.levels = self.levels.converted(|level| Self {
            is_mutable: false,
            ..level.clone()
        });
    }

    pub(super) fn check_mutable(&self) -> Result<()> {
        ensure!(
            self.is_mutable,
            InvalidState,
            "the image is immutable; make it with Image2D::mutable to change it"
        );
        Ok(())
    }

    pub(crate) fn content(&self) -> &Content {
        &self.content
    }
}

fn byte_count(width: u32, height: u32, pixel_size: usize) -> Result<usize> {
    in_range("the image's width", width, 1..=i32::MAX as u32)?;
    in_range("the image's height", height, 1..=i32::MAX as u32)?;
    let count = u128::from(width) * u128::from(height) * pixel_size as u128;
    usize::try_from(count).map_err(|_| too_large(width, height))
}

fn reserve(format: ImageFormat, width: u32, height: u32) -> Result<(Vec<u8>, usize)> {
    let length = byte_count(width, height, format.bytes_per_pixel())?;
    let mut pixels = Vec::new();
    pixels
        .try_reserve_exact(length)
        .map_err(|_| too_large(width, height))?;
    Ok((pixels, length))
}

fn too_large(width: u32, height: u32) -> crate::scene::Error {
    fault!(
        InvalidArgument,
        "a {width}x{height} image does not fit in memory"
    )
}

fn check_length(given: usize, needed: usize) -> Result<()> {
    ensure!(
        given >= needed,
        InvalidArgument,
        "the pixels take {needed} bytes, but only {given} were given"
    );
    Ok(())
}

fn exactly(mut bytes: Vec<u8>, length: usize) -> Result<Vec<u8>> {
    check_length(bytes.len(), length)?;
    bytes.truncate(length);
    Ok(bytes)
}

impl fmt::Debug for Image2D {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Image2D")
            .field("format", &self.format)
            .field("width", &self.width)
            .field("height", &self.height)
            .field("is_mutable", &self.is_mutable)
            .finish_non_exhaustive()
    }
}
