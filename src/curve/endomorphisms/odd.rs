//! The tests of the endomorphism ring of a given curve in odd characteristic.
//!
//! If an ordinary Jacobian has a primitive CM field, all its endomorphisms are defined over the base field. So twists
//! and extensions of the field keep the ring, and a curve that comes from a subfield is tested there.
//!
//! Sizes alone say which tests run, so what is decided is the same on every machine.

use super::maximality::maximality_within;
use super::order::EndomorphismOrder;
use crate::arith::finite::word_field::WordField;
use crate::arith::ground_field::Presented;
use crate::cm::{CmField, Frobenius};
use crate::context::Context;
use crate::curve::Equation;
use crate::curve::orders::known::{Count, count};
use crate::curve::orders::subfield::model_over_subfield;
use crate::curve::orders::zeta5;
use crate::error::{Result, bail, ensure, error};

/// The limits of one round of tests.
#[derive(Clone, Copy)]
struct Limits {
    /// The limit on the bits of the size of a field of torsion points, times its degree over F_p.
    torsion_size: f64,
    /// The limit on the degree of the class polynomials.
    degree: usize,
}

/// The limits of the first round, which takes about a second and decides most curves.
const FIRST_ROUND: Limits = Limits { torsion_size: 4096.0, degree: 200 };

/// The limits of the second round, for the curves that the first leaves undecided at some prime.
const SECOND_ROUND: Limits = Limits { torsion_size: 131_072.0, degree: 1500 };

/// Returns what can be found out about the endomorphism ring of the curve y² = f. It fails if the curve is not
/// ordinary, or if its Frobenius polynomial is too dear to find.
///
/// `primitive_field` takes the Frobenius polynomials of the curve and of its model over a subfield, and returns their
/// CM field, or refuses the curve. `is_cm_point` says whether a curve is the reduction of a CM point of the maximal
/// order.
pub(crate) fn endomorphism_order<F: Presented>(
    curve: &Equation<F>,
    primitive_field: fn(&Frobenius, &Frobenius) -> Result<CmField>,
    is_cm_point: fn(&Equation<WordField>, &CmField, &Context) -> Result<bool>,
    context: &Context,
) -> Result<EndomorphismOrder> {
    let frobenius = match count(curve, context)? {
        Count::Done(known) => known.frobenius,
        Count::LeftOut(why) => bail!(Input, "the field is too large: {why}"),
    };
    ensure!(frobenius.p_rank() == 2, Input, "the curve is not ordinary: its p-rank is {}", frobenius.p_rank());
    if zeta5::is_twist(&curve.igusa()) {
        let reason = "the curve has an automorphism of order 5, which generates the maximal order";
        return Ok(EndomorphismOrder::proved_maximal(frobenius, CmField::new(5, 5)?, reason));
    }

    let descent = model_over_subfield(curve, context)?;
    let small_curve = descent.as_ref().unwrap_or(curve);
    let small_frobenius = descent.as_ref().map_or_else(|| Ok(frobenius.clone()), Equation::frobenius)?;
    let field = primitive_field(&frobenius, &small_frobenius)?;
    if small_frobenius.index(&field) == 1 {
        let place = if descent.is_some() { " of a model over a subfield" } else { "" };
        let reason = format!("Z[pi, pibar]{place} is the maximal order");
        return Ok(EndomorphismOrder::proved_maximal(frobenius, field, &reason));
    }

    let p = curve.field().characteristic();
    let words = WordField::new(&p, &small_curve.field().defining_polynomial());
    let words = words.ok_or_else(|| error!(Internal, "a large curve has a primitive field"))?;
    let small_curve = small_curve.map(&words, |c| words.image_of(&c));
    let size = |field_bits: usize, _| (field_bits * field_bits.div_ceil(p.bits())) as f64;
    let by_torsion = |limits: Limits| -> Result<EndomorphismOrder> {
        let tests = maximality_within(&small_curve, &small_frobenius, &field, size, limits.torsion_size, context)?;
        let too_large = |_| "the torsion points lie in too large a field".into();
        Ok(EndomorphismOrder::by_torsion(frobenius.clone(), field.clone(), tests, too_large))
    };
    let by_polynomials = |order: &EndomorphismOrder, limits: Limits| {
        let is_needed = order.is_maximal.is_none() && field.degree()? <= limits.degree;
        is_needed.then(|| is_cm_point(&small_curve, &field, context)).transpose()
    };

    let mut order = by_torsion(FIRST_ROUND)?;
    let mut verdict = by_polynomials(&order, FIRST_ROUND)?;
    // Of a ring that is not maximal, further tests tell the primes.
    if verdict != Some(true) && !order.undecided_at.is_empty() {
        order = by_torsion(SECOND_ROUND)?;
        if verdict.is_none() {
            verdict = by_polynomials(&order, SECOND_ROUND)?;
        }
    }
    match (order.is_maximal, verdict) {
        (None, Some(verdict)) => {
            order.decide(verdict, "the invariants were compared with the roots of the class polynomials modulo p");
        }
        (Some(true), Some(false)) => bail!(Check, "the torsion points and the class polynomials disagree on the ring"),
        _ => {}
    }
    Ok(order.with_local_consequences())
}
