//! Rendering into a mutable image.

use super::{BindOptions, BoundTarget, Graphics3D, HeldTarget, Target};
use crate::gles::ColorFormat;
use crate::scene::error::{ensure, fault};
use crate::{Handle, Image2D, ImageFormat, Result, Scene};

impl Graphics3D {
    /// Binds a mutable image of the scene for the length of `draw`, which gets the scene back.
    ///
    /// The image changes when `draw` returns, and only if it succeeds. Until then whatever shows the
    /// image shows it as it was, so a picture may contain itself.
    ///
    /// ```
    /// use m3g::{Background, BindOptions, Color, Graphics3D, Image2D, ImageFormat, Scene};
    ///
    /// let mut scene = Scene::new();
    /// let image = scene.add(Image2D::mutable(ImageFormat::Rgb, 64, 64)?);
    /// let red = scene.add(Background::new().with_color(Color::RED));
    ///
    /// let mut g3d = Graphics3D::new();
    /// g3d.render_to_image(&mut scene, image, BindOptions::new(), |target, scene| target.clear(scene, red))?;
    /// assert_eq!(scene[image].pixel(0, 0), Some(Color::RED));
    /// # Ok::<(), m3g::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the image is immutable, neither RGB nor RGBA, or too large; and those of `draw`.
    #[doc(alias = "bindTarget")]
    pub fn render_to_image<T>(
        &mut self,
        scene: &mut Scene,
        image: Handle<Image2D>,
        options: BindOptions,
        draw: impl FnOnce(&mut BoundTarget<'_>, &Scene) -> Result<T>,
    ) -> Result<T> {
        self.over_copy(scene, image, options.overwrite, |g3d, scene, pixels| {
            let mut target = g3d.bind_with(pixels, options);
            target.state.image_format = Some(scene[image].format());
            draw(&mut target, scene)
        })
    }

    /// Draws what waits in a held target [for an image](HeldTarget::for_image) over that image.
    ///
    /// # Errors
    /// If the image cannot be a target, or has another size or format than the held target.
    #[doc(alias = "releaseTarget")]
    pub fn flush_to_image(
        &mut self,
        held: &mut HeldTarget,
        scene: &mut Scene,
        image: Handle<Image2D>,
    ) -> Result<()> {
        self.over_copy(scene, image, false, |g3d, _, pixels| {
            g3d.flush(held, pixels)
        })
    }

    /// Has `draw` change a copy of the image's pixels, which replaces them if it succeeds.
    fn over_copy<T>(
        &mut self,
        scene: &mut Scene,
        handle: Handle<Image2D>,
        overwrite: bool,
        draw: impl FnOnce(&mut Self, &Scene, Target<'_>) -> Result<T>,
    ) -> Result<T> {
        let (image, format) = as_target(scene, handle)?;
        let (width, height) = (image.width(), image.height());
        let mut rgba = std::mem::take(&mut self.image_pixels);
        rgba.clear();
        if overwrite {
            rgba.resize(width as usize * height as usize * 4, u8::MAX);
        } else {
            load(image, &mut rgba);
        }
        let target = Target::rgba8(&mut rgba, width, height, width as usize * 4)?;
        let drawn = draw(self, scene, target.with_color_format(format));
        if drawn.is_ok() {
            store(&rgba, scene.try_get_mut(handle)?)?;
        }
        self.image_pixels = rgba;
        drawn
    }
}

impl HeldTarget {
    /// One for a mutable image, or for any other of its size and format.
    ///
    /// # Errors
    /// If the image is immutable, neither RGB nor RGBA, or too large.
    #[doc(alias = "bindTarget")]
    pub fn for_image(scene: &Scene, image: Handle<Image2D>, options: BindOptions) -> Result<Self> {
        let (image, format) = as_target(scene, image)?;
        let mut held = Self::new(image.width(), image.height(), format, options)?;
        held.state.image_format = Some(image.format());
        Ok(held)
    }
}

fn as_target(scene: &Scene, handle: Handle<Image2D>) -> Result<(&Image2D, ColorFormat)> {
    let image = scene.try_get(handle)?;
    ensure!(
        image.is_mutable(),
        InvalidArgument,
        "{handle} cannot be a target: it is immutable"
    );
    match image.format() {
        ImageFormat::Rgb => Ok((image, ColorFormat::Rgb8)),
        ImageFormat::Rgba => Ok((image, ColorFormat::Rgba8)),
        format => Err(fault!(
            InvalidArgument,
            "{handle} cannot be a target: its format is {format:?}, but must be Rgb or Rgba"
        )),
    }
}

fn load(image: &Image2D, rgba: &mut Vec<u8>) {
    if image.format().has_alpha() {
        rgba.extend_from_slice(image.pixels());
    } else {
        let pixels = image.pixels().as_chunks().0.iter();
        rgba.extend(pixels.flat_map(|&[r, g, b]| [r, g, b, u8::MAX]));
    }
}

fn store(rgba: &[u8], image: &mut Image2D) -> Result<()> {
    if image.format().has_alpha() {
        image.pixels_mut()?.copy_from_slice(rgba);
    } else {
        for (rgb, &[r, g, b, _]) in image
            .pixels_mut()?
            .as_chunks_mut()
            .0
            .iter_mut()
            .zip(rgba.as_chunks().0)
        {
            *rgb = [r, g, b];
        }
    }
    Ok(())
}
