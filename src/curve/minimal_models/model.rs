//! From a point of the moduli space to a minimal, reduced equation over its field, if the curve has one there.
//!
//! A point of Mestre's conic gives a sextic with huge coefficients. That is made minimal at the odd primes, then at 2,
//! and reduced. Its invariants are computed again.

use super::automorphisms::{self, Twists};
use super::conic::{Conic, Obstruction};
use super::factoring::CoprimeBase;
use super::minimal::minimal_form;
use super::number_field::{Number, NumberField, parts};
use super::sextic::{Sextic, discriminant_norm, size};
use super::weierstrass::minimal_equation;
use crate::arith::extension::Extension;
use crate::arith::ring::{Q, Ring};
use crate::context::Context;
use crate::curve::Equation;
use crate::curve::conic_and_cubic::mestre_forms;
use crate::curve::invariants::IgusaClebsch;
use crate::error::{Result, bail, ensure, error};
use crate::sys::int::Int;

/// The limit on the size of an invariant over Q, once the point is scaled to integers without a common factor.
const MAX_BITS: usize = 16_384;

/// An equation y² + h·y = f over the integers of Q or of a quadratic field, with a minimal discriminant and small
/// coefficients.
pub(crate) struct MinimalModel {
    /// The squarefree w² of the field Q(w) of the coefficients, or 1 for Q.
    pub(crate) radicand: Int,
    pub(crate) equation: Equation<Extension<Q>>,
    pub(crate) discriminant: Number,
    /// The order of the automorphism group over the algebraic closure.
    pub(crate) automorphisms: usize,
    /// The reasons, as phrases for a message, why the discriminant may not be the least among the quadratic twists. If
    /// there are none, it is the least.
    pub(crate) doubts: Vec<String>,
}

/// The result of the search for a model of a curve over a given field.
pub(crate) enum Outcome {
    /// The curve has this model over the field.
    Model(MinimalModel),
    /// The curve has no model over the field, since Mestre's conic has no point at these places.
    Obstructed(Obstruction),
}

/// Returns the number of decimal digits of a positive integer.
fn digits(n: &Int) -> usize {
    n.to_string().len()
}

/// Returns a minimal, reduced equation among the quadratic twists of y² = `sextic`. The order `automorphisms` of the
/// automorphism group is only recorded.
fn minimal_model(
    field: &NumberField,
    sextic: &Sextic,
    automorphisms: usize,
    factors: &mut CoprimeBase,
) -> Result<MinimalModel> {
    let (form, unfactored) = minimal_form(field, sextic, factors)?;
    let equation = minimal_equation(field, &form)?;
    let mut doubts = Vec::new();
    if unfactored != 1 {
        doubts.push(format!("its invariants share a factor of {} digits that could not be split", digits(&unfactored)));
    }
    let class_number = field.class_number()?;
    if class_number != 1 {
        doubts.push(format!("the field has class number {class_number}, so small primes may be in excess"));
    }
    let discriminant = IgusaClebsch::of_sextic(&equation.discriminant_in_y()).igusa().j10;
    Ok(MinimalModel { radicand: field.radicand.clone(), equation, discriminant, automorphisms, doubts })
}

/// Returns a minimal model over `field` of the curve with these integral invariants, or the places that forbid one. It
/// is an error if the discriminant of Mestre's conic cannot be factored.
fn model_or_obstruction(
    field: &NumberField,
    point: &IgusaClebsch<Extension<Q>>,
    factors: &mut CoprimeBase,
) -> Result<Outcome> {
    let (conic_form, cubic) = mestre_forms(&point.clebsch());
    let Twists { sextics, automorphisms } = if let Some(twists) = automorphisms::isolated(point) {
        twists
    } else if conic_form.determinant().is_zero() {
        ensure!(field.degree() == 1, Internal, "a curve over a quadratic field has extra automorphisms");
        automorphisms::twists(field, point, (conic_form, cubic), factors)?
    } else {
        let conic = Conic::new(field, &conic_form, factors)?;
        if conic.unfactored != 1 {
            let known = match conic.obstruction.names().join(", ") {
                places if places.is_empty() => "so it is not known whether the curve has a model".into(),
                places => {
                    format!("but it has no point at {places}, so the curve has no model over its field of moduli")
                }
            };
            let size = digits(&conic.unfactored);
            bail!(
                OutOfReach,
                "could not factor a number of {size} digits in the discriminant of Mestre's conic, {known}"
            );
        }
        if !conic.obstruction.is_empty() {
            return Ok(Outcome::Obstructed(conic.obstruction));
        }
        Twists { sextics: vec![conic.sextic(&cubic, &conic.point()?)?], automorphisms: 2 }
    };

    let models = sextics.iter().map(|sextic| minimal_model(field, sextic, automorphisms, factors));
    let rank = |model: &MinimalModel| {
        let form = model.equation.discriminant_in_y();
        (discriminant_norm(field, &form), size(field, &form))
    };
    let least = models.collect::<Result<Vec<_>>>()?.into_iter().min_by_key(rank);
    let model = least.filter(|MinimalModel { equation, .. }| {
        equation.f.coefficients().all(|c| field.is_integral(&c))
            && IgusaClebsch::of_sextic(&equation.discriminant_in_y()).is_equivalent(point)
    });
    model.map(Outcome::Model).ok_or_else(|| error!(Check, "found no integral equation with these invariants"))
}

