//! Reading what users type, writing what their tools read, and the files that g2cm can read again.
//!
//! - [`read`] takes a typed or pasted text to a number, a CM field, a base field or a curve.
//! - [`stored`] takes a file that g2cm wrote, as JSON or in the binary format, back to its result. It uses `read` for
//!   the fields in such a file, and defines the binary format in both directions.
//! - [`write`](mod@write) takes a result to text, JSON, CSV or a script. It uses `stored` for the names and versions of
//!   the stored forms, and does not use `read`.

pub(crate) mod read;
pub(crate) mod stored;
pub(crate) mod write;

#[cfg(test)]
mod tests;

pub use read::field_list::{FieldRow, read_fields};
pub use stored::Stored;
pub use write::output_format::Format;
