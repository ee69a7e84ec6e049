//! From an appearance to the state of the core.

use super::View;
use crate::gles::{self, Blend, BlendFactor, Compare, Filter, State, TextureUnit};
use crate::render::cache::{Caches, Page};
use crate::render::order::{Class, Rank};
use crate::{
    Appearance, Blending, CompositingMode, Culling, Fog, FogMode, ImageFilter, ImageFormat,
    LevelFilter, Material, PolygonMode, Result, Scene, Shading, Texture2D, TextureFunction,
    Winding, Wrap,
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
    for (unit, texture) in state.textures.iter_mut().zip(appearance.textures()) {
        if let Some(texture) = *texture {
            *unit = Some(texture_unit(scene, scene.try_get(texture)?, caches)?);
        }
    }
    Ok(finish(state, appearance, view))
}

/// The state of a sprite that shows `texture`.
pub(super) fn sprite_state(
    scene: &Scene,
    appearance: &Appearance,
    view: &View,
    texture: gles::Texture,
) -> Result<(State, Rank)> {
    let mut state = shared_state(scene, appearance, view)?;
    state.textures[0] = Some(unfiltered(texture));
    Ok(finish(state, appearance, view))
}

/// A unit that takes the nearest texel and does not repeat.
pub(super) fn unfiltered(texture: gles::Texture) -> TextureUnit {
    TextureUnit {
        mag_filter: Filter::Nearest,
        min_filter: Filter::Nearest,
        wrap_s: gles::Wrap::ClampToEdge,
        wrap_t: gles::Wrap::ClampToEdge,
        ..TextureUnit::new(texture)
    }
}

/// What meshes and sprites have in common.
fn shared_state(scene: &Scene, appearance: &Appearance, view: &View) -> Result<State> {
    let mut state = view.base_state();
    if let Some(mode) = appearance.compositing_mode() {
        apply_compositing_mode(&mut state, scene.try_get(mode)?);
    }
    if let Some(handle) = appearance.fog() {
        state.fog = Some(fog(scene.try_get(handle)?));
    }
    Ok(state)
}

fn finish(mut state: State, appearance: &Appearance, view: &View) -> (State, Rank) {
    view.overrides.apply(&mut state, &view.eye_to_world);
    let settled_by_depth = view.has_depth_buffer
        && state.depth_test == Some(gles::DepthTest::new(Compare::LessOrEqual))
        && state.color_mask.red;
    let class = match state.blend {
        Blend::Replace if settled_by_depth => Class::Solid,
        Blend::Replace => Class::Ordered,
        _ => Class::Blended,
    };
    (
        state,
        Rank {
            layer: appearance.layer(),
            class,
        },
    )
}

fn apply_compositing_mode(state: &mut State, mode: &CompositingMode) {
    state.blend = match mode.blending() {
        Blending::Replace => Blend::Replace,
        Blending::Alpha => Blend::ALPHA,
        Blending::AlphaAdd => Blend::ALPHA_ADD,
        Blending::Modulate => Blend::Factors(BlendFactor::DestinationColor, BlendFactor::Zero),
        Blending::ModulateX2 => {
            Blend::Factors(BlendFactor::DestinationColor, BlendFactor::SourceColor)
        }
    };
    state.depth_test = match (mode.is_depth_test_enabled(), mode.is_depth_write_enabled()) {
        (true, write) => Some(gles::DepthTest {
            compare: Compare::LessOrEqual,
            write,
        }),
        // Unlike OpenGL, M3G writes depth with the test off.
        (false, true) => Some(gles::DepthTest::new(Compare::Always)),
        (false, false) => None,
    };
    let threshold = mode.alpha_threshold();
    state.alpha_test =
        (threshold > 0.0).then_some(gles::AlphaTest::new(Compare::GreaterOrEqual, threshold));
    let offset = gles::PolygonOffset::new(mode.depth_offset_factor(), mode.depth_offset_units());
    state.polygon_offset = (offset != gles::PolygonOffset::default()).then_some(offset);
    state.color_mask =
        gles::ColorMask::new(mode.is_color_write_enabled(), mode.is_alpha_write_enabled());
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
        FogMode::Exponential => gles::FogMode::Exp {
            density: fog.density(),
        },
    };
    gles::Fog::new(mode, fog.color().to_vec3())
}

fn texture_unit(scene: &Scene, texture: &Texture2D, caches: &mut Caches) -> Result<TextureUnit> {
    let image = scene.try_get(texture.image())?;
    // Phones keep such images compressed and so cannot mipmap them, and content is made to suit.
    let stays_paletted =
        image.palette().is_some() && matches!(image.format(), ImageFormat::Rgb | ImageFormat::Rgba);
    let mipmap_filter = match texture.level_filter() {
        _ if stays_paletted => None,
        LevelFilter::BaseLevel => None,
        LevelFilter::Nearest => Some(Filter::Nearest),
        LevelFilter::Linear => Some(Filter::Linear),
    };
    let filter = match texture.image_filter() {
        ImageFilter::Nearest => Filter::Nearest,
        ImageFilter::Linear => Filter::Linear,
    };
    let wrap = |wrap| match wrap {
        Wrap::Clamp => gles::Wrap::ClampToEdge,
        Wrap::Repeat => gles::Wrap::Repeat,
    };
    Ok(TextureUnit {
        matrix: texture.composite_transform(),
        mag_filter: filter,
        min_filter: filter,
        mipmap_filter,
        wrap_s: wrap(texture.wrap_s()),
        wrap_t: wrap(texture.wrap_t()),
        function: match texture.blending() {
            TextureFunction::Add => gles::TextureFunction::Add,
            TextureFunction::Blend => gles::TextureFunction::Blend,
            TextureFunction::Decal => gles::TextureFunction::Decal,
            TextureFunction::Modulate => gles::TextureFunction::Modulate,
            TextureFunction::Replace => gles::TextureFunction::Replace,
        },
        color: texture.blend_color().to_vec4(),
        ..TextureUnit::new(caches.texture(image, Page::FIRST, mipmap_filter.is_some())?)
    })
}
