//! Lattices over Z: their cosets, their reduced bases and short vectors, and integer relations.

pub(crate) mod cosets;
pub(crate) mod reduction;
pub(crate) mod relations;
pub(crate) mod shortest;
