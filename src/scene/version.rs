//! The versions of M3G.

use std::fmt;

/// A version of M3G, and of its file format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Version {
    /// M3G 1.0 and 1.1 (JSR 184), which phones have. Its files say 1.0.
    #[default]
    V1,
    /// M3G 2.0 (JSR 297), without its shaders.
    V2,
}

/// As a file's header has it.
impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::V1 => "1.0",
            Self::V2 => "2.0",
        })
    }
}
