use super::Node;
use crate::scene::error::{ensure, in_range, not_negative};
use crate::scene::macros::{builder, constants, extends, property};
use crate::scene::{Color, Result};

/// A source of light for meshes that have a material. It shines along its −Z axis.
#[derive(Clone, Debug)]
pub struct Light {
    node: Node,
    mode: LightMode,
    color: Color,
    intensity: f32,
    attenuation: Attenuation,
    spot_angle: f32,
    spot_exponent: f32,
}

extends!(Light, node: Node);

constants! {
    /// The shape of a light.
    LightMode {
        /// The same from every side.
        Ambient = 128,
        /// Parallel rays, as from the sun.
        Directional = 129,
        /// From a point, in all directions.
        Omni = 130,
        /// From a point, in a cone.
        Spot = 131,
    }
}

/// How omni and spot lights fade: at distance d they are divided by
/// `constant + linear * d + quadratic * d²`.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Attenuation {
    /// The constant term.
    #[doc(alias = "getConstantAttenuation")]
    pub constant: f32,
    /// The factor on the distance.
    #[doc(alias = "getLinearAttenuation")]
    pub linear: f32,
    /// The factor on the square of the distance.
    #[doc(alias = "getQuadraticAttenuation")]
    pub quadratic: f32,
}

impl Attenuation {
    pub(super) fn new(constant: f32, linear: f32, quadratic: f32) -> Result<Self> {
        let attenuation = Self {
            constant: not_negative("the constant attenuation", constant)?,
            linear: not_negative("the linear attenuation", linear)?,
            quadratic: not_negative("the quadratic attenuation", quadratic)?,
        };
        ensure!(
            constant + linear + quadratic > 0.0,
            InvalidArgument,
            "the attenuation terms cannot all be 0"
        );
        Ok(attenuation)
    }
}

impl Light {
    /// A white directional light of intensity 1.
    pub fn new() -> Self {
        Self::default()
    }

    /// A white ambient light.
    pub fn ambient() -> Self {
        Self::new().with_mode(LightMode::Ambient)
    }

    /// A white directional light.
    pub fn directional() -> Self {
        Self::new()
    }

    /// A white omni light that does not fade.
    pub fn omni() -> Self {
        Self::new().with_mode(LightMode::Omni)
    }

    /// A white spot light with a half-angle of 45°.
    pub fn spot() -> Self {
        Self::new().with_mode(LightMode::Spot)
    }

    property! {
        /// The shape of the light.
        mode -> LightMode, set_mode, with_mode; "getMode", "setMode"
    }

    property! {
        /// The colour, which has no alpha.
        color -> Color as Color::opaque, set_color, with_color; "getColor", "setColor"
    }

    property! {
        /// The factor on the colour. It may be above 1, or negative.
        intensity -> f32, set_intensity, with_intensity; "getIntensity", "setIntensity"
    }

    /// How the light fades with distance; not at all by default.
    pub fn attenuation(&self) -> Attenuation {
        self.attenuation
    }

    /// Sets the terms of the [`Attenuation`]. None may be negative, and one must be above 0.
    #[doc(alias = "setAttenuation")]
    pub fn set_attenuation(&mut self, constant: f32, linear: f32, quadratic: f32) -> Result<()> {
        self.attenuation = Attenuation::new(constant, linear, quadratic)?;
        Ok(())
    }

    /// The half-angle of a spot light's cone, in degrees.
    #[doc(alias = "getSpotAngle")]
    pub fn spot_angle(&self) -> f32 {
        self.spot_angle
    }

    /// Sets the half-angle of the cone, from 0 to 90 degrees.
    #[doc(alias = "setSpotAngle")]
    pub fn set_spot_angle(&mut self, degrees: f32) -> Result<()> {
        self.spot_angle = in_range("the spot angle", degrees, 0.0..=90.0)?;
        Ok(())
    }

    /// How sharply a spot light fades toward the edge of its cone; 0, not at all, by default.
    #[doc(alias = "getSpotExponent")]
    pub fn spot_exponent(&self) -> f32 {
        self.spot_exponent
    }

    /// Sets the spot exponent, from 0 to 128.
    #[doc(alias = "setSpotExponent")]
    pub fn set_spot_exponent(&mut self, exponent: f32) -> Result<()> {
        self.spot_exponent = in_range("the spot exponent", exponent, 0.0..=128.0)?;
        Ok(())
    }

    builder!(with_attenuation => set_attenuation(constant: f32, linear: f32, quadratic: f32)?);
    builder!(with_spot_angle => set_spot_angle(degrees: f32)?);
    builder!(with_spot_exponent => set_spot_exponent(exponent: f32)?);
}

impl Default for Light {
    fn default() -> Self {
        Self {
            node: Node::new(),
            mode: LightMode::Directional,
            color: Color::WHITE,
            intensity: 1.0,
            attenuation: Attenuation {
                constant: 1.0,
                linear: 0.0,
                quadratic: 0.0,
            },
            spot_angle: 45.0,
            spot_exponent: 0.0,
        }
    }
}
