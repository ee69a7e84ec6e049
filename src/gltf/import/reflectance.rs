//! glTF's physical shading in the terms of M3G's.

use glam::{Vec3, Vec4};
use gltf_json::texture::Info;
use serde_json::Value;

use super::extensions::{EMISSIVE_STRENGTH, TRANSMISSION};
use crate::gltf::color;
use crate::{Color, Material};

/// What a surface that is no metal reflects head on.
const DIELECTRIC: f32 = 0.04;
/// The opacity of clear glass, which must still be seen, and of the most deeply tinted.
const GLASS: [f32; 2] = [0.15, 0.65];

/// The terms of either of glTF's two models, and of their extensions. Colours are linear.
pub(super) struct Reflectance<'a> {
    pub base_color: Vec4,
    pub texture: Option<&'a Info>,
    pub specular: Vec3,
    /// Of the specular-glossiness model, in which it holds the colour of metal.
    pub specular_texture: Option<&'a Info>,
    roughness: f32,
    pub has_map: bool,
    /// It may pass 1.
    pub emission: Vec3,
    /// What the emissive factor is multiplied by for that.
    pub emissive_strength: f32,
    /// The share of light that passes through.
    pub transmission: f32,
}

impl<'a> Reflectance<'a> {
    /// `extensions` are those of the material, untyped.
    pub fn of(json: &'a gltf_json::Material, extensions: &Value) -> Self {
        let number = |extension: &str, key: &str| extensions[extension][key].as_f64();
        let strength = number(EMISSIVE_STRENGTH, "emissiveStrength").unwrap_or(1.0);
        let emissive_strength = strength.clamp(0.0, 1e4) as f32;
        let emission = Vec3::from(json.emissive_factor.0) * emissive_strength;
        let glossy = json.extensions.as_ref();
        if let Some(it) = glossy.and_then(|it| it.pbr_specular_glossiness.as_ref()) {
            let mut terms = Self {
                base_color: it.diffuse_factor.0.into(),
                texture: it.diffuse_texture.as_ref(),
                specular: it.specular_factor.0.into(),
                specular_texture: it.specular_glossiness_texture.as_ref(),
                roughness: 1.0 - it.glossiness_factor.0,
                has_map: it.specular_glossiness_texture.is_some(),
                emission,
                emissive_strength,
                transmission: 0.0,
            };
            if !terms.has_map {
                terms.color_metal();
            }
            return terms;
        }
        let it = &json.pbr_metallic_roughness;
        let base_color = Vec4::from(it.base_color_factor.0);
        let has_map = it.metallic_roughness_texture.is_some();
        // Metal lets nothing through. With a map, the factor does not tell what is metal.
        let metal = if has_map { 0.0 } else { it.metallic_factor.0 };
        let factor = number(TRANSMISSION, "transmissionFactor").unwrap_or(0.0);
        // A map makes only some of the surface clear.
        let is_partial = extensions[TRANSMISSION]["transmissionTexture"].is_object();
        let share = (1.0 - metal.clamp(0.0, 1.0)) * if is_partial { 0.5 } else { 1.0 };
        Self {
            base_color,
            texture: it.base_color_texture.as_ref(),
            specular: Vec3::splat(DIELECTRIC).lerp(base_color.truncate(), it.metallic_factor.0),
            specular_texture: None,
            roughness: it.roughness_factor.0,
            has_map,
            emission,
            emissive_strength,
            transmission: factor.clamp(0.0, 1.0) as f32 * share,
        }
    }

    fn color_metal(&mut self) {
        let diffuse = self.base_color.truncate();
        let share = metalness(diffuse.map(color::encode), self.specular.map(color::encode));
        if share > 0.0 {
            self.base_color = diffuse.lerp(self.specular, share).extend(self.base_color.w);
        }
    }

    /// What stands for transmission: blending, the denser the more the glass is tinted.
    pub fn opacity(&self) -> f32 {
        let tint = 1.0 - self.base_color.truncate().min_element().clamp(0.0, 1.0);
        let glass = GLASS[0] + (GLASS[1] - GLASS[0]) * tint;
        1.0 - self.transmission * (1.0 - glass)
    }

    /// A metal keeps its diffuse colour: with no surroundings to reflect it would be black.
    pub fn material(&self, base_color: Vec4) -> crate::Result<Material> {
        let roughness = self.roughness.clamp(0.0, 1.0);
        let highlight = self.specular.map(color::encode) * (1.0 - roughness * roughness);
        // The usual match of a Blinn-Phong exponent to a microfacet distribution.
        let shininess = 2.0 / (roughness * roughness * roughness * roughness) - 2.0;
        Material::matte(color::from_linear(base_color))
            .with_specular(Color::from_vec4(highlight.extend(1.0)))
            .with_shininess(shininess.clamp(1.0, 128.0))
    }
}

/// From 0 to 1, of colours in sRGB. Metal reflects more than any dielectric, and scatters little.
pub(super) fn metalness(diffuse: Vec3, specular: Vec3) -> f32 {
    let (scattered, reflected) = (diffuse.max_element(), specular.max_element().max(0.25));
    (4.0 * reflected - 1.0).min(1.0) * (1.0 - 2.0 * scattered / reflected).clamp(0.0, 1.0)
}
