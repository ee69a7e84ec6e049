//! Images as textures.
//!
//! The image of a sprite or a background may be larger than any texture. A sprite then shows a
//! [`Page`] of it, and a background the [`Selection`] of texels that its pixels fall on.

use glam::UVec2;

use super::Caches;
use crate::gles::{self, MAX_SIDE, PixelFormat, Rect, Texture};
use crate::{Crop, CubeFace, Image2D, ImageCube, ImageFormat, MAX_SPRITE_CROP, Result};

const _: () = assert!(
    2 * MAX_SPRITE_CROP <= MAX_SIDE,
    "a crop lies within the page that it starts on"
);

/// The part of an image that one texture holds. Along a side that is too long for that, a page
/// starts every [`MAX_SPRITE_CROP`] pixels, and overlaps the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::render) struct Page(UVec2);

impl Page {
    /// The whole of an image that fits in a texture.
    pub const FIRST: Self = Self(UVec2::ZERO);

    #[inline]
    pub fn holding(crop: Crop) -> Self {
        Self(UVec2::new(crop.x.max(0) as u32, crop.y.max(0) as u32) / MAX_SPRITE_CROP)
    }

    /// The nearest page that `image` has.
    fn of(self, image: &Image2D) -> Self {
        let last = |side: u32| side.saturating_sub(MAX_SIDE).div_ceil(MAX_SPRITE_CROP);
        Self(
            self.0
                .min(UVec2::new(last(image.width()), last(image.height()))),
        )
    }

    /// Its top left corner in `image`.
    pub fn origin(self, image: &Image2D) -> UVec2 {
        self.of(image).0 * MAX_SPRITE_CROP
    }
}

/// Some columns of some rows of an image.
pub(in crate::render) struct Selection<I> {
    pub columns: I,
    pub rows: I,
}

impl Caches {
    /// A page of the image as a texture. It gets its mipmaps when they are first asked for.
    pub fn texture(&mut self, image: &Image2D, page: Page, mipmapped: bool) -> Result<Texture> {
        let texture =
            self.textures
                .fetch(image.content(), page.of(image), self.bind, |outdated| {
                    let (start, size) = (
                        page.origin(image),
                        UVec2::new(image.width(), image.height()),
                    );
                    let end = (start + MAX_SIDE).min(size);
                    let texels = if end - start == size {
                        direct_pixels(image, &mut self.bytes)
                    } else {
                        let page = Selection {
                            columns: start.x..end.x,
                            rows: start.y..end.y,
                        };
                        selected_pixels(image, page, &mut self.bytes)
                    };
                    // Supplied levels are written when mipmaps are made, so those are made afresh.
                    let outdated = outdated.filter(|_| image.supplied_levels().next().is_none());
                    upload(outdated, end - start, image.format(), texels)
                })?;
        if mipmapped && texture.level_count() == 1 && texture.width().max(texture.height()) > 1 {
            texture.generate_mipmaps();
            write_levels(texture, None, image, &mut self.bytes)?;
        }
        Ok(texture.clone())
    }

    /// The cube as a texture. It too gets its mipmaps when they are first asked for.
    pub fn cube(&mut self, cube: &ImageCube, mipmapped: bool) -> Result<Texture> {
        let faces = CubeFace::ALL.map(|face| cube.face(face));
        let texture = self.cubes.fetch(cube.content(), (), self.bind, |_| {
            let mut looked_up: [Vec<u8>; 6] = Default::default();
            let mut texels = [&[][..]; 6];
            for ((texels, face), scratch) in texels.iter_mut().zip(faces).zip(&mut looked_up) {
                *texels = direct_pixels(face, scratch);
            }
            Ok(Texture::cube(
                cube.side(),
                pixel_format(cube.format()),
                texels,
            )?)
        })?;
        if mipmapped && texture.level_count() == 1 && cube.side() > 1 {
            texture.generate_mipmaps();
            for (face, image) in gles::CubeFace::ALL.into_iter().zip(faces) {
                write_levels(texture, Some(face), image, &mut self.bytes)?;
            }
        }
        Ok(texture.clone())
    }

    /// A texture of the chosen texels, made afresh in the memory of the last such.
    pub fn selection(
        &mut self,
        image: &Image2D,
        selection: Selection<impl ExactSizeIterator<Item = u32> + Clone>,
    ) -> Result<Texture> {
        let size = UVec2::new(selection.columns.len() as u32, selection.rows.len() as u32);
        let texels = selected_pixels(image, selection, &mut self.bytes);
        let texture = upload(self.selected.take(), size, image.format(), texels)?;
        Ok(self.selected.insert(texture).clone())
    }
}

/// Writes the supplied levels of `image` over those that were generated.
fn write_levels(
    texture: &mut Texture,
    face: Option<gles::CubeFace>,
    image: &Image2D,
    scratch: &mut Vec<u8>,
) -> Result<()> {
    for (level, image) in image.supplied_levels() {
        let whole = Rect::from_size(image.width(), image.height());
        texture.write_image(
            face,
            level,
            whole,
            pixel_format(image.format()),
            direct_pixels(image, scratch),
        )?;
    }
    Ok(())
}

/// Writes over the `old` texture if that has the right shape.
fn upload(
    old: Option<Texture>,
    size: UVec2,
    format: ImageFormat,
    texels: &[u8],
) -> Result<Texture> {
    let format = pixel_format(format);
    match old {
        Some(mut old)
            if (old.width(), old.height(), old.format()) == (size.x, size.y, format.base()) =>
        {
            old.write(0, Rect::from_size(size.x, size.y), format, texels)?;
            Ok(old)
        }
        _ => Ok(Texture::new(size.x, size.y, format, texels)?),
    }
}

fn selected_pixels<'a>(
    image: &Image2D,
    Selection { columns, rows }: Selection<impl Iterator<Item = u32> + Clone>,
    pixels: &'a mut Vec<u8>,
) -> &'a [u8] {
    pixels.clear();
    for row in rows {
        let first = row as usize * image.width() as usize;
        for column in columns.clone() {
            pixels.extend_from_slice(image.channels_at(first + column as usize));
        }
    }
    pixels
}

fn pixel_format(format: ImageFormat) -> PixelFormat {
    match format {
        ImageFormat::Alpha => PixelFormat::Alpha8,
        ImageFormat::Luminance => PixelFormat::Luminance8,
        ImageFormat::LuminanceAlpha => PixelFormat::LuminanceAlpha8,
        ImageFormat::Rgb => PixelFormat::Rgb8,
        ImageFormat::Rgba => PixelFormat::Rgba8,
        ImageFormat::Rgb565 => PixelFormat::Rgb565,
        ImageFormat::Rgba5551 => PixelFormat::Rgba5551,
        ImageFormat::Rgba4444 => PixelFormat::Rgba4444,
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
