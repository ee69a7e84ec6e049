//! M3G works on colours as they are displayed, in sRGB. glTF's factors and vertex colours are linear.

use glam::{Vec3, Vec4};

use crate::Color;

/// Alpha is linear in both, and passes through.
pub(super) fn to_linear(color: Color) -> Vec4 {
    let color = color.to_vec4();
    color.truncate().map(decode).extend(color.w)
}

pub(super) fn from_linear(color: Vec4) -> Color {
    Color::from_vec4(color.truncate().map(encode).extend(color.w))
}

pub(super) fn from_linear_rgb(color: impl Into<Vec3>) -> Color {
    from_linear(color.into().extend(1.0))
}

pub(super) fn decode(value: f32) -> f32 {
    if value <= 0.04045 {
        value / 12.92
    } else {
        libm::powf((value + 0.055) / 1.055, 2.4)
    }
}

pub(super) fn encode(value: f32) -> f32 {
    if value <= 0.003_130_8 {
        value * 12.92
    } else {
        1.055 * libm::powf(value, 1.0 / 2.4) - 0.055
    }
}
