//! What is drawn into: a surface of the core's own, or the caller's pixels.

use std::fmt;

use super::Error;
use super::error::{check_length, check_size};
use super::tile::TileStore;

/// The precision and channels of a colour buffer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ColorFormat {
    /// Eight bits a channel.
    #[default]
    Rgba8,
    /// Eight bits a colour. Alpha reads as 1, and is written so.
    Rgb8,
    /// Five bits of red, six of green and five of blue, held widened to eight. Alpha is 1.
    Rgb565,
}

/// The number of samples in a pixel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Samples {
    /// One, at the centre.
    #[default]
    One,
    /// Four, on a rotated grid. A pass starts with each pixel's samples all of the pixel's colour.
    Four,
}

impl Samples {
    /// The number itself.
    pub const fn count(self) -> usize {
        match self {
            Self::One => 1,
            Self::Four => 4,
        }
    }
}

/// The buffers of a surface. The default is RGBA8 with depth, no stencil and one sample.
#[doc(alias = "EGLConfig", alias = "eglChooseConfig")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Config {
    /// The colour buffer.
    pub color: ColorFormat,
    /// Whether there is a depth buffer. It holds floats, and starts at 1.
    pub depth: bool,
    /// Whether there is a stencil buffer. It holds eight bits, and starts at 0.
    pub stencil: bool,
    /// The samples in a pixel.
    pub samples: Samples,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            color: ColorFormat::Rgba8,
            depth: true,
            stencil: false,
            samples: Samples::One,
        }
    }
}

/// Pixels to draw into, with depth and stencil that last from one pass to the next.
#[doc(alias = "EGLSurface", alias = "eglCreatePbufferSurface")]
pub struct Surface {
    width: u32,
    height: u32,
    config: Config,
    pixels: Vec<u8>,
    tiles: TileStore,
}

impl Surface {
    /// A black surface, transparent if it has alpha.
    ///
    /// # Errors
    /// If a side is 0 or above [`MAX_SIDE`](super::MAX_SIDE).
    pub fn new(width: u32, height: u32, config: Config) -> Result<Self, Error> {
        check_size(width, height)?;
        let alpha = if config.color == ColorFormat::Rgba8 {
            0
        } else {
            0xff
        };
        let pixels = [0, 0, 0, alpha].repeat(width as usize * height as usize);
        let mut tiles = TileStore::default();
        tiles.reset(width, height, config);
        Ok(Self {
            width,
            height,
            config,
            pixels,
            tiles,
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

    /// The buffers that it has.
    pub fn config(&self) -> Config {
        self.config
    }

    /// Red, green, blue and alpha of each pixel, from the top row down.
    pub fn pixels(&self) -> &[u8] {
        &self.pixels
    }

    /// The same, to change between passes.
    pub fn pixels_mut(&mut self) -> &mut [u8] {
        &mut self.pixels
    }

    pub(super) fn parts(&mut self) -> (PixelsMut<'_>, &mut TileStore) {
        let (width, height) = (self.width, self.height);
        let stride = width as usize * 4;
        (
            PixelsMut {
                bytes: &mut self.pixels,
                width,
                height,
                stride,
                order: ChannelOrder::Rgba,
            },
            &mut self.tiles,
        )
    }
}

impl fmt::Debug for Surface {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "Surface({}x{}, {:?})",
            self.width, self.height, self.config
        )
    }
}

/// How the four bytes of a pixel lie in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ChannelOrder {
    Rgba,
    /// `0xAARRGGBB` in the machine's byte order.
    ArgbWord,
    /// `0x00RRGGBB` likewise. Alpha reads as 1.
    XrgbWord,
}

impl ChannelOrder {
    /// The bits of a word that it does not keep.
    pub fn unused_bits(self) -> u32 {
        match self {
            Self::Rgba | Self::ArgbWord => 0,
            Self::XrgbWord => 0xff00_0000,
        }
    }
}

/// The caller's own pixels, from the top row down, borrowed to draw into.
pub struct PixelsMut<'a> {
    pub(super) bytes: &'a mut [u8],
    pub(super) width: u32,
    pub(super) height: u32,
    /// In bytes.
    pub(super) stride: usize,
    pub(super) order: ChannelOrder,
}

impl<'a> PixelsMut<'a> {
    /// Bytes of red, green, blue and alpha, with `stride` **bytes** from one row to the next.
    ///
    /// # Errors
    /// If the size is impossible, the stride is less than a row, or `bytes` is too short.
    pub fn rgba8(
        bytes: &'a mut [u8],
        width: u32,
        height: u32,
        stride: usize,
    ) -> Result<Self, Error> {
        Self::new(bytes, width, height, stride, ChannelOrder::Rgba)
    }

    /// Words of `0xAARRGGBB`, with `stride` **words** from one row to the next.
    ///
    /// # Errors
    /// If the size is impossible, the stride is less than a row, or `words` is too short.
    pub fn argb32(
        words: &'a mut [u32],
        width: u32,
        height: u32,
        stride: usize,
    ) -> Result<Self, Error> {
        Self::new(
            bytemuck::cast_slice_mut(words),
            width,
            height,
            stride.saturating_mul(4),
            ChannelOrder::ArgbWord,
        )
    }

    /// Words of `0x00RRGGBB`, as softbuffer and minifb want them, with `stride` **words** from one
    /// row to the next. Alpha reads as 1, and the top byte is written as 0.
    ///
    /// # Errors
    /// As [`argb32`](Self::argb32).
    pub fn xrgb32(
        words: &'a mut [u32],
        width: u32,
        height: u32,
        stride: usize,
    ) -> Result<Self, Error> {
        Ok(Self {
            order: ChannelOrder::XrgbWord,
            ..Self::argb32(words, width, height, stride)?
        })
    }

    fn new(
        bytes: &'a mut [u8],
        width: u32,
        height: u32,
        stride: usize,
        order: ChannelOrder,
    ) -> Result<Self, Error> {
        check_size(width, height)?;
        let row = width as usize * 4;
        if stride < row {
            return Err(Error::Stride {
                stride,
                needed: row,
            });
        }
        let needed = stride
            .saturating_mul(height as usize - 1)
            .saturating_add(row);
        check_length(needed, bytes.len())?;
        Ok(Self {
            bytes: &mut bytes[..needed],
            width,
            height,
            stride,
            order,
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
}

impl fmt::Debug for PixelsMut<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "PixelsMut({}x{}, {:?})",
            self.width, self.height, self.order
        )
    }
}
