use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::base::{FieldOfDefinition, over_field, polynomial};
use crate::arith::finite::FiniteField;
use crate::arith::ground_field::GroundField;
use crate::arith::poly::Poly;
use crate::arith::ring::Ring;
use crate::cm::Frobenius;
use crate::context::fixed_random;
use crate::curve::Equation;
use crate::curve::invariants::Igusa;
use crate::curve::twists::all_twists;
use crate::sys::int::Int;
use crate::testing::field;
use crate::{BaseField, ClassPolynomials, Components, Context, Curve, ErrorKind, Invariants, Model};

fn base(q: i64) -> FieldOfDefinition {
    BaseField::new(Some(&q.into()), None).unwrap().describe().try_into().unwrap()
}

/// Returns the number of curves that have each Frobenius polynomial, from all points of the moduli space.
fn census<F: FiniteField + GroundField>(field: &F) -> BTreeMap<Frobenius, usize> {
    let q = field.order().to_usize().unwrap();
    let mut points: Vec<Igusa<F>> = Vec::new();
    for index in 0..q.pow(5) {
        let point = Igusa::new([0, 1, 2, 3, 4].map(|i| field.element(&(index / q.pow(i) % q).into())));
        let is_point = !point.j10.is_zero() && &point.j8 * 4 == &point.j2 * &point.j6 - point.j4.square();
        if is_point && !points.iter().any(|other| other.is_equivalent(&point)) {
            points.push(point);
        }
    }
    assert_eq!(points.len(), q.pow(3));
    let mut counts = BTreeMap::new();
    for twist in points.iter().flat_map(|point| all_twists(point, &crate::Context::new()).unwrap()) {
        *counts.entry(twist.equation.frobenius().unwrap()).or_default() += 1;
    }
    counts
}

#[test]
fn over_the_smallest_fields_a_polynomial_is_served_just_if_a_curve_has_it() {
    [2, 3, 4, 5].into_par_iter().for_each(|q: i64| {
        let counts = over_field!(base(q), |field| census(field));
        let pairs = (-8..=8).flat_map(|a1| (-2 * q..=6 * q).map(move |a2| (a1, a2)));
        let mut complete_lists = 0;
        for chi in pairs.map(|(a1, a2)| Frobenius { q: q.into(), a1: a1.into(), a2: a2.into() }) {
            let Some(own) = Some(&chi).filter(|chi| chi.is_weil()).and_then(|chi| chi.field().ok()) else { continue };
            let count = if chi.p_rank() == 0 { 1 } else { usize::MAX };
            let curves = Curve::with_weil_coefficients(&chi.coefficients()).construct_many(count, &Context::new());
            match (curves, counts.get(&chi)) {
                (Ok(curves), Some(&all)) if chi.p_rank() > 0 && chi.index(&own) == 1 => {
                    assert_eq!(curves.len(), all, "{chi:?}");
                    complete_lists += 1;
                }
                (Ok(curves), Some(&all)) => assert!((1..=all).contains(&curves.len()), "{chi:?}"),
                (Err(error), None) => assert!(error.to_string().contains("no abelian surface"), "{chi:?}: {error}"),
                (outcome, all) => panic!("{chi:?}: {all:?} curves, but {:?}", outcome.map(|curves| curves.len())),
            }
        }
        assert!(complete_lists > 5, "{q}");
    });
}

/// The fifth powers of the absolute invariants J_2k/J10^(k/5) of each curve.
fn moduli(curves: &[Curve]) -> BTreeSet<Vec<Int>> {
    let of_curve = |curve: &Curve| {
        over_field!(curve.base, |field| {
            let point = Equation { h: polynomial(field, &curve.h), f: polynomial(field, &curve.f) }.igusa();
            let powers = point.to_array().into_iter().zip(1..).map(|(j, k)| j.pow(5) / point.j10.pow(k));
            curve.base.numbers(&Poly::new(field, powers))
        })
    };
    curves.iter().map(of_curve).collect()
}

#[test]
fn every_kind_of_polynomial_gives_the_same_curves() {
    let ranks = ["5,13,41", "5,46,449", "17,5,2", "8,10,17", "13,5,3", "61,9,5", "5,10,20"].par_iter().map(|name| {
        let own = field(name);
        let context = Context::new();
        let of = |kind| ClassPolynomials::of_field(&own).invariants(kind);
        let streng = of(Invariants::Streng).compute(&context).unwrap();
        let mut kinds = vec![streng.clone().over_rationals().integral()];
        kinds.push(of(Invariants::Igusa).components(Components::Each).compute(&context).unwrap());
        let theta = of(Invariants::Theta).compute(&context).unwrap();
        kinds.extend([theta.clone().over_rationals(), theta]);
        let mut ranks = BTreeSet::new();
        for p in [2, 3, 5, 7, 11, 13, 17, 41, 449].map(Int::from) {
            let Some(n) = own.least_extension_degree(&p).unwrap().and_then(|n| n.to_usize()) else { continue };
            assert!((1..n).all(|k| own.frobenius_polynomials_over(&p, k).unwrap().is_empty()), "{name} at {p}");
            let by_type = own.frobenius_polynomials_over(&p, n).unwrap();
            assert!(!by_type.is_empty(), "{name} at {p}");
            for chi in by_type.iter().map(|twists| &twists[0]).filter(|chi| chi.q.bits() < 14) {
                let all = |polynomials| {
                    let request = Curve::with_weil_coefficients(&chi.coefficients()).polynomials(polynomials);
                    request
                        .construct_many(usize::MAX, &context)
                        .unwrap_or_else(|error| panic!("{name} at {p}: {error}"))
                };
                let curves = all(&streng);
                assert!(curves.len() >= streng.degree(), "{name} at {p}");
                for kind in &kinds {
                    assert_eq!(moduli(&all(kind)), moduli(&curves), "{name} at {p}");
                }
                ranks.insert((p.clone(), chi.p_rank()));
            }
        }
        ranks
    });
    let seen: BTreeSet<_> = ranks.flatten().collect();
    assert!([(2, 1), (2, 2), (3, 1), (5, 1), (41, 1)].iter().all(|&(p, rank)| seen.contains(&(p.into(), rank))));
}

