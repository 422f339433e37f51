//! From the approximate product of a set of points to its exact polynomials.

mod coefficients;
mod fractions;
mod lattice;
mod products;
mod quotient;

#[cfg(test)]
pub(crate) use coefficients::Recogniser;
pub(crate) use lattice::{Lattice, Place};
pub(crate) use products::Recognise;
