//! Why something cannot be opened, played or exported.

use std::fmt::Display;

use crate::LoadError;

pub(super) type Result<T = ()> = std::result::Result<T, Error>;

/// A failure, as one line that names the file. Pass it through [`Escaped`](crate::Escaped) for a terminal.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// What an [`Error`] is about, for a front end to say what its user can do.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file cannot be read or loaded.
    Load(LoadError),
    /// A folder could not be searched, or not all of it.
    Search,
    /// There is no model, or no image, under that name.
    NotFound,
    /// The name stands for several models, where one is needed.
    Ambiguous,
    /// The model has no animation of that name.
    UnknownClip,
    /// The model has no node of that name or number.
    UnknownNode,
    /// The model cannot be staged, posed, drawn or exported as asked.
    Scene,
}

impl Error {
    pub(super) fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self {
            kind,
            message: message.to_string(),
        }
    }

    pub(super) fn in_file(kind: ErrorKind, file: impl Display, cause: impl Display) -> Self {
        Self::new(kind, format_args!("{file}: {cause}"))
    }

    /// What it is about.
    pub fn kind(&self) -> &ErrorKind {
        &self.kind
    }
}

impl From<LoadError> for Error {
    fn from(error: LoadError) -> Self {
        Self {
            message: error.to_string(),
            kind: ErrorKind::Load(error),
        }
    }
}
