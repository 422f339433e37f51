//! Whether a given ordinary curve has CM by the maximal order of its field, by comparison with the class polynomials.
//!
//! An ordinary Jacobian over F_q has a canonical lift to Z_q with the same endomorphism ring. Conversely, reduction
//! keeps every endomorphism. So the ring is maximal exactly if the curve is the reduction of a CM point of the maximal
//! order.

use crate::arith::extension::Extension;
use crate::arith::finite::FiniteField;
use crate::arith::finite::word_field::WordField;
use crate::arith::ground_field::Presented;
use crate::classpoly::job::{Components, Job, Method};
use crate::classpoly::pipeline::Plan;
use crate::classpoly::reduction::local_points::LocalPoints;
use crate::classpoly::two_adic::component_of_curve;
use crate::cm::CmField;
use crate::context::Context;
use crate::curve::Equation;
use crate::curve::binary::Moduli;
use crate::curve::orders::zeta5;
use crate::error::{Result, ensure};
use crate::run::runner::Resources;

/// Returns whether the canonical lift of the ordinary curve in characteristic 2 with these moduli is a root of the
/// class polynomials of `field`. It returns `None` if they are out of reach, or would take more than `max_seconds`.
pub(crate) fn lifts_to_cm_point(
    moduli: &Moduli,
    field: &CmField,
    max_seconds: f64,
    context: &Context,
) -> Result<Option<bool>> {
    let plan = Plan::new(Job::new(field, Components::Each), Method::Analytic, Resources::default());
    let Some(plan) = plan.ok().filter(|plan| plan.seconds() <= max_seconds) else { return Ok(None) };
    let (polynomials, _) = plan.run(context)?;
    let component = component_of_curve(&moduli.descended(), &polynomials.components, field, polynomials.invariants)?;
    Ok(Some(component.is_some()))
}

/// Returns whether an ordinary curve in odd characteristic p, whose CM field is `field`, has the invariants of a root
/// of the class polynomials modulo p. It computes those polynomials, whatever they cost.
pub(crate) fn is_cm_point(curve: &Equation<WordField>, field: &CmField, context: &Context) -> Result<bool> {
    if *field == CmField::new(5, 5)? {
        // The field Q(ζ5) has one CM point.
        return Ok(zeta5::is_twist(&curve.igusa()));
    }
    let p = curve.field().characteristic();
    let residue_field = Extension::from_modulus(&p, &curve.field().defining_polynomial());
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
