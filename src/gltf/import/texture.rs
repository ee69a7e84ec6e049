//! Textures.

use glam::{Mat4, Quat, Vec2};
use gltf_json::texture::{Info, MagFilter, MinFilter, Sampler, WrappingMode};

use super::images::BakeOptions;
use super::{Import, Result, item, known};
use crate::gltf::state::UnitState;
use crate::{
    Color, Handle, ImageFilter, ImageFormat, LevelFilter, Texture2D, TextureFunction, Wrap,
};

/// A texture unit to be.
#[derive(Clone, Copy)]
pub(super) struct Unit {
    pub state: UnitState,
    pub tint: Color,
    /// The material ignores alpha, and M3G would write it to the frame.
    pub is_opaque: bool,
}

impl Unit {
    pub fn new(info: &Info, function: TextureFunction, tint: Color, is_opaque: bool) -> Self {
        let transform = info
            .extensions
            .as_ref()
            .and_then(|it| it.texture_transform.as_ref());
        let matrix = transform.map_or(Mat4::IDENTITY, |it| {
            let (scale, offset) = (
                Vec2::from(it.scale.0).extend(1.0),
                Vec2::from(it.offset.0).extend(0.0),
            );
            Mat4::from_scale_rotation_translation(
                scale,
                Quat::from_rotation_z(-it.rotation.0),
                offset,
            )
        });
        let state = UnitState {
            texture: info.index,
            tex_coord: transform
                .and_then(|it| it.tex_coord)
                .unwrap_or(info.tex_coord),
            third_coord: None,
            matrix: matrix.to_cols_array(),
            function,
            blend_color: 0,
            alpha_only: false,
        };
        Self {
            state,
            tint,
            is_opaque,
        }
    }
}

impl Import<'_> {
    pub(super) fn texture(&mut self, unit: &Unit) -> Result<Handle<Texture2D>> {
        let (root, plain) = (&self.document.root, Sampler::default());
        let json = item(&root.textures, "textures", unit.state.texture.value())?;
        let sampler = json.sampler.map_or(Ok(&plain), |it| {
            item(&root.samplers, "samplers", it.value())
        })?;
        let wrap = [
            known(&sampler.wrap_s, "wrapS")?,
            known(&sampler.wrap_t, "wrapT")?,
        ];

        let picture = self.picture(json.source.value())?;
        let has_alpha = self.scene[picture].format().has_alpha() && !unit.is_opaque;
        let is_grey =
            self.scene[picture].format().bytes_per_pixel() < 3 && unit.tint == Color::WHITE;
        let format = match (is_grey, has_alpha) {
            _ if unit.state.alpha_only => ImageFormat::Alpha,
            (true, true) => ImageFormat::LuminanceAlpha,
            (true, false) => ImageFormat::Luminance,
            (false, true) => ImageFormat::Rgba,
            (false, false) => ImageFormat::Rgb,
        };
        let image = self.fit(
            picture,
            BakeOptions {
                format,
                tint: unit.tint,
            },
            json.source.value(),
        )?;

        let [s, t] = wrap.map(|mode| match mode {
            WrappingMode::ClampToEdge => Wrap::Clamp,
            WrappingMode::MirroredRepeat => Wrap::Mirror,
            WrappingMode::Repeat => Wrap::Repeat,
        });
        let (level, within) = filters(sampler)?;
        let mut texture = Texture2D::new(self.scene, image)?
            .with_wrapping(s, t)
            .with_filtering(level, within)
            .with_blending(unit.state.function)
            .with_blend_color(Color::from_argb(unit.state.blend_color));

        texture.set_transform(Mat4::from_cols_array(&unit.state.matrix))?;
        Ok(self.scene.add(texture))
    }
}

/// M3G has one filter for within a level, whether the texture is magnified or not.
fn filters(sampler: &Sampler) -> Result<(LevelFilter, ImageFilter)> {
    let min = sampler
        .min_filter
        .as_ref()
        .map_or(Ok(MinFilter::LinearMipmapLinear), |it| {
            known(it, "minFilter")
        })?;
    let mag = sampler
        .mag_filter
        .as_ref()
        .map_or(Ok(MagFilter::Linear), |it| known(it, "magFilter"))?;
    let level = match min {
        MinFilter::Nearest | MinFilter::Linear => LevelFilter::BaseLevel,
        MinFilter::NearestMipmapNearest | MinFilter::LinearMipmapNearest => LevelFilter::Nearest,
        MinFilter::NearestMipmapLinear | MinFilter::LinearMipmapLinear => LevelFilter::Linear,
    };
    Ok((
        level,
        if mag == MagFilter::Nearest {
            ImageFilter::Nearest
        } else {
            ImageFilter::Linear
        },
    ))
}
