//! Polynomials of large degree modulo a prime, over FLINT's `fmpz_mod_poly`.

pub(crate) mod extension;

use std::rc::Rc;

use flint3_sys as flint;

use crate::context::{Context, Random};
use crate::error::Result;
use crate::sys::guarded;
use crate::sys::int::Int;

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
    pub(crate) fn new(coefficients: &[Int], prime: &Int) -> Self {
        assert!(*prime > 1);
        let mut context = flint::fmpz_mod_ctx_struct::default();
        unsafe { flint::fmpz_mod_ctx_init(&mut context, &prime.0) };
        Self::over(Rc::new(Modulus { prime: prime.clone(), context }), coefficients)
    }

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

    /// The polynomial that `fill` writes. FLINT raises an exception if the modulus is not prime.
    fn derive(
        &self,
        mut fill: impl FnMut(*mut flint::fmpz_mod_poly_struct, *const flint::fmpz_mod_ctx_struct),
    ) -> Result<Self> {
        let mut result = Self::over(self.modulus.clone(), &[]);
        guarded(|| fill(&mut result.raw, &self.modulus.context))?;
        Ok(result)
    }

    /// The degree, with 0 for the zero polynomial.
    pub(crate) fn degree(&self) -> usize {
        (self.raw.length as usize).saturating_sub(1)
    }

    pub(crate) fn coefficients(&self) -> Vec<Int> {
        (0..self.raw.length as usize).map(|i| Int::copy_of(unsafe { self.raw.coeffs.add(i) })).collect()
    }

    /// The values at many residues, by a tree of remainders.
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

    /// gcd(self, (x + shift)^exponent − subtrahend).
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

    /// The distinct roots in F_p of a nonzero polynomial. They are split off only when asked for,
    /// so the first costs a fraction of them all.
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

/// Roots by the method of Cantor and Zassenhaus [Gathen–Gerhard 2003], the smaller factor first.
pub(crate) struct Roots {
    pub(crate) total: usize,
    pending: Vec<ModularPolynomial>,
    random: Random,
    context: Context,
}

impl Roots {
    /// All roots that are left, in any order.
    pub(crate) fn all(mut self) -> Result<Vec<Int>> {
        std::iter::from_fn(|| self.next_root().transpose()).collect()
    }

    pub(crate) fn next_root(&mut self) -> Result<Option<Int>> {
        while let Some(f) = self.pending.pop() {
            self.context.heartbeat()?;
            let prime = &f.modulus.prime;
            let factor = match f.degree() {
                0 => continue,
                1 => return Ok(Some((-Int::copy_of(f.raw.coeffs)).modulo(prime))),
                _ if *prime == 2 => ModularPolynomial::over(f.modulus.clone(), &[Int::ZERO, Int::ONE]),
                _ => f.gcd_with_power(
                    &Int::random_below(prime, &mut self.random),
                    &(prime >> 1),
                    &[Int::ONE],
                    &self.context,
                )?,
            };
            let cofactor = f.derive(|r, c| unsafe { flint::fmpz_mod_poly_div(r, &f.raw, &factor.raw, c) })?;
            let mut parts = [factor, cofactor];
            parts.sort_by_key(|part| std::cmp::Reverse(part.degree()));
            self.pending.extend(parts);
        }
        Ok(None)
    }
}
