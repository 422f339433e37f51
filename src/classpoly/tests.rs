use proptest::prelude::*;
use rand::SeedableRng;

use super::height::Heights;
use super::invariants::ClassInvariants;
use super::job::{Components, Job, Method};
use super::pipeline::class_polynomials;
use super::recognise::{Lattice, Place, Recogniser};
use super::result::{ClassPolynomials, Component, Polynomial};
use super::two_adic::algebraicity::AlgebraicityTest;
use super::two_adic::curves::{frobenius_of_type, maximal_curves};
use super::two_adic::{Lifts, component_of_curve};
use crate::census::classes::{all_classes, orbits_in_class};
use crate::classpoly::invariants::Invariants;
use crate::cm::two_adic_root;
use crate::context::{Context, Random};
use crate::run::budget::Budget;
use crate::run::limits::MemoryLimit;
use crate::run::memo::Memo;
use crate::run::runner::{Resources, Runner};
use crate::sys::int::Int;
use crate::testing::{cases, field};

fn run(job: &Job, method: Method) -> ClassPolynomials {
    class_polynomials(job.clone(), method, &Runner::plain(&Context::new())).unwrap()
}

proptest! {
    #![proptest_config(cases(24))]

    #[test]
    fn the_engines_agree_on_random_small_fields(d in 1usize..=5, pick: prop::sample::Index, is_igusa: bool, is_split: bool) {
        let classes = all_classes(d, &Context::new()).unwrap();
        let own = classes.iter().cycle().skip(pick.index(classes.len())).find_map(|class| class.frobenius.field().ok()).unwrap();
        let mut job = Job::new(&own, if is_split { Components::Each } else { Components::Joined });
        job.invariants.kind = if is_igusa { Invariants::Igusa } else { Invariants::Streng };
        prop_assert_eq!(run(&job, Method::TwoAdic), run(&job, Method::Analytic));
    }

    #[test]
    fn planted_coefficients_are_recognised_at_twice_their_height_and_not_below(seed: u64, height in 200usize..3000, is_real: bool) {
        let (random, radicand, context) = (&mut Random::seed_from_u64(seed), Int::from(353), Context::new());
        let mut number = |bits: usize| Int::random_below(&Int::power_of_two(bits), random) - Int::power_of_two(bits - 1);
        let denominator = number(40).abs() * 2 + 1;
        let [u, v] = [(); 2].map(|()| (0..3).map(|_| number(height)).collect::<Vec<_>>());
        let planted = Polynomial::new([u, v], denominator);
        let recognise = |bits: usize| {
            let (bits, place) = (bits.next_multiple_of(64), if is_real { Place::Real } else { Place::TwoAdic });
            let parts = |_, i: usize| Ok(vec![approximation(&planted, i % 3, &radicand, place, bits)]);
            let recogniser = Recogniser::new(Lattice::new(place, &radicand, bits).unwrap());
            let found = recogniser.polynomials(3, 3, parts, &Budget::UNLIMITED, &context).unwrap();
            found.map(|polynomials| Component::new(polynomials.into_iter().map(|f| f.in_lowest_terms().unwrap()).collect()))
        };
        prop_assert_eq!(recognise(2 * height + 300).map(|found| found.h2_hat().clone()), Some(planted.clone()));
        prop_assert_eq!(recognise(2 * height - 100), None);
    }
}

#[test]
fn all_engines_agree_on_a_linear_combination_of_the_invariants() {
    let own = field("5,46,449");
    let mut job = Job::new(&own, Components::Joined);
    job.invariants.separator = 2;
    job.curves = maximal_curves(&own, &frobenius_of_type(&own, 0).unwrap(), &Context::new()).unwrap();
    let result = run(&job, Method::TwoAdic);
    assert_eq!(result.separator(), 2);
    assert_eq!([run(&job, Method::Analytic), run(&job, Method::Lattice)], [result.clone(), result.clone()]);
    result.verification(&[], &Context::new()).unwrap();
    let mut text = Vec::new();
    result.write(crate::Format::Text, &mut text).unwrap();
    assert!(String::from_utf8(text).unwrap().contains("(i1 + 2*i2 + 4*i3)"));
}

#[test]
fn lifts_pick_out_the_same_curves_as_torsion_points() {
    let (own, context) = (field("8,26,97"), Context::new());
    let (chi, degree) = (frobenius_of_type(&own, 0).unwrap(), own.component_degree().unwrap());
    let by_torsion = maximal_curves(&own, &chi, &context).unwrap();
    let all: Vec<_> =
        orbits_in_class(&chi, by_torsion[0].shape(), &context).unwrap().into_iter().map(|orbit| orbit.moduli).collect();
    assert!(all.len() > by_torsion.len());
    let lifts = Memo::in_memory(Lifts::new(all.clone(), ClassInvariants::default()));
    let height = Heights::new(&own, ClassInvariants::default()).unwrap().bound(degree);
    let test = AlgebraicityTest {
        wanted: by_torsion.len(),
        degree: degree / 3,
        radicand: Some(own.reflex_radicand()),
        height,
        lift_seconds_per_bit: 0.0,
    };
    let chosen = test.choose(all.len(), 1, |batch, limbs| lifts.traces(batch, limbs), |_| Ok(true), &context).unwrap();
    assert_eq!(chosen.into_iter().map(|i| all[i].clone()).collect::<Vec<_>>(), by_torsion);
}