#[test]
fn smoothness_agrees_with_the_discriminant() {
    let random = &mut fixed_random();
    for q in [2, 3, 4, 5] {
        over_field!(base(q), |field| for _ in 0..100 {
            let [h, f] = [4, 7].map(|length| Poly::new(field, (0..length).map(|_| field.random(random))));
            let curve = Equation { h, f };
            assert_eq!(curve.is_smooth(), !curve.igusa().j10.is_zero());
        });
    }
}

#[test]
fn each_model_has_its_form_in_small_characteristic() {
    let context = Context::new();
    let request = |name: &str, q: i64, model| Curve::with_prime(q.into()).field(&field(name)).model(model);
    let binary = request("5,46,449", 8, Model::Quintic).construct(&context).unwrap();
    assert!(binary.f().len() == 6 && binary.f()[5] == 1 && binary.h().len() == 3);
    assert_eq!(request("5,46,449", 8, Model::Sextic).construct(&context).unwrap_err().kind(), ErrorKind::Input);
    for (name, q) in [("13,5,3", 81), ("5,13,41", 125)] {
        let [sextic, quintic, rosenhain] = [Model::Sextic, Model::Quintic, Model::Rosenhain]
            .map(|model| request(name, q, model).construct(&context).unwrap());
        assert_eq!([&sextic, &quintic, &rosenhain].map(|curve| curve.f().len()), [7, 6, 6]);
        over_field!(base(q), |field| {
            let roots = polynomial(field, rosenhain.f()).roots();
            assert!(roots.len() == 5 && roots.contains(&field.int(0)) && roots.contains(&field.int(1)));
        });
    }
}

#[test]
fn a_curve_with_any_claim_changed_fails_its_check() {
    let context = Context::new();
    // Points are counted over the first two, and random points decide over the others.
    let sizes = [Int::from(2).pow(3), Int::from(3).pow(2), Int::from(2).pow(36), Int::from(3).pow(14)];
    sizes.par_iter().zip(["5,46,449", "5,21,109", "5,46,449", "5,21,109"]).for_each(|(q, name)| {
        let curve = Curve::with_prime(q.clone()).field(&field(name)).construct(&context).unwrap();
        let changes: [fn(&mut Curve); 5] = [
            |curve| curve.f[1] = (&curve.f[1] + 1).modulo(curve.q()),
            |curve| curve.h = vec![Int::ONE],
            |curve| curve.generator.as_mut().unwrap().u = vec![Int::ONE],
            |curve| curve.field = Some(field("5,13,41")),
            // The same order from another polynomial.
            |curve| {
                curve.frobenius.a1 = &curve.frobenius.a1 + 1;
                curve.frobenius.a2 = &curve.frobenius.a2 - curve.q() - 1;
                curve.field = None;
            },
        ];
        for change in changes {
            let mut changed = curve.clone();
            change(&mut changed);
            assert_eq!(changed.verification(&context).unwrap_err().kind(), ErrorKind::Check);
        }
    });
}

#[test]
fn a_repeated_root_is_an_error_and_no_endless_search() {
    let mut polynomials = ClassPolynomials::of_field(&field("5,21,109")).compute(&Context::new()).unwrap();
    let twice = vec![polynomials.components[0].clone(); 2];
    polynomials.components = vec![crate::Component::join_all(twice, &polynomials.coefficients)];
    let error = Curve::with_prime(9.into()).polynomials(&polynomials).construct(&Context::new()).unwrap_err();
    assert!(error.to_string().contains("repeated root"), "{error}");
}

#[test]
fn the_digits_of_a_number_are_the_coordinates_of_its_element() {
    let curve = Curve::with_weil_polynomial("2.9.aj_bl").modulus("t^2+1").construct(&Context::new()).unwrap();
    assert_eq!(curve.element(&7.into()), crate::Element::new([1, 2].map(Int::from)));
    assert_eq!(curve.base_field().modulus.unwrap(), [1, 0, 1]);
    let [f, h] = curve.equation();
    let given = BaseField::named(Some("GF(9)"), Some("t^2+1")).unwrap().curve_from_coefficients(&f, &h).unwrap();
    assert_eq!(given.describe(&Context::new()).unwrap().frobenius, Some(curve.frobenius()));
}
