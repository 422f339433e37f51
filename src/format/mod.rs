//! Reading what users type, writing what their tools read, and the stored forms.
//!
//! A text passes through `tidy`, `tokens`, `statements` (with `sentences` and `parser`) and `paste`, which leaves
//! one formula and the field that the text names. `input`, `presentation`, `coefficients` and `equation` then read
//! that as the thing they expect. Each stage uses what it is given, or refuses it.

pub(crate) mod read;
mod stored;
pub(crate) mod write;

#[cfg(test)]
mod tests;

pub use read::field_list::{FieldRow, read_fields};
pub use stored::Stored;
pub use write::output_format::Format;
