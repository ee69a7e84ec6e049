//! Replays the draws that [`m3g::gles`] records on the system's Mesa, through surfaceless EGL.
//!
//! Mesa is the judge in this crate's tests and the peer in its `versus` benchmark. The replay is
//! written as a careful engine would be, so that the benchmark times Mesa and not the replay: data
//! is uploaded once, and no call is made that would change nothing.

mod buffers;
mod difference;
mod driver;
mod geometry;
mod gl;
mod native;
mod order;
mod replay;
mod skinning;
mod state;
mod textures;
mod uploads;

pub use difference::Difference;
pub use driver::{Api, Driver, Tuning};
pub use native::MatrixCall;
pub use order::Order;
pub use replay::Mesa;
pub use textures::TextureCall;

/// Why Mesa could not draw.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Error {
    /// The libraries did not load.
    #[error("Mesa is not usable ({0}): on Debian, install libegl1, libgles1 and libgl1-mesa-dri")]
    Missing(String),
    /// An EGL call failed.
    #[error("EGL failed: {0}")]
    Egl(#[from] khronos_egl::Error),
    /// `glGetError` had something to say.
    #[error("OpenGL reported error {0:#06x}")]
    Gl(u32),
    /// The draw has no counterpart in the context's API.
    #[error("Mesa cannot replay {0}")]
    Unsupported(&'static str),
}
