//! Real and complex numbers, each with a proved bound on its error.

pub(crate) mod balls;
pub(crate) mod discs;
pub(crate) mod product_tree;
pub(crate) mod real_balls;
