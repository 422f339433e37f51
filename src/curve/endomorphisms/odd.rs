//! The tests of the endomorphism ring of a given curve in odd characteristic.
//!
//! If an ordinary Jacobian has a primitive CM field, all its endomorphisms are defined over the base field. So twists
//! and extensions of the field keep the ring, and a curve that comes from a subfield is tested there.
//!
//! Sizes alone say which tests run, so what is decided is the same on every machine.

use super::findings::{Findings, primitive_field};
use crate::arith::extension::Extension;
use crate::arith::finite::PrimeField;
use crate::arith::finite::word_field::WordField;
use crate::arith::poly::Poly;
use crate::census::maximal::maximality_within;
use crate::classpoly::job::{Components, Job, Method};
use crate::classpoly::pipeline::Plan;
use crate::classpoly::reduction::local_points::LocalPoints;
use crate::cm::CmField;
use crate::context::Context;
use crate::curve::Equation;
use crate::curve::orders::subfield::{Presented, descent};
use crate::curve::orders::zeta5;
use crate::error::{Result, bail, ensure, error};
use crate::requests::orders::{Count, count, in_words};
use crate::run::runner::Resources;

/// How far a round of tests goes.
#[derive(Clone, Copy)]
struct Reach {
    /// The bits of a field of torsion points, times its degree.
    torsion_size: f64,
    /// The degree of the class polynomials.
    degree: usize,
}

/// The first round takes about a second, and decides most curves.
const NEAR: Reach = Reach { torsion_size: 4096.0, degree: 200 };
const FAR: Reach = Reach { torsion_size: 131_072.0, degree: 1500 };

fn cyclotomic_field() -> Result<CmField> {
    CmField::new(5, 5)
}

/// For a curve y² = f.
pub(crate) fn findings<F: Presented>(curve: &Equation<F>, context: &Context) -> Result<Findings> {
    let frobenius = match count(curve, context)? {
        Count::Done(known) => known.frobenius,
        Count::LeftOut(why) => bail!(Input, "the field is too large: {why}"),
    };
    ensure!(frobenius.p_rank() == 2, Input, "the curve is not ordinary: its p-rank is {}", frobenius.p_rank());
    if zeta5::is_twist(&curve.igusa()) {
        let reason = "the curve has an automorphism of order 5, which generates the maximal order";
        return Ok(Findings::proved_maximal(frobenius, cyclotomic_field()?, reason));
    }

    let descent = descent(curve)?;
    let small_curve = descent.as_ref().unwrap_or(curve);
    let small_frobenius = descent.as_ref().map_or_else(|| Ok(frobenius.clone()), Equation::frobenius)?;
    let field = primitive_field(&frobenius, || small_frobenius.field())?;
    if small_frobenius.index(&field) == 1 {
        let place = if descent.is_some() { " of a model over a subfield" } else { "" };
        return Ok(Findings::proved_maximal(frobenius, field, &format!("Z[pi, pibar]{place} is the maximal order")));
    }

    let small_curve = in_words(small_curve).ok_or_else(|| error!(Internal, "a large curve has a primitive field"))?;
    let p = small_curve.field().characteristic();
    let size = |field_bits: usize, _| (field_bits * field_bits.div_ceil(p.bits())) as f64;
    let by_torsion = |reach: Reach| -> Result<Findings> {
        let tests = maximality_within(&small_curve, &small_frobenius, &field, size, reach.torsion_size, context)?;
        let too_large = |_| "the torsion points lie in too large a field".into();
        Ok(Findings::by_torsion(frobenius.clone(), field.clone(), tests, too_large))
    };
    let by_polynomials = |findings: &Findings, reach: Reach| {
        let is_needed = findings.is_maximal.is_none() && field.degree()? <= reach.degree;
        is_needed.then(|| is_cm_point(&small_curve, &field, context)).transpose()
    };

    let mut findings = by_torsion(NEAR)?;
    let mut verdict = by_polynomials(&findings, NEAR)?;
    // Of a ring that is not maximal, further tests tell the primes.
    if verdict != Some(true) && !findings.is_complete() {
        findings = by_torsion(FAR)?;
        if verdict.is_none() {
            verdict = by_polynomials(&findings, FAR)?;
        }
    }
    match (findings.is_maximal, verdict) {
        (None, Some(verdict)) => {
            findings.decide(verdict, "the invariants were compared with the roots of the class polynomials modulo p");
        }
        (Some(true), Some(false)) => bail!(Check, "the torsion points and the class polynomials disagree on the ring"),
        _ => {}
    }
    Ok(findings)
}

/// Whether an ordinary curve is the reduction of one with CM by the maximal order of its field.
///
/// Its Jacobian has a canonical lift to Z_q with the same ring. Conversely, reduction keeps every endomorphism.
pub(super) fn is_cm_point(curve: &Equation<WordField>, field: &CmField, context: &Context) -> Result<bool> {
    if *field == cyclotomic_field()? {
        // It has one CM point.
        return Ok(zeta5::is_twist(&curve.igusa()));
    }
    let p = curve.field().characteristic();
    let residue_field = Extension::new(&Poly::from_ints(&PrimeField::new(&p), &curve.field().modulus()));
    let invariants = curve.map(&residue_field, |c| residue_field.image_of(&c)).igusa();

    let plan = Plan::new(Job::new(field, Components::Joined), Method::Auto, Resources::default())?;
    let (polynomials, _) = plan.run(context)?;
    let stage = context.stage("comparing with the CM points", 0)?;
    let mut compared = 0;
    for component in polynomials.components() {
        for embedding in 0.. {
            let points = LocalPoints::new(&polynomials, component, embedding, &residue_field, context.random(0))?;
            let Some(mut points) = points else { break };
            while let Some(point) = points.next_point(context)? {
                stage.advance(1)?;
                let Some(point) = point else { continue };
                if point.is_equivalent(&invariants) {
                    return Ok(true);
                }
                compared += 1;
            }
        }
    }
    // Each point of one CM type gives a curve of this isogeny class.
    ensure!(compared >= field.degree()?, Check, "the class polynomials of {field} have too few roots modulo {p}");
    Ok(false)
}
