//! The steps of the proof, in the order of docs/proof.md.

use super::candidate::{Candidate, Position, check_shape};
use super::coefficients::{Bounds, Verdict};
use super::colmez::Colmez;
use super::components::prove_irreducible;
use super::points::CertifiedPoints;
use super::product::true_product;
use crate::arith::complex::real_balls::{RealBall, RealBalls};
use crate::arith::ring::Ring;
use crate::classpoly::analytic::scratch_bytes;
use crate::classpoly::engine::MOST_SPILLED;
use crate::classpoly::height::Heights;
use crate::classpoly::invariants::ClassInvariants;
use crate::classpoly::job::Components;
use crate::classpoly::result::ClassPolynomials;
use crate::cm::CmField;
use crate::context::Context;
use crate::error::{Result, bail, ensure};
use crate::run::budget::Demand;
use crate::run::runner::Runner;

/// The accuracy of the Faltings height, in bits. An error in it is multiplied by 20·n in log 𝒩, where n is the number
/// of CM points of one type and 𝒩 is the [norm of the cusp form](norm_of_cusp_form).
const HEIGHT_BITS: usize = 12;
/// The accuracy, in bits, at which the invariants are first evaluated to tell the CM points apart.
const POINT_BITS: usize = 24;

/// The most precisions at which the proof is tried. The first is seldom too low.
const MOST_ATTEMPTS: usize = 8;

/// The ratio of the precision of a proof to the precision that finding the polynomials takes. It is measured, and
/// serves only to plan the memory.
const PRECISION_FACTOR: f64 = 2.2;

/// The ratio of the working space of the last product in the tree to the size of its result, if it is computed in one
/// block and with the narrow digits that a proved FFT needs.
const PROVED_JOIN_FACTOR: f64 = 20.0;

/// Returns the memory that the proof needs, for polynomials that hold all points of `types` CM types. `is_factored`
/// says that they come as several components, which must first be multiplied exactly.
pub(in crate::classpoly) fn demand(
    field: &CmField,
    invariants: ClassInvariants,
    types: usize,
    is_factored: bool,
) -> Result<Demand> {
    let heights = Heights::new(field, invariants)?;
    let degree = field.estimates()?.degree;
    let root = types as f64 * PRECISION_FACTOR * heights.product_bytes(degree);
    let scratch = 2.0 * scratch_bytes(PRECISION_FACTOR * heights.bits(degree));
    let exact_join = if is_factored { (types * types) as f64 * 12.0 * heights.bytes(degree) } else { 0.0 };
    let least = (root / MOST_SPILLED).max(scratch).max(exact_join);
    Ok(Demand { root, scratch, least, welcome: PROVED_JOIN_FACTOR * root })
}

/// Returns a ball for the norm 𝒩 of the product of the values of χ10 on Néron differentials, over the CM points of all
/// types. `lists` must hold one list for each type.
///
/// By the product formula, log 𝒩 = Σ (10·h_F + log |χ10(τ)|·(4·(2π)⁴·det Im τ)⁵), where h_F is the Faltings height.
pub(super) fn norm_of_cusp_form(colmez: &Colmez, lists: &[CertifiedPoints]) -> RealBall {
    let reals = RealBalls { precision: lists[0].cusp_forms.ring.precision };
    let at_each_point = (reals.wrap(colmez.faltings_height.clone()) * 10).exp() * ((reals.pi() * 2).pow(4) * 4).pow(5);
    lists.iter().fold(reals.int(1), |product, list| product * at_each_point.pow(colmez.points) * &list.cusp_forms)
}

/// Lists the CM points of each CM type and proves that the lists are complete. The list of type k has the index k, and
/// its values have an accuracy of at least `bits`.
pub(super) fn certify_all_types(
    field: &CmField,
    invariants: ClassInvariants,
    colmez: &Colmez,
    bits: usize,
    context: &Context,
) -> Result<Vec<CertifiedPoints>> {
    let certify = |cm_type| {
        CertifiedPoints::new(field, invariants, field.cm_points(cm_type, context)?, colmez.points, bits, context)
    };
    let lists: Vec<CertifiedPoints> = (0..field.type_count()).map(certify).collect::<Result<_>>()?;
    require_each_type(&lists)?;
    Ok(lists)
}

/// Checks that list k has the CM type k. The bound on the denominators needs the points of all types, each once.
pub(super) fn require_each_type(lists: &[CertifiedPoints]) -> Result<()> {
    let is_in_place = lists.iter().enumerate().all(|(number, list)| list.cm_type() == number);
    ensure!(is_in_place, Check, "the lists of CM points do not have the different CM types");
    Ok(())
}

