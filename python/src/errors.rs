//! The exception for each kind of error.

use std::error::Error as _;
use std::io;

use g2cm::ErrorKind;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;

pyo3::import_exception!(g2cm, CheckError);
pyo3::import_exception!(g2cm, InputError);
pyo3::import_exception!(g2cm, InternalError);
pyo3::import_exception!(g2cm, OutOfReachError);

/// Returns the exception of Python for an error of the library.
pub fn exception(error: g2cm::Error) -> PyErr {
    let message = error.to_string();
    let errno = error.source().and_then(|source| source.downcast_ref::<io::Error>()?.raw_os_error());
    match (error.kind(), errno) {
        (ErrorKind::Input, _) => InputError::new_err(message),
        (ErrorKind::OutOfReach, _) => OutOfReachError::new_err(message),
        (ErrorKind::Check, _) => CheckError::new_err(message),
        // From the number, Python picks the subclass, such as FileNotFoundError.
        (ErrorKind::Io, Some(errno)) => PyOSError::new_err((errno, message)),
        (ErrorKind::Io, None) => PyOSError::new_err(message),
        _ => InternalError::new_err(message),
    }
}
