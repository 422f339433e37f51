//! Curves over Q and over quadratic fields, from their invariants: Mestre's algorithm, with minimal and reduced models.
//!
//! `model.rs` has the steps in order. `conic.rs` finds a point on Mestre's conic, and so a sextic. `minimal.rs` and
//! `weierstrass.rs` lower its discriminant, and `reduction.rs` its coefficients.

mod automorphisms;
mod conic;
mod factoring;
mod lattice;
mod metric;
mod minimal;
mod model;
mod number_field;
mod prime;
mod reduction;
mod sextic;
mod tree;
mod weierstrass;

#[cfg(test)]
mod tests;

pub(crate) use model::{MinimalModel, Outcome, model_over, model_over_rationals};
pub(crate) use number_field::{Number, NumberField};
