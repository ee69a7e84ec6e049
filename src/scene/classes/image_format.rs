use crate::scene::Color;
use crate::scene::macros::constants;

constants! {
    /// The channels of an image, one byte each.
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
    }
}

impl ImageFormat {
    /// The number of channels.
    pub const fn bytes_per_pixel(self) -> usize {
        match self {
            Self::Alpha | Self::Luminance => 1,
            Self::LuminanceAlpha => 2,
            Self::Rgb => 3,
            Self::Rgba => 4,
        }
    }

    /// Whether one of the channels is alpha.
    pub const fn has_alpha(self) -> bool {
        matches!(self, Self::Alpha | Self::LuminanceAlpha | Self::Rgba)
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
        }
    }

    pub(super) fn encode(self, color: Color, bytes: &mut Vec<u8>) {
        match self {
            Self::Alpha => bytes.push(color.a),
            Self::Luminance => bytes.push(grey(color)),
            Self::LuminanceAlpha => bytes.extend([grey(color), color.a]),
            Self::Rgb => bytes.extend([color.r, color.g, color.b]),
            Self::Rgba => bytes.extend(color.to_array()),
        }
    }
}

pub(super) fn grey(color: Color) -> u8 {
    ((u16::from(color.r) + u16::from(color.g) + u16::from(color.b) + 1) / 3) as u8
}
