//! OpenGL's constant for each of our variants.

use m3g::gles::*;

use super::constants::*;

/// An enum whose variants OpenGL has constants for.
pub(crate) trait Named {
    fn name(self) -> u32;
}

macro_rules! names {
    ($($type:ident { $($variant:ident => $name:expr),+ $(,)? })+) => {$(
        impl Named for $type {
            fn name(self) -> u32 {
                match self {
                    $(Self::$variant => $name,)+
                    other => unreachable!("{other:?} is missing from the table of names"),
                }
            }
        }
    )+};
}

names! {
    BaseFormat {
        Alpha => ALPHA, Luminance => LUMINANCE, LuminanceAlpha => LUMINANCE_ALPHA,
        Rgb => RGB, Rgba => RGBA,
    }
    BlendFactor {
        Zero => ZERO, One => ONE,
        SourceColor => SRC_COLOR, OneMinusSourceColor => ONE_MINUS_SRC_COLOR,
        DestinationColor => DST_COLOR, OneMinusDestinationColor => ONE_MINUS_DST_COLOR,
        SourceAlpha => SRC_ALPHA, OneMinusSourceAlpha => ONE_MINUS_SRC_ALPHA,
        DestinationAlpha => DST_ALPHA, OneMinusDestinationAlpha => ONE_MINUS_DST_ALPHA,
        SourceAlphaSaturate => SRC_ALPHA_SATURATE,
        ConstantColor => CONSTANT_COLOR, OneMinusConstantColor => ONE_MINUS_CONSTANT_COLOR,
        ConstantAlpha => CONSTANT_ALPHA, OneMinusConstantAlpha => ONE_MINUS_CONSTANT_ALPHA,
    }
    BlendEquation {
        Add => FUNC_ADD_OES, Subtract => FUNC_SUBTRACT_OES,
        ReverseSubtract => FUNC_REVERSE_SUBTRACT_OES,
    }
    CoordinateGeneration { NormalMap => NORMAL_MAP_OES, ReflectionMap => REFLECTION_MAP_OES }
    Compare {
        Never => NEVER, Less => LESS, Equal => EQUAL, LessOrEqual => LEQUAL,
        Greater => GREATER, NotEqual => NOTEQUAL, GreaterOrEqual => GEQUAL, Always => ALWAYS,
    }
    ComponentType {
        Byte => BYTE, UnsignedByte => UNSIGNED_BYTE, Short => SHORT, Fixed => FIXED, Float => FLOAT,
    }
    Face { Front => FRONT, Back => BACK, FrontAndBack => FRONT_AND_BACK }
    Filter { Nearest => NEAREST, Linear => LINEAR }
    LogicOp {
        Clear => CLEAR, And => AND, AndReverse => AND_REVERSE, Copy => COPY,
        AndInverted => AND_INVERTED, Noop => NOOP, Xor => XOR, Or => OR, Nor => NOR,
        Equivalent => EQUIV, Invert => INVERT, OrReverse => OR_REVERSE,
        CopyInverted => COPY_INVERTED, OrInverted => OR_INVERTED, Nand => NAND, Set => SET,
    }
    Operand {
        Color => SRC_COLOR, OneMinusColor => ONE_MINUS_SRC_COLOR,
        Alpha => SRC_ALPHA, OneMinusAlpha => ONE_MINUS_SRC_ALPHA,
    }
    Operation {
        Replace => REPLACE, Modulate => MODULATE, Add => ADD, AddSigned => ADD_SIGNED,
        Interpolate => INTERPOLATE, Subtract => SUBTRACT, Dot3Rgb => DOT3_RGB, Dot3Rgba => DOT3_RGBA,
    }
    PixelFormat {
        Alpha8 => UNSIGNED_BYTE, Luminance8 => UNSIGNED_BYTE, LuminanceAlpha8 => UNSIGNED_BYTE,
        Rgb8 => UNSIGNED_BYTE, Rgba8 => UNSIGNED_BYTE, Rgb565 => UNSIGNED_SHORT_5_6_5,
        Rgba4444 => UNSIGNED_SHORT_4_4_4_4, Rgba5551 => UNSIGNED_SHORT_5_5_5_1,
    }
    Primitive {
        Points => POINTS, Lines => LINES, LineStrip => LINE_STRIP, LineLoop => LINE_LOOP,
        Triangles => TRIANGLES, TriangleStrip => TRIANGLE_STRIP, TriangleFan => TRIANGLE_FAN,
    }
    Scale { One => 1, Two => 2, Four => 4 }
    Shading { Flat => FLAT, Smooth => SMOOTH }
    Source {
        Texture => TEXTURE, Constant => CONSTANT, Primary => PRIMARY_COLOR, Previous => PREVIOUS,
        Texture0 => TEXTURE0, Texture1 => TEXTURE0 + 1, Texture2 => TEXTURE0 + 2,
        Texture3 => TEXTURE0 + 3,
    }
    StencilOp {
        Keep => KEEP, Zero => ZERO, Replace => REPLACE,
        Increment => INCR, Decrement => DECR, Invert => INVERT,
        IncrementWrap => INCR_WRAP_OES, DecrementWrap => DECR_WRAP_OES,
    }
    Winding { CounterClockwise => CCW, Clockwise => CW }
    Wrap { Repeat => REPEAT, ClampToEdge => CLAMP_TO_EDGE, MirroredRepeat => MIRRORED_REPEAT_OES }
}