#[test]
fn components_with_a_wrong_coefficient_are_not_taken_for_the_whole() {
    let own = field("17,150,3177");
    let whole = run(&Job::new(&own, Components::Joined), Method::TwoAdic).components.remove(0);
    let parts = run(&Job::new(&own, Components::Each), Method::TwoAdic).components;
    assert!(whole.is_union_of(&parts, &own.real_reflex_field()).unwrap());
    for k in 0..3 {
        let mut changed = parts.clone();
        changed[1].polynomials[k].coordinates[1][3] = &parts[1].polynomials[k].coordinates[1][3] + 1;
        assert!(!whole.is_union_of(&changed, &own.real_reflex_field()).unwrap());
    }
}

#[test]
fn a_denominator_with_a_large_prime_is_refused() {
    let mut result = run(&Job::new(&field("5,46,449"), Components::Joined), Method::TwoAdic);
    assert!(result.check_denominators().is_ok());
    let hat = &mut result.components[0].polynomials[2];
    hat.denominator = &hat.denominator * 1_000_003;
    assert!(result.check_denominators().unwrap_err().to_string().contains("Goren"));
}

#[test]
fn period_matrices_that_take_several_rounds_are_reduced() {
    for own in ["1249,37,30", "1201,37,42"].map(field) {
        let result = run(&Job::new(&own, Components::Joined), Method::Analytic);
        assert_eq!(result.degree(), own.degree().unwrap());
        result.verification(&[], &Context::new()).unwrap();
    }
}

#[test]
fn the_lattice_engine_takes_several_curves() {
    // One block of two orbits; three orbits; and curves on different components.
    for (name, count) in [("8,78,1233", 2), ("17,86,1577", 3), ("17,150,3177", 10)] {
        let own = field(name);
        let mut job = Job::new(&own, Components::One);
        job.curves = maximal_curves(&own, &frobenius_of_type(&own, 0).unwrap(), &Context::new()).unwrap();
        job.curves.truncate(count);
        let [by_lattice, by_thetas] = [Method::Lattice, Method::Analytic].map(|method| run(&job, method));
        assert!(by_lattice == by_thetas && by_lattice.degree() == own.degree().unwrap(), "{name}");
    }
}

#[test]
fn the_one_component_is_the_same_by_both_engines_and_in_all_invariants() {
    let classes = all_classes(4, &Context::new()).unwrap();
    let mut fields: Vec<_> = classes.iter().filter_map(|class| class.frobenius.field().ok()).collect();
    fields.retain(|own| own.component_degree().unwrap() < own.degree().unwrap());
    assert!(fields.len() >= 8);
    for own in fields.iter().step_by(fields.len() / 8) {
        let mut job = Job::new(own, Components::One);
        let one = run(&job, Method::Analytic);
        assert_eq!(run(&job, Method::TwoAdic), one, "{own}");

        // In other invariants it holds the same curves.
        job.invariants.kind = Invariants::Igusa;
        let in_igusa = run(&job, Method::TwoAdic);
        let curves = maximal_curves(own, &frobenius_of_type(own, 0).unwrap(), &Context::new()).unwrap();
        let holds = |result: &ClassPolynomials, curve| {
            component_of_curve(curve, &result.components, own, result.invariants).unwrap().is_some()
        };
        assert!(curves.iter().all(|curve| holds(&one, curve) == holds(&in_igusa, curve)), "{own}");
        assert!(curves.iter().any(|curve| holds(&one, curve)) && !curves.iter().all(|curve| holds(&one, curve)));
    }
}

#[test]
fn curves_of_both_types_give_the_same_components_by_every_engine() {
    let own = field("73,294,11097");
    let curves_of =
        |cm_type| maximal_curves(&own, &frobenius_of_type(&own, cm_type).unwrap(), &Context::new()).unwrap();
    let first = curves_of(0).remove(0);
    let each = run(&Job::new(&own, Components::Each), Method::TwoAdic);
    let place = |curve: &_| component_of_curve(curve, &each.components, &own, each.invariants).unwrap();
    let second = curves_of(1).into_iter().find(|curve| place(curve) != place(&first)).unwrap();
    let job = Job { curves: vec![first, second], ..Job::new(&own, Components::One) };
    let result = run(&job, Method::Analytic);
    assert_eq!(result.degree(), each.degree());
    assert_eq!([run(&job, Method::TwoAdic), run(&job, Method::Lattice)], [result.clone(), result]);
}

