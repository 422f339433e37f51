//! Reading what users type, writing what their tools read, and the stored forms.
//!
//! A text passes through `tidy`, `tokens`, `statements` (with `sentences` and `parser`) and `paste`, which leaves
//! one formula and the field that the text names. `input`, `presentation`, `coefficients` and `equation` then read
//! that as the thing they expect. Each stage uses what it is given, or refuses it.

mod batch;
mod binary;
mod cells;
mod certainty;
pub(crate) mod coefficients;
mod comments;
mod curve_field;
mod curves;
mod equation;
mod evaluate;
mod expression;
mod functions;
mod header;
pub(crate) mod input;
mod json;
pub(crate) mod labels;
mod letters;
pub(crate) mod named_field;
mod number_field;
mod output_format;
mod parser;
pub(crate) mod paste;
mod polynomials;
pub(crate) mod presentation;
mod radicals;
mod reconstruction;
pub(crate) mod report;
mod results;
pub(crate) mod script;
mod sentences;
mod statements;
mod stored;
mod text;
mod tidy;
mod tokens;
pub(crate) mod value;

#[cfg(test)]
mod tests;

pub use batch::{FieldRow, read_fields};
pub use output_format::Format;
pub use stored::Stored;
