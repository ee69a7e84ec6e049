//! Lights and materials.

use glam::{Vec3, Vec4};

use super::MAX_LIGHTS;

/// The lights, the material and the lighting model.
#[doc(alias = "glLightModel")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lighting {
    /// The lights that are on.
    pub lights: [Option<Light>; MAX_LIGHTS],
    /// Ambient light that comes from no light. The default is 0.2.
    pub ambient: Vec3,
    /// How the surface reflects.
    pub material: Material,
    /// Whether the vertex colour stands in for the material's ambient and diffuse colours.
    pub color_material: bool,
    /// Whether back faces are lit with their normals reversed.
    pub two_sided: bool,
    /// Whether highlights use the true direction to the eye instead of +Z. ES has no such switch;
    /// it is desktop OpenGL's local viewer.
    pub local_viewer: bool,
    /// What is done about the length of normals.
    pub normals: NormalLength,
}

impl Default for Lighting {
    fn default() -> Self {
        Self {
            lights: [None; MAX_LIGHTS],
            ambient: Vec3::splat(0.2),
            material: Material::default(),
            color_material: false,
            two_sided: false,
            local_viewer: false,
            normals: NormalLength::AsTransformed,
        }
    }
}

/// What is done about the length of normals after the modelview matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NormalLength {
    /// Nothing.
    AsTransformed,
    /// A uniform scale in the modelview matrix is undone.
    Rescale,
    /// Each is made one long.
    Normalize,
}

/// One light, in **eye** space. The default is OpenGL's light 0: white, shining along −Z.
#[doc(alias = "glLight")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Light {
    /// Light that reaches a surface however it faces.
    pub ambient: Vec3,
    /// Light that a surface scatters.
    pub diffuse: Vec3,
    /// Light that makes highlights.
    pub specular: Vec3,
    /// Where the light is; with w = 0, the direction toward it.
    pub position: Vec4,
    /// The constant, linear and quadratic terms that divide the light of a positional source.
    pub attenuation: [f32; 3],
    /// The cone that the light is held to.
    pub spot: Option<Spot>,
}

impl Default for Light {
    fn default() -> Self {
        Self {
            ambient: Vec3::ZERO,
            diffuse: Vec3::ONE,
            specular: Vec3::ONE,
            position: Vec4::Z,
            attenuation: [1.0, 0.0, 0.0],
            spot: None,
        }
    }
}

/// The cone of a spot light.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Spot {
    /// The axis, in eye space, of any length.
    pub direction: Vec3,
    /// Half the opening angle in degrees, from 0 to 90; or 180, which lights all directions alike.
    pub cutoff: f32,
    /// How sharply the light falls off from the axis, from 0 to 128.
    pub exponent: f32,
}

impl Spot {
    /// A cone from its axis, half its opening angle in degrees, and its fall-off.
    pub const fn new(direction: Vec3, cutoff: f32, exponent: f32) -> Self {
        Self {
            direction,
            cutoff,
            exponent,
        }
    }
}

/// How a surface reflects light.
#[doc(alias = "glMaterial")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Material {
    /// The share of ambient light reflected.
    pub ambient: Vec3,
    /// The share of light scattered; its alpha is the lit vertex's.
    pub diffuse: Vec4,
    /// The share of light in highlights.
    pub specular: Vec3,
    /// Light that the surface gives by itself.
    pub emission: Vec3,
    /// How tight highlights are, from 0 to 128.
    pub shininess: f32,
}

impl Default for Material {
    fn default() -> Self {
        Self {
            ambient: Vec3::splat(0.2),
            diffuse: Vec4::new(0.8, 0.8, 0.8, 1.0),
            specular: Vec3::ZERO,
            emission: Vec3::ZERO,
            shininess: 0.0,
        }
    }
}
