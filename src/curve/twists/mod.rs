//! All curves over a finite field k that have a given point of the moduli space.
//!
//! Every point over k has a curve C over k. Its twists correspond to the classes of G = Aut(C) over the algebraic
//! closure under g ~ h·g·σ(h)⁻¹, where σ is Frobenius, and the automorphisms over k of a twist are the stabiliser of
//! its g. So the sum of 1/#Aut over all twists is 1, as the classes make up G: the mass formula.
//!
//! | characteristic | order of G |
//! |---|---|
//! | at least 7 | 2, 4, 8, 10, 12, 24, 48 |
//! | 5 | 2, 4, 8, 12, 240 |
//! | 3 | 2, 4, 8, 10, 12, 48 |
//! | 2 | 2, 4, 12, 32, 160 |
//!
//! These are the groups of [Igusa 1960, §8]. In odd characteristic, `strata` finds a model with its automorphisms, and
//! `descent` takes it to k once for each class. In characteristic 2, `binary` uses the normal forms of Artin and
//! Schreier.

mod binary;
mod descent;
mod moebius;
mod odd;
mod quadratic;
mod small_characteristic;
mod strata;
mod twist;

#[cfg(test)]
mod tests;

use super::Equation;
use super::invariants::Igusa;
use crate::arith::finite::FiniteField;
use crate::arith::ground_field::GroundField;
use crate::context::Context;
use crate::error::{Result, ensure};
pub(crate) use twist::Twist;

/// Returns one curve of each isomorphism class over the finite field that has these invariants. The invariants and the
/// mass formula are checked.
///
/// The quadratic twist of the first curve is the second, unless it is isomorphic to the first or the curves are
/// y² = x⁵ + c. The equations are as they were found; [`super::Equation::simplest`] tidies them.
pub(crate) fn all_twists<F: FiniteField + GroundField>(point: &Igusa<F>, context: &Context) -> Result<Vec<Twist<F>>> {
    ensure!(!point.j10.is_zero(), Input, "J10 is zero, so the curve would be singular");
    let twists = if point.j10.ring.is_binary() { binary::twists(point) } else { odd::twists(point, context)? };
    let fits = |twist: &Twist<F>| twist.equation.igusa().is_equivalent(point);
    ensure!(!twists.is_empty() && twists.iter().all(fits), Check, "found no curve with these invariants");
    ensure!(has_mass_one(&twists), Check, "the twists that were found do not satisfy the mass formula");
    Ok(twists)
}

/// Returns the curves of [`all_twists`] in the same order, each in its simplest model, whose invariants are checked.
///
/// In characteristic 2 the equations stay as they are: they are normal forms, and a curve shares its h with its
/// quadratic twist.
pub(crate) fn simplest_twists<F: FiniteField + GroundField>(
    point: &Igusa<F>,
    context: &Context,
) -> Result<Vec<Twist<F>>> {
    let mut twists = all_twists(point, context)?;
    if !point.j10.ring.is_binary() {
        let equations: Vec<_> = twists.iter().map(|twist| twist.equation.clone()).collect();
        for (twist, model) in twists.iter_mut().zip(Equation::simplest_of_each(&equations)) {
            ensure!(model.igusa().is_equivalent(point), Check, "a simpler model has other invariants");
            twist.equation = model;
        }
    }
    Ok(twists)
}

/// Returns whether Σ 1/#Aut = 1 over the twists. Each group is a subgroup of the group G over the algebraic closure, so
/// this says that their indices add up to the order of G.
fn has_mass_one<F: FiniteField>(twists: &[Twist<F>]) -> bool {
    let order = twists[0].geometric_automorphisms;
    let index = |twist: &Twist<F>| order.is_multiple_of(twist.automorphisms).then(|| order / twist.automorphisms);
    twists.iter().map(index).sum::<Option<usize>>() == Some(order)
}
