//! Fog, the tests, blending and clears.

use m3g::gles::{
    Blend, BlendEquation, BlendFunction, Clear, ColorMask, Fog, FogMode, Multisample, Rect,
    Samples, State, StencilTest,
};

use super::{constant, scalar};
use crate::driver::Target;
use crate::gl::constants::*;
use crate::gl::{Named, Tracker, set};
use crate::{Api, Error};

pub(super) fn apply(
    gl: &mut Tracker,
    api: Api,
    target: Target,
    state: &State,
) -> Result<(), Error> {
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
        if let Some(test) = state.back_stencil_test {
            back_stencil_test(gl, api, test)?;
        }
    }
    // Mesa's surface has a depth buffer wherever it has a stencil buffer.
    if let Some(test) = gl.switch_some(DEPTH_TEST, state.depth_test.filter(|_| target.config.depth))
    {
        set!(gl, depth_func(test.compare.name()));
        set!(gl, depth_mask(test.write));
    }
    blend(gl, api, state)?;
    gl.switch(DITHER, state.dither);
    color_mask(gl, state.color_mask);
    Ok(())
}

fn back_stencil_test(gl: &mut Tracker, api: Api, test: StencilTest) -> Result<(), Error> {
    if api == Api::Es {
        return Err(Error::Unsupported("a stencil test for back faces in ES"));
    }
    (gl.gl.stencil_func_separate)(
        BACK,
        test.compare.name(),
        test.reference.into(),
        test.read_mask.into(),
    );
    (gl.gl.stencil_op_separate)(
        BACK,
        test.on_fail.name(),
        test.on_depth_fail.name(),
        test.on_pass.name(),
    );
    (gl.gl.stencil_mask_separate)(BACK, test.write_mask.into());
    gl.forget_stencil_test();
    Ok(())
}

fn blend(gl: &mut Tracker, api: Api, state: &State) -> Result<(), Error> {
    let functions = match state.blend {
        Blend::Replace => None,
        Blend::Logic(operation) => {
            set!(gl, logic_op(operation.name()));
            None
        }
        Blend::Factors(source, destination) => {
            Some([BlendFunction::new(BlendEquation::Add, source, destination); 2])
        }
        Blend::Separate { color, alpha, .. } => Some([color, alpha]),
        _ => return Err(Error::Unsupported("this kind of blending")),
    };
    gl.switch(COLOR_LOGIC_OP, matches!(state.blend, Blend::Logic(_)));
    if let Some([color, alpha]) = gl.switch_some(BLEND, functions) {
        set!(
            gl,
            blend_equation(color.equation.name(), alpha.equation.name())
        );
        set!(
            gl,
            blend_func(
                color.source.name(),
                color.destination.name(),
                alpha.source.name(),
                alpha.destination.name()
            )
        );
        if api == Api::Desktop {
            let [red, green, blue, alpha] = state.blend_color.to_array();
            set!(gl, blend_color(red, green, blue, alpha));
        }
    }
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
