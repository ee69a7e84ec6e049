//! The fields of each class that is not a node.

use glam::Vec3;

use super::{Writer, beyond_version_1};
use crate::loader::format::indices::{EXPLICIT, U8, U16};
use crate::loader::write::plan::Item;
use crate::scene::error::fault;
use crate::scene::*;

/// The encoding of keys and of vertices that stores each value as it is.
const PLAIN: u8 = 0;

pub(super) fn controller(w: &mut Writer<'_>, controller: &AnimationController) -> Result<()> {
    w.out.floats("speed", &[controller.speed()])?;
    w.out.floats("weight", &[controller.weight()])?;
    w.out.i32(controller.active_interval().start);
    w.out.i32(controller.active_interval().end);
    w.out
        .floats("position", &[controller.ref_sequence_time()])?;
    w.out.i32(controller.ref_world_time());
    Ok(())
}

pub(super) fn track(w: &mut Writer<'_>, track: &AnimationTrack) {
    w.link(track.sequence());
    w.link(
        track
            .controller()
            .filter(|&controller| w.scene.contains(controller)),
    );
    w.out.u32(track.property().code());
}

pub(super) fn sequence(w: &mut Writer<'_>, sequence: &KeyframeSequence) -> Result<()> {
    w.out.code(sequence.interpolation());
    w.out.code(sequence.repeat_mode());
    w.out.u8(PLAIN);
    w.out.i32(
        sequence
            .duration()
            .ok_or_else(|| fault!(InvalidState, "it has no duration, which a file needs"))?,
    );
    let (first, last) = sequence.valid_range();
    for number in [
        first,
        last,
        sequence.component_count(),
        sequence.keyframe_count(),
    ] {
        w.out.count(number);
    }
    sequence.keyframes().try_for_each(|(time, value)| {
        w.out.i32(time);
        w.out.floats("key", value)
    })
}

pub(super) fn appearance(w: &mut Writer<'_>, appearance: &Appearance) {
    w.out.u8(appearance.layer() as u8);
    w.link(appearance.compositing_mode());
    w.link(appearance.fog());
    w.link(appearance.polygon_mode());
    w.link(appearance.material());
    let textures = w.plan.gaps.entries(|unit| appearance.texture(unit));
    w.list(textures.iter().map(|texture| {
        texture.map_or(Item::FillerTexture, |texture| Item::Object(texture.erase()))
    }));
}

pub(super) fn background(w: &mut Writer<'_>, background: &Background) {
    w.out.rgba(background.color());
    w.link(background.image());
    w.out.code(background.image_mode_x());
    w.out.code(background.image_mode_y());
    w.out.crop(background.crop());
    w.out.bools([
        background.is_depth_clear_enabled(),
        background.is_color_clear_enabled(),
    ]);
}

pub(super) fn compositing_mode(w: &mut Writer<'_>, mode: &CompositingMode) -> Result<()> {
    w.out.bools([
        mode.is_depth_test_enabled(),
        mode.is_depth_write_enabled(),
        mode.is_color_write_enabled(),
        mode.is_alpha_write_enabled(),
    ]);
    w.out.code(mode.blending());
    w.out.fraction(mode.alpha_threshold());
    w.out.floats(
        "depth offset",
        &[mode.depth_offset_factor(), mode.depth_offset_units()],
    )
}

pub(super) fn fog(w: &mut Writer<'_>, fog: &Fog) -> Result<()> {
    w.out.rgb(fog.color());
    w.out.code(fog.mode());
    match fog.mode() {
        FogMode::Exponential => w.out.floats("density", &[fog.density()]),
        FogMode::ExponentialSquared => Err(beyond_version_1()),
        FogMode::Linear => w
            .out
            .floats("distance", &[fog.near_distance(), fog.far_distance()]),
    }
}

