//! Images, and the three classes that show one.

use std::ops::RangeInclusive;

use super::{Link, Made, Reader, Result};
use crate::loader::image::placeholder;
use crate::loader::read::table::Substitute;
use crate::scene::{
    self, Background, Crop, Handle, Image2D, ImageFormat, MAX_SPRITE_CROP, Sprite3D, Texture2D,
    resample_to_power_of_two, texture_size,
};

pub(super) fn image(r: &mut Reader<'_>) -> Made {
    let format: ImageFormat = r.code("format")?;
    let is_mutable = r.bool("mutable flag")?;
    let (width, height) = (r.u32("width")?, r.u32("height")?);
    spend_image(r, width, height)?;
    let image = if is_mutable {
        Image2D::mutable(format, width, height)
    } else {
        let (palette, entry_size) = (r.list("palette", 1)?, format.bytes_per_pixel());
        let length = palette.len().min(256 * entry_size);
        if !length.is_multiple_of(entry_size) {
            let complaint = format!(
                "has {length} bytes, which is no whole number of {entry_size}-byte colours"
            );
            r.tolerate_value(complaint, "the last, partial colour is dropped")?;
        }
        let mut pixels = r.list("pixels", 1)?.to_vec();
        let needed =
            width as usize * height as usize * if palette.is_empty() { entry_size } else { 1 };
        if pixels.len() < needed {
            let complaint =
                format_args!("take {needed} bytes, but there are only {}", pixels.len());
            r.tolerate_value(complaint, "the rest are zeros")?;
            pixels.resize(needed, 0);
        }
        if palette.is_empty() {
            Image2D::new(format, width, height, pixels)
        } else {
            Image2D::paletted(
                format,
                width,
                height,
                pixels,
                &palette[..length - length % entry_size],
            )
        }
    };
    Ok(r.add(r.check(image)?))
}

pub(super) fn texture(r: &mut Reader<'_>) -> Made {
    let image = required_image(r)?;
    let (width, height) = texture_size(&r.scene[image]);
    let texture = Texture2D::new(r.scene, image);
    let texture =
        match r.repair_or_fail(texture, format_args!("it is resampled to {width}x{height}"))? {
            Some(texture) => texture,
            None => {
                let image = substitute(r, Substitute::ForTexture(image))?;
                r.check(Texture2D::new(r.scene, image))?
            }
        };
    let texture = texture
        .with_blend_color(r.rgb("blend colour")?)
        .with_blending(r.code("function")?)
        .with_wrapping(r.code("S wrapping")?, r.code("T wrapping")?)
        .with_filtering(r.code("level filter")?, r.code("image filter")?);
    Ok(r.add(texture))
}

pub(super) fn background(r: &mut Reader<'_>) -> Made {
    let mut background = Background::new().with_color(r.rgba("colour")?);
    // A lost backdrop gets no placeholder: the colour is kinder to what stands before it.
    if let Some(image) = r.optional("image")? {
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
        .with_image_mode(r.code("X mode")?, r.code("Y mode")?)
        .with_crop(crop(r, 0..=i32::MAX)?);
    let background = r
        .check(background)?
        .with_depth_clear_enabled(r.bool("depth clear flag")?)
        .with_color_clear_enabled(r.bool("colour clear flag")?);
    Ok(r.add(background))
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
    if r.table.substitutes.get(&Substitute::Placeholder) != Some(&image) {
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

fn required_image(r: &mut Reader<'_>) -> Result<Handle<Image2D>> {
    match r.link("image")? {
        Link::To { object, .. } => Ok(object),
        Link::Null => Err(r.null().into()),
        Link::Lost => substitute(r, Substitute::Placeholder),
    }
}

fn substitute(r: &mut Reader<'_>, wanted: Substitute) -> Result<Handle<Image2D>> {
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

fn spend_image(r: &mut Reader<'_>, width: u32, height: u32) -> Result<()> {
    Ok(r.budget
        .spend_image(width, height)
        .map_err(|error| r.place(error))?)
}
