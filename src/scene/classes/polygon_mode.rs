use super::Object3D;
use crate::scene::Result;
use crate::scene::error::positive;
use crate::scene::macros::{builder, constants, extends, property};

/// Which sides of triangles are drawn, and how they are shaded.
#[derive(Clone, Debug)]
pub struct PolygonMode {
    object: Object3D,
    culling: Culling,
    winding: Winding,
    shading: Shading,
    is_two_sided_lighting_enabled: bool,
    is_local_camera_lighting_enabled: bool,
    is_perspective_correction_enabled: bool,
    line_width: f32,
}

extends!(PolygonMode, object: Object3D);

constants! {
    /// The side of a triangle that is neither drawn nor picked.
    #[derive(Default)]
    Culling {
        /// The back.
        #[default]
        #[doc(alias = "CULL_BACK")]
        Back = 160,
        /// The front.
        #[doc(alias = "CULL_FRONT")]
        Front = 161,
        /// Neither.
        #[doc(alias = "CULL_NONE")]
        None = 162,
    }
}

constants! {
    /// How colour varies across a triangle.
    #[derive(Default)]
    Shading {
        /// The whole triangle takes the colour of its third vertex.
        #[doc(alias = "SHADE_FLAT")]
        Flat = 164,
        /// The colours of the vertices are interpolated.
        #[default]
        #[doc(alias = "SHADE_SMOOTH")]
        Smooth = 165,
    }
}

constants! {
    /// The order in which a triangle's vertices run when it is seen from the front.
    #[derive(Default)]
    Winding {
        /// Counter-clockwise.
        #[default]
        #[doc(alias = "WINDING_CCW")]
        CounterClockwise = 168,
        /// Clockwise.
        #[doc(alias = "WINDING_CW")]
        Clockwise = 169,
    }
}

impl PolygonMode {
    /// Smooth shading of counter-clockwise front faces.
    pub fn new() -> Self {
        Self::default()
    }

    property! {
        /// The side that is left out.
        culling -> Culling, set_culling, with_culling; "getCulling", "setCulling"
    }

    property! {
        /// Which side is the front.
        winding -> Winding, set_winding, with_winding; "getWinding", "setWinding"
    }

    property! {
        /// Flat or smooth shading.
        shading -> Shading, set_shading, with_shading; "getShading", "setShading"
    }

    property! {
        /// Whether back faces are lit with the normal reversed; off by default.
        is_two_sided_lighting_enabled -> bool, set_two_sided_lighting_enabled,
        with_two_sided_lighting_enabled;
        "isTwoSidedLightingEnabled", "setTwoSidedLightingEnable"
    }

    property! {
        /// A hint to work out highlights from the true direction to the eye; off by default.
        is_local_camera_lighting_enabled -> bool, set_local_camera_lighting_enabled,
        with_local_camera_lighting_enabled;
        "isLocalCameraLightingEnabled", "setLocalCameraLightingEnable"
    }

    property! {
        /// A hint that is only stored: this engine always corrects for perspective.
        is_perspective_correction_enabled -> bool, set_perspective_correction_enabled,
        with_perspective_correction_enabled;
        "isPerspectiveCorrectionEnabled", "setPerspectiveCorrectionEnable"
    }

    /// The width of lines in pixels; 1 by default.
    #[doc(alias = "getLineWidth")]
    pub fn line_width(&self) -> f32 {
        self.line_width
    }

    /// Sets the width of lines, which must be above 0.
    #[doc(alias = "setLineWidth")]
    pub fn set_line_width(&mut self, pixels: f32) -> Result<()> {
        self.line_width = positive("the line width", pixels)?;
        Ok(())
    }

    builder!(with_line_width => set_line_width(pixels: f32)?);
}

impl Default for PolygonMode {
    fn default() -> Self {
        Self {
            object: Object3D::new(),
            culling: Culling::default(),
            winding: Winding::default(),
            shading: Shading::default(),
            is_two_sided_lighting_enabled: false,
            is_local_camera_lighting_enabled: false,
            is_perspective_correction_enabled: false,
            line_width: 1.0,
        }
    }
}
