//! From an appearance to the state of the core.

use super::{View, compositing, texturing};
use crate::gles::{self, Compare, State};
use crate::render::cache::Caches;
use crate::render::order::{Class, Rank};
use crate::{
    Appearance, CompositingMode, Culling, Fog, FogMode, Material, PolygonMode, Result, Scene,
    Shading, Winding,
};

/// The state of a submesh. `lights` is called only if it has a material.
pub(super) fn mesh_state(
    scene: &Scene,
    appearance: &Appearance,
    view: &View,
    caches: &mut Caches,
    lights: impl FnOnce() -> gles::Lighting,
) -> Result<(State, Rank)> {
    let mut state = shared_state(scene, appearance, view)?;
    if let Some(material) = appearance.material() {
        state.lighting = Some(lighting(scene.try_get(material)?, lights()));
    }
    match appearance.polygon_mode() {
        Some(mode) => apply_polygon_mode(&mut state, scene.try_get(mode)?, view),
        None => state.cull = Some(gles::Face::Back),
    }
    state.textures = texturing::units(scene, appearance, view, caches)?;
    finish(scene, state, appearance, view)
}

/// Makes the state of a submesh one for point sprites.
pub(super) fn for_points(
    state: &mut State,
    scene: &Scene,
    appearance: &Appearance,
    size: f32,
) -> Result<()> {
    (state.points.size, state.points.shape) = (size, gles::PointShape::Sprite);
    if let Some(mode) = appearance.point_sprite_mode() {
        let mode = scene.try_get(mode)?;
        state.points.attenuation = mode.attenuation();
        state.points.size_range = mode.size_range().into();
        state.points.fade_threshold = mode.fade_threshold();
    }
    state
        .textures
        .iter_mut()
        .flatten()
        .for_each(|unit| unit.sprite_coordinates = true);
    Ok(())
}

/// The state of a sprite that shows `texture`.
pub(super) fn sprite_state(
    scene: &Scene,
    appearance: &Appearance,
    view: &View,
    texture: gles::Texture,
) -> Result<(State, Rank)> {
    let mut state = shared_state(scene, appearance, view)?;
    state.textures[0] = Some(texturing::unfiltered(texture));
    finish(scene, state, appearance, view)
}

/// What meshes and sprites have in common.
fn shared_state(scene: &Scene, appearance: &Appearance, view: &View) -> Result<State> {
    let mut state = view.base_state();
    if let Some(mode) = appearance.compositing_mode() {
        compositing::apply(&mut state, scene, scene.try_get(mode)?)?;
    }
    if let Some(handle) = appearance.fog() {
        state.fog = Some(fog(scene.try_get(handle)?));
    }
    Ok(state)
}

fn finish(
    scene: &Scene,
    mut state: State,
    appearance: &Appearance,
    view: &View,
) -> Result<(State, Rank)> {
    view.overrides.apply(&mut state, &view.eye_to_world);
    let mode = appearance
        .compositing_mode()
        .map(|mode| scene.try_get(mode))
        .transpose()?;
    let gles::ColorMask {
        red, green, blue, ..
    } = state.color_mask;
    let settled_by_depth = view.has_depth_buffer
        && state.depth_test == Some(gles::DepthTest::new(Compare::LessOrEqual))
        && red
        && green
        && blue
        && mode.and_then(CompositingMode::stencil).is_none();
    let class = match mode.is_some_and(CompositingMode::is_blended) {
        false if settled_by_depth => Class::Solid,
        false => Class::Ordered,
        true if appearance.is_depth_sort_enabled() => Class::Sorted,
        true => Class::Blended,
    };
    Ok((
        state,
        Rank {
            layer: appearance.layer(),
            class,
        },
    ))
}

fn apply_polygon_mode(state: &mut State, mode: &PolygonMode, view: &View) {
    state.cull = match mode.culling() {
        Culling::Back => Some(gles::Face::Back),
        Culling::Front => Some(gles::Face::Front),
        Culling::None => None,
    };
    state.front_face = match mode.winding() {
        Winding::CounterClockwise => gles::Winding::CounterClockwise,
        Winding::Clockwise => gles::Winding::Clockwise,
    };
    state.shading = match mode.shading() {
        Shading::Flat => gles::Shading::Flat,
        Shading::Smooth => gles::Shading::Smooth,
    };
    state.lines.width = mode.line_width();
    if let Some(lighting) = &mut state.lighting {
        // With back faces culled there is no second side to light.
        lighting.two_sided =
            mode.is_two_sided_lighting_enabled() && mode.culling() != Culling::Back;
        lighting.local_viewer =
            view.local_camera_lighting && mode.is_local_camera_lighting_enabled();
    }
}

fn lighting(material: &Material, lights: gles::Lighting) -> gles::Lighting {
    gles::Lighting {
        material: gles::Material {
            ambient: material.ambient().to_vec3(),
            diffuse: material.diffuse().to_vec4(),
            specular: material.specular().to_vec3(),
            emission: material.emissive().to_vec3(),
            shininess: material.shininess(),
        },
        color_material: material.is_vertex_color_tracking_enabled(),
        normals: gles::NormalLength::Normalize,
        ..lights
    }
}

fn fog(fog: &Fog) -> gles::Fog {
    let mode = match fog.mode() {
        FogMode::Linear => gles::FogMode::Linear {
            start: fog.near_distance(),
            end: fog.far_distance(),
        },
        FogMode::ExponentialSquared => gles::FogMode::Exp2 {
            density: fog.density(),
        },
        FogMode::Exponential => gles::FogMode::Exp {
            density: fog.density(),
        },
    };
    gles::Fog::new(mode, fog.color().to_vec3())
}
