//! Appearances and their components, apart from textures.

use super::{Made, Reader, Result};
use crate::scene::{
    Appearance, Culling, Fog, FogMode, Material, PointSpriteMode, PolygonMode, Shading,
    TEXTURE_UNITS, Texture2D, TextureCube, Winding,
};

pub(super) fn appearance(r: &mut Reader<'_>) -> Made {
    let appearance = if r.is_v2() {
        base(r)?
            .with_fog(r.optional("fog")?)
            .with_point_sprite_mode(r.optional("point sprite mode")?)
    } else {
        layered(r)?
            .with_fog(r.optional("fog")?)
            .with_polygon_mode(r.optional("polygon mode")?)
    };
    let mut appearance = appearance.with_material(r.optional("material")?);
    for unit in 0..unit_count(r, "textures", 4)? {
        let textures = if r.is_v2() {
            r.either::<Texture2D, TextureCube>("texture")?
        } else {
            (r.optional("texture")?, None)
        };
        match textures {
            _ if unit >= TEXTURE_UNITS => {}
            (_, Some(cube)) => r.check(appearance.set_cube_texture(unit, cube))?,
            (flat, None) => r.check(appearance.set_texture(unit, flat))?,
        }
    }
    Ok(r.add(appearance))
}

/// The fields of version 2.0's AppearanceBase.
pub(super) fn base(r: &mut Reader<'_>) -> Result<Appearance> {
    Ok(layered(r)?
        .with_polygon_mode(r.optional("polygon mode")?)
        .with_depth_sort_enabled(r.bool("depth sort flag")?))
}

fn layered(r: &mut Reader<'_>) -> Result<Appearance> {
    let layer = r.u8("layer")?.cast_signed();
    let layer = r.clamp(layer, -63..=63)?;
    Ok(r.check(Appearance::new().with_layer(layer.into()))?
        .with_compositing_mode(r.optional("compositing mode")?))
}

/// The count before a list that has an element for each texture unit.
pub(super) fn unit_count(r: &mut Reader<'_>, name: &'static str, size: u64) -> Result<usize> {
    let count = r.count(name, size)?;
    if count > TEXTURE_UNITS {
        let complaint = format!("fill {count} texture units, but there are {TEXTURE_UNITS}");
        r.repair_value(complaint, "the rest are ignored")?;
    }
    Ok(count)
}

pub(super) fn point_sprite_mode(r: &mut Reader<'_>) -> Made {
    let mut mode = PointSpriteMode::new();
    let threshold = r.f32_in("fade threshold", 0.0..=f32::MAX)?;
    r.check(mode.set_fade_threshold(threshold))?;
    let [constant, linear, quadratic] = r.floats("attenuation")?;
    r.repair_or_fail(
        mode.set_attenuation(constant, linear, quadratic),
        "points keep their size",
    )?;
    let [least, greatest] = r.floats("size range")?;
    r.repair_or_fail(
        mode.set_size_range(least, greatest),
        "points may have any size",
    )?;
    Ok(r.add(mode))
}

pub(super) fn fog(r: &mut Reader<'_>) -> Made {
    let color = r.rgb("colour")?;
    // Two floats are the distances of linear fog, and one is a density.
    let fitting = if r.rest().len() > 1 + size_of::<f32>() {
        FogMode::Linear
    } else {
        FogMode::Exponential
    };
    let fog = match r.code_or("mode", fitting)? {
        mode @ (FogMode::Exponential | FogMode::ExponentialSquared) => {
            Fog::exponential(r.f32_in("density", 0.0..=f32::MAX)?).map(|fog| fog.with_mode(mode))
        }
        FogMode::Linear => Ok(Fog::linear(r.f32("near distance")?, r.f32("far distance")?)),
    };
    Ok(r.add(r.check(fog)?.with_color(color)))
}

pub(super) fn material(r: &mut Reader<'_>) -> Made {
    let material = Material::new()
        .with_ambient(r.rgb("ambient colour")?)
        .with_diffuse(r.rgba("diffuse colour")?)
        .with_emissive(r.rgb("emissive colour")?)
        .with_specular(r.rgb("specular colour")?)
        .with_shininess(r.f32_in("shininess", 0.0..=128.0)?);
    let material = r
        .check(material)?
        .with_vertex_color_tracking_enabled(r.bool("colour tracking flag")?);
    Ok(r.add(material))
}

pub(super) fn polygon_mode(r: &mut Reader<'_>) -> Made {
    let mut mode = PolygonMode::new()
        .with_culling(r.code_or("culling", Culling::None)?)
        .with_shading(r.code_or("shading", Shading::Smooth)?)
        .with_winding(r.code_or("winding", Winding::CounterClockwise)?)
        .with_two_sided_lighting_enabled(r.bool("two-sided lighting flag")?)
        .with_local_camera_lighting_enabled(r.bool("local camera lighting flag")?)
        .with_perspective_correction_enabled(r.bool("perspective correction flag")?);
    if r.is_v2() {
        let width = r.f32("line width")?;
        r.repair_or_fail(mode.set_line_width(width), "it is 1")?;
    }
    Ok(r.add(mode))
}
