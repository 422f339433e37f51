//! The roots of polynomials of large degree over any finite field, over FLINT's `fq_poly`.
//!
//! An element of F_p\[t\]/(m) is the list of its coefficients from the constant term, each between 0 and p − 1, without
//! leading zeros.
//!
//! Prime fields keep their own polynomials in the parent module, whose powers can be cancelled and are faster. At
//! degree 1,000 modulo 2¹²⁷ − 1, the first root takes 0.5 s there and 0.85 s here. Both split in the order of
//! [`next_singleton`].

use std::rc::Rc;

use flint3_sys as flint;

use super::{ModularPolynomial, next_singleton};
use crate::context::Random;
use crate::error::Result;
use crate::sys::int::Int;
use crate::sys::{guarded, zpoly};

/// The field F_q with q = prime^degree, and FLINT's description of it.
struct Field {
    prime: Int,
    degree: usize,
    context: flint::fq_ctx_struct,
}

impl Drop for Field {
    fn drop(&mut self) {
        unsafe { flint::fq_ctx_clear(&mut self.context) }
    }
}

/// A polynomial over F_q.
struct Polynomial {
    raw: flint::fq_poly_struct,
    field: Rc<Field>,
}

impl Polynomial {
    fn new(field: &Rc<Field>, coefficients: &[Vec<Int>]) -> Self {
        let mut raw = flint::fq_poly_struct::default();
        unsafe { flint::fq_poly_init(&mut raw, &field.context) };
        for (i, c) in coefficients.iter().enumerate().rev() {
            assert!(c.len() <= field.degree);
            unsafe { flint::fq_poly_set_coeff(&mut raw, i as i64, &zpoly::view(c), &field.context) };
        }
        Self { raw, field: field.clone() }
    }

    /// Returns the polynomial over the same field that `fill` writes, given its address and FLINT's context.
    fn derive(&self, mut fill: impl FnMut(*mut flint::fq_poly_struct, *const flint::fq_ctx_struct)) -> Result<Self> {
        let mut result = Self::new(&self.field, &[]);
        guarded(|| fill(&mut result.raw, &self.field.context))?;
        Ok(result)
    }

    /// Returns the degree, with 0 for the zero polynomial.
    fn degree(&self) -> usize {
        (self.raw.length as usize).saturating_sub(1)
    }

    /// Returns the root of a monic linear polynomial.
    fn root(&self) -> Vec<Int> {
        assert_eq!(self.degree(), 1);
        let constant = unsafe { &*self.raw.coeffs };
        let opposite = |i: usize| (-Int::copy_of(unsafe { constant.coeffs.add(i) })).modulo(&self.field.prime);
        (0..constant.length as usize).map(opposite).collect()
    }

    /// Returns gcd(self, b^e + b^(e²) + … + b^(e^terms) − subtrahend), for the `base` b and the `exponent` e.
    fn gcd_with_powers(&self, base: Self, exponent: &Int, terms: usize, subtrahend: Self) -> Result<Self> {
        let length = self.raw.length;
        let reverse = self.derive(|r, c| unsafe { flint::fq_poly_reverse(r, &self.raw, length, c) })?;
        let inverse = self.derive(|r, c| unsafe { flint::fq_poly_inv_series_newton(r, &reverse.raw, length, c) })?;
        let mut power = base;
        let mut rest = subtrahend;
        for _ in 0..terms {
            power = self.derive(|r, c| unsafe {
                flint::fq_poly_powmod_fmpz_binexp_preinv(r, &power.raw, &exponent.0, &self.raw, &inverse.raw, c)
            })?;
            rest = self.derive(|r, c| unsafe { flint::fq_poly_sub(r, &rest.raw, &power.raw, c) })?;
        }
        self.derive(|r, c| unsafe { flint::fq_poly_gcd(r, &self.raw, &rest.raw, c) })
    }

    /// Splits a product of distinct linear factors at random in two, each with about half of them.
    fn split(&self, random: &mut Random) -> Result<[Self; 2]> {
        let Field { prime, degree, .. } = &*self.field;
        let mut r: Vec<Int> = (0..*degree).map(|_| Int::random_below(prime, random)).collect();
        while r.last().is_some_and(Int::is_zero) {
            r.pop();
        }
        let polynomial = |coefficients: &[Vec<Int>]| Self::new(&self.field, coefficients);
        let factor = if *prime == 2 {
            // At a root, Tr(r·x) is the sum of the next n squares of r·x.
            self.gcd_with_powers(polynomial(&[Vec::new(), r]), prime, *degree, polynomial(&[]))?
        } else {
            // (x + r)^((q − 1)/2) − 1
            let half = &prime.pow(*degree) >> 1;
            self.gcd_with_powers(polynomial(&[r, vec![Int::ONE]]), &half, 1, polynomial(&[vec![Int::ONE]]))?
        };
        let cofactor = self.derive(|r, c| unsafe { flint::fq_poly_div(r, &self.raw, &factor.raw, c) })?;
        Ok([factor, cofactor])
    }
}

impl Drop for Polynomial {
    fn drop(&mut self) {
        unsafe { flint::fq_poly_clear(&mut self.raw, &self.field.context) }
    }
}

/// The distinct roots in F_q of a polynomial, which the method of Cantor and Zassenhaus [Gathen–Gerhard 2003] splits
/// off one at a time. Their order depends on the caller's random numbers alone.
pub(crate) struct ExtensionRoots {
    /// The monic products of distinct linear factors that are still to be split.
    pending: Vec<Polynomial>,
}

impl ExtensionRoots {
    /// Prepares to find the roots of the nonzero polynomial with these `coefficients`, in the field that the monic
    /// irreducible `modulus` defines over F_p.
    pub(crate) fn new(coefficients: &[Vec<Int>], prime: &Int, modulus: &[Int]) -> Result<Self> {
        let modulus = ModularPolynomial::new(modulus, prime);
        let mut context = flint::fq_ctx_struct::default();
        guarded(|| unsafe {
            flint::fq_ctx_init_modulus(&mut context, &modulus.raw, &modulus.modulus.context, c"t".as_ptr())
        })?;
        let field = Rc::new(Field { prime: prime.clone(), degree: modulus.degree(), context });
        let f = Polynomial::new(&field, coefficients);
        let mut split = f.derive(|r, c| unsafe { flint::fq_poly_make_monic(r, &f.raw, c) })?;
        if split.degree() > 1 {
            // x^q − x is the product of all linear polynomials.
            let x = || Polynomial::new(&field, &[Vec::new(), vec![Int::ONE]]);
            split = split.gcd_with_powers(x(), &prime.pow(field.degree), 1, x())?;
        }
        Ok(Self { pending: vec![split] })
    }

    /// Returns the coefficients of the next root, or `None` after the last.
    pub(crate) fn next_root(&mut self, random: &mut Random) -> Result<Option<Vec<Int>>> {
        Ok(next_singleton(&mut self.pending, Polynomial::degree, |f| f.split(random))?.map(|f| f.root()))
    }
}
