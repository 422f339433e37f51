//! Derived functions: their points against those of Streng's polynomials, their proofs, and their tables.

use std::collections::BTreeSet;

use proptest::prelude::*;
use rand::{Rng, SeedableRng};
use rayon::prelude::*;

use super::{DerivedFunctions, FunctionTables, WayBack};
use crate::arith::finite::{FiniteField, PrimeField};
use crate::arith::ring::Ring;
use crate::classpoly::job::{Job, Method};
use crate::classpoly::pipeline::class_polynomials;
use crate::classpoly::reduction::{Points, PointsModulo};
use crate::classpoly::verify::split_primes;
use crate::cm::CmField;
use crate::context::{Random, fixed_random};
use crate::curve::invariants::AbsoluteInvariants;
use crate::curve::modular::ModularForms;
use crate::run::runner::Runner;
use crate::sys::int::Int;
use crate::sys::primes::Primes;
use crate::testing::{cases, field};
use crate::{ClassPolynomials, Components, Context, ErrorKind, Invariants, ProofStatus, Reduction};

/// Fields that are not ordinary at 2, each with the order of its group G, the number of its genera, and whether a
/// function has the factor z.
const BRANCHES: [(&str, usize, usize, bool); 13] = [
    // One prime above 2 splits. The other ramifies, in three ways, or is inert.
    ("69,48", 2, 1, false),
    ("17,62", 2, 1, false),
    ("82,1640", 2, 1, true),
    ("31,52", 3, 1, true),
    // Every prime above 2 ramifies in K/K0.
    ("10,19", 4, 1, false),
    ("19,30", 4, 1, false),
    ("15,37", 4, 2, true),
    // The first candidate of this field takes each value twice.
    ("160,1058", 4, 1, true),
    // This field is cyclic.
    ("17,34,272", 4, 2, false),
    // Some prime of K0 above 2 is inert.
    ("29,69", 5, 1, true),
    ("75,1136", 6, 1, false),
    ("326,9225", 6, 1, true),
    ("39,292", 9, 1, true),
];

fn polynomials(own: &CmField, invariants: Invariants, components: Components) -> ClassPolynomials {
    ClassPolynomials::of_field(own).invariants(invariants).components(components).compute(&Context::new()).unwrap()
}

/// Returns Igusa's absolute invariants of all curves that the polynomials give modulo p.
fn points_modulo(result: &ClassPolynomials, p: &Int) -> BTreeSet<[Int; 3]> {
    let mut points = BTreeSet::new();
    for mut source in result.components.iter().flat_map(|component| PointsModulo::all(result, component, p)) {
        source.start(fixed_random(), &Context::new()).unwrap();
        let curves = std::iter::from_fn(|| source.next_point().unwrap()).flatten();
        points.extend(curves.map(|curve| curve.absolute(AbsoluteInvariants::Igusa).map(|i| i.value)));
    }
    points
}

/// Asserts that the theta class invariants of a field give the points of Streng's modulo a large prime, and that their
/// polynomials are proved. Returns those polynomials.
fn assert_agreement_and_proof(own: &CmField) -> ClassPolynomials {
    let [streng, mut theta] =
        [Invariants::Streng, Invariants::Theta].map(|kind| polynomials(own, kind, Components::Joined));
    let p = split_primes(own, 1, &Context::new()).unwrap().remove(0);
    let expected = points_modulo(&streng, &p);
    assert!(expected.len() >= streng.degree() && points_modulo(&theta, &p) == expected, "{own}");
    theta.proof().prove(&Context::new()).unwrap_or_else(|error| panic!("{own}: {error}"));
    assert_eq!(theta.proof_status(), ProofStatus::Proved);
    theta
}

/// Returns a random field of at most this degree, with A below `bound`. If `is_cyclic` is set, it is cyclic.
fn random_field(bound: i64, most_degree: usize, is_cyclic: bool, random: &mut Random) -> CmField {
    loop {
        let a = random.random_range(4..bound);
        let [a, b] = if is_cyclic {
            // The field of k·(√D·x − D) is cyclic if D = x² + y².
            let [k, x, y] = [a / 8 + 1, random.random_range(1..6), random.random_range(1..6)];
            [2 * k * (x * x + y * y), k * k * y * y * (x * x + y * y)]
        } else {
            [a, random.random_range(1..=a * a / 4)]
        };
        if let Some(own) = CmField::new(a, b).ok().filter(|own| own.degree().unwrap() <= most_degree) {
            return own;
        }
    }
}

