//! The steps of the proof, in the order of docs/proof.md.

use super::candidate::{Candidate, Position, check_shape};
use super::coefficients::{Bounds, Verdict};
use super::colmez::Colmez;
use super::components::prove_irreducible;
use super::points::CertifiedPoints;
use super::product::true_product;
use crate::arith::complex::real_balls::RealBall;
use crate::arith::ring::Ring;
use crate::classpoly::analytic::{Evaluator, are_invariant, scratch_bytes};
use crate::classpoly::engine::MOST_SPILLED;
use crate::classpoly::height::Heights;
use crate::classpoly::invariants::ClassInvariants;
use crate::classpoly::job::Components;
use crate::classpoly::result::{ClassPolynomials, Component};
use crate::cm::CmField;
use crate::context::Context;
use crate::error::{Result, bail, ensure};
use crate::run::budget::Demand;
use crate::run::runner::Runner;
use crate::sys::int::Int;
use crate::sys::rational::Rational;

/// The accuracy of the Faltings height, in bits. An error in it is multiplied by 20·n in log 𝒩, where n is the number
/// of CM points of one type and 𝒩 is the [norm of the denominator](norm_of_denominator).
const HEIGHT_BITS: usize = 12;
/// The accuracy, in bits, at which the invariants are first evaluated to tell the CM points apart.
const POINT_BITS: usize = 24;

/// The most precisions at which the proof is tried. The first is seldom too low.
const MOST_ATTEMPTS: usize = 8;

/// The ratio of the precision of a proof to the precision that finding the polynomials takes. It is measured, and
/// serves only to plan the memory.
const PRECISION_FACTOR: f64 = 2.2;
/// The same ratio for theta class invariants, where the bound on the power of 2 in the denominators is less sharp.
const THETA_PRECISION_FACTOR: f64 = 4.0;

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
    let factor = if invariants.has_level_structure() { THETA_PRECISION_FACTOR } else { PRECISION_FACTOR };
    let parts = if invariants.is_complex() { 2 } else { 1 };
    let root = (types * parts) as f64 * factor * heights.product_bytes(degree);
    let scratch = 2.0 * scratch_bytes(factor * heights.bits(degree));
    let exact_join = if is_factored { (types * types) as f64 * 12.0 * heights.bytes(degree) } else { 0.0 };
    let least = (root / MOST_SPILLED).max(scratch).max(exact_join);
    Ok(Demand { root, scratch, least, welcome: PROVED_JOIN_FACTOR * root })
}

/// Returns a number c for which c·Q has integral Fourier coefficients at every cusp, and so has c^j·F for each function
/// F/Q^j. Here Q is the modular form in the denominators of the functions of the `evaluator`.
///
/// The coordinates of twice the theta null point have this property, and so does a form in them over Z\[ζ\].
fn integral_scale(evaluator: &Evaluator) -> Rational {
    if !evaluator.invariants.has_level_structure() {
        return Int::ONE.into();
    }
    let of_null_point = Rational::from(Int::power_of_two(evaluator.degree_of_denominator()));
    evaluator
        .derived_functions()
        .map_or(of_null_point.clone(), |functions| &functions.integral_scale() * &of_null_point)
}

/// Returns a ball for the norm 𝒩 of the product of the values of the modular form c·Q on Néron differentials, over the
/// CM points of the `lists`. There must be one list for each type, and c is the [`integral_scale`].
///
/// Let Q have the weight k/2, and let h_F be the Faltings height. By the product formula,
/// log 𝒩 = Σ (k·h_F/2 + log |c·Q(τ)|·(4·(2π)⁴·det Im τ)^(k/4)).
pub(super) fn norm_of_denominator(colmez: &Colmez, lists: &[CertifiedPoints]) -> RealBall {
    let reals = lists[0].denominators.ring;
    let evaluator = &lists[0].evaluator;
    let of_weight_one = reals.wrap(colmez.faltings_height.clone()).exp() * (reals.pi() * 2).square() * 2;
    let scale = integral_scale(evaluator);
    let scale = reals.big(scale.numerator()) / reals.big(scale.denominator());
    let at_each_point = of_weight_one.sqrt().pow(evaluator.degree_of_denominator()) * scale;
    lists.iter().fold(reals.int(1), |product, list| product * at_each_point.pow(list.count) * &list.denominators)
}

