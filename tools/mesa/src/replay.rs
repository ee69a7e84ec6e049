//! A Mesa context that draws what a pass has recorded.

use std::fmt;

use m3g::gles::{ColorFormat, Command, CubeFace, Pass, Samples, State, TextureUnit};

use crate::driver::{Context, Target};
use crate::geometry::Geometry;
use crate::gl::Tracker;
use crate::gl::constants::*;
use crate::textures::Textures;
use crate::{Api, Driver, Error, Order, state};

/// A Mesa context. It keeps its surfaces, buffers and textures from one frame to the next.
pub struct Mesa {
    api: Api,
    context: Context,
    pub(crate) target: Target,
    pub(crate) gl: Tracker,
    pub(crate) geometry: Geometry,
    pub(crate) textures: Textures,
}

impl Mesa {
    /// A context for this thread.
    ///
    /// # Errors
    /// If Mesa lacks the API.
    pub fn new(driver: &'static Driver, api: Api) -> Result<Self, Error> {
        let context = Context::new(driver, api)?;
        let gl = context.functions()?;
        (gl.pixel_store)(UNPACK_ALIGNMENT, 1);
        Ok(Self {
            api,
            context,
            target: Target::default(),
            gl: Tracker::new(gl),
            geometry: Geometry::new(api),
            textures: Textures::new(),
        })
    }

    /// The driver's name and version.
    pub fn description(&self) -> String {
        format!(
            "{}, {}",
            self.gl.gl.string(RENDERER),
            self.gl.gl.string(VERSION)
        )
    }

    /// Turns to a surface like that of `pass`. The other methods act on the surface turned to last.
    /// A new one holds anything until it is cleared.
    ///
    /// # Errors
    /// If Mesa has no such surface.
    pub fn follow(&mut self, pass: &Pass<'_>) -> Result<(), Error> {
        let target = Target {
            width: pass.width(),
            height: pass.height(),
            config: pass.config(),
        };
        if target != self.target || !self.context.is_current() {
            self.context.make_current(target)?;
            self.target = target;
        }
        Ok(())
    }

    /// [Follows](Self::follow) `pass`, and draws what that has recorded since its last flush.
    ///
    /// # Errors
    /// If a draw has no counterpart in the API.
    pub fn replay(&mut self, pass: &Pass<'_>) -> Result<(), Error> {
        self.replay_in(Order::Recorded, pass)
    }

    /// [`replay`](Self::replay), in an order of choice.
    ///
    /// # Errors
    /// As that.
    pub fn replay_in(&mut self, order: Order, pass: &Pass<'_>) -> Result<(), Error> {
        self.follow(pass)?;
        let mut applied = None;
        for command in order.arrange(pass) {
            match command {
                Command::Clear(clear) => {
                    state::clear(&mut self.gl, self.target, &clear);
                    applied = None;
                }
                Command::Draw { id, state, draw } => {
                    match applied.replace((id, state)) {
                        Some((same, _)) if same == id => {}
                        previous => self.apply(previous.map(|(_, state)| state), state)?,
                    }
                    self.geometry.draw(&mut self.gl, state, &draw)?;
                }
                _ => return Err(Error::Unsupported("this command")),
            }
        }
        Ok(())
    }

    pub(crate) fn apply(&mut self, previous: Option<&State>, state: &State) -> Result<(), Error> {
        state::apply(
            &mut self.gl,
            &mut self.textures,
            self.api,
            self.target,
            previous,
            state,
        )
    }

    /// Draws what `pass` has recorded into a level of a unit's texture, through a framebuffer object
    /// that has colour alone. OpenGL's first row is its lowest, so the picture is ours upside down.
    ///
    /// # Errors
    /// As [`replay`](Self::replay).
    pub fn replay_into(
        &mut self,
        unit: &TextureUnit,
        face: Option<CubeFace>,
        level: usize,
        pass: &Pass<'_>,
    ) -> Result<(), Error> {
        const FRAMEBUFFER: u32 = 1;
        self.follow(pass)?;
        let name = self.textures.bind(&mut self.gl, 0, unit);
        let image = face.map_or(TEXTURE_2D, |face| {
            TEXTURE_CUBE_MAP_POSITIVE_X_OES + face as u32
        });
        (self.gl.gl.bind_framebuffer)(FRAMEBUFFER_OES, FRAMEBUFFER);
        (self.gl.gl.framebuffer_texture)(
            FRAMEBUFFER_OES,
            COLOR_ATTACHMENT0_OES,
            image,
            name,
            level as i32,
        );
        let outcome = self.replay(pass);
        (self.gl.gl.bind_framebuffer)(FRAMEBUFFER_OES, 0);
        outcome
    }

    /// Ends a frame, and waits until its pixels are made.
    ///
    /// # Errors
    /// If OpenGL refused a call of the frame.
    pub fn finish(&mut self) -> Result<(), Error> {
        let gl = &self.gl.gl;
        (gl.finish)();
        self.geometry.buffers.end_frame(gl);
        self.textures.end_frame(gl);
        match (gl.get_error)() {
            NO_ERROR => Ok(()),
            code => Err(Error::Gl(code)),
        }
    }

    /// Red, green, blue and alpha of each pixel, from the top row down.
    pub fn pixels(&mut self) -> Vec<u8> {
        let upward = match self.target.config.samples {
            Samples::One => self.gl.gl.pixels(self.target.width, self.target.height),
            _ => self.resolved_pixels(),
        };
        upward
            .rchunks(self.target.width as usize * 4)
            .flatten()
            .copied()
            .collect()
    }

    /// llvmpipe reads back the first sample alone, but takes the mean when it copies to a texture.
    fn resolved_pixels(&mut self) -> Vec<u8> {
        const SCRATCH: u32 = 1 << 30;
        let Target {
            width,
            height,
            config,
        } = self.target;
        self.gl.bind_texture(0, TEXTURE_2D, SCRATCH);
        self.gl.select_unit(0);
        let (gl, format) = (
            &self.gl.gl,
            if config.color == ColorFormat::Rgba8 {
                RGBA
            } else {
                RGB
            },
        );
        (gl.copy_tex_image)(TEXTURE_2D, 0, format, 0, 0, width as i32, height as i32, 0);
        (gl.bind_framebuffer)(FRAMEBUFFER_OES, SCRATCH);
        (gl.framebuffer_texture)(
            FRAMEBUFFER_OES,
            COLOR_ATTACHMENT0_OES,
            TEXTURE_2D,
            SCRATCH,
            0,
        );
        let pixels = gl.pixels(width, height);
        (gl.bind_framebuffer)(FRAMEBUFFER_OES, 0);
        pixels
    }
}

impl fmt::Debug for Mesa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Mesa({:?}, {:?})", self.api, self.target)
    }
}
