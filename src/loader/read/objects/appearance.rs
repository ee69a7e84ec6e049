//! Appearances and their components, apart from textures.

use super::{Made, Reader, Result};
use crate::scene::{
    Appearance, CompositingMode, Fog, FogMode, Material, PolygonMode, TEXTURE_UNITS,
};

pub(super) fn appearance(r: &mut Reader<'_>) -> Made {
    let layer = r.u8("layer")?.cast_signed();
    let layer = r.clamp(layer, -63..=63)?;
    let mut appearance = r
        .check(Appearance::new().with_layer(layer.into()))?
        .with_compositing_mode(r.optional("compositing mode")?)
        .with_fog(r.optional("fog")?)
        .with_polygon_mode(r.optional("polygon mode")?)
        .with_material(r.optional("material")?);
    for unit in 0..unit_count(r, "textures", 4)? {
        let texture = r.optional("texture")?;
        if unit < TEXTURE_UNITS {
            r.check(appearance.set_texture(unit, texture))?;
        }
    }
    Ok(r.add(appearance))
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

pub(super) fn compositing_mode(r: &mut Reader<'_>) -> Made {
    let mode = CompositingMode::new()
        .with_depth_test_enabled(r.bool("depth test flag")?)
        .with_depth_write_enabled(r.bool("depth write flag")?)
        .with_color_write_enabled(r.bool("colour write flag")?)
        .with_alpha_write_enabled(r.bool("alpha write flag")?)
        .with_blending(r.code("blending")?)
        .with_alpha_threshold(r.fraction("alpha threshold")?);
    let mode = r
        .check(mode)?
        .with_depth_offset(r.f32("depth offset factor")?, r.f32("depth offset units")?);
    Ok(r.add(mode))
}

pub(super) fn fog(r: &mut Reader<'_>) -> Made {
    let color = r.rgb("colour")?;
    let fog = match r.code("mode")? {
        FogMode::Exponential => Fog::exponential(r.f32_in("density", 0.0..=f32::MAX)?),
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
    let mode = PolygonMode::new()
        .with_culling(r.code("culling")?)
        .with_shading(r.code("shading")?)
        .with_winding(r.code("winding")?)
        .with_two_sided_lighting_enabled(r.bool("two-sided lighting flag")?)
        .with_local_camera_lighting_enabled(r.bool("local camera lighting flag")?)
        .with_perspective_correction_enabled(r.bool("perspective correction flag")?);
    Ok(r.add(mode))
}
