//! The prime factors of a group order, as far as a bounded effort finds them.
//!
//! The effort is set by sizes and not by a clock, so the outcome is the same on every machine.

use super::limits::EMBEDDING_BOUND;
use crate::context::Context;
use crate::error::Result;
use crate::sys::int::Int;

/// A composite of up to this many bits is factored completely, by the quadratic sieve. That takes at most a second.
const SIEVE_BITS: usize = 170;

/// A positive integer, as powers of primes times a part that was not split.
#[derive(Clone)]
pub(crate) struct Factorisation {
    /// The probable primes in increasing order, each with its exponent.
    pub(crate) primes: Vec<(Int, usize)>,
    /// The composite part that was not split, or 1 if the factorisation is complete.
    composite: Int,
}

impl Factorisation {
    /// Returns the factorisation of n that the elliptic curve method reaches in a fraction of a second.
    pub(crate) fn quick(n: &Int) -> Self {
        let effort = match n.bits() {
            ..=112 => 56,
            113..=600 => 36,
            _ => 24,
        };
        let (primes, composite) = n.factor_up_to(effort);
        Self { primes, composite }
    }

    /// Searches harder for the factors of the composite part, where the number is the order of a group over F_q.
    ///
    /// The `divisors` are any divisors of the order that the caller knows, such as the orders of two elliptic factors.
    /// A subgroup order of embedding degree k divides q^k − 1, so a gcd finds it for each small k.
    pub(crate) fn deepen(&mut self, q: &Int, divisors: &[Int], context: &Context) -> Result<()> {
        divisors.iter().try_for_each(|divisor| self.split_by(divisor, context))?;
        let mut power = Int::ONE;
        for _ in 0..EMBEDDING_BOUND {
            if self.composite.bits() <= SIEVE_BITS {
                break;
            }
            context.heartbeat()?;
            power = (power * q).modulo(&self.composite);
            self.split_by(&(&power - 1), context)?;
        }
        self.finish_by_sieve(context)
    }

    /// Factors the composite part completely by the quadratic sieve, if it has at most [`SIEVE_BITS`] bits.
    fn finish_by_sieve(&mut self, context: &Context) -> Result<()> {
        if self.composite != 1 && self.composite.bits() <= SIEVE_BITS {
            self.take(self.composite.primes_by_sieve(context)?);
        }
        Ok(())
    }

    /// Splits the composite part in two by its gcd with `number`, if that is a proper divisor, and records the prime
    /// factors that are found in the two parts.
    fn split_by(&mut self, number: &Int, context: &Context) -> Result<()> {
        let common = self.composite.gcd(number);
        if common == 1 || common == self.composite {
            return Ok(());
        }
        for part in [self.composite.div(&common), common] {
            let mut found = Self::quick(&part);
            found.finish_by_sieve(context)?;
            self.take(found.primes.into_iter().map(|(prime, _)| prime).collect());
        }
        Ok(())
    }

    /// Moves these primes from the composite part to the list of primes, and then the rest too if it is a prime.
    fn take(&mut self, primes: Vec<Int>) {
        for prime in primes {
            let exponent;
            (exponent, self.composite) = self.composite.remove(&prime);
            self.primes.extend((exponent > 0).then_some((prime, exponent)));
        }
        if self.composite.is_probable_prime() {
            self.primes.push((std::mem::replace(&mut self.composite, Int::ONE), 1));
        }
        self.primes.sort();
    }

    /// Returns the largest prime factor that is known, or `None` if none is.
    pub(crate) fn largest_prime(&self) -> Option<&Int> {
        self.primes.last().map(|(prime, _)| prime)
    }

    /// Returns whether the composite part is large enough to have a prime factor above `prime`.
    fn may_hide_more_than(&self, prime: &Int) -> bool {
        self.composite > *prime
    }

    /// Returns the sentence by which a result reports the composite part of its order, or `None` if the factorisation
    /// is complete.
    pub(crate) fn unfactored_part(&self) -> Option<String> {
        let bits = self.composite.bits();
        let could_be_larger = self.largest_prime().is_none_or(|prime| self.may_hide_more_than(prime));
        let consequence = if could_be_larger { ", so there may be a larger subgroup of prime order" } else { "" };
        (self.composite != 1).then(|| {
            format!("the factors of a composite of {bits} bits in the order: it could not be factored{consequence}")
        })
    }
}

/// Returns a factorisation of each of several orders of groups over F_q, for a caller that wants the order with the
/// largest prime factor.
///
/// Each order comes with the divisors of it that are known. An order gets the whole effort only if its composite part
/// exceeds the largest prime that the quick factorisations have found.
pub(crate) fn factor_orders(orders: &[(Int, Vec<Int>)], q: &Int, context: &Context) -> Result<Vec<Factorisation>> {
    let quick = |(order, _): &(Int, Vec<Int>)| context.heartbeat().map(|()| Factorisation::quick(order));
    let mut all: Vec<Factorisation> = orders.iter().map(quick).collect::<Result<_>>()?;
    let record = all.iter().filter_map(Factorisation::largest_prime).max().cloned().unwrap_or(Int::ONE);
    for (factors, (_, divisors)) in all.iter_mut().zip(orders) {
        if factors.may_hide_more_than(&record) {
            factors.deepen(q, divisors, context)?;
        }
    }
    Ok(all)
}
