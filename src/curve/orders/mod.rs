//! Curves whose order is known without counting points, and the check of a claimed order.
//!
//! Theory gives a short list that holds the Frobenius polynomial, and points rule out all others.

mod candidates;
pub(crate) mod claim;
pub(crate) mod counting;
pub(crate) mod factors;
pub(crate) mod known;
pub(crate) mod octahedral;
pub(crate) mod subfield;
pub(crate) mod zeta5;

#[cfg(test)]
mod tests;
