//! The curves of an isogeny class over F_(2^d) whose Jacobians have the maximal order as endomorphism ring.
//!
//! The class groups predict their number, and a failed test on torsion points is a proof. So curves are discarded until
//! that number is left.

use super::classes::{Orbit, orbits_in_class};
use crate::arith::extension::Extension;
use crate::cm::{CmField, Frobenius, maximal_order_at};
use crate::context::{Context, Random};
use crate::curve::binary::Shape;
use crate::curve::endomorphisms::maximality::{discard_failures, passes, tests_at};
use crate::curve::endomorphisms::torsion::TorsionTest;
use crate::error::{Result, ensure};
use crate::sys::int::Int;

/// Returns how h factors for the curves with this Frobenius polynomial whose ring is the maximal order O_K.
///
/// Derived here. The shape is the action of π on the étale 2-torsion, which for these curves is the part of O_K/2 where
/// π is a unit. That action has order 3 if a1 is odd, and is trivial if π⁴·(π − 1)/2 is integral.
fn maximal_shape(frobenius: &Frobenius) -> Result<Shape> {
    if frobenius.a1.bit(0) {
        return Ok(Shape::Irreducible);
    }
    let field = Extension::new(&frobenius.polynomial());
    let pi = field.generator();
    let half = pi.pow(4) * (pi - 1) / 2;
    let basis: Vec<_> = maximal_order_at(field.modulus(), &[2.into()])?.iter().map(|x| field.reduce(x)).collect();
    Ok(if half.coordinates_on(&basis).is_some() { Shape::Split } else { Shape::LinearAndQuadratic })
}

/// The curves of an isogeny class that no test of the maximal order has ruled out.
pub(crate) struct Candidates {
    /// The Frobenius orbits of those curves.
    pub(crate) orbits: Vec<Orbit>,
    /// The primes that were too dear to test, each with the seconds that its test would take at least.
    pub(crate) untested: Vec<(Int, f64)>,
}

/// Returns a list of curves that holds the `field.degree()` maximal curves with this Frobenius polynomial.
///
/// A failed test is a proof, so the tests stop when that many are left. More are left only if a test would take longer
/// than `max_seconds` allows for the number of orbits that it is given. Any other count is an error.
pub(crate) fn maximal_candidates(
    field: &CmField,
    frobenius: &Frobenius,
    max_seconds: impl Fn(usize) -> f64,
    context: &Context,
) -> Result<Candidates> {
    let wanted = field.degree()?;
    let count = |orbits: &[Orbit]| orbits.iter().map(|orbit| orbit.length).sum::<usize>();
    let mut orbits = orbits_in_class(frobenius, maximal_shape(frobenius)?, context)?;
    let mut untested = Vec::new();
    if count(&orbits) > wanted {
        let primes = frobenius.index(field).factor();
        let by_prime: Vec<_> = primes.iter().map(|(prime, _)| tests_at(frobenius, prime)).collect::<Result<_>>()?;
        let is_done = |orbits: &[Orbit]| count(orbits) <= wanted;
        let test = |test: &TorsionTest, orbit: &Orbit, random: &mut Random| passes(test, &orbit.equation, random);
        untested = discard_failures(&mut orbits, &by_prime, is_done, max_seconds, test, context)?;
    }
    let found = count(&orbits);
    ensure!(
        found == wanted || (found > wanted && !untested.is_empty()),
        Check,
        "found {found} curves with CM by {field}, where there must be {wanted}"
    );
    Ok(Candidates { orbits, untested })
}
