use super::{Blender, Object3D, Stencil};
use crate::scene::error::in_range;
use crate::scene::macros::{builder, constants, extends, property};
use crate::scene::{Handle, Result};

/// How fragments are tested and combined with the frame.
#[derive(Clone, Debug)]
pub struct CompositingMode {
    object: Object3D,
    blending: Blending,
    alpha_threshold: f32,
    depth_offset_factor: f32,
    depth_offset_units: f32,
    is_depth_test_enabled: bool,
    is_depth_write_enabled: bool,
    depth_test: TestFunction,
    alpha_test: TestFunction,
    color_write_mask: ChannelMask,
    blender: Option<Handle<Blender>>,
    stencil: Option<Handle<Stencil>>,
}

extends!(CompositingMode, object: Object3D);

constants! {
    /// How a fragment S of alpha a is combined with the pixel D in the frame.
    Blending {
        /// S·a + D·(1 − a): ordinary transparency.
        Alpha = 64,
        /// S·a + D: glows and flames.
        AlphaAdd = 65,
        /// S·D: shadows and tinted glass.
        Modulate = 66,
        /// 2·S·D: light maps that can also brighten.
        ModulateX2 = 67,
        /// S: opaque.
        Replace = 68,
    } since_2 {
        /// S + D.
        Add = 69,
        /// D·(1 − a): shadows that need no colour.
        AlphaDarken = 70,
        /// S + D·(1 − a): transparency, for colours that are multiplied by their alpha already.
        AlphaPremultiplied = 71,
        /// S + D·(1 − S): brightens without ever passing white.
        ModulateInverse = 72,
    }
}

constants! {
    /// When a fragment's value passes against a threshold or a stored value.
    TestFunction {} since_2 {
        /// Never.
        Never = 512,
        /// When it is less.
        Less = 513,
        /// When it is equal.
        Equal = 514,
        /// When it is less or equal.
        LessOrEqual = 515,
        /// When it is greater.
        Greater = 516,
        /// When it differs.
        NotEqual = 517,
        /// When it is greater or equal.
        GreaterOrEqual = 518,
        /// Always.
        Always = 519,
    }
}

impl TestFunction {
    pub(crate) fn passes(self, value: f32, against: f32) -> bool {
        match self {
            Self::Never => false,
            Self::Less => value < against,
            Self::Equal => value == against,
            Self::LessOrEqual => value <= against,
            Self::Greater => value > against,
            Self::NotEqual => value != against,
            Self::GreaterOrEqual => value >= against,
            Self::Always => true,
        }
    }
}

/// The channels of the frame that may change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
pub struct ChannelMask {
    /// Red.
    pub red: bool,
    /// Green.
    pub green: bool,
    /// Blue.
    pub blue: bool,
    /// Alpha.
    pub alpha: bool,
}

impl ChannelMask {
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

    /// Whether any of red, green and blue may change.
    pub const fn has_color(self) -> bool {
        self.red || self.green || self.blue
    }
}

impl CompositingMode {
    /// Opaque drawing with a depth test, writing everything.
    pub fn new() -> Self {
        Self::default()
    }

    property! {
        /// How fragments are combined with the frame.
        blending -> Blending, set_blending, with_blending; "getBlending", "setBlending"
    }

    property! {
        /// Whether fragments behind what is already drawn are dropped.
        is_depth_test_enabled -> bool, set_depth_test_enabled, with_depth_test_enabled;
        "isDepthTestEnabled", "setDepthTestEnable"
    }

    property! {
        /// Whether depth is written, with or without the depth test.
        is_depth_write_enabled -> bool, set_depth_write_enabled, with_depth_write_enabled;
        "isDepthWriteEnabled", "setDepthWriteEnable"
    }

    property! {
        /// How a fragment's depth must compare with the stored one; less or equal by default.
        depth_test -> TestFunction, set_depth_test, with_depth_test; "getDepthTest", "setDepthTest"
    }

    property! {
        /// How a fragment's alpha must compare with the threshold; greater or equal by default.
        alpha_test -> TestFunction, set_alpha_test, with_alpha_test; "getAlphaTest", "setAlphaTest"
    }

