//! The p-adic numbers: the unramified extensions of Z_2, and the finite extensions of Q_p.

pub(crate) mod local_field;
pub(crate) mod local_roots;
pub(crate) mod padic_roots;
pub(crate) mod product_tree;
pub(crate) mod zq;

#[cfg(test)]
mod tests;
