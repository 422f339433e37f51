//! The curves y² = x⁵ + a·x over prime fields, which have CM by Q(ζ8).
//!
//! They are ordinary if p ≡ 1 or 3 mod 8, and need no class polynomials. If p ≡ 1 mod 8 and a is not a square, the
//! Jacobian is simple over F_p, and its order may be twice a prime [FKT 2003]. Over an extension it splits.

mod family;

#[cfg(test)]
mod tests;

use super::base::FieldOfDefinition;
use super::build::in_model;
use super::orders::{Target, distinct_orders};
use super::{Curve, Model, Specification};
use crate::arith::finite::{FiniteField, PrimeField};
use crate::arith::poly::Poly;
use crate::arith::ring::Q;
use crate::cm::Frobenius;
use crate::context::Context;
use crate::curve::Equation;
use crate::curve::orders::octahedral;
use crate::error::{Result, bail, ensure, error};
use crate::sys::int::Int;
use crate::sys::rational::Rational;
use crate::sys::{pari, zpoly};
use family::{LEAST_COFACTOR, Zeta8};

/// Returns whether a polynomial over Q is irreducible and defines the field Q(ζ8).
pub(crate) fn is_field_of(polynomial: &Poly<Q>) -> Result<bool> {
    let (integral, _) = Rational::over_common_denominator(&polynomial.value);
    if polynomial.degree() != 4 || !zpoly::is_irreducible(&integral)? {
        return Ok(false);
    }
    Ok(pari::evaluate(&format!("#nfroots(y^4+1,Polrev({}))", pari::vector(&integral)))?.int()? > 0)
}

/// One curve y² = x⁵ + a·x over a prime field, with its Frobenius polynomial.
struct Member {
    equation: Equation<PrimeField>,
    frobenius: Frobenius,
}

/// Returns the curves y² = x⁵ + a·x over F_p up to isomorphism, each with its least a. It is an error unless p is a
/// prime from 7 on over which they are ordinary.
///
/// Derived here: scaling x by a square changes a by an eighth power, and x ↦ a/x changes a to a³, up to an eighth
/// power.
fn members(p: &Int, context: &Context) -> Result<Vec<Member>> {
    ensure!(
        *p >= 7 && p.is_probable_prime(),
        OutOfReach,
        "the field is Q(zeta8), which is biquadratic; its curves are built only over prime fields with p at least 7"
    );
    let (characters, classes): (i64, usize) = match p.residue(8) {
        1 => (8, 5),
        3 => (2, 2),
        residue => bail!(OutOfReach, "y^2 = x^5 + a*x is supersingular over F_p, since p is {residue} modulo 8"),
    };
    let field = PrimeField::new(p);
    let x = Poly::variable(&field);
    let exponent = (p - 1).div(&characters.into());
    let mut seen = Vec::new();
    let mut members = Vec::new();
    for a in field.elements().skip(1) {
        let character = a.pow_big(&exponent);
        if !seen.contains(&character) {
            seen.extend([character.pow(3), character]);
            let equation = Equation::plain(x.pow(5) + x.scaled(&a));
            members.push(Member { frobenius: octahedral::frobenius(&equation, p, 1, context)?, equation });
        }
        if members.len() == classes {
            break;
        }
    }
    Ok(members)
}

/// Returns the Frobenius polynomial of each member.
fn polynomials(members: &[Member]) -> Vec<Frobenius> {
    members.iter().map(|member| member.frobenius.clone()).collect()
}

/// Returns the member that has the Frobenius polynomial of the target, as a curve that is not yet verified. Returns
/// `None` if it lacks the model.
fn build(members: &[Member], target: &Target, model: Model, context: &Context) -> Result<Option<Curve>> {
    let member = members.iter().find(|member| member.frobenius == target.frobenius);
    let member = member.ok_or_else(|| error!(Check, "no curve y^2 = x^5 + a*x has the predicted order"))?;
    let base = FieldOfDefinition::prime(&target.frobenius.q);
    let curve = in_model(member.equation.clone(), model);
    Ok(curve.map(|curve| Curve::new(&curve, &base, target, context.seed, &mut context.random(1 << 63))))
}

/// Returns the specified curves y² = x⁵ + a·x, each over its own random prime of `bits` bits. They are not yet
/// verified.
pub(crate) fn over_random_primes(bits: usize, specification: Specification, context: &Context) -> Result<Vec<Curve>> {
    let Specification { conditions, model, count } = specification;
    ensure!(
        model != Model::Rosenhain,
        OutOfReach,
        "if y^2 = x^5 + a*x has a Rosenhain model, its Jacobian splits, so its order is far from prime"
    );
    let mut search = Zeta8::search(bits, conditions, context)?;
    let mut curves = Vec::new();
    while curves.len() < count {
        let target = search.next_target()?;
        curves.extend(build(&members(&target.frobenius.q, context)?, &target, model, context)?);
    }
    Ok(curves)
}

/// Returns the one curve y² = x⁵ + a·x over F_p whose order meets the conditions with the least cofactor, not yet
/// verified. No other curve of this form has its Frobenius polynomial, so a count above 1 only makes it say what is
/// left out.
pub(crate) fn over_prime(p: &Int, specification: Specification, context: &Context) -> Result<Vec<Curve>> {
    let members = members(p, context)?;
    let orders = distinct_orders(&polynomials(&members));
    Ok(vec![Curve { orders, ..best_of(&members, specification, context)? }])
}

/// Returns the one curve y² = x⁵ + a·x that has the Frobenius polynomial χ, not yet verified, or an error if there is
/// none. A count above 1 only makes it say what is left out.
pub(crate) fn with_frobenius(chi: &Frobenius, specification: Specification, context: &Context) -> Result<Vec<Curve>> {
    let mut members = members(&chi.q, context)?;
    members.retain(|member| member.frobenius == *chi);
    ensure!(
        !members.is_empty(),
        OutOfReach,
        "no curve y^2 = x^5 + a*x has this Frobenius polynomial, and no others are built for the biquadratic field Q(zeta8)"
    );
    Ok(vec![best_of(&members, specification, context)?])
}

/// Returns the member of the least cofactor that meets the conditions and has the model, or an error if none does.
fn best_of(members: &[Member], specification: Specification, context: &Context) -> Result<Curve> {
    let Specification { conditions, model, count } = specification;
    let candidates = polynomials(members);
    for target in conditions.rank(&candidates, conditions.goal.with_twist.then_some(LEAST_COFACTOR.pow(2)), context)? {
        let Some(mut curve) = build(members, &target, model, context)? else { continue };
        if count > 1 {
            curve.left_out.push("any curves of this order that are not of the form y^2 = x^5 + a*x".into());
            if conditions.allows_other_than(&target.frobenius, &candidates) {
                curve.left_out.push("the curves of that form with other Frobenius polynomials".into());
            }
        }
        return Ok(curve);
    }
    bail!(OutOfReach, "no curve y^2 = x^5 + a*x over this prime has that model")
}