#[test]
fn every_point_of_a_folder_of_version_1_is_identified() {
    let job = Job::new(&field("13,45,425"), Components::Joined);
    let context = Context::new();
    for sample in ["work-pari-2.15", "work-pari-2.17"] {
        let folder = tempfile::tempdir().unwrap();
        let samples = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/version-1");
        for entry in std::fs::read_dir(samples.join(sample)).unwrap().flatten() {
            std::fs::copy(entry.path(), folder.path().join(entry.file_name())).unwrap();
        }
        let resources = Resources { work_folder: Some(folder.path().into()), ..Resources::default() };
        let name = "class polynomials of [13,45,425] in streng invariants";
        let runner = Runner::start(name, &resources, MemoryLimit::least(None), Default::default(), &context).unwrap();
        assert_eq!(crate::compatibility::work_folders::take_over(&job, Method::Analytic, &runner).unwrap(), 1);
        let points: Vec<String> =
            runner.checkpoints().unwrap().into_iter().filter(|name| name.contains("point")).collect();
        assert_eq!(
            points,
            [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(orbit, i)| format!("type1-orbit{orbit}-0-point-{i}"))
        );
    }
}

#[test]
fn ideals_of_a_huge_norm_give_period_matrices() {
    // On the Hermite bases of these ideals, τ has entries below 2⁻⁴⁰.
    let result = run(&Job::new(&field("889,39,158"), Components::Joined), Method::Analytic);
    assert_eq!(result.degree(), 96);
    result.verification(&[], &Context::new()).unwrap();
}

proptest! {
    #![proptest_config(cases(16))]

    #[test]
    fn a_denominator_that_is_an_ideal_needs_only_its_norm_in_precision(seed: u64, is_real: bool) {
        // The coefficient of x^(19−k) has a size of 400 bits and the denominator δ^k, where δ has a norm of 106 bits.
        let random = &mut Random::seed_from_u64(seed);
        let radicand = Int::from(353);
        let coefficients = crate::cm::CoefficientField { squares: vec![vec![radicand.clone()]] };
        let mut element = |bits: usize| [bits, bits - 5].map(|bits| Int::random_below(&Int::power_of_two(bits), random));
        let [a, b] = element(50);
        let [a, b] = [a * 2 + Int::power_of_two(52) + 1, b * 2];
        let constant = |u: Int, v: Int, denominator: Int| Polynomial::new([vec![u], vec![v]], denominator);
        let inverse = constant(a.clone(), -&b, &a * &a - &b * &b * &radicand);
        let mut planted = constant(Int::ZERO, Int::ZERO, Int::ONE);
        let mut power = constant(Int::ONE, Int::ZERO, Int::ONE);
        for k in 0..20 {
            let [u, v] = element(400 + 52 * k).map(|c| [vec![Int::ZERO; 19 - k], vec![c]].concat());
            planted = planted.plus(&Polynomial::new([u, v], Int::ONE).times(&power, &coefficients));
            power = power.times(&inverse, &coefficients);
        }

        // To see the last δ takes three times its bits.
        let bits = 2 * 400 + (19 + 3) * 106 + 2 * 64 + 132;
        prop_assert!(bits % 64 == 0 && bits + 1200 < 2 * planted.height());
        let place = if is_real { Place::Real } else { Place::TwoAdic };
        let parts = |_, i: usize| Ok(vec![approximation(&planted, i.min(19), &radicand, place, bits)]);
        let recogniser = Recogniser::new(Lattice::new(place, &radicand, bits).unwrap());
        let found = recogniser.polynomials(3, 20, parts, &Budget::UNLIMITED, &Context::new()).unwrap().unwrap().remove(2);
        prop_assert_eq!(found.in_lowest_terms().unwrap(), planted);
    }
}

/// Coefficient i modulo 2^bits, or times 2^bits.
fn approximation(f: &Polynomial, i: usize, radicand: &Int, place: Place, bits: usize) -> Int {
    let [u, v] = &f.numerator(i).unwrap();
    match place {
        Place::Real => ((u << bits) + (&(v * v * radicand) << (2 * bits)).root(2) * v.sign()).div(&f.denominator),
        Place::TwoAdic => {
            let inverse = f.denominator.inverse_mod(&Int::power_of_two(bits)).unwrap();
            ((u + v * two_adic_root(radicand, bits).unwrap()) * inverse).low_bits(bits)
        }
    }
}

#[test]
fn the_first_precision_is_enough_where_the_first_coefficients_hold_most_of_the_denominator() {
    // Nearly every prime of the denominator belongs to a single point, so continued fractions alone need a quarter
    // more.
    let context = Context::new().on_event(|event| match event {
        crate::Event::Note(note) if note.contains("too low") => std::ops::ControlFlow::Break(()),
        _ => std::ops::ControlFlow::Continue(()),
    });
    let job = Job::new(&field("590,86341"), Components::Each);
    let result = class_polynomials(job, Method::Analytic, &Runner::plain(&context)).unwrap();
    result.verification(&[], &context).unwrap();
}
