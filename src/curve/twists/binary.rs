//! The twists in characteristic 2.
//!
//! A curve is y² + y = u(x), where u counts only modulo the w² + w. There are three normal forms [Igusa 1960]:
//!
//! | 2-rank | u | invariants |
//! |---|---|---|
//! | 2 | a·x + b/x + c/(x + 1) | J2 ≠ 0 |
//! | 1 | a·x³ + b·x + c/x | J2 = 0, J6 = a², J8 = b⁸, J10 = a⁴c² |
//! | 0 | a·x⁵ + b·x³ + c·x | J2 = J6 = 0, J8 = b⁸, J10 = a⁶ |
//!
//! A Möbius map is a symmetry if it changes u by some w² + w and a constant. Its lifts are rational if that constant
//! has trace 0. The twists are derived here from this; [CNP 2005] counts them too.

use super::twist::{Cover, Twist, curves_of};
use crate::arith::extension::Extension;
use crate::arith::finite::FiniteField;
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Ring};
use crate::curve::Equation;
use crate::curve::binary::{Moduli, Shape, iterated_sqrt, numerator};
use crate::curve::invariants::Igusa;
use crate::sys::int::Int;

/// Returns one curve of each isomorphism class with these invariants, over a finite field of characteristic 2.
pub(super) fn twists<F: FiniteField>(point: &Igusa<F>) -> Vec<Twist<F>> {
    let non_residue = point.j10.ring.non_residue();
    let (covers, geometric_automorphisms) = match Moduli::from_igusa(point) {
        Some(moduli) => ordinary(&moduli, &non_residue),
        None if !point.j6.is_zero() => (vec![of_rank_one(point)], 2),
        None => supersingular(point),
    };
    curves_of(covers, geometric_automorphisms, &non_residue)
}

/// Returns the covers with the moduli of an ordinary curve y² + y = u, and its number of geometric automorphisms.
///
/// The symmetries permute the poles of u at which a, b, c are equal, and a twist is a way for Frobenius to do so.
///
/// If b = c, then x ↦ x + 1 adds the constant a = s1 to u. The same holds for every involution, on every twist.
fn ordinary<F: FiniteField>(moduli: &Moduli<F>, non_residue: &El<F>) -> (Vec<Cover<F>>, usize) {
    let Moduli { s1: a, s2, s3 } = moduli;
    let field = moduli.field();
    let cover = |equation, symmetries: usize| {
        let is_own_twist = symmetries.is_multiple_of(2) && !field.is_residue(a);
        Cover { equation, symmetries, is_own_twist }
    };
    // (a + b)(b + c)(c + a) = s1·s2 + s3
    if a * s2 != *s3 {
        return (vec![cover(moduli.equation(), 1)], 2);
    }
    let with_poles = |h: Poly<F>, values: &Poly<F>| Equation { f: numerator(&h, values) * &h, h }.simplest();
    // a is at the pole 0, and b = c at the conjugate roots of x² + x + ν.
    let x = Poly::variable(field);
    let b = iterated_sqrt(s2, 1);
    let conjugate_poles = x.square() + &x + Poly::constant(non_residue);
    let values = conjugate_poles.scaled(&((a + &b) / non_residue)) + Poly::constant(&b);
    let swapped = cover(with_poles(x * conjugate_poles, &values), Shape::LinearAndQuadratic.symmetries());
    if *a != b {
        return (vec![cover(moduli.equation(), 2), swapped], 4);
    }
    let cycled = with_poles(Extension::of_degree(field, 3).modulus().clone(), &values);
    let split = cover(moduli.equation(), Shape::Split.symmetries());
    (vec![split, swapped, cover(cycled, Shape::Irreducible.symmetries())], 12)
}

