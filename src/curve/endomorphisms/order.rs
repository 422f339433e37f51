//! What is known of the endomorphism ring of a Jacobian as an order of its CM field, in any characteristic.

use super::maximality::{CONFIDENCE_BITS, Maximality};
use crate::checks::{Certainty, Check, Claim};
use crate::cm::{CmField, Frobenius};
use crate::sys::int::Int;

/// What is known of the order O = End(J) of an ordinary Jacobian J, which lies between Z[π, π̄] and the maximal order
/// O_K.
pub(crate) struct EndomorphismOrder {
    /// The characteristic polynomial of the Frobenius π of J.
    pub(crate) frobenius: Frobenius,
    /// The primitive CM field K = Q(π).
    pub(crate) field: CmField,
    /// Whether O = O_K, or `None` if that is not decided.
    pub(crate) is_maximal: Option<bool>,
    /// How sure `is_maximal` is, if it is decided.
    pub(crate) certainty: Certainty,
    /// The checks that ran.
    pub(crate) checks: Vec<Check>,
    /// The primes that are known to divide the index [O_K : O].
    pub(crate) not_maximal_at: Vec<Int>,
    /// The divisors of [O_K : Z[π, π̄]] at which O was not tested, each with the reason in words.
    pub(crate) undecided_at: Vec<(Int, String)>,
}

impl EndomorphismOrder {
    /// Returns the verdict that the ring is the maximal order of `field`, which `reason` proves.
    pub(super) fn proved_maximal(frobenius: Frobenius, field: CmField, reason: &str) -> Self {
        let (is_maximal, certainty) = (Some(true), Certainty::Proved);
        let checks = vec![Check::new(Claim::Maximality, certainty, reason)];
        Self { frobenius, field, is_maximal, certainty, checks, not_maximal_at: Vec::new(), undecided_at: Vec::new() }
    }

    /// Returns the verdict of the tests on torsion points. `too_dear` takes the cost of a test that did not run, and
    /// returns the reason in words.
    pub(super) fn by_torsion(
        frobenius: Frobenius,
        field: CmField,
        Maximality { failed, untested }: Maximality,
        too_dear: impl Fn(f64) -> String,
    ) -> Self {
        let is_maximal = if failed.is_empty() { untested.is_empty().then_some(true) } else { Some(false) };
        let certainty = if failed.is_empty() { Certainty::Checked } else { Certainty::Proved };
        let method = format!(
            "by torsion points, a failed test is a proof and a passed one errs with probability 2^-{CONFIDENCE_BITS}"
        );
        let checks = vec![Check::new(Claim::Maximality, certainty, method)];
        let undecided_at = untested.into_iter().map(|(divisor, cost)| (divisor, too_dear(cost))).collect();
        Self { frobenius, field, is_maximal, certainty, checks, not_maximal_at: failed, undecided_at }
    }

    /// Records whether the ring is maximal according to the class polynomials, which are checked but not proved.
    /// `method` says in words how the curve was compared with them.
    pub(super) fn decide(&mut self, is_maximal: bool, method: &str) {
        self.is_maximal = Some(is_maximal);
        self.checks.push(Check::new(Claim::Maximality, Certainty::Checked, method));
    }

    /// Returns the verdict with what it implies at the primes that were not tested. A maximal ring is maximal at all of
    /// them. A ring that is not maximal, and that passed at every prime but one, is not maximal at that one.
    pub(super) fn with_local_consequences(mut self) -> Self {
        match (self.is_maximal, &self.undecided_at[..]) {
            (Some(true), _) => self.undecided_at.clear(),
            (Some(false), [(prime, _)]) if self.not_maximal_at.is_empty() && prime.is_probable_prime() => {
                let (prime, _) = self.undecided_at.remove(0);
                self.not_maximal_at.push(prime);
            }
            _ => {}
        }
        self
    }
}
