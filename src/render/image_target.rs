//! Rendering into a mutable image.

use super::{BindOptions, BoundTarget, Graphics3D, Target};
use crate::scene::error::ensure;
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
        let mut rgba = std::mem::take(&mut self.image_pixels);
        let drawn = self.draw_over_copy(scene, image, options, &mut rgba, draw);
        if drawn.is_ok() {
            store(&rgba, scene.try_get_mut(image)?)?;
        }
        self.image_pixels = rgba;
        drawn
    }

    fn draw_over_copy<T>(
        &mut self,
        scene: &Scene,
        handle: Handle<Image2D>,
        options: BindOptions,
        rgba: &mut Vec<u8>,
        draw: impl FnOnce(&mut BoundTarget<'_>, &Scene) -> Result<T>,
    ) -> Result<T> {
        let image = scene.try_get(handle)?;
        let (width, height, format) = (image.width(), image.height(), image.format());
        ensure!(
            image.is_mutable(),
            InvalidArgument,
            "{handle} cannot be a target: it is immutable"
        );
        ensure!(
            matches!(format, ImageFormat::Rgb | ImageFormat::Rgba),
            InvalidArgument,
            "{handle} cannot be a target: its format is {format:?}, but must be Rgb or Rgba"
        );
        rgba.clear();
        if options.overwrite {
            rgba.resize(width as usize * height as usize * 4, u8::MAX);
        } else {
            rgba.extend(image.colors().flat_map(|color| color.to_array()));
        }
        let target = Target::rgba8(rgba, width, height, width as usize * 4)?;
        let mut target = self.bind_with(
            if format.has_alpha() {
                target
            } else {
                target.opaque()
            },
            options,
        );
        target.image_format = Some(format);
        draw(&mut target, scene)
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
