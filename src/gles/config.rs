//! The buffers that a target has.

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
