//! Rendering into a mutable image.

use super::{BindOptions, BoundTarget, Graphics3D, HeldTarget, Target};
use crate::gles::ColorFormat;
use crate::scene::error::{ensure, fault};
use crate::{
    Color, CubeFace, Handle, Image2D, ImageFormat, RenderPass, Result, Scene, TargetImage,
};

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
        let outcome = self.over_pixels(image, format, overwrite, |g3d, pixels| {
            draw(g3d, scene, pixels)
        })?;
        store(&self.image_pixels, scene.try_get_mut(handle)?)?;
        Ok(outcome)
    }

    /// Has `draw` change a copy of the image's pixels, which is left in `image_pixels`.
    fn over_pixels<T>(
        &mut self,
        image: &Image2D,
        format: ColorFormat,
        overwrite: bool,
        draw: impl FnOnce(&mut Self, Target<'_>) -> Result<T>,
    ) -> Result<T> {
        let (width, height) = (image.width(), image.height());
        let mut rgba = std::mem::take(&mut self.image_pixels);
        rgba.clear();
        if overwrite {
            rgba.resize(width as usize * height as usize * 4, u8::MAX);
        } else {
            load(image, &mut rgba);
        }
        let target = Target::rgba8(&mut rgba, width, height, width as usize * 4)?;
        let drawn = draw(self, target.with_color_format(format));
        self.image_pixels = rgba;
        drawn
    }

    /// Draws a pass into its target, which changes only if all goes well. Until then whatever
    /// shows that image shows it as it was. The current camera and lights stay.
    ///
    /// ```
    /// use m3g::*;
    ///
    /// let mut scene = Scene::new();
    /// let world = scene.add(World::new());
    /// let camera = scene.spawn(world, Camera::perspective(60.0, 1.0, 0.1, 100.0)?)?;
    /// let sky = scene.add(Background::new().with_color(Color::BLUE));
    /// let screen = scene.add(Image2D::mutable(ImageFormat::Rgb, 64, 64)?);
    /// let target = scene.add(RenderTarget::flat(screen));
    /// let pass = RenderPass::new().with_scene(Handle::from(world)).with_camera(camera);
    /// let pass = scene.add(pass.with_background(sky).with_target(target));
    ///
    /// Graphics3D::new().render_pass(&mut scene, pass)?;
    /// assert_eq!(scene[screen].pixel(0, 0), Some(Color::BLUE));
    /// # Ok::<(), m3g::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the pass has no target, or that is immutable, has no colour or lacks the level; or as
    /// [`BoundTarget::render_pass`]. A whole cube needs a perspective camera.
    #[doc(alias = "render")]
    pub fn render_pass(&mut self, scene: &mut Scene, pass: Handle<RenderPass>) -> Result<()> {
        let target = scene
            .try_get(pass)?
            .target()
            .ok_or_else(|| fault!(InvalidState, "{pass} has no target"))?;
        let (target, level) = (scene.try_get(target)?.image(), scene[target].level());
        let mut drawn = |image, toward| {
            self.image_after_pass(scene, pass, (image, level), toward)
                .map_err(|error| error.within(pass))
        };
        match target {
            TargetImage::Flat(image) => scene[image] = drawn(scene.try_get(image)?, None)?,
            TargetImage::Face(cube, face) => {
                let image = drawn(scene.try_get(cube)?.face(face), None)?;
                scene[cube].set_face(face, image)?;
            }
            TargetImage::Cube(cube) => {
                let before = scene.try_get(cube)?;
                let images = CubeFace::ALL
                    .into_iter()
                    .map(|face| drawn(before.face(face), Some(face)));
                for (face, image) in CubeFace::ALL
                    .into_iter()
                    .zip(images.collect::<Result<Vec<_>>>()?)
                {
                    scene[cube].set_face(face, image)?;
                }
            }
        }
        Ok(())
    }

    /// A copy of `image` with a pass drawn on one level.
    fn image_after_pass(
        &mut self,
        scene: &Scene,
        pass: Handle<RenderPass>,
        (image, level): (&Image2D, usize),
        toward: Option<CubeFace>,
    ) -> Result<Image2D> {
        let format = color_format(image, "its image")?;
        let mut canvas = if level == 0 {
            image.clone()
        } else {
            image.level_to_draw_on(level)?
        };
        let options = BindOptions::new()
            .with_depth_buffer(scene[pass].has_depth_buffer())
            .with_stencil_buffer(scene[pass].has_stencil_buffer())
            .with_antialias(scene[pass].is_antialiased());
        self.over_pixels(&canvas, format, false, |g3d, pixels| {
            g3d.bind_with(pixels, options)
                .render_pass_toward(scene, pass, toward)
        })?;
        store(&self.image_pixels, &mut canvas)?;
        if level == 0 {
            Ok(canvas)
        } else {
            image.clone().with_level(level, canvas)
        }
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
    Ok((image, color_format(image, handle)?))
}

fn color_format(image: &Image2D, name: impl std::fmt::Display) -> Result<ColorFormat> {
    ensure!(
        image.is_mutable(),
        InvalidArgument,
        "{name} cannot be a target: it is immutable"
    );
    match image.format().unpacked() {
        ImageFormat::Rgb => Ok(ColorFormat::Rgb8),
        ImageFormat::Rgba => Ok(ColorFormat::Rgba8),
        format => Err(fault!(
            InvalidArgument,
            "{name} cannot be a target: its format is {format:?}, but must be Rgb or Rgba"
        )),
    }
}

fn load(image: &Image2D, rgba: &mut Vec<u8>) {
    match image.format() {
        ImageFormat::Rgba => rgba.extend_from_slice(image.pixels()),
        ImageFormat::Rgb => {
            let pixels = image.pixels().as_chunks().0.iter();
            rgba.extend(pixels.flat_map(|&[r, g, b]| [r, g, b, u8::MAX]));
        }
        _ => rgba.extend(image.colors().flat_map(Color::to_array)),
    }
}

fn store(rgba: &[u8], image: &mut Image2D) -> Result<()> {
    let (format, pixels) = (image.format(), image.pixels_mut()?);
    match format {
        ImageFormat::Rgba => pixels.copy_from_slice(rgba),
        ImageFormat::Rgb => {
            for (rgb, &[r, g, b, _]) in pixels.as_chunks_mut().0.iter_mut().zip(rgba.as_chunks().0)
            {
                *rgb = [r, g, b];
            }
        }
        _ => {
            let mut packed = Vec::with_capacity(pixels.len());
            rgba.as_chunks::<4>()
                .0
                .iter()
                .for_each(|&pixel| format.encode(pixel.into(), &mut packed));
            pixels.copy_from_slice(&packed);
        }
    }
    Ok(())
}
