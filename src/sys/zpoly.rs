//! Polynomials over Z as lists of coefficients, the constant term first, over FLINT's `fmpz_poly`.

use flint3_sys as flint;

use super::guarded;
use super::int::Int;
use crate::error::Result;

/// Returns a polynomial that shares the memory of `coefficients`. FLINT may only read it, and only while they live.
pub(super) fn view(coefficients: &[Int]) -> flint::fmpz_poly_struct {
    assert!(coefficients.last().is_none_or(|leading| !leading.is_zero()));
    let length = coefficients.len() as i64;
    flint::fmpz_poly_struct { coeffs: coefficients.as_ptr().cast_mut().cast(), alloc: length, length }
}

/// Returns the coefficients of a·b. Leading zeros of the factors are kept, and an empty factor gives an empty list.
pub(crate) fn multiply(a: &[Int], b: &[Int]) -> Vec<Int> {
    let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    if short.is_empty() {
        return Vec::new();
    }
    super::caches::free_at_thread_end();
    let mut product = vec![Int::ZERO; a.len() + b.len() - 1];
    let m = long.len() as i64;
    let n = short.len() as i64;
    unsafe { flint::_fmpz_poly_mul(product.as_mut_ptr().cast(), long.as_ptr().cast(), m, short.as_ptr().cast(), n) };
    product
}

/// Returns whether a polynomial of positive degree, without leading zeros, is irreducible over Q.
pub(crate) fn is_irreducible(polynomial: &[Int]) -> Result<bool> {
    assert!(polynomial.len() > 1);
    let view = view(polynomial);
    let mut irreducible = false;
    guarded(|| unsafe {
        let mut factors = flint::fmpz_poly_factor_struct::default();
        flint::fmpz_poly_factor_init(&mut factors);
        flint::fmpz_poly_factor(&mut factors, &view);
        irreducible = factors.num == 1 && *factors.exp == 1;
        flint::fmpz_poly_factor_clear(&mut factors);
    })?;
    Ok(irreducible)
}

/// Returns FLINT's Hilbert class polynomial of a negative discriminant. Tests compare ours with it.
#[cfg(test)]
pub(crate) fn hilbert_class_polynomial(discriminant: i64) -> Result<Vec<Int>> {
    let mut polynomial = flint::fmpz_poly_struct::default();
    unsafe { flint::fmpz_poly_init(&mut polynomial) };
    guarded(|| unsafe { flint::acb_modular_hilbert_class_poly(&mut polynomial, discriminant) })?;
    unsafe {
        let coefficients = (0..polynomial.length as usize).map(|i| Int::copy_of(polynomial.coeffs.add(i))).collect();
        flint::fmpz_poly_clear(&mut polynomial);
        Ok(coefficients)
    }
}
