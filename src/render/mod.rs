//! From a scene to draws of the ES core.
//!
//! [`Graphics3D`] lends its context and working memory to a [`BoundTarget`], whose calls go through
//! `draw`: traverse and cull, sort by the key of `order`, submit. `cache` keeps images and vertices
//! in the core's form between frames.

mod bind_state;
mod bound;
mod cache;
mod draw;
mod frame;
mod graphics3d;
mod held;
mod image_target;
mod lights;
mod order;
mod overrides;
mod properties;
mod settings;
mod stats;
mod target;

pub use bound::BoundTarget;
pub use frame::Frame;
#[cfg(feature = "player")]
pub(crate) use frame::is_saved_frame;
pub use graphics3d::Graphics3D;
pub use held::HeldTarget;
pub use lights::Lights;
pub use overrides::Overrides;
pub use properties::Properties;
pub use stats::FrameStats;
pub use target::{BindOptions, Target};

use crate::{Error, ErrorKind, gles};

impl From<gles::Error> for Error {
    fn from(error: gles::Error) -> Self {
        let kind = match error {
            gles::Error::Threads { .. } | gles::Error::ForeignState => ErrorKind::InvalidState,
            _ => ErrorKind::InvalidArgument,
        };
        Self::new(kind, error)
    }
}
