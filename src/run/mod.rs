//! How a long job runs: on threads and ranks, within a memory budget, with checkpoints.
//!
//! A *rank* is one process of a job under MPI; a job without MPI has one. A *checkpoint* is a value that is saved in
//! the work folder of the job, so that a later run can resume from it.
//!
//! Nothing here knows what is being computed. A job states values that can be made more precise
//! ([`memo::Approximations`]), and nodes that can be joined in a tree ([`tree::Node`]), such as the factors of a
//! polynomial. A [`runner::Runner`] decides where each is computed, and where it is kept.

pub(crate) mod budget;
pub(crate) mod checksum;
mod folder;
pub(crate) mod integers;
pub(crate) mod limits;
pub(crate) mod memo;
pub(crate) mod pools;
pub(crate) mod runner;
pub(crate) mod serialise;
pub(crate) mod tree;
pub(crate) mod units;
pub(crate) mod vector;

#[cfg(test)]
mod tests;
