//! Polynomials of large degree modulo a prime, over FLINT's `fmpz_mod_poly`.

pub(crate) mod extension;

use std::rc::Rc;

use flint3_sys as flint;

use crate::context::{Context, Random};
use crate::error::Result;
use crate::sys::guarded;
use crate::sys::int::Int;

/// A prime p, and FLINT's description of F_p.
struct Modulus {
    prime: Int,
    context: flint::fmpz_mod_ctx_struct,
}

impl Drop for Modulus {
    fn drop(&mut self) {
        unsafe { flint::fmpz_mod_ctx_clear(&mut self.context) }
    }
}

/// FLINT squares polynomials of this many bits in all within a fifth of a second. Measured.
const WORK_AT_ONCE: usize = 1 << 24;

/// A polynomial over F_p.
pub(crate) struct ModularPolynomial {
    raw: flint::fmpz_mod_poly_struct,
    modulus: Rc<Modulus>,
}

impl ModularPolynomial {
    /// Returns the reduction modulo `prime` of the polynomial with these coefficients, from the constant term.
    pub(crate) fn new(coefficients: &[Int], prime: &Int) -> Self {
        assert!(*prime > 1);
        let mut context = flint::fmpz_mod_ctx_struct::default();
        unsafe { flint::fmpz_mod_ctx_init(&mut context, &prime.0) };
        Self::over(Rc::new(Modulus { prime: prime.clone(), context }), coefficients)
    }

    /// Returns the polynomial with these coefficients, over a field that FLINT has already prepared.
    fn over(modulus: Rc<Modulus>, coefficients: &[Int]) -> Self {
        let mut raw = flint::fmpz_mod_poly_struct::default();
        unsafe {
            flint::fmpz_mod_poly_init(&mut raw, &modulus.context);
            for (i, c) in coefficients.iter().enumerate().rev() {
                let residue = c.modulo(&modulus.prime);
                flint::fmpz_mod_poly_set_coeff_fmpz(&mut raw, i as i64, &residue.0, &modulus.context);
            }
        }
        Self { raw, modulus }
    }

    /// Returns the polynomial over the same field that `fill` writes, given its address and FLINT's context. Fails if
    /// FLINT raises an exception, as it may if the modulus is not prime.
    fn derive(
        &self,
        mut fill: impl FnMut(*mut flint::fmpz_mod_poly_struct, *const flint::fmpz_mod_ctx_struct),
    ) -> Result<Self> {
        let mut result = Self::over(self.modulus.clone(), &[]);
        guarded(|| fill(&mut result.raw, &self.modulus.context))?;
        Ok(result)
    }

    /// Returns the degree, with 0 for the zero polynomial.
    pub(crate) fn degree(&self) -> usize {
        (self.raw.length as usize).saturating_sub(1)
    }

    /// Returns the coefficients from the constant term, each between 0 and p − 1.
    pub(crate) fn coefficients(&self) -> Vec<Int> {
        (0..self.raw.length as usize).map(|i| Int::copy_of(unsafe { self.raw.coeffs.add(i) })).collect()
    }

    /// Returns the values at `points`, which must be reduced modulo p, by a tree of remainders.
    pub(crate) fn values_at(&self, points: &[Int]) -> Result<Vec<Int>> {
        let mut values = vec![Int::ZERO; points.len()];
        let target = values.as_mut_ptr().cast();
        guarded(|| unsafe {
            let context = &self.modulus.context;
            flint::fmpz_mod_poly_evaluate_fmpz_vec(
                target,
                &self.raw,
                points.as_ptr().cast(),
                points.len() as i64,
                context,
            )
        })?;
        Ok(values)
    }

    pub(crate) fn is_squarefree(&self) -> Result<bool> {
        let derivative = self.derive(|r, c| unsafe { flint::fmpz_mod_poly_derivative(r, &self.raw, c) })?;
        Ok(self.gcd(&derivative)?.raw.length == 1)
    }

    pub(crate) fn is_irreducible(&self) -> Result<bool> {
        let mut irreducible = false;
        guarded(|| {
            irreducible = unsafe { flint::fmpz_mod_poly_is_irreducible(&self.raw, &self.modulus.context) } != 0
        })?;
        Ok(irreducible && self.degree() > 0)
    }

    fn gcd(&self, other: &Self) -> Result<Self> {
        self.derive(|r, c| unsafe { flint::fmpz_mod_poly_gcd(r, &self.raw, &other.raw, c) })
    }

