//! Working into an image what M3G cannot do while it draws.

use glam::{Vec3, Vec4};

use super::reflectance::metalness;
use crate::gltf::color;
use crate::{Color, Handle, Image2D, ImageFormat, Scene};

/// A factor on each colour in sRGB, in 255ths. It may pass 1.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Gain([u16; 3]);

impl Gain {
    pub const ONE: Self = Self([255; 3]);
    pub const ZERO: Self = Self([0; 3]);

    pub fn from_linear(factor: Vec3) -> Self {
        let steps = factor.map(color::encode) * 255.0;
        Self(steps.round().to_array().map(|it| it as u16))
    }

    /// What it makes of each level of sRGB, multiplying in linear light as glTF does.
    fn table(self) -> [Vec3; 256] {
        let factor = self.to_vec3().map(color::decode);
        std::array::from_fn(|level| {
            (factor * color::decode(level as f32 / 255.0)).map(color::encode)
        })
    }

    fn to_vec3(self) -> Vec3 {
        Vec3::from(self.0.map(f32::from)) / 255.0
    }
}

/// What a second image, laid over the first, does to it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Mix {
    /// Times this, it is the specular colour, which takes over where the surface is metal.
    Specular(Gain),
    /// Its alpha, or if it has none its brightness, is the alpha.
    Opacity,
}

/// What has to be done to an image, besides resizing, for M3G to show it as glTF does.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct BakeOptions {
    pub format: ImageFormat,
    pub tint: Gain,
    pub mix: Option<(Mix, Handle<Image2D>)>,
}

impl BakeOptions {
    pub fn changes(&self, image: &Image2D) -> bool {
        (self.format, self.tint, self.mix) != (image.format(), Gain::ONE, None)
    }

    pub fn bake(&self, image: &Image2D, scene: &Scene) -> crate::Result<Image2D> {
        let (width, height, tinted) = (image.width(), image.height(), self.tint.table());
        let mix = self.mix.map(|(mix, other)| (mix, &scene[other]));
        Image2D::from_fn(self.format, width, height, |x, y| {
            let given = image.pixel(x, y).unwrap_or_default();
            if self.tint == Gain::ONE && mix.is_none() {
                return given;
            }
            let [r, g, b, _] = given.to_array().map(|level| tinted[usize::from(level)]);
            let own = Vec4::new(r.x, g.y, b.z, given.to_vec4().w);
            Color::from_vec4(mix.map_or(own, |(mix, other)| {
                let across = |at: u32, of: u32, to: u32| {
                    ((2 * u64::from(at) + 1) * u64::from(to) / (2 * u64::from(of))) as u32
                };
                let (x, y) = (
                    across(x, width, other.width()),
                    across(y, height, other.height()),
                );
                let texel = other.pixel(x, y).unwrap_or_default().to_vec4();
                mixed(own, mix, texel, other.format())
            }))
        })
    }
}

fn mixed(own: Vec4, mix: Mix, other: Vec4, format: ImageFormat) -> Vec4 {
    match mix {
        Mix::Specular(gain) => {
            let (diffuse, specular) = (own.truncate(), other.truncate() * gain.to_vec3());
            let share = metalness(diffuse, specular);
            diffuse.lerp(specular, share).extend(own.w)
        }
        Mix::Opacity if format.has_alpha() => own.with_w(other.w),
        Mix::Opacity => own.with_w(other.truncate().element_sum() / 3.0),
    }
}

/// Below this alpha a texel of a cut-out is a hole.
pub(super) const HOLE: u8 = 16;

/// Whether an image is solid or clear, but for the edges between.
pub(super) fn is_cut_out(image: &Image2D) -> bool {
    if !image.format().has_alpha() {
        return true;
    }
    let (mut solid, mut veiled) = (0_u64, 0_u64);
    for texel in image.colors().filter(|texel| texel.a >= HOLE) {
        let is_solid = texel.a > u8::MAX - HOLE;
        solid += u64::from(is_solid);
        veiled += u64::from(!is_solid);
    }
    veiled * 20 < solid
}
