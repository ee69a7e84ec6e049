use crate::scene::Color;
use crate::scene::macros::constants;

constants! {
    /// The channels of an image: one byte each, or packed into a little-endian 16-bit word with red in
    /// its highest bits.
    ImageFormat {
        /// Alpha alone.
        Alpha = 96,
        /// Grey.
        Luminance = 97,
        /// Grey, then alpha.
        LuminanceAlpha = 98,
        /// Red, green, blue.
        Rgb = 99,
        /// Red, green, blue, alpha.
        Rgba = 100,
    } since_2 {
        /// Five bits of red, six of green and five of blue.
        Rgb565 = 101,
        /// Five bits a colour, and one of alpha.
        Rgba5551 = 102,
        /// Four bits a channel.
        Rgba4444 = 103,
    }
}

impl ImageFormat {
    /// The size of one pixel.
    pub const fn bytes_per_pixel(self) -> usize {
        match self {
            Self::Alpha | Self::Luminance => 1,
            Self::LuminanceAlpha | Self::Rgb565 | Self::Rgba5551 | Self::Rgba4444 => 2,
            Self::Rgb => 3,
            Self::Rgba => 4,
        }
    }

    /// Whether one of the channels is alpha.
    pub const fn has_alpha(self) -> bool {
        matches!(
            self.unpacked(),
            Self::Alpha | Self::LuminanceAlpha | Self::Rgba
        )
    }

    /// The format that has the same channels in a byte each.
    #[must_use]
    pub const fn unpacked(self) -> Self {
        match self {
            Self::Rgb565 => Self::Rgb,
            Self::Rgba5551 | Self::Rgba4444 => Self::Rgba,
            other => other,
        }
    }

    /// The bits of red, green, blue and alpha in a packed format.
    const fn widths(self) -> [u32; 4] {
        match self {
            Self::Rgb565 => [5, 6, 5, 0],
            Self::Rgba5551 => [5, 5, 5, 1],
            _ => [4; 4],
        }
    }

    /// The colour of one pixel's bytes, with missing channels at full.
    #[inline]
    pub(super) fn decode(self, bytes: &[u8]) -> Color {
        match self {
            Self::Alpha => Color::WHITE.with_alpha(bytes[0]),
            Self::Luminance => Color::from([bytes[0]; 3]),
            Self::LuminanceAlpha => Color::from([bytes[0]; 3]).with_alpha(bytes[1]),
            Self::Rgb => Color::rgb(bytes[0], bytes[1], bytes[2]),
            Self::Rgba => Color::rgba(bytes[0], bytes[1], bytes[2], bytes[3]),
            Self::Rgb565 | Self::Rgba5551 | Self::Rgba4444 => {
                let (word, mut shift) = (
                    u32::from(u16::from_le_bytes([bytes[0], bytes[1]])),
                    u16::BITS,
                );
                Color::from(self.widths().map(|width| {
                    shift -= width;
                    let most = (1 << width) - 1;
                    ((word >> shift & most) * 255 + most / 2)
                        .checked_div(most)
                        .unwrap_or(255) as u8
                }))
            }
        }
    }

    pub(crate) fn encode(self, color: Color, bytes: &mut Vec<u8>) {
        match self {
            Self::Alpha => bytes.push(color.a),
            Self::Luminance => bytes.push(grey(color)),
            Self::LuminanceAlpha => bytes.extend([grey(color), color.a]),
            Self::Rgb => bytes.extend([color.r, color.g, color.b]),
            Self::Rgba => bytes.extend(color.to_array()),
            Self::Rgb565 | Self::Rgba5551 | Self::Rgba4444 => {
                let fields = self.widths().into_iter().zip(color.to_array());
                let word = fields.fold(0, |word, (width, channel)| {
                    (word << width) | ((u32::from(channel) * ((1 << width) - 1) + 127) / 255)
                });
                bytes.extend((word as u16).to_le_bytes());
            }
        }
    }
}

pub(super) fn grey(color: Color) -> u8 {
    ((u16::from(color.r) + u16::from(color.g) + u16::from(color.b) + 1) / 3) as u8
}
