//! Appearances as materials.
//!
//! A glTF material also holds what M3G keeps elsewhere: the vertex buffer's default colour and the
//! alpha factors of the nodes above. So one appearance can make several materials.

use glam::{Vec3, Vec4};
use gltf_json::material::{
    AlphaCutoff, AlphaMode, EmissiveFactor, PbrBaseColorFactor, StrengthFactor,
};
use gltf_json::validation::Checked::Valid;
use gltf_json::{Index, extensions};

use super::bindings::Factor;
use super::context::Export;
use super::texture::{Mapping, Unit};
use crate::gltf::extras::Extras;
use crate::gltf::pointer::Field;
use crate::gltf::state::{
    CompositingState, Extension, FogState, LightingState, MaterialState, PointState, STATE,
};
use crate::gltf::{WarningKind, color};
use crate::scene::error::fault;
use crate::{
    Appearance, Blending, ChannelMask, Color, CompositingMode, Culling, Handle, Material,
    PolygonMode, Result, Sprite3D, VertexBuffer,
};

/// All that decides how some triangles look.
pub(super) struct Surface<'a> {
    pub appearance: Option<Handle<Appearance>>,
    pub material: Option<&'a Material>,
    pub polygons: PolygonMode,
    pub units: Vec<Unit>,
    /// The colour of every vertex, or `None` if they have their own.
    pub uniform_color: Option<Color>,
    /// Whose default colour that is. A sprite has none.
    pub buffer: Option<Handle<VertexBuffer>>,
    pub sprite: Option<Handle<Sprite3D>>,
    /// The alpha factors at time 0, and as time goes on.
    pub alpha: f32,
    pub fade: Factor,
    /// The size of points that have none of their own, if it is of points.
    pub point_size: Option<f32>,
}

impl Surface<'_> {
    pub fn is_lit(&self) -> bool {
        self.material.is_some() && !self.hides_color()
    }

    /// Only back faces are drawn, with their normals reversed. In glTF they become front faces.
    pub fn is_lit_from_behind(&self) -> bool {
        self.polygons.culling() == Culling::Front && self.polygons.is_two_sided_lighting_enabled()
    }

    pub fn hides_alpha(&self) -> bool {
        self.units.first().is_some_and(Unit::hides_alpha)
    }

    pub fn hides_color(&self) -> bool {
        self.units.first().is_some_and(Unit::hides_color)
    }

    /// The diffuse colour, unless vertex colours stand in for it.
    fn own_color(&self) -> Option<Color> {
        let material = self
            .material
            .filter(|material| !material.is_vertex_color_tracking_enabled());
        material.map(Material::diffuse).or(self.uniform_color)
    }

    pub fn shows_vertex_colors(&self) -> bool {
        self.own_color().is_none() && self.shown(Vec4::ZERO) != Vec4::ONE
    }

    /// A linear colour, with 1 in the channels that the texture replaces.
    pub fn shown(&self, color: Vec4) -> Vec4 {
        let rgb = if self.hides_color() {
            Vec3::ONE
        } else {
            color.truncate()
        };
        rgb.extend(if self.hides_alpha() { 1.0 } else { color.w })
    }
}

