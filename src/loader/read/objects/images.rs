//! Images, and the backgrounds and sprites that show one.

use std::ops::RangeInclusive;

use super::studio_images::StudioFormat;
use super::{Link, Made, Reader, Result, compositing};
use crate::loader::image::placeholder;
use crate::loader::read::fields::{self, Fields};
use crate::loader::read::table::Substitute;
use crate::scene::{
    self, Background, ChannelMask, Crop, Handle, Image2D, ImageCube, ImageFormat, ImageMode,
    MAX_SPRITE_CROP, Sprite3D, resample_to_power_of_two, texture_size,
};

const STAND_IN: &str = "a placeholder stands in for the image";

/// What the format field of an image says.
#[derive(Clone, Copy)]
pub(in crate::loader::read) struct ImageLayout {
    pub format: ImageFormat,
    pub is_mipmapped: bool,
    is_etc1: bool,
    is_bottom_up: bool,
}

impl ImageLayout {
    pub fn read(fields: &mut Fields<'_>) -> fields::Result<Self> {
        const COLOR_FORMAT: u32 = 0x3fff;
        const LOSSLESS: u32 = 0x4000;
        const NO_MIPMAPS: u32 = 0x8000;
        const Y_UP: u32 = 0x1_0000;
        const RGB_ETC: u32 = 104;
        /// From 105 on: plain bytes, which an engine is free to compress.
        const COMPRESSIBLE: [ImageFormat; 4] = [
            ImageFormat::Luminance,
            ImageFormat::LuminanceAlpha,
            ImageFormat::Rgb,
            ImageFormat::Rgba,
        ];

        let bits = if fields.is_v2() {
            fields.u32("format")?
        } else {
            fields.u8("format")?.into()
        };
        let format = match bits & !(LOSSLESS | NO_MIPMAPS | Y_UP) {
            RGB_ETC if fields.is_v2() => ImageFormat::Rgb,
            code @ 105..=108 if fields.is_v2() => COMPRESSIBLE[code as usize - 105],
            code => fields.decode(code)?,
        };
        Ok(Self {
            format,
            is_mipmapped: bits & NO_MIPMAPS == 0,
            is_etc1: bits & COLOR_FORMAT == RGB_ETC,
            is_bottom_up: bits & Y_UP != 0,
        })
    }

    /// One level, from a list of bytes.
    fn level(
        self,
        r: &mut Reader<'_>,
        (width, height): (u32, u32),
        palette: &[u8],
    ) -> Result<Image2D> {
        let mut pixels = r.list("pixels", 1)?.to_vec();
        let row = width as usize
            * if palette.is_empty() {
                self.format.bytes_per_pixel()
            } else {
                1
            };
        let needed = if self.is_etc1 {
            8 * width.div_ceil(4) as usize * height.div_ceil(4) as usize
        } else {
            row * height as usize
        };
        if pixels.len() < needed {
            let complaint =
                format_args!("take {needed} bytes, but there are only {}", pixels.len());
            r.tolerate_value(complaint, "the rest are zeros")?;
            pixels.resize(needed, 0);
        }
        let image = r.check(match palette {
            _ if self.is_etc1 => Image2D::from_etc1(width, height, &pixels),
            [] => Image2D::new(self.format, width, height, pixels),
            palette => Image2D::paletted(self.format, width, height, pixels, palette),
        })?;
        Ok(if self.is_bottom_up {
            image.upside_down()
        } else {
            image
        })
    }

    /// Level 0, and in version 2.0 the smaller levels that follow it.
    fn levels(self, r: &mut Reader<'_>, size: (u32, u32), palette: &[u8]) -> Result<Image2D> {
        let mut image = self.level(r, size, palette)?;
        let count = match r.rest().len() {
            _ if !r.is_v2() => 0,
            // The only known exporter writes four bytes, which cannot be a valid one-byte form.
            4 => r.u32("level count")? as usize,
            _ => r.u8("level count")?.into(),
        };
        if count >= image.level_count() {
            return Err(r
                .invalid(format_args!(
                    "is {count}, but the image has {} smaller levels",
                    image.level_count() - 1
                ))
                .into());
        }
        for level in 1..=count {
            let size = image.level_size(level);
            spend_image(r, size.0, size.1)?;
            let smaller = self.level(r, size, palette)?;
            r.check(image.set_level(level, smaller))?;
        }
        Ok(image)
    }
}

