//! Materials as appearances.

use std::collections::HashMap;
use std::rc::Rc;

use glam::Vec4;
use gltf_json::material::AlphaMode;

use super::bake::HOLE;
use super::facing::Facing;
use super::names::Label;
use super::reflectance::Reflectance;
use super::shape::Surface;
use super::texture::Unit;
use super::{Import, Result, item, known, units};
use crate::gltf::pointer::Field;
use crate::gltf::state::{MaterialState, PointState};
use crate::gltf::{UNITS, WarningKind, color};
use crate::{
    Appearance, Blending, Color, CompositingMode, Culling, Handle, Material, PolygonMode, Version,
    Winding,
};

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
    has_alphas: bool,
    facing: Facing,
}

/// A material, and what it needs of the vertices.
pub(super) struct Look {
    pub index: Option<usize>,
    /// `None` for triangles that had no appearance when they were exported.
    appearance: Option<Appearance>,
    polygons: PolygonMode,
    /// For a blended material that hides what is behind it, unless its vertices have alpha.
    solid: Option<Handle<CompositingMode>>,
    pub is_sorted: bool,
    /// `None` if it is unlit.
    pub material: Option<Material>,
    /// Linear.
    pub base_color: Vec4,
    pub ignores_alpha: bool,
    /// Whether the base colour is animated.
    pub is_tinted: bool,
    /// What the alpha of the file's base colour is multiplied by, if it counts.
    pub opacity: Option<f32>,
    pub emissive_strength: f32,
    /// It was exported from M3G, and so means what M3G does.
    pub is_ours: bool,
    pub point_size: f32,
    pub units: Vec<Unit>,
}

