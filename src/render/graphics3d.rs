//! The renderer, between binds.

use std::fmt;
use std::num::NonZeroUsize;

use super::bind_state::{BindState, ViewInputs};
use super::cache::Caches;
use super::draw::{Queue, View};
use super::settings::Settings;
use super::{BindOptions, BoundTarget, FrameStats, Lights, Properties, Target};
use crate::Result;
use crate::gles::{Context, Rect, SimdLevel};

/// Draws scenes.
///
/// Keep one for as long as you draw: it holds the worker threads, the textures and vertices in the
/// form that the rasteriser reads, and all working memory, so that a steady frame allocates nothing.
/// It can draw any number of scenes, and notices by itself when their objects change or go.
///
/// ```
/// use m3g::{Background, Camera, Color, Frame, Graphics3D, Scene, World};
///
/// let mut scene = Scene::new();
/// let sky = scene.add(Background::new().with_color(Color::BLUE));
/// let world = scene.add(World::new().with_background(sky));
/// let camera = scene.spawn(world, Camera::perspective(60.0, 4.0 / 3.0, 0.1, 100.0)?)?;
/// scene[world].set_active_camera(camera);
///
/// let mut g3d = Graphics3D::new();
/// let mut frame = Frame::new(640, 480)?;
/// g3d.bind(&mut frame).render_world(&scene, world)?;
/// assert_eq!(frame.pixel(320, 240), Some(Color::BLUE));
/// # Ok::<(), m3g::Error>(())
/// ```
#[derive(Default)]
pub struct Graphics3D {
    pub(super) context: Context,
    pub(super) renderer: Renderer,
    /// That of the latest bind that was not held.
    bind_state: Option<BindState>,
    /// Stands in for an image while that is the target.
    pub(super) image_pixels: Vec<u8>,
}

/// The part of [`Graphics3D`] that a bound target borrows beside its pass.
#[derive(Debug, Default)]
pub(super) struct Renderer {
    pub settings: Settings,
    /// Takes a world's lights until it is certain that the world can be drawn.
    pub spare_lights: Lights,
    /// Those that the queue was last reset with.
    pub queue_lights: Lights,
    /// The view of the latest call, and what it came from.
    pub latest: Option<(ViewInputs, View)>,
    pub caches: Caches,
    pub queue: Queue,
    pub stats: FrameStats,
}

impl Renderer {
    pub fn begin_bind(&mut self) {
        self.stats = FrameStats::default();
        self.forget_prepared();
        self.caches.begin_bind();
    }

    fn forget_prepared(&mut self) {
        self.latest = None;
        self.queue.clear();
    }
}

impl Graphics3D {
    /// A renderer that uses every core and the widest vectors that the processor has. It starts
    /// with no camera and no lights.
    #[doc(alias = "getInstance")]
    pub fn new() -> Self {
        Self::default()
    }

    /// What this engine supports, and its limits.
    #[doc(alias = "getProperties")]
    pub const fn properties() -> Properties {
        Properties::OF_THIS_ENGINE
    }

    /// Starts drawing on a target, with a depth buffer. The pixels are finished when the returned
    /// guard is dropped.
    #[doc(alias = "bindTarget")]
    pub fn bind<'a>(&'a mut self, target: impl Into<Target<'a>>) -> BoundTarget<'a> {
        self.bind_with(target, BindOptions::new())
    }

    /// As [`bind`](Self::bind), with a choice of buffers and hints.
    #[doc(alias = "bindTarget")]
    pub fn bind_with<'a>(
        &'a mut self,
        target: impl Into<Target<'a>>,
        options: BindOptions,
    ) -> BoundTarget<'a> {
        let Target { pixels, format } = target.into();
        let state = BindState::new(Rect::from_size(pixels.width(), pixels.height()), options);
        self.renderer.begin_bind();
        BoundTarget::new(
            self.context.begin_pixels(pixels, options.config(format)),
            &mut self.renderer,
            self.bind_state.insert(state),
        )
    }

    /// The counts of the latest bind.
    pub fn stats(&self) -> FrameStats {
        self.renderer.stats
    }

    super::settings::accessors!();

    /// Whether blended submeshes and sprites are drawn from far to near.
    pub fn is_back_to_front_sorting_enabled(&self) -> bool {
        self.renderer.settings.back_to_front
    }

    /// Draws the blended submeshes and sprites of each layer from far to near, by the centre of each
    /// mesh. It is off at first: they keep tree order, which content made for phones may rely on.
    pub fn set_back_to_front_sorting_enabled(&mut self, enabled: bool) {
        self.renderer.settings.back_to_front = enabled;
    }

    /// Whether a [`PolygonMode`](crate::PolygonMode)'s wish for local camera lighting is honoured.
    pub fn is_local_camera_lighting_enabled(&self) -> bool {
        self.renderer.settings.local_camera_lighting
    }

    /// Honours a [`PolygonMode`](crate::PolygonMode)'s wish for local camera lighting. It is off at
    /// first, because phones ignore that hint and many files set it all the same.
    pub fn set_local_camera_lighting_enabled(&mut self, enabled: bool) {
        self.renderer.settings.local_camera_lighting = enabled;
    }

    /// The most threads that a frame is drawn on.
    pub fn threads(&self) -> NonZeroUsize {
        self.context.threads()
    }

    /// Sets the most threads that a frame is drawn on. Every count gives the same bytes.
    ///
    /// # Errors
    /// If the system will not start them.
    pub fn set_threads(&mut self, threads: NonZeroUsize) -> Result<()> {
        Ok(self.context.set_threads(threads)?)
    }

    /// The instruction set in use.
    pub fn simd_level(&self) -> SimdLevel {
        self.context.simd_level()
    }

    /// Holds the renderer to an instruction set. Every one gives the same bytes.
    ///
    /// # Errors
    /// If this processor lacks it.
    pub fn set_simd_level(&mut self, level: SimdLevel) -> Result<()> {
        Ok(self.context.set_simd_level(level)?)
    }

    /// The ES context underneath, for passes of your own on the same threads.
    pub fn context_mut(&mut self) -> &mut Context {
        &mut self.context
    }

    /// Frees the cached textures and vertices at once. Without this call, those that no scene holds
    /// any more are freed within sixteen frames, and those out of use once they pass 512 MiB.
    pub fn clear_caches(&mut self) {
        self.renderer.forget_prepared();
        self.renderer.caches = Caches::default();
    }
}

impl fmt::Debug for Graphics3D {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Graphics3D")
            .field("context", &self.context)
            .field("settings", &self.renderer.settings)
            .finish_non_exhaustive()
    }
}