pub(super) fn image(r: &mut Reader<'_>) -> Made {
    let studio = r
        .rest()
        .first()
        .and_then(|&code| StudioFormat::from_code(code));
    let image = match (ImageLayout::read(r), studio.filter(|_| !r.is_v2())) {
        (Ok(layout), _) => standard_image(r, layout)?,
        (Err(fault), Some(format)) => {
            r.repair(
                fault,
                format_args!("read as {}, as some studios mean it", format.name()),
            )?;
            studio_image(r, format)?
        }
        (Err(fault), None) => r.repair(fault, STAND_IN).map(|()| None)?,
    };
    if let Some(image) = image {
        return Ok(r.add(image));
    }
    r.skip_rest();
    let stand_in = r.check(placeholder())?;
    spend_image(r, stand_in.width(), stand_in.height())?;
    Ok(r.add(stand_in))
}

/// `None` calls for a placeholder.
fn standard_image(r: &mut Reader<'_>, layout: ImageLayout) -> Result<Option<Image2D>> {
    let is_mutable = r.bool("mutable flag")?;
    let Some((width, height)) = size(r)? else {
        return Ok(None);
    };
    let image = if is_mutable {
        r.check(Image2D::mutable(layout.format, width, height))?
    } else {
        let palette = palette(r, layout.format)?;
        // Ports of games strip the pixels out, and load them by themselves.
        if !r.is_v2() && r.rest().starts_with(&[0; 4]) {
            r.u32("pixels")?;
            r.tolerate_value("are missing", STAND_IN)?;
            return Ok(None);
        }
        layout.levels(r, (width, height), palette)?
    };
    Ok(Some(image.with_mipmapped(layout.is_mipmapped)))
}

fn studio_image(r: &mut Reader<'_>, format: StudioFormat) -> Result<Option<Image2D>> {
    let is_mutable = r.bool("mutable flag")?;
    let Some(size) = size(r)?.filter(|_| !is_mutable) else {
        return Ok(None);
    };
    let (palette, pixels) = (r.list("palette", 1)?, r.list("pixels", 1)?);
    let image = format.decode(size, palette, pixels);
    if image.is_none() {
        r.repair_value(
            format_args!("are no {} image of {}x{}", format.name(), size.0, size.1),
            STAND_IN,
        )?;
    }
    Ok(image)
}

/// An exporter that cannot find a texture writes an image of no size, which gives `None`.
fn size(r: &mut Reader<'_>) -> Result<Option<(u32, u32)>> {
    let (width, height) = (r.u32("width")?, r.u32("height")?);
    if width == 0 || height == 0 {
        r.repair_value(
            format_args!("and width make an image of {width}x{height}, which is empty"),
            STAND_IN,
        )?;
        return Ok(None);
    }
    spend_image(r, width, height)?;
    Ok(Some((width, height)))
}

fn palette<'a>(r: &mut Reader<'a>, format: ImageFormat) -> Result<&'a [u8]> {
    let (palette, entry_size) = (r.list("palette", 1)?, format.bytes_per_pixel());
    let length = palette.len().min(256 * entry_size);
    if !length.is_multiple_of(entry_size) {
        let complaint =
            format!("has {length} bytes, which is no whole number of {entry_size}-byte colours");
        r.tolerate_value(complaint, "the last, partial colour is dropped")?;
    }
    Ok(match length - length % entry_size {
        // The pixels are indices all the same, into nothing.
        0 if length > 0 => &[0; 4][..entry_size],
        length => &palette[..length],
    })
}

pub(super) fn cube(r: &mut Reader<'_>) -> Made {
    let layout = ImageLayout::read(r)?;
    let is_mutable = r.bool("mutable flag")?;
    let (width, height) = (r.u32("width")?, r.u32("height")?);
    let mut face = || -> Result<_> {
        spend_image(r, width, height)?;
        let face = if is_mutable {
            r.check(Image2D::mutable(layout.format, width, height))?
        } else {
            layout.levels(r, (width, height), &[])?
        };
        Ok(face.with_mipmapped(layout.is_mipmapped))
    };
    let cube = ImageCube::new([face()?, face()?, face()?, face()?, face()?, face()?]);
    Ok(r.add(r.check(cube)?))
}

