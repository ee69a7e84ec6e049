//! The caller's own pixels, as a target.

use std::fmt;

use super::Error;
use super::error::{check_length, check_size};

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
