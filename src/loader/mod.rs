//! Reading and writing `.m3g` files.
//!
//! Reading has three layers. `files` knows where bytes come from and keeps references inside the
//! root. `read::records` cuts a file into object records. `read::objects` turns each record into
//! an object of the scene. Strict loading, lenient loading and validation are one pass through
//! that code, which differ only in what `read::report` does with a fault, so they cannot disagree
//! on what a fault is.

mod downgrade;
mod error;
mod files;
mod format;
pub(crate) mod image;
#[cfg(feature = "gltf")]
mod imported;
mod limits;
mod links;
mod load;
mod loaded;
mod read;
mod strictness;
mod text;
mod write;

pub use downgrade::SaveWarning;
pub use error::{BytePosition, LoadError, LoadErrorKind, LoadWarning};
pub use files::{Folder, ResolveError, Resolver, Source};
#[cfg(feature = "jar")]
pub use files::{Jar, JarContents};
pub use limits::{Limit, LimitExceeded, Limits};
pub use load::Loader;
pub use loaded::Loaded;
pub use strictness::Strictness;
pub use text::Escaped;
pub use write::{SaveError, Saved, Saver};
#[cfg(feature = "gltf")]
pub(crate) use {downgrade::downgrade, files::Finder, limits::Budget, read::lfs_pointer};
