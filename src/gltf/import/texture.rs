//! Textures.

use glam::{Mat4, Quat, Vec2};
use gltf_json::texture::{Info, MagFilter, MinFilter, Sampler, WrappingMode};
use gltf_json::{Index, Texture};

use super::bake::{BakeOptions, Gain, Mix};
use super::extensions::WEBP;
use super::images::NO_SOURCE;
use super::{Import, Result, item, known};
use crate::gltf::state::UnitState;
use crate::{
    Color, Handle, ImageFilter, ImageFormat, LevelFilter, Texture2D, TextureFunction, Wrap,
};

/// A texture unit to be.
#[derive(Clone, Copy)]
pub(super) struct Unit {
    pub state: UnitState,
    pub paint: Paint,
    pub tint: Gain,
    pub mix: Option<(Mix, Index<Texture>)>,
    /// The material ignores alpha, and M3G would write it to the frame.
    pub is_opaque: bool,
}

/// What a unit starts from, before it is tinted and mixed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Paint {
    /// The image of its texture.
    Image,
    /// White, of the size of that.
    Blank,
    /// One white texel.
    Texel,
}

impl Unit {
    pub fn exact(state: UnitState) -> Self {
        Self {
            state,
            paint: Paint::Image,
            tint: Gain::ONE,
            mix: None,
            is_opaque: false,
        }
    }

    /// One that adds the same colour wherever `base` lies.
    pub fn flat(base: &Self, tint: Gain) -> Self {
        Self {
            paint: Paint::Texel,
            tint,
            is_opaque: true,
            ..Self::exact(UnitState {
                function: TextureFunction::Add,
                ..base.state
            })
        }
    }

    pub fn new(info: &Info, function: TextureFunction, tint: Gain, is_opaque: bool) -> Self {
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
            tint,
            is_opaque,
            ..Self::exact(state)
        }
    }
}

impl Import<'_> {
    /// The index of a texture's image.
    fn source(&self, texture: Index<Texture>) -> Result<usize> {
        let json = item(&self.document.root.textures, "textures", texture.value())?;
        let webp = &self.document.json["textures"][texture.value()]["extensions"][WEBP]["source"];
        let webp = webp.as_u64().filter(|_| cfg!(feature = "webp"));
        let webp = webp.and_then(|index| usize::try_from(index).ok());
        Ok(webp.unwrap_or(json.source.value()))
    }

    /// Whether all that a texture offers is an image in some extension's format, which is not read.
    pub(super) fn is_unreadable(&self, texture: Index<Texture>) -> bool {
        self.source(texture).is_ok_and(|source| source == NO_SOURCE)
            && self.document.json["textures"][texture.value()]["extensions"].is_object()
    }

    pub(super) fn texture(&mut self, unit: &Unit) -> Result<Handle<Texture2D>> {
        let (root, plain) = (&self.document.root, Sampler::default());
        let json = item(&root.textures, "textures", unit.state.texture.value())?;
        let sampler = json.sampler.map_or(Ok(&plain), |it| {
            item(&root.samplers, "samplers", it.value())
        });
        let ([s, t], (level, within)) = match sampler.and_then(sampling) {
            Ok(sampling) => sampling,
            Err(fault) => {
                let fault = fault.within(format_args!("textures[{}]", unit.state.texture));
                self.files.repair(fault, "the default sampler is used")?;
                sampling(&plain)?
            }
        };

        let source = self.source(unit.state.texture)?;
        let picture = match unit.paint {
            Paint::Image => self.picture(source)?,
            Paint::Blank => {
                let model = self.picture(source)?;
                self.blank((self.scene[model].width(), self.scene[model].height()))?
            }
            Paint::Texel => self.blank((1, 1))?,
        };
        let mix = match unit.mix {
            Some((mix, texture)) => Some((mix, self.picture(self.source(texture)?)?)),
            None => None,
        };
        let given = self.scene[picture].format();
        let has_alpha =
            (given.has_alpha() || matches!(mix, Some((Mix::Opacity, _)))) && !unit.is_opaque;
        let is_grey = given.bytes_per_pixel() < 3 && unit.tint == Gain::ONE && mix.is_none();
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
                mix,
            },
            source,
        )?;

        let mut texture = Texture2D::new(self.scene, image)?
            .with_wrapping(s, t)
            .with_filtering(level, within)
            .with_blending(unit.state.function)
            .with_blend_color(Color::from_argb(unit.state.blend_color));

        texture.set_transform(Mat4::from_cols_array(&unit.state.matrix))?;
        Ok(self.scene.add(texture))
    }
}

fn sampling(sampler: &Sampler) -> Result<([Wrap; 2], (LevelFilter, ImageFilter))> {
    let wrap = [
        known(&sampler.wrap_s, "wrapS")?,
        known(&sampler.wrap_t, "wrapT")?,
    ];
    let wrap = wrap.map(|mode| match mode {
        WrappingMode::ClampToEdge => Wrap::Clamp,
        WrappingMode::MirroredRepeat => Wrap::Mirror,
        WrappingMode::Repeat => Wrap::Repeat,
    });
    Ok((wrap, filters(sampler)?))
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
