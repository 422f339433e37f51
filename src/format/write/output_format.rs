//! The forms of output.

/// A form of output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// For people to read.
    #[default]
    Text,
    /// As `Text`, but large polynomials are described and not listed.
    Summary,
    /// JSON, with big integers as decimal strings and coefficients from the constant term.
    Json,
    /// As `Json`, with one result on each line.
    JsonLines,
    /// Comma-separated values. Not for class polynomials of genus 2.
    Csv,
    /// A script for PARI/GP.
    Gp,
    /// A script for Sage.
    Sage,
    /// A script for Magma.
    Magma,
    /// The compact, checksummed form. Only for class polynomials of genus 2.
    Binary,
}
