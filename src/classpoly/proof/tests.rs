use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use proptest::prelude::*;

use super::candidate::{Candidate, Position};
use super::coefficients::shift_sum;
use super::colmez::Colmez;
use super::points::CertifiedPoints;
use super::steps::{bounds, certify_all_types, first_wrong, norm_of_denominator, prove, require_each_type};
use crate::arith::poly::{Poly, Polynomials};
use crate::arith::ring::Q;
use crate::classpoly::analytic::Evaluator;
use crate::classpoly::invariants::{ClassInvariants, Invariants};
use crate::classpoly::job::{Components, Job, Method};
use crate::classpoly::pipeline::class_polynomials;
use crate::classpoly::result::{ClassPolynomials, Component, Polynomial};
use crate::cm::{CmField, Orbit, SymplecticGenerator};
use crate::context::{Context, Event};
use crate::curve::modular::ModularForms;
use crate::error::ErrorKind;
use crate::run::runner::Runner;
use crate::sys::int::Int;
use crate::testing::{cases, field, fields_with_a};

fn computed(own: &CmField, kind: Invariants, separator: i64, components: Components) -> ClassPolynomials {
    let job = Job {
        invariants: ClassInvariants { separator, ..ClassInvariants::new(kind, own).unwrap() },
        ..Job::new(own, components)
    };
    class_polynomials(job, Method::Analytic, &Runner::plain(&Context::new())).unwrap()
}

fn streng(name: &str, components: Components) -> ClassPolynomials {
    computed(&field(name), Invariants::Streng, 0, components)
}

/// The message of the proof's failure.
fn refusal(result: &ClassPolynomials) -> String {
    let error = result.clone().proof().prove(&Context::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Check, "{error}");
    error.to_string()
}

/// 𝒩, if so many bits leave one integer.
fn exact_norm(own: &CmField, bits: usize) -> Option<Int> {
    let context = Context::new();
    let colmez = Colmez::new(own, bits, &context).unwrap();
    let lists = certify_all_types(
        own,
        &evaluator(own, ClassInvariants { separator: 1, ..Default::default() }),
        colmez.points,
        bits,
        &context,
    )
    .unwrap();
    let norm = norm_of_denominator(&colmez, &lists).value;
    norm.unique_integer().filter(|_| norm.radius().bits() < -16)
}

/// Adds (u + v·w)/denominator to one coefficient of the last triple.
fn forged(result: &ClassPolynomials, k: usize, i: usize, [u, v]: [Int; 2], denominator: Int) -> ClassPolynomials {
    let mut forged = result.clone();
    let f = &mut forged.components.last_mut().unwrap().polynomials[k];
    let term = |c: Int| [vec![Int::ZERO; i], vec![c]].concat();
    *f = f.plus(&Polynomial::new([term(u), term(v)], denominator));
    forged
}

#[test]
fn the_norm_of_the_cusp_form_is_the_known_integer() {
    let table: [(&str, &[(i64, usize)]); 5] = [
        ("5,5,5", &[(5, 0)]),
        ("8,4,2", &[(2, 1)]),
        ("89,19,68", &[(13, 2), (19, 2)]),
        ("5,46,449", &[(2, 8), (5, 6), (7, 4)]),
        ("257,23,68", &[(2, 6), (13, 2), (43, 2), (47, 2), (53, 2)]),
    ];
    for (name, factors) in table {
        let expected: Int = factors.iter().map(|&(p, e)| Int::from(p).pow(e)).product();
        assert_eq!(exact_norm(&field(name), 90), Some(expected), "{name}");
    }
}

