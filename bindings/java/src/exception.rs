//! Failures, as Java will see them.

use std::any::Any;
use std::fmt::Display;

use jni::strings::{JNIStr, JNIString};
use jni::{Env, EnvUnowned, Outcome, jni_str};
use m3g::{ErrorKind, LoadError};

pub type Result<T> = std::result::Result<T, Exception>;

#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Exception {
    kind: Kind,
    message: Box<str>,
}

#[derive(Clone, Copy, Debug)]
pub enum Kind {
    NullPointer,
    IllegalArgument,
    IllegalState,
    IndexOutOfBounds,
    Arithmetic,
    Io,
    OutOfMemory,
    Runtime,
}

impl Kind {
    pub fn because(self, message: impl Display) -> Exception {
        Exception {
            kind: self,
            message: message.to_string().into(),
        }
    }

    fn class(self) -> &'static JNIStr {
        match self {
            Self::NullPointer => jni_str!("java/lang/NullPointerException"),
            Self::IllegalArgument => jni_str!("java/lang/IllegalArgumentException"),
            Self::IllegalState => jni_str!("java/lang/IllegalStateException"),
            Self::IndexOutOfBounds => jni_str!("java/lang/IndexOutOfBoundsException"),
            Self::Arithmetic => jni_str!("java/lang/ArithmeticException"),
            Self::Io => jni_str!("java/io/IOException"),
            Self::OutOfMemory => jni_str!("java/lang/OutOfMemoryError"),
            Self::Runtime => jni_str!("java/lang/RuntimeException"),
        }
    }
}

/// Puts off the error of a wrong number, since that of a later null argument comes first.
#[inline]
pub fn put_off<T>(argument: Result<T>) -> Result<Result<T>> {
    match argument {
        Err(error) if !matches!(error.kind, Kind::IllegalArgument | Kind::IndexOutOfBounds) => {
            Err(error)
        }
        argument => Ok(argument),
    }
}

impl From<m3g::Error> for Exception {
    fn from(error: m3g::Error) -> Self {
        let kind = match error.kind() {
            ErrorKind::InvalidArgument => Kind::IllegalArgument,
            ErrorKind::IndexOutOfBounds => Kind::IndexOutOfBounds,
            ErrorKind::Arithmetic => Kind::Arithmetic,
            _ => Kind::IllegalState,
        };
        kind.because(error)
    }
}

impl From<LoadError> for Exception {
    fn from(error: LoadError) -> Self {
        Kind::Io.because(error)
    }
}

impl From<jni::errors::Error> for Exception {
    fn from(error: jni::errors::Error) -> Self {
        use jni::errors::{Error, JniError};
        match error {
            Error::JniCall(JniError::NoMemory) => Kind::OutOfMemory.because("Java heap space"),
            _ => Kind::Runtime.because(format_args!("a call into Java failed: {error}")),
        }
    }
}

/// Runs the body of a native method, and throws its error or its panic.
#[inline]
pub fn or_throw<'local, T: Default>(
    mut env: EnvUnowned<'local>,
    body: impl FnOnce(&mut Env<'local>) -> Result<T>,
) -> T {
    let exception = match env.with_env(body).into_outcome() {
        Outcome::Ok(value) => return value,
        Outcome::Err(exception) => exception,
        Outcome::Panic(payload) => from_panic(&*payload),
    };
    throw(env, exception);
    T::default()
}

#[cold]
fn from_panic(payload: &(dyn Any + Send)) -> Exception {
    let text = payload.downcast_ref::<String>().map(String::as_str);
    let text = text.or(payload.downcast_ref().copied()).unwrap_or("");
    Kind::Runtime.because(format_args!("a bug in the m3g engine: {text}"))
}

#[cold]
fn throw(mut env: EnvUnowned<'_>, exception: Exception) {
    // Throwing reports its own success as an error, and there is no one else to tell of a failure.
    let _ = env.with_env(|env| {
        // One that is already pending is the cause of ours.
        if env.exception_check() {
            return Ok(());
        }
        env.throw_new(exception.kind.class(), JNIString::new(exception.message))
    });
}
