//! The threads, the instruction set and the working memory that passes share.

use std::fmt;
use std::num::NonZeroUsize;

use super::engine::{Engine, Target};
use super::recording::Recording;
use super::tile::{Keep, TileStore};
use super::{
    BaseFormat, ColorFormat, Config, CubeFace, DeferredPass, Error, Pass, PixelFormat, PixelsMut,
    Rect, SimdLevel, Surface, Texture,
};

/// Draws passes. Keep one: its memory is reused, so a steady frame allocates nothing.
///
/// Every SIMD level and thread count gives the same bytes.
#[doc(alias = "EGLContext")]
pub struct Context {
    engine: Engine,
    recording: Recording,
    /// Depth and stencil for passes over the caller's pixels.
    tiles: TileStore,
}

impl Context {
    /// A context that uses every core and the widest vectors that the processor has.
    #[doc(alias = "eglCreateContext")]
    pub fn new() -> Self {
        Self {
            engine: Engine::new(),
            recording: Recording::default(),
            tiles: TileStore::default(),
        }
    }

    /// The most threads that a pass is drawn on. Small passes stay on the caller's.
    pub fn threads(&self) -> NonZeroUsize {
        self.engine.threads()
    }

    /// Sets the most threads that a pass is drawn on.
    ///
    /// # Errors
    /// If the system will not start them.
    pub fn set_threads(&mut self, threads: NonZeroUsize) -> Result<(), Error> {
        self.engine.set_threads(threads)
    }

    /// The instruction set in use.
    pub fn simd_level(&self) -> SimdLevel {
        self.engine.simd_level()
    }

    /// Holds the context to an instruction set.
    ///
    /// # Errors
    /// If this processor lacks it.
    pub fn set_simd_level(&mut self, level: SimdLevel) -> Result<(), Error> {
        self.engine.set_simd_level(level)
    }

    /// Starts drawing on a surface.
    #[doc(alias = "eglMakeCurrent")]
    pub fn begin<'a>(&'a mut self, surface: &'a mut Surface) -> Pass<'a> {
        let config = surface.config();
        let (pixels, tiles) = surface.parts();
        tiles.forget_color();
        Pass::new(
            &mut self.engine,
            &mut self.recording,
            pixels,
            tiles,
            config,
            Keep::DepthAndStencil,
        )
    }

    /// Starts drawing over the caller's pixels. Depth and stencil last for this pass only, which
    /// saves storing them.
    #[doc(alias = "eglCreatePixmapSurface")]
    pub fn begin_pixels<'a>(&'a mut self, pixels: PixelsMut<'a>, config: Config) -> Pass<'a> {
        self.tiles.reset(pixels.width, pixels.height, config);
        Pass::new(
            &mut self.engine,
            &mut self.recording,
            pixels,
            &mut self.tiles,
            config,
            Keep::Nothing,
        )
    }

    /// Has `draw` draw over a level of a texture, or with `face` of a cube map. The top row of the
    /// pass is the level's first. A texture without alpha reads as opaque.
    ///
    /// The texture changes when `draw` returns, and only if it succeeds. Until then a clone of it
    /// shows what it held, so a picture may contain itself. Depth and stencil last for this call only.
    ///
    /// # Errors
    /// If the texture has no such level or face; and those of `draw`.
    #[doc(alias = "glFramebufferTexture2DOES", alias = "glBindFramebufferOES")]
    pub fn draw_to_texture<T>(
        &mut self,
        texture: &mut Texture,
        face: Option<CubeFace>,
        level: usize,
        config: Config,
        draw: impl FnOnce(&mut Pass<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let (rect, mut rgba) = texture.read_image(face, level)?;
        let pixels = PixelsMut::rgba8(&mut rgba, rect.width, rect.height, rect.width as usize * 4)?;
        let color = match (texture.format(), config.color) {
            (BaseFormat::Luminance | BaseFormat::Rgb, ColorFormat::Rgba8) => ColorFormat::Rgb8,
            (_, color) => color,
        };
        let outcome = draw(&mut self.begin_pixels(pixels, Config { color, ..config }))?;
        texture.write_image(face, level, rect, PixelFormat::Rgba8, &rgba)?;
        Ok(outcome)
    }

    /// Draws what a deferred pass has recorded over pixels of its size, as they now are.
    pub(crate) fn draw_deferred(&mut self, pass: &mut DeferredPass, pixels: PixelsMut<'_>) {
        let (bounds, config) = (pass.bounds(), pass.config());
        assert_eq!(bounds, Rect::from_size(pixels.width, pixels.height));
        pass.tiles.forget_color();
        let mut target = Target {
            pixels,
            tiles: &mut pass.tiles,
        };
        for recording in pass.backlog.drain(..) {
            self.engine.run(&recording, &mut target, Keep::Everything);
        }
        // A pass drops its commands even if drawing them panics.
        drop(Pass::resume(
            &mut self.engine,
            &mut pass.recording,
            target,
            Keep::DepthAndStencil,
        ));
        pass.recording.begin(bounds, config);
    }
}

impl Default for Context {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "Context({} threads, {})",
            self.threads(),
            self.simd_level()
        )
    }
}