/// Lists the CM points of each CM type that the `evaluator` serves, and proves that each list has `count` different
/// points. The list of type k has the index k, and its values have an accuracy of at least `bits`.
pub(super) fn certify_all_types(
    field: &CmField,
    evaluator: &Evaluator,
    count: usize,
    bits: usize,
    context: &Context,
) -> Result<Vec<CertifiedPoints>> {
    let certify = |cm_type| {
        let mut orbits = field.cm_points(cm_type, context)?;
        orbits.retain(|orbit| evaluator.serves(&orbit.walk[0].point));
        CertifiedPoints::new(field, evaluator.for_other_type(), orbits, count, bits, context)
    };
    let lists: Vec<CertifiedPoints> =
        (0..evaluator.invariants.type_count(field)).map(certify).collect::<Result<_>>()?;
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
///
/// The components must hold all their coefficients. Theta class invariants must not have been taken to Q.
pub(in crate::classpoly) fn prove(result: &ClassPolynomials, runner: &Runner) -> Result<()> {
    let ClassPolynomials { field, invariants, .. } = result;
    let context = runner.context;
    let is_over_q = result.w_squared().is_none();
    let is_over_right_field = match is_over_q {
        true => !invariants.has_level_structure(),
        false => invariants.type_count(field) == 2 && result.coefficients == invariants.coefficient_field(field),
    };
    ensure!(is_over_right_field, Check, "the field of the coefficients is wrong");
    let is_factored = result.scope != Components::Joined;
    let is_joined = result.genera().all(|components| components.len() == 1);
    ensure!(is_factored || is_joined, Check, "polynomials that are not factored are one triple");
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

    // The genera are shown to differ. So their lists have no point in common, and together they hold all.
    let mut earlier: Vec<Evaluator> = Vec::new();
    for components in result.genera() {
        let evaluator = Evaluator::new(field, *invariants, components[0].functions.as_ref())?;
        if let Some((functions, level)) = evaluator.reference() {
            ensure!(are_invariant(functions, level)?, Check, "the functions of a component are no class invariants");
        }
        let count = components.iter().map(Component::degree).sum::<usize>() / types;
        let lists = certify_all_types(field, &evaluator, count, POINT_BITS, context)?;
        let is_new = !earlier.iter().any(|other| other.serves(&lists[0].orbits[0].walk[0].point));
        ensure!(is_new, Check, "two sets of functions belong to the same CM points");
        earlier.push(evaluator);

        let bounds = bounds(&colmez, &lists, types);
        ensure!(bounds.norm.is_finite(), Internal, "the denominators for {field} have no bound");
        let candidate = Candidate::new(result, components)?;
        let which_triple = match (components.len(), result.components.len()) {
            (_, 1) => String::new(),
            (1, _) => format!(" of the component for genus {}", earlier.len()),
            _ => " of the product of the components".into(),
        };
        if let Some(position) = bounds.first_too_large(&candidate)? {
            return Err(position.error(&which_triple));
        }
        let first_bits = bounds.precision(&candidate);
        if let Some(position) = first_wrong(&candidate, &bounds, &lists[..types], first_bits, runner)? {
            return Err(position.error(&which_triple));
        }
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
pub(super) fn bounds(colmez: &Colmez, lists: &[CertifiedPoints], types: usize) -> Bounds {
    let evaluator = &lists[0].evaluator;
    let invariants = evaluator.invariants;
    let norm = norm_of_denominator(colmez, lists);
    let own = &lists[0].coefficient_bounds;
    let other = lists.get(1).map(|list| list.coefficient_bounds.clone());
    // H = H_a·H_b and Ĥ = Ĥ_a·H_b + H_a·Ĥ_b.
    let joined = |other: &Vec<_>| {
        let hats = (1..own.len()).map(|k| own[k] * other[0] + own[0] * other[k]);
        [own[0] * other[0]].into_iter().chain(hats).collect()
    };
    Bounds {
        invariants,
        pole_orders: invariants.pole_orders(evaluator.derived_functions()),
        norm: if invariants.is_complex() { norm.sqrt() } else { norm }.value.magnitude(),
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
        let product = true_product(lists, bits, runner)?;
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