/// Returns the only cover y² + y = u with the invariants of a curve of 2-rank 1. It has no symmetry but the identity,
/// since a symmetry fixes both poles of u, and the coefficient of 1/x.
fn of_rank_one<F: FiniteField>(Igusa { j6, j8, j10, .. }: &Igusa<F>) -> Cover<F> {
    let zero = j6.ring.int(0);
    let a = iterated_sqrt(j6, 1);
    let b = iterated_sqrt(j8, 3);
    let c = iterated_sqrt(j10, 1) / j6;
    let f = Poly::new(&j6.ring, [zero.clone(), c, zero.clone(), b, zero, a]);
    Cover { equation: Equation { f, h: Poly::variable(&j6.ring) }, symmetries: 1, is_own_twist: false }
}

/// Returns the covers y² + y = a·x⁵ + b·x³ + c·x with the invariants of a curve of 2-rank 0, and its number of
/// geometric automorphisms. The symmetries are 16 translations, and if b = 0 their products with the x ↦ ζ·x for ζ⁵ =
/// 1.
fn supersingular<F: FiniteField>(Igusa { j8, j10, .. }: &Igusa<F>) -> (Vec<Cover<F>>, usize) {
    let field = &j8.ring;
    if !j8.is_zero() {
        // The point is scaled by J10.
        let b = iterated_sqrt(&(j8 * j10.pow(4)), 3);
        return (supersingular_covers(j10, &b, &[field.int(1)]), 32);
    }
    // Scaling x changes a by a fifth power.
    let fifth_roots = (Poly::variable(field).pow(5) + 1).roots();
    let exponent = (field.order() - 1).div(&fifth_roots.len().into());
    let of_class = |root: &El<F>| field.elements().skip(1).find(|a| a.pow_big(&exponent) == *root);
    let classes = fifth_roots.iter().filter_map(of_class);
    (classes.flat_map(|a| supersingular_covers(&a, &field.int(0), &fifth_roots)).collect(), 160)
}

/// Returns one cover y² + y = u for each class of c in u = a·x⁵ + b·x³ + c·x, under translations and the rotations x ↦
/// ζ·x that keep a and b. `rotations` lists those ζ.
///
/// The translation by s adds E(s) to c and u(s) to the constant term, where E(s)⁴ = a⁴s¹⁶ + b⁴s⁸ + b²s² + a·s. The
/// additive map E is its own adjoint for the trace form, so c is known modulo its image by the Tr(c·s) for s in its
/// kernel.
fn supersingular_covers<F: FiniteField>(a: &El<F>, b: &El<F>, rotations: &[El<F>]) -> Vec<Cover<F>> {
    let field = &a.ring;
    let x = Poly::variable(field);
    let additive = x.pow(16).scaled(&a.pow(4)) + x.pow(8).scaled(&b.pow(4)) + x.square().scaled(&b.square());
    let kernel = (additive + x.scaled(a)).roots();
    let class = |c: &El<F>| kernel.iter().map(|s| field.is_residue(&(c * s))).collect::<Vec<bool>>();

    // The powers of the generator span the field, so sums of them stand for all classes.
    let mut representatives = vec![field.int(0)];
    let mut classes = vec![class(&field.int(0))];
    for c in (0..field.order().bits() - 1).map(|i| field.element(&Int::power_of_two(i))) {
        if !classes.contains(&class(&c)) {
            let sums: Vec<_> = representatives.iter().map(|known| known + &c).collect();
            classes.extend(sums.iter().map(class));
            representatives.extend(sums);
        }
    }

    let mut covers = Vec::new();
    for (place, c) in representatives.iter().enumerate() {
        let orbit: Vec<_> = rotations.iter().map(|zeta| class(&(zeta * c))).collect();
        if orbit.iter().any(|image| classes[..place].contains(image)) {
            continue;
        }
        let u = x.pow(5).scaled(a) + x.pow(3).scaled(b) + x.scaled(c);
        let symmetries = kernel.len() * orbit.iter().filter(|image| **image == classes[place]).count();
        // The rotations have odd order, so only a translation can lead to the quadratic twist.
        let is_own_twist = kernel.iter().any(|s| !field.is_residue(&u.at(s)));
        covers.push(Cover { equation: Equation { h: x.ring.int(1), f: u }, symmetries, is_own_twist });
    }
    covers
}