#[test]
fn every_denominator_obeys_its_bound() {
    let mut with_sharp_bound = 0;
    let small = (4..=16).flat_map(fields_with_a).filter(|own| own.degree().unwrap() <= 4);
    for own in small.chain(["5,46,449", "5,65,845", "89,19,68"].map(field)) {
        let norm = exact_norm(&own, 330).unwrap();
        for (kind, separator) in
            [(Invariants::Streng, 0), (Invariants::Streng, 1), (Invariants::Igusa, 0), (Invariants::Igusa, 1)]
        {
            // Over Q, the denominator of a polynomial is the norm of the ideal.
            let result = computed(&own, kind, separator, Components::Joined).over_rationals();
            for position in Position::all(&result.components[0]) {
                let coefficient =
                    result.components[0].polynomials[position.polynomial].term(position.exponent).unwrap();
                let bound = |order: usize| &norm.pow(order) << shift_sum(result.invariants, result.degree(), position);
                let order = result.invariants.pole_orders(None)[position.polynomial];
                assert!(coefficient.denominator.divides(&bound(order)), "{own} {kind:?} {separator} {position:?}");
                with_sharp_bound += usize::from(!coefficient.denominator.divides(&bound(order - 1)));
            }
        }
    }
    assert!(with_sharp_bound > 100);
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn random_fields_are_proved_in_every_form(a in 4i64..48, b in 1i64..600, form: [bool; 3], separator in 0i64..2, scope in 0usize..3) {
        let Ok(own) = CmField::new(a, 1 + b % (a * a / 4)) else { return Ok(()) };
        let [is_igusa, is_over_q, is_integral] = form;
        let kind = if is_igusa && own.degree().unwrap() < 40 { Invariants::Igusa } else { Invariants::Streng };
        let mut result = computed(&own, kind, separator, [Components::Joined, Components::Each, Components::One][scope]);
        result = if is_over_q { result.over_rationals() } else { result };
        result = if is_integral { result.integral() } else { result };
        result.proof().prove(&Context::new()).unwrap();
    }

    #[test]
    fn a_coefficient_that_is_off_is_named(k in 0usize..3, i in 0usize..9, kind in 0usize..6, is_over_q: bool) {
        let mut result = streng("13,45,425", Components::Joined);
        result = if is_over_q { result.over_rationals() } else { result };
        let i = i % result.degree();
        let own_denominator = result.components[0].polynomials[k].denominator.clone();
        // With w² = 17, the number 4 − w is −0.12 at one place and 8.12 at the other.
        let unit_power = |n: usize, sign: i64| {
            let unit = Polynomial::new([vec![4.into()], vec![sign.into()]], Int::ONE);
            let power = (1..n).fold(unit.clone(), |power, _| power.times(&unit, &result.field.real_reflex_field()));
            power.numerator(0).unwrap()
        };
        let (numerator, denominator) = match kind {
            0 => ([Int::ONE, Int::ZERO], Int::ONE),
            1 => ([Int::ONE, Int::ZERO], own_denominator),
            2 => ([(1..4000).map(Int::from).product(), Int::ZERO], Int::ONE),
            3 => ([Int::ONE, Int::ZERO], Int::from(3).pow(20_000)),
            _ if is_over_q => ([Int::ONE, Int::ZERO], own_denominator * 7),
            // Both below and above the size of true coefficients.
            _ => (unit_power([30, 3000][i % 2], [1, -1][kind % 2]), own_denominator),
        };
        let message = refusal(&forged(&result, k, i, numerator, denominator));
        prop_assert!(message.contains(&format!("x^{i} in {} is wrong", ["H1", "H2hat", "H3hat"][k])), "{}", message);
    }
}

#[test]
fn cyclic_fields_are_proved_with_their_components() {
    for name in ["5,5,5", "8,4,2", "5,65,845", "17,51,612", "5,205,8405", "13,221,3757"] {
        for components in [Components::Joined, Components::Each, Components::One] {
            streng(name, components).proof().prove(&Context::new()).unwrap();
        }
    }
}

#[test]
fn a_component_is_proved_where_all_together_need_a_separator() {
    for name in ["14,5", "16,20"] {
        let one = streng(name, Components::One);
        assert!(one.separator() < streng(name, Components::Each).separator(), "{name}");
        for mut result in [one.clone(), one.over_rationals().integral()] {
            for k in 0..3 {
                assert!(refusal(&forged(&result, k, 0, [Int::from(1 << 20), Int::ZERO], Int::ONE)).contains("none of"));
            }
            result.proof().prove(&Context::new()).unwrap();
        }
    }
}

