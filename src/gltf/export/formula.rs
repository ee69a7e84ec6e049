//! How a glTF property follows from the M3G properties behind it.
//!
//! The two formats divide things differently. A base colour's alpha, say, is the product of a
//! material's and those of all the nodes above.

use std::f32::consts::{FRAC_PI_2, PI};

use glam::{Mat4, Quat, Vec2, Vec3, Vec3Swizzles, Vec4, Vec4Swizzles};

use super::motion::Source;
use crate::gltf::color;
use crate::gltf::pointer::Part;

/// Gives the value that a source has at some time.
pub(super) type Reader<'a> = &'a dyn Fn(Source) -> Vec<f32>;

#[derive(Clone, Debug)]
pub(super) enum Formula {
    /// The source as it is.
    Copy(Source),
    /// A number times a factor, kept from the least to the greatest value that glTF allows.
    Scaled(Source, f32, [f32; 2]),
    /// A colour, made linear.
    Color(Source),
    BaseColor {
        /// White if there is none.
        color: Option<Source>,
        alpha: Product,
    },
    /// Whether all of some nodes are shown.
    Visible(Product),
    Texture {
        /// The translation, orientation and scale.
        components: [Source; 3],
        matrix: Mat4,
        part: Part,
    },
    /// The offset or the scale that brings a sprite's crop onto its quad.
    Crop {
        crop: Source,
        /// The crop that the quad was made for, and the size of the image.
        first: Vec4,
        size: Vec2,
        part: Part,
    },
    Intensity(Source, Falloff),
    InnerCone {
        angle: Source,
        exponent: Source,
    },
}

/// A number from 0 to 1 with some factors that are animated.
#[derive(Clone, Debug)]
pub(super) struct Product {
    pub steady: f32,
    pub factors: Vec<Source>,
}

/// How much of a light is lost on the way to the middle of the scene, in each format.
#[derive(Clone, Copy, Debug)]
pub(super) struct Falloff {
    pub attenuation: f32,
    pub squared_distance: f32,
}

impl Falloff {
    /// In lux or candela. A white surface is at full brightness under π lux.
    pub fn physical(self, intensity: f32) -> f32 {
        let brightness = color::decode(intensity.max(0.0) / self.attenuation);
        (PI * brightness * self.squared_distance).min(f32::MAX)
    }
}

impl Formula {
    pub fn outer_cone(angle: Source) -> Self {
        Self::Scaled(angle, 1_f32.to_radians(), OUTER_CONE)
    }

    pub fn sources(&self) -> Vec<Source> {
        match self {
            Self::Copy(source)
            | Self::Scaled(source, ..)
            | Self::Color(source)
            | Self::Crop { crop: source, .. }
            | Self::Intensity(source, _) => vec![*source],
            Self::BaseColor { color, alpha } => {
                color.iter().chain(&alpha.factors).copied().collect()
            }
            Self::Visible(shown) => shown.factors.clone(),
            Self::Texture {
                components, part, ..
            } => components[usize::from(*part != Part::Offset)..].into(),
            Self::InnerCone { angle, exponent } => vec![*angle, *exponent],
        }
    }

    pub fn value(&self, read: Reader<'_>) -> Vec<f32> {
        let linear = |source| Vec3::from_slice(&read(source)).map(|it| color::decode(unit(it)));
        let product = |of: &Product, factor: fn(f32) -> f32| {
            let factors = of.factors.iter().map(|&source| factor(read(source)[0]));
            of.steady * factors.product::<f32>()
        };
        match self {
            Self::Copy(source) => read(*source),
            Self::Scaled(source, factor, [least, most]) => {
                vec![(read(*source)[0] * factor).clamp(*least, *most)]
            }
            Self::Color(source) => linear(*source).to_array().into(),
            Self::BaseColor { color, alpha } => {
                let color = color.map_or(Vec3::ONE, linear);
                color.extend(product(alpha, unit)).to_array().into()
            }
            Self::Visible(shown) => vec![product(shown, |it| (it >= 0.5).into())],
            Self::Texture {
                components,
                matrix,
                part,
            } => {
                let (matrix, across) = texture_matrix(*components, *matrix, read);
                let (s, t) = (matrix.x_axis.xy(), matrix.y_axis.xy());
                match part {
                    Part::Offset => matrix.w_axis.xy().to_array().into(),
                    // glTF turns the other way.
                    Part::Rotation => vec![-libm::atan2f(across.y, across.x)],
                    Part::Scale => vec![across.dot(s), across.perp_dot(t)],
                }
            }
            Self::Crop {
                crop,
                first,
                size,
                part,
            } => {
                let crop = Vec4::from_slice(&read(*crop)).map(libm::roundf);
                let middle = |crop: Vec4| crop.xy() + crop.zw().abs() / 2.0;
                let scale = crop.zw() / first.zw();
                let offset = (middle(crop) - middle(*first) * scale) / size;
                let value = if *part == Part::Scale { scale } else { offset };
                value.to_array().into()
            }
            Self::Intensity(source, falloff) => vec![falloff.physical(read(*source)[0])],
            Self::InnerCone { angle, exponent } => {
                vec![cone(read(*angle)[0], read(*exponent)[0].clamp(0.0, 128.0))[0]]
            }
        }
    }

    /// Whether it is of a texture transform that is now more than glTF can say.
    pub fn shears(&self, read: Reader<'_>) -> bool {
        let &Self::Texture {
            components, matrix, ..
        } = self
        else {
            return false;
        };
        let (matrix, across) = texture_matrix(components, matrix, read);
        let t = matrix.y_axis.xy();
        across.dot(t).abs() > 1e-3 * t.length()
    }
}

const OUTER_CONE: [f32; 2] = [1e-3, FRAC_PI_2.next_down()];

/// The inner and the outer angle. The inner cone ends where the exponent has taken a tenth of the light.
pub(super) fn cone(degrees: f32, exponent: f32) -> [f32; 2] {
    let outer = degrees.to_radians().clamp(OUTER_CONE[0], OUTER_CONE[1]);
    let inner = libm::acosf(libm::powf(0.9, exponent.recip()));
    [inner.min(outer * 0.99), outer]
}

fn unit(value: f32) -> f32 {
    value.clamp(0.0, 1.0)
}

/// The whole transform, and the direction of its first axis.
fn texture_matrix(components: [Source; 3], general: Mat4, read: Reader<'_>) -> (Mat4, Vec2) {
    let [translation, rotation, scale] = components.map(read);
    let rotation = crate::scene::unit_rotation(Quat::from_slice(&rotation));
    let matrix = Mat4::from_scale_rotation_translation(
        Vec3::from_slice(&scale),
        rotation,
        Vec3::from_slice(&translation),
    ) * general;
    // Where the rotation alone decides, a scale that passes through zero does not turn it round.
    let across = if general.x_axis.yz() == Vec2::ZERO {
        (rotation * Vec3::X).xy()
    } else {
        matrix.x_axis.xy()
    };
    (matrix, across.normalize_or(Vec2::X))
}
