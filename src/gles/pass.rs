//! Recording clears and draws for one target.

use std::fmt;

use glam::{Mat4, Vec2, Vec3, Vec4};

use super::engine::{Engine, Target};
use super::recording::Recording;
use super::tile::{Keep, TileStore};
use super::{
    Array, ChannelOrder, Clear, Command, Config, Draw, Error, Indices, MAX_CLIP_PLANES,
    MAX_TEXTURE_UNITS, PixelFormat, PixelsMut, Primitive, Rect, State, StateId, Texture, Vertices,
};

/// Drawing in progress on one target.
///
/// Calls are only recorded. The pixels are made when the pass is dropped or flushed, or when they
/// are read. A pass that is dropped by a panic draws nothing more.
pub struct Pass<'a> {
    recording: &'a mut Recording,
    output: Output<'a>,
}

/// Where a pass's commands go.
enum Output<'a> {
    Pixels {
        engine: &'a mut Engine,
        target: Target<'a>,
        /// What is wanted after the pass.
        lasting: Keep,
    },
    /// They wait in a [`DeferredPass`](super::DeferredPass).
    Backlog(&'a mut Vec<Recording>),
}

impl<'a> Pass<'a> {
    pub(super) fn new(
        engine: &'a mut Engine,
        recording: &'a mut Recording,
        pixels: PixelsMut<'a>,
        tiles: &'a mut TileStore,
        config: Config,
        lasting: Keep,
    ) -> Self {
        recording.begin(Rect::from_size(pixels.width, pixels.height), config);
        Self::resume(engine, recording, Target { pixels, tiles }, lasting)
    }

    pub(super) fn resume(
        engine: &'a mut Engine,
        recording: &'a mut Recording,
        target: Target<'a>,
        lasting: Keep,
    ) -> Self {
        Self {
            recording,
            output: Output::Pixels {
                engine,
                target,
                lasting,
            },
        }
    }

    #[inline]
    pub(super) fn without_pixels(
        recording: &'a mut Recording,
        backlog: &'a mut Vec<Recording>,
    ) -> Self {
        Self {
            recording,
            output: Output::Backlog(backlog),
        }
    }

    /// Differs between any two passes that cannot use each other's states.
    #[inline]
    pub(crate) fn id(&self) -> u64 {
        self.recording.pass
    }

    /// The width of the target in pixels.
    pub fn width(&self) -> u32 {
        self.recording.target.width
    }

    /// The height of the target in pixels.
    pub fn height(&self) -> u32 {
        self.recording.target.height
    }

    /// The buffers that the target has.
    pub fn config(&self) -> Config {
        self.recording.config
    }

    /// Records a clear.
    pub fn clear(&mut self, clear: Clear) {
        self.make_room();
        self.recording.clear(clear);
    }

    /// Takes a copy of a state for any number of draws in this pass. Switching between prepared
    /// states costs nothing.
    pub fn prepare(&mut self, state: &State) -> StateId {
        self.recording.prepare(state)
    }

    /// Records a draw.
    ///
    /// # Errors
    /// If an index passes the end of an array, the palette is too short for the skin, or the state
    /// is another pass's.
    #[doc(alias = "glDrawElements", alias = "glDrawArrays")]
    #[inline]
    pub fn draw(&mut self, state: StateId, draw: Draw<'_>) -> Result<(), Error> {
        self.make_room();
        self.recording.draw(state, &draw)
    }

    /// Records a screen-aligned rectangle that shows part of each texture of `state`. Matrices,
    /// viewport, clip planes, lighting and culling play no part, and fog sees a distance of 0.
    ///
    /// # Errors
    /// None at present; the result is that of [`draw`](Self::draw).
    #[doc(alias = "glDrawTexOES")]
    pub fn draw_texture(&mut self, state: &State, blit: Blit) -> Result<(), Error> {
        let mut state = state.clone();
        let target = Vec2::new(self.width() as f32, self.height() as f32);
        let (corner, size) = (blit.position / target * 2.0, blit.size / target * 2.0);
        let origin = Vec3::new(
            corner.x - 1.0,
            1.0 - corner.y,
            blit.depth.clamp(0.0, 1.0) * 2.0 - 1.0,
        );
        state.projection =
            Mat4::from_translation(origin) * Mat4::from_scale(Vec3::new(size.x, -size.y, 1.0));
        (
            state.viewport,
            state.lighting,
            state.cull,
            state.polygon_offset,
        ) = (None, None, None, None);
        state.clip_planes = [None; MAX_CLIP_PLANES];
        for (unit, crop) in state.textures.iter_mut().zip(blit.crops) {
            if let Some(unit) = unit {
                let texels = Vec2::new(unit.texture.width() as f32, unit.texture.height() as f32);
                let (start, extent) = crop.map_or((Vec2::ZERO, Vec2::ONE), |[start, size]| {
                    (start / texels, size / texels)
                });
                unit.matrix = Mat4::from_translation(start.extend(0.0))
                    * Mat4::from_scale(extent.extend(1.0));
            }
        }
        let (vertices, indices) = match &self.recording.unit_square {
            Some(square) => square.clone(),
            None => self.recording.unit_square.insert(unit_square()?).clone(),
        };
        let state = self.prepare(&state);
        self.draw(state, Draw::new(&vertices, &indices).with_color(blit.color))
    }