pub(super) fn background(r: &mut Reader<'_>) -> Made {
    let mut background = Background::new().with_color(r.rgba("colour")?);
    // A lost backdrop gets no placeholder: the colour is kinder to what stands before it.
    if let Some(image) = r
        .optional::<Image2D>("image")?
        .filter(|&image| !r.scene[image].is_placeholder())
    {
        let shown = background.clone().with_image(r.scene, image);
        background = match r.repair_or_fail(shown, "it is converted")? {
            Some(background) => background,
            None => {
                let image = substitute(r, Substitute::ForBackground(image))?;
                r.check(background.with_image(r.scene, image))?
            }
        };
    }
    let background = background
        .with_image_mode(
            r.code_or("X mode", ImageMode::Border)?,
            r.code_or("Y mode", ImageMode::Border)?,
        )
        .with_crop(crop(r, 0..=i32::MAX)?);
    let background = r
        .check(background)?
        .with_depth_clear_enabled(r.bool("depth clear flag")?);
    let background = if r.is_v2() {
        clear_values(r, background)?
    } else {
        background.with_color_clear_enabled(r.bool("colour clear flag")?)
    };
    Ok(r.add(background))
}

fn clear_values(r: &mut Reader<'_>, background: Background) -> Result<Background> {
    let depth = r.f32("depth")?.clamp(0.0, 1.0);
    let background = r
        .check(background.with_depth(depth))?
        .with_stencil(r.i32("stencil")? as u8);
    let (stencil_mask, color_mask) =
        match (r.u32("stencil clear mask")?, r.array("colour clear mask")?) {
            // What the only known exporter writes for "clear everything".
            (1, [0, 0, 0, 0xff]) => (u8::MAX, ChannelMask::ALL),
            (stencil, color) => (stencil as u8, compositing::mask(color)),
        };
    Ok(background
        .with_stencil_clear_mask(stencil_mask)
        .with_color_clear_mask(color_mask))
}

pub(super) fn sprite(r: &mut Reader<'_>) -> Made {
    let image = required_image(r)?;
    let appearance = r.optional("appearance")?;
    let mut sprite = if r.bool("scaled flag")? {
        r.check(Sprite3D::scaled(r.scene, image, appearance))?
    } else {
        r.check(Sprite3D::unscaled(r.scene, image, appearance))?
    };
    let most = MAX_SPRITE_CROP.cast_signed();
    let crop = crop(r, -most..=most)?;
    // The crop was meant for the lost image, and could miss the placeholder altogether.
    if !r.scene[image].is_placeholder() {
        r.check(sprite.set_crop(crop))?;
    }
    Ok(r.add(sprite))
}

fn crop(r: &mut Reader<'_>, side: RangeInclusive<i32>) -> Result<Crop> {
    let (x, y) = (r.i32("crop X")?, r.i32("crop Y")?);
    Ok(Crop::new(
        x,
        y,
        r.i32_in("crop width", side.clone())?,
        r.i32_in("crop height", side)?,
    ))
}

pub(super) fn required_image(r: &mut Reader<'_>) -> Result<Handle<Image2D>> {
    match r.link("image")? {
        Link::To { object, .. } => Ok(object),
        Link::Null => Err(r.null().into()),
        Link::Lost => substitute(r, Substitute::Placeholder),
    }
}

pub(super) fn substitute(r: &mut Reader<'_>, wanted: Substitute) -> Result<Handle<Image2D>> {
    if let Some(&image) = r.table.substitutes.get(&wanted) {
        return Ok(image);
    }
    let image: scene::Result<Image2D> = match wanted {
        Substitute::Placeholder => placeholder(),
        Substitute::ForTexture(image) => {
            let (width, height) = texture_size(&r.scene[image]);
            r.spend(width as usize * height as usize, 4)?;
            resample_to_power_of_two(&r.scene[image])
        }
        Substitute::ForBackground(image) => {
            spend_image(r, r.scene[image].width(), r.scene[image].height())?;
            let has_alpha = r.scene[image].format().has_alpha();
            Ok(r.scene[image].to_format(if has_alpha {
                ImageFormat::Rgba
            } else {
                ImageFormat::Rgb
            }))
        }
    };
    let image = r.scene.add(r.check(image)?);
    r.table.substitutes.insert(wanted, image);
    Ok(image)
}

pub(super) fn spend_image(r: &mut Reader<'_>, width: u32, height: u32) -> Result<()> {
    Ok(r.budget
        .spend_image(width, height)
        .map_err(|error| r.place(error))?)
}