    /// Returns gcd(self, (x + shift)^exponent − subtrahend).
    ///
    /// FLINT takes the leading bits of the exponent. For a large polynomial the others follow one by one, so that the
    /// context can cancel the work between them.
    pub(crate) fn gcd_with_power(
        &self,
        shift: &Int,
        exponent: &Int,
        subtrahend: &[Int],
        context: &Context,
    ) -> Result<Self> {
        let length = self.raw.length;
        let inverse = self.derive(|r, c| unsafe {
            flint::fmpz_mod_poly_reverse(r, &self.raw, length, c);
            flint::fmpz_mod_poly_inv_series(r, r, length, c);
        })?;
        let bits_at_once = WORK_AT_ONCE / (length as usize * self.modulus.prime.bits());
        let later_bits = exponent.bits().saturating_sub(bits_at_once.max(1));
        let leading = exponent >> later_bits;
        let mut power = self.derive(|r, c| unsafe {
            flint::fmpz_mod_poly_powmod_linear_fmpz_preinv(r, &shift.0, &leading.0, &self.raw, &inverse.raw, c);
        })?;
        let linear = Self::over(self.modulus.clone(), &[shift.clone(), Int::ONE]);
        for bit in (0..later_bits).rev() {
            context.heartbeat()?;
            power = self.derive(|r, c| unsafe {
                flint::fmpz_mod_poly_mulmod_preinv(r, &power.raw, &power.raw, &self.raw, &inverse.raw, c);
                if exponent.bit(bit) {
                    flint::fmpz_mod_poly_mul(r, r, &linear.raw, c);
                    flint::fmpz_mod_poly_rem(r, r, &self.raw, c);
                }
            })?;
        }
        let subtrahend = Self::over(self.modulus.clone(), subtrahend);
        self.gcd(&self.derive(|r, c| unsafe { flint::fmpz_mod_poly_sub(r, &power.raw, &subtrahend.raw, c) })?)
    }

    /// Splits a product of distinct linear factors in two. For an odd p, the first part has the roots x at which x + r
    /// is a square other than 0, for a random r. For p = 2 it has the root 0.
    fn split(&self, random: &mut Random, context: &Context) -> Result<[Self; 2]> {
        context.heartbeat()?;
        let prime = &self.modulus.prime;
        let factor = if *prime == 2 {
            Self::over(self.modulus.clone(), &[Int::ZERO, Int::ONE])
        } else {
            self.gcd_with_power(&Int::random_below(prime, random), &(prime >> 1), &[Int::ONE], context)?
        };
        let cofactor = self.derive(|r, c| unsafe { flint::fmpz_mod_poly_div(r, &self.raw, &factor.raw, c) })?;
        Ok([factor, cofactor])
    }

    /// Returns the distinct roots in F_p of a nonzero polynomial, in an order that `random` decides. They are split off
    /// only when asked for, so the first costs a fraction of them all.
    pub(crate) fn roots(self, random: Random, context: &Context) -> Result<Roots> {
        let monic = self.derive(|r, c| unsafe { flint::fmpz_mod_poly_make_monic(r, &self.raw, c) })?;
        let split = match monic.degree() {
            0 | 1 => monic,
            _ => monic.gcd_with_power(&Int::ZERO, &self.modulus.prime, &[Int::ZERO, Int::ONE], context)?,
        };
        Ok(Roots { total: split.degree(), pending: vec![split], random, context: context.clone() })
    }
}

impl Drop for ModularPolynomial {
    fn drop(&mut self) {
        unsafe { flint::fmpz_mod_poly_clear(&mut self.raw, &self.modulus.context) }
    }
}

/// Splits sets of roots until one has a single root, and returns that, or `None` if no root is left.
///
/// `pending` is the stack of the sets that are still to be split, and `size` counts the roots in a set. Of the two
/// parts that `split` returns, the smaller is split first, or the second if they have the same size. The curve of a
/// seed depends on this order.
pub(crate) fn next_singleton<S>(
    pending: &mut Vec<S>,
    size: impl Fn(&S) -> usize,
    mut split: impl FnMut(S) -> Result<[S; 2]>,
) -> Result<Option<S>> {
    while let Some(set) = pending.pop() {
        match size(&set) {
            0 => {}
            1 => return Ok(Some(set)),
            _ => {
                let mut parts = split(set)?;
                parts.sort_by_key(|part| std::cmp::Reverse(size(part)));
                pending.extend(parts);
            }
        }
    }
    Ok(None)
}

/// The distinct roots in F_p of a polynomial, which the method of Cantor and Zassenhaus [Gathen–Gerhard 2003] splits
/// off one at a time.
pub(crate) struct Roots {
    /// The number of distinct roots, with those that have been returned.
    pub(crate) total: usize,
    /// The monic products of distinct linear factors that are still to be split.
    pending: Vec<ModularPolynomial>,
    random: Random,
    context: Context,
}

impl Roots {
    /// Returns all roots that are left.
    pub(crate) fn all(mut self) -> Result<Vec<Int>> {
        std::iter::from_fn(|| self.next_root().transpose()).collect()
    }

    /// Returns the next root, between 0 and p − 1, or `None` after the last.
    pub(crate) fn next_root(&mut self) -> Result<Option<Int>> {
        self.context.heartbeat()?;
        let split = |f: ModularPolynomial| f.split(&mut self.random, &self.context);
        let linear = next_singleton(&mut self.pending, ModularPolynomial::degree, split)?;
        Ok(linear.map(|f| (-Int::copy_of(f.raw.coeffs)).modulo(&f.modulus.prime)))
    }
}
