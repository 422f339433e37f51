//! The prime factors of a group order, as far as a bounded effort finds them.
//!
//! The effort is set by sizes and not by a clock, so the outcome is the same on every machine.

use crate::cm_curves::EMBEDDING_BOUND;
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
    /// The part that was not split, or 1.
    composite: Int,
}

impl Factorisation {
    /// The factors that the elliptic curve method finds in a fraction of a second.
    pub(crate) fn quick(n: &Int) -> Self {
        let effort = match n.bits() {
            ..=112 => 56,
            113..=600 => 36,
            _ => 24,
        };
        let (primes, composite) = n.factor_up_to(effort);
        Self { primes, composite }
    }

    /// Goes on with the composite part of the order of a group over F_q.
    ///
    /// The `divisors` are any that the caller knows, such as the orders of two elliptic factors.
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
        if self.composite != 1 && self.composite.bits() <= SIEVE_BITS {
            self.take(self.composite.primes_by_sieve(context)?);
        }
        Ok(())
    }

    /// Factors the two parts into which the gcd with a number cuts the composite.
    fn split_by(&mut self, number: &Int, context: &Context) -> Result<()> {
        let common = self.composite.gcd(number);
        if common == 1 || common == self.composite {
            return Ok(());
        }
        for part in [self.composite.div(&common), common] {
            let found = Self::quick(&part);
            self.take(found.primes.into_iter().map(|(prime, _)| prime).collect());
            if found.composite != 1 && found.composite.bits() <= SIEVE_BITS {
                self.take(found.composite.primes_by_sieve(context)?);
            }
        }
        Ok(())
    }

    /// Moves these primes out of the composite part, and then that part itself if it has become prime.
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

    /// The largest prime factor that is known.
    pub(crate) fn largest_prime(&self) -> Option<&Int> {
        self.primes.last().map(|(prime, _)| prime)
    }

    /// Whether the composite part is large enough to hide a prime above this one.
    pub(crate) fn may_hide_more_than(&self, prime: &Int) -> bool {
        self.composite > *prime
    }

    /// What a result must say about the part that was not split, if there is one. `name` says what was factored.
    pub(crate) fn left_out(&self, name: &str) -> Option<String> {
        let bits = self.composite.bits();
        let could_be_larger = self.largest_prime().is_none_or(|prime| self.may_hide_more_than(prime));
        let consequence = if could_be_larger { ", so there may be a larger subgroup of prime order" } else { "" };
        (self.composite != 1).then(|| {
            format!("the factors of a composite of {bits} bits in {name}: it could not be factored{consequence}")
        })
    }
}

/// Factors several orders of groups over F_q, of which the one with the largest prime factor is wanted.
///
/// Each order comes with the divisors that are known. Only one that may hide the largest prime gets the whole effort.
pub(crate) fn factor_rivals(orders: &[(Int, Vec<Int>)], q: &Int, context: &Context) -> Result<Vec<Factorisation>> {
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
