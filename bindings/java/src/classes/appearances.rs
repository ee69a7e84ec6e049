//! An appearance and its parts.

use m3g::{Appearance, CompositingMode, Fog, Handle, Material, PolygonMode};

use super::rules::{nth, unless_nan};
use crate::convert::Rgb;
use crate::natives::Natives;

pub fn appearance(class: &mut Natives<Appearance>) {
    class.constructor(|scene, ()| Ok(scene.add(Appearance::new())));
    class.getter("getLayer", Appearance::layer);
    class.setter("setLayer", Appearance::set_layer);
    class.getter("getCompositingMode", Appearance::compositing_mode);
    class.linker(
        "setCompositingMode",
        |scene, this, mode: Option<Handle<_>>| {
            scene[this].set_compositing_mode(mode);
            Ok(())
        },
    );
    class.getter("getFog", Appearance::fog);
    class.linker("setFog", |scene, this, fog: Option<Handle<_>>| {
        scene[this].set_fog(fog);
        Ok(())
    });
    class.getter("getMaterial", Appearance::material);
    class.linker("setMaterial", |scene, this, material: Option<Handle<_>>| {
        scene[this].set_material(material);
        Ok(())
    });
    class.getter("getPolygonMode", Appearance::polygon_mode);
    class.linker("setPolygonMode", |scene, this, mode: Option<Handle<_>>| {
        scene[this].set_polygon_mode(mode);
        Ok(())
    });
    class.query("getTexture", |it, unit| {
        nth("texture unit", unit, it.textures().iter().copied())
    });
    class.linker(
        "setTexture",
        |scene, this, (unit, texture): (_, Option<Handle<_>>)| {
            Ok(scene[this].set_texture(unit, texture)?)
        },
    );
}

pub fn compositing_mode(class: &mut Natives<CompositingMode>) {
    use CompositingMode as Mode;
    class.constructor(|scene, ()| Ok(scene.add(Mode::new())));
    class.getter("getBlending", Mode::blending);
    class.setter("setBlending", Mode::set_blending);
    class.getter("getAlphaThreshold", Mode::alpha_threshold);
    class.setter("setAlphaThreshold", |it, threshold| {
        unless_nan([threshold], it.set_alpha_threshold(threshold))
    });
    class.getter("isAlphaWriteEnabled", Mode::is_alpha_write_enabled);
    class.setter("setAlphaWriteEnable", Mode::set_alpha_write_enabled);
    class.getter("isColorWriteEnabled", Mode::is_color_write_enabled);
    class.setter("setColorWriteEnable", Mode::set_color_write_enabled);
    class.getter("isDepthWriteEnabled", Mode::is_depth_write_enabled);
    class.setter("setDepthWriteEnable", Mode::set_depth_write_enabled);
    class.getter("isDepthTestEnabled", Mode::is_depth_test_enabled);
    class.setter("setDepthTestEnable", Mode::set_depth_test_enabled);
    class.getter("getDepthOffsetFactor", Mode::depth_offset_factor);
    class.getter("getDepthOffsetUnits", Mode::depth_offset_units);
    class.setter("setDepthOffset", |it, (factor, units)| {
        it.set_depth_offset(factor, units);
    });
}

pub fn fog(class: &mut Natives<Fog>) {
    class.constructor(|scene, ()| Ok(scene.add(Fog::new())));
    class.getter("getMode", Fog::mode);
    class.setter("setMode", Fog::set_mode);
    class.getter("getNearDistance", Fog::near_distance);
    class.getter("getFarDistance", Fog::far_distance);
    class.setter("setLinear", |it, (near, far)| it.set_linear(near, far));
    class.getter("getDensity", Fog::density);
    class.setter("setDensity", |it, density| {
        unless_nan([density], it.set_density(density))
    });
    class.getter("getColor", |it| Rgb(it.color()));
    class.setter("setColor", Fog::set_color);
}

pub fn material(class: &mut Natives<Material>) {
    class.constructor(|scene, ()| Ok(scene.add(Material::new())));
    class.getter("ambient", |it| Rgb(it.ambient()));
    class.setter("setAmbient", Material::set_ambient);
    class.getter("diffuse", Material::diffuse);
    class.setter("setDiffuse", Material::set_diffuse);
    class.getter("emissive", |it| Rgb(it.emissive()));
    class.setter("setEmissive", Material::set_emissive);
    class.getter("specular", |it| Rgb(it.specular()));
    class.setter("setSpecular", Material::set_specular);
    class.getter("getShininess", Material::shininess);
    class.setter("setShininess", |it, shininess| {
        unless_nan([shininess], it.set_shininess(shininess))
    });
    class.getter(
        "isVertexColorTrackingEnabled",
        Material::is_vertex_color_tracking_enabled,
    );
    class.setter(
        "setVertexColorTrackingEnable",
        Material::set_vertex_color_tracking_enabled,
    );
}

pub fn polygon_mode(class: &mut Natives<PolygonMode>) {
    use PolygonMode as Mode;
    class.constructor(|scene, ()| Ok(scene.add(Mode::new())));
    class.getter("getCulling", Mode::culling);
    class.setter("setCulling", Mode::set_culling);
    class.getter("getWinding", Mode::winding);
    class.setter("setWinding", Mode::set_winding);
    class.getter("getShading", Mode::shading);
    class.setter("setShading", Mode::set_shading);
    class.getter(
        "isTwoSidedLightingEnabled",
        Mode::is_two_sided_lighting_enabled,
    );
    class.setter(
        "setTwoSidedLightingEnable",
        Mode::set_two_sided_lighting_enabled,
    );
    class.getter(
        "isLocalCameraLightingEnabled",
        Mode::is_local_camera_lighting_enabled,
    );
    class.setter(
        "setLocalCameraLightingEnable",
        Mode::set_local_camera_lighting_enabled,
    );
    class.getter(
        "isPerspectiveCorrectionEnabled",
        Mode::is_perspective_correction_enabled,
    );
    class.setter(
        "setPerspectiveCorrectionEnable",
        Mode::set_perspective_correction_enabled,
    );
}
