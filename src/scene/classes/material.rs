use super::Object3D;
use crate::scene::error::in_range;
use crate::scene::macros::{builder, extends, property};
use crate::scene::{Color, Result};

/// How a surface answers to light. Only the diffuse colour has an alpha.
#[derive(Clone, Debug)]
pub struct Material {
    object: Object3D,
    ambient: Color,
    diffuse: Color,
    emissive: Color,
    specular: Color,
    shininess: f32,
    is_vertex_color_tracking_enabled: bool,
}

extends!(Material, object: Object3D);

impl Material {
    /// A matt light grey.
    pub fn new() -> Self {
        Self::default()
    }

    /// A matt material that reflects ambient and direct light alike in `color`.
    pub fn matte(color: Color) -> Self {
        Self::new().with_ambient(color).with_diffuse(color)
    }

    property! {
        /// The colour under ambient light; `0x333333` by default.
        ambient -> Color as Color::opaque, set_ambient, with_ambient; "getColor", "setColor"
    }

    property! {
        /// The colour under direct light, and the alpha of the surface; `0xFFCCCCCC` by default.
        diffuse -> Color, set_diffuse, with_diffuse; "getColor", "setColor"
    }

    property! {
        /// The colour that shows without any light; black by default.
        emissive -> Color as Color::opaque, set_emissive, with_emissive; "getColor", "setColor"
    }

    property! {
        /// The colour of highlights; black by default.
        specular -> Color as Color::opaque, set_specular, with_specular; "getColor", "setColor"
    }

    property! {
        /// Whether vertex colours stand in for the ambient and diffuse colours; off by default.
        is_vertex_color_tracking_enabled -> bool, set_vertex_color_tracking_enabled,
        with_vertex_color_tracking_enabled;
        "isVertexColorTrackingEnabled", "setVertexColorTrackingEnable"
    }

    /// The specular exponent: the higher, the smaller the highlights. 0 by default.
    #[doc(alias = "getShininess")]
    pub fn shininess(&self) -> f32 {
        self.shininess
    }

    /// Sets the shininess, from 0 to 128.
    #[doc(alias = "setShininess")]
    pub fn set_shininess(&mut self, shininess: f32) -> Result<()> {
        self.shininess = in_range("the shininess", shininess, 0.0..=128.0)?;
        Ok(())
    }

    builder!(with_shininess => set_shininess(shininess: f32)?);
}

impl Default for Material {
    fn default() -> Self {
        Self {
            object: Object3D::new(),
            ambient: Color::from_rgb(0x333333),
            diffuse: Color::from_rgb(0xCCCCCC),
            emissive: Color::BLACK,
            specular: Color::BLACK,
            shininess: 0.0,
            is_vertex_color_tracking_enabled: false,
        }
    }
}
