//! Eight-bit colours.

use glam::{Vec3, Vec4};

/// A colour with eight bits a channel and straight (not premultiplied) alpha.
///
/// Properties without an alpha channel, such as a light's colour, ignore the alpha they are
/// given and read back opaque.
///
/// ```
/// use m3g::Color;
///
/// assert_eq!(Color::from_rgb(0xFF8000), Color::rgb(255, 128, 0));
/// assert_eq!(Color::RED.with_alpha(0x80).to_argb(), 0x80FF0000);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Color {
    /// Red.
    pub r: u8,
    /// Green.
    pub g: u8,
    /// Blue.
    pub b: u8,
    /// Alpha: 0 is transparent, 255 opaque.
    pub a: u8,
}

impl Color {
    /// Transparent black.
    pub const TRANSPARENT: Self = Self::rgba(0, 0, 0, 0);
    /// Opaque black.
    pub const BLACK: Self = Self::rgb(0, 0, 0);
    /// Opaque white.
    pub const WHITE: Self = Self::rgb(255, 255, 255);
    /// Opaque red.
    pub const RED: Self = Self::rgb(255, 0, 0);
    /// Opaque green.
    pub const GREEN: Self = Self::rgb(0, 255, 0);
    /// Opaque blue.
    pub const BLUE: Self = Self::rgb(0, 0, 255);

    /// An opaque colour.
    pub const fn rgb(r: u8, g: u8, b: u8) -> Self {
        Self::rgba(r, g, b, 255)
    }

    /// A colour with alpha.
    pub const fn rgba(r: u8, g: u8, b: u8, a: u8) -> Self {
        Self { r, g, b, a }
    }

    /// An opaque colour from `0xRRGGBB`; the top byte is ignored.
    pub const fn from_rgb(rgb: u32) -> Self {
        Self::from_argb(rgb).opaque()
    }

    /// A colour from `0xAARRGGBB`, as Java packs it.
    pub const fn from_argb(argb: u32) -> Self {
        let [a, r, g, b] = argb.to_be_bytes();
        Self { r, g, b, a }
    }

    /// The nearest colour to red, green, blue and alpha from 0 to 1. Values outside are clamped.
    pub fn from_vec4(rgba: Vec4) -> Self {
        rgba.to_array().map(Self::channel_from_f32).into()
    }

    /// This colour as `0xAARRGGBB`.
    pub const fn to_argb(self) -> u32 {
        u32::from_be_bytes([self.a, self.r, self.g, self.b])
    }

    /// Red, green, blue and alpha, in that order.
    pub const fn to_array(self) -> [u8; 4] {
        [self.r, self.g, self.b, self.a]
    }

    /// Red, green and blue from 0 to 1.
    pub fn to_vec3(self) -> Vec3 {
        self.to_vec4().truncate()
    }

    /// Red, green, blue and alpha from 0 to 1.
    pub fn to_vec4(self) -> Vec4 {
        Vec4::from_array(self.to_array().map(f32::from)) / 255.0
    }

    /// The colour that is `amount` of the way from this one to `other`, alpha included.
    ///
    /// ```
    /// use m3g::Color;
    ///
    /// assert_eq!(Color::RED.lerp(Color::TRANSPARENT, 0.8), Color::rgba(51, 0, 0, 51));
    /// ```
    #[must_use]
    pub fn lerp(self, other: Self, amount: f32) -> Self {
        Self::from_vec4(self.to_vec4().lerp(other.to_vec4(), amount))
    }

    /// This colour with another alpha.
    #[must_use]
    pub const fn with_alpha(self, a: u8) -> Self {
        Self { a, ..self }
    }

    /// This colour with alpha 255.
    #[must_use]
    pub const fn opaque(self) -> Self {
        self.with_alpha(255)
    }

    pub(crate) fn channel_from_f32(value: f32) -> u8 {
        (value.clamp(0.0, 1.0) * 255.0 + 0.5) as u8
    }
}

impl From<[u8; 4]> for Color {
    fn from([r, g, b, a]: [u8; 4]) -> Self {
        Self { r, g, b, a }
    }
}

impl From<Color> for [u8; 4] {
    fn from(color: Color) -> Self {
        color.to_array()
    }
}

impl From<[u8; 3]> for Color {
    fn from([r, g, b]: [u8; 3]) -> Self {
        Self::rgb(r, g, b)
    }
}

/// Written as `#rrggbbaa`.
impl std::fmt::Display for Color {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "#{:08x}", u32::from_be_bytes(self.to_array()))
    }
}

impl serde::Serialize for Color {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
