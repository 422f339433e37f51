//! Whether class polynomials are proved.

/// Whether [`ClassPolynomials`](crate::ClassPolynomials) are proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProofStatus {
    /// The polynomials are not proved, and nothing says that they are.
    Unproved,
    /// The polynomials were read from a file that claims a proof. Anyone could have written that claim.
    Claimed,
    /// The polynomials were proved in this process.
    Proved,
}
