//! What the engine supports.

use serde::Serialize;

use crate::gles::{MAX_INFLUENCES, MAX_LIGHTS, MAX_SIDE, MAX_TEXTURE_UNITS};
use crate::{MAX_BONES_PER_VERTEX, MAX_SPRITE_CROP, MAX_TEXTURE_SIZE, TEXTURE_UNITS};

const _: () = assert!(TEXTURE_UNITS <= MAX_TEXTURE_UNITS && MAX_BONES_PER_VERTEX == MAX_INFLUENCES);
const _: () = assert!(MAX_TEXTURE_SIZE <= MAX_SIDE);

/// The optional features and the limits of the engine, from
/// [`Graphics3D::properties`](super::Graphics3D::properties).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Properties {
    /// The version of M3G.
    #[doc(alias = "microedition.m3g.version")]
    pub version: &'static str,
    /// Whether the antialiasing hint is honoured.
    #[doc(alias = "supportAntialiasing")]
    pub supports_antialiasing: bool,
    /// Whether colour is computed in eight bits a channel.
    #[doc(alias = "supportTrueColor")]
    pub supports_true_color: bool,
    /// Whether the dithering hint is honoured.
    #[doc(alias = "supportDithering")]
    pub supports_dithering: bool,
    /// Whether textures can be mipmapped.
    #[doc(alias = "supportMipmapping")]
    pub supports_mipmapping: bool,
    /// Whether textures follow perspective. They always do, whatever the hint.
    #[doc(alias = "supportPerspectiveCorrection")]
    pub supports_perspective_correction: bool,
    /// Whether local camera lighting can be
    /// [switched on](super::Graphics3D::set_local_camera_lighting_enabled).
    #[doc(alias = "supportLocalCameraLighting")]
    pub supports_local_camera_lighting: bool,
    /// The most lights on one mesh, ambient ones included.
    #[doc(alias = "maxLights")]
    pub max_lights: usize,
    /// The widest viewport or target, in pixels.
    #[doc(alias = "maxViewportWidth")]
    pub max_viewport_width: u32,
    /// The tallest viewport or target, in pixels.
    #[doc(alias = "maxViewportHeight")]
    pub max_viewport_height: u32,
    /// The lesser of those two.
    #[doc(alias = "maxViewportDimension")]
    pub max_viewport_dimension: u32,
    /// The longest side of a texture.
    #[doc(alias = "maxTextureDimension")]
    pub max_texture_dimension: u32,
    /// The longest side of a sprite's crop.
    #[doc(alias = "maxSpriteCropDimension")]
    pub max_sprite_crop_dimension: u32,
    /// The most bones that move one vertex.
    #[doc(alias = "maxTransformsPerVertex")]
    pub max_transforms_per_vertex: usize,
    /// The textures of one appearance.
    #[doc(alias = "numTextureUnits")]
    pub texture_units: usize,
}

impl Properties {
    pub(super) const OF_THIS_ENGINE: Self = Self {
        version: "1.1",
        supports_antialiasing: true,
        supports_true_color: true,
        supports_dithering: true,
        supports_mipmapping: true,
        supports_perspective_correction: true,
        supports_local_camera_lighting: true,
        max_lights: MAX_LIGHTS,
        max_viewport_width: MAX_SIDE,
        max_viewport_height: MAX_SIDE,
        max_viewport_dimension: MAX_SIDE,
        max_texture_dimension: MAX_TEXTURE_SIZE,
        max_sprite_crop_dimension: MAX_SPRITE_CROP,
        max_transforms_per_vertex: MAX_BONES_PER_VERTEX,
        texture_units: TEXTURE_UNITS,
    };
}
