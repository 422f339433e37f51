//! The curves y² = x⁵ + a·x over prime fields, which have CM by Q(ζ8).
//!
//! They are ordinary if p ≡ 1 or 3 mod 8, and need no class polynomials. If p ≡ 1 mod 8 and a is not a square, the
//! Jacobian is simple over F_p, and its order may be twice a prime [FKT 2003]. Over an extension it splits.

pub(crate) mod search;

#[cfg(test)]
mod tests;

use super::base::FieldOfDefinition;
use super::build::in_model;
use super::certificate::point_of_order;
use super::orders::{OrderConditions, Target};
use super::{Curve, Generator, Model};
use crate::arith::finite::{FiniteField, PrimeField};
use crate::arith::poly::Poly;
use crate::arith::ring::Q;
use crate::cm::Frobenius;
use crate::context::Context;
use crate::curve::Equation;
use crate::curve::jacobian::Jacobian;
use crate::curve::orders::octahedral;
use crate::error::{Result, bail, ensure, error};
use crate::sys::int::Int;
use crate::sys::rational::Rational;
use crate::sys::{pari, zpoly};
use search::Search;

/// A point of order 2 is always rational, so the cofactors of a curve and of its twist are at least 2 each.
const LEAST_PRODUCT_OF_COFACTORS: u64 = 4;

/// Whether a polynomial defines Q(ζ8).
pub(crate) fn is_field_of(polynomial: &Poly<Q>) -> Result<bool> {
    let (integral, _) = Rational::over_common_denominator(&polynomial.value);
    if polynomial.degree() != 4 || !zpoly::is_irreducible(&integral)? {
        return Ok(false);
    }
    Ok(pari::evaluate(&format!("#nfroots(y^4+1,Polrev({}))", pari::vector(&integral)))?.int()? > 0)
}

/// One curve y² = x⁵ + a·x.
struct Member {
    equation: Equation<PrimeField>,
    frobenius: Frobenius,
}

/// The curves over F_p up to isomorphism, each with its least a.
///
/// Derived here: scaling x by a square changes a by an eighth power, and x ↦ a/x changes it to a³ up to one.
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

/// The member with the Frobenius polynomial of the target, not yet certified; `None` if it lacks the model.
fn build(members: &[Member], target: &Target, model: Model, context: &Context) -> Result<Option<Curve>> {
    let member = members.iter().find(|member| member.frobenius == target.frobenius);
    let member = member.ok_or_else(|| error!(Check, "no curve y^2 = x^5 + a*x has the predicted order"))?;
    let Some(curve) = in_model(member.equation.clone(), model) else { return Ok(None) };
    let order = target.frobenius.order();
    let generator =
        point_of_order(&Jacobian::new(&curve), &order, &target.subgroup_order, &mut context.random(1 << 63));
    Ok(Some(Curve {
        base: FieldOfDefinition::prime(&target.frobenius.q),
        f: curve.f.value,
        h: Vec::new(),
        frobenius: target.frobenius.clone(),
        subgroup_order: target.subgroup_order.clone(),
        twist_subgroup_order: target.twist_subgroup_order.clone(),
        generator: generator.map(|g| Generator { u: g.u.value, v: g.v.value, weight: g.weight }),
        field: None,
        seed: Some(context.seed),
        orders: Vec::new(),
        checks: Vec::new(),
        left_out: target.left_out.iter().cloned().collect(),
    }))
}

/// `count` curves, each over its own random prime of this size.
pub(crate) fn over_random_primes(
    bits: usize,
    conditions: &OrderConditions,
    model: Model,
    count: usize,
    context: &Context,
) -> Result<Vec<Curve>> {
    ensure!(
        model != Model::Rosenhain,
        OutOfReach,
        "if y^2 = x^5 + a*x has a Rosenhain model, its Jacobian splits, so its order is far from prime"
    );
    let mut search = Search::new(bits, conditions, context)?;
    let mut curves = Vec::new();
    while curves.len() < count {
        let target = search.next_target()?;
        curves.extend(build(&members(&target.frobenius.q, context)?, &target, model, context)?);
    }
    Ok(curves)
}

/// The curve over F_p whose order meets the conditions with the least cofactor. No other member has its Frobenius
/// polynomial, so a `count` above 1 only makes it say what is left out.
pub(crate) fn over_prime(
    p: &Int,
    conditions: &OrderConditions,
    model: Model,
    count: usize,
    context: &Context,
) -> Result<Vec<Curve>> {
    let members = members(p, context)?;
    let mut orders: Vec<Int> = members.iter().map(|member| member.frobenius.order()).collect();
    orders.sort();
    orders.dedup();
    Ok(vec![Curve { orders, ..best_of(&members, conditions, model, count, context)? }])
}

/// The curve with this Frobenius polynomial, as for [`over_prime`].
pub(crate) fn with_frobenius(
    frobenius: &Frobenius,
    conditions: &OrderConditions,
    model: Model,
    count: usize,
    context: &Context,
) -> Result<Vec<Curve>> {
    let mut members = members(&frobenius.q, context)?;
    members.retain(|member| member.frobenius == *frobenius);
    ensure!(
        !members.is_empty(),
        OutOfReach,
        "no curve y^2 = x^5 + a*x has this Frobenius polynomial, and no others are built for the biquadratic field Q(zeta8)"
    );
    Ok(vec![best_of(&members, conditions, model, count, context)?])
}

fn best_of(
    members: &[Member],
    conditions: &OrderConditions,
    model: Model,
    count: usize,
    context: &Context,
) -> Result<Curve> {
    let candidates: Vec<Frobenius> = members.iter().map(|member| member.frobenius.clone()).collect();
    for target in
        conditions.rank(&candidates, conditions.goal.with_twist.then_some(LEAST_PRODUCT_OF_COFACTORS), context)?
    {
        let Some(mut curve) = build(members, &target, model, context)? else { continue };
        if count > 1 {
            curve.left_out.push("any curves of this order that are not of the form y^2 = x^5 + a*x".into());
            let has_named_order = |chi: &Frobenius| conditions.order.as_ref().is_none_or(|order| *order == chi.order());
            if candidates.iter().any(|chi| *chi != target.frobenius && has_named_order(chi)) {
                curve.left_out.push("the curves of that form with other Frobenius polynomials".into());
            }
        }
        return Ok(curve);
    }
    bail!(OutOfReach, "no curve y^2 = x^5 + a*x over this prime has that model")
}
