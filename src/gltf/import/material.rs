//! Materials as appearances.

use std::collections::HashMap;
use std::rc::Rc;

use glam::{Vec3, Vec4};
use gltf_json::material::AlphaMode;

use super::names::Label;
use super::shape::Surface;
use super::texture::Unit;
use super::{Import, Result, item, known};
use crate::gltf::state::{MaterialState, PointState};
use crate::gltf::{UNITS, WarningKind, color};
use crate::{
    Appearance, Blending, Color, CompositingMode, Culling, Handle, Material, PolygonMode,
    TextureFunction, Version, Winding,
};

/// What a surface that is no metal reflects head on.
const DIELECTRIC: f32 = 0.04;

/// By the index of the material; `None` is glTF's default one.
#[derive(Default)]
pub(super) struct Materials {
    looks: HashMap<Option<usize>, Rc<Look>>,
    appearances: HashMap<(Option<usize>, Variant), Handle<Appearance>>,
}

/// What M3G keeps in an appearance, and glTF leaves to the vertices and nodes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Variant {
    is_lit: bool,
    tracks_colors: bool,
    is_mirrored: bool,
}

/// A material, and what it needs of the vertices.
pub(super) struct Look {
    index: Option<usize>,
    /// `None` for triangles that had no appearance when they were exported.
    appearance: Option<Appearance>,
    polygons: PolygonMode,
    /// `None` if it is unlit.
    pub material: Option<Material>,
    /// Linear.
    pub base_color: Vec4,
    pub ignores_alpha: bool,
    /// It was exported from M3G, and so means what M3G does.
    pub is_ours: bool,
    pub point_size: f32,
    pub units: Vec<Unit>,
}

/// The terms of either of glTF's two models.
struct Reflectance<'a> {
    base_color: Vec4,
    texture: Option<&'a gltf_json::texture::Info>,
    specular: Vec3,
    roughness: f32,
    has_map: bool,
}

impl<'a> Reflectance<'a> {
    fn of(json: &'a gltf_json::Material) -> Self {
        if let Some(it) = json
            .extensions
            .as_ref()
            .and_then(|it| it.pbr_specular_glossiness.as_ref())
        {
            return Self {
                base_color: it.diffuse_factor.0.into(),
                texture: it.diffuse_texture.as_ref(),
                specular: it.specular_factor.0.into(),
                roughness: 1.0 - it.glossiness_factor.0,
                has_map: it.specular_glossiness_texture.is_some(),
            };
        }
        let it = &json.pbr_metallic_roughness;
        let base_color = Vec4::from(it.base_color_factor.0);
        Self {
            base_color,
            texture: it.base_color_texture.as_ref(),
            specular: Vec3::splat(DIELECTRIC).lerp(base_color.truncate(), it.metallic_factor.0),
            roughness: it.roughness_factor.0,
            has_map: it.metallic_roughness_texture.is_some(),
        }
    }

    /// A metal keeps its diffuse colour: with no surroundings to reflect it would be black.
    fn material(&self, base_color: Vec4) -> crate::Result<Material> {
        let roughness = self.roughness.clamp(0.0, 1.0);
        let highlight = self.specular.map(color::encode) * (1.0 - roughness * roughness);
        // The usual match of a Blinn-Phong exponent to a microfacet distribution.
        let shininess = 2.0 / (roughness * roughness * roughness * roughness) - 2.0;
        Material::matte(color::from_linear(base_color))
            .with_specular(Color::from_vec4(highlight.extend(1.0)))
            .with_shininess(shininess.clamp(1.0, 128.0))
    }
}

