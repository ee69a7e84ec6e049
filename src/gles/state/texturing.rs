//! Texture units: sampling, and combining texels with the fragment's colour.

use glam::{Mat4, Vec4};

use crate::gles::Texture;

/// A texture, how it is sampled, and what is done with the texel.
#[doc(alias = "glTexParameter", alias = "glTexEnv")]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TextureUnit {
    /// The image. A [cube map](Texture::cube) is sampled by the direction (s, t, r), and never wraps.
    pub texture: Texture,
    /// Applied to the texture coordinates.
    pub matrix: Mat4,
    /// The filter where a texel is larger than a pixel.
    pub mag_filter: Filter,
    /// The filter within a level where a texel is smaller than a pixel.
    pub min_filter: Filter,
    /// The filter between mipmap levels; `None` uses level 0 alone, as does a texture without mipmaps.
    pub mipmap_filter: Option<Filter>,
    /// What lies beyond the left and right edges.
    pub wrap_s: Wrap,
    /// What lies beyond the top and bottom edges.
    pub wrap_t: Wrap,
    /// How the texel meets the colour so far.
    pub function: TextureFunction,
    /// The constant of [`TextureFunction::Blend`] and [`Source::Constant`].
    pub color: Vec4,
    /// Whether a [point sprite](super::PointShape::Sprite) replaces the coordinates with its own,
    /// from (0, 0) at its top left to (1, 1).
    pub sprite_coordinates: bool,
    /// The coordinates of vertices that have none for this unit.
    #[doc(alias = "glMultiTexCoord")]
    pub coordinates: Vec4,
    /// Coordinates that are worked out for each vertex, in place of any others.
    #[doc(alias = "glTexGenOES")]
    pub generation: Option<CoordinateGeneration>,
}

impl TextureUnit {
    /// A unit that repeats `texture`, filters it bilinearly from level 0, and modulates.
    pub fn new(texture: Texture) -> Self {
        Self {
            texture,
            matrix: Mat4::IDENTITY,
            mag_filter: Filter::Linear,
            min_filter: Filter::Linear,
            mipmap_filter: None,
            wrap_s: Wrap::Repeat,
            wrap_t: Wrap::Repeat,
            function: TextureFunction::Modulate,
            color: Vec4::ZERO,
            sprite_coordinates: false,
            coordinates: Vec4::W,
            generation: None,
        }
    }
}

/// Texture coordinates (s, t, r) that come from a vertex's normal, in eye space. The normal's length is
/// treated as the [lighting](super::Lighting::normals) says, and made 1 without lighting.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CoordinateGeneration {
    /// The normal.
    NormalMap,
    /// The direction from the eye to the vertex, reflected about the normal.
    ReflectionMap,
}

/// How a value is taken from between texels or between mipmap levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Filter {
    /// The nearest one.
    Nearest,
    /// A weighted mean of the neighbours.
    Linear,
}

/// What lies beyond a texture's edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Wrap {
    /// The texture again.
    Repeat,
    /// The edge's texels.
    ClampToEdge,
    /// The texture again, every other copy mirrored.
    MirroredRepeat,
}

/// How a texel meets the colour so far. Channels that the texture's format lacks pass through.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum TextureFunction {
    /// The texel.
    Replace,
    /// The product.
    Modulate,
    /// The texel's colour laid over by its alpha; alpha passes through.
    Decal,
    /// The texel's colour mixes the colour so far with the unit's constant; alphas multiply.
    Blend,
    /// Colours add; alphas multiply.
    Add,
    /// Colour and alpha each follow a formula of their own.
    Combine {
        /// The formula for red, green and blue.
        color: Combiner,
        /// The formula for alpha, in which every operand gives its alpha.
        alpha: Combiner,
    },
}

/// A formula over up to three operands, a, b and c. The result is scaled, then clamped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Combiner {
    /// The formula.
    pub operation: Operation,
    /// Where a, b and c come from, and which part of each is taken.
    pub operands: [(Source, Operand); 3],
    /// Multiplies the result.
    pub scale: Scale,
}

impl Combiner {
    /// An unscaled formula over the colours of `a` and `b`; c is the alpha of the unit's constant.
    pub const fn new(operation: Operation, a: Source, b: Source) -> Self {
        let operands = [
            (a, Operand::Color),
            (b, Operand::Color),
            (Source::Constant, Operand::Alpha),
        ];
        Self {
            operation,
            operands,
            scale: Scale::One,
        }
    }
}

/// The formula of a [`Combiner`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operation {
    /// a
    Replace,
    /// a·b
    Modulate,
    /// a + b
    Add,
    /// a + b − ½
    AddSigned,
    /// a·c + b·(1 − c)
    Interpolate,
    /// a − b
    Subtract,
    /// 4·(a − ½)·(b − ½), summed over red, green and blue, in each of them.
    Dot3Rgb,
    /// The same in alpha too, in place of the formula for alpha but with its scale.
    Dot3Rgba,
}

/// Where a [`Combiner`] takes an operand from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Source {
    /// This unit's texel.
    Texture,
    /// This unit's constant colour.
    Constant,
    /// The interpolated vertex colour.
    Primary,
    /// The result of the unit before, or the vertex colour in the first.
    Previous,
    /// The texel of unit 0. That of a unit that is off is transparent black.
    #[doc(alias = "crossbar")]
    Texture0,
    /// The texel of unit 1.
    Texture1,
    /// The texel of unit 2.
    Texture2,
    /// The texel of unit 3.
    Texture3,
}

impl Source {
    /// The unit that it names by number.
    pub(in crate::gles) fn unit(self) -> Option<usize> {
        match self {
            Self::Texture | Self::Constant | Self::Primary | Self::Previous => None,
            Self::Texture0 => Some(0),
            Self::Texture1 => Some(1),
            Self::Texture2 => Some(2),
            Self::Texture3 => Some(3),
        }
    }
}

/// The part of a [`Source`] that a [`Combiner`] takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operand {
    /// Each channel.
    Color,
    /// One minus each channel.
    OneMinusColor,
    /// Alpha, in every channel.
    Alpha,
    /// One minus alpha, in every channel.
    OneMinusAlpha,
}

/// What multiplies the result of a [`Combiner`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scale {
    /// 1
    One,
    /// 2
    Two,
    /// 4
    Four,
}
