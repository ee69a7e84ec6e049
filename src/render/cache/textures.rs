//! Images as textures.

use super::Caches;
use crate::gles::{PixelFormat, Rect, Texture};
use crate::{Handle, Image2D, ImageFormat, Result, Scene};

impl Caches {
    /// The image as a texture. It gets its mipmaps when they are first asked for.
    pub fn texture(
        &mut self,
        scene: &Scene,
        handle: Handle<Image2D>,
        mipmapped: bool,
    ) -> Result<Texture> {
        let image = scene.try_get(handle)?;
        let texture = self.textures.fetch(handle, image.stamp(), |outdated| {
            let (width, height, format) =
                (image.width(), image.height(), pixel_format(image.format()));
            let texels = direct_pixels(image, &mut self.bytes);
            match outdated {
                Some(mut old)
                    if (old.width(), old.height(), old.format())
                        == (width, height, format.base()) =>
                {
                    old.write(0, Rect::from_size(width, height), format, texels)?;
                    Ok(old)
                }
                _ => Ok(Texture::new(width, height, format, texels)?),
            }
        })?;
        if mipmapped && texture.level_count() == 1 && texture.width().max(texture.height()) > 1 {
            texture.generate_mipmaps();
        }
        Ok(texture.clone())
    }
}

fn pixel_format(format: ImageFormat) -> PixelFormat {
    match format {
        ImageFormat::Alpha => PixelFormat::Alpha8,
        ImageFormat::Luminance => PixelFormat::Luminance8,
        ImageFormat::LuminanceAlpha => PixelFormat::LuminanceAlpha8,
        ImageFormat::Rgb => PixelFormat::Rgb8,
        ImageFormat::Rgba => PixelFormat::Rgba8,
    }
}

/// The image's pixels, looked up in its palette if it has one.
fn direct_pixels<'a>(image: &'a Image2D, scratch: &'a mut Vec<u8>) -> &'a [u8] {
    let Some(palette) = image.palette() else {
        return image.pixels();
    };
    let size = image.format().bytes_per_pixel();
    scratch.clear();
    for &index in image.pixels() {
        let start = usize::from(index) * size;
        scratch.extend_from_slice(palette.get(start..start + size).unwrap_or(&[0; 4][..size]));
    }
    scratch
}
