//! How a subcommand fails, and the exit status that goes with it.

use std::fmt::Display;
use std::io;
use std::path::Path;
use std::process::ExitCode;

use m3g::Escaped;
use m3g::player::{self, ErrorKind};

use crate::console;

pub type Result<T = (), E = Failure> = std::result::Result<T, E>;

#[derive(Debug)]
pub enum Failure {
    /// A file cannot be used, read or written.
    Unusable(String),
    /// The options do not make sense together.
    Usage(String),
    /// The cause has been printed already.
    Reported,
    /// Whoever read standard output has stopped, as `head` does. That is no error.
    PipeClosed,
}

impl Failure {
    pub fn unusable(message: impl Display) -> Self {
        Self::Unusable(message.to_string())
    }

    pub fn usage(message: impl Display) -> Self {
        Self::Usage(message.to_string())
    }

    /// A fault in the file called `name`, whose message does not name it yet.
    pub fn in_file(name: impl Display, error: impl Display) -> Self {
        Self::unusable(format_args!("{name}: {error}"))
    }

    pub fn writing(path: &Path, error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::PipeClosed,
            _ => Self::unusable(format_args!("cannot write {}: {error}", path.display())),
        }
    }

    /// Prints the cause and gives the exit status.
    pub fn report(self) -> ExitCode {
        let (status, message) = match self {
            Self::PipeClosed => (0, None),
            Self::Reported => (1, None),
            Self::Unusable(message) => (1, Some(message)),
            Self::Usage(message) => (2, Some(message)),
        };
        if let Some(message) = message {
            console::status(format_args!("error: {}", Escaped(message)));
        }
        ExitCode::from(status)
    }
}

/// Does `work` on each item, past those that fail, and fails at the end if any did.
pub fn for_each<T>(
    items: impl IntoIterator<Item = T>,
    mut work: impl FnMut(T) -> Result,
) -> Result {
    let mut outcome = Ok(());
    for item in items {
        match work(item) {
            Ok(()) => {}
            Err(Failure::PipeClosed) => return outcome,
            Err(usage @ Failure::Usage(_)) => return Err(usage),
            Err(failure) => {
                failure.report();
                outcome = Err(Failure::Reported);
            }
        }
    }
    outcome
}

impl Display for Failure {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Unusable(message) | Self::Usage(message) => message.fmt(f),
            Self::Reported => "see the messages on standard error".fmt(f),
            Self::PipeClosed => "the reader has closed the pipe".fmt(f),
        }
    }
}

/// For errors of standard output. Those of named files go through [`Failure::writing`].
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::writing(Path::new("to standard output"), error)
    }
}

impl From<m3g::LoadError> for Failure {
    fn from(error: m3g::LoadError) -> Self {
        Self::unusable(format_args!("{error}{}", console::hint(&error)))
    }
}

impl From<player::Error> for Failure {
    fn from(error: player::Error) -> Self {
        let hint = match error.kind() {
            ErrorKind::Load(fault) => console::hint(fault),
            ErrorKind::Ambiguous | ErrorKind::UnknownClip | ErrorKind::UnknownNode => {
                " (`m3g info` lists them)"
            }
            _ => "",
        };
        Self::unusable(format_args!("{error}{hint}"))
    }
}
