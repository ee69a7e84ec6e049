use super::Object3D;
use crate::scene::error::not_negative;
use crate::scene::macros::{constants, extends, property};
use crate::scene::{Color, Result};

/// Fades whatever uses it to a colour with distance from the camera.
#[derive(Clone, Debug)]
pub struct Fog {
    object: Object3D,
    mode: FogMode,
    color: Color,
    density: f32,
    near_distance: f32,
    far_distance: f32,
}

extends!(Fog, object: Object3D);

constants! {
    /// How fog thickens with distance.
    FogMode {
        /// By the density, never quite reaching the fog colour.
        Exponential = 80,
        /// Evenly, from none at the near distance to full at the far distance.
        Linear = 81,
    } since_2 {
        /// By the square of the density times the distance: clear nearby, and then quickly thick.
        ExponentialSquared = 82,
    }
}

impl Fog {
    /// Black linear fog from 0 to 1.
    pub fn new() -> Self {
        Self::default()
    }

    /// Black linear fog between two distances.
    pub fn linear(near: f32, far: f32) -> Self {
        Self {
            near_distance: near,
            far_distance: far,
            ..Self::new()
        }
    }

    /// Black exponential fog, whose density must not be negative.
    pub fn exponential(density: f32) -> Result<Self> {
        let mut fog = Self::new().with_mode(FogMode::Exponential);
        fog.set_density(density)?;
        Ok(fog)
    }

    property! {
        /// How the fog thickens.
        mode -> FogMode, set_mode, with_mode; "getMode", "setMode"
    }

    property! {
        /// The colour, which has no alpha.
        color -> Color as Color::opaque, set_color, with_color; "getColor", "setColor"
    }

    /// The density of exponential fog; 1 by default.
    #[doc(alias = "getDensity")]
    pub fn density(&self) -> f32 {
        self.density
    }

    /// Sets the density, which must not be negative. The mode stays as it is.
    #[doc(alias = "setDensity")]
    pub fn set_density(&mut self, density: f32) -> Result<()> {
        self.density = not_negative("the fog density", density)?;
        Ok(())
    }

    /// Where linear fog begins.
    #[doc(alias = "getNearDistance")]
    pub fn near_distance(&self) -> f32 {
        self.near_distance
    }

    /// Where linear fog hides everything.
    #[doc(alias = "getFarDistance")]
    pub fn far_distance(&self) -> f32 {
        self.far_distance
    }

    /// Sets the distances of linear fog. The mode stays as it is.
    #[doc(alias = "setLinear")]
    pub fn set_linear(&mut self, near: f32, far: f32) {
        (self.near_distance, self.far_distance) = (near, far);
    }
}

impl Default for Fog {
    fn default() -> Self {
        Self {
            object: Object3D::new(),
            mode: FogMode::Linear,
            color: Color::BLACK,
            density: 1.0,
            near_distance: 0.0,
            far_distance: 1.0,
        }
    }
}
