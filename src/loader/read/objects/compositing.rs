//! Compositing modes, with their blenders and stencils.

use super::{Made, Reader, Result};
use crate::scene::{
    Blender, BlenderFactor, BlenderFormula, Blending, ChannelMask, CompositingMode, Stencil,
    StencilFace, TestFunction,
};

pub(super) fn mode(r: &mut Reader<'_>) -> Made {
    let mut mode = CompositingMode::new()
        .with_depth_test_enabled(r.bool("depth test flag")?)
        .with_depth_write_enabled(r.bool("depth write flag")?);
    if !r.is_v2() {
        mode.set_color_write_mask(ChannelMask::new(
            r.bool("colour write flag")?,
            r.bool("alpha write flag")?,
        ));
    }
    let mode = mode
        .with_blending(r.code_or("blending", Blending::Replace)?)
        .with_alpha_threshold(r.fraction("alpha threshold")?);
    let mut mode = r
        .check(mode)?
        .with_depth_offset(r.f32("depth offset factor")?, r.f32("depth offset units")?);
    if r.is_v2() {
        mode = mode
            .with_depth_test(test(r, "depth test", TestFunction::LessOrEqual)?)
            .with_alpha_test(test(r, "alpha test", TestFunction::GreaterOrEqual)?)
            .with_blender(r.optional("blender")?)
            .with_stencil(r.optional("stencil")?)
            .with_color_write_mask(mask(r.array("colour write mask")?));
    }
    Ok(r.add(mode))
}

/// A channel is on if its byte is not 0.
pub(super) fn mask(bytes: [u8; 4]) -> ChannelMask {
    let [red, green, blue, alpha] = bytes.map(|byte| byte != 0);
    ChannelMask {
        red,
        green,
        blue,
        alpha,
    }
}

/// The only known exporter writes a flag here, and means the usual test.
fn test(r: &mut Reader<'_>, name: &'static str, usual: TestFunction) -> Result<TestFunction> {
    Ok(match r.u16(name)? {
        0 | 1 => usual,
        code => r.decode(code.into())?,
    })
}

pub(super) fn blender(r: &mut Reader<'_>) -> Made {
    let mut formula = |[function, source, destination]: [&'static str; 3]| -> Result<_> {
        let formula = BlenderFormula::new(r.code(function)?, r.code(source)?, r.code(destination)?);
        if formula.destination == BlenderFactor::SourceAlphaSaturate {
            r.repair_value(
                "is one that only a source may have",
                "it is used all the same",
            )?;
        }
        Ok(formula)
    };
    let alpha = formula([
        "alpha function",
        "source alpha factor",
        "destination alpha factor",
    ])?;
    let color = formula([
        "colour function",
        "source colour factor",
        "destination colour factor",
    ])?;
    let blender = Blender::new()
        .with_alpha(alpha)
        .with_color(color)
        .with_blend_color(r.rgba("blend colour")?);
    Ok(r.add(blender))
}

pub(super) fn stencil(r: &mut Reader<'_>) -> Made {
    let stencil = Stencil::new()
        .with_front(stencil_face(r)?)
        .with_back(stencil_face(r)?);
    Ok(r.add(stencil))
}

/// The buffer has eight bits. As in OpenGL, a reference is clamped to those and a mask cut.
fn stencil_face(r: &mut Reader<'_>) -> Result<StencilFace> {
    Ok(StencilFace {
        function: r.wide_code("stencil function")?,
        reference: r.i32("reference")?.clamp(0, u8::MAX.into()) as u8,
        read_mask: r.u32("mask")? as u8,
        write_mask: r.u32("write mask")? as u8,
        on_fail: r.code("stencil fail operation")?,
        on_depth_fail: r.code("depth fail operation")?,
        on_pass: r.code("pass operation")?,
    })
}
