//! The quadratic character χ of K/K0, exactly. Its L-function is
//!
//! ```text
//! L(s) = ζ_K(s)/ζ_K0(s) = ∏ 1/(1 − χ(𝔭)·N𝔭⁻ˢ) = Σ a_m·m⁻ˢ,
//! ```
//!
//! where 𝔭 runs over the primes of K0, and χ(𝔭) is 1, 0 or −1 as 𝔭 splits, ramifies or is inert in K.

use super::order::Order;
use super::quartic_field::QuarticField;
use crate::context::Context;
use crate::error::Result;
use crate::sys::int::Int;
use crate::sys::primes::{Primes, legendre_symbol, square_root_modulo};

/// The number of primes between two reports of progress.
const PRIMES_IN_A_STEP: usize = 1 << 12;

/// A prime 𝔭 of the real subfield K0, by its norm and its splitting in K.
#[derive(Clone, Copy)]
pub(super) struct RealPrime {
    pub(super) norm: u64,
    /// The value χ(𝔭), which is 1, 0 or −1 as 𝔭 splits, ramifies or is inert in K.
    pub(super) character: i64,
}

/// The quadratic character χ of a quartic CM field K over its real subfield K0.
pub(crate) struct Character<'a> {
    field: &'a QuarticField,
    maximal_order: &'a Order,
    /// The number A² − 4B, whose square root generates K0.
    radicand: Int,
}

impl<'a> Character<'a> {
    /// Returns the character of a field. Its maximal order gives the values at the primes of the discriminant.
    pub(super) fn new(field: &'a QuarticField, maximal_order: &'a Order) -> Self {
        Self { field, maximal_order, radicand: &field.a * &field.a - &field.b * 4 }
    }

    /// Returns the conductor f = disc(K)/D of the L-function of χ.
    pub(crate) fn conductor(&self) -> Int {
        self.maximal_order.discriminant.div(&self.field.d)
    }

    /// Returns the primes of K0 above a prime number p < 2³², with their values of χ.
    pub(super) fn primes_above(&self, p: u64) -> Result<Vec<RealPrime>> {
        let b = self.field.b.residue(p);
        let radicand = self.radicand.residue(p);
        if p == 2 || b == 0 || radicand == 0 {
            return self.primes_from_ideals(p);
        }
        // Here p is prime to the discriminant of α, so χ(𝔭) says whether α² is a square modulo 𝔭.
        // The two values of α² are (−A ± √(A² − 4B))/2, and their product is B.
        let product = legendre_symbol(b, p);
        if legendre_symbol(radicand, p) == -1 {
            // An element of F_(p²) is a square if its norm is one.
            return Ok(vec![RealPrime { norm: p * p, character: product }]);
        }
        let characters = if product == -1 {
            [1, -1]
        } else {
            let twice_alpha_squared = square_root_modulo(radicand, p) + p - self.field.a.residue(p);
            [legendre_symbol(2 * twice_alpha_squared, p); 2]
        };
        Ok(characters.map(|character| RealPrime { norm: p, character }).to_vec())
    }

    /// Returns the primes of K0 above p, with their values of χ, from the prime ideals of K. This serves every p, but
    /// asks PARI.
    fn primes_from_ideals(&self, p: u64) -> Result<Vec<RealPrime>> {
        // The ramification index and the residue degree in K0.
        let (e, f) = match self.field.d.kronecker(&p.into()) {
            1 => (1, 1),
            0 => (2, 1),
            _ => (1, 2),
        };
        let ideals = self.maximal_order.primes_above(&p.into())?;
        let inert = ideals.iter().filter(|ideal| ideal.degree == 2 * f).count();
        let ramified = ideals.iter().filter(|ideal| ideal.ramification == 2 * e).count();
        let split = (ideals.len() - inert - ramified) / 2;
        let characters = [vec![1; split], vec![0; ramified], vec![-1; inert]].concat();
        Ok(characters.into_iter().map(|character| RealPrime { norm: p.pow(f as u32), character }).collect())
    }

    /// Returns the coefficients a_m of the Dirichlet series of χ for m = 0, …, `last`, with a_0 = 0.
    ///
    /// At most two primes of K0 lie above each p, so |a_m| is at most the number of divisors of m. That is below 2¹¹.
    pub(crate) fn dirichlet_coefficients(&self, last: u32, context: &Context) -> Result<Vec<i16>> {
        let last = last as usize;
        let primes: Vec<u64> = Primes::above(1).take_while(|&p| p <= last as u64).collect();
        let stage = context.stage("multiplying Euler factors", primes.len())?;
        let mut a: Vec<i16> = (0..=last).map(|m| (m == 1).into()).collect();
        for step in primes.chunks(PRIMES_IN_A_STEP) {
            for &p in step {
                for prime in self.primes_above(p)? {
                    // In ascending order, this divides the series by 1 − χ(𝔭)·N𝔭⁻ˢ.
                    let norm = prime.norm as usize;
                    for m in 1..=last / norm {
                        a[m * norm] += prime.character as i16 * a[m];
                    }
                }
            }
            stage.advance(step.len())?;
        }
        Ok(a)
    }
}
