//! Fog, the tests, blending and clears.

use m3g::gles::{Blend, Clear, ColorMask, Fog, FogMode, Multisample, Rect, Samples, State};

use super::{constant, scalar};
use crate::Error;
use crate::driver::Target;
use crate::gl::constants::*;
use crate::gl::{Named, Tracker, set};

pub(super) fn apply(gl: &mut Tracker, target: Target, state: &State) -> Result<(), Error> {
    if let Some(fog) = gl.switch_some(FOG, state.fog) {
        self::fog(gl, fog)?;
    }
    scissor(gl, target, state.scissor);
    if target.config.samples != Samples::One {
        multisample(gl, state.multisample);
    }
    if let Some(test) = gl.switch_some(ALPHA_TEST, state.alpha_test) {
        set!(gl, alpha_func(test.compare.name(), test.reference));
    }
    if let Some(test) = gl.switch_some(STENCIL_TEST, state.stencil_test) {
        set!(
            gl,
            stencil_func(
                test.compare.name(),
                i32::from(test.reference),
                u32::from(test.read_mask)
            )
        );
        set!(
            gl,
            stencil_op(
                test.on_fail.name(),
                test.on_depth_fail.name(),
                test.on_pass.name()
            )
        );
        set!(gl, stencil_mask(u32::from(test.write_mask)));
    }
    // Mesa's surface has a depth buffer wherever it has a stencil buffer.
    if let Some(test) = gl.switch_some(DEPTH_TEST, state.depth_test.filter(|_| target.config.depth))
    {
        set!(gl, depth_func(test.compare.name()));
        set!(gl, depth_mask(test.write));
    }
    gl.switch(BLEND, matches!(state.blend, Blend::Factors(..)));
    gl.switch(COLOR_LOGIC_OP, matches!(state.blend, Blend::Logic(_)));
    match state.blend {
        Blend::Replace => {}
        Blend::Factors(source, destination) => {
            set!(gl, blend_func(source.name(), destination.name()))
        }
        Blend::Logic(operation) => set!(gl, logic_op(operation.name())),
        _ => return Err(Error::Unsupported("this kind of blending")),
    }
    gl.switch(DITHER, state.dither);
    color_mask(gl, state.color_mask);
    Ok(())
}

pub(crate) fn clear(gl: &mut Tracker, target: Target, clear: &Clear) {
    scissor(gl, target, clear.scissor);
    let mut buffers = 0;
    if let Some(color) = clear.color {
        gl.switch(DITHER, false);
        color_mask(gl, clear.color_mask);
        set!(gl, clear_color(color.x, color.y, color.z, color.w));
        buffers |= COLOR_BUFFER_BIT;
    }
    if let Some(depth) = clear.depth {
        set!(gl, depth_mask(true));
        set!(gl, clear_depth(depth));
        buffers |= DEPTH_BUFFER_BIT;
    }
    if let Some(stencil) = clear.stencil {
        set!(gl, stencil_mask(u32::from(clear.stencil_mask)));
        set!(gl, clear_stencil(i32::from(stencil)));
        buffers |= STENCIL_BUFFER_BIT;
    }
    (gl.gl.clear)(buffers);
}

/// A scissor that cuts nothing is switched off, which lets Mesa take its fast paths.
fn scissor(gl: &mut Tracker, target: Target, scissor: Option<Rect>) {
    let cutting = scissor.filter(|rect| rect.intersection(target.whole()) != target.whole());
    if let Some(rect) = gl.switch_some(SCISSOR_TEST, cutting) {
        let [x, y, width, height] = target.flip(rect);
        set!(gl, scissor(x, y, width, height));
    }
}

fn color_mask(gl: &mut Tracker, mask: ColorMask) {
    set!(gl, color_mask(mask.red, mask.green, mask.blue, mask.alpha));
}

fn fog(gl: &mut Tracker, fog: Fog) -> Result<(), Error> {
    set!(gl, fog[FOG_COLOR] = fog.color.extend(1.0));
    let mode = match fog.mode {
        FogMode::Linear { start, end } => {
            set!(gl, fog[FOG_START] = scalar(start));
            set!(gl, fog[FOG_END] = scalar(end));
            LINEAR
        }
        FogMode::Exp { density } => {
            set!(gl, fog[FOG_DENSITY] = scalar(density));
            EXP
        }
        FogMode::Exp2 { density } => {
            set!(gl, fog[FOG_DENSITY] = scalar(density));
            EXP2
        }
        _ => return Err(Error::Unsupported("this kind of fog")),
    };
    set!(gl, fog[FOG_MODE] = constant(mode));
    Ok(())
}

fn multisample(gl: &mut Tracker, multisample: Multisample) {
    gl.switch(MULTISAMPLE, multisample.enabled);
    gl.switch(SAMPLE_ALPHA_TO_COVERAGE, multisample.alpha_to_coverage);
    gl.switch(SAMPLE_ALPHA_TO_ONE, multisample.alpha_to_one);
    if gl.switch(
        SAMPLE_COVERAGE,
        multisample.coverage < 1.0 || multisample.invert_coverage,
    ) {
        set!(
            gl,
            sample_coverage(multisample.coverage, multisample.invert_coverage)
        );
    }
}
