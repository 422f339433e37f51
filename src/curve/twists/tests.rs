//! The twists against the known numbers of curves over small fields, and against isomorphisms by brute force.

use std::collections::{BTreeSet, HashMap};

use rand::SeedableRng;

use super::moebius::Moebius;
use super::{Twist, all_twists};
use crate::arith::extension::Extension;
use crate::arith::finite::binary::BinaryField;
use crate::arith::finite::{FiniteField, PrimeField};
use crate::arith::ground_field::GroundField;
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Ring};
use crate::context::Random;
use crate::curve::Equation;
use crate::curve::invariants::Igusa;
use crate::testing::random_curve;

fn prime_field(p: i64) -> PrimeField {
    PrimeField::new(&p.into())
}

fn extension_field(p: i64, degree: usize) -> Extension<PrimeField> {
    Extension::of_degree(&prime_field(p), degree)
}

/// Returns all the lists of N elements of the field.
fn tuples<F: FiniteField, const N: usize>(field: &F) -> impl Iterator<Item = [El<F>; N]> {
    let elements: Vec<El<F>> = field.elements().collect();
    let q = elements.len();
    (0..q.pow(N as u32)).map(move |k| std::array::from_fn(|i| elements[k / q.pow(i as u32) % q].clone()))
}

/// Returns each rational point of the moduli space once.
fn moduli_space<F: FiniteField>(field: &F) -> Vec<Igusa<F>> {
    let mut points = Vec::new();
    for [a, b, c] in tuples::<F, 3>(field).filter(|[.., j10]| !j10.is_zero()) {
        // J2 = 1. The relation 4·J8 = J2·J6 − J4² gives J6.
        let j6 = &b * 4 + a.square();
        points.push(Igusa::new([field.int(1), a.clone(), j6, b.clone(), c.clone()]));
        // J2 = 0, in all its scalings. The relation gives J8, or in characteristic 2 it says that J4 = 0.
        let [j4, j8] = if field.is_binary() { [field.int(0), a] } else { [a.clone(), -a.square() / 4] };
        let point = Igusa::new([field.int(0), j4, b, j8, c]);
        if !points.iter().any(|known| known.j2.is_zero() && known.is_equivalent(&point)) {
            points.push(point);
        }
    }
    points
}

/// Returns the elements of the group PGL2 over the field.
fn moebius_maps<F: FiniteField>(field: &F) -> Vec<Moebius<F>> {
    let is_scaled = |m: &Moebius<F>| m.0.iter().find(|c| !c.is_zero()) == Some(&field.int(1));
    tuples(field).map(Moebius).filter(|m| m.is_invertible() && is_scaled(m)).collect()
}

/// Returns the number of isomorphisms (x, y) ↦ (m(x), (e·y + v(x))/(cx + d)³) from `curve` to each of the others, by
/// brute force.
fn isomorphisms<F: FiniteField>(curve: &Equation<F>, others: &[Twist<F>], maps: &[Moebius<F>]) -> Vec<usize> {
    let field = curve.field();
    let mut counts = vec![0; others.len()];
    for m in maps {
        let f = m.pull_back(&curve.f);
        let [a, b, c, d] = m.0.clone();
        let h = curve.h.substitute_form(3, &Poly::new(field, [b, a]), &Poly::new(field, [d, c]));
        for (count, Twist { equation: other, .. }) in counts.iter_mut().zip(others) {
            if !field.is_binary() {
                let ratio = f.leading() / other.f.leading();
                *count += 2 * usize::from(f == other.f.scaled(&ratio) && field.is_residue(&ratio));
                continue;
            }
            let e = h.leading() / other.h.leading();
            if h == other.h.scaled(&e) {
                // v² + h·v must be this difference, so each coefficient of v is tried.
                let difference = Equation { f: &f - other.f.scaled(&e.square()), h: h.clone() };
                *count += tuples::<F, 4>(field)
                    .filter(|v| difference.residual(&Poly::new(field, v.clone())).is_zero())
                    .count();
            }
        }
    }
    counts
}

#[track_caller]
fn assert_distinct_with_their_automorphisms<F: FiniteField>(twists: &[Twist<F>], maps: &[Moebius<F>]) {
    for (i, twist) in twists.iter().enumerate() {
        let expected: Vec<usize> = (0..twists.len()).map(|j| if i == j { twist.automorphisms } else { 0 }).collect();
        assert_eq!(isomorphisms(&twist.equation.simplest(), twists, maps), expected);
    }
}

/// Returns the number of curves over the field, after all checks. Brute force checks the points with at least
/// `brute_force_from` geometric automorphisms.
fn count_curves<F: FiniteField + GroundField>(field: &F, brute_force_from: usize) -> usize {
    let q = field.order().to_usize().unwrap();
    let maps = moebius_maps(field);
    let mut curves = HashMap::new();
    for point in moduli_space(field) {
        let twists = all_twists(&point, &crate::Context::new()).unwrap();
        if twists[0].geometric_automorphisms >= brute_force_from {
            assert_distinct_with_their_automorphisms(&twists, &maps);
        }
        for twist in twists {
            assert!(twist.equation.simplest().igusa().is_equivalent(&point));
            *curves.entry(twist.automorphisms).or_insert(0) += 1;
        }
    }
    // Every group has an order that divides 480.
    let mass: usize = curves.iter().map(|(automorphisms, count)| 480 / automorphisms * count).sum();
    assert_eq!(mass, 480 * q.pow(3));
    curves.values().sum()
}