impl Import<'_> {
    pub(super) fn look(&mut self, index: Option<usize>) -> Result<Rc<Look>> {
        if let Some(known) = self.materials.looks.get(&index) {
            return Ok(Rc::clone(known));
        }
        let plain = gltf_json::Material::default();
        let json = index.map_or(Ok(&plain), |it| {
            item(&self.document.root.materials, "materials", it)
        });
        let json = json.or_else(|fault| {
            let repaired = self.files.repair(fault, "the default material is used");
            repaired.map(|()| &plain)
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
        let untyped = &self.document.json["materials"][index.unwrap_or(usize::MAX)];
        let is_lit = !state.absent && json.extensions.as_ref().is_none_or(|it| it.unlit.is_none());
        let mut terms = Reflectance::of(json, &untyped["extensions"]);
        terms
            .specular_texture
            .take_if(|it| self.is_unreadable(it.index));
        let is_glass = is_lit && terms.transmission > 0.0;
        let alpha_mode = known(&json.alpha_mode, "alphaMode").or_else(|fault| {
            let repaired = self
                .files
                .repair(fault.within(&label.title), "it is opaque");
            repaired.map(|()| AlphaMode::Opaque)
        })?;
        let compositing = compositing(
            json,
            alpha_mode,
            is_glass.then(|| terms.opacity()),
            label,
            &state,
        )?;
        let is_blended = compositing.blending() != Blending::Replace;
        let ignores_alpha =
            state.absent || !is_ours && !is_blended && compositing.alpha_threshold() == 0.0;
        // Glass is blended, but its alpha mode still says whether its own alpha counts.
        let is_opaque = ignores_alpha || is_glass && alpha_mode == AlphaMode::Opaque;
        let mut base_color = terms.base_color;
        if is_opaque {
            base_color.w = 1.0;
        }
        if is_glass {
            base_color.w *= terms.opacity();
            let message = "M3G has no transmission, so it is blended";
            self.warn(WarningKind::Material, &label.title, message);
        }

        let opacity_map = self.document.opacity_map(untyped);
        let mut units =
            Vec::from_iter(units::base(&terms, opacity_map, &mut base_color, is_opaque));
        self.keep_usable(&mut units, label)?;
        let mut material = is_lit.then(|| terms.material(base_color)).transpose()?;
        if let Some(material) = &mut material {
            if is_ours {
                material.set_emissive(color::from_linear_rgb(terms.emission));
            } else if self.pointers.animates(Field::Emissive, index) {
                let (unit, is_exact) =
                    units::changing_glow(json, terms.emission, units.first(), material);
                units.extend(unit);
                self.keep_usable(&mut units, label)?;
                if !is_exact {
                    let message =
                        "M3G cannot add an animated glow to a texture, so the two are mixed";
                    self.warn(WarningKind::Material, &label.title, message);
                }
            } else {
                units.extend(units::glow(json, terms.emission, units.first(), material));
                self.keep_usable(&mut units, label)?;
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
                .map(|&state| Unit::exact(state))
                .collect();
        }

        let mut appearance = Appearance::new()
            .with_user_id(label.user_id)
            .with_layer(label.extras.layer.unwrap_or(0))?
            .with_compositing_mode(self.scene.add(compositing.clone()))
            .with_fog(
                state
                    .fog
                    .map(|fog| fog.restore())
                    .transpose()?
                    .map(|fog| self.scene.add(fog)),
            );
        // Other programs sort what is blended. Phones cannot, which is no loss to warn of each time.
        let is_sorted = !is_ours && is_blended && self.options.version >= Version::V2;
        appearance.set_depth_sort_enabled(state.depth_sort || is_sorted);
        appearance.set_point_sprite_mode(
            state
                .points
                .as_ref()
                .map(PointState::restore)
                .transpose()?
                .map(|mode| self.scene.add(mode)),
        );
        let is_tinted = self.pointers.animates(Field::BaseColor, index);
        // Exporters mark whole models as blended. Triangles are not sorted, so only depth orders them.
        let mut is_solid = !is_ours
            && !is_tinted
            && compositing.blending() == Blending::Alpha
            && base_color.w >= 1.0;
        for (number, unit) in units.iter().enumerate() {
            let texture = self.texture(unit)?;
            is_solid = is_solid && self.is_cut_out(self.scene[texture].image());
            appearance.set_texture(number, texture)?;
        }
        let solid = compositing
            .with_depth_write_enabled(true)
            .with_alpha_threshold(f32::from(HOLE) / 255.0)?;
        let solid = is_solid.then(|| self.scene.add(solid));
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
            solid,
            is_sorted,
            material,
            base_color,
            ignores_alpha,
            is_tinted,
            opacity: (!is_opaque).then(|| if is_glass { terms.opacity() } else { 1.0 }),
            emissive_strength: terms.emissive_strength,
            is_ours,
            point_size: state.point_size.unwrap_or(1.0),
            units,
        })
    }

    /// Drops the units whose texture is missing, or in a format that is not read.
    fn keep_usable(&mut self, units: &mut Vec<Unit>, label: &Label) -> Result<()> {
        for unit in std::mem::take(units) {
            let texture = unit.state.texture;
            if let Err(fault) = item(&self.document.root.textures, "textures", texture.value()) {
                self.files
                    .repair(fault.within(&label.title), "it is left out")?;
            } else if self.is_unreadable(texture) {
                let message = "a texture is left out, as its image needs an extension";
                self.warn(WarningKind::Texture, &label.title, message);
            } else {
                units.push(unit);
            }
        }
        Ok(())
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

    pub(super) fn appearance(
        &mut self,
        surface: &Surface,
        facing: Facing,
    ) -> Option<Handle<Appearance>> {
        let (look, is_lit) = (&surface.look, surface.is_lit);
        let appearance = look.appearance.as_ref()?;
        let variant = Variant {
            is_lit,
            tracks_colors: surface.has_colors && is_lit,
            has_alphas: surface.has_alphas && look.solid.is_some(),
            facing,
        };
        let known = self.materials.appearances.entry((look.index, variant));
        Some(*known.or_insert_with(|| {
            let polygons = look.polygons.clone();
            let polygons = match facing {
                Facing::Usual => polygons,
                Facing::Mirrored => polygons.with_winding(Winding::Clockwise),
                Facing::Either => polygons
                    .with_culling(Culling::None)
                    .with_two_sided_lighting_enabled(false),
            };
            let mut appearance = appearance
                .clone()
                .with_polygon_mode(self.scene.add(polygons));
            if let Some(solid) = look.solid.filter(|_| !variant.has_alphas) {
                appearance.set_compositing_mode(solid);
            }
            let material = look.material.clone().filter(|_| is_lit).map(|it| {
                self.scene
                    .add(it.with_vertex_color_tracking_enabled(variant.tracks_colors))
            });
            let appearance = self.scene.add(appearance.with_material(material));
            if let Some(index) = look.index {
                let made = self.pointers.made.appearances.entry(index);
                made.or_insert((Rc::clone(look), Vec::new()))
                    .1
                    .push(appearance);
            }
            appearance
        }))
    }
}

/// `glass` is the opacity that stands for transmission.
fn compositing(
    json: &gltf_json::Material,
    alpha_mode: AlphaMode,
    glass: Option<f32>,
    label: &Label,
    state: &MaterialState,
) -> Result<CompositingMode> {
    let usual = if alpha_mode == AlphaMode::Blend || glass.is_some() {
        Blending::Alpha
    } else {
        Blending::Replace
    };
    let blending = label.extras.blending.unwrap_or(usual);
    let cutoff = if alpha_mode == AlphaMode::Mask {
        json.alpha_cutoff.unwrap_or_default().0 * glass.unwrap_or(1.0)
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
