//! Products of large integers and of polynomials over Z, by the fast Fourier transform.

pub(crate) mod circulant;
pub(crate) mod convolution;
pub(crate) mod rows;
pub(crate) mod signed;
pub(crate) mod transform;