#[test]
fn each_behaviour_at_two_gives_the_points_of_streng_and_is_proved() {
    let found: Vec<_> = BRANCHES
        .par_iter()
        .map(|&(name, ..)| {
            let theta = assert_agreement_and_proof(&field(name));
            let functions = theta.components[0].derived().unwrap();
            (name, functions.fibre_size(), theta.components.len(), functions.has_z())
        })
        .collect();
    assert_eq!(found, BRANCHES);
}

#[test]
#[ignore = "takes minutes"]
fn many_random_fields_give_the_points_of_streng_and_are_proved() {
    (0..200u64).into_par_iter().for_each(|seed| {
        assert_agreement_and_proof(&random_field(200, 100, seed % 10 == 0, &mut Random::seed_from_u64(seed)));
    });
}

proptest! {
    #![proptest_config(cases(8))]

    #[test]
    fn random_small_fields_give_the_points_of_streng_and_are_proved(seed: u64) {
        assert_agreement_and_proof(&random_field(40, 12, seed % 4 == 0, &mut Random::seed_from_u64(seed)));
    }

    #[test]
    fn the_modular_forms_are_the_same_for_any_scaling_of_the_null_point(seed: u64) {
        let random = &mut Random::seed_from_u64(seed);
        let field = PrimeField::new(&(Int::power_of_two(61) - 1));
        let [scale, x, y, z] = [(); 4].map(|()| field.random(random));
        let [a, b, c] = [&x, &y, &z].map(|own| own.square());
        let expected = ModularForms::of_theta_point(&[&a + &b + &c, &a * &b + (&a + &b) * &c, a * b * c]);
        let found = ModularForms::of_null_point(&[field.int(1), x * 2, y * 2, z * 2].map(|own| own * &scale));
        prop_assert!(found.psi4 == expected.psi4 * scale.pow(8) && found.psi6 == expected.psi6 * scale.pow(12));
        prop_assert!(found.chi10 == expected.chi10 * scale.pow(20) && found.chi12 == expected.chi12 * scale.pow(24));
    }
}

#[test]
fn the_way_back_is_the_same_with_formal_constants_and_in_a_finite_field() {
    // These functions have no relation among them, so any values belong to a point. The primes run through the classes
    // modulo 8.
    let result = polynomials(&field("10,19"), Invariants::Theta, Components::One);
    let functions = result.components[0].derived().unwrap();
    for p in Primes::above(1 << 20).take(12).map(Int::from) {
        let base = PrimeField::new(&p);
        let values = [3, 5, 7].map(|n| base.int(n));
        let expected = functions.streng_invariants(&values, &base.int(1)).unwrap();
        assert!(WayBack::modulo_prime(functions, &base.int(1)).unwrap().at(&values).unwrap() == expected);
    }
}

#[test]
fn small_primes_have_the_points_that_streng_gives() {
    // At such primes roots meet and monomials vanish, so the way back goes through Q_p.
    ["17,62", "15,37", "69,48"].par_iter().for_each(|name| {
        let own = field(name);
        let [streng, theta] =
            [Invariants::Streng, Invariants::Theta].map(|kind| polynomials(&own, kind, Components::Joined));
        let over_q = theta.clone().over_rationals().integral();
        let has_curves = |p: &Int| {
            own.reduction(p).unwrap() == Reduction::Ordinary && !own.frobenius_polynomials(p).unwrap().is_empty()
        };
        for p in Primes::above(6).take(1500).map(Int::from).filter(has_curves).take(3) {
            let expected = points_modulo(&streng, &p);
            assert!(points_modulo(&theta, &p) == expected && points_modulo(&over_q, &p) == expected, "{name} at {p}");
        }
    });
}

