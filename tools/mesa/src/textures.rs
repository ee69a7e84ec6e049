//! Texture objects.

#![allow(unsafe_code)]

use m3g::gles::{
    BaseFormat, ContentId, Filter, PaletteFormat, PixelFormat, Rect, Texture, TextureUnit, Wrap,
};

use crate::driver::Target;
use crate::gl::constants::*;
use crate::gl::{Gl, Named, Tracker};
use crate::uploads::Uploads;

/// A step in making a texture from its source data, so that Mesa does the decoding.
#[derive(Clone, Debug)]
pub enum TextureCall {
    /// `glTexImage2D` of a whole level.
    Image(usize, PixelFormat, Vec<u8>),
    /// `glCompressedTexImage2D` of so many levels.
    Paletted(usize, PaletteFormat, Vec<u8>),
    /// `glTexSubImage2D` of level 0.
    SubImage(Rect, PixelFormat, Vec<u8>),
    /// `glCopyTexSubImage2D` of a rectangle of the surface, its top left to a texel of level 0.
    Copy(Rect, [i32; 2]),
    /// Switches `GL_GENERATE_MIPMAP` on for the calls that follow.
    GenerateMipmaps,
}

/// OpenGL keeps filters and wrapping with the image, so each way of sampling gets its own object.
type Key = (ContentId, [(u32, u32); 4]);

pub(crate) struct Textures(Uploads<Key, u32>);

impl Textures {
    pub fn new() -> Self {
        Self(Uploads::new())
    }

    /// Binds a unit's texture, made from its decoded texels if Mesa does not have it. Gives its name.
    pub fn bind(&mut self, gl: &mut Tracker, number: u32, unit: &TextureUnit) -> u32 {
        self.bind_or(gl, number, unit, |gl| {
            let (first, faces) = if unit.texture.is_cube() {
                (TEXTURE_CUBE_MAP_POSITIVE_X_OES, 6)
            } else {
                (TEXTURE_2D, 1)
            };
            for level in 0..unit.texture.level_count() {
                let (format, texels) = decoded(&unit.texture, level);
                for (face, texels) in (first..).zip(texels.chunks(texels.len() / faces)) {
                    image(gl, &unit.texture, (face, level), format, texels);
                }
            }
        })
    }

    pub fn define(
        &mut self,
        gl: &mut Tracker,
        target: Target,
        unit: &TextureUnit,
        calls: &[TextureCall],
    ) {
        self.bind_or(gl, 0, unit, |gl| {
            calls
                .iter()
                .for_each(|call| call.make(gl, target, &unit.texture))
        });
    }

    fn bind_or(
        &mut self,
        gl: &mut Tracker,
        number: u32,
        unit: &TextureUnit,
        fill: impl FnOnce(&Gl),
    ) -> u32 {
        let parameters = parameters(unit);
        let kind = if unit.texture.is_cube() {
            TEXTURE_CUBE_MAP_OES
        } else {
            TEXTURE_2D
        };
        let name = self
            .0
            .get_or_upload((unit.texture.content_id(), parameters), |name| {
                gl.bind_texture(number, kind, name);
                for (parameter, value) in parameters {
                    (gl.gl.tex_parameter)(kind, parameter, &[value as i32; 4]);
                }
                fill(&gl.gl);
                name
            });
        gl.bind_texture(number, kind, name);
        name
    }

    pub fn end_frame(&mut self, gl: &Gl) {
        // SAFETY: One name is read.
        self.0
            .end_frame(|name| unsafe { (gl.delete_textures)(1, &name) });
    }
}

fn parameters(unit: &TextureUnit) -> [(u32, u32); 4] {
    let min_filter = match (
        unit.min_filter,
        unit.mipmap_filter
            .filter(|_| unit.texture.level_count() > 1),
    ) {
        (filter, None) => filter.name(),
        (Filter::Nearest, Some(Filter::Nearest)) => NEAREST_MIPMAP_NEAREST,
        (Filter::Nearest, Some(_)) => NEAREST_MIPMAP_LINEAR,
        (_, Some(Filter::Nearest)) => LINEAR_MIPMAP_NEAREST,
        (_, Some(_)) => LINEAR_MIPMAP_LINEAR,
    };
    let wrap = |wrap: Wrap| {
        if unit.texture.is_cube() {
            CLAMP_TO_EDGE
        } else {
            wrap.name()
        }
    };
    [
        (TEXTURE_MIN_FILTER, min_filter),
        (TEXTURE_MAG_FILTER, unit.mag_filter.name()),
        (TEXTURE_WRAP_S, wrap(unit.wrap_s)),
        (TEXTURE_WRAP_T, wrap(unit.wrap_t)),
    ]
}

