//! The curves of an isogeny class whose Jacobians have the maximal order as endomorphism ring.

use rayon::prelude::*;

use super::classes::{Orbit, orbits_in_class};
use crate::arith::extension::Extension;
use crate::arith::finite::binary::BinaryField;
use crate::cm::{CmField, Frobenius, maximal_order_at};
use crate::context::{Context, Random};
use crate::curve::Equation;
use crate::curve::binary::Shape;
use crate::curve::endomorphisms::torsion::{Extensible, LocalTests, MAX_FIELD_BITS, TorsionTest, trial_seconds};
use crate::curve::jacobian::Jacobian;
use crate::error::{Result, ensure};
use crate::sys::int::Int;

/// A wrong curve passes all trials of a test with probability 2^−CONFIDENCE_BITS.
pub(crate) const CONFIDENCE_BITS: usize = 40;

/// The tests of the maximal order at one prime.
fn tests_at<F: Extensible>(frobenius: &Frobenius, prime: &Int) -> Result<LocalTests<F>> {
    let chi = frobenius.polynomial();
    let generators = maximal_order_at(&chi, std::slice::from_ref(prime))?;
    Ok(LocalTests::new(&chi, &generators, prime, &frobenius.q))
}

fn passes<F: Extensible>(test: &TorsionTest<F>, curve: &Equation<F>, random: &mut Random) -> bool {
    test.passes(curve, |curve| Jacobian::new(&curve), random)
}

/// The shape of h for the maximal curves. It is the action of π on the étale 2-torsion, which for them
/// is the part of O_K/2 where π is a unit: of order 3 if a1 is odd, and trivial if π⁴·(π − 1)/2 is integral.
/// Derived here.
fn maximal_shape(frobenius: &Frobenius) -> Result<Shape> {
    if frobenius.a1.bit(0) {
        return Ok(Shape::Irreducible);
    }
    let field = Extension::new(&frobenius.polynomial());
    let pi = field.generator();
    let half = pi.pow(4) * (pi - 1) / 2;
    let basis: Vec<_> = maximal_order_at(field.modulus(), &[2.into()])?.iter().map(|x| field.reduce(x)).collect();
    Ok(if half.coordinates_on(&basis).is_some() { Shape::Split } else { Shape::LinearAndQuadratic })
}

/// Curves that no test has ruled out.
pub(crate) struct Candidates {
    pub(crate) orbits: Vec<Orbit>,
    /// The primes that were too dear to test, each with the seconds that its test would take at least.
    pub(crate) untested: Vec<(Int, f64)>,
}

/// One trial on each item. Item i draws from the random stream `first_stream + i`.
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

/// Discards items that fail a test, cheap tests first, until `is_done`. A test is left out if it would
/// take longer than `patience` says for the number of items left; returns those, with their cost.
pub(crate) fn discard_failures<T: Send + Sync>(
    items: &mut Vec<T>,
    by_prime: &[LocalTests],
    is_done: impl Fn(&[T]) -> bool,
    patience: impl Fn(usize) -> f64,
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
            if seconds > patience(items.len()) {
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

/// The candidates for the `field.degree()` maximal curves with this Frobenius polynomial. A failed test
/// is a proof, so the tests stop when that many are left.
pub(crate) fn maximal_candidates(
    field: &CmField,
    frobenius: &Frobenius,
    patience: impl Fn(usize) -> f64,
    context: &Context,
) -> Result<Candidates> {
    let wanted = field.degree()?;
    let count = |orbits: &[Orbit]| orbits.iter().map(|orbit| orbit.length).sum::<usize>();
    let mut orbits = orbits_in_class(frobenius, maximal_shape(frobenius)?, context)?;
    let mut untested = Vec::new();
    if count(&orbits) > wanted {
        let primes = frobenius.index(field).factor();
        let by_prime: Vec<_> = primes.iter().map(|(prime, _)| tests_at(frobenius, prime)).collect::<Result<_>>()?;
        let is_done = |orbits: &[Orbit]| count(orbits) <= wanted;
        let test = |test: &TorsionTest, orbit: &Orbit, random: &mut Random| passes(test, &orbit.equation, random);
        untested = discard_failures(&mut orbits, &by_prime, is_done, patience, test, context)?;
    }
    let found = count(&orbits);
    ensure!(
        found == wanted || (found > wanted && !untested.is_empty()),
        Check,
        "found {found} curves with CM by {field}, where there must be {wanted}"
    );
    Ok(Candidates { orbits, untested })
}

/// What is known of the endomorphism ring of one Jacobian, by prime divisor of the index.
#[derive(Default)]
pub(crate) struct Maximality {
    /// Proved.
    pub(crate) failed: Vec<Int>,
    /// Divisors, prime unless they resist factoring, with what their test would cost at least.
    pub(crate) untested: Vec<(Int, f64)>,
}

/// Tests one curve in characteristic 2 at each prime whose test takes at most `patience` seconds.
pub(crate) fn maximality(
    curve: &Equation<BinaryField>,
    frobenius: &Frobenius,
    field: &CmField,
    patience: f64,
    context: &Context,
) -> Result<Maximality> {
    let seconds = |field_bits, trials| trial_seconds(field_bits) * trials as f64;
    maximality_within(curve, frobenius, field, seconds, patience, context)
}

/// Runs each test whose `cost`, from the bits of its field and its number of trials, is within the budget.
pub(crate) fn maximality_within<F: Extensible>(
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
