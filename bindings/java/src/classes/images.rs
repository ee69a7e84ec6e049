//! Images, and the three classes that show one.

use m3g::{Background, Color, Crop, Handle, Image2D, ImageFormat, Sprite3D, Texture2D};

use super::rules::{check_size, texture_image};
use crate::convert::Rgb;
use crate::exception::Result;
use crate::natives::Natives;

pub fn image(class: &mut Natives<Image2D>) {
    class.constructor(|scene, (format, width, height): (ImageFormat, _, _)| {
        check_size([width, height, format.bytes_per_pixel() as u32])?;
        Ok(scene.add(Image2D::mutable(format, width, height)?))
    });
    class.constructor(
        |scene, (format, width, height, pixels): (_, _, _, Vec<u8>)| {
            Ok(scene.add(Image2D::new(format, width, height, pixels)?))
        },
    );
    class.constructor(
        |scene, (format, width, height, indices, palette): (_, _, _, Vec<u8>, Vec<u8>)| {
            Ok(scene.add(Image2D::paletted(format, width, height, indices, palette)?))
        },
    );
    class.constructor(|scene, arguments| Ok(scene.add(from_argb(arguments)?)));
    class.getter("getFormat", Image2D::format);
    class.getter("getWidth", Image2D::width);
    class.getter("getHeight", Image2D::height);
    class.getter("isMutable", Image2D::is_mutable);
    class.setter(
        "setPixels",
        |it, (x, y, width, height, pixels): (_, _, _, _, Vec<u8>)| {
            it.set(x, y, width, height, &pixels)
        },
    );
}

fn from_argb(
    (format, width, height, argb, has_alpha): (ImageFormat, u32, u32, Vec<i32>, bool),
) -> Result<Image2D> {
    let own_format = if has_alpha {
        ImageFormat::Rgba
    } else {
        ImageFormat::Rgb
    };
    let image = Image2D::from_fn(own_format, width, height, |x, y| {
        Color::from_argb(argb[y as usize * width as usize + x as usize] as u32)
    })?;
    Ok(if format == own_format {
        image
    } else {
        image.to_format(format)
    })
}

pub fn background(class: &mut Natives<Background>) {
    class.constructor(|scene, ()| Ok(scene.add(Background::new())));
    class.getter("isColorClearEnabled", Background::is_color_clear_enabled);
    class.setter("setColorClearEnable", Background::set_color_clear_enabled);
    class.getter("isDepthClearEnabled", Background::is_depth_clear_enabled);
    class.setter("setDepthClearEnable", Background::set_depth_clear_enabled);
    class.getter("getColor", Background::color);
    class.setter("setColor", Background::set_color);
    class.getter("getImage", Background::image);
    class.linker("setImage", |scene, this, image: Option<Handle<_>>| {
        Ok(scene.set_background_image(this, image)?)
    });
    class.getter("getImageModeX", Background::image_mode_x);
    class.getter("getImageModeY", Background::image_mode_y);
    class.setter("setImageMode", |it, (x, y)| it.set_image_mode(x, y));
    class.getter("getCropX", |it| it.crop().x);
    class.getter("getCropY", |it| it.crop().y);
    class.getter("getCropWidth", |it| it.crop().width);
    class.getter("getCropHeight", |it| it.crop().height);
    class.setter("setCrop", |it, (x, y, width, height)| {
        it.set_crop(Crop::new(x, y, width, height))
    });
}

pub fn sprite(class: &mut Natives<Sprite3D>) {
    class.constructor(
        |scene, (is_scaled, image, appearance): (bool, _, Option<Handle<_>>)| {
            let sprite = if is_scaled {
                Sprite3D::scaled(scene, image, appearance)
            } else {
                Sprite3D::unscaled(scene, image, appearance)
            };
            Ok(scene.add(sprite?))
        },
    );
    class.getter("isScaled", Sprite3D::is_scaled);
    class.getter("getAppearance", Sprite3D::appearance);
    class.linker(
        "setAppearance",
        |scene, this, appearance: Option<Handle<_>>| {
            scene[this].set_appearance(appearance);
            Ok(())
        },
    );
    class.getter("getImage", Sprite3D::image);
    class.linker("setImage", |scene, this, image| {
        Ok(scene.set_sprite_image(this, image)?)
    });
    class.getter("getCropX", |it| it.crop().x);
    class.getter("getCropY", |it| it.crop().y);
    class.getter("getCropWidth", |it| it.crop().width);
    class.getter("getCropHeight", |it| it.crop().height);
    class.setter("setCrop", |it, (x, y, width, height)| {
        it.set_crop(Crop::new(x, y, width, height))
    });
}

pub fn texture(class: &mut Natives<Texture2D>) {
    class.constructor(|scene, image| {
        Ok(scene.add(Texture2D::new(scene, texture_image(scene, image)?)?))
    });
    class.getter("getImage", Texture2D::image);
    class.linker("setImage", |scene, this, image| {
        Ok(scene.set_texture_image(this, texture_image(scene, image)?)?)
    });
    class.getter("getLevelFilter", Texture2D::level_filter);
    class.getter("getImageFilter", Texture2D::image_filter);
    class.setter("setFiltering", |it, (level, image)| {
        it.set_filtering(level, image);
    });
    class.getter("getWrappingS", Texture2D::wrap_s);
    class.getter("getWrappingT", Texture2D::wrap_t);
    class.setter("setWrapping", |it, (s, t)| it.set_wrapping(s, t));
    class.getter("getBlending", Texture2D::blending);
    class.setter("setBlending", Texture2D::set_blending);
    class.getter("getBlendColor", |it| Rgb(it.blend_color()));
    class.setter("setBlendColor", Texture2D::set_blend_color);
}
