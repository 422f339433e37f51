//! The proof of class polynomials, whichever engine found them. docs/proof.md states the theorem and proves it.
//!
//! Every step is exact, or in balls with proved radii. Start with [`steps`].

mod candidate;
mod coefficients;
mod colmez;
mod components;
mod lseries;
mod points;
mod product;
mod steps;

#[cfg(test)]
mod colmez_tests;
#[cfg(test)]
mod tests;

pub(super) use components::require_among;
pub(super) use steps::{demand, prove};
