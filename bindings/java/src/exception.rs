//! Failures, as Java will see them.

use std::any::Any;
use std::fmt::Display;

use jni::errors::ErrorPolicy;
use jni::strings::{JNIStr, JNIString};
use jni::{Env, jni_str};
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

/// Turns an error or a panic into an exception.
pub struct Throw;

impl<T: Default> ErrorPolicy<T, Exception> for Throw {
    type Captures<'local: 'method, 'method> = ();

    fn on_error<'local: 'method, 'method>(
        env: &mut Env<'local>,
        _: &mut (),
        exception: Exception,
    ) -> jni::errors::Result<T> {
        // One that is pending is the cause. Throwing reports its own success as an error.
        if !env.exception_check() {
            let _ = env.throw_new(exception.kind.class(), JNIString::new(exception.message));
        }
        Ok(T::default())
    }

    fn on_panic<'local: 'method, 'method>(
        env: &mut Env<'local>,
        _: &mut (),
        payload: Box<dyn Any + Send>,
    ) -> jni::errors::Result<T> {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or(payload.downcast_ref().copied()).unwrap_or("");
        let exception = Kind::Runtime.because(format_args!("a bug in the m3g engine: {text}"));
        Self::on_error(env, &mut (), exception)
    }
}
