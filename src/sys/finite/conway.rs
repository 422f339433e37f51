//! Conway polynomials, from FLINT's table.

use flint3_sys as flint;

use crate::sys::int::Int;

/// Returns the coefficients of the Conway polynomial of this degree over F_p, from the constant term, or `None` if
/// FLINT's table lacks it.
pub(crate) fn conway_polynomial(prime: &Int, degree: usize) -> Option<Vec<Int>> {
    let prime = prime.to_usize().filter(|_| prime.is_probable_prime() && degree > 0)?;
    let mut coefficients = vec![0u64; degree + 1];
    let found = unsafe { flint::_nmod_poly_conway(coefficients.as_mut_ptr(), prime as u64, degree as i64) };
    (found != 0).then(|| coefficients.into_iter().map(Int::from).collect())
}
