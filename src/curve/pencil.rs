//! Families of sextics with one parameter t, and the members of a family that have given invariants.
//!
//! Igusa's invariants of the general member are polynomials in t over Z[1/2], so they reduce to every field whose
//! characteristic is not 2. The condition that they are proportional to a given point is a gcd of polynomials in t.

use super::invariants::{Igusa, IgusaClebsch, cross_differences};
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Q, Ring};

/// The family of sextics fixed + t·moving, where both polynomials are over Z and listed from the constant term.
pub(super) struct Pencil {
    pub(super) fixed: &'static [i64],
    pub(super) moving: &'static [i64],
}

impl Pencil {
    /// The curves y² = x⁵ + x³ + t·x, whose automorphism group is dihedral of order 8 [Cardona–Quer 2005].
    pub(super) const DIHEDRAL_8: Self = Self { fixed: &[0, 0, 0, 1, 0, 1], moving: &[0, 1] };

    /// The curves y² = x⁶ + x³ + t, whose automorphism group is dihedral of order 12 [Cardona–Quer 2005].
    pub(super) const DIHEDRAL_12: Self = Self { fixed: &[0, 0, 0, 1, 0, 0, 1], moving: &[1] };

    /// Returns the sextic of the family that has the parameter t.
    pub(super) fn member<R: Ring>(&self, t: &El<R>) -> Poly<R> {
        Poly::from_small(&t.ring, self.fixed) + Poly::from_small(&t.ring, self.moving).scaled(t)
    }

    /// Returns a monic polynomial whose roots are the parameters t of the smooth members with these invariants.
    pub(super) fn condition<F: Ring>(&self, point: &Igusa<F>) -> Poly<F> {
        let field = &point.j2.ring;
        let general = IgusaClebsch::of_sextic(&self.member(&Poly::variable(&Q))).igusa();
        let reduce = |c: El<Q>| field.fraction(&c.value).expect("the denominators are powers of 2");
        let invariants = general.to_array().map(|j| j.map(field, reduce));
        let target = point.to_array().each_ref().map(Poly::constant);
        let differences = cross_differences(&invariants, &target, &Igusa::<F>::WEIGHTS);
        let mut condition = differences.iter().fold(target[0].ring.int(0), |common, next| common.gcd(next));
        // The differences vanish also at a member whose invariants all do.
        let [.., discriminant] = &invariants;
        loop {
            let singular = condition.gcd(discriminant);
            if singular.degree() == 0 {
                return condition;
            }
            condition = condition.quotient(&singular);
        }
    }
}
