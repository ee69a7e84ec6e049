use super::Object3D;
use crate::scene::Result;
use crate::scene::error::in_range;
use crate::scene::macros::{builder, constants, extends, property};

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
    is_color_write_enabled: bool,
    is_alpha_write_enabled: bool,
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
        /// Whether red, green and blue are written.
        is_color_write_enabled -> bool, set_color_write_enabled, with_color_write_enabled;
        "isColorWriteEnabled", "setColorWriteEnable"
    }

    property! {
        /// Whether alpha is written.
        is_alpha_write_enabled -> bool, set_alpha_write_enabled, with_alpha_write_enabled;
        "isAlphaWriteEnabled", "setAlphaWriteEnable"
    }

    /// The alpha below which fragments are dropped; 0 by default.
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
            is_color_write_enabled: true,
            is_alpha_write_enabled: true,
        }
    }
}
