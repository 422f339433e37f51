//! Sextics over Q for the curves with extra automorphisms. These always have a model [Cardona–Quer 2005].
//!
//! They also have twists that are not quadratic, between which no change of variables leads. So a few twists are given,
//! among which the small ones usually are.

use super::conic::{Conic, Ternary};
use super::factoring::CoprimeBase;
use super::lattice::Vector;
use super::minimal::{common_norm, minimal_form};
use super::number_field::{Number, NumberField};
use super::sextic::{Sextic, discriminant_norm};
use crate::arith::extension::Extension;
use crate::arith::poly::Poly;
use crate::arith::ring::{Q, Ring};
use crate::curve::conic_and_cubic::involution_forms;
use crate::curve::invariants::IgusaClebsch;
use crate::curve::mestre::{DIHEDRAL_FAMILIES, dihedral_condition, dihedral_sextic};
use crate::error::Result;
use crate::sys::int::Int;

/// Some twists of a curve, and the order of its automorphism group over the algebraic closure.
pub(super) struct Twists {
    pub(super) sextics: Vec<Sextic>,
    pub(super) automorphisms: usize,
}

/// Returns y² = x⁵ + 1, x⁶ + 1 or x⁵ − x if it has these invariants, and otherwise `None`. These three curves are alone
/// with their automorphism groups [Igusa 1960].
pub(super) fn isolated(point: &IgusaClebsch<Extension<Q>>) -> Option<Twists> {
    let x = Poly::variable(&point.i2.ring);
    let curves = [(x.pow(5) + 1, 10), (x.pow(6) + 1, 24), (x.pow(5) - &x, 48)];
    let (sextic, automorphisms) = curves.into_iter().find(|(f, _)| IgusaClebsch::of_sextic(f).is_equivalent(point))?;
    Some(Twists { sextics: vec![sextic], automorphisms })
}

/// Returns two twists of the curve with these invariants if its automorphism group is dihedral of order 8 or 12, and
/// otherwise `None`.
///
/// They are a·x^top + b·x³ + c·x^(6 − top), where top is 5 or 6 and the curve determines t = a·c/b². The integer b is
/// the least for which a·c is an integer. In one twist a is 1, and in the other it is near c.
fn dihedral(field: &NumberField, point: &IgusaClebsch<Extension<Q>>, factors: &mut CoprimeBase) -> Option<Twists> {
    let conditions = DIHEDRAL_FAMILIES.map(|top| (top, dihedral_condition(top, point)));
    let (top, condition) = conditions.into_iter().find(|(_, condition)| condition.degree() > 0)?;
    // The curve determines t, so the condition is a power of a linear polynomial.
    let degree = condition.degree();
    let t = field.trace(&(-condition.coefficient(degree - 1) / degree as i64));

    let b: Int = factors.factor(t.denominator()).iter().map(|(factor, power)| factor.pow(power.div_ceil(2))).product();
    let product = (t.numerator() * b.pow(2)).div(t.denominator());
    let mut balanced = Int::ONE;
    for (factor, power) in factors.factor(&product).into_iter().rev() {
        for _ in 0..power {
            if (&balanced * &factor).pow(2) <= product.abs() {
                balanced = balanced * &factor;
            }
        }
    }
    let sextic = |a: Int| dihedral_sextic(top, [&a, &b, &product.div(&a)].map(|n| field.ring.big(n)).each_ref());
    Some(Twists { sextics: vec![sextic(Int::ONE), sextic(balanced)], automorphisms: if top == 5 { 8 } else { 12 } })
}

/// The twists of a curve with one extra involution. Its conic q(x, y) + l·z² and its cubic are even in z. So z² may be
/// scaled by any c, which gives the twists by that involution.
struct Involution<'a> {
    field: &'a NumberField,
    conic: Ternary<2>,
    cubic: Ternary<3>,
}

impl Involution<'_> {
    /// Returns a minimal form of the twist in which z² is scaled by c. `point` is a point of its conic, if one is
    /// known. Returns `None` if none is given, and the conic has none or cannot be shown to have one.
    fn twist(&self, c: &Number, point: Option<Vector>, factors: &mut CoprimeBase) -> Result<Option<Sextic>> {
        let form = self.conic.twisted(c);
        let conic = Conic::new(self.field, &form, factors)?;
        let point = match point {
            Some(point) => point,
            None if conic.obstruction.is_empty() && conic.unfactored == 1 => conic.point()?,
            None => return Ok(None),
        };
        let (minimal, _) = minimal_form(self.field, &conic.sextic(&self.cubic.twisted(c), &point)?, factors)?;
        Ok(Some(minimal))
    }

    /// Returns minimal forms of a few twists, each with the factor c by which it scales z².
    ///
    /// With c = ±1 the twist is small, but the conic q(x, y) + c·l·z² may have no point. With c = −q(x, y)/l it has the
    /// point (x, y, 1).
    fn first_twists(&self, factors: &mut CoprimeBase) -> Result<Vec<(Number, Sextic)>> {
        let ring = &self.field.ring;
        let mut choices = vec![(ring.int(1), None), (ring.int(-1), None)];
        for point in Conic::new(self.field, &self.conic, factors)?.short_vectors_off_plane()? {
            let in_plane = [&point[0], &point[1], &ring.int(0)].map(Poly::constant);
            let c = -self.conic.at([&in_plane, &in_plane]).coefficient(0) / self.conic.get([2, 2]);
            choices.extend((!c.is_zero()).then_some((c, Some(point))));
        }
        let mut twists = Vec::new();
        for (c, point) in choices {
            twists.extend(self.twist(&c, point, factors)?.map(|form| (c, form)));
        }
        Ok(twists)
    }

    /// Returns the [`Self::first_twists`], and the twists of the best of them by ±2 and by ± each prime that divides
    /// all its invariants.
    fn small_twists(&self, factors: &mut CoprimeBase) -> Result<Twists> {
        let mut twists = self.first_twists(factors)?;
        let best = |twists: &[(Number, Sextic)]| {
            let least = twists.iter().min_by_key(|(_, form)| discriminant_norm(self.field, form));
            least.expect("q is not zero on all of a basis and its sum").clone()
        };
        let (_, form) = best(&twists);
        let (primes, _) =
            factors.known_primes(&(common_norm(self.field, IgusaClebsch::of_sextic(&form).to_array()) * 2));
        for p in primes {
            let (c, _) = best(&twists);
            for other in [&p, &-&p].map(|factor| &c * self.field.ring.big(factor)) {
                twists.extend(self.twist(&other, None, factors)?.map(|form| (other, form)));
            }
        }
        Ok(Twists { sextics: twists.into_iter().map(|(_, form)| form).collect(), automorphisms: 4 })
    }
}

/// Returns some small twists of a curve over Q that has extra automorphisms and is not [`isolated`], given its
/// invariants and Mestre's conic and cubic. That conic is singular.
pub(super) fn twists(
    field: &NumberField,
    point: &IgusaClebsch<Extension<Q>>,
    (conic, cubic): (Ternary<2>, Ternary<3>),
    factors: &mut CoprimeBase,
) -> Result<Twists> {
    if let Some(twists) = dihedral(field, point, factors) {
        return Ok(twists);
    }
    let (conic, cubic) = involution_forms(&conic, &cubic);
    Involution { field, conic, cubic }.small_twists(factors)
}
