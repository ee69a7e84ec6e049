//! The one `Graphics3D`, and the target that it is bound to.

use m3g::glam::Mat4;
use m3g::{
    Background, BindOptions, BoundTarget, Camera, ColorFormat, FrameCapture, Graphics3D, Handle,
    HeldTarget, Image2D, ImageFormat, Scene, Target, TransformExt,
};

use crate::exception::{Exception, Kind, Result};

/// How many targets keep their depth buffers. A game may switch between the screen and a few images.
const KEPT_TARGETS: usize = 4;

#[derive(Default)]
pub struct Renderer {
    pub g3d: Graphics3D,
    /// The last is the one that is bound.
    targets: Vec<(Shape, HeldTarget)>,
    /// The current camera's transform, if it is not finite. Nothing can be seen from there.
    pub lost_camera: Option<Mat4>,
    pub capture: Option<FrameCapture>,
}

/// Binds of the same shape share a depth buffer.
#[derive(Clone, Copy, PartialEq)]
struct Shape {
    size: (u32, u32),
    has_alpha: bool,
    /// An image's format and mutability. With both here, no invalid target matches one that is kept.
    image: Option<(ImageFormat, bool)>,
    options: BindOptions,
}

impl Renderer {
    pub fn bind_pixels(
        &mut self,
        (width, height): (u32, u32),
        has_alpha: bool,
        options: BindOptions,
    ) -> Result<()> {
        let shape = Shape {
            size: (width, height),
            has_alpha,
            image: None,
            options,
        };
        let format = if has_alpha {
            ColorFormat::Rgba8
        } else {
            ColorFormat::Rgb8
        };
        self.bind(shape, || HeldTarget::new(width, height, format, options))
    }

    pub fn bind_image(
        &mut self,
        scene: &Scene,
        handle: Handle<Image2D>,
        options: BindOptions,
    ) -> Result<()> {
        let image = scene.try_get(handle)?;
        let shape = Shape {
            size: (image.width(), image.height()),
            has_alpha: image.format().has_alpha(),
            image: Some((image.format(), image.is_mutable())),
            options,
        };
        self.bind(shape, || HeldTarget::for_image(scene, handle, options))
    }

    fn bind(&mut self, shape: Shape, make: impl FnOnce() -> m3g::Result<HeldTarget>) -> Result<()> {
        let target = match self.targets.iter().position(|(kept, _)| *kept == shape) {
            Some(index) => self.targets.remove(index),
            None => (shape, make()?),
        };
        if self.targets.len() == KEPT_TARGETS {
            self.targets.remove(0);
        }
        self.targets.push(target);
        Ok(())
    }

    /// Refuses an image with alpha behind opaque pixels. The library checks only images as targets.
    pub fn check_background(
        &self,
        scene: &Scene,
        background: Option<Handle<Background>>,
        kind: Kind,
    ) -> Result<()> {
        let is_opaque = self
            .targets
            .last()
            .is_some_and(|(shape, _)| !shape.has_alpha);
        match background.and_then(|background| scene[background].image()) {
            Some(image) if is_opaque && scene[image].format().has_alpha() => {
                Err(kind.because("the background's image is RGBA, but the target is RGB"))
            }
            _ => Ok(()),
        }
    }

    /// Forgets the bound target, with the draws that wait in it.
    pub fn abandon(&mut self) {
        self.targets.pop();
    }

    #[inline]
    pub fn resume(&mut self) -> Result<BoundTarget<'_>> {
        let (_, target) = self.targets.last_mut().ok_or_else(unbound)?;
        Ok(self.g3d.resume(target))
    }

    /// Draws what waits over the rows of the host's pixels.
    pub fn flush(&mut self, argb: &mut [u32]) -> Result<()> {
        let (_, target) = self.targets.last_mut().ok_or_else(unbound)?;
        let pixels = Target::argb32(
            argb,
            target.width(),
            target.height(),
            target.width() as usize,
        )?;
        let pixels = pixels.with_color_format(target.color_format());
        Ok(self.g3d.flush(target, pixels)?)
    }

    pub fn flush_to_image(&mut self, scene: &mut Scene, image: Handle<Image2D>) -> Result<()> {
        let (_, target) = self.targets.last_mut().ok_or_else(unbound)?;
        Ok(self.g3d.flush_to_image(target, scene, image)?)
    }

    pub fn set_camera(&mut self, camera: Option<Handle<Camera>>, to_world: Mat4) -> Result<()> {
        let lost = (camera.is_some() && !to_world.is_finite()).then_some(to_world);
        let to_world = lost.map_or(to_world, |_| Mat4::IDENTITY);
        if camera.is_none() && to_world.is_finite() {
            to_world.invert()?;
        }
        self.g3d.set_camera(camera, to_world)?;
        self.lost_camera = lost;
        Ok(())
    }

    /// Tells the capture, if one is being made, of a call that has just been drawn.
    #[inline]
    pub fn note(
        &mut self,
        call: impl FnOnce(&mut FrameCapture, &Graphics3D) -> m3g::Result<()>,
    ) -> Result<()> {
        let capture = self.capture.as_mut();
        Ok(capture.map_or(Ok(()), |capture| call(capture, &self.g3d))?)
    }
}

fn unbound() -> Exception {
    Kind::IllegalState.because("no target is bound")
}
