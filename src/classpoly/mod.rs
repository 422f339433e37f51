//! Class polynomials: the result, the engines that compute it, and the pipeline between them.
//!
//! Start with [`pipeline`], which reads like docs/method.md.

pub(crate) mod analytic;
mod assemble;
mod choice;
pub(crate) mod engine;
pub(crate) mod height;
pub(crate) mod invariants;
pub(crate) mod job;
mod lattice;
pub(crate) mod pipeline;
mod proof;
pub(crate) mod proving;
pub(crate) mod recognise;
pub(crate) mod reduction;
pub(crate) mod result;
pub(crate) mod two_adic;
pub(crate) mod verify;

#[cfg(test)]
mod tests;
