//! From a compositing mode to the core's tests, masks and blending.

use crate::gles::{self, Blend, BlendEquation, BlendFactor, Compare, State, StencilOp};
use crate::{
    BlenderFactor, BlenderFormula, BlenderFunction, ChannelMask, CompositingMode, Result, Scene,
    StencilFace, StencilOperation, TestFunction,
};

pub(super) fn apply(state: &mut State, scene: &Scene, mode: &CompositingMode) -> Result<()> {
    let mut formulas = [mode.blending().formula(); 2];
    if let Some(blender) = mode.blender() {
        let blender = scene.try_get(blender)?;
        (formulas, state.blend_color) = (
            [blender.color(), blender.alpha()],
            blender.blend_color().to_vec4(),
        );
    }
    let [color, alpha] = formulas.map(blend_function);
    state.blend = Blend::separate(color, alpha).simplified();

    state.depth_test = match (mode.is_depth_test_enabled(), mode.is_depth_write_enabled()) {
        (true, write) => Some(gles::DepthTest {
            compare: compare(mode.depth_test()),
            write,
        }),
        // Unlike OpenGL, M3G writes depth with the test off.
        (false, true) => Some(gles::DepthTest::new(Compare::Always)),
        (false, false) => None,
    };
    state.alpha_test = mode
        .has_alpha_test()
        .then(|| gles::AlphaTest::new(compare(mode.alpha_test()), mode.alpha_threshold()));
    if let Some(stencil) = mode.stencil() {
        let stencil = scene.try_get(stencil)?;
        state.stencil_test = Some(stencil_test(stencil.front()));
        state.back_stencil_test =
            (stencil.back() != stencil.front()).then(|| stencil_test(stencil.back()));
    }
    let offset = gles::PolygonOffset::new(mode.depth_offset_factor(), mode.depth_offset_units());
    state.polygon_offset = (offset != gles::PolygonOffset::default()).then_some(offset);
    state.color_mask = color_mask(mode.color_write_mask());
    Ok(())
}

pub(super) fn color_mask(
    ChannelMask {
        red,
        green,
        blue,
        alpha,
    }: ChannelMask,
) -> gles::ColorMask {
    gles::ColorMask {
        red,
        green,
        blue,
        alpha,
    }
}

fn compare(function: TestFunction) -> Compare {
    match function {
        TestFunction::Never => Compare::Never,
        TestFunction::Less => Compare::Less,
        TestFunction::Equal => Compare::Equal,
        TestFunction::LessOrEqual => Compare::LessOrEqual,
        TestFunction::Greater => Compare::Greater,
        TestFunction::NotEqual => Compare::NotEqual,
        TestFunction::GreaterOrEqual => Compare::GreaterOrEqual,
        TestFunction::Always => Compare::Always,
    }
}

fn stencil_test(face: StencilFace) -> gles::StencilTest {
    let operation = |operation| match operation {
        StencilOperation::Zero => StencilOp::Zero,
        StencilOperation::Keep => StencilOp::Keep,
        StencilOperation::Replace => StencilOp::Replace,
        StencilOperation::Increment => StencilOp::Increment,
        StencilOperation::Decrement => StencilOp::Decrement,
        StencilOperation::Invert => StencilOp::Invert,
        StencilOperation::IncrementWrap => StencilOp::IncrementWrap,
        StencilOperation::DecrementWrap => StencilOp::DecrementWrap,
    };
    gles::StencilTest {
        compare: compare(face.function),
        reference: face.reference,
        read_mask: face.read_mask,
        write_mask: face.write_mask,
        on_fail: operation(face.on_fail),
        on_depth_fail: operation(face.on_depth_fail),
        on_pass: operation(face.on_pass),
    }
}

fn blend_function(formula: BlenderFormula) -> gles::BlendFunction {
    let equation = match formula.function {
        BlenderFunction::Add => BlendEquation::Add,
        BlenderFunction::Subtract => BlendEquation::Subtract,
        BlenderFunction::ReverseSubtract => BlendEquation::ReverseSubtract,
    };
    gles::BlendFunction::new(
        equation,
        blend_factor(formula.source),
        blend_factor(formula.destination),
    )
}

fn blend_factor(factor: BlenderFactor) -> BlendFactor {
    match factor {
        BlenderFactor::Zero => BlendFactor::Zero,
        BlenderFactor::One => BlendFactor::One,
        BlenderFactor::SourceColor => BlendFactor::SourceColor,
        BlenderFactor::OneMinusSourceColor => BlendFactor::OneMinusSourceColor,
        BlenderFactor::SourceAlpha => BlendFactor::SourceAlpha,
        BlenderFactor::OneMinusSourceAlpha => BlendFactor::OneMinusSourceAlpha,
        BlenderFactor::DestinationAlpha => BlendFactor::DestinationAlpha,
        BlenderFactor::OneMinusDestinationAlpha => BlendFactor::OneMinusDestinationAlpha,
        BlenderFactor::DestinationColor => BlendFactor::DestinationColor,
        BlenderFactor::OneMinusDestinationColor => BlendFactor::OneMinusDestinationColor,
        BlenderFactor::SourceAlphaSaturate => BlendFactor::SourceAlphaSaturate,
        BlenderFactor::ConstantColor => BlendFactor::ConstantColor,
        BlenderFactor::OneMinusConstantColor => BlendFactor::OneMinusConstantColor,
        BlenderFactor::ConstantAlpha => BlendFactor::ConstantAlpha,
        BlenderFactor::OneMinusConstantAlpha => BlendFactor::OneMinusConstantAlpha,
    }
}