fn decoded(texture: &Texture, level: usize) -> (PixelFormat, Vec<u8>) {
    let (format, channels): (_, &[usize]) = match texture.format() {
        BaseFormat::Alpha => (PixelFormat::Alpha8, &[3]),
        BaseFormat::Luminance => (PixelFormat::Luminance8, &[0]),
        BaseFormat::LuminanceAlpha => (PixelFormat::LuminanceAlpha8, &[0, 3]),
        BaseFormat::Rgb => (PixelFormat::Rgb8, &[0, 1, 2]),
        _ => (PixelFormat::Rgba8, &[0, 1, 2, 3]),
    };
    let texels = texture.texels(level).into_iter().flatten();
    (
        format,
        texels
            .flat_map(|texel| channels.iter().map(move |&channel| texel[channel]))
            .collect(),
    )
}

fn image(
    gl: &Gl,
    texture: &Texture,
    (face, level): (u32, usize),
    format: PixelFormat,
    texels: &[u8],
) {
    let [width, height] =
        [texture.width(), texture.height()].map(|side| (side >> level).max(1) as i32);
    assert_eq!(
        texels.len(),
        (width * height) as usize * format.bytes_per_pixel()
    );
    let base = format.base().name();
    // SAFETY: Rows are unpacked without padding, and the length was checked.
    unsafe {
        (gl.tex_image)(
            face,
            level as i32,
            base as i32,
            width,
            height,
            0,
            base,
            format.name(),
            texels.as_ptr().cast(),
        )
    };
}

impl TextureCall {
    fn make(&self, gl: &Gl, target: Target, texture: &Texture) {
        match *self {
            Self::Image(level, format, ref texels) => {
                image(gl, texture, (TEXTURE_2D, level), format, texels)
            }
            Self::Paletted(levels, format, ref data) => {
                let (width, height) = (texture.width() as i32, texture.height() as i32);
                let (level, name, len) =
                    (1 - levels as i32, palette_name(format), data.len() as i32);
                // SAFETY: Mesa checks the length against the size and the format.
                unsafe {
                    (gl.compressed_tex_image)(
                        TEXTURE_2D,
                        level,
                        name,
                        width,
                        height,
                        0,
                        len,
                        data.as_ptr().cast(),
                    )
                };
            }
            Self::SubImage(rect, format, ref texels) => {
                let (width, height, base) =
                    (rect.width as i32, rect.height as i32, format.base().name());
                assert_eq!(
                    texels.len(),
                    (width * height) as usize * format.bytes_per_pixel()
                );
                // SAFETY: Rows are unpacked without padding, and the length was checked.
                unsafe {
                    (gl.tex_sub_image)(
                        TEXTURE_2D,
                        0,
                        rect.x,
                        rect.y,
                        width,
                        height,
                        base,
                        format.name(),
                        texels.as_ptr().cast(),
                    )
                };
            }
            Self::Copy(source, [x, y]) => {
                // OpenGL copies from the bottom row up, and we from the top down.
                let [left, bottom, width, height] = target.flip(source);
                for row in 0..height {
                    (gl.copy_tex_sub_image)(
                        TEXTURE_2D,
                        0,
                        x,
                        y + row,
                        left,
                        bottom + height - 1 - row,
                        width,
                        1,
                    );
                }
            }
            Self::GenerateMipmaps => (gl.tex_parameter)(TEXTURE_2D, GENERATE_MIPMAP, &[1; 4]),
        }
    }
}

/// The ten formats of ES are numbered in this order.
fn palette_name(format: PaletteFormat) -> u32 {
    use PixelFormat::*;
    let entries = [Rgb8, Rgba8, Rgb565, Rgba4444, Rgba5551];
    let formats = [
        entries.map(PaletteFormat::Index4),
        entries.map(PaletteFormat::Index8),
    ];
    let found = (PALETTE4_RGB8_OES..)
        .zip(formats.as_flattened())
        .find(|&(_, &known)| known == format);
    found.map_or(ZERO, |(name, _)| name)
}
