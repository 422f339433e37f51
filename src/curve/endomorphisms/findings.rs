//! What the tests of an endomorphism ring have found, in any characteristic, and the result that it makes.

use crate::census::maximal::{CONFIDENCE_BITS, Maximality};
use crate::checks::{Certainty, Check, Claim};
use crate::cm::{CmField, Frobenius};
use crate::error::{Result, bail};
use crate::format::write::value::Value;
use crate::results::given::{BaseFieldData, EndomorphismRing};
use crate::sys::int::Int;
use crate::sys::zpoly;

/// The field of a Frobenius polynomial as `find` gives it, or the reason why it has no primitive one.
pub(crate) fn primitive_field(frobenius: &Frobenius, find: impl FnOnce() -> Result<CmField>) -> Result<CmField> {
    let name = format!("the Frobenius polynomial is {}", Value::from(frobenius).text());
    if !zpoly::is_irreducible(&frobenius.coefficients())? {
        bail!(Input, "{name}, which is reducible, so the Jacobian is not simple and has no quartic CM field");
    }
    find().map_err(|error| error.at(name))
}

pub(crate) struct Findings {
    frobenius: Frobenius,
    pub(crate) field: CmField,
    pub(crate) is_maximal: Option<bool>,
    pub(crate) certainty: Certainty,
    checks: Vec<Check>,
    /// The primes at which the ring is proved not to be maximal.
    pub(crate) failed: Vec<Int>,
    /// The divisors of the index that were not tested, each with the reason.
    untested: Vec<(Int, String)>,
}

impl Findings {
    /// A ring that is maximal for the stated reason.
    pub(super) fn proved_maximal(frobenius: Frobenius, field: CmField, reason: &str) -> Self {
        Self {
            frobenius,
            field,
            is_maximal: Some(true),
            certainty: Certainty::Proved,
            checks: vec![Check::new(Claim::Maximality, Certainty::Proved, reason)],
            failed: Vec::new(),
            untested: Vec::new(),
        }
    }

    /// The outcome of the tests on torsion points. `too_dear` puts the cost of one that did not run into words.
    pub(crate) fn by_torsion(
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
        let untested = untested.into_iter().map(|(divisor, cost)| (divisor, too_dear(cost))).collect();
        Self { frobenius, field, is_maximal, certainty, checks, failed, untested }
    }

    /// Whether every prime of the index was tested.
    pub(super) fn is_complete(&self) -> bool {
        self.untested.is_empty()
    }

    /// Adds the verdict of class polynomials, which are only checked.
    pub(crate) fn decide(&mut self, is_maximal: bool, method: &str) {
        self.is_maximal = Some(is_maximal);
        self.checks.push(Check::new(Claim::Maximality, Certainty::Checked, method));
    }

    pub(crate) fn into_result(self, base_field: BaseFieldData) -> EndomorphismRing {
        let Self { frobenius, field, is_maximal, certainty, checks, mut failed, mut untested } = self;
        match (is_maximal, &untested[..]) {
            (Some(true), _) => untested.clear(),
            (Some(false), [(prime, _)]) if failed.is_empty() && prime.is_probable_prime() => {
                let (prime, _) = untested.remove(0);
                failed.push(prime);
            }
            _ => {}
        }
        let mut left_out: Vec<String> =
            untested.iter().map(|(divisor, _)| format!("whether the ring is maximal at {divisor}")).collect();
        let index = frobenius.index(&field);
        // Under a prime index there is no other order to choose from.
        if is_maximal == Some(false) && !index.is_probable_prime() {
            left_out.push("which order between Z[pi, pibar] and the maximal one the ring is".into());
        }
        let (undecided_at, undecided_because) = untested.into_iter().unzip();
        EndomorphismRing {
            base_field,
            frobenius: frobenius.coefficients(),
            field,
            index,
            maximal: is_maximal,
            not_maximal_at: failed,
            undecided_at,
            undecided_because,
            certainty: is_maximal.map(|_| certainty),
            checks,
            left_out,
        }
    }
}
