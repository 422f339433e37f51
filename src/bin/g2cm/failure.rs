//! The reason why a command stopped, and the exit status that it gives.

use std::io;

use g2cm::ErrorKind;

use crate::advice::with_options;
use crate::signals;

/// The early end of a command, with the exit status of the program and a message. An empty message is not printed.
pub struct Failure {
    pub status: u8,
    pub message: String,
}

/// The result of a command, or of a part of one.
pub type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    /// Returns the failure for bad input, whose exit status is 2.
    pub fn input(message: impl Into<String>) -> Self {
        Self { status: 2, message: message.into() }
    }

    /// Returns this failure with `place`, such as a file or a line, put before its message if it has one.
    pub fn at(self, place: impl std::fmt::Display) -> Self {
        if self.message.is_empty() { self } else { Self { message: format!("{place}: {}", self.message), ..self } }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        // Whoever closed the pipe has all that they want.
        if error.kind() == io::ErrorKind::BrokenPipe {
            Self { status: 0, message: String::new() }
        } else {
            Self { status: 1, message: error.to_string() }
        }
    }
}

impl From<g2cm::Error> for Failure {
    fn from(error: g2cm::Error) -> Self {
        let cause = std::error::Error::source(&error)
            .and_then(|source| source.downcast_ref::<io::Error>())
            .map(io::Error::kind);
        match (error.kind(), cause) {
            (_, Some(kind @ io::ErrorKind::BrokenPipe)) => io::Error::from(kind).into(),
            (ErrorKind::Cancelled, _) => Self { status: signals::status(), message: String::new() },
            (ErrorKind::Input, _) => Self::input(with_options(&error.to_string())),
            _ => Self { status: 1, message: with_options(&error.to_string()) },
        }
    }
}
