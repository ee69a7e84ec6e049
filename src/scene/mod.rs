//! The objects of M3G and the scene that owns them.

mod arena;
mod class;
mod classes;
mod color;
pub(crate) mod error;
mod handle;
mod macros;
mod placement;
mod skin_weights;
mod stamp;
mod store;
mod transform;
mod tree;

pub use class::{Addable, Class, ObjectRef, ObjectType};
pub use classes::*;
pub use color::Color;
pub use error::{Error, ErrorKind, Result};
pub use handle::Handle;
pub use store::Scene;
pub use transform::{Transform, TransformExt};

pub(crate) use arena::Slot;
pub(crate) use placement::Placement;
pub(crate) use stamp::Stamp;
