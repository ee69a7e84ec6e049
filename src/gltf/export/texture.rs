//! Images, samplers and texture transforms.

use glam::{Mat4, Vec2, Vec4};
use gltf_json::extensions::texture::{
    TextureTransform, TextureTransformOffset, TextureTransformRotation, TextureTransformScale,
};
use gltf_json::texture::{Info, MagFilter, MinFilter, Sampler, WrappingMode};
use gltf_json::validation::Checked::Valid;
use gltf_json::{Image, Index, Texture, extensions};

use super::context::{Export, Sampled};
use crate::gltf::WarningKind;
use crate::gltf::extras::Extras;
use crate::gltf::state::UnitState;
use crate::scene::error::fault;
use crate::{
    Color, Handle, Image2D, ImageFilter, ImageFormat, LevelFilter, Result, Scene, Texture2D,
    TextureFunction, Wrap,
};

/// One texture unit of a surface.
pub(super) struct Unit {
    /// A sprite has none.
    pub texture: Option<Handle<Texture2D>>,
    pub sampled: Sampled,
    pub format: ImageFormat,
    pub function: TextureFunction,
    pub blend_color: Color,
    pub mapping: Mapping,
}

/// How a texture's matrix is carried over.
#[derive(Clone, Copy)]
pub(super) enum Mapping {
    /// By `KHR_texture_transform`, if it is not the identity.
    Planar(Mat4),
    /// In the coordinates themselves.
    Baked(Mat4),
    /// The same, but dividing at the vertices is not dividing at each pixel.
    Projected(Mat4),
}

impl Mapping {
    /// `has_depth` is whether the coordinates have a third component.
    fn new(matrix: Mat4, has_depth: bool) -> Self {
        let matrix = if has_depth {
            matrix
        } else {
            Mat4 {
                z_axis: Vec4::Z,
                ..matrix
            }
        };
        let [s, t, r] = [0, 1, 2].map(|axis| matrix.col(axis).truncate().truncate());
        if matrix.row(3) != Vec4::W {
            Self::Projected(matrix)
        } else if r == Vec2::ZERO
            && s != Vec2::ZERO
            && s.dot(t).abs() <= 1e-6 * s.length() * t.length()
        {
            Self::Planar(matrix)
        } else {
            Self::Baked(matrix)
        }
    }
}

impl Unit {
    pub fn new(scene: &Scene, handle: Handle<Texture2D>, has_depth: bool) -> Result<Self> {
        let texture = scene.try_get(handle)?;
        let image = scene.try_get(texture.image())?;
        let format = image.format().unpacked();
        let level = if image.takes_mipmaps() {
            texture.level_filter()
        } else {
            LevelFilter::BaseLevel
        };
        Ok(Self {
            texture: Some(handle),
            sampled: Sampled {
                image: texture.image(),
                wrap: [texture.wrap_s(), texture.wrap_t()],
                filters: (level, texture.image_filter()),
            },
            format,
            function: texture.blending(),
            blend_color: texture.blend_color(),
            mapping: Mapping::new(texture.composite_transform(), has_depth),
        })
    }

    pub fn hides_color(&self) -> bool {
        match self.function {
            TextureFunction::Replace => self.format != ImageFormat::Alpha,
            TextureFunction::Decal => self.format == ImageFormat::Rgb,
            _ => false,
        }
    }

    pub fn hides_alpha(&self) -> bool {
        self.function == TextureFunction::Replace && self.format.has_alpha()
    }

    /// Whether the unit multiplies what it does not hide, as a base colour texture does.
    pub fn multiplies(&self) -> bool {
        self.hides_color()
            || self.function == TextureFunction::Modulate
            || self.format == ImageFormat::Alpha && self.function != TextureFunction::Decal
    }
}

