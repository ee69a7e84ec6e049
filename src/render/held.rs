//! A bind that is held across calls.

use std::fmt;

use super::bind_state::BindState;
use super::{BindOptions, BoundTarget, Graphics3D, Target};
use crate::Result;
use crate::gles::{ColorFormat, DeferredPass, Rect};
use crate::scene::error::ensure;

/// A target that stays bound without borrowing anything, as Java's `bindTarget` has it.
///
/// It holds no colours. It holds the draws that wait for [`Graphics3D::flush`], the viewport and
/// the clip rectangle, and a depth buffer that lasts until it is cleared. Between two draws,
/// anything may change: the scene, the renderer's settings, and the pixels that will be drawn over.
///
/// ```
/// use m3g::*;
///
/// let mut scene = Scene::new();
/// let sky = scene.add(Background::new().with_color(Color::BLUE));
/// let mut g3d = Graphics3D::new();
/// let mut held = HeldTarget::new(64, 48, ColorFormat::Rgb8, BindOptions::new())?;
///
/// g3d.resume(&mut held).set_viewport(Rect::new(0, 0, 32, 48))?;
/// g3d.resume(&mut held).clear(&scene, sky)?;
/// scene[sky].set_color(Color::RED);
///
/// let mut frame = Frame::new(64, 48)?;
/// g3d.flush(&mut held, &mut frame)?;
/// assert_eq!(frame.pixel(0, 0), Some(Color::BLUE));
/// # Ok::<(), m3g::Error>(())
/// ```
///
/// Storing depth takes time, so a frame that is drawn in one go is quicker by [`Graphics3D::bind`].
pub struct HeldTarget {
    pass: DeferredPass,
    pub(super) state: BindState,
    is_flushed: bool,
}

impl HeldTarget {
    /// One for pixels of this size and [format](Target::with_color_format), at the greatest depth.
    ///
    /// # Errors
    /// If a side is 0 or above [`MAX_SIDE`](crate::gles::MAX_SIDE).
    #[doc(alias = "bindTarget")]
    pub fn new(width: u32, height: u32, format: ColorFormat, options: BindOptions) -> Result<Self> {
        let pass = DeferredPass::new(width, height, options.config(format))?;
        Ok(Self {
            state: BindState::new(pass.bounds(), options),
            pass,
            is_flushed: true,
        })
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.pass.bounds().width
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.pass.bounds().height
    }

    /// The channels and the precision of the pixels.
    pub fn color_format(&self) -> ColorFormat {
        self.pass.config().color
    }

    /// The buffers and hints.
    pub fn options(&self) -> BindOptions {
        self.state.options
    }
}

impl Graphics3D {
    /// Goes on drawing on a held target. Dropping the guard makes no pixels: the draws wait, and
    /// take memory, until the next [`flush`](Self::flush).
    #[inline]
    pub fn resume<'a>(&'a mut self, held: &'a mut HeldTarget) -> BoundTarget<'a> {
        if std::mem::take(&mut held.is_flushed) {
            self.renderer.begin_bind();
        }
        BoundTarget::new(held.pass.resume(), &mut self.renderer, &mut held.state)
    }

    /// Draws what waits in a held target over these pixels, as they now are.
    ///
    /// # Errors
    /// If they have another size or format than the held target. The draws then go on waiting.
    #[doc(alias = "releaseTarget")]
    pub fn flush<'a>(
        &mut self,
        held: &mut HeldTarget,
        target: impl Into<Target<'a>>,
    ) -> Result<()> {
        let Target { pixels, format } = target.into();
        let (width, height) = (pixels.width(), pixels.height());
        ensure!(
            (Rect::from_size(width, height), format) == (held.pass.bounds(), held.color_format()),
            InvalidArgument,
            "the pixels are {width}x{height} {format:?}, but the held target is {}x{} {:?}",
            held.width(),
            held.height(),
            held.color_format()
        );
        held.is_flushed = true;
        self.context.draw_deferred(&mut held.pass, pixels);
        Ok(())
    }
}

impl fmt::Debug for HeldTarget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("HeldTarget")
            .field("bounds", &self.pass.bounds())
            .field("state", &self.state)
            .finish_non_exhaustive()
    }
}
