//! Partial factorisations of several integers at once, with bounded effort.
//!
//! The numbers of Mestre's algorithm have large factors that cannot be split, but nearly always occur as powers, or
//! are shared between numbers. Greatest common divisors and roots find those. The effort is bounded by sizes and not by
//! a clock, so the outcome is the same on every machine.

use crate::arith::smooth::{divisors_among, product};
use crate::context::Context;
use crate::error::Result;
use crate::sys::int::Int;
use crate::sys::primes::Primes;

/// The primes below this are found by trial.
const TRIAL_BOUND: u64 = 1 << 16;

/// Roots are tried up to this degree.
const MAX_ROOT: u64 = 64;

/// A composite of up to this many bits is factored completely, by the quadratic sieve.
const SIEVE_BITS: usize = 192;

/// The first run of the elliptic curve method looks for primes of this many bits.
const FIRST_EFFORT: usize = 32;

/// What has been tried on a factor.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Effort {
    Trial,
    FewCurves,
    /// All that is allowed.
    Whole,
    /// None is needed.
    Prime,
}

/// Coprime factors, none of them a power, of which each number that was included is a product.
pub(super) struct CoprimeFactors {
    factors: Vec<(Int, Effort)>,
    small_primes: Vec<u64>,
    primorial: Int,
    context: Context,
}

impl CoprimeFactors {
    pub(super) fn new(context: &Context) -> Self {
        let small_primes: Vec<u64> = Primes::above(1).take_while(|&p| p < TRIAL_BOUND).collect();
        Self { factors: Vec::new(), primorial: product(&small_primes), small_primes, context: context.clone() }
    }

    /// Adds what is needed to write a number that is not zero. Returns its factors and their exponents.
    pub(super) fn factor(&mut self, n: &Int) -> Vec<(Int, usize)> {
        let divisors = divisors_among(&self.small_primes, &n.gcd(&self.primorial));
        divisors.into_iter().for_each(|p| self.include(p.into(), Effort::Prime));
        self.include(n.abs(), Effort::Trial);
        let mut found: Vec<_> = self.factors.iter().map(|(factor, _)| (factor.clone(), n.remove(factor).0)).collect();
        found.retain(|&(_, exponent)| exponent > 0);
        found.sort();
        found
    }

    fn include(&mut self, mut n: Int, effort: Effort) {
        for (factor, _) in &self.factors {
            (_, n) = n.remove(factor);
        }
        if n == 1 {
            return;
        }
        let Some(shared) = self.factors.iter().position(|(factor, _)| factor.gcd(&n) != 1) else {
            let base = without_powers(n);
            let is_prime = effort == Effort::Prime || (base.factoring_reach().is_some() && base.is_probable_prime());
            return self.factors.push((base, if is_prime { Effort::Prime } else { effort }));
        };
        // A part of a factor has had the effort of the whole, but may now be small enough for more.
        let (factor, spent) = self.factors.swap_remove(shared);
        let common = factor.gcd(&n);
        let spent = spent.min(Effort::FewCurves);
        self.include(common.clone(), spent);
        self.include(factor.div(&common), spent);
        self.include(n, effort);
    }

    fn effort(&self, factor: &Int) -> Effort {
        self.factors.iter().find(|(own, _)| own == factor).map_or(Effort::Trial, |&(_, effort)| effort)
    }

    /// Tries harder on one composite factor of n. Returns whether there was one on which effort was left.
    pub(super) fn split_further(&mut self, n: &Int) -> Result<bool> {
        let open = self.factor(n).into_iter().map(|(factor, _)| (self.effort(&factor), factor)).min();
        let Some((spent, factor)) = open.filter(|(spent, _)| *spent < Effort::Whole) else { return Ok(false) };
        let effort = if spent == Effort::Trial { Effort::FewCurves } else { Effort::Whole };
        let primes: Vec<Int> = match factor.factoring_reach() {
            None => Vec::new(),
            Some(_) if effort == Effort::FewCurves => factor.primes_by_curves(FIRST_EFFORT, &self.context)?,
            Some(_) if factor.bits() <= SIEVE_BITS => factor.primes_by_sieve(&self.context)?,
            Some(reach) => factor.primes_by_curves(reach, &self.context)?,
        };
        self.factors.retain(|(own, _)| *own != factor);
        let rest = primes.iter().fold(factor, |rest, prime| rest.remove(prime).1);
        let is_for_sieve = !primes.is_empty() && rest.bits() <= SIEVE_BITS;
        primes.into_iter().for_each(|prime| self.include(prime, Effort::Prime));
        self.include(rest, if is_for_sieve { Effort::FewCurves } else { effort });
        Ok(true)
    }

    /// The primes that are known to divide n, and the product of its composite factors.
    pub(super) fn known_primes(&mut self, n: &Int) -> (Vec<Int>, Int) {
        let factors = self.factor(n).into_iter().map(|(factor, _)| factor);
        let (primes, composites): (Vec<Int>, Vec<Int>) = factors.partition(|f| self.effort(f) == Effort::Prime);
        (primes, composites.into_iter().product())
    }

    /// The same, after all the effort that is allowed.
    pub(super) fn primes(&mut self, n: &Int) -> Result<(Vec<Int>, Int)> {
        while self.split_further(n)? {}
        Ok(self.known_primes(n))
    }
}

/// The least number of which n is a power.
fn without_powers(mut n: Int) -> Int {
    for degree in Primes::above(1).take_while(|&degree| degree <= MAX_ROOT).map(|degree| degree as usize) {
        while let Some(root) = Some(n.root(degree)).filter(|root| root.pow(degree) == n) {
            n = root;
        }
    }
    n
}
