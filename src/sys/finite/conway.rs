//! Conway polynomials, from FLINT's table.

use flint3_sys as flint;

use crate::sys::int::Int;

/// The coefficients from the constant term, if the table holds the polynomial.
pub(crate) fn conway_polynomial(prime: &Int, degree: usize) -> Option<Vec<Int>> {
    let prime = prime.to_usize().filter(|_| prime.is_probable_prime() && degree > 0)?;
    let mut coefficients = vec![0u64; degree + 1];
    let found = unsafe { flint::_nmod_poly_conway(coefficients.as_mut_ptr(), prime as u64, degree as i64) };
    (found != 0).then(|| coefficients.into_iter().map(Int::from).collect())
}
