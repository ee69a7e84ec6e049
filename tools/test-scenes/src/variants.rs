//! Every variant of the enums that are swept or picked from.

use m3g::gles::*;

macro_rules! variants {
    ($($name:ident: $type:ident [$($variant:ident),+ $(,)?];)+) => {
        $(pub const $name: &[$type] = &[$($type::$variant),+];)+
    };
}

variants! {
    BLEND_FACTORS: BlendFactor [
        Zero, One, SourceColor, OneMinusSourceColor, DestinationColor, OneMinusDestinationColor,
        SourceAlpha, OneMinusSourceAlpha, DestinationAlpha, OneMinusDestinationAlpha,
        SourceAlphaSaturate,
    ];
    BLEND_EQUATIONS: BlendEquation [Add, Subtract, ReverseSubtract];
    CONSTANT_FACTORS: BlendFactor [
        ConstantColor, OneMinusConstantColor, ConstantAlpha, OneMinusConstantAlpha,
    ];
    CROSSBAR_SOURCES: Source [Texture0, Texture1, Texture2, Texture3];
    GENERATIONS: CoordinateGeneration [NormalMap, ReflectionMap];
    WRAPPING_STENCIL_OPS: StencilOp [IncrementWrap, DecrementWrap];
    COLOR_FORMATS: ColorFormat [Rgba8, Rgb8, Rgb565];
    COMPARES: Compare [Never, Less, Equal, LessOrEqual, Greater, NotEqual, GreaterOrEqual, Always];
    FILTERS: Filter [Nearest, Linear];
    LOGIC_OPS: LogicOp [
        Clear, And, AndReverse, Copy, AndInverted, Noop, Xor, Or, Nor, Equivalent, Invert,
        OrReverse, CopyInverted, OrInverted, Nand, Set,
    ];
    NORMAL_LENGTHS: NormalLength [AsTransformed, Rescale, Normalize];
    OPERANDS: Operand [Color, OneMinusColor, Alpha, OneMinusAlpha];
    OPERATIONS: Operation [
        Replace, Modulate, Add, AddSigned, Interpolate, Subtract, Dot3Rgb, Dot3Rgba,
    ];
    PIXEL_FORMATS: PixelFormat [
        Alpha8, Luminance8, LuminanceAlpha8, Rgb8, Rgba8, Rgb565, Rgba4444, Rgba5551,
    ];
    PRIMITIVES: Primitive [
        Points, Lines, LineStrip, LineLoop, Triangles, TriangleStrip, TriangleFan,
    ];
    SCALES: Scale [One, Two, Four];
    SOURCES: Source [Texture, Constant, Primary, Previous];
    STENCIL_OPS: StencilOp [Keep, Zero, Replace, Increment, Decrement, Invert];
    TEXTURE_FUNCTIONS: TextureFunction [Replace, Modulate, Decal, Blend, Add];
    WRAPS: Wrap [Repeat, ClampToEdge];
}

/// ES allows every factor on both sides but for the source's own colour, which it cannot weigh.
pub fn source_factors() -> Vec<BlendFactor> {
    let is_own = |factor| {
        matches!(
            factor,
            BlendFactor::SourceColor | BlendFactor::OneMinusSourceColor
        )
    };
    BLEND_FACTORS
        .iter()
        .copied()
        .filter(|&factor| !is_own(factor))
        .collect()
}

/// Likewise for the destination, which cannot saturate either.
pub fn destination_factors() -> Vec<BlendFactor> {
    use BlendFactor::*;
    let is_barred = |factor| {
        matches!(
            factor,
            DestinationColor | OneMinusDestinationColor | SourceAlphaSaturate
        )
    };
    BLEND_FACTORS
        .iter()
        .copied()
        .filter(|&factor| !is_barred(factor))
        .collect()
}
