//! Lattices over Z: their short vectors, and integer relations.

pub(crate) mod enumeration;
pub(crate) mod relations;
pub(crate) mod shortest;
