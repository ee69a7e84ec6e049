//! Transformation, lighting and rasterisation.

use std::mem::offset_of;

use m3g::glam::{Mat4, Vec3, Vec4};
use m3g::gles::{Draw, Light, MAX_LIGHTS, NormalLength, PointShape, State};

use super::scalar;
use crate::driver::Target;
use crate::gl::constants::*;
use crate::gl::{Gl, Matrix, Named, Tracker, set};
use crate::{Api, Error};

pub(super) fn transformation(gl: &mut Tracker, api: Api, target: Target, state: &State) {
    let [x, y, width, height] = target.flip(state.viewport.unwrap_or(target.whole()));
    set!(gl, viewport(x, y, width, height));
    set!(gl, depth_range(state.depth_range[0], state.depth_range[1]));
    gl.load_matrix(Matrix::Projection, &state.projection);
    for (name, plane) in (CLIP_PLANE0..).zip(state.clip_planes) {
        if let Some(plane) = gl.switch_some(name, plane) {
            clip_plane(gl, api, name, plane);
        }
    }
}

pub(super) fn rasterization(gl: &mut Tracker, state: &State) {
    set!(gl, shade_model(state.shading.name()));
    set!(gl, front_face(state.front_face.name()));
    if let Some(face) = gl.switch_some(CULL_FACE, state.cull) {
        set!(gl, cull_face(face.name()));
    }
    if let Some(offset) = gl.switch_some(POLYGON_OFFSET_FILL, state.polygon_offset) {
        set!(gl, polygon_offset(offset.factor, offset.units));
    }
    points_and_lines(gl, state);
}

fn clip_plane(gl: &mut Tracker, api: Api, name: u32, plane: Vec4) {
    let precise = plane.to_array().map(f64::from);
    if gl.changes(Tracker::slot(offset_of!(Gl, clip_plane), &[name]), &precise) {
        gl.load_matrix(Matrix::Modelview, &Mat4::IDENTITY);
        match api {
            Api::Es => (gl.gl.clip_plane)(name, &plane.to_array()),
            Api::Desktop => (gl.gl.clip_plane_desktop)(name, &precise),
        }
    }
}

pub(super) fn lighting(
    gl: &mut Tracker,
    api: Api,
    previous_lights: Option<&[Option<Light>; MAX_LIGHTS]>,
    state: &State,
) -> Result<(), Error> {
    if super::uses_normals(state) {
        let length = state
            .lighting
            .as_ref()
            .map_or(NormalLength::Normalize, |lighting| lighting.normals);
        set!(gl, normal(state.normal.x, state.normal.y, state.normal.z));
        gl.switch(NORMALIZE, length == NormalLength::Normalize);
        gl.switch(RESCALE_NORMAL, length == NormalLength::Rescale);
    }
    let Some(lighting) = gl.switch_some(LIGHTING, state.lighting.as_ref()) else {
        return Ok(());
    };
    match api {
        Api::Es if lighting.local_viewer => return Err(Error::Unsupported("a local viewer in ES")),
        Api::Es => {}
        Api::Desktop => set!(
            gl,
            light_model[LIGHT_MODEL_LOCAL_VIEWER] = scalar(lighting.local_viewer.into())
        ),
    }
    set!(
        gl,
        light_model[LIGHT_MODEL_AMBIENT] = lighting.ambient.extend(1.0)
    );
    set!(
        gl,
        light_model[LIGHT_MODEL_TWO_SIDE] = scalar(lighting.two_sided.into())
    );

    let material = &lighting.material;
    if gl.switch(COLOR_MATERIAL, lighting.color_material) {
        gl.forget_material_colors();
    } else {
        set!(gl, material[FRONT_AND_BACK, AMBIENT] = material.ambient.extend(1.0));
    }
    set!(gl, material[FRONT_AND_BACK, SPECULAR] = material.specular.extend(1.0));
    set!(gl, material[FRONT_AND_BACK, EMISSION] = material.emission.extend(1.0));
    set!(gl, material[FRONT_AND_BACK, SHININESS] = scalar(material.shininess));
    if previous_lights == Some(&lighting.lights) {
        return Ok(());
    }
    for (name, light) in (LIGHT0..).zip(&lighting.lights) {
        if let Some(light) = gl.switch_some(name, light.as_ref()) {
            self::light(gl, name, light);
        }
    }
    Ok(())
}

fn light(gl: &mut Tracker, name: u32, light: &Light) {
    set!(gl, light[name, AMBIENT] = light.ambient.extend(1.0));
    set!(gl, light[name, DIFFUSE] = light.diffuse.extend(1.0));
    set!(gl, light[name, SPECULAR] = light.specular.extend(1.0));
    gl.light_in_eye_space(name, POSITION, light.position);
    for (term, value) in (CONSTANT_ATTENUATION..).zip(light.attenuation) {
        set!(gl, light[name, term] = scalar(value));
    }
    set!(gl, light[name, SPOT_CUTOFF] = scalar(light.spot.map_or(180.0, |spot| spot.cutoff)));
    if let Some(spot) = light.spot {
        gl.light_in_eye_space(name, SPOT_DIRECTION, spot.direction.extend(0.0));
        set!(gl, light[name, SPOT_EXPONENT] = scalar(spot.exponent));
    }
}

fn points_and_lines(gl: &mut Tracker, state: &State) {
    let points = &state.points;
    set!(gl, point_size(points.size));
    set!(
        gl,
        point_parameter[POINT_DISTANCE_ATTENUATION] = Vec3::from(points.attenuation).extend(0.0)
    );
    set!(
        gl,
        point_parameter[POINT_SIZE_MIN] = scalar(points.size_range[0])
    );
    set!(
        gl,
        point_parameter[POINT_SIZE_MAX] = scalar(points.size_range[1])
    );
    set!(
        gl,
        point_parameter[POINT_FADE_THRESHOLD_SIZE] = scalar(points.fade_threshold)
    );
    gl.switch(POINT_SMOOTH, points.shape == PointShape::Smooth);

    set!(gl, line_width(state.lines.width));
    gl.switch(LINE_SMOOTH, state.lines.smooth);
}

/// Sets what gives a draw's vertices their alpha, and so takes its alpha scale. Tells whether that
/// is the colour array, which is then the caller's to scale.
pub(crate) fn vertex_color(gl: &mut Tracker, state: &State, draw: &Draw<'_>) -> bool {
    let faded = |color: Vec4| color.with_w(color.w.clamp(0.0, 1.0) * draw.alpha_scale);
    match &state.lighting {
        Some(lighting) if !lighting.color_material => {
            set!(gl, material[FRONT_AND_BACK, DIFFUSE] = faded(lighting.material.diffuse));
        }
        _ if draw.vertices.colors.is_some() => return true,
        _ => {
            let color = faded(draw.color);
            set!(gl, color(color.x, color.y, color.z, color.w));
        }
    }
    false
}