    property! {
        /// The channels that are written; all by default.
        color_write_mask -> ChannelMask, set_color_write_mask, with_color_write_mask;
        "getColorWriteMask", "setColorWriteMask"
    }

    property! {
        /// Free blending, in place of [`blending`](Self::blending).
        blender -> Option<Handle<Blender>>, set_blender, with_blender; "getBlender", "setBlender"
    }

    property! {
        /// The stencil test. It needs a [stencil buffer](crate::BindOptions::stencil_buffer).
        stencil -> Option<Handle<Stencil>>, set_stencil, with_stencil; "getStencil", "setStencil"
    }

    /// Whether the alpha test can drop anything.
    pub(crate) fn has_alpha_test(&self) -> bool {
        match self.alpha_test {
            TestFunction::Always => false,
            TestFunction::GreaterOrEqual => self.alpha_threshold > 0.0,
            _ => true,
        }
    }

    /// Whether what uses it is drawn after the opaque submeshes of its layer.
    pub fn is_blended(&self) -> bool {
        self.blending != Blending::Replace || self.blender.is_some()
    }

    /// Whether any of red, green and blue is written.
    #[doc(alias = "isColorWriteEnabled")]
    pub fn is_color_write_enabled(&self) -> bool {
        self.color_write_mask.has_color()
    }

    /// Sets red, green and blue of the [mask](Self::color_write_mask).
    #[doc(alias = "setColorWriteEnable")]
    pub fn set_color_write_enabled(&mut self, value: bool) {
        self.color_write_mask = ChannelMask::new(value, self.color_write_mask.alpha);
    }

    /// Whether alpha is written.
    #[doc(alias = "isAlphaWriteEnabled")]
    pub fn is_alpha_write_enabled(&self) -> bool {
        self.color_write_mask.alpha
    }

    /// Sets alpha of the [mask](Self::color_write_mask).
    #[doc(alias = "setAlphaWriteEnable")]
    pub fn set_alpha_write_enabled(&mut self, value: bool) {
        self.color_write_mask.alpha = value;
    }

    builder!(with_color_write_enabled => set_color_write_enabled(value: bool));
    builder!(with_alpha_write_enabled => set_alpha_write_enabled(value: bool));

    /// What the [alpha test](Self::alpha_test) compares with; 0 by default.
    #[doc(alias = "getAlphaThreshold")]
    pub fn alpha_threshold(&self) -> f32 {
        self.alpha_threshold
    }

    /// Sets the alpha threshold, from 0 to 1.
    #[doc(alias = "setAlphaThreshold")]
    pub fn set_alpha_threshold(&mut self, threshold: f32) -> Result<()> {
        self.alpha_threshold = in_range("the alpha threshold", threshold, 0.0..=1.0)?;
        Ok(())
    }

    /// The part of the depth offset that grows with a triangle's slope.
    #[doc(alias = "getDepthOffsetFactor")]
    pub fn depth_offset_factor(&self) -> f32 {
        self.depth_offset_factor
    }

    /// The constant part of the depth offset, in least steps of the depth buffer.
    #[doc(alias = "getDepthOffsetUnits")]
    pub fn depth_offset_units(&self) -> f32 {
        self.depth_offset_units
    }

    /// Shifts depth, so that a decal wins over the surface it lies on. Negative is nearer.
    #[doc(alias = "setDepthOffset")]
    pub fn set_depth_offset(&mut self, factor: f32, units: f32) {
        (self.depth_offset_factor, self.depth_offset_units) = (factor, units);
    }

    builder!(with_alpha_threshold => set_alpha_threshold(threshold: f32)?);
    builder!(with_depth_offset => set_depth_offset(factor: f32, units: f32));
}

impl Default for CompositingMode {
    fn default() -> Self {
        Self {
            object: Object3D::new(),
            blending: Blending::Replace,
            alpha_threshold: 0.0,
            depth_offset_factor: 0.0,
            depth_offset_units: 0.0,
            is_depth_test_enabled: true,
            is_depth_write_enabled: true,
            depth_test: TestFunction::LessOrEqual,
            alpha_test: TestFunction::GreaterOrEqual,
            color_write_mask: ChannelMask::ALL,
            blender: None,
            stencil: None,
        }
    }
}
