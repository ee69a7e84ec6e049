use super::{Blending, Object3D};
use crate::scene::Color;
use crate::scene::macros::{constants, extends, property};

/// Blending by any formula, for what no [`Blending`] does. What uses one is drawn
/// among the blended submeshes.
#[derive(Clone, Debug)]
pub struct Blender {
    object: Object3D,
    color: BlenderFormula,
    alpha: BlenderFormula,
    blend_color: Color,
}

extends!(Blender, object: Object3D);

constants! {
    /// How a [`BlenderFormula`] joins the weighted fragment S and the weighted pixel D.
    BlenderFunction {} since_2 {
        /// S + D
        Add = 88,
        /// S − D
        Subtract = 89,
        /// D − S
        ReverseSubtract = 90,
    }
}

constants! {
    /// A weight in a [`BlenderFormula`]. The source is the fragment, and the destination the pixel.
    BlenderFactor {} since_2 {
        /// 0
        Zero = 112,
        /// 1
        One = 113,
        /// The source's channel.
        SourceColor = 114,
        /// One minus the source's channel.
        OneMinusSourceColor = 115,
        /// The source's alpha.
        SourceAlpha = 116,
        /// One minus the source's alpha.
        OneMinusSourceAlpha = 117,
        /// The destination's alpha.
        DestinationAlpha = 118,
        /// One minus the destination's alpha.
        OneMinusDestinationAlpha = 119,
        /// The destination's channel.
        DestinationColor = 120,
        /// One minus the destination's channel.
        OneMinusDestinationColor = 121,
        /// For colour, the lesser of the source's alpha and one minus the destination's; for alpha, 1.
        SourceAlphaSaturate = 122,
        /// The blend colour's channel.
        ConstantColor = 123,
        /// One minus the blend colour's channel.
        OneMinusConstantColor = 124,
        /// The blend colour's alpha.
        ConstantAlpha = 125,
        /// One minus the blend colour's alpha.
        OneMinusConstantAlpha = 126,
    }
}

/// The fragment and the pixel, each times a factor, joined by a function and clamped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[non_exhaustive]
pub struct BlenderFormula {
    /// How the two products are joined.
    pub function: BlenderFunction,
    /// The weight of the fragment.
    pub source: BlenderFactor,
    /// The weight of the pixel.
    pub destination: BlenderFactor,
}

impl BlenderFormula {
    /// The fragment alone.
    pub const REPLACE: Self = Self::new(
        BlenderFunction::Add,
        BlenderFactor::One,
        BlenderFactor::Zero,
    );

    /// A formula from its function and its two factors.
    pub const fn new(
        function: BlenderFunction,
        source: BlenderFactor,
        destination: BlenderFactor,
    ) -> Self {
        Self {
            function,
            source,
            destination,
        }
    }
}

impl Blending {
    /// What this mode does to colour and to alpha alike.
    pub const fn formula(self) -> BlenderFormula {
        use BlenderFactor::*;
        let (source, destination) = match self {
            Self::Replace => (One, Zero),
            Self::Alpha => (SourceAlpha, OneMinusSourceAlpha),
            Self::AlphaAdd => (SourceAlpha, One),
            Self::Modulate => (DestinationColor, Zero),
            Self::ModulateX2 => (DestinationColor, SourceColor),
            Self::Add => (One, One),
            Self::AlphaDarken => (Zero, OneMinusSourceAlpha),
            Self::AlphaPremultiplied => (One, OneMinusSourceAlpha),
            Self::ModulateInverse => (One, OneMinusSourceColor),
        };
        BlenderFormula::new(BlenderFunction::Add, source, destination)
    }
}

impl Blender {
    /// A blender that replaces the pixel with the fragment.
    pub fn new() -> Self {
        Self::default()
    }

    property! {
        /// The formula for red, green and blue.
        color -> BlenderFormula, set_color, with_color; "getBlendFunctions", "setBlendFunctions"
    }

    property! {
        /// The formula for alpha.
        alpha -> BlenderFormula, set_alpha, with_alpha; "getBlendFactors", "setBlendFactors"
    }

    property! {
        /// The constant that factors can name; transparent black by default.
        blend_color -> Color, set_blend_color, with_blend_color; "getBlendColor", "setBlendColor"
    }
}

impl Default for Blender {
    fn default() -> Self {
        Self {
            object: Object3D::new(),
            color: BlenderFormula::REPLACE,
            alpha: BlenderFormula::REPLACE,
            blend_color: Color::TRANSPARENT,
        }
    }
}
