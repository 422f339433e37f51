//! Products, inverses and norms in F_p[t]/(m) for a prime of one word, over FLINT's `fq_nmod`.
//!
//! An element is the list of its coefficients from the constant term: reduced modulo p, without leading zeros, and
//! shorter than that of m.

use flint3_sys as flint;

use crate::sys::int::Int;

/// A polynomial over F_p that FLINT allocates and writes.
struct Output(flint::nmod_poly_struct);

impl Output {
    fn new(prime: u64) -> Self {
        crate::sys::caches::free_at_thread_end();
        let mut raw = flint::nmod_poly_struct::default();
        unsafe { flint::nmod_poly_init(&mut raw, prime) };
        Self(raw)
    }

    fn coefficients(&self) -> Vec<u64> {
        match self.0.length as usize {
            0 => Vec::new(),
            length => unsafe { std::slice::from_raw_parts(self.0.coeffs, length) }.to_vec(),
        }
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        unsafe { flint::nmod_poly_clear(&mut self.0) }
    }
}

/// Returns a polynomial that shares the memory of `coefficients`. FLINT may only read it, and only while they live.
fn view(coefficients: &[u64], prime: &flint::nmod_t) -> flint::nmod_poly_struct {
    let length = coefficients.len() as i64;
    let mod_ = flint::nmod_t { n: prime.n, ninv: prime.ninv, norm: prime.norm };
    flint::nmod_poly_struct { coeffs: coefficients.as_ptr().cast_mut(), alloc: length, length, mod_ }
}

/// Returns the coefficients of a monic irreducible polynomial over F_p of this positive degree, with few terms.
pub(crate) fn sparse_irreducible(prime: u64, degree: usize) -> Vec<u64> {
    assert!(prime > 1 && degree > 0);
    let mut polynomial = Output::new(prime);
    unsafe { flint::nmod_poly_minimal_irreducible(&mut polynomial.0, degree as u64) };
    polynomial.coefficients()
}

/// Returns the exponents of the terms of an irreducible polynomial over F_2 of this degree, with the fewest terms.
pub(crate) fn sparse_binary_irreducible(degree: usize) -> Vec<usize> {
    let coefficients = sparse_irreducible(2, degree);
    (0..=degree).filter(|&i| coefficients[i] == 1).collect()
}

/// FLINT's description of a field F_p\[t\]/(m), for a prime p of one word.
pub(crate) struct FqNmod(flint::fq_nmod_ctx_struct);

// SAFETY: FLINT only reads a context once it is initialised, and its memory belongs to no thread.
unsafe impl Send for FqNmod {}
unsafe impl Sync for FqNmod {}

impl FqNmod {
    /// Returns the field that a monic irreducible `modulus` defines over F_p.
    pub(crate) fn new(prime: u64, modulus: &[u64]) -> Self {
        assert!(prime > 1 && modulus.len() > 1 && modulus.last() == Some(&1));
        let mut residues = flint::nmod_t::default();
        let mut context = flint::fq_nmod_ctx_struct::default();
        unsafe {
            flint::nmod_init(&mut residues, prime);
            flint::fq_nmod_ctx_init_modulus(&mut context, &view(modulus, &residues), c"t".as_ptr());
        }
        Self(context)
    }

    pub(crate) fn product(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let prime = &self.0.mod_;
        let mut product = Output::new(prime.n);
        unsafe { flint::fq_nmod_mul(&mut product.0, &view(a, prime), &view(b, prime), &self.0) };
        product.coefficients()
    }

    /// Returns 1/a, for an `a` that is not zero.
    pub(crate) fn inverse(&self, a: &[u64]) -> Vec<u64> {
        assert!(!a.is_empty(), "zero has no inverse");
        let prime = &self.0.mod_;
        let mut inverse = Output::new(prime.n);
        unsafe { flint::fq_nmod_inv(&mut inverse.0, &view(a, prime), &self.0) };
        inverse.coefficients()
    }

    /// Returns the norm of `a` to F_p.
    pub(crate) fn norm(&self, a: &[u64]) -> Int {
        Int::with(|norm| unsafe { flint::fq_nmod_norm(norm, &view(a, &self.0.mod_), &self.0) })
    }
}

impl Drop for FqNmod {
    fn drop(&mut self) {
        unsafe { flint::fq_nmod_ctx_clear(&mut self.0) }
    }
}