impl Export<'_> {
    pub(super) fn material(&mut self, surface: &Surface<'_>) -> Result<Index<gltf_json::Material>> {
        let (mut json, mut state) = (gltf_json::Material::default(), MaterialState::default());
        let base = surface.own_color().map_or(Vec4::ONE, color::to_linear)
            * Vec3::ONE.extend(surface.alpha);
        json.pbr_metallic_roughness.base_color_factor =
            PbrBaseColorFactor(surface.shown(base).into());
        json.pbr_metallic_roughness.metallic_factor = StrengthFactor(0.0);
        json.double_sided = surface.polygons.culling() == Culling::None;
        state.two_sided_lighting = surface.polygons.is_two_sided_lighting_enabled();
        state.line_width = Some(surface.polygons.line_width()).filter(|&width| width != 1.0);
        state.point_size = surface.point_size.filter(|&size| size != 1.0);
        if let Some(appearance) = surface.appearance {
            self.composite(appearance, &mut json, &mut state)?;
            self.lay_textures(appearance, &surface.units, &mut json, &mut state)?;
            if let Some(material) = surface.material.filter(|_| surface.is_lit()) {
                state.lighting = Some(shade(material, surface, &mut json));
            } else {
                json.extensions.get_or_insert_default().unlit =
                    Some(extensions::material::Unlit {});
                self.document.uses("KHR_materials_unlit");
            }
        } else {
            json.name = Some("No appearance".to_owned());
            json.extras = Extras::with_user_id(0).write();
            state.absent = true;
            if self.has_appearances {
                json.alpha_mode = Valid(AlphaMode::Mask);
                json.pbr_metallic_roughness.base_color_factor.0[3] = 0.0;
            }
        }
        state.write(
            &mut json
                .pbr_metallic_roughness
                .extensions
                .get_or_insert_default()
                .others,
        );
        self.document.uses(STATE);
        let formulas = self.material_formulas(surface)?;
        if formulas.iter().any(|(field, _)| *field == Field::Emissive) {
            json.emissive_texture = json.pbr_metallic_roughness.base_color_texture.clone();
        }
        let text = serde_json::to_string(&json).map_err(|error| fault!(InvalidState, "{error}"))?;
        let key = format!("{text}{formulas:?}");
        Ok(*self.materials.entry(key).or_insert_with(|| {
            let index = self.document.root.push(json);
            let bound = formulas
                .into_iter()
                .map(|(field, formula)| (field.at(index.value()), formula));
            self.bindings.list.extend(bound);
            index
        }))
    }

    fn composite(
        &mut self,
        handle: Handle<Appearance>,
        json: &mut gltf_json::Material,
        state: &mut MaterialState,
    ) -> Result<()> {
        let (scene, plain) = (self.scene, CompositingMode::new());
        let appearance = scene.try_get(handle)?;
        let mode = appearance
            .compositing_mode()
            .map_or(Ok(&plain), |mode| scene.try_get(mode))?;
        let (blending, threshold) = (mode.blending(), mode.alpha_threshold());
        if mode.is_blended() {
            json.alpha_mode = Valid(AlphaMode::Blend);
        } else if threshold > 0.0 {
            json.alpha_mode = Valid(AlphaMode::Mask);
            json.alpha_cutoff = Some(AlphaCutoff(threshold));
        }
        let extras = Extras {
            layer: Some(appearance.layer()).filter(|&layer| layer != 0),
            blending: Some(blending)
                .filter(|it| !matches!(it, Blending::Replace | Blending::Alpha)),
            ..Extras::with_user_id(appearance.user_id())
        };
        (json.name, json.extras) = (Some(self.name(handle)), extras.write());
        state.compositing = Some(CompositingState::of(mode));
        state.fog = appearance
            .fog()
            .map(|fog| scene.try_get(fog).map(FogState::of))
            .transpose()?;

        state.depth_sort = appearance.is_depth_sort_enabled() && mode.is_blended();
        state.points = appearance
            .point_sprite_mode()
            .map(|mode| scene.try_get(mode).map(PointState::of))
            .transpose()?;
        let tests = (mode.depth_test(), mode.alpha_test());
        let has_later_state = mode.blender().is_some()
            || mode.stencil().is_some()
            || tests != (plain.depth_test(), plain.alpha_test())
            || mode.color_write_mask()
                != ChannelMask::new(mode.is_color_write_enabled(), mode.is_alpha_write_enabled());
        if has_later_state {
            self.warn(WarningKind::Material, handle, "glTF has no blender, stencil, test functions or mask for single colours; they are left out");
        }
        let sets_depth = !mode.is_depth_test_enabled()
            || mode.depth_offset_factor() != 0.0
            || mode.depth_offset_units() != 0.0;
        let masks = !mode.is_color_write_enabled()
            || blending == Blending::Replace && !mode.is_depth_write_enabled();
        for (is_used, what) in [
            (
                extras.blending.is_some(),
                "additive or multiplying blending",
            ),
            (
                blending != Blending::Replace && threshold > 0.0,
                "alpha threshold beside blending",
            ),
            (sets_depth || masks, "depth or write settings"),
            (extras.layer.is_some(), "layers"),
            (state.fog.is_some(), "fog"),
        ] {
            if is_used {
                self.warn(
                    WarningKind::Material,
                    handle,
                    format_args!("glTF has no {what}; only this engine reads that back"),
                );
            }
        }
        Ok(())
    }

    fn lay_textures(
        &mut self,
        appearance: Handle<Appearance>,
        units: &[Unit],
        json: &mut gltf_json::Material,
        state: &mut MaterialState,
    ) -> Result<()> {
        let Some(first) = units.first() else {
            return Ok(());
        };
        json.pbr_metallic_roughness.base_color_texture = Some(self.texture_info(first)?);
        for (is_used, what) in [
            (units.len() > 1, "show only its first texture"),
            (
                !first.multiplies(),
                "multiply by its texture, which adds, blends or is a decal",
            ),
            (
                matches!(first.mapping, Mapping::Projected(_)),
                "project its texture at the vertices only",
            ),
        ] {
            if is_used {
                self.warn(
                    WarningKind::Texture,
                    appearance,
                    format_args!("other programs {what}"),
                );
                state.units = self.unit_states(units)?;
            }
        }
        Ok(())
    }
}

fn shade(
    material: &Material,
    surface: &Surface<'_>,
    json: &mut gltf_json::Material,
) -> LightingState {
    if material.specular() != Color::BLACK {
        // The usual match of a Blinn-Phong exponent to a microfacet distribution.
        let roughness = (2.0 / (material.shininess() + 2.0)).sqrt().sqrt();
        json.pbr_metallic_roughness.roughness_factor = StrengthFactor(roughness);
    }
    if material.emissive() != Color::BLACK {
        json.emissive_factor =
            EmissiveFactor(color::to_linear(material.emissive()).truncate().into());
        // In M3G the texture multiplies all of the lit colour.
        json.emissive_texture = json.pbr_metallic_roughness.base_color_texture.clone();
    }
    let tracked = surface
        .uniform_color
        .filter(|_| material.is_vertex_color_tracking_enabled());
    LightingState {
        ambient: tracked.unwrap_or(material.ambient()).to_argb(),
        specular: material.specular().to_argb(),
        shininess: material.shininess(),
    }
}
