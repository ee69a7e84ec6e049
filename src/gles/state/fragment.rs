//! Fog, and the tests and masks between a fragment and the surface.

use glam::Vec3;

/// Fog, computed per pixel from the distance along the eye's z axis.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fog {
    /// How the share of the fragment's own colour falls with distance.
    pub mode: FogMode,
    /// The colour that takes its place.
    pub color: Vec3,
}

impl Fog {
    /// Fog of a mode and a colour.
    pub const fn new(mode: FogMode, color: Vec3) -> Self {
        Self { mode, color }
    }
}

/// The share of a fragment's own colour that is left at a distance z.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum FogMode {
    /// (end − z) / (end − start)
    Linear {
        /// Where fog begins.
        start: f32,
        /// Where nothing else is left.
        end: f32,
    },
    /// exp(−density·z)
    Exp {
        /// How thick the fog is.
        density: f32,
    },
    /// exp(−(density·z)²)
    Exp2 {
        /// How thick the fog is.
        density: f32,
    },
}

/// When an incoming value passes against a reference or stored one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Compare {
    /// Never.
    Never,
    /// When it is less.
    Less,
    /// When it is equal.
    Equal,
    /// When it is less or equal.
    LessOrEqual,
    /// When it is greater.
    Greater,
    /// When it differs.
    NotEqual,
    /// When it is greater or equal.
    GreaterOrEqual,
    /// Always.
    Always,
}

/// Keeps fragments whose alpha passes against a reference, both rounded to eight bits.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct AlphaTest {
    /// The comparison.
    pub compare: Compare,
    /// The reference, from 0 to 1.
    pub reference: f32,
}

impl AlphaTest {
    /// A test from its comparison and reference.
    pub const fn new(compare: Compare, reference: f32) -> Self {
        Self { compare, reference }
    }
}

/// Keeps fragments whose depth passes against the stored one.
#[doc(alias = "glDepthFunc", alias = "glDepthMask")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct DepthTest {
    /// The comparison.
    pub compare: Compare,
    /// Whether a fragment that passes stores its depth.
    pub write: bool,
}

impl DepthTest {
    /// A test that stores the depth of what passes.
    pub const fn new(compare: Compare) -> Self {
        Self {
            compare,
            write: true,
        }
    }

    /// A test that leaves the depth buffer alone.
    pub const fn read_only(compare: Compare) -> Self {
        Self {
            compare,
            write: false,
        }
    }
}

/// Keeps fragments where a reference passes against the stored eight bits, and updates those.
#[doc(
    alias = "glStencilFunc",
    alias = "glStencilOp",
    alias = "glStencilMask"
)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct StencilTest {
    /// The comparison, with the reference on its left.
    pub compare: Compare,
    /// The reference.
    pub reference: u8,
    /// The bits that are compared.
    pub read_mask: u8,
    /// The bits that may change.
    pub write_mask: u8,
    /// The update where this test fails.
    pub on_fail: StencilOp,
    /// The update where this test passes and the depth test fails.
    pub on_depth_fail: StencilOp,
    /// The update where both pass.
    pub on_pass: StencilOp,
}

impl StencilTest {
    /// A test of all bits that changes none.
    pub const fn new(compare: Compare, reference: u8) -> Self {
        let keep = StencilOp::Keep;
        Self {
            compare,
            reference,
            read_mask: 0xff,
            write_mask: 0xff,
            on_fail: keep,
            on_depth_fail: keep,
            on_pass: keep,
        }
    }
}

/// An update of a stencil value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StencilOp {
    /// No change.
    Keep,
    /// Zero.
    Zero,
    /// The reference.
    Replace,
    /// One more, stopping at 255.
    Increment,
    /// One less, stopping at 0.
    Decrement,
    /// Every bit flipped.
    Invert,
    /// One more, going from 255 to 0.
    #[doc(alias = "GL_INCR_WRAP_OES")]
    IncrementWrap,
    /// One less, going from 0 to 255.
    #[doc(alias = "GL_DECR_WRAP_OES")]
    DecrementWrap,
}

/// The colour channels that may change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ColorMask {
    /// Red.
    pub red: bool,
    /// Green.
    pub green: bool,
    /// Blue.
    pub blue: bool,
    /// Alpha.
    pub alpha: bool,
}

impl ColorMask {
    /// Every channel.
    pub const ALL: Self = Self::new(true, true);
    /// No channel.
    pub const NONE: Self = Self::new(false, false);

    /// A mask that treats red, green and blue alike.
    pub const fn new(color: bool, alpha: bool) -> Self {
        Self {
            red: color,
            green: color,
            blue: color,
            alpha,
        }
    }

    /// The bits of a packed pixel that may change.
    pub(in crate::gles) fn bits(self) -> u32 {
        u32::from_le_bytes(
            [self.red, self.green, self.blue, self.alpha].map(|on| if on { 0xff } else { 0 }),
        )
    }
}
