//! The complex-analytic engine: theta constants at the period matrices of one Galois orbit at a time.
//!
//! The method is that of [Streng 2014] and [Enge–Thomé 2013], with two changes. Most points are reached from a
//! neighbour by a (2,2)-isogeny ([`surface`]). And the others are evaluated from roots of a few exponentials that all
//! share ([`exponentials`], [`series`], [`evaluation`]). Every value is a disc with a proved radius.

mod cost;
mod derivation;
mod evaluation;
mod exponentials;
mod first_pass;
mod incidence;
mod isogeny_walk;
mod level;
mod null_point;
mod orbit;
mod polynomials;
mod precision;
mod series;
mod surface;
#[cfg(test)]
mod tests;
mod traces;

pub(super) use cost::{cost, scratch_bytes};
pub(super) use derivation::are_invariant;
pub(crate) use exponentials::Exponentials;
pub(crate) use incidence::{component_of_first_point, is_of_first_type};
pub(crate) use isogeny_walk::{Evaluator, Functions, IsogenyWalk};
pub(crate) use orbit::GaloisOrbit;
pub(crate) use polynomials::PointPolynomials;
pub(crate) use traces::streng_sign_of_w;