impl Import<'_> {
    pub(super) fn look(&mut self, index: Option<usize>) -> Result<Rc<Look>> {
        if let Some(known) = self.materials.looks.get(&index) {
            return Ok(Rc::clone(known));
        }
        let plain = gltf_json::Material::default();
        let json = index.map_or(Ok(&plain), |it| {
            item(&self.document.root.materials, "materials", it)
        })?;
        let label = self.label(
            "materials",
            index.unwrap_or(0),
            json.name.as_deref(),
            &json.extras,
        );
        let look = Rc::new(
            self.read_look(index, json, &label)
                .map_err(|error| error.within(&label.title))?,
        );
        self.materials.looks.insert(index, Rc::clone(&look));
        Ok(look)
    }

    fn read_look(
        &mut self,
        index: Option<usize>,
        json: &gltf_json::Material,
        label: &Label,
    ) -> Result<Look> {
        let state: Option<MaterialState> = self.extension(
            label,
            json.pbr_metallic_roughness
                .extensions
                .as_ref()
                .map(|it| &it.others),
        );
        let is_ours = state.is_some();
        let state = state.unwrap_or(MaterialState {
            two_sided_lighting: json.double_sided,
            ..MaterialState::default()
        });
        let (terms, compositing) = (Reflectance::of(json), compositing(json, label, &state)?);
        let is_blended = compositing.blending() != Blending::Replace;
        let ignores_alpha =
            state.absent || !is_ours && !is_blended && compositing.alpha_threshold() == 0.0;
        let base_color = if ignores_alpha {
            terms.base_color.with_w(1.0)
        } else {
            terms.base_color
        };
        let is_lit = !state.absent && json.extensions.as_ref().is_none_or(|it| it.unlit.is_none());

        let mut units = Vec::from_iter(
            terms
                .texture
                .map(|it| Unit::new(it, TextureFunction::Modulate, Color::WHITE, ignores_alpha)),
        );
        let mut material = is_lit.then(|| terms.material(base_color)).transpose()?;
        if let Some(material) = &mut material {
            let glow = color::from_linear_rgb(json.emissive_factor.0);
            // M3G's texture multiplies the emissive colour anyway. Any other image takes a unit that adds.
            match json
                .emissive_texture
                .as_ref()
                .filter(|it| terms.texture.is_none_or(|base| base.index != it.index))
            {
                Some(info) if glow != Color::BLACK => {
                    units.push(Unit::new(info, TextureFunction::Add, glow, true))
                }
                _ => material.set_emissive(glow),
            }
            if let Some(exact) = &state.lighting {
                material.set_ambient(Color::from_argb(exact.ambient));
                material.set_specular(Color::from_argb(exact.specular));
                material.set_shininess(exact.shininess)?;
            }
            self.warn_of_maps(json, &terms, label);
        }
        if !state.units.is_empty() {
            units = state
                .units
                .iter()
                .take(UNITS)
                .map(|&state| Unit {
                    state,
                    tint: Color::WHITE,
                    is_opaque: false,
                })
                .collect();
        }

        let mut appearance = Appearance::new()
            .with_user_id(label.user_id)
            .with_layer(label.extras.layer.unwrap_or(0))?
            .with_compositing_mode(self.scene.add(compositing))
            .with_fog(
                state
                    .fog
                    .map(|fog| fog.restore())
                    .transpose()?
                    .map(|fog| self.scene.add(fog)),
            );
        // Other programs sort what is blended. Phones cannot, which is no loss to warn of each time.
        appearance.set_depth_sort_enabled(
            state.depth_sort || (!is_ours && is_blended && self.options.version >= Version::V2),
        );
        appearance.set_point_sprite_mode(
            state
                .points
                .as_ref()
                .map(PointState::restore)
                .transpose()?
                .map(|mode| self.scene.add(mode)),
        );
        for (number, unit) in units.iter().enumerate() {
            appearance.set_texture(number, self.texture(unit)?)?;
        }
        let polygons = PolygonMode::new()
            .with_culling(if json.double_sided {
                Culling::None
            } else {
                Culling::Back
            })
            .with_two_sided_lighting_enabled(state.two_sided_lighting)
            .with_perspective_correction_enabled(true)
            .with_line_width(state.line_width.unwrap_or(1.0))?;
        let appearance = (!state.absent).then_some(appearance);
        Ok(Look {
            index,
            appearance,
            polygons,
            material,
            base_color,
            ignores_alpha,
            is_ours,
            point_size: state.point_size.unwrap_or(1.0),
            units,
        })
    }

    fn warn_of_maps(&mut self, json: &gltf_json::Material, terms: &Reflectance<'_>, label: &Label) {
        for (is_used, map) in [
            (json.normal_texture.is_some(), "normal"),
            (json.occlusion_texture.is_some(), "occlusion"),
            (terms.has_map, "roughness"),
        ] {
            if is_used {
                self.warn(
                    WarningKind::Material,
                    &label.title,
                    format_args!("M3G has no {map} maps, so it is left out"),
                );
            }
        }
    }

    /// The appearance of a surface, seen in a mirror or not.
    pub(super) fn appearance(
        &mut self,
        surface: &Surface,
        is_mirrored: bool,
    ) -> Option<Handle<Appearance>> {
        let (look, is_lit) = (&surface.look, surface.is_lit);
        let appearance = look.appearance.as_ref()?;
        let tracks_colors = surface.has_colors && is_lit;
        Some(
            *self
                .materials
                .appearances
                .entry((
                    look.index,
                    Variant {
                        is_lit,
                        tracks_colors,
                        is_mirrored,
                    },
                ))
                .or_insert_with(|| {
                    let winding = if is_mirrored {
                        Winding::Clockwise
                    } else {
                        Winding::CounterClockwise
                    };
                    let polygons = self.scene.add(look.polygons.clone().with_winding(winding));
                    let material = look.material.clone().filter(|_| is_lit).map(|it| {
                        self.scene
                            .add(it.with_vertex_color_tracking_enabled(tracks_colors))
                    });
                    self.scene.add(
                        appearance
                            .clone()
                            .with_polygon_mode(polygons)
                            .with_material(material),
                    )
                }),
        )
    }
}

fn compositing(
    json: &gltf_json::Material,
    label: &Label,
    state: &MaterialState,
) -> Result<CompositingMode> {
    let alpha_mode = known(&json.alpha_mode, "alphaMode")?;
    let usual = if alpha_mode == AlphaMode::Blend {
        Blending::Alpha
    } else {
        Blending::Replace
    };
    let blending = label.extras.blending.unwrap_or(usual);
    let cutoff = if alpha_mode == AlphaMode::Mask {
        json.alpha_cutoff.unwrap_or_default().0
    } else {
        0.0
    };
    let mode = match &state.compositing {
        Some(exact) => exact.restore()?,
        // Triangles are not sorted, so a blended surface that wrote depth would cut holes in those behind it.
        None => CompositingMode::new()
            .with_depth_write_enabled(blending == Blending::Replace)
            .with_alpha_threshold(cutoff.clamp(0.0, 1.0))?,
    };
    Ok(mode.with_blending(blending))
}
