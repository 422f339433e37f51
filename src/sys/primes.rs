//! Primality, lists of primes, and factoring with bounded effort.

use flint3_sys as flint;

use super::int::Int;
use super::pari;
use crate::context::Context;
use crate::error::{ErrorKind, Result};

/// The most bits of a prime that FLINT is asked to prove, which takes it up to a second. It cannot be stopped, and is
/// slower than PARI beyond.
const FLINT_PROOF_BITS: usize = 700;

/// Pairs (n, b) for which a few seconds of the elliptic curve method find the primes of b bits in a number of up to n
/// bits.
const FACTORING_REACH: [(usize, usize); 5] = [(256, 58), (640, 50), (1500, 46), (4500, 40), (9000, 32)];

/// The bound B1 and the number of curves with which the elliptic curve method finds a third of the primes of
/// 18, 20, …, 58 bits. These are the figures of FLINT's `fmpz_factor_smooth`.
#[rustfmt::skip]
const CURVE_TUNING: [(u64, u64); 21] = [
    (17, 2), (19, 5), (25, 8), (32, 10), (47, 11), (67, 13), (102, 13), (126, 13), (207, 15), (293, 16), (415, 17),
    (610, 18), (920, 18), (1270, 20), (1800, 20), (2650, 20), (3850, 21), (5300, 22), (8500, 22), (10000, 26),
    (12000, 33),
];

/// The number of elliptic curves that are tried in one call of FLINT. They share their tables, and take a fraction of a
/// second.
const CURVES_AT_A_TIME: u64 = 4;

/// FLINT's generator of random numbers, from its fixed first state.
struct FlintRandom(flint::flint_rand_struct);

impl FlintRandom {
    fn new() -> Self {
        let mut state = flint::flint_rand_struct::default();
        unsafe { flint::flint_rand_init(&mut state) };
        Self(state)
    }
}

impl Drop for FlintRandom {
    fn drop(&mut self) {
        unsafe { flint::flint_rand_clear(&mut self.0) }
    }
}

impl Int {
    /// Returns whether this integer passes the Baillie–PSW test of primality, which has no known counterexample.
    pub(crate) fn is_probable_prime(&self) -> bool {
        super::caches::free_at_thread_end();
        *self > 1 && unsafe { flint::fmpz_is_probabprime(&self.0) != 0 }
    }

    /// Returns whether this integer is prime, with a proof: by Pocklington, Morrison or APR-CL in FLINT, and for a
    /// large number by ECPP in PARI. Fails if the context cancels the work.
    pub(crate) fn is_proved_prime(&self, context: &Context) -> Result<bool> {
        if !self.is_probable_prime() {
            return Ok(false);
        }
        if self.bits() > FLINT_PROOF_BITS {
            match pari::evaluate_long(&format!("isprime({self},3)"), context) {
                // PARI belongs to the host program, or its memory ran out.
                Err(error) if error.kind() == ErrorKind::Internal => {}
                answer => return Ok(answer?.int()? == 1),
            }
        }
        Ok(unsafe { flint::fmpz_is_prime(&self.0) == 1 })
    }

    /// Returns the prime factors, in increasing order, of a positive integer that is small enough for PARI's quadratic
    /// sieve.
    pub(crate) fn primes_by_sieve(&self, context: &Context) -> Result<Vec<Int>> {
        pari::evaluate_long(&format!("factor({self})[,1]"), context)?.each(pari::Value::int)
    }

    /// Returns the prime factors of up to about `bits` bits, and the cofactor if that is prime, for a number without
    /// tiny prime factors.
    ///
    /// This repeats the search by elliptic curves that FLINT makes in [`Self::factor_up_to`], because FLINT's cannot be
    /// stopped. Here a few curves run at a time, and the context can cancel the work between them.
    pub(crate) fn primes_by_curves(&self, bits: usize, context: &Context) -> Result<Vec<Int>> {
        let mut random = FlintRandom::new();
        let mut primes = Vec::new();
        let mut rest = self.clone();
        let last = (bits.div_ceil(2).saturating_sub(9)).min(CURVE_TUNING.len() - 1);
        for (bound, curves) in CURVE_TUNING.into_iter().take(last + 1).skip(last % 3).step_by(3) {
            let mut curves_left = curves;
            while curves_left > 0 && rest != 1 {
                context.heartbeat()?;
                let batch = curves_left.min(CURVES_AT_A_TIME);
                curves_left -= batch;
                let Some(divisor) = rest.divisor_by_curves(batch, bound, &mut random) else { continue };
                for (prime, _) in divisor.factor() {
                    (_, rest) = rest.remove(&prime);
                    primes.push(prime);
                }
                if rest.is_probable_prime() {
                    primes.push(std::mem::replace(&mut rest, Int::ONE));
                }
                curves_left = curves;
            }
        }
        Ok(primes)
    }

