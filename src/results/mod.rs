//! The typed results of the commands, other than class polynomials of genus 2 and constructed curves.
//!
//! They are plain data: `requests` fills them in, and `format::write` turns them into reports. A polynomial is the list
//! of its coefficients from the constant term, and an element of a field is an [`Element`](element::Element).

pub(crate) mod base_field;
pub(crate) mod census;
pub(crate) mod element;
pub(crate) mod field;
pub(crate) mod given;
pub(crate) mod hilbert;
pub(crate) mod number_field;
pub(crate) mod reconstruction;
