//! Curves from theta class invariants, against those from Streng's.

use std::collections::BTreeSet;

use crate::arith::finite::PrimeField;
use crate::classpoly::analytic::streng_sign_of_w;
use crate::classpoly::reduction::{Points, PointsModulo};
use crate::compatibility::root_order::in_streng_order;
use crate::context::fixed_random;
use crate::curve::invariants::{AbsoluteInvariants, IgusaClebsch};
use crate::sys::int::Int;
use crate::sys::primes::Primes;
use crate::testing::field;
use crate::{ClassPolynomials, Components, Context, Curve, ErrorKind, Invariants};

fn polynomials(name: &str, invariants: Invariants, components: Components) -> ClassPolynomials {
    ClassPolynomials::of_field(&field(name))
        .invariants(invariants)
        .components(components)
        .compute(&Context::new())
        .unwrap()
}

/// Streng's invariants of all points of a source, in its order.
fn listed(mut source: impl Points) -> Vec<[Int; 3]> {
    source.start(fixed_random(), &Context::new()).unwrap();
    let points = std::iter::from_fn(|| source.next_point().unwrap());
    points
        .flatten()
        .map(|point: IgusaClebsch<PrimeField>| point.absolute(AbsoluteInvariants::Streng).map(|i| i.value))
        .collect()
}

fn points_modulo(result: &ClassPolynomials, p: &Int) -> Vec<Vec<[Int; 3]>> {
    PointsModulo::all(result, &result.components[0], p).into_iter().map(listed).collect()
}

#[test]
fn the_points_of_the_ladder_modulo_a_large_prime_are_those_of_streng() {
    for name in [
        "5,46,449",
        "17,86,1577",
        "317,97,2273",
        "17,150,3177",
        "65,118,2441",
        "41,166,6233",
        "173,933,217233",
        "89,326,25145",
    ] {
        let [streng, theta] =
            [Invariants::Streng, Invariants::Theta].map(|kind| polynomials(name, kind, Components::Joined));
        let p = crate::classpoly::verify::split_primes(&streng.field, 1, &Context::new()).unwrap().remove(0);
        let [expected, found] =
            [&streng, &theta].map(|result| points_modulo(result, &p).concat().into_iter().collect::<BTreeSet<_>>());
        assert!(found == expected && found.len() >= streng.degree(), "{name}");
    }
}

#[test]
fn theta_polynomials_give_the_points_in_the_order_of_streng() {
    let context = Context::new();
    let mut with_both_signs = 0;
    for (name, components) in [
        ("5,46,449", Components::Joined),
        ("17,150,3177", Components::One),
        ("17,150,3177", Components::Joined),
        ("17,86,1577", Components::Joined),
        ("37,493,58089", Components::One),
        // These are not ordinary at 2, and the first has two genera.
        ("15,37", Components::Joined),
        ("15,37", Components::One),
        ("10,19", Components::Joined),
    ] {
        let [streng, theta] = [Invariants::Streng, Invariants::Theta].map(|kind| polynomials(name, kind, components));
        let sign_of_w = streng_sign_of_w(&theta, &context).unwrap();
        let curves = Curve::with_bits(64).polynomials(&streng).construct_many(6, &context).unwrap();
        for p in curves.iter().map(Curve::p) {
            let is_occupied = |points: &Vec<[Int; 3]>| !points.is_empty();
            let expected: Vec<_> = points_modulo(&streng, p).into_iter().filter(is_occupied).collect();
            let sources = in_streng_order(&theta, || Ok(sign_of_w), p, &context).unwrap().unwrap();
            assert_eq!(
                sources.into_iter().map(listed).filter(is_occupied).collect::<Vec<_>>(),
                expected,
                "{name} at {p}"
            );
            with_both_signs += usize::from(expected.len() == 2);
        }
    }
    assert!(with_both_signs >= 5);
}

#[test]
fn every_ordinary_order_over_small_primes_has_the_curves_that_streng_gives() {
    // These include primes that divide a denominator, and primes at which roots of H1 meet.
    for name in ["5,13,41", "5,46,449", "13,45,425", "17,51,612"] {
        let [streng, theta] =
            [Invariants::Streng, Invariants::Theta].map(|kind| polynomials(name, kind, Components::Joined));
        for p in Primes::above(6).take(150).map(Int::from) {
            for chi in
                streng.field.frobenius_polynomials(&p).unwrap().concat().into_iter().filter(|chi| chi.p_rank() == 2)
            {
                let invariants = |result: &ClassPolynomials| {
                    let request = Curve::with_weil_coefficients(&chi.coefficients()).polynomials(result);
                    let curves = request.construct_many(usize::MAX, &Context::new()).unwrap();
                    let sextic = |curve: &Curve| crate::arith::poly::Poly::from_ints(&PrimeField::new(&p), curve.f());
                    let absolute = |curve| IgusaClebsch::of_sextic(&sextic(curve)).absolute(AbsoluteInvariants::Igusa);
                    curves.iter().map(|curve| absolute(curve).map(|i| i.value)).collect::<BTreeSet<_>>()
                };
                assert_eq!(invariants(&theta), invariants(&streng), "{name} at {p}");
                assert_eq!(invariants(&theta.clone().over_rationals()), invariants(&streng), "{name} at {p}");
            }
        }
    }
}

#[test]
fn theta_polynomials_with_any_held_coordinate_changed_fail_their_check() {
    let own = polynomials("13,45,425", Invariants::Theta, Components::Joined);
    for k in 0..3 {
        for (i, coordinate) in (0..4).flat_map(|i| (0..4).map(move |coordinate| (i, coordinate))) {
            let mut changed = own.clone();
            let f = &mut changed.components[0].polynomials[k];
            let numerator = &mut f.coordinates[coordinate][i];
            *numerator = &*numerator + 1;
            assert_eq!(changed.verification(&[], &Context::new()).unwrap_err().kind(), ErrorKind::Check);
        }
    }
}
