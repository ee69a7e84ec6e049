//! Our state as OpenGL's. Each function sets all that its part of the pipeline will read.

mod fragment;
mod texturing;
mod vertex;

use m3g::glam::Vec4;
use m3g::gles::{Rect, State};

pub(crate) use fragment::clear;
pub(crate) use vertex::vertex_color;

use crate::driver::Target;
use crate::gl::Tracker;
use crate::textures::Textures;
use crate::{Api, Error};

/// `previous` is the state that was applied last, if nothing has been set since.
pub(crate) fn apply(
    gl: &mut Tracker,
    textures: &mut Textures,
    api: Api,
    target: Target,
    previous: Option<&State>,
    state: &State,
) -> Result<(), Error> {
    // Whole groups are passed over here, which is quicker than the tracker's look at each value.
    macro_rules! changed {
        ($($field:ident),+) => {
            previous.is_none_or(|previous| $(previous.$field != state.$field)||+)
        };
    }
    if changed!(viewport, depth_range, projection, clip_planes) {
        vertex::transformation(gl, api, target, state);
    }
    if changed!(lighting, normal) || state.lighting.is_none() && uses_normals(state) {
        let lights = previous
            .and_then(|previous| previous.lighting.as_ref())
            .map(|lighting| &lighting.lights);
        vertex::lighting(gl, api, lights, state)?;
    }
    if changed!(shading, front_face, cull, polygon_offset, points, lines) {
        vertex::rasterization(gl, state);
    }
    if changed!(textures) {
        texturing::apply(gl, textures, api, state)?;
    }
    if changed!(
        fog,
        scissor,
        multisample,
        alpha_test,
        stencil_test,
        back_stencil_test,
        depth_test,
        blend,
        blend_color,
        dither,
        color_mask
    ) {
        fragment::apply(gl, api, target, state)?;
    }
    Ok(())
}

pub(crate) fn uses_normals(state: &State) -> bool {
    let mut units = state.textures.iter().flatten();
    state.lighting.is_some() || units.any(|unit| unit.generation.is_some())
}

/// One number for a function that takes a vector.
fn scalar(value: f32) -> Vec4 {
    Vec4::X * value
}

/// A constant for a function that takes a vector.
fn constant(name: u32) -> Vec4 {
    scalar(name as f32)
}

impl Target {
    pub fn whole(self) -> Rect {
        Rect::from_size(self.width, self.height)
    }

    /// A rectangle as OpenGL has it, from the bottom left.
    pub fn flip(self, rect: Rect) -> [i32; 4] {
        let (width, height) = (rect.width as i32, rect.height as i32);
        [rect.x, self.height as i32 - rect.y - height, width, height]
    }
}
