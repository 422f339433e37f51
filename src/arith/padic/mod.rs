//! The p-adic numbers: Z_p, the unramified extensions of Z_2, and the finite extensions of Q_p.

pub(crate) mod local_field;
pub(crate) mod product_tree;
pub(crate) mod roots;
pub(crate) mod zp;
pub(crate) mod zq;

#[cfg(test)]
mod tests;
