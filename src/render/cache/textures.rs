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
    match image.format().bytes_per_pixel() {
        1 => look_up::<1>(palette, image.pixels(), scratch),
        2 => look_up::<2>(palette, image.pixels(), scratch),
        3 => look_up::<3>(palette, image.pixels(), scratch),
        _ => look_up::<4>(palette, image.pixels(), scratch),
    }
    scratch
}

/// An index beyond the palette gives zeros.
fn look_up<const SIZE: usize>(palette: &[u8], indices: &[u8], pixels: &mut Vec<u8>) {
    let entries = palette.as_chunks::<SIZE>().0;
    pixels.resize(indices.len() * SIZE, 0);
    for (pixel, &index) in pixels.as_chunks_mut().0.iter_mut().zip(indices) {
        *pixel = *entries.get(usize::from(index)).unwrap_or(&[0; SIZE]);
    }
}
