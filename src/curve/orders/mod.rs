//! The order and the Frobenius polynomial of a Jacobian over a finite field: found where that is cheap, and proved or
//! checked where they are claimed.
//!
//! Over a small field, points are counted. Otherwise theory gives a short list that holds the Frobenius polynomial, and
//! random points of the Jacobian rule out all others.

mod candidates;
pub(crate) mod claim;
pub(crate) mod counting;
pub(crate) mod factors;
pub(crate) mod known;
pub(crate) mod limits;
pub(crate) mod octahedral;
pub(crate) mod proof;
pub(crate) mod subfield;
pub(crate) mod zeta5;

#[cfg(test)]
mod tests;