#[test]
fn the_first_precision_of_a_proof_is_enough_where_the_two_real_places_differ_much() {
    let context = Context::new().on_event(|event| match event {
        Event::Note(note) if note.contains("too low") => std::ops::ControlFlow::Break(()),
        _ => std::ops::ControlFlow::Continue(()),
    });
    for name in ["43,228", "31,124"] {
        streng(name, Components::Joined).proof().prove(&context).unwrap();
    }
}

#[test]
fn polynomials_with_a_missing_or_doubled_point_or_of_another_field_fail() {
    let each = streng("17,150,3177", Components::Each);
    let with = |triples: &[usize], scope: Components| {
        let components: Vec<Component> = triples.iter().map(|&i| each.components[i].clone()).collect();
        let joined = vec![Component::join_all(components.clone(), &each.coefficients)];
        ClassPolynomials {
            scope,
            components: if scope == Components::Joined { joined } else { components },
            ..each.clone()
        }
    };
    prove(&with(&[0, 1], Components::Joined), &Runner::plain(&Context::new())).unwrap();
    assert!(refusal(&with(&[0], Components::Joined)).contains("degree 25, where there are 50"));
    assert!(refusal(&with(&[0, 0], Components::Joined)).contains("is wrong"));
    assert!(refusal(&with(&[1, 1], Components::Each)).contains("of the product of the components is wrong"));
    assert!(refusal(&with(&[1, 1], Components::One)).contains("of the product of the components is wrong"));
    let mut one_of_four_twice = streng("5,429,44649", Components::One);
    one_of_four_twice.components.push(one_of_four_twice.components[0].clone());
    assert!(refusal(&one_of_four_twice).contains("of component 2 is wrong"));

    let reducible = ClassPolynomials { scope: Components::Each, ..with(&[0, 1], Components::Joined) };
    assert!(refusal(&reducible).contains("not irreducible"));
    let wrong_part = forged(&with(&[1], Components::One), 2, 7, [Int::ZERO, Int::ONE], Int::ONE);
    assert!(refusal(&wrong_part).contains("x^7 in H3hat"));

    // Both fields have one point of each type.
    let other = streng("5,13,41", Components::Joined).over_rationals();
    assert!(refusal(&ClassPolynomials { field: field("5,17,61"), ..other.clone() }).contains("x^1 in H1"));

    let mut doubled = other.integral();
    doubled.components[0].polynomials.iter_mut().for_each(|f| *f = f.scaled(&2.into(), &Int::ONE));
    assert!(refusal(&doubled).contains("primitive"));
}

#[test]
fn two_lists_of_the_same_type_fail() {
    let own = field("5,46,449");
    let context = Context::new();
    let certify = |cm_type| {
        let orbits = own.cm_points(cm_type, &context).unwrap();
        CertifiedPoints::new(&own, evaluator(&own, ClassInvariants::default()), orbits, 3, 8, &context).unwrap()
    };
    assert!(require_each_type(&[0, 1].map(certify)).is_ok());
    for types in [[0, 0], [1, 1]] {
        assert!(require_each_type(&types.map(certify)).unwrap_err().to_string().contains("different CM types"));
    }
}

#[test]
fn the_forms_of_igusas_invariants_have_integral_coefficients() {
    let inner = Polynomials(Q);
    let middle = Polynomials(inner.clone());
    let e1 = Poly::variable(&middle);
    let e2 = Poly::constant(&Poly::variable(&inner));
    let e3 = Poly::constant(&Poly::constant(&Poly::variable(&Q)));
    let ModularForms { psi4, psi6, chi10, chi12 } = ModularForms::of_theta_point(&[e1, e2, e3]);
    // J2 = χ12/χ10, 24·J4 = J2² − ψ4, and 216·J6 = J2·(3·J2² − 60·J4 − 4·ψ4) + ψ6.
    let of_j4 = chi12.square() - &psi4 * chi10.square();
    let of_j6 = &chi12 * (chi12.square() * 6 - &of_j4 * 5 - psi4 * chi10.square() * 8) + psi6 * chi10.pow(3) * 2;
    for (form, factor) in [(of_j4, 24), (of_j6, 432)] {
        let coefficients: Vec<Int> = form.value.iter().flatten().flatten().map(|c| c.to_int().unwrap()).collect();
        assert!(coefficients.len() > 100 && coefficients.iter().all(|c| c.residue(factor) == 0));
    }
}

