//! Partial factorisations of several integers at once, with bounded effort.
//!
//! The numbers of Mestre's algorithm have large factors that cannot be split, but nearly always occur as powers, or are
//! shared between numbers. Greatest common divisors and roots find those. The effort is bounded by sizes and not by a
//! clock, so the outcome is the same on every machine.
//!
//! The factoring of group orders (`curve/orders/factors.rs`) takes one number at a time and looks only for primes, so
//! it cannot serve here. For 12·(p·q)⁶ with primes of 521 and 607 bits, this file finds the sixth power in 1.5 ms,
//! where the elliptic curve method with which that one starts takes 31 ms and finds only the 12.

use crate::arith::smooth::{divisors_among, product};
use crate::context::Context;
use crate::error::Result;
use crate::sys::int::Int;
use crate::sys::primes::Primes;

/// The primes below this bound are found by trial division.
const TRIAL_BOUND: u64 = 1 << 16;

/// A factor is tested for being a perfect power with each prime exponent up to this one.
const MAX_ROOT: u64 = 64;

/// A composite of up to this many bits is factored completely, by the quadratic sieve.
const SIEVE_BITS: usize = 192;

/// The first run of the elliptic curve method looks for primes of this many bits.
const FIRST_EFFORT: usize = 32;

/// What has been tried to split a factor, in increasing order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Effort {
    /// Only trial division has been tried.
    Trial,
    /// The first, short run of the elliptic curve method has been tried.
    FewCurves,
    /// All methods that are allowed have been tried.
    Whole,
    /// The factor is a probable prime, so nothing needs to be tried.
    Prime,
}

/// A coprime base that grows: pairwise coprime factors, none of them a perfect power, such that each number that was
/// given is a product of their powers, up to sign.
pub(super) struct CoprimeBase {
    factors: Vec<(Int, Effort)>,
    /// The primes below [`TRIAL_BOUND`].
    small_primes: Vec<u64>,
    /// The product of the primes below [`TRIAL_BOUND`].
    primorial: Int,
    context: Context,
}

impl CoprimeBase {
    /// Returns an empty base. The context may cancel the attempts to split its factors.
    pub(super) fn new(context: &Context) -> Self {
        let small_primes: Vec<u64> = Primes::above(1).take_while(|&p| p < TRIAL_BOUND).collect();
        Self { factors: Vec::new(), primorial: product(&small_primes), small_primes, context: context.clone() }
    }

    /// Refines the base until it can express n, which must not be zero. Returns the members that divide n, in
    /// increasing order, with their exponents. They need not be prime.
    pub(super) fn factor(&mut self, n: &Int) -> Vec<(Int, usize)> {
        let divisors = divisors_among(&self.small_primes, &n.gcd(&self.primorial));
        divisors.into_iter().for_each(|p| self.include(p.into(), Effort::Prime));
        self.include(n.abs(), Effort::Trial);
        let mut found: Vec<_> = self.factors.iter().map(|(factor, _)| (factor.clone(), n.remove(factor).0)).collect();
        found.retain(|&(_, exponent)| exponent > 0);
        found.sort();
        found
    }

    /// Refines the base until it can express the positive integer n, on which `effort` has been spent.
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

    /// Returns what has been tried to split a member of the base.
    fn effort(&self, factor: &Int) -> Effort {
        self.factors.iter().find(|(own, _)| own == factor).map_or(Effort::Trial, |&(_, effort)| effort)
    }

    /// Applies the next method of factoring to one composite factor of n. Returns `false` if no factor had a method
    /// left.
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

    /// Returns the primes that are known to divide n, and the product of its composite factors, which is 1 if it has
    /// none. No new attempt is made to split those.
    pub(super) fn known_primes(&mut self, n: &Int) -> (Vec<Int>, Int) {
        let factors = self.factor(n).into_iter().map(|(factor, _)| factor);
        let (primes, composites): (Vec<Int>, Vec<Int>) = factors.partition(|f| self.effort(f) == Effort::Prime);
        (primes, composites.into_iter().product())
    }

    /// Factors n with all the effort that is allowed. Returns the primes that were found, and the product of the
    /// composite factors that remain, which is 1 if there are none.
    pub(super) fn primes(&mut self, n: &Int) -> Result<(Vec<Int>, Int)> {
        while self.split_further(n)? {}
        Ok(self.known_primes(n))
    }
}

/// Returns the least number of which n is a power, as far as prime exponents up to [`MAX_ROOT`] show.
fn without_powers(mut n: Int) -> Int {
    for degree in Primes::above(1).take_while(|&degree| degree <= MAX_ROOT).map(|degree| degree as usize) {
        while let Some(root) = Some(n.root(degree)).filter(|root| root.pow(degree) == n) {
            n = root;
        }
    }
    n
}