    /// Draws what has been recorded. The pass of a [`HeldTarget`](crate::HeldTarget) has no pixels to
    /// draw on, and goes on waiting.
    #[doc(alias = "glFlush", alias = "glFinish")]
    pub fn flush(&mut self) {
        self.execute(Keep::Everything);
    }

    /// The red, green, blue and alpha of each pixel of `rect`, from its top row down.
    ///
    /// # Errors
    /// If `rect` does not lie within the target, or that is a [`HeldTarget`](crate::HeldTarget).
    #[doc(alias = "glReadPixels")]
    pub fn read_pixels(&mut self, rect: Rect) -> Result<Vec<u8>, Error> {
        rect.check_within(self.width(), self.height())?;
        self.flush();
        let Output::Pixels {
            target: Target { pixels, .. },
            ..
        } = &self.output
        else {
            return Err(Error::NoPixels);
        };
        let mut rgba = Vec::with_capacity(rect.width as usize * rect.height as usize * 4);
        for row in pixels
            .bytes
            .chunks(pixels.stride)
            .skip(rect.y as usize)
            .take(rect.height as usize)
        {
            rgba.extend_from_slice(&row[rect.x as usize * 4..][..rect.width as usize * 4]);
        }
        if pixels.order != ChannelOrder::Rgba {
            for pixel in rgba.as_chunks_mut().0 {
                let word = u32::from_ne_bytes(*pixel) | pixels.order.unused_bits();
                *pixel = word.rotate_left(8).to_be_bytes();
            }
        }
        Ok(rgba)
    }

    /// Copies `source` into a level of `texture`, its top left corner to texel (`x`, `y`).
    ///
    /// # Errors
    /// If the rectangle does not lie within the target, or its copy within the level.
    #[doc(alias = "glCopyTexImage2D", alias = "glCopyTexSubImage2D")]
    pub fn copy_to_texture(
        &mut self,
        source: Rect,
        texture: &mut Texture,
        level: usize,
        x: i32,
        y: i32,
    ) -> Result<(), Error> {
        let rgba = self.read_pixels(source)?;
        texture.write(level, Rect { x, y, ..source }, PixelFormat::Rgba8, &rgba)
    }

    /// What has been recorded since the last flush, in order. A pass flushes by itself after some
    /// 65,000 commands.
    pub fn commands(&self) -> impl Iterator<Item = Command<'_>> {
        self.recording.commands()
    }

    /// Forgets what has been recorded since the last flush, without drawing it.
    pub fn discard_commands(&mut self) {
        self.recording.drop_commands();
        if let Output::Backlog(backlog) = &mut self.output {
            backlog.clear();
        }
    }

    /// The commands go even if drawing them panics. Met again in `drop`, the panic would abort.
    fn execute(&mut self, keep: Keep) {
        struct Consumed<'a>(&'a mut Recording);
        impl Drop for Consumed<'_> {
            fn drop(&mut self) {
                self.0.drop_commands();
            }
        }
        if let Output::Pixels { engine, target, .. } = &mut self.output {
            let recording = Consumed(self.recording);
            engine.run(recording.0, target, keep);
        }
    }

    fn make_room(&mut self) {
        if self.recording.is_full() {
            match &mut self.output {
                Output::Pixels { .. } => self.flush(),
                Output::Backlog(backlog) => backlog.push(self.recording.split_off()),
            }
        }
    }
}

impl Drop for Pass<'_> {
    #[inline]
    fn drop(&mut self) {
        let Output::Pixels { lasting, .. } = self.output else {
            return;
        };
        if !std::thread::panicking() {
            self.execute(lasting);
        }
        self.recording.end();
    }
}

impl fmt::Debug for Pass<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "Pass({}x{}, {:?})",
            self.width(),
            self.height(),
            self.config()
        )
    }
}

fn unit_square() -> Result<(Vertices, Indices), Error> {
    let corners = Array::new::<u8>(2, &[0, 0, 0, 1, 1, 0, 1, 1])?;
    let mut vertices = Vertices::new(corners.clone());
    vertices.tex_coords.fill(Some(corners));
    Ok((
        vertices,
        Indices::sequential(Primitive::TriangleStrip, 0..4),
    ))
}

/// The rectangle of [`Pass::draw_texture`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Blit {
    /// The top left corner in the target, in pixels.
    pub position: Vec2,
    /// The size in pixels.
    pub size: Vec2,
    /// Where it lies in the depth range, from 0 to 1.
    pub depth: f32,
    /// The colour that the textures are applied to.
    pub color: Vec4,
    /// For each unit, the corner and the size of the texels shown, or `None` for all. A negative
    /// size runs backward from the corner.
    #[doc(alias = "GL_TEXTURE_CROP_RECT_OES")]
    pub crops: [Option<[Vec2; 2]>; MAX_TEXTURE_UNITS],
}

impl Blit {
    /// A white rectangle at the near plane that shows each texture whole.
    pub fn new(position: Vec2, size: Vec2) -> Self {
        Self {
            position,
            size,
            depth: 0.0,
            color: Vec4::ONE,
            crops: [None; MAX_TEXTURE_UNITS],
        }
    }
}