pub(super) fn material(w: &mut Writer<'_>, material: &Material) -> Result<()> {
    w.out.rgb(material.ambient());
    w.out.rgba(material.diffuse());
    w.out.rgb(material.emissive());
    w.out.rgb(material.specular());
    w.out.floats("shininess", &[material.shininess()])?;
    w.out.bools([material.is_vertex_color_tracking_enabled()]);
    Ok(())
}

pub(super) fn polygon_mode(w: &mut Writer<'_>, mode: &PolygonMode) {
    w.out.code(mode.culling());
    w.out.code(mode.shading());
    w.out.code(mode.winding());
    w.out.bools([
        mode.is_two_sided_lighting_enabled(),
        mode.is_local_camera_lighting_enabled(),
        mode.is_perspective_correction_enabled(),
    ]);
}

pub(super) fn image(w: &mut Writer<'_>, image: &Image2D) {
    w.out.code(image.format());
    w.out.bools([image.is_mutable()]);
    w.out.u32(image.width());
    w.out.u32(image.height());
    if !image.is_mutable() {
        w.out.list(match image.palette() {
            None => &[],
            // An empty palette would be read as none.
            Some([]) => &[0; 4][..image.format().bytes_per_pixel()],
            Some(palette) => palette,
        });
        w.out.list(image.pixels());
    }
}

pub(super) fn texture(w: &mut Writer<'_>, texture: &Texture2D, image: Item) {
    w.out.u32(w.plan.index(image));
    w.out.rgb(texture.blend_color());
    w.out.code(texture.blending());
    w.out.code(texture.wrap_s());
    w.out.code(texture.wrap_t());
    w.out.code(texture.level_filter());
    w.out.code(texture.image_filter());
}

pub(super) fn strips(w: &mut Writer<'_>, strips: &TriangleStripArray) {
    match strips.strip_indices() {
        &StripIndices::Implicit(first) => {
            w.out.u8(U16);
            w.out.u16(first);
        }
        StripIndices::Explicit(indices) => {
            let fits_bytes = strips.max_index() <= u8::MAX.into();
            w.out.u8(EXPLICIT | if fits_bytes { U8 } else { U16 });
            w.out.count(indices.len());
            for &index in indices {
                if fits_bytes {
                    w.out.u8(index as u8)
                } else {
                    w.out.u16(index)
                }
            }
        }
    }
    w.out.count(strips.strip_lengths().len());
    strips
        .strip_lengths()
        .iter()
        .for_each(|&length| w.out.u32(length));
}

pub(super) fn vertex_array(w: &mut Writer<'_>, array: &VertexArray) -> Result<()> {
    w.out.code(array.component_type());
    w.out.u8(array.component_count() as u8);
    w.out.u8(PLAIN);
    w.out.u16(array.vertex_count() as u16);
    match array.data() {
        VertexData::Bytes(values) => w.out.raw(bytemuck::cast_slice(values)),
        VertexData::Shorts(values) => values
            .iter()
            .for_each(|value| w.out.u16(value.cast_unsigned())),
        _ => return Err(beyond_version_1()),
    }
    Ok(())
}

pub(super) fn vertex_buffer(w: &mut Writer<'_>, buffer: &VertexBuffer) -> Result<()> {
    w.out.rgba(buffer.default_color());
    scaled_array(w, buffer.positions())?;
    w.link(buffer.normals());
    w.link(buffer.colors());
    let units = w.plan.gaps.entries(|unit| buffer.tex_coords(unit));
    w.out.count(units.len());
    // The last entry is never a gap, and can fill those before it.
    let filler = units.last().copied().flatten();
    units
        .into_iter()
        .try_for_each(|coordinates| scaled_array(w, coordinates.or(filler)))
}

fn scaled_array(w: &mut Writer<'_>, scaled: Option<ScaledArray>) -> Result<()> {
    w.link(scaled.map(|scaled| scaled.array));
    w.out
        .vec3("bias", scaled.map_or(Vec3::ZERO, |scaled| scaled.bias))?;
    w.out
        .floats("scale", &[scaled.map_or(1.0, |scaled| scaled.scale)])
}
