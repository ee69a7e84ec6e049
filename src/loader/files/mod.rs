//! Files and their places: folders, JARs, packs, and the root that references may not leave.

mod finder;
#[cfg(feature = "jar")]
mod jar;
#[cfg(feature = "player")]
mod neighbours;
mod pack;
mod resolver;
mod source;
#[cfg(feature = "jar")]
mod zip;

pub(crate) use finder::Finder;
#[cfg(feature = "jar")]
pub use jar::{Jar, JarContents};
pub use resolver::{Folder, ResolveError, Resolver};
pub use source::Source;
