//! The image that takes the place of one that is lost.

use super::{Color, Image2D, ImageFormat, Result};

const SIDE: u32 = 64;

impl Image2D {
    /// A light chequerboard, which shows a model's shape and its texture mapping.
    pub(crate) fn placeholder() -> Result<Self> {
        Self::from_fn(ImageFormat::Rgb, SIDE, SIDE, chequer)
    }

    /// Goes by the pixels, so that it holds for a file that has been saved with one.
    pub(crate) fn is_placeholder(&self) -> bool {
        (self.width(), self.height()) == (SIDE, SIDE)
            && self
                .colors()
                .zip(0..)
                .all(|(color, at)| color == chequer(at % SIDE, at / SIDE))
    }
}

fn chequer(x: u32, y: u32) -> Color {
    Color::from_rgb(if (x / 8 + y / 8).is_multiple_of(2) {
        0xe6e6e6
    } else {
        0xb48cb4
    })
}
