//! The curves over F_(2^d) whose canonical lifts are the CM points of one type.

use super::algebraicity::{AlgebraicityTest, TOO_LONG};
use super::lifts::{Lifts, seconds_per_bit};
use crate::census::MAX_DEGREE;
use crate::census::classes::Orbit;
use crate::census::maximal::{Candidates, maximal_candidates, maximality};
use crate::classpoly::height::Heights;
use crate::classpoly::invariants::ClassInvariants;
use crate::cm::{CmField, Frobenius};
use crate::context::Context;
use crate::curve::binary::Moduli;
use crate::error::{Result, bail, ensure};
use crate::run::memo::Memo;

/// The seconds for the tests on torsion of a curve whose lift has passed.
const CONFIRMATION_SECONDS: f64 = 2.0;

/// The Frobenius polynomial of a CM type, or the reason why the engine cannot serve. Type 0 has the least d.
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

/// The same reason in a few words.
pub(crate) fn obstacle(field: &CmField) -> Result<String> {
    Ok(match field.ordinary_types()?.first() {
        Some(kind) => format!("d = {} is too large for the 2adic engine", kind.degree),
        None => "the field is not ordinary at 2".into(),
    })
}

/// Whether both CM types are ordinary at 2, with the same d.
pub(crate) fn has_twin_type(field: &CmField) -> Result<bool> {
    Ok(matches!(&field.ordinary_types()?[..], [first, second] if first.degree == second.degree))
}

/// The test for the traces of Streng's i1 over the Frobenius orbits.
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

/// One curve from each Frobenius orbit of the CM points.
pub(crate) fn maximal_curves(field: &CmField, frobenius: &Frobenius, context: &Context) -> Result<Vec<Moduli>> {
    let d = frobenius.q.bits() - 1;
    let wanted = field.degree()? / d;

    // A test on torsion is run only if the lifts would not decide sooner.
    let patience =
        |count: usize| algebraicity_test(field, d).map_or(TOO_LONG, |test| test.seconds(count).clamp(0.5, TOO_LONG));
    let Candidates { mut orbits, untested } = maximal_candidates(field, frobenius, patience, context)?;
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
    let is_sound = |i: usize| {
        let verdict = maximality(&orbits[i].equation, frobenius, field, CONFIRMATION_SECONDS, context)?;
        Ok(verdict.failed.is_empty())
    };
    let chosen = test.choose(orbits.len(), lifts.source.batch_size(), traces, is_sound, context)?;
    Ok(chosen.into_iter().map(|i| orbits[i].clone()).collect())
}
