//! The public requests. Each checks its options, runs the layers that it builds on, and returns a typed result.

pub(crate) mod census;
pub(crate) mod classpoly;
mod cm_curves;
pub(crate) mod curve;
mod deprecated;
mod endomorphisms;
mod field;
pub mod front_end;
pub(crate) mod given;
pub(crate) mod hilbert;
mod invariants;
pub(crate) mod lift;
pub(crate) mod proof;
pub(crate) mod reconstruct;

#[cfg(test)]
mod tests;
#[cfg(test)]
mod value_tests;