impl Export<'_> {
    /// Names what M3G 2.0 added to a texture whose coordinates have so many `dimensions`.
    pub(super) fn warn_of_texture(&mut self, handle: Handle<Texture2D>, dimensions: usize) {
        let texture = &self.scene[handle];
        for (is_used, what) in [
            (
                texture.combiner().is_some(),
                "texture combiners; its combiner is left out",
            ),
            (
                self.scene[texture.image()]
                    .supplied_levels()
                    .next()
                    .is_some(),
                "stored mipmaps; they are made from the full image",
            ),
            (
                texture.image_filter() == ImageFilter::Anisotropic,
                "anisotropic filter; the linear one is used",
            ),
            (
                dimensions == 4,
                "fourth texture coordinate; it is divided out at the vertices",
            ),
        ] {
            if is_used {
                self.warn(
                    WarningKind::Texture,
                    handle,
                    format_args!("glTF has no {what}"),
                );
            }
        }
    }

    /// `unit` as the base colour texture, over the first set of coordinates.
    pub(super) fn texture_info(&mut self, unit: &Unit) -> Result<Info> {
        let mut info = Info {
            index: self.texture(unit.sampled)?,
            tex_coord: 0,
            extensions: None,
            extras: None,
        };
        if let Mapping::Planar(matrix) = unit.mapping
            && matrix != Mat4::IDENTITY
        {
            let [s, t, offset] = [0, 1, 3].map(|axis| matrix.col(axis).truncate().truncate());
            let transform = TextureTransform {
                offset: TextureTransformOffset(offset.into()),
                // glTF turns the other way.
                rotation: TextureTransformRotation(-libm::atan2f(s.y, s.x)),
                scale: TextureTransformScale([s.length(), s.normalize().perp_dot(t)]),
                ..TextureTransform::default()
            };
            info.extensions = Some(extensions::texture::Info {
                texture_transform: Some(transform),
                ..Default::default()
            });
            self.document.uses("KHR_texture_transform");
        }
        Ok(info)
    }

    /// `units` exactly. Each has a set of coordinates, and after those come two for each that is
    /// projected: the dividends and the divisor.
    pub(super) fn unit_states(&mut self, units: &[Unit]) -> Result<Vec<UnitState>> {
        let mut next_set = units.len() as u32;
        let mut states = Vec::new();
        for (unit, set) in units.iter().zip(0..) {
            let (tex_coord, third_coord, matrix) = match unit.mapping {
                Mapping::Planar(matrix) => (set, None, matrix),
                Mapping::Baked(_) => (set, None, Mat4::IDENTITY),
                Mapping::Projected(_) => {
                    next_set += 2;
                    (
                        next_set - 2,
                        Some(next_set - 1),
                        Mat4::from_cols(Vec4::X, Vec4::Y, Vec4::W, Vec4::Z),
                    )
                }
            };
            states.push(UnitState {
                texture: self.texture(unit.sampled)?,
                tex_coord,
                third_coord,
                matrix: matrix.to_cols_array(),
                function: unit.function,
                blend_color: unit.blend_color.to_argb(),
                alpha_only: unit.format == ImageFormat::Alpha,
            });
        }
        Ok(states)
    }

    fn texture(&mut self, sampled: Sampled) -> Result<Index<Texture>> {
        if let Some(&texture) = self.textures.get(&sampled) {
            return Ok(texture);
        }
        let (level, within) = sampled.filters;
        let (mag, [plain, nearest_level, between_levels]) = match within {
            ImageFilter::Nearest => (
                MagFilter::Nearest,
                [
                    MinFilter::Nearest,
                    MinFilter::NearestMipmapNearest,
                    MinFilter::NearestMipmapLinear,
                ],
            ),
            ImageFilter::Linear | ImageFilter::Anisotropic => (
                MagFilter::Linear,
                [
                    MinFilter::Linear,
                    MinFilter::LinearMipmapNearest,
                    MinFilter::LinearMipmapLinear,
                ],
            ),
        };
        let min = match level {
            LevelFilter::BaseLevel => plain,
            LevelFilter::Nearest => nearest_level,
            LevelFilter::Linear => between_levels,
        };
        let [wrap_s, wrap_t] = sampled.wrap.map(|wrap| match wrap {
            Wrap::Clamp => Valid(WrappingMode::ClampToEdge),
            Wrap::Repeat => Valid(WrappingMode::Repeat),
            Wrap::Mirror => Valid(WrappingMode::MirroredRepeat),
        });
        let sampler = Sampler {
            mag_filter: Some(Valid(mag)),
            min_filter: Some(Valid(min)),
            wrap_s,
            wrap_t,
            ..Sampler::default()
        };
        let sampler = Some(self.document.root.push(sampler));
        let source = self.image(sampled.image)?;
        let texture = self.document.root.push(Texture {
            sampler,
            source,
            name: None,
            extensions: None,
            extras: None,
        });
        self.textures.insert(sampled, texture);
        Ok(texture)
    }

    pub(super) fn image(&mut self, handle: Handle<Image2D>) -> Result<Index<Image>> {
        if let Some(&image) = self.images.get(&handle) {
            return Ok(image);
        }
        let image = self.scene.try_get(handle)?;
        let png = encode(image)
            .map_err(|error| fault!(InvalidState, "{handle} cannot be stored as PNG: {error}"))?;
        let image = Image {
            buffer_view: Some(self.document.view(&png, None)?),
            mime_type: Some(gltf_json::image::MimeType("image/png".to_owned())),
            uri: None,
            name: Some(self.name(handle)),
            extensions: None,
            extras: Extras::with_user_id(image.user_id()).write(),
        };
        let image = self.document.root.push(image);
        self.images.insert(handle, image);
        Ok(image)
    }
}

fn encode(image: &Image2D) -> Result<Vec<u8>, png::EncodingError> {
    let (color_type, channels): (_, &[usize]) = match image.format() {
        ImageFormat::Luminance => (png::ColorType::Grayscale, &[0]),
        ImageFormat::Alpha | ImageFormat::LuminanceAlpha => {
            (png::ColorType::GrayscaleAlpha, &[0, 3])
        }
        ImageFormat::Rgb | ImageFormat::Rgb565 => (png::ColorType::Rgb, &[0, 1, 2]),
        ImageFormat::Rgba | ImageFormat::Rgba5551 | ImageFormat::Rgba4444 => {
            (png::ColorType::Rgba, &[0, 1, 2, 3])
        }
    };
    let pixels = image.colors().flat_map(|color| {
        channels
            .iter()
            .map(move |&channel| color.to_array()[channel])
    });
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, image.width(), image.height());
    encoder.set_color(color_type);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&Vec::from_iter(pixels))?;
    writer.finish()?;
    Ok(file)
}
