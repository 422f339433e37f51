//! The steps of the proof, in the order of docs/proof.md.

use super::candidate::{Candidate, Position, check_shape};
use super::coefficients::{Bounds, Verdict};
use super::colmez::Colmez;
use super::components::prove_irreducible;
use super::product::true_product;
use super::survey::Survey;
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

/// The accuracy of the Faltings height and of the survey. An error in the first costs 20·n times as much in log 𝒩.
const HEIGHT_BITS: usize = 12;
const SURVEY_BITS: usize = 24;

/// The precision is raised at most so many times. The first is seldom too low.
const MOST_ATTEMPTS: usize = 8;

/// A proof needs about so many times the bits that finding the polynomials does. Measured; it only plans the memory.
const PRECISION_FACTOR: f64 = 2.2;

/// The last join takes so many times the bytes of its result, if it is done in one block on narrow digits.
const PROVED_JOIN_FACTOR: f64 = 20.0;

/// The memory for the proof of all points of `types` CM types, from one triple or from several.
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

/// The norm 𝒩 of the product of χ10 over the points of all types, on their Néron differentials.
///
/// By the product formula, log 𝒩 = Σ (10·h_F + log |χ10(τ)|·(4·(2π)⁴·det Im τ)⁵), where h_F is the Faltings height.
pub(super) fn norm_of_cusp_form(colmez: &Colmez, surveys: &[Survey]) -> RealBall {
    let reals = RealBalls { precision: surveys[0].cusp_forms.ring.precision };
    let at_each_point = (reals.wrap(colmez.faltings_height.clone()) * 10).exp() * ((reals.pi() * 2).pow(4) * 4).pow(5);
    surveys.iter().fold(reals.int(1), |product, survey| product * at_each_point.pow(colmez.points) * &survey.cusp_forms)
}

/// The surveys of all CM types, with values to so many bits.
pub(super) fn survey_all(
    field: &CmField,
    invariants: ClassInvariants,
    colmez: &Colmez,
    bits: usize,
    context: &Context,
) -> Result<Vec<Survey>> {
    let survey =
        |cm_type| Survey::new(field, invariants, field.cm_points(cm_type, context)?, colmez.points, bits, context);
    let surveys: Vec<Survey> = (0..field.type_count()).map(survey).collect::<Result<_>>()?;
    require_each_type(&surveys)?;
    Ok(surveys)
}

/// Checks that list k has the CM type k. The bound on the denominators needs the points of all types, each once.
pub(super) fn require_each_type(surveys: &[Survey]) -> Result<()> {
    let is_in_place = surveys.iter().enumerate().all(|(number, survey)| survey.cm_type() == number);
    ensure!(is_in_place, Check, "the lists of CM points do not have the different CM types");
    Ok(())
}

/// Proves a result that holds all points: that the product of its triples is the class polynomials, and if it claims to
/// be factored, that they are irreducible.
pub(in crate::classpoly) fn prove(result: &ClassPolynomials, runner: &Runner) -> Result<()> {
    let ClassPolynomials { field, invariants, .. } = result;
    let context = runner.context;
    let is_over_q = result.w_squared().is_none();
    let is_over_right_field = is_over_q || !field.is_cyclic() && result.coefficients == field.real_reflex_field();
    ensure!(is_over_right_field && !invariants.has_level_structure(), Check, "the field of the coefficients is wrong");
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

    let surveys = survey_all(field, *invariants, &colmez, SURVEY_BITS, context)?;
    let bounds = bounds(*invariants, &colmez, &surveys, types);
    ensure!(bounds.norm.is_finite(), Internal, "the cusp form of {field} has no bound");
    let candidate = Candidate::new(result)?;
    let place = if result.components.len() > 1 { " of the product of the components" } else { "" };
    if let Some(position) = bounds.first_too_large(&candidate)? {
        return Err(position.is_wrong(place));
    }
    let first_bits = bounds.precision(&candidate);
    if let Some(position) = first_wrong(&candidate, &bounds, &surveys[..types], first_bits, runner)? {
        return Err(position.is_wrong(place));
    }

    // The survey tells the points of one type apart. Over Q, points of different types may still share a root.
    let repetition = if is_factored { "two components share a root" } else { "H1 has a repeated root" };
    ensure!(result.separates_points()?, Check, "{repetition}");
    if is_factored {
        prove_irreducible(result, context)?;
    }
    Ok(())
}

/// For the polynomials of the first so many `types`.
pub(super) fn bounds(invariants: ClassInvariants, colmez: &Colmez, surveys: &[Survey], types: usize) -> Bounds {
    let own = surveys[0].coefficient_bounds;
    let other = surveys.get(1).map(|survey| survey.coefficient_bounds);
    // H = H_a·H_b and Ĥ = Ĥ_a·H_b + H_a·Ĥ_b.
    let joined = |other: [_; 3]| {
        [own[0] * other[0], own[1] * other[0] + own[0] * other[1], own[2] * other[0] + own[0] * other[2]]
    };
    Bounds {
        invariants,
        norm: norm_of_cusp_form(colmez, surveys).value.magnitude(),
        here: other.filter(|_| types == 2).map_or(own, joined),
        elsewhere: other.filter(|_| types == 1),
    }
}

/// The first coefficient that is wrong, or `None` once all are proved. The precision rises until one of the two holds.
pub(super) fn first_wrong(
    candidate: &Candidate,
    bounds: &Bounds,
    surveys: &[Survey],
    first_bits: usize,
    runner: &Runner,
) -> Result<Option<Position>> {
    let mut bits = first_bits.next_multiple_of(64);
    for attempt in 0..MOST_ATTEMPTS {
        let product = true_product(surveys, bounds.invariants, bits, runner)?;
        // For the other ranks: no verdict, an empty list for a proof, or the place of the wrong coefficient.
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
