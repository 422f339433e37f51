//! The endomorphism ring of one ordinary curve in characteristic 2.
//!
//! Torsion points decide most curves. Besides, the curves with CM by the maximal order have their moduli in F_(2^d),
//! for the d of a CM type, and in no smaller field; so a curve with another field of moduli is not maximal.

use super::maximality::maximality;
use super::order::EndomorphismOrder;
use crate::checks::Certainty;
use crate::cm::{CmField, Frobenius};
use crate::context::Context;
use crate::curve::binary::{Moduli, OrdinaryCurve};
use crate::error::Result;
use crate::run::units::duration;

/// The most seconds that one test on torsion points may take when the ring itself is asked for.
pub(crate) const TEST_SECONDS: f64 = 20.0;

/// Returns what torsion points and the field of moduli show of the ring of a curve with this Frobenius polynomial and
/// CM field. A test that would take more than `max_seconds` is left out.
pub(crate) fn by_torsion(
    curve: &OrdinaryCurve,
    frobenius: Frobenius,
    field: CmField,
    max_seconds: f64,
    context: &Context,
) -> Result<EndomorphismOrder> {
    let has_right_field = field.ordinary_types()?.iter().any(|cm_type| cm_type.degree == curve.moduli.degree() as i64);
    let tests = maximality(&curve.equation, &frobenius, &field, max_seconds, context)?;
    let too_long = |seconds| format!("the test would take over {}", duration(seconds));
    let mut order = EndomorphismOrder::by_torsion(frobenius, field, tests, too_long);
    if !has_right_field && order.not_maximal_at.is_empty() {
        // That the field of moduli is wrong follows from the class groups.
        order.is_maximal = Some(false);
        order.certainty = Certainty::ProvedUnderGrh;
    }
    Ok(order)
}

/// Returns the final verdict on the ring of the curve with these moduli, given the verdict `order` of [`by_torsion`].
///
/// If that is not decided, `lifts_to_cm_point` is asked whether the canonical lift is a root of the class polynomials
/// of the CM field. It answers `None` if that would take more than the seconds that it is given.
pub(crate) fn with_class_polynomials(
    mut order: EndomorphismOrder,
    moduli: &Moduli,
    lifts_to_cm_point: fn(&Moduli, &CmField, f64, &Context) -> Result<Option<bool>>,
    context: &Context,
) -> Result<EndomorphismOrder> {
    if order.is_maximal.is_none()
        && let Some(is_root) = lifts_to_cm_point(moduli, &order.field, 10.0 * TEST_SECONDS, context)?
    {
        order.decide(is_root, "the canonical lift was compared with the roots of the class polynomials");
    }
    Ok(order.with_local_consequences())
}
