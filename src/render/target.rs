//! What can be bound, and how.

use crate::Result;
use crate::gles::{ColorFormat, Config, PixelsMut, Samples};

/// Pixels to render into: a [`Frame`](super::Frame), or memory of your own such as a window's.
///
/// What the pixels hold stays until it is cleared or drawn over.
///
/// ```
/// use m3g::{Graphics3D, Scene, Target};
///
/// let mut window = vec![0x33_6699_u32; 320 * 240];
/// let mut g3d = Graphics3D::new();
/// g3d.bind(Target::xrgb32(&mut window, 320, 240, 320)?).clear(&Scene::new(), None)?;
/// assert_eq!(window[0], 0);
/// # Ok::<(), m3g::Error>(())
/// ```
#[derive(Debug)]
pub struct Target<'a> {
    pub(super) pixels: PixelsMut<'a>,
    pub(super) format: ColorFormat,
}

impl<'a> Target<'a> {
    /// Bytes of red, green, blue and alpha, with `stride` **bytes** from one row to the next.
    ///
    /// # Errors
    /// If the size is impossible, the stride is less than a row, or `bytes` is too short.
    pub fn rgba8(bytes: &'a mut [u8], width: u32, height: u32, stride: usize) -> Result<Self> {
        Ok(PixelsMut::rgba8(bytes, width, height, stride)?.into())
    }

    /// Words of `0xAARRGGBB`, with `stride` **words** from one row to the next.
    ///
    /// # Errors
    /// If the size is impossible, the stride is less than a row, or `words` is too short.
    pub fn argb32(words: &'a mut [u32], width: u32, height: u32, stride: usize) -> Result<Self> {
        Ok(PixelsMut::argb32(words, width, height, stride)?.into())
    }

    /// Words of `0x00RRGGBB`, as softbuffer and minifb want them, with `stride` **words** from one
    /// row to the next. Whatever is drawn is opaque.
    ///
    /// # Errors
    /// As [`argb32`](Self::argb32).
    pub fn xrgb32(words: &'a mut [u32], width: u32, height: u32, stride: usize) -> Result<Self> {
        Ok(Self::from(PixelsMut::xrgb32(words, width, height, stride)?).opaque())
    }

    /// Treats the pixels as a screen's: whatever is drawn is opaque.
    #[must_use]
    pub fn opaque(self) -> Self {
        self.with_color_format(ColorFormat::Rgb8)
    }

    /// Sets the channels and the precision that are kept. [`ColorFormat::Rgb565`] with
    /// [dithering](BindOptions::dither) gives the look of a phone's screen.
    #[must_use]
    pub fn with_color_format(self, format: ColorFormat) -> Self {
        Self { format, ..self }
    }
}

impl<'a> From<PixelsMut<'a>> for Target<'a> {
    fn from(pixels: PixelsMut<'a>) -> Self {
        Self {
            pixels,
            format: ColorFormat::Rgba8,
        }
    }
}

/// The buffers and hints of one [bind](super::Graphics3D::bind_with).
///
/// Java's `TRUE_COLOR` has no counterpart: colour is always computed in eight bits a channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct BindOptions {
    /// Whether there is a depth buffer. Without one, a layer is drawn in tree order.
    pub depth_buffer: bool,
    /// Whether there is a stencil buffer, for a [`Stencil`](crate::Stencil),
    /// [`Overrides`](super::Overrides) and raw draws. It
    /// starts at 0, and a background clears it only [if told to](crate::Background::stencil).
    pub stencil_buffer: bool,
    /// Whether edges are smoothed with four samples a pixel.
    #[doc(alias = "ANTIALIAS")]
    pub antialias: bool,
    /// Whether colours are dithered on a target with fewer than eight bits a channel.
    #[doc(alias = "DITHER")]
    pub dither: bool,
    /// A promise that every pixel will be drawn, so that what the target holds need not be read.
    #[doc(alias = "OVERWRITE")]
    pub overwrite: bool,
}

impl BindOptions {
    /// A depth buffer and nothing else.
    pub const fn new() -> Self {
        Self {
            depth_buffer: true,
            stencil_buffer: false,
            antialias: false,
            dither: false,
            overwrite: false,
        }
    }

    /// Sets [`depth_buffer`](Self::depth_buffer).
    #[must_use]
    pub const fn with_depth_buffer(self, depth_buffer: bool) -> Self {
        Self {
            depth_buffer,
            ..self
        }
    }

    /// Sets [`stencil_buffer`](Self::stencil_buffer).
    #[must_use]
    pub const fn with_stencil_buffer(self, stencil_buffer: bool) -> Self {
        Self {
            stencil_buffer,
            ..self
        }
    }

    /// Sets [`antialias`](Self::antialias).
    #[must_use]
    pub const fn with_antialias(self, antialias: bool) -> Self {
        Self { antialias, ..self }
    }

    /// Sets [`dither`](Self::dither).
    #[must_use]
    pub const fn with_dither(self, dither: bool) -> Self {
        Self { dither, ..self }
    }

    /// Sets [`overwrite`](Self::overwrite).
    #[must_use]
    pub const fn with_overwrite(self, overwrite: bool) -> Self {
        Self { overwrite, ..self }
    }

    pub(super) fn config(self, color: ColorFormat) -> Config {
        let samples = if self.antialias {
            Samples::Four
        } else {
            Samples::One
        };
        Config {
            color,
            depth: self.depth_buffer,
            stencil: self.stencil_buffer,
            samples,
        }
    }
}

impl Default for BindOptions {
    fn default() -> Self {
        Self::new()
    }
}
