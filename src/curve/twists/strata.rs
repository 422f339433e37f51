//! Models of the curves with an involution besides the hyperelliptic one, in every odd characteristic.
//!
//! The *symmetries* of a sextic are the Möbius maps that permute its roots. Their groups are those of [Igusa 1960, §8].
//!
//! | symmetries | sextic |
//! |---|---|
//! | S4; PGL2(F_5) in characteristic 5 | x⁵ − x |
//! | S3; dihedral of order 12 if t = 27/2 | (x² − x + 1)³ − t·(x² − x)² |
//! | V4 | x⁵ + x³ + t·x |
//! | C2 | α·x⁶ + α·x⁴ + u·x² + 1 |
//!
//! Each row holds curves of the rows above it, so they are tried in this order. The coefficients and the symmetries
//! lie in the quadratic extension K. An isomorphism between two members of a row normalises the group, which is how the
//! generators of each [`Model`] are chosen.

use super::descent::Model;
use super::moebius::Moebius;
use super::quadratic::Quadratic;
use crate::arith::finite::FiniteField;
use crate::arith::ground_field::GroundField;
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Ring};
use crate::curve::Equation;
use crate::curve::invariants::Igusa;
use crate::curve::pencil::Pencil;

/// Returns a model of the point over the quadratic extension, or `None` if its curve has no involution besides the
/// hyperelliptic one.
pub(super) fn with_involution<F: FiniteField + GroundField>(
    point: &Igusa<F>,
    quadratic: &Quadratic<F>,
) -> Option<Model<F>> {
    let scales = involution_scales(point);
    if scales.degree() == 0 {
        return None;
    }
    octahedral(point, quadratic)
        .or_else(|| anharmonic(point, quadratic))
        .or_else(|| four_group(point, quadratic))
        .or_else(|| Some(one_involution(point, scales.roots().first()?, quadratic)))
}

/// Returns the dihedral invariants u = ab and v = a³ + b³ of x⁶ + a·x⁴ + b·x² + 1, from its J2 and J6.
///
/// Derived here, by expanding the invariants of that sextic:
///
/// ```text
/// J2 = −2·(u + 15),   J6 = u² − 14u + 5 − 4v,   8·J4 = J6 + 96u + 160,   −64·J10 = (J6 + 32u − 32)².
/// ```
fn dihedral_invariants<R: Ring>(j2: &El<R>, j6: &El<R>) -> [El<R>; 2] {
    let u = -j2 / 2 - 15;
    let v = (u.square() - &u * 14 + 5 - j6) / 4;
    [u, v]
}

/// Returns the polynomial whose roots are the λ for which the λ^i·J_2i of the point are the invariants of some sextic
/// x⁶ + a·x⁴ + b·x² + 1. It is constant if the curve has no extra involution.
fn involution_scales<F: FiniteField>(point: &Igusa<F>) -> Poly<F> {
    let scale = Poly::variable(&point.j2.ring);
    let [j2, j4, j6, j10] = [(&point.j2, 1), (&point.j4, 2), (&point.j6, 3), (&point.j10, 5)]
        .map(|(j, weight)| scale.pow(weight).scaled(j));
    let [u, _] = dihedral_invariants(&j2, &j6);
    let from_j4 = &j6 + &u * 96 + 160 - j4 * 8;
    let from_j10 = (j6 + u * 32 - 32).square() + j10 * 64;
    from_j4.gcd(&from_j10)
}

/// Returns a model of a point whose only symmetry is one involution. `scale` is a root of [`involution_scales`].
///
/// In x⁶ + a·x⁴ + b·x² + 1, scaling x² by a gives α·x⁶ + α·x⁴ + u·x² + 1, where α = a³ is a root of x² − v·x + u³ for
/// the [`dihedral_invariants`] u and v. The map x ↦ 1/(√u·x) leads to the other root.
fn one_involution<F: FiniteField>(point: &Igusa<F>, scale: &El<F>, quadratic: &Quadratic<F>) -> Model<F> {
    let field = &quadratic.field;
    let [u, v] = dihedral_invariants(&(scale * &point.j2), &(scale.pow(3) * &point.j6));
    let alpha = quadratic.root(&v, &u.pow(3));
    let square = Poly::variable(field).square();
    let f = (square.pow(3) + square.square()).scaled(&alpha) + square.scaled(&field.scalar(&u)) + 1;
    let swap = u.inverse().map(|inverse| Moebius::inversion(&quadratic.sqrt(&inverse)));
    Model { f, generators: std::iter::once(Moebius::scaling(&field.int(-1))).chain(swap).collect() }
}

/// Returns the model x⁵ − x, or `None` if the point is not that of this sextic. Its roots are the vertices of an
/// octahedron, and in characteristic 5 the whole line over F_5.
fn octahedral<F: FiniteField + GroundField>(point: &Igusa<F>, quadratic: &Quadratic<F>) -> Option<Model<F>> {
    const SEXTIC: [i64; 6] = [0, -1, 0, 0, 0, 1];
    let field = &quadratic.field;
    if !Equation::plain(Poly::from_small(quadratic.base(), &SEXTIC)).igusa().is_equivalent(point) {
        return None;
    }
    // Quarter turns about two axes.
    let i = quadratic.sqrt(&quadratic.base().int(-1));
    let mut generators = vec![Moebius::scaling(&i), Moebius::from_small(field, [1, 1, -1, 1])];
    if field.int(5).is_zero() {
        generators.push(Moebius::from_small(field, [1, 1, 0, 1]));
    }
    Some(Model { f: Poly::from_small(field, &SEXTIC), generators })
}

/// Returns a model (x² − x + 1)³ − t·(x² − x)² of the point, or `None` if it has none.
///
/// The roots are an orbit of x ↦ 1 − x and x ↦ 1/x. Except in characteristic 3, the involution x ↦ (x − 2)/(2x − 1)
/// commutes with both, and swaps the two values of t that give one curve.
fn anharmonic<F: FiniteField + GroundField>(point: &Igusa<F>, quadratic: &Quadratic<F>) -> Option<Model<F>> {
    let field = &quadratic.field;
    let pencil = Pencil { fixed: &[1, -3, 6, -7, 6, -3, 1], moving: &[0, 0, -1, 2, -1] };
    let condition = pencil.condition(point);
    let t = match condition.degree() {
        2 => quadratic.root(&-condition.coefficient(1), &condition.coefficient(0)),
        _ => field.scalar(condition.roots().first()?),
    };
    let maps = [[-1, 1, 0, 1], [0, 1, 1, 0], [1, -2, 2, -1]].map(|entries| Moebius::from_small(field, entries));
    Some(Model { f: pencil.member(&t), generators: maps.into_iter().filter(Moebius::is_invertible).collect() })
}

/// Returns a model x⁵ + x³ + t·x of the point, or `None` if it has none. The parameter t is a function of the point
/// [Cardona–Quer 2005], so the sextic is over the base field.
fn four_group<F: FiniteField + GroundField>(point: &Igusa<F>, quadratic: &Quadratic<F>) -> Option<Model<F>> {
    let field = &quadratic.field;
    let pencil = Pencil::DIHEDRAL_8;
    let t = pencil.condition(point).roots().pop()?;
    let generators = vec![Moebius::scaling(&field.int(-1)), Moebius::inversion(&quadratic.sqrt(&t))];
    Some(Model { f: pencil.member(&field.scalar(&t)), generators })
}
