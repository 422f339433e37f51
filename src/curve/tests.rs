//! The laws of the groups, point counts against PARI, and the way from a curve to its invariants and back.

use std::collections::HashSet;

use proptest::prelude::*;
use rand::SeedableRng;
use rayon::prelude::*;

use super::Equation;
use super::binary::{Moduli, Shape};
use super::elliptic::EllipticGroup;
use super::group::Group;
use super::invariants::IgusaClebsch;
use super::jacobian::{Divisor, Jacobian};
use super::mestre::{reconstruct, twists};
use crate::arith::finite::binary::BinaryField;
use crate::arith::finite::word_field::WordField;
use crate::arith::finite::{FiniteField, PrimeField};
use crate::arith::ground_field::GroundField;
use crate::arith::poly::Poly;
use crate::arith::ring::Ring;
use crate::context::Random;
use crate::sys::{int::Int, pari};
use crate::testing::{cases, random_curve, random_moduli};

fn assert_group_laws<G: Group>(group: &G, random: &mut Random) {
    let [a, b, c] = [(); 3].map(|()| group.random(random));
    assert!(group.add(&a, &b) == group.add(&b, &a));
    assert!(group.add(&group.add(&a, &b), &c) == group.add(&a, &group.add(&b, &c)));
    assert!(group.add(&a, &group.zero()) == a && group.add(&a, &group.negate(&a)) == group.zero());
    assert!(
        group.multiple(&a, &7.into()) == group.add(&group.multiple(&a, &10.into()), &group.multiple(&a, &(-3).into()))
    );
}

fn assert_jacobian_laws<F: FiniteField + GroundField>(field: &F, degree: usize, random: &mut Random) {
    let curve = random_curve(field, degree, random);
    let chi = curve.frobenius().unwrap();
    // A sextic and its twist have two points at infinity, and none.
    for (curve, chi) in [(curve.twist(), chi.twist()), (curve, chi)] {
        let jacobian = Jacobian::new(&curve);
        assert_group_laws(&jacobian, random);
        let point = jacobian.random(random);
        assert!(jacobian.contains(&point) && jacobian.is_killed_by(&point, &chi.order()));
    }
}

/// Returns the reduced representative of every class of a Jacobian over a tiny prime field.
fn all_classes(jacobian: &Jacobian<PrimeField>, field: &PrimeField) -> Vec<Divisor<PrimeField>> {
    let p = field.order().to_i64().unwrap();
    let candidate = |k: i64, degree: usize, weight: i64| {
        let digits = [0, 1, 2, 3].map(|i| k / p.pow(i) % p);
        let u = Poly::from_small(field, &[&digits[..degree], &[1]].concat());
        Divisor { u, v: Poly::from_small(field, &digits[degree..2 * degree]), weight }
    };
    let of_degree = |degree: usize| {
        (0..p.pow(2 * degree as u32)).flat_map(move |k| (-2..=2).map(move |weight| candidate(k, degree, weight)))
    };
    (0..=2).flat_map(of_degree).filter(|divisor| jacobian.contains(divisor)).collect()
}