    /// Returns a divisor above 1 of this odd composite, or `None` if so many elliptic `curves` find none with B1 =
    /// `bound` and B2 = 100·B1. A number of one word is returned whole, since it is cheap to factor.
    fn divisor_by_curves(&self, curves: u64, bound: u64, random: &mut FlintRandom) -> Option<Int> {
        if self.bits() <= 64 {
            return Some(self.clone());
        }
        let divisor =
            Int::with(|f| unsafe { flint::fmpz_factor_ecm(f, curves, bound, 100 * bound, &mut random.0, &self.0) });
        (divisor > 1 && divisor.divides(self)).then_some(divisor)
    }

    /// Finds the prime factors of up to about `bits` bits of a nonzero integer, and the cofactor if that is prime.
    /// Returns the probable primes with their exponents, in increasing order, and the composite rest or 1.
    pub(crate) fn factor_up_to(&self, bits: usize) -> (Vec<(Int, usize)>, Int) {
        assert!(!self.is_zero(), "zero has no factorisation");
        let mut found = flint::fmpz_factor_struct::default();
        let mut primes: Vec<Int> = unsafe {
            flint::fmpz_factor_init(&mut found);
            flint::fmpz_factor_smooth(&mut found, &self.abs().0, bits as i64, 0);
            let factors = (0..found.num as usize).map(|i| Int::copy_of(found.p.add(i))).collect();
            flint::fmpz_factor_clear(&mut found);
            factors
        };
        primes.retain(Int::is_probable_prime);
        primes.sort();
        primes.dedup();
        let mut rest = self.abs();
        let mut factors = Vec::new();
        for prime in primes {
            let (exponent, cofactor) = rest.remove(&prime);
            rest = cofactor;
            factors.push((prime, exponent));
        }
        (factors, rest)
    }

    /// Returns the `bits` with which [`Self::factor_up_to`] takes a few seconds on this number, or `None` if the number
    /// is too large for any.
    pub(crate) fn factoring_reach(&self) -> Option<usize> {
        FACTORING_REACH.into_iter().find(|(size, _)| self.bits() <= *size).map(|(_, reach)| reach)
    }

    /// Returns all prime factors with their exponents, in increasing order, of a nonzero integer that is small or
    /// smooth.
    pub(crate) fn factor(&self) -> Vec<(Int, usize)> {
        let mut bits = 32;
        loop {
            match self.factor_up_to(bits) {
                (factors, rest) if rest == 1 => return factors,
                _ => bits += 16,
            }
        }
    }

    /// Returns the absolute value of this small nonzero integer, divided by its largest square factor.
    pub(crate) fn squarefree_part(&self) -> Int {
        self.factor().into_iter().filter(|(_, exponent)| exponent % 2 == 1).map(|(prime, _)| prime).product()
    }
}

/// Returns the Legendre symbol of n modulo an odd prime p.
pub(crate) fn legendre_symbol(n: u64, p: u64) -> i64 {
    assert!(p % 2 == 1, "the prime must be odd");
    unsafe { flint::n_jacobi_unsigned(n % p, p).into() }
}

/// Returns a square root of n modulo an odd prime p, or 0 if there is none.
pub(crate) fn square_root_modulo(n: u64, p: u64) -> u64 {
    assert!(p % 2 == 1, "the prime must be odd");
    unsafe { flint::n_sqrtmod(n % p, p) }
}

/// The primes above a number, in increasing order.
pub(crate) struct Primes(flint::n_primes_struct);

impl Primes {
    /// Returns the primes that are greater than `start`.
    pub(crate) fn above(start: u64) -> Self {
        let mut state = flint::n_primes_struct::default();
        unsafe {
            flint::n_primes_init(&mut state);
            if start >= 2 {
                flint::n_primes_jump_after(&mut state, start);
            }
        }
        Self(state)
    }
}

impl Iterator for Primes {
    type Item = u64;
    fn next(&mut self) -> Option<u64> {
        Some(unsafe { flint::n_primes_next(&mut self.0) })
    }
}

impl Drop for Primes {
    fn drop(&mut self) {
        unsafe { flint::n_primes_clear(&mut self.0) }
    }
}
