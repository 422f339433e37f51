//! The one error type of the library.

use std::fmt::Display;

/// The kind of an [`Error`], by which a caller can decide what to do about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is malformed, is not what the request needs, or is beyond a stated limit.
    Input,
    /// The request is valid, but the chosen method cannot serve it.
    OutOfReach,
    /// A result or a stored file failed a check.
    Check,
    /// Reading or writing failed.
    Io,
    /// The progress callback asked to stop.
    Cancelled,
    /// FLINT or PARI reported an error, or an invariant of g2cm does not hold.
    Internal,
}

/// An error, with a message that names its cause.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    #[source]
    source: Option<std::io::Error>,
}

/// The result of a call of this library that can fail.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// Returns the kind of this error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), source: None }
    }

    /// Returns this error with `place`, such as a file or an option, put before its message.
    pub(crate) fn at(mut self, place: impl Display) -> Self {
        self.message = format!("{place}: {}", self.message);
        self
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self { kind: ErrorKind::Io, message: error.to_string(), source: Some(error) }
    }
}

/// Builds an [`Error`] of the named kind from a format string.
macro_rules! error {
    ($kind:ident, $($message:tt)*) => {
        $crate::error::Error::new($crate::error::ErrorKind::$kind, format!($($message)*))
    };
}

/// Returns an [`Error`] of the named kind.
macro_rules! bail {
    ($($error:tt)*) => {
        return Err($crate::error::error!($($error)*))
    };
}

/// Returns an [`Error`] of the named kind unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($error:tt)*) => {{
        let holds: bool = $condition;
        if !holds {
            $crate::error::bail!($($error)*);
        }
    }};
}

pub(crate) use {bail, ensure, error};
