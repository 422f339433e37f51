//! Finite fields, and polynomials of large degree over them, by FLINT.

pub(crate) mod conway;
pub(crate) mod fq_nmod;
pub(crate) mod modular;
