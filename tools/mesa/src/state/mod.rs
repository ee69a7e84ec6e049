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

pub(crate) fn apply(
    gl: &mut Tracker,
    textures: &mut Textures,
    api: Api,
    target: Target,
    state: &State,
) -> Result<(), Error> {
    vertex::apply(gl, api, target, state)?;
    texturing::apply(gl, textures, state)?;
    fragment::apply(gl, target, state)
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
