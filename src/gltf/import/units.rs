//! What each texture unit of a material shows.

use glam::{Vec3, Vec4};
use gltf_json::texture::Info;
use serde::Deserialize;
use serde_json::Value;

use super::bake::{Gain, Mix};
use super::reflectance::Reflectance;
use super::texture::{Paint, Unit};
use crate::gltf::color;
use crate::{Material, TextureFunction};

/// The unit for the base colour. What it takes over of `base_color` becomes 1 there.
pub(super) fn base(
    terms: &Reflectance<'_>,
    opacity_map: &Value,
    base_color: &mut Vec4,
    is_opaque: bool,
) -> Option<Unit> {
    let unit = |info: &Info| Unit::new(info, TextureFunction::Modulate, Gain::ONE, is_opaque);
    let own = terms.texture.map(unit);
    let specular = Mix::Specular(Gain::from_linear(terms.specular));
    let second = match (terms.specular_texture, Info::deserialize(opacity_map)) {
        (Some(info), _) => Some((specular, unit(info))),
        (_, Ok(info)) => Some((Mix::Opacity, unit(&info))),
        _ => None,
    };
    let lies_alike =
        |other: &Unit| own.is_none_or(|it| it.state.tex_coord == other.state.tex_coord);
    let Some((mix, second)) = second.filter(|(_, other)| lies_alike(other)) else {
        return own;
    };
    let tint = Gain::from_linear(base_color.truncate());
    *base_color = Vec3::ONE.extend(base_color.w);
    Some(Unit {
        tint,
        mix: Some((mix, second.state.texture)),
        ..own.unwrap_or(Unit {
            paint: Paint::Blank,
            ..second
        })
    })
}

/// Sets the emissive colour, or gives the unit that adds it: M3G's texture multiplies the emissive
/// colour, and glTF's base colour does not.
pub(super) fn glow(
    json: &gltf_json::Material,
    emission: Vec3,
    base: Option<&Unit>,
    material: &mut Material,
) -> Option<Unit> {
    let tint = Gain::from_linear(emission);
    let own = json.emissive_texture.as_ref();
    let own = own.map(|info| Unit::new(info, TextureFunction::Add, tint, true));
    let is_same = |a: &Unit, b: &Unit| {
        let place = |it: &Unit| (it.state.texture, it.state.tex_coord, it.state.matrix);
        place(a) == place(b) && b.mix.is_none() && emission.max_element() <= 1.0
    };
    match (own, base) {
        _ if tint == Gain::ZERO => None,
        (None, Some(base)) => Some(Unit::flat(base, tint)),
        (Some(own), _) if base.is_none_or(|base| !is_same(&own, base)) => Some(own),
        _ => {
            material.set_emissive(color::from_linear_rgb(emission));
            None
        }
    }
}

/// The same for an emissive colour that is animated, and so cannot be baked into an image. Also
/// says whether that is exact.
pub(super) fn changing_glow(
    json: &gltf_json::Material,
    emission: Vec3,
    base: Option<&Unit>,
    material: &mut Material,
) -> (Option<Unit>, bool) {
    let (color, own) = (
        color::from_linear_rgb(emission),
        json.emissive_texture.as_ref(),
    );
    let is_base = |info: &Info| base.is_some_and(|it| it.state.texture == info.index);
    let Some(info) = own.filter(|info| !is_base(info)) else {
        material.set_emissive(color);
        return (None, own.is_some() == base.is_some());
    };
    let mut unit = Unit::new(info, TextureFunction::Blend, Gain::ONE, true);
    unit.state.blend_color = color.to_argb();
    (Some(unit), false)
}
