//! The formats that texels arrive in, and their expansion to eight bits a channel.

/// The channels that a texture has, which decide what the texture functions leave alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BaseFormat {
    /// Alpha alone.
    Alpha,
    /// Grey.
    Luminance,
    /// Grey and alpha.
    LuminanceAlpha,
    /// Colour.
    Rgb,
    /// Colour and alpha.
    Rgba,
}

impl BaseFormat {
    /// The bits of a packed texel that the format has.
    pub(in crate::gles) fn channels(self) -> u32 {
        match self {
            Self::Alpha => 0xff00_0000,
            Self::Luminance | Self::Rgb => 0x00ff_ffff,
            Self::LuminanceAlpha | Self::Rgba => 0xffff_ffff,
        }
    }

    /// Drops what the format lacks. Grey is taken from red, as OpenGL has it.
    #[inline]
    pub(super) fn reduce(self, [r, g, b, a]: [u8; 4]) -> u32 {
        u32::from_le_bytes(match self {
            Self::Alpha => [0, 0, 0, a],
            Self::Luminance => [r, r, r, 0xff],
            Self::LuminanceAlpha => [r, r, r, a],
            Self::Rgb => [r, g, b, 0xff],
            Self::Rgba => [r, g, b, a],
        })
    }
}

/// How one texel is stored in the caller's data. Rows run from the top, with no padding.
///
/// The 16-bit formats are little-endian, with red in the highest bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PixelFormat {
    /// A byte of alpha.
    Alpha8,
    /// A byte of grey.
    Luminance8,
    /// A byte of grey, then one of alpha.
    LuminanceAlpha8,
    /// Bytes of red, green and blue.
    Rgb8,
    /// Bytes of red, green, blue and alpha.
    Rgba8,
    /// Five bits of red, six of green and five of blue.
    Rgb565,
    /// Four bits a channel.
    Rgba4444,
    /// Five bits a colour and one of alpha.
    Rgba5551,
}

impl PixelFormat {
    /// The size of one texel in bytes.
    pub const fn bytes_per_pixel(self) -> usize {
        match self {
            Self::Alpha8 | Self::Luminance8 => 1,
            Self::LuminanceAlpha8 | Self::Rgb565 | Self::Rgba4444 | Self::Rgba5551 => 2,
            Self::Rgb8 => 3,
            Self::Rgba8 => 4,
        }
    }

    /// The channels that it has.
    pub const fn base(self) -> BaseFormat {
        match self {
            Self::Alpha8 => BaseFormat::Alpha,
            Self::Luminance8 => BaseFormat::Luminance,
            Self::LuminanceAlpha8 => BaseFormat::LuminanceAlpha,
            Self::Rgb8 | Self::Rgb565 => BaseFormat::Rgb,
            Self::Rgba8 | Self::Rgba4444 | Self::Rgba5551 => BaseFormat::Rgba,
        }
    }

    /// The texel that `bytes` starts with.
    #[inline(always)]
    pub(super) fn expand(self, bytes: &[u8]) -> [u8; 4] {
        let field = |shift: u32, bits: u32| {
            let most = (1 << bits) - 1;
            let value = u32::from(u16::from_le_bytes([bytes[0], bytes[1]])) >> shift & most;
            ((value * 255 + most / 2) / most) as u8
        };
        match self {
            Self::Alpha8 => [0, 0, 0, bytes[0]],
            Self::Luminance8 => [bytes[0], bytes[0], bytes[0], 0xff],
            Self::LuminanceAlpha8 => [bytes[0], bytes[0], bytes[0], bytes[1]],
            Self::Rgb8 => [bytes[0], bytes[1], bytes[2], 0xff],
            Self::Rgba8 => [bytes[0], bytes[1], bytes[2], bytes[3]],
            Self::Rgb565 => [field(11, 5), field(5, 6), field(0, 5), 0xff],
            Self::Rgba4444 => [field(12, 4), field(8, 4), field(4, 4), field(0, 4)],
            Self::Rgba5551 => [field(11, 5), field(6, 5), field(1, 5), field(0, 1)],
        }
    }
}

/// A paletted format: the width of an index, and the format of the palette's entries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PaletteFormat {
    /// Sixteen entries, and two texels a byte with the first in the high bits.
    Index4(PixelFormat),
    /// 256 entries, and a texel a byte.
    Index8(PixelFormat),
}

impl PaletteFormat {
    pub(super) fn entry(self) -> PixelFormat {
        let (Self::Index4(entry) | Self::Index8(entry)) = self;
        entry
    }

    pub(super) fn index_bits(self) -> usize {
        match self {
            Self::Index4(_) => 4,
            Self::Index8(_) => 8,
        }
    }

    pub(super) fn index(self, indices: &[u8], texel: usize) -> usize {
        usize::from(match self {
            Self::Index4(_) => indices[texel / 2] >> (4 - texel % 2 * 4) & 0xf,
            Self::Index8(_) => indices[texel],
        })
    }
}
