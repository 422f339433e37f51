//! A curve from its invariants, over a finite field of characteristic at least 7.
//!
//! A point of Mestre's conic gives the curve, if its automorphism group has order at most 4. Curves with more
//! automorphisms lie in two families with one parameter.

use super::Equation;
use super::conic_and_cubic::{Form, involution_forms, mestre_forms};
use super::invariants::IgusaClebsch;
use super::pencil::Pencil;
use crate::arith::finite::FiniteField;
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Ring};
use crate::context::fixed_random;
use crate::sys::int::Int;

/// Returns a point of a smooth conic, as three constant polynomials. It tries random lines (t : c : 1), of which about
/// half meet the conic in rational points.
fn point_on_conic<F: FiniteField>(field: &F, conic: &Form<F, 2>) -> [Poly<F>; 3] {
    let t = Poly::variable(field);
    let mut random = fixed_random();
    loop {
        let line = [t.clone(), Poly::constant(&field.random(&mut random)), t.ring.int(1)];
        let cut = conic.at([&line, &line]);
        let root = match cut.degree() {
            2 => field.quadratic_root(&cut.monic().coefficient(1), &-cut.monic().coefficient(0)),
            1 => Some(-cut.monic().coefficient(0)),
            _ => None,
        };
        if let Some(root) = root {
            return line.map(|coordinate| Poly::constant(&coordinate.at(&root)));
        }
    }
}

/// Returns the sextic that the cubic becomes along a parametrisation of the conic, or `None` if the conic is singular.
fn sextic<F: FiniteField>(conic: &Form<F, 2>, cubic: &Form<F, 3>) -> Option<Poly<F>> {
    let field = &conic.determinant().inverse()?.ring;
    let point = point_on_conic(field, conic);
    let t = Poly::variable(field);
    Some(cubic.along(conic, &point, &[t.ring.int(1), t.clone(), t.ring.int(0)]))
}

/// The degrees of x⁵ + x³ + t·x and x⁶ + x³ + t, by which these two families are named. They hold the curves whose
/// automorphism groups are dihedral of order 8 and 12 [Cardona–Quer 2005].
pub(super) const DIHEDRAL_FAMILIES: [usize; 2] = [5, 6];

/// Returns a·x^top + b·x³ + c·x^(6 − top). It is a twist of the member t = a·c/b² of the dihedral family of degree
/// `top`.
pub(super) fn dihedral_sextic<F: Ring>(top: usize, [a, b, c]: [&El<F>; 3]) -> Poly<F> {
    let x = Poly::variable(&a.ring);
    x.pow(top).scaled(a) + x.pow(3).scaled(b) + x.pow(6 - top).scaled(c)
}

/// Returns a monic polynomial whose roots are the t for which the dihedral family of degree `top` has the invariants
/// `target`.
pub(super) fn dihedral_condition<F: Ring>(top: usize, target: &IgusaClebsch<F>) -> Poly<F> {
    let pencil = if top == 5 { Pencil::DIHEDRAL_8 } else { Pencil::DIHEDRAL_12 };
    pencil.condition(&target.igusa())
}

/// Returns the members of the two dihedral families that have the invariants `target` and a rational parameter.
fn dihedral_sextics<F: FiniteField>(target: &IgusaClebsch<F>) -> Vec<Poly<F>> {
    let members =
        |pencil: Pencil| pencil.condition(&target.igusa()).roots().into_iter().map(move |t| pencil.member(&t));
    [Pencil::DIHEDRAL_8, Pencil::DIHEDRAL_12].into_iter().flat_map(members).collect()
}

/// Returns an f for which y² = f has the given invariants, which are checked. It returns `None` if I10 = 0, as no curve
/// has such invariants.
pub(crate) fn reconstruct<F: FiniteField>(invariants: &IgusaClebsch<F>) -> Option<Poly<F>> {
    invariants.i10.inverse()?;
    let fits = |f: &Poly<F>| IgusaClebsch::of_sextic(f).is_equivalent(invariants);
    let (conic, cubic) = mestre_forms(&invariants.clebsch());
    let with_involution = || {
        let (conic, cubic) = involution_forms(&conic, &cubic);
        sextic(&conic, &cubic).filter(fits)
    };
    sextic(&conic, &cubic)
        .filter(fits)
        .or_else(with_involution)
        .or_else(|| dihedral_sextics(invariants).into_iter().find(fits))
}

/// Returns all the twists of y² = x⁵ + 1. This serves in characteristic 3 too.
///
/// Scaling x and y changes the c of y² = x⁵ + c by a tenth power, so the twists are the classes of c modulo tenth
/// powers. The first element of each class stands for it.
pub(super) fn cyclotomic_twists<F: FiniteField>(field: &F) -> Vec<Equation<F>> {
    let count: usize = if field.order().residue(5) == 1 { 10 } else { 2 };
    let units = field.order() - 1;
    let exponent = units.div(&count.into());
    // The elements start with the prime field, which may be large and yet meet only some classes.
    let p = field.characteristic();
    let classes_of_prime_field = Int::from(count).div(&units.div(&(&p - 1)).gcd(&count.into()));
    let mut index = Int::ONE;
    let mut characters = Vec::new();
    let mut curves = Vec::new();
    while curves.len() < count {
        let c = field.element(&index);
        let character = c.pow_big(&exponent);
        if !characters.contains(&character) {
            characters.push(character);
            curves.push(Equation::plain(Poly::variable(field).pow(5) + Poly::constant(&c)));
        }
        index = if index < p && classes_of_prime_field == Int::from(curves.len()) { p.clone() } else { index + 1 };
    }
    curves
}

/// Returns a curve with these invariants and its quadratic twist, or no curve if I10 = 0. At the point of y² = x⁵ + 1
/// it returns all the twists, which are ten if q ≡ 1 mod 5.
pub(crate) fn twists<F: FiniteField>(invariants: &IgusaClebsch<F>) -> Vec<Equation<F>> {
    let IgusaClebsch { i2, i4, i6, i10 } = invariants;
    if i2.is_zero() && i4.is_zero() && i6.is_zero() {
        return cyclotomic_twists(&i10.ring);
    }
    match reconstruct(invariants).map(Equation::plain) {
        Some(curve) => vec![curve.twist(), curve],
        None => Vec::new(),
    }
}
