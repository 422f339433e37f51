//! The curves over F_(2^d) whose canonical lifts are the CM points of one type.

use super::algebraicity::{AlgebraicityTest, TOO_LONG};
use super::lifts::{Lifts, seconds_per_bit};
use crate::census::MAX_DEGREE;
use crate::census::classes::Orbit;
use crate::census::maximal::{Candidates, maximal_candidates};
use crate::classpoly::height::Heights;
use crate::classpoly::invariants::ClassInvariants;
use crate::cm::{CmField, Frobenius};
use crate::context::Context;
use crate::curve::binary::Moduli;
use crate::curve::endomorphisms::maximality::maximality;
use crate::error::{Result, bail, ensure};
use crate::run::memo::Memo;

/// The seconds that are allowed for tests on torsion points, to confirm a curve whose lift has the expected degree.
const CONFIRMATION_SECONDS: f64 = 2.0;

/// Returns the Frobenius polynomial of the curves over F_(2^d) that have this CM type. Type 0 has the least d.
///
/// Fails with `OutOfReach` if the type is not ordinary at 2, or if d is too large for the search.
pub(crate) fn frobenius_of_type(field: &CmField, cm_type: usize) -> Result<Frobenius> {
    match field.ordinary_types()?.get(cm_type) {
        None => bail!(
            OutOfReach,
            "{field} is not ordinary at 2, so the 2-adic method does not apply; use the analytic method"
        ),
        Some(kind) if kind.degree > MAX_DEGREE as i64 => bail!(
            OutOfReach,
            "the curves of {field} are defined over F_(2^{}), and the search goes only to d = {MAX_DEGREE}; \
             use the analytic method, or the lll method if you have such a curve",
            kind.degree
        ),
        Some(kind) => field.frobenius_at_two(kind),
    }
}

/// Returns in a few words why the 2-adic engine cannot serve this field. The caller must know that it cannot.
pub(crate) fn obstacle(field: &CmField) -> Result<String> {
    Ok(match field.ordinary_types()?.first() {
        Some(kind) => format!("d = {} is too large for the 2adic engine", kind.degree),
        None => "the field is not ordinary at 2".into(),
    })
}

/// Returns whether both CM types of the field are ordinary at 2, with their curves over the same field F_(2^d).
pub(crate) fn has_twin_type(field: &CmField) -> Result<bool> {
    Ok(matches!(&field.ordinary_types()?[..], [first, second] if first.degree == second.degree))
}

/// Returns the test that selects the curves over F_(2^d) with CM by the maximal order, by the trace of Streng's i1 over
/// each Frobenius orbit.
fn algebraicity_test(field: &CmField, d: usize) -> Result<AlgebraicityTest> {
    let component_degree = field.component_degree()?;
    Ok(AlgebraicityTest {
        wanted: field.degree()? / d,
        degree: component_degree / d,
        radicand: Some(field.reflex_radicand()),
        height: Heights::new(field, ClassInvariants::default())?.bound(component_degree),
        lift_seconds_per_bit: seconds_per_bit(d),
    })
}

/// Returns one curve from each Frobenius orbit of the curves over F_(2^d) that have this Frobenius polynomial and CM by
/// the maximal order. It is an error if their number is not the degree of the class polynomials, divided by d.
pub(crate) fn maximal_curves(field: &CmField, frobenius: &Frobenius, context: &Context) -> Result<Vec<Moduli>> {
    let d = frobenius.q.bits() - 1;
    let wanted = field.degree()? / d;

    // A test on torsion is run only if the lifts would not decide sooner.
    let time_limit =
        |count: usize| algebraicity_test(field, d).map_or(TOO_LONG, |test| test.seconds(count).clamp(0.5, TOO_LONG));
    let Candidates { mut orbits, untested } = maximal_candidates(field, frobenius, time_limit, context)?;
    orbits.retain(|orbit| orbit.length == d);
    if orbits.len() > wanted {
        let test = algebraicity_test(field, d)?;
        test.refuse_if_too_long(orbits.len(), &untested)?;
        orbits = with_algebraic_lifts(&orbits, &test, field, frobenius, context)?;
    }
    ensure!(
        orbits.len() == wanted,
        Check,
        "found {} curves with CM by {field}, where there must be {}",
        d * orbits.len(),
        d * wanted
    );
    Ok(orbits.into_iter().map(|orbit| orbit.moduli).collect())
}

/// Returns those of the Frobenius `orbits` whose canonical lifts pass the algebraicity `test`.
fn with_algebraic_lifts(
    orbits: &[Orbit],
    test: &AlgebraicityTest,
    field: &CmField,
    frobenius: &Frobenius,
    context: &Context,
) -> Result<Vec<Orbit>> {
    let curves = orbits.iter().map(|orbit| orbit.moduli.clone()).collect();
    let lifts = Memo::in_memory(Lifts::new(curves, ClassInvariants::default()));
    let traces = |batch, limbs| lifts.traces(batch, limbs);
    let passes_torsion_tests = |i: usize| {
        let verdict = maximality(&orbits[i].equation, frobenius, field, CONFIRMATION_SECONDS, context)?;
        Ok(verdict.failed.is_empty())
    };
    let chosen = test.choose(orbits.len(), lifts.source.batch_size(), traces, passes_torsion_tests, context)?;
    Ok(chosen.into_iter().map(|i| orbits[i].clone()).collect())
}