#[test]
fn every_form_of_a_result_is_proved() {
    let context = Context::new();
    // The first two have derived functions, and the others are ordinary at 2. The second and the last are cyclic.
    ["15,37", "17,34,272", "13,45,425", "17,51,612"].par_iter().for_each(|name| {
        for (separator, components) in [(0, Components::Each), (0, Components::One), (1, Components::Joined)] {
            let mut job = Job::new(&field(name), components).in_invariants(Invariants::Theta).unwrap();
            job.invariants.separator = separator;
            let result = class_polynomials(job, Method::Analytic, &Runner::plain(&context)).unwrap();
            for mut form in [result.clone().over_rationals(), result.integral()] {
                form.proof().prove(&context).unwrap_or_else(|error| panic!("{name}, {components:?}: {error}"));
            }
        }
    });
}

#[test]
fn a_changed_coordinate_of_any_polynomial_is_named_by_the_proof() {
    for name in ["19,30", "13,45,425"] {
        let result = polynomials(&field(name), Invariants::Theta, Components::Joined);
        for k in 0..result.components[0].polynomials.len() {
            let mut changed = result.clone();
            let coordinates = &mut changed.components[0].polynomials[k].coordinates;
            let numerator = &mut coordinates.last_mut().unwrap()[1];
            *numerator = &*numerator + 1;
            let error = changed.proof().prove(&Context::new()).unwrap_err();
            assert!(error.kind() == ErrorKind::Check && error.to_string().contains("the coefficient of x^"), "{error}");
        }
    }
}

#[test]
fn the_proof_refuses_the_other_sign_of_w_and_a_genus_that_comes_twice() {
    let result = polynomials(&field("15,37"), Invariants::Theta, Components::Joined);
    let mut conjugate = result.clone();
    conjugate.components =
        result.components.iter().map(|own| own.clone().under(|f| f.negating(crate::cm::W))).collect();
    assert_eq!(conjugate.proof().prove(&Context::new()).unwrap_err().kind(), ErrorKind::Check);

    // These tables differ from the first, but define the same functions.
    let mut tables = result.components[0].derived().unwrap().tables.clone();
    tables.denominators[0] = &tables.denominators[0] * 2;
    tables.forms[0].iter_mut().flatten().for_each(|c| *c = &*c * 2);
    let mut twice = result.clone();
    twice.components[1] = result.components[0].clone();
    twice.components[1].functions = Some(DerivedFunctions::new(tables).unwrap().into());
    let error = twice.proof().prove(&Context::new()).unwrap_err();
    assert!(error.to_string().contains("the same CM points"), "{error}");
}

#[test]
fn changed_tables_are_malformed_or_define_no_invariants() {
    let result = polynomials(&field("15,37"), Invariants::Theta, Components::Joined);
    let refusal = |change: &dyn Fn(&mut FunctionTables)| {
        let mut tables = result.components[0].derived().unwrap().tables.clone();
        change(&mut tables);
        let mut changed = result.clone();
        let proof = DerivedFunctions::new(tables).and_then(|functions| {
            changed.components[0].functions = Some(functions.into());
            changed.proof().prove(&Context::new())
        });
        let error = proof.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Check);
        error.to_string()
    };
    assert!(refusal(&|own| own.zeta_order = 1_000_000.into()).contains("`zeta_order`"));
    assert!(refusal(&|own| drop(own.reference.pop())).contains("`reference`"));
    assert!(refusal(&|own| own.linear_forms[1] = own.linear_forms[0].clone()).contains("`linear_forms`"));
    assert!(refusal(&|own| own.monomials.truncate(3)).contains("`monomials`"));
    assert!(refusal(&|own| own.denominators[1] = Int::ZERO).contains("`denominators`"));
    assert!(refusal(&|own| own.forms[2] = own.forms[3].clone()).contains("`forms`"));
    assert!(refusal(&|own| own.times_z.clear()).contains("`times_z`"));
    assert!(refusal(&|own| own.reference[0] = vec![Int::ZERO; 4]).contains("no level structure"));
    assert!(refusal(&|own| own.times_z[1] = Int::ONE).contains("no class invariants"));
    assert!(refusal(&|own| own.forms[1].iter_mut().for_each(|c| c.reverse())).contains("no class invariants"));
}

#[test]
fn strengs_invariants_stand_in_for_the_field_of_fifth_roots_of_unity() {
    let [streng, theta] =
        [Invariants::Streng, Invariants::Theta].map(|kind| polynomials(&field("5,5,5"), kind, Components::Joined));
    assert_eq!(theta, streng);
}
