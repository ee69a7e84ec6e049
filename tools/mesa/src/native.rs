//! Mesa's own entry points for what our core does before it records.
//!
//! A replay sees texels decoded, arrays unpacked, matrices multiplied and a blit made into
//! triangles. These calls give Mesa the same input as the core had, so that it judges those steps too.

use m3g::glam::{Mat4, Vec2, Vec3};
use m3g::gles::{Array, ArrayLayout, Blit, State, TextureUnit};

use crate::buffers::Role;
use crate::gl::constants::*;
use crate::gl::{Matrix, set};
use crate::{Error, Mesa, TextureCall};

/// A call on a matrix stack.
#[derive(Clone, Copy, Debug)]
pub enum MatrixCall {
    /// `glPushMatrix`
    Push,
    /// `glPopMatrix`
    Pop,
    /// `glLoadMatrix`
    Load(Mat4),
    /// `glMultMatrix`
    Multiply(Mat4),
    /// `glTranslate`
    Translate(Vec3),
    /// `glRotate`
    Rotate(f32, Vec3),
    /// `glScale`
    Scale(Vec3),
    /// `glFrustum`, from the left, bottom and near to the right, top and far.
    Frustum(Vec3, Vec3),
    /// `glOrtho`, likewise.
    Ortho(Vec3, Vec3),
}

impl Mesa {
    /// Makes Mesa's copy of a unit's texture by `calls`, for the frame at hand.
    pub fn define_texture(&mut self, unit: &TextureUnit, calls: &[TextureCall]) {
        self.textures.define(&mut self.gl, self.target, unit, calls);
    }

    /// Has Mesa read `positions` from the bytes that they were made of, for the frame at hand.
    pub fn define_positions(&mut self, positions: &Array, layout: ArrayLayout, bytes: &[u8]) {
        self.geometry
            .buffers
            .define(&mut self.gl, positions, Role::Positions, layout, bytes);
    }

    /// `glDrawTexOES`. Crops must be whole texels.
    ///
    /// # Errors
    /// If the state has no counterpart in ES.
    pub fn draw_texture(&mut self, state: &State, blit: Blit) -> Result<(), Error> {
        self.apply(None, state)?;
        for ((n, unit), crop) in (0..).zip(&state.textures).zip(blit.crops) {
            let Some(unit) = unit else { continue };
            let whole = Vec2::new(unit.texture.width() as f32, unit.texture.height() as f32);
            let [corner, size] = crop
                .unwrap_or([Vec2::ZERO, whole])
                .map(|pair| pair.as_ivec2());
            self.gl.select_unit(n);
            (self.gl.gl.tex_parameter)(
                TEXTURE_2D,
                TEXTURE_CROP_RECT_OES,
                &[corner.x, corner.y + size.y, size.x, -size.y],
            );
        }
        let Blit {
            position,
            size,
            color,
            depth,
            ..
        } = blit;
        set!(self.gl, color(color.x, color.y, color.z, color.w));
        // Mesa draws with a stale colour unless something has asked for the current one.
        (self.gl.gl.get_floats)(CURRENT_COLOR, &mut [0.0; 16]);
        (self.gl.gl.draw_tex)(
            position.x,
            self.target.height as f32 - position.y - size.y,
            depth,
            size.x,
            size.y,
        );
        Ok(())
    }

    /// The modelview matrix after each of `calls`, from the identity on. Pushes and pops must match.
    pub fn matrices(&mut self, calls: &[MatrixCall]) -> Vec<Mat4> {
        self.gl.load_matrix(Matrix::Modelview, &Mat4::IDENTITY);
        self.gl.select_matrix(Matrix::Modelview);
        let gl = &self.gl.gl;
        (gl.push_matrix)();
        let tops = calls.iter().map(|&call| {
            match call {
                MatrixCall::Push => (gl.push_matrix)(),
                MatrixCall::Pop => (gl.pop_matrix)(),
                MatrixCall::Load(matrix) => (gl.load_matrix)(matrix.as_ref()),
                MatrixCall::Multiply(matrix) => (gl.mult_matrix)(matrix.as_ref()),
                MatrixCall::Translate(by) => (gl.translate)(by.x, by.y, by.z),
                MatrixCall::Rotate(degrees, axis) => (gl.rotate)(degrees, axis.x, axis.y, axis.z),
                MatrixCall::Scale(by) => (gl.scale)(by.x, by.y, by.z),
                MatrixCall::Frustum(from, to) => {
                    (gl.frustum)(from.x, to.x, from.y, to.y, from.z, to.z)
                }
                MatrixCall::Ortho(from, to) => (gl.ortho)(from.x, to.x, from.y, to.y, from.z, to.z),
            }
            let mut top = [0.0; 16];
            (gl.get_floats)(MODELVIEW_MATRIX, &mut top);
            Mat4::from_cols_array(&top)
        });
        let tops = tops.collect();
        (gl.pop_matrix)();
        tops
    }
}
