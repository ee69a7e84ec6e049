//! The error of every scene operation.

use std::fmt::Display;
use std::ops::RangeInclusive;

/// The result of a scene operation.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an operation on a scene was refused. A refused operation has changed nothing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: Box<str>,
}

/// The kind of fault behind an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An argument is outside what the call accepts.
    #[doc(alias = "IllegalArgumentException")]
    InvalidArgument,
    /// The objects involved do not fit together as they now stand.
    #[doc(alias = "IllegalStateException")]
    InvalidState,
    /// An index is past the end of what it counts.
    #[doc(alias = "IndexOutOfBoundsException")]
    IndexOutOfBounds,
    /// A matrix that had to be inverted or computed is singular.
    #[doc(alias = "ArithmeticException")]
    Arithmetic,
    /// A handle names an object that was removed, or that belongs to another scene.
    StaleHandle,
}

impl Error {
    /// The kind of fault.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self {
            kind,
            message: message.to_string().into(),
        }
    }

    /// Says which object the fault lies in.
    #[cold]
    pub(crate) fn within(self, place: impl Display) -> Self {
        Self::new(self.kind, format_args!("{place}: {}", self.message))
    }
}

/// Builds an [`Error`] of the named kind from a format string.
macro_rules! fault {
    ($kind:ident, $($message:tt)+) => {
        $crate::scene::Error::new($crate::scene::ErrorKind::$kind, format_args!($($message)+))
    };
}

/// Returns an [`Error`] unless the condition holds. Write it so that NaN fails.
macro_rules! ensure {
    ($condition:expr, $kind:ident, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::scene::error::fault!($kind, $($message)+));
        }
    };
}

pub(crate) use {ensure, fault};

/// Passes `value` through if it lies in `range`.
pub(crate) fn in_range<T: PartialOrd + Display>(
    what: &str,
    value: T,
    range: RangeInclusive<T>,
) -> Result<T> {
    let (least, most) = (range.start(), range.end());
    ensure!(
        range.contains(&value),
        InvalidArgument,
        "{what} is {value}, but must be from {least} to {most}"
    );
    Ok(value)
}

/// Passes `value` through if it is zero or more.
pub(crate) fn not_negative(what: &str, value: f32) -> Result<f32> {
    ensure!(
        value >= 0.0,
        InvalidArgument,
        "{what} is {value}, but must be 0 or more"
    );
    Ok(value)
}

/// Passes `value` through if it is above zero.
pub(crate) fn positive(what: &str, value: f32) -> Result<f32> {
    ensure!(
        value > 0.0,
        InvalidArgument,
        "{what} is {value}, but must be above 0"
    );
    Ok(value)
}

/// Passes `index` through if it is below `count`.
pub(crate) fn in_bounds(what: &str, index: usize, count: usize) -> Result<usize> {
    ensure!(
        index < count,
        IndexOutOfBounds,
        "there is no {what} {index}: the count is {count}"
    );
    Ok(index)
}