/// Returns the number of curves of genus 2 over F_q [Cardona 2003; CNP 2005].
fn known_number(q: usize) -> usize {
    let when = |condition: bool, count: usize| if condition { count } else { 0 };
    let common = 2 * q.pow(3) + q.pow(2) + q - 2 + when(q % 5 == 1, 8);
    let only_if_odd = q + when(q % 3 == 1, 2) + when(q.is_multiple_of(5), 2) + when([1, 3].contains(&(q % 8)), 2);
    common + when(q % 2 == 1, only_if_odd)
}

#[test]
fn tiny_fields_have_the_known_numbers_of_curves() {
    assert_eq!(count_curves(&BinaryField::of_degree(1), 2), known_number(2));
    assert_eq!(count_curves(&prime_field(3), 2), known_number(3));
    assert_eq!(count_curves(&BinaryField::of_degree(2), 4), known_number(4));
    assert_eq!(count_curves(&prime_field(5), 2), known_number(5));
    assert_eq!(count_curves(&prime_field(7), 4), known_number(7));
    assert_eq!(count_curves(&extension_field(3, 2), 8), known_number(9));
}

#[test]
#[ignore = "takes minutes"]
fn small_fields_have_the_known_numbers_of_curves() {
    assert_eq!(count_curves(&BinaryField::of_degree(3), 12), known_number(8));
    assert_eq!(count_curves(&extension_field(3, 2), 4), known_number(9));
    assert_eq!(count_curves(&prime_field(11), 4), known_number(11));
    assert_eq!(count_curves(&prime_field(13), 4), known_number(13));
    assert_eq!(count_curves(&BinaryField::of_degree(4), 160), known_number(16));
    assert_eq!(count_curves(&extension_field(5, 2), 24), known_number(25));
    assert_eq!(count_curves(&extension_field(3, 3), 24), known_number(27));
}

/// The field is F_16, over which all 160 automorphisms of y² + y = x⁵ are rational.
#[test]
fn the_largest_group_in_characteristic_two_has_thirteen_twists() {
    let field = BinaryField::of_degree(4);
    let curve = Equation { h: Poly::from_small(&field, &[1]), f: Poly::variable(&field).pow(5) };
    let mut counts: Vec<usize> =
        all_twists(&curve.igusa(), &crate::Context::new()).unwrap().iter().map(|twist| twist.automorphisms).collect();
    counts.sort_unstable();
    assert_eq!(counts, [[10; 8].as_slice(), &[16; 3], &[160; 2]].concat());
}

/// Returns random curves with each group of automorphisms. Some of them may be singular.
fn special_curves<F: FiniteField>(field: &F, random: &mut Random) -> Vec<Equation<F>> {
    let x = Poly::variable(field);
    let [a, b, c] = [(); 3].map(|()| Poly::constant(&field.random(random)));
    if field.is_binary() {
        let h = &x * (&x + 1);
        let ordinary = |a: &Poly<F>, b: &Poly<F>| (h.clone(), (a * &x * &h + b) * &h);
        let one = x.ring.int(1);
        let pairs = [
            ordinary(&a, &b),
            ordinary(&a, &a),
            (x.clone(), &a * x.pow(5) + &b * x.pow(3) + &c * &x),
            (one.clone(), &a * x.pow(5) + &b * x.pow(3) + &c * &x),
            (one, a * x.pow(5) + c * &x),
        ];
        return pairs.map(|(h, f)| Equation { h, f }).into();
    }
    let sextics = [
        x.pow(6) + &a * x.pow(4) + &b * x.square() + &c,
        x.pow(5) + &a * x.pow(3) + &b * &x,
        x.pow(6) + &a * x.pow(3) + &b,
        (x.pow(3) - &x).square() + &a,
        x.pow(6) + &a,
        x.pow(5) + &a * &x,
        x.pow(5) + &a,
    ];
    sextics.map(|f| Equation::plain(f * &c)).into()
}

/// Asserts that some twist of each of several random curves has its Frobenius polynomial, and returns the orders of the
/// geometric automorphism groups that were met.
fn find_curves_among_their_twists<F: FiniteField + GroundField>(field: &F) -> Vec<usize> {
    let random = &mut Random::seed_from_u64(1);
    let mut orders = BTreeSet::new();
    for _ in 0..3 {
        let mut curves = special_curves(field, random);
        curves.push(random_curve(field, 6, random));
        for curve in curves.iter().filter(|curve| !curve.igusa().j10.is_zero()) {
            let twists = all_twists(&curve.igusa(), &crate::Context::new()).unwrap();
            let frobenius = curve.frobenius().unwrap();
            assert!(twists.iter().any(|twist| twist.equation.simplest().frobenius().unwrap() == frobenius));
            orders.insert(twists[0].geometric_automorphisms);
        }
    }
    orders.into_iter().collect()
}

#[test]
fn some_twist_has_the_frobenius_polynomial_of_the_given_curve() {
    for p in [101, 103, 107, 241] {
        assert_eq!(find_curves_among_their_twists(&prime_field(p)), [2, 4, 8, 10, 12, 24, 48]);
    }
    assert_eq!(find_curves_among_their_twists(&extension_field(3, 3)), [2, 4, 8, 10, 12, 48]);
    assert_eq!(find_curves_among_their_twists(&extension_field(5, 2)), [2, 4, 8, 12, 240]);
    for degree in [5, 6, 8] {
        assert_eq!(find_curves_among_their_twists(&BinaryField::of_degree(degree)), [2, 4, 12, 32, 160]);
    }
}
