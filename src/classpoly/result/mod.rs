//! Exact class polynomials: their types, their arithmetic, and their images modulo a prime.
//!
//! A [`ClassPolynomials`] holds [`Component`]s, each of which has one [`Polynomial`] for each function of the
//! invariants.

mod arithmetic;
mod class_polynomials;
mod component;
mod orientation;
mod polynomial;
mod residues;
mod status;
mod symmetry;
#[cfg(test)]
mod tests;

pub use class_polynomials::ClassPolynomials;
pub use component::Component;
pub(crate) use component::{polynomial_name, values_at_root};
pub(crate) use orientation::conjugates;
pub use polynomial::Polynomial;
pub(crate) use residues::{Images, Residues};
pub use status::ProofStatus;
pub(crate) use symmetry::Symmetry;
