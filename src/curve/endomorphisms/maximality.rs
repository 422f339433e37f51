//! Tests of whether the endomorphism ring of an ordinary Jacobian is the maximal order O_K of its CM field.
//!
//! The ring contains Z[π, π̄], so it can fail to be maximal only at the primes that divide the index of that order. At
//! each of them the tests of [`super::torsion`] are run, as far as their cost allows: on one curve, or on many curves
//! of one isogeny class at once.

use rayon::prelude::*;

use super::torsion::{Extensible, LocalTests, MAX_FIELD_BITS, TorsionTest, trial_seconds};
use crate::arith::finite::binary::BinaryField;
use crate::cm::{CmField, Frobenius, maximal_order_at};
use crate::context::{Context, Random};
use crate::curve::Equation;
use crate::curve::jacobian::Jacobian;
use crate::error::Result;
use crate::sys::int::Int;

/// The b for which a curve that should fail a test passes all its trials with probability at most 2^−b.
pub(crate) const CONFIDENCE_BITS: usize = 40;

/// Plans the tests of the maximal order at one prime, for the curves with this Frobenius polynomial.
pub(crate) fn tests_at<F: Extensible>(frobenius: &Frobenius, prime: &Int) -> Result<LocalTests<F>> {
    let chi = frobenius.polynomial();
    let generators = maximal_order_at(&chi, std::slice::from_ref(prime))?;
    Ok(LocalTests::new(&chi, &generators, prime, &frobenius.q))
}

/// Returns whether the Jacobian of the curve passes one trial of the test.
pub(crate) fn passes<F: Extensible>(test: &TorsionTest<F>, curve: &Equation<F>, random: &mut Random) -> bool {
    test.passes(curve, |curve| Jacobian::new(&curve), random)
}

/// Keeps the items that pass one trial. Item i draws from the random stream `first_stream + i`.
fn run_trial<T: Send + Sync>(
    items: &mut Vec<T>,
    passes: impl Fn(&T, &mut Random) -> bool + Sync,
    first_stream: u64,
    context: &Context,
) -> Result<()> {
    let stage = context.stage("testing endomorphism rings", items.len())?;
    let judge = |(i, item): (usize, &T)| {
        stage.advance(1)?;
        Ok(passes(item, &mut context.random(first_stream + i as u64)))
    };
    let verdicts: Vec<bool> = items.par_iter().enumerate().map(judge).collect::<Result<_>>()?;
    let mut verdicts = verdicts.into_iter();
    items.retain(|_| verdicts.next() == Some(true));
    Ok(())
}

/// Discards the items that fail a test of `by_prime`, cheap tests first, until `is_done` accepts those that are left.
/// `passes` runs one trial of a test on an item.
///
/// A test is left out if it would take longer than `max_seconds` allows for the number of items left. Returns the
/// primes that are thus undecided, each with the seconds that its test would take at least; or none, once `is_done`.
pub(crate) fn discard_failures<T: Send + Sync>(
    items: &mut Vec<T>,
    by_prime: &[LocalTests],
    is_done: impl Fn(&[T]) -> bool,
    max_seconds: impl Fn(usize) -> f64,
    passes: impl Fn(&TorsionTest, &T, &mut Random) -> bool + Sync,
    context: &Context,
) -> Result<Vec<(Int, f64)>> {
    let mut tests: Vec<&TorsionTest> = by_prime.iter().flat_map(|local| &local.tests).collect();
    tests.sort_by_key(|test| test.field_bits);
    let mut untested = Vec::new();
    let mut stream = 0;
    // A quick round leaves few wrong items; a thorough one follows only if nothing else can explain them.
    let quick_bits = items.len().max(1).ilog2() as usize + 2;
    for bits in [quick_bits, CONFIDENCE_BITS] {
        untested.clear();
        for test in &tests {
            let seconds = trial_seconds(test.field_bits) * items.len() as f64;
            if seconds > max_seconds(items.len()) {
                untested.push((test.prime.clone(), seconds));
                continue;
            }
            for _ in 0..test.trials(bits) {
                if is_done(items) {
                    return Ok(Vec::new());
                }
                let count = items.len() as u64;
                run_trial(items, |item, random| passes(test, item, random), stream, context)?;
                stream += count;
            }
        }
        for local in by_prime.iter().filter(|local| !local.is_complete) {
            untested.push((local.prime.clone(), trial_seconds(MAX_FIELD_BITS) * items.len() as f64));
        }
        if !untested.is_empty() {
            break;
        }
    }
    Ok(untested)
}

/// The outcome of the tests on one Jacobian, at the divisors of the index of Z[π, π̄] in the maximal order. The ring
/// passed at every prime that is in neither list.
#[derive(Default)]
pub(crate) struct Maximality {
    /// The primes at which the ring is proved not to be maximal.
    pub(crate) failed: Vec<Int>,
    /// The divisors that were not tested in full, each with what its test would cost at least. They are prime unless
    /// they resist factoring.
    pub(crate) untested: Vec<(Int, f64)>,
}

/// Tests whether the ring of one curve in characteristic 2 is the maximal order of `field`, by each test that takes at
/// most `max_seconds`.
pub(crate) fn maximality(
    curve: &Equation<BinaryField>,
    frobenius: &Frobenius,
    field: &CmField,
    max_seconds: f64,
    context: &Context,
) -> Result<Maximality> {
    let seconds = |field_bits, trials| trial_seconds(field_bits) * trials as f64;
    maximality_within(curve, frobenius, field, seconds, max_seconds, context)
}

/// Tests whether the ring of one curve is the maximal order of `field`, by each test whose cost is at most `budget`.
/// `cost` takes the bits of the field of a test and its number of trials.
pub(super) fn maximality_within<F: Extensible>(
    curve: &Equation<F>,
    frobenius: &Frobenius,
    field: &CmField,
    cost: impl Fn(usize, usize) -> f64,
    budget: f64,
    context: &Context,
) -> Result<Maximality> {
    let (primes, rest) = frobenius.index(field).factor_up_to(32);
    let mut verdict = Maximality::default();
    let mut random = context.random(0);
    let stage = context.stage("testing the endomorphism ring", primes.len())?;
    let cost_of = |test: &TorsionTest<F>| cost(test.field_bits, test.trials(CONFIDENCE_BITS));
    let mut has_failure = |tests: Vec<&TorsionTest<F>>| -> Result<bool> {
        for test in tests.into_iter().flat_map(|test| std::iter::repeat_n(test, test.trials(CONFIDENCE_BITS))) {
            stage.advance(0)?;
            if !passes(test, curve, &mut random) {
                return Ok(true);
            }
        }
        Ok(false)
    };
    for (prime, _) in primes {
        let LocalTests { tests, is_complete, .. } = tests_at(frobenius, &prime)?;
        let (cheap, dear): (Vec<_>, Vec<_>) = tests.iter().partition(|test| cost_of(test) <= budget);
        if has_failure(cheap)? {
            verdict.failed.push(prime);
        } else if !is_complete {
            verdict.untested.push((prime, cost(MAX_FIELD_BITS, 1)));
        } else if !dear.is_empty() {
            verdict.untested.push((prime, dear.into_iter().map(cost_of).sum()));
        }
        stage.advance(1)?;
    }
    if rest != 1 {
        verdict.untested.push((rest, cost(MAX_FIELD_BITS, 1)));
    }
    Ok(verdict)
}
