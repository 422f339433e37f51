//! Arithmetic that knows nothing of curves: rings and polynomials, finite and p-adic fields, complex balls, products by
//! the FFT, and the lattices that recognise algebraic numbers.

pub(crate) mod complex;
pub(crate) mod cyclotomic;
pub(crate) mod dual;
pub(crate) mod extension;
pub(crate) mod fft;
pub(crate) mod finite;
pub(crate) mod ground_field;
pub(crate) mod lattice;
pub(crate) mod linear;
pub(crate) mod padic;
pub(crate) mod poly;
mod product_tree;
pub(crate) mod radical_algebra;
pub(crate) mod ring;
pub(crate) mod smooth;

#[cfg(test)]
mod tests;
