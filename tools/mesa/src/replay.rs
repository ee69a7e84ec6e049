//! A Mesa context that draws what a pass has recorded.

use std::fmt;

use m3g::gles::{Command, Pass, State};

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
    pub fn pixels(&self) -> Vec<u8> {
        let upward = self.gl.gl.pixels(self.target.width, self.target.height);
        upward
            .rchunks(self.target.width as usize * 4)
            .flatten()
            .copied()
            .collect()
    }
}

impl fmt::Debug for Mesa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Mesa({:?}, {:?})", self.api, self.target)
    }
}
