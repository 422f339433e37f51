//! The endomorphism ring of an ordinary Jacobian over a finite field.

pub(crate) mod findings;
pub(crate) mod odd;
pub(crate) mod torsion;

#[cfg(test)]
mod tests;
