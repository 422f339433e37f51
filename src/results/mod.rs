//! The typed results of the commands other than class polynomials and curves. They are plain data.
//!
//! A polynomial is the list of its coefficients, from the constant term.

pub(crate) mod base_field;
pub(crate) mod census;
pub(crate) mod element;
pub(crate) mod field;
pub(crate) mod given;
pub(crate) mod hilbert;
pub(crate) mod number_field;
pub(crate) mod reconstruction;
