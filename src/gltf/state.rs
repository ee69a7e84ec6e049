//! The `M3G_state` extension: what M3G says and glTF cannot, so that it survives the way back.
//!
//! The rest of an export is complete without it. It is an extension and not `extras` because
//! editors drop extensions that they do not know, so it cannot outlive an edit that makes it wrong.
//! Colours are `0xAARRGGBB`, and matrices run column by column.

use gltf_json::{Image, Index, Node, Texture};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::{
    Color, CompositingMode, Fog, FogMode, ImageMode, Light, LightMode, PointSpriteMode, Result,
    TextureFunction,
};

pub(super) const STATE: &str = "M3G_state";
pub(super) const VISIBILITY: &str = "KHR_node_visibility";

/// An extension that `gltf_json` has no type for.
pub(super) trait Extension: Serialize + DeserializeOwned {
    const NAME: &'static str = STATE;

    fn read(extensions: Option<&Map<String, Value>>) -> serde_json::Result<Option<Self>> {
        extensions
            .and_then(|all| all.get(Self::NAME))
            .map(Self::deserialize)
            .transpose()
    }

    fn write(&self, extensions: &mut Map<String, Value>) {
        extensions.extend(serde_json::to_value(self).map(|value| (Self::NAME.to_owned(), value)));
    }
}

#[derive(Debug, Deserialize, Serialize)]
pub(super) struct Visibility {
    pub visible: Option<bool>,
}

impl Extension for Visibility {
    const NAME: &'static str = VISIBILITY;
}

#[derive(Debug, Default, Deserialize, Serialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct SceneState {
    /// The nodes were in no World.
    pub loose: bool,
    pub camera: Option<Index<Node>>,
    pub background: Option<BackgroundState>,
}

impl Extension for SceneState {}

#[derive(Debug, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct BackgroundState {
    pub color: u32,
    pub image: Option<Index<Image>>,
    pub modes: [ImageMode; 2],
    pub crop: [i32; 4],
}

#[derive(Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct NodeState {
    pub unpickable: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub projection: Option<[f32; 16]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub light: Option<LightState>,
}

impl Extension for NodeState {}

#[derive(Debug, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct LightState {
    mode: LightMode,
    color: u32,
    intensity: f32,
    attenuation: [f32; 3],
    spot_angle: f32,
    spot_exponent: f32,
}

impl LightState {
    pub fn of(light: &Light) -> Self {
        let fading = light.attenuation();
        Self {
            mode: light.mode(),
            color: light.color().to_argb(),
            intensity: light.intensity(),
            attenuation: [fading.constant, fading.linear, fading.quadratic],
            spot_angle: light.spot_angle(),
            spot_exponent: light.spot_exponent(),
        }
    }

    pub fn restore(&self) -> Result<Light> {
        let [constant, linear, quadratic] = self.attenuation;
        Light::new()
            .with_mode(self.mode)
            .with_color(Color::from_argb(self.color))
            .with_intensity(self.intensity)
            .with_attenuation(constant, linear, quadratic)?
            .with_spot_angle(self.spot_angle)?
            .with_spot_exponent(self.spot_exponent)
    }
}

/// Kept on `pbrMetallicRoughness`: the validator frowns on any extension beside `KHR_materials_unlit`.
#[derive(Debug, Default, Deserialize, Serialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct MaterialState {
    /// The submesh had no appearance.
    pub absent: bool,
    pub two_sided_lighting: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub compositing: Option<CompositingState>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lighting: Option<LightingState>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fog: Option<FogState>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub depth_sort: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line_width: Option<f32>,
    /// Of points without a `_POINT_SIZE`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub point_size: Option<f32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub points: Option<PointState>,
    /// Takes the place of the base colour texture, where that is not the whole truth.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub units: Vec<UnitState>,
}

impl Extension for MaterialState {}

#[derive(Debug, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct CompositingState {
    alpha_threshold: f32,
    depth_offset: [f32; 2],
    depth_test: bool,
    depth_write: bool,
    color_write: bool,
    alpha_write: bool,
}

impl CompositingState {
    pub fn of(mode: &CompositingMode) -> Self {
        Self {
            alpha_threshold: mode.alpha_threshold(),
            depth_offset: [mode.depth_offset_factor(), mode.depth_offset_units()],
            depth_test: mode.is_depth_test_enabled(),
            depth_write: mode.is_depth_write_enabled(),
            color_write: mode.is_color_write_enabled(),
            alpha_write: mode.is_alpha_write_enabled(),
        }
    }

    pub fn restore(&self) -> Result<CompositingMode> {
        CompositingMode::new()
            .with_depth_offset(self.depth_offset[0], self.depth_offset[1])
            .with_depth_test_enabled(self.depth_test)
            .with_depth_write_enabled(self.depth_write)
            .with_color_write_enabled(self.color_write)
            .with_alpha_write_enabled(self.alpha_write)
            .with_alpha_threshold(self.alpha_threshold)
    }
}

#[derive(Debug, Deserialize, Serialize)]
pub(super) struct LightingState {
    pub ambient: u32,
    pub specular: u32,
    pub shininess: f32,
}

#[derive(Debug, Deserialize, Serialize)]
pub(super) struct FogState {
    mode: FogMode,
    color: u32,
    density: f32,
    range: [f32; 2],
}

impl FogState {
    pub fn of(fog: &Fog) -> Self {
        Self {
            mode: fog.mode(),
            color: fog.color().to_argb(),
            density: fog.density(),
            range: [fog.near_distance(), fog.far_distance()],
        }
    }

    pub fn restore(&self) -> Result<Fog> {
        let mut fog = Fog::exponential(self.density)?;
        fog.set_linear(self.range[0], self.range[1]);
        Ok(fog
            .with_mode(self.mode)
            .with_color(Color::from_argb(self.color)))
    }
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct PointState {
    attenuation: [f32; 3],
    size_range: [f32; 2],
    fade_threshold: f32,
}

impl PointState {
    pub fn of(mode: &PointSpriteMode) -> Self {
        let (least, greatest) = mode.size_range();
        Self {
            attenuation: mode.attenuation(),
            size_range: [least, greatest.min(f32::MAX)],
            fade_threshold: mode.fade_threshold(),
        }
    }

    pub fn restore(&self) -> Result<PointSpriteMode> {
        let [constant, linear, quadratic] = self.attenuation;
        PointSpriteMode::new()
            .with_attenuation(constant, linear, quadratic)?
            .with_size_range(self.size_range[0], self.size_range[1])?
            .with_fade_threshold(self.fade_threshold)
    }
}

/// One texture unit.
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct UnitState {
    pub texture: Index<Texture>,
    pub tex_coord: u32,
    /// The set whose first component is the third coordinate.
    pub third_coord: Option<u32>,
    pub matrix: [f32; 16],
    pub function: TextureFunction,
    pub blend_color: u32,
    /// The image has no colour, which PNG cannot say.
    pub alpha_only: bool,
}
