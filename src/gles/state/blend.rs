//! Blending and logic operations.

/// How a fragment's colour, the source, meets the pixel's, the destination.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Blend {
    /// The source alone.
    Replace,
    /// The source times the first factor, plus the destination times the second, clamped.
    Factors(BlendFactor, BlendFactor),
    /// A function of their bits.
    Logic(LogicOp),
    /// Colour and alpha each follow a formula of their own. Make it with [`Blend::separate`].
    #[non_exhaustive]
    Separate {
        /// The formula for red, green and blue.
        color: BlendFunction,
        /// The formula for alpha.
        alpha: BlendFunction,
    },
}

impl Blend {
    /// The source laid over the destination by its alpha.
    pub const ALPHA: Self =
        Self::Factors(BlendFactor::SourceAlpha, BlendFactor::OneMinusSourceAlpha);
    /// The source, weighted by its alpha, added to the destination.
    pub const ALPHA_ADD: Self = Self::Factors(BlendFactor::SourceAlpha, BlendFactor::One);

    /// One formula for colour, and one for alpha.
    #[doc(
        alias = "glBlendEquationOES",
        alias = "glBlendEquationSeparateOES",
        alias = "glBlendFuncSeparateOES"
    )]
    pub const fn separate(color: BlendFunction, alpha: BlendFunction) -> Self {
        Self::Separate { color, alpha }
    }

    /// The plainest variant that does the same, since those have loops of their own.
    pub(crate) fn simplified(self) -> Self {
        match self {
            Self::Separate { color, alpha }
                if color == alpha && color.equation == BlendEquation::Add =>
            {
                Self::Factors(color.source, color.destination).simplified()
            }
            Self::Factors(BlendFactor::One, BlendFactor::Zero) => Self::Replace,
            other => other,
        }
    }
}

/// The source and the destination, each times a factor, joined by an equation and clamped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct BlendFunction {
    /// How the two products are joined.
    pub equation: BlendEquation,
    /// The weight of the source.
    pub source: BlendFactor,
    /// The weight of the destination.
    pub destination: BlendFactor,
}

impl BlendFunction {
    /// A formula from its equation and its two factors.
    pub const fn new(
        equation: BlendEquation,
        source: BlendFactor,
        destination: BlendFactor,
    ) -> Self {
        Self {
            equation,
            source,
            destination,
        }
    }
}

/// How a [`BlendFunction`] joins the weighted source, s, and the weighted destination, d.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BlendEquation {
    /// s + d
    Add,
    /// s − d
    Subtract,
    /// d − s
    ReverseSubtract,
}

/// A weight in [`Blend::Factors`] or a [`BlendFunction`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BlendFactor {
    /// 0
    Zero,
    /// 1
    One,
    /// The source's channel.
    SourceColor,
    /// One minus the source's channel.
    OneMinusSourceColor,
    /// The destination's channel.
    DestinationColor,
    /// One minus the destination's channel.
    OneMinusDestinationColor,
    /// The source's alpha.
    SourceAlpha,
    /// One minus the source's alpha.
    OneMinusSourceAlpha,
    /// The destination's alpha.
    DestinationAlpha,
    /// One minus the destination's alpha.
    OneMinusDestinationAlpha,
    /// For colour, the lesser of the source's alpha and one minus the destination's; for alpha, 1.
    SourceAlphaSaturate,
    /// The channel of the [blend colour](super::State::blend_color).
    ConstantColor,
    /// One minus the blend colour's channel.
    OneMinusConstantColor,
    /// The blend colour's alpha.
    ConstantAlpha,
    /// One minus the blend colour's alpha.
    OneMinusConstantAlpha,
}

/// A function of the bits of the source, s, and the destination, d.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LogicOp {
    /// `0`
    Clear,
    /// `s & d`
    And,
    /// `s & !d`
    AndReverse,
    /// `s`
    Copy,
    /// `!s & d`
    AndInverted,
    /// `d`
    Noop,
    /// `s ^ d`
    Xor,
    /// `s | d`
    Or,
    /// `!(s | d)`
    Nor,
    /// `!(s ^ d)`
    Equivalent,
    /// `!d`
    Invert,
    /// `s | !d`
    OrReverse,
    /// `!s`
    CopyInverted,
    /// `!s | d`
    OrInverted,
    /// `!(s & d)`
    Nand,
    /// `!0`
    Set,
}
