//! What varies across a primitive, and how a vertex holds it.
//!
//! A vertex has a float for each of fog, texture coordinates and an outline, and then its colour in
//! as few words as will do. Each float and each varying channel becomes a plane equation, in the
//! same order.

use glam::DVec3;

use super::MAX_TEXTURE_UNITS;

/// Fog, three a unit, and an outline.
const MAX_FLOATS: usize = 1 + 3 * MAX_TEXTURE_UNITS + 4;

/// The most values that are interpolated.
pub(super) const MAX_VARYINGS: usize = MAX_FLOATS + 4;

/// The most words that a vertex has beside its position, in whole quads.
pub(super) const MAX_WORDS: usize = (MAX_FLOATS + 2).next_multiple_of(4);

/// A smooth colour has 8.8 bits a channel: red and blue in one word, green and alpha in the next.
pub(super) const CHANNEL_ONE: f32 = 256.0;

/// From such a channel to what is interpolated: a factor of fifteen bits, and a half for truncation.
pub(super) const CHANNEL_TO_FACTOR: f32 = (i16::MAX as f32 + 0.5) / (255.0 * CHANNEL_ONE);

/// Where fragments get their colour from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ColorLayout {
    /// One for the whole draw.
    Constant,
    /// That of a triangle's last vertex, which holds it as a pixel.
    Flat,
    /// Interpolated, with a constant alpha.
    Rgb,
    Rgba,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Layout {
    pub floats: u8,
    pub color: ColorLayout,
}

impl Layout {
    /// The number of floats, and so where the colour starts.
    #[inline]
    pub fn first_color(self) -> usize {
        usize::from(self.floats).min(MAX_FLOATS)
    }

    /// The channels that are interpolated.
    #[inline]
    pub fn channels(self) -> usize {
        match self.color {
            ColorLayout::Constant | ColorLayout::Flat => 0,
            ColorLayout::Rgb => 3,
            ColorLayout::Rgba => 4,
        }
    }

    /// The values that are interpolated.
    #[inline]
    pub fn varyings(self) -> usize {
        self.first_color() + self.channels()
    }

    /// The words of the point that has these barycentric coordinates.
    pub fn mix(self, corners: &[[u32; MAX_WORDS]; 3], weights: DVec3) -> [u32; MAX_WORDS] {
        let (mut mixed, first) = (corners[2], self.first_color());
        for (n, word) in mixed[..first].iter_mut().enumerate() {
            let values = corners
                .each_ref()
                .map(|words| f64::from(f32::from_bits(words[n])));
            *word = (weights.dot(values.into()) as f32).to_bits();
        }
        if self.channels() > 0 {
            let colors = corners
                .each_ref()
                .map(|words| unpack_channels([words[first], words[first + 1]]));
            let channel = |n: usize| {
                (weights.dot(colors.map(|color| f64::from(color[n])).into()) + 0.5) as u16
            };
            mixed[first..][..2]
                .copy_from_slice(&pack_channels(std::array::from_fn(|n| channel(n).into())));
        }
        mixed
    }

    #[inline]
    pub fn words(self) -> usize {
        self.first_color()
            + match self.color {
                ColorLayout::Constant => 0,
                ColorLayout::Flat => 1,
                ColorLayout::Rgb | ColorLayout::Rgba => 2,
            }
    }
}

/// Red, green, blue and alpha of a smooth colour, in 256ths.
#[inline]
pub(super) fn unpack_channels([red_blue, green_alpha]: [u32; 2]) -> [u32; 4] {
    [
        red_blue & 0xffff,
        green_alpha & 0xffff,
        red_blue >> 16,
        green_alpha >> 16,
    ]
}

#[inline]
fn pack_channels([red, green, blue, alpha]: [u32; 4]) -> [u32; 2] {
    [red | blue << 16, green | alpha << 16]
}
