use super::Object3D;
use crate::scene::Result;
use crate::scene::error::ensure;
use crate::scene::macros::{builder, constants, extends, property};

/// Formulas by which a texel meets other colours, in place of a [`TextureFunction`](super::TextureFunction).
#[derive(Clone, Debug)]
pub struct TextureCombiner {
    object: Object3D,
    color: CombineFormula,
    alpha: CombineFormula,
}

extends!(TextureCombiner, object: Object3D);

constants! {
    /// What a [`CombineFormula`] makes of its arguments a, b and c.
    CombineFunction {} since_2 {
        /// a + b
        Add = 16,
        /// a + b − ½
        AddSigned = 17,
        /// 4·(a − ½)·(b − ½), summed over red, green and blue, in each of them.
        Dot3Rgb = 18,
        /// The same in alpha too, in place of the formula for alpha.
        Dot3Rgba = 19,
        /// a·c + b·(1 − c)
        Interpolate = 20,
        /// a·b
        Modulate = 21,
        /// a
        Replace = 22,
        /// a − b
        Subtract = 23,
    }
}

constants! {
    /// Where a [`CombineArgument`] comes from.
    CombineSource {} since_2 {
        /// The texture's blend colour.
        Constant = 28,
        /// The lit colour of the vertices.
        Primary = 29,
        /// The result of the unit before, or in the first the lit colour.
        Previous = 30,
        /// This unit's texel.
        Texture = 31,
    }
}

constants! {
    /// What multiplies the result of a [`CombineFormula`].
    CombineScale {} since_2 {
        /// 1
        One = 1,
        /// 2
        Two = 2,
        /// 4
        Four = 4,
    }
}

/// One input of a [`CombineFormula`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[non_exhaustive]
pub struct CombineArgument {
    /// Where it comes from.
    pub source: CombineSource,
    /// Whether the source's alpha stands in each channel.
    pub takes_alpha: bool,
    /// Whether it is one minus that.
    pub is_inverted: bool,
}

impl CombineArgument {
    /// The channels of `source`.
    pub const fn color(source: CombineSource) -> Self {
        Self {
            source,
            takes_alpha: false,
            is_inverted: false,
        }
    }

    /// The alpha of `source`, in each channel.
    pub const fn alpha(source: CombineSource) -> Self {
        Self {
            takes_alpha: true,
            ..Self::color(source)
        }
    }

    /// One minus this argument.
    #[must_use]
    pub const fn inverted(self) -> Self {
        Self {
            is_inverted: !self.is_inverted,
            ..self
        }
    }
}

/// A function of up to three arguments, whose result is scaled and then clamped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[non_exhaustive]
pub struct CombineFormula {
    /// The function.
    pub function: CombineFunction,
    /// Its a, b and c.
    pub arguments: [CombineArgument; 3],
    /// Multiplies the result.
    pub scale: CombineScale,
}

impl CombineFormula {
    /// An unscaled function of the texel, the colour so far and the blend colour.
    pub const fn new(function: CombineFunction) -> Self {
        let arguments = [
            CombineArgument::color(CombineSource::Texture),
            CombineArgument::color(CombineSource::Previous),
            CombineArgument::color(CombineSource::Constant),
        ];
        Self {
            function,
            arguments,
            scale: CombineScale::One,
        }
    }

    /// Sets [`arguments`](Self::arguments).
    #[must_use]
    pub const fn with_arguments(self, arguments: [CombineArgument; 3]) -> Self {
        Self { arguments, ..self }
    }

    /// Sets [`scale`](Self::scale).
    #[must_use]
    pub const fn with_scale(self, scale: CombineScale) -> Self {
        Self { scale, ..self }
    }
}

impl TextureCombiner {
    /// A combiner that multiplies the texel by the colour so far.
    pub fn new() -> Self {
        Self::default()
    }

    property! {
        /// The formula for red, green and blue.
        color -> CombineFormula, set_color, with_color; "getColorSource", "setColorSource"
    }

    /// The formula for alpha, in which every argument gives its alpha.
    #[doc(alias = "getAlphaSource")]
    pub fn alpha(&self) -> CombineFormula {
        self.alpha
    }

    /// Sets the formula for alpha, which cannot be a dot product.
    #[doc(alias = "setAlphaSource", alias = "setFunctions", alias = "setScaling")]
    pub fn set_alpha(&mut self, formula: CombineFormula) -> Result<()> {
        let function = formula.function;
        ensure!(
            !matches!(
                function,
                CombineFunction::Dot3Rgb | CombineFunction::Dot3Rgba
            ),
            InvalidArgument,
            "{function:?} is a function of colours, and cannot be that of alpha"
        );
        self.alpha = formula;
        Ok(())
    }

    builder!(with_alpha => set_alpha(formula: CombineFormula)?);
}

impl Default for TextureCombiner {
    fn default() -> Self {
        Self {
            object: Object3D::new(),
            color: CombineFormula::new(CombineFunction::Modulate),
            alpha: CombineFormula::new(CombineFunction::Modulate),
        }
    }
}