proptest! {
    #![proptest_config(cases(48))]

    #[test]
    fn jacobians_are_groups_of_the_counted_order(seed: u64, degree in 5usize..=6, p in prop::sample::select(vec![7, 11, 13, 163, 4099])) {
        let random = &mut Random::seed_from_u64(seed);
        assert_jacobian_laws(&PrimeField::new(&p.into()), degree, random);
        assert_jacobian_laws(&WordField::new(&p.into(), &[Int::ZERO, Int::ONE]).unwrap(), degree, random);
        assert_jacobian_laws(&BinaryField::of_degree(3 + p as usize % 8), degree, random);
    }

    #[test]
    fn elliptic_curves_are_groups(seed: u64) {
        let (random, field) = (&mut Random::seed_from_u64(seed), BinaryField::of_degree(13));
        let x = Poly::variable(&field);
        assert_group_laws(&EllipticGroup(Equation { f: x.pow(3) + 1, h: x }), random);
        assert_group_laws(&EllipticGroup(Equation::plain(Poly::from_small(&PrimeField::new(&1009.into()), &[1, 2, 0, 1]))), random);
    }

    #[test]
    fn point_counts_agree_with_pari(seed: u64, degree in 5usize..=6, p in prop::sample::select(vec![3, 5, 61, 67, 257, 1009])) {
        let curve = random_curve(&PrimeField::new(&p.into()), degree, &mut Random::seed_from_u64(seed));
        let expected = pari::evaluate(&format!("Vecrev(hyperellcharpoly(Polrev({})*Mod(1,{p})))", pari::vector(&curve.f.value)));
        prop_assert_eq!(curve.frobenius().unwrap().coefficients().to_vec(), expected.unwrap().each(pari::Value::int).unwrap());
    }

    #[test]
    fn other_models_keep_the_invariants_and_the_twist(seed: u64, degree in 5usize..=6) {
        let curve = random_curve(&PrimeField::new(&31.into()), degree, &mut Random::seed_from_u64(seed));
        for model in [Some(curve.sextic()), curve.quintic(), curve.rosenhain()].into_iter().flatten() {
            prop_assert!(model.igusa().is_equivalent(&curve.igusa()));
            prop_assert_eq!(model.frobenius().unwrap(), curve.frobenius().unwrap());
        }
    }

    #[test]
    fn binary_moduli_survive_a_curve_and_its_invariants(seed: u64, d in 1usize..20, shape in prop::sample::select(Shape::ALL.to_vec())) {
        let moduli = random_moduli(&BinaryField::of_degree(d), shape, &mut Random::seed_from_u64(seed));
        prop_assert_eq!(Moduli::from_igusa(&moduli.equation().twist().igusa()), Some(moduli.clone()));
        prop_assert_eq!(moduli.descended().degree(), moduli.descended().field().degree());
    }
}

#[test]
fn the_classes_of_a_tiny_jacobian_are_closed_under_addition_and_as_many_as_counted() {
    // Two points at infinity, none, and one.
    for (p, f, order) in
        [(7, &[1, 1, 0, 0, 0, 0, 1][..], 67), (3, &[1, 2, 0, 0, 0, 2, 2], 9), (7, &[1, 0, 0, 0, 0, 2], 50)]
    {
        let field = PrimeField::new(&p.into());
        let jacobian = Jacobian::new(&Equation::plain(Poly::from_small(&field, f)));
        let classes = all_classes(&jacobian, &field);
        assert_eq!(classes.len(), order);
        for a in &classes {
            assert!(jacobian.is_killed_by(a, &order.into()));
            assert!(classes.iter().all(|b| jacobian.add(&jacobian.add(a, b), &jacobian.negate(b)) == *a));
        }
    }
}

#[test]
fn every_point_of_the_moduli_space_over_small_fields_is_reconstructed() {
    for p in [7i64, 11, 13] {
        let field = PrimeField::new(&p.into());
        let point = |k: i64| {
            let invariants = IgusaClebsch::new([0, 1, 2, 3].map(|i| field.int(k / p.pow(i))));
            // The least of the multiples of a point stands for it.
            let scaled = |c: i64| {
                [0, 1, 2, 3]
                    .map(|i| (&invariants.to_array()[i] * c.pow(IgusaClebsch::<PrimeField>::WEIGHTS[i] as u32)).value)
            };
            (1..p).map(scaled).min().unwrap()
        };
        let points: HashSet<[Int; 4]> = (p.pow(3)..p.pow(4)).map(point).collect();
        assert_eq!(points.len() as i64, p.pow(3) + 4 * i64::from(p == 11));
        points.par_iter().for_each(|point| {
            let invariants = IgusaClebsch::new(point.each_ref().map(|i| field.big(i)));
            let f = reconstruct(&invariants).unwrap_or_else(|| panic!("{point:?} modulo {p}"));
            assert!(Equation::plain(f).igusa().is_equivalent(&invariants.igusa()), "{point:?} modulo {p}");
        });
    }
}

#[test]
fn the_curve_of_the_fifth_roots_of_unity_has_ten_twists_of_ten_orders() {
    let field = PrimeField::new(&211.into());
    let curves = twists(&IgusaClebsch::new([0, 0, 0, 1].map(|i| field.int(i))));
    assert_eq!(curves.iter().map(|curve| curve.frobenius().unwrap().order()).collect::<HashSet<_>>().len(), 10);
}
