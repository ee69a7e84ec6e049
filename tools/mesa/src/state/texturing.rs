//! The texture units.

use m3g::gles::{Combiner, CoordinateGeneration, Operand, State, TextureFunction};

use super::{constant, scalar};
use crate::gl::constants::*;
use crate::gl::{Matrix, Named, Tracker, set};
use crate::textures::Textures;
use crate::{Api, Error};

pub(super) fn apply(
    gl: &mut Tracker,
    textures: &mut Textures,
    api: Api,
    state: &State,
) -> Result<(), Error> {
    for (n, unit) in (0..).zip(&state.textures) {
        let is_cube = unit.as_ref().map(|unit| unit.texture.is_cube());
        gl.switch_in_unit(n, TEXTURE_2D, is_cube == Some(false));
        gl.switch_in_unit(n, TEXTURE_CUBE_MAP_OES, is_cube == Some(true));
        let Some(unit) = unit else { continue };
        textures.bind(gl, n, unit);
        generation(gl, api, n, unit.generation)?;
        gl.load_matrix(Matrix::Texture(n), &unit.matrix);
        let [s, t, r, q] = unit.coordinates.to_array();
        set!(gl, multi_tex_coord[TEXTURE0 + n](s, t, r, q));
        gl.tex_env(n, COORD_REPLACE_OES, scalar(unit.sprite_coordinates.into()));
        gl.tex_env(n, TEXTURE_ENV_COLOR, unit.color);
        let mode = match unit.function {
            TextureFunction::Replace => REPLACE,
            TextureFunction::Modulate => MODULATE,
            TextureFunction::Decal => DECAL,
            TextureFunction::Blend => BLEND,
            TextureFunction::Add => ADD,
            TextureFunction::Combine { color, mut alpha } => {
                for (_, operand) in &mut alpha.operands {
                    *operand = match *operand {
                        Operand::Color | Operand::Alpha => Operand::Alpha,
                        _ => Operand::OneMinusAlpha,
                    };
                }
                combiner(
                    gl,
                    n,
                    &color,
                    [COMBINE_RGB, SRC0_RGB, OPERAND0_RGB, RGB_SCALE],
                );
                combiner(
                    gl,
                    n,
                    &alpha,
                    [COMBINE_ALPHA, SRC0_ALPHA, OPERAND0_ALPHA, ALPHA_SCALE],
                );
                COMBINE
            }
            _ => return Err(Error::Unsupported("this texture function")),
        };
        gl.tex_env(n, TEXTURE_ENV_MODE, constant(mode));
    }
    Ok(())
}

/// Mesa 22.3 generates the right coordinates only in a desktop context.
fn generation(
    gl: &mut Tracker,
    api: Api,
    unit: u32,
    mode: Option<CoordinateGeneration>,
) -> Result<(), Error> {
    if api == Api::Es {
        return mode.map_or(Ok(()), |_| {
            Err(Error::Unsupported("generated coordinates in ES"))
        });
    }
    for n in 0..3 {
        gl.switch_in_unit(unit, TEXTURE_GEN_S + n, mode.is_some());
        if let Some(mode) = mode {
            gl.select_unit(unit);
            (gl.gl.tex_gen)(S + n, TEXTURE_GEN_MODE_OES, mode.name() as i32);
        }
    }
    Ok(())
}

fn combiner(
    gl: &mut Tracker,
    unit: u32,
    combiner: &Combiner,
    [operation, sources, operands, scale]: [u32; 4],
) {
    gl.tex_env(unit, operation, constant(combiner.operation.name()));
    for (n, (source, operand)) in (0..).zip(combiner.operands) {
        gl.tex_env(unit, sources + n, constant(source.name()));
        gl.tex_env(unit, operands + n, constant(operand.name()));
    }
    gl.tex_env(unit, scale, constant(combiner.scale.name()));
}