#[test]
fn a_list_with_a_missing_doubled_or_false_point_fails() {
    let own = field("41,166,6233");
    let context = Context::new();
    let refusal = |change: &dyn Fn(&mut Orbit)| {
        let mut orbits = own.cm_points(0, &context).unwrap();
        change(&mut orbits[0]);
        CertifiedPoints::new(&own, evaluator(&own, ClassInvariants::default()), orbits, 110, 8, &context)
            .err()
            .map(|error| error.to_string())
    };
    let complex = |orbit: &Orbit| -> Vec<usize> { (0..orbit.walk.len()).filter(|&i| !orbit.walk[i].is_real).collect() };
    assert_eq!(refusal(&|_| ()), None);
    assert!(refusal(&|orbit| drop(orbit.walk.pop())).unwrap().contains("L(0)"));

    let doubled = |orbit: &mut Orbit| {
        let [i, j, ..] = complex(orbit)[..] else { panic!("too few points") };
        orbit.walk[i].point = orbit.walk[j].point.clone();
        orbit.walk[i].point.apply(SymplecticGenerator::Translation([1, 0, 0]));
    };
    assert!(refusal(&doubled).unwrap().contains("apart"));

    // One pair is dropped, and another counted as two real points.
    let falsely_real = |orbit: &mut Orbit| {
        let [i, j, ..] = complex(orbit)[..] else { panic!("too few points") };
        orbit.walk[i].is_real = true;
        orbit.walk.push(orbit.walk[i].clone());
        orbit.walk[j].is_real = true;
        orbit.walk.push(orbit.walk[j].clone());
    };
    assert!(refusal(&falsely_real).unwrap().contains("apart"));

    let of_another_order = |orbit: &mut Orbit| (0..3).for_each(|_| orbit.walk[0].point.halve());
    assert!(refusal(&of_another_order).unwrap().contains("maximal order"));
}

#[test]
fn too_low_a_precision_is_raised_and_proves_nothing() {
    let raises = Arc::new(AtomicUsize::new(0));
    let counter = raises.clone();
    let context = Context::new().on_event(move |event| {
        counter.fetch_add(matches!(event, Event::Note(note) if note.contains("too low")).into(), Ordering::Relaxed);
        std::ops::ControlFlow::Continue(())
    });
    let result = streng("17,86,1577", Components::Joined);
    let colmez = Colmez::new(&result.field, 12, &context).unwrap();
    let lists =
        certify_all_types(&result.field, &evaluator(&result.field, result.invariants), colmez.points, 24, &context)
            .unwrap();
    let bounds = bounds(&colmez, &lists, 1);
    let outcome = |result: &ClassPolynomials, divisor: usize| {
        let candidate = Candidate::new(result, &result.components).unwrap();
        let bits = bounds.precision(&candidate) / divisor;
        let wrong = first_wrong(&candidate, &bounds, &lists[..1], bits, &Runner::plain(&context)).unwrap();
        (wrong, raises.swap(0, Ordering::Relaxed) > 0)
    };
    assert_eq!(outcome(&result, 1), (None, false));
    assert_eq!(outcome(&result, 2), (None, true));

    // At first this error is far below that of the product.
    let denominator = &result.components[0].polynomials[2].denominator * 3;
    let slightly_off = forged(&result, 2, 0, [Int::ONE, Int::ZERO], denominator);
    assert_eq!(outcome(&slightly_off, 8), (Some(Position { polynomial: 2, exponent: 0 }), true));
}

fn evaluator(own: &CmField, invariants: ClassInvariants) -> Evaluator {
    Evaluator::new(own, invariants, None).unwrap()
}
