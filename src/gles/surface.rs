//! A target that the core owns.

use std::fmt;

use super::error::check_size;
use super::tile::TileStore;
use super::{ChannelOrder, ColorFormat, Config, Error, PixelsMut};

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