/// Returns the same point of the weighted projective space, scaled by the rational number that makes the coordinates of
/// its invariants the least integers, as far as their factors are known.
fn scaled_to_integers(point: &IgusaClebsch<Extension<Q>>, factors: &mut CoprimeBase) -> IgusaClebsch<Extension<Q>> {
    let ring = &point.i2.ring;
    let weighted = point.to_array().into_iter().zip(IgusaClebsch::<Q>::WEIGHTS);
    let coordinates = weighted.flat_map(|(invariant, weight)| parts(&invariant).map(|part| (part, weight as i64)));
    let coordinates: Vec<_> = coordinates.filter(|(part, _)| !part.is_zero()).collect();
    let numbers = || coordinates.iter().flat_map(|(c, _)| [c.value.numerator(), c.value.denominator()]);
    numbers().for_each(|n| drop(factors.factor(n)));

    let mut scale = ring.int(1);
    for (factor, _) in factors.factor(&numbers().cloned().product()) {
        let exponents = coordinates.iter().map(|(c, weight)| c.valuation(&factor).div_euclid(*weight));
        let excess = exponents.min().expect("I10 is not zero");
        let power = ring.big(&factor.pow(excess.unsigned_abs() as usize));
        scale = if excess > 0 { scale / power } else { scale * power };
    }
    let IgusaClebsch { i2, i4, i6, i10 } = point;
    IgusaClebsch { i2: i2 * &scale, i4: i4 * scale.pow(2), i6: i6 * scale.pow(3), i10: i10 * scale.pow(5) }
}

/// Returns a minimal model over `field` of the curve with these invariants, or the places that forbid one. Only over Q
/// may the curve have extra automorphisms.
pub(crate) fn model_over(field: &NumberField, point: &IgusaClebsch<Extension<Q>>) -> Result<Outcome> {
    let mut factors = CoprimeBase::new(&field.context);
    model_or_obstruction(field, &scaled_to_integers(point, &mut factors), &mut factors)
}

/// Returns a minimal model of the curve with these rational invariants, and the places of Q at which Mestre's conic has
/// no point. If there are none, the model is over Q. Otherwise it is over the imaginary quadratic field of the least
/// discriminant that has one.
pub(crate) fn model_over_rationals(point: &IgusaClebsch<Q>, context: &Context) -> Result<(MinimalModel, Obstruction)> {
    let mut factors = CoprimeBase::new(context);
    let rationals = NumberField::rationals(context);
    let point = IgusaClebsch::new(point.to_array().map(|invariant| rationals.ring.scalar(&invariant)));
    let point = scaled_to_integers(&point, &mut factors);
    let fits = |invariant: &Number| rationals.trace(invariant).numerator().bits() <= MAX_BITS;
    ensure!(
        point.to_array().iter().all(fits),
        Input,
        "as integers, the invariants are above the limit of {MAX_BITS} bits"
    );
    let obstruction = match model_or_obstruction(&rationals, &point, &mut factors)? {
        Outcome::Model(model) => return Ok((model, Obstruction::default())),
        Outcome::Obstructed(obstruction) => obstruction,
    };

    // The conic gains a point exactly over the quadratic fields in which none of those places splits.
    let field = NumberField::quadratic(&least_radicand_without_split(&obstruction.primes), context)?;
    let point = IgusaClebsch::new(point.to_array().map(|invariant| field.ring.reduce(&invariant.lift())));
    match model_or_obstruction(&field, &point, &mut factors)? {
        Outcome::Model(model) => Ok((model, obstruction)),
        Outcome::Obstructed(_) => bail!(Internal, "Mestre's conic has no point over a field that should split it"),
    }
}

/// Returns the squarefree w² of the imaginary quadratic field Q(w) of the least discriminant in which none of the
/// primes splits.
fn least_radicand_without_split(primes: &[Int]) -> Int {
    let radicand_of = |size: i64| {
        let radicand = Int::from(if size % 4 == 0 { -size / 4 } else { -size });
        let is_fundamental =
            (radicand.residue(4) == 1) == (size % 4 != 0) && radicand.squarefree_part() == radicand.abs();
        (is_fundamental && primes.iter().all(|p| Int::from(-size).kronecker(p) != 1)).then_some(radicand)
    };
    (3..).find_map(radicand_of).expect("each prime rules out half of the fields")
}