/// Proves a result that holds all CM points: the product of its triples (H1, Ĥ2, Ĥ3) is the class polynomials, and if
/// it claims to be factored, each triple is irreducible. If that is false, the error has the kind `Check`.
pub(in crate::classpoly) fn prove(result: &ClassPolynomials, runner: &Runner) -> Result<()> {
    let ClassPolynomials { field, invariants, .. } = result;
    let context = runner.context;
    let is_over_q = result.w_squared().is_none();
    let is_over_right_field = is_over_q || !field.is_cyclic() && result.coefficients == field.real_reflex_field();
    ensure!(is_over_right_field && invariants.pole_orders().is_some(), Check, "the field of the coefficients is wrong");
    let is_factored = result.scope != Components::Joined;
    ensure!(is_factored || result.components.len() == 1, Check, "polynomials that are not factored are one triple");
    result.components.iter().try_for_each(|triple| check_shape(triple, result))?;

    let colmez = Colmez::new(field, HEIGHT_BITS, context)?;
    let types = if is_over_q { field.type_count() } else { 1 };
    let points = types * colmez.points;
    ensure!(
        result.degree() == points,
        Check,
        "the polynomials have degree {}, where there are {points} CM points",
        result.degree()
    );

    let lists = certify_all_types(field, *invariants, &colmez, POINT_BITS, context)?;
    let bounds = bounds(*invariants, &colmez, &lists, types);
    ensure!(bounds.norm.is_finite(), Internal, "the cusp form of {field} has no bound");
    let candidate = Candidate::new(result)?;
    let which_triple = if result.components.len() > 1 { " of the product of the components" } else { "" };
    if let Some(position) = bounds.first_too_large(&candidate)? {
        return Err(position.error(which_triple));
    }
    let first_bits = bounds.precision(&candidate);
    if let Some(position) = first_wrong(&candidate, &bounds, &lists[..types], first_bits, runner)? {
        return Err(position.error(which_triple));
    }

    // The roots at the points of one type are proved to differ. Over Q, points of different types may still share one.
    let repetition = if is_factored { "two components share a root" } else { "H1 has a repeated root" };
    ensure!(result.separates_points()?, Check, "{repetition}");
    if is_factored {
        prove_irreducible(result, context)?;
    }
    Ok(())
}

/// Returns the bounds on the true class polynomials that hold the points of the first `types` CM types, which is 1 or
/// 2. `lists` must hold the points of all types.
pub(super) fn bounds(invariants: ClassInvariants, colmez: &Colmez, lists: &[CertifiedPoints], types: usize) -> Bounds {
    let own = &lists[0].coefficient_bounds;
    let other = lists.get(1).map(|list| list.coefficient_bounds.clone());
    // H = H_a·H_b and Ĥ = Ĥ_a·H_b + H_a·Ĥ_b.
    let joined = |other: &Vec<_>| {
        let hats = (1..own.len()).map(|k| own[k] * other[0] + own[0] * other[k]);
        [own[0] * other[0]].into_iter().chain(hats).collect()
    };
    Bounds {
        invariants,
        pole_orders: invariants.pole_orders().expect("a proof of other invariants is refused at the start"),
        norm: norm_of_cusp_form(colmez, lists).value.magnitude(),
        coefficients: other.as_ref().filter(|_| types == 2).map_or_else(|| own.clone(), joined),
        conjugates: other.filter(|_| types == 1),
    }
}

/// Compares the candidate with the true polynomials of the points in `lists`. Returns the first coefficient that is
/// wrong, or `None` once all are proved. The precision starts at `first_bits`, and rises until one of the two holds.
pub(super) fn first_wrong(
    candidate: &Candidate,
    bounds: &Bounds,
    lists: &[CertifiedPoints],
    first_bits: usize,
    runner: &Runner,
) -> Result<Option<Position>> {
    let mut bits = first_bits.next_multiple_of(64);
    for attempt in 0..MOST_ATTEMPTS {
        let product = true_product(lists, bounds.invariants, bits, runner)?;
        // All ranks get the verdict: `None` for too few bits, an empty list for a proof, or the wrong position.
        let verdict: Option<Vec<usize>> = runner.once(|| {
            Ok(match product.map(|product| bounds.test(candidate, &product, runner.context)).transpose()? {
                Some(Verdict::Proved) => Some(Vec::new()),
                Some(Verdict::Wrong(position)) => Some(vec![position.polynomial, position.exponent]),
                Some(Verdict::TooFewBits) | None => None,
            })
        })?;
        match verdict.as_deref() {
            Some(&[polynomial, exponent]) => return Ok(Some(Position { polynomial, exponent })),
            Some(_) => return Ok(None),
            None => bits = (bits + (bits << attempt) / 16 + 1).next_multiple_of(64),
        }
        runner.context.note(format!("the precision was too low for the proof; going on to {bits} bits"))?;
    }
    bail!(Internal, "the proof did not come to an end")
}
