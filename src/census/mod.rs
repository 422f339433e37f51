//! The ordinary curves over small fields of characteristic 2: their isogeny classes, and the curves of a class that
//! have CM by the maximal order.

mod character_sums;
pub(crate) mod classes;
pub(crate) mod large_degree;
pub(crate) mod maximal;
pub(crate) mod selection;
pub(crate) mod tables;

#[cfg(test)]
mod tests;

/// The largest d for which all curves over F_(2^d) are enumerated.
pub(crate) const MAX_DEGREE: usize = 12;
