//! The forms of output.

/// A form in which a result can be written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Plain text for people to read, with every value in full.
    #[default]
    Text,
    /// Plain text for people to read, in which large polynomials are described and not listed.
    Summary,
    /// JSON, with big integers as decimal strings and coefficients from the constant term.
    Json,
    /// JSON with one result on each line. Big integers are decimal strings, and coefficients start at the constant
    /// term.
    JsonLines,
    /// Comma-separated values. Class polynomials of genus 2 cannot be written in this form.
    Csv,
    /// A script for PARI/GP.
    Gp,
    /// A script for Sage.
    Sage,
    /// A script for Magma.
    Magma,
    /// The compact binary form with a checksum. Only class polynomials of genus 2 can be written in it.
    Binary,
}
