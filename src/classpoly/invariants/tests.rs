//! Theta class invariants: the engines against each other, and the symmetry against whole polynomials.

use proptest::prelude::*;

use super::Invariants;
use super::theta;
use crate::arith::finite::{FiniteField, PrimeField};
use crate::arith::ring::Ring;
use crate::census::classes::all_classes;
use crate::classpoly::job::{Components, Job, Method};
use crate::classpoly::pipeline::class_polynomials;
use crate::classpoly::result::{ClassPolynomials, Component, Residues};
use crate::classpoly::two_adic::curves::{frobenius_of_type, maximal_curves};
use crate::cm::CmField;
use crate::context::{Context, Random};
use crate::run::runner::Runner;
use crate::sys::int::Int;
use crate::testing::{cases, field};

fn job(field: &CmField, components: Components) -> Job {
    let mut job = Job::new(field, components);
    job.invariants.kind = Invariants::Theta;
    job
}

fn run(job: &Job, method: Method) -> ClassPolynomials {
    class_polynomials(job.clone(), method, &Runner::plain(&Context::new())).unwrap()
}

proptest! {
    #![proptest_config(cases(24))]

    #[test]
    fn the_engines_agree_on_random_small_fields(d in 1usize..=5, pick: prop::sample::Index, scope in 0usize..3) {
        let classes = all_classes(d, &Context::new()).unwrap();
        let own = classes.iter().cycle().skip(pick.index(classes.len())).find_map(|class| class.frobenius.field().ok()).unwrap();
        let job = job(&own, [Components::Joined, Components::Each, Components::One][scope]);
        let result = run(&job, Method::TwoAdic);
        prop_assert_eq!(&run(&job, Method::Analytic), &result);
        result.verification(&[], &Context::new()).unwrap();
    }

    #[test]
    fn both_level_structures_give_the_same_curve(seed: u64) {
        let random = &mut <Random as rand::SeedableRng>::seed_from_u64(seed);
        let field = PrimeField::new(&(Int::power_of_two(61) - 1));
        let functions = theta::functions(&[(); 3].map(|()| field.random(random)));
        let conjugate = theta::for_conjugate_ideal(&functions);
        let [own, other] = [&functions, &conjugate].map(|f| theta::igusa_clebsch(theta::modular_forms(f)).unwrap());
        prop_assert!(own.is_equivalent(&other));
        prop_assert!(theta::for_conjugate_ideal(&conjugate) == functions);
    }
}

#[test]
fn a_linear_combination_and_a_cyclic_field_come_out_alike_from_both_engines() {
    // One component, two components, both CM types ordinary with one d, and a cyclic field.
    for name in ["5,46,449", "13,45,425", "17,38,89", "17,51,612"] {
        for (separator, components) in [(0, Components::One), (1, Components::Joined), (2, Components::Each)] {
            let mut job = job(&field(name), components);
            job.invariants.separator = separator;
            let result = run(&job, Method::TwoAdic);
            assert_eq!(run(&job, Method::Analytic), result, "{name}");
            assert!(result.separator() >= separator);
            result.verification(&[], &Context::new()).unwrap();
            result.over_rationals().integral().verification(&[], &Context::new()).unwrap();
        }
    }
}

#[test]
fn the_upper_half_unfolds_alike_exactly_and_modulo_a_prime() {
    // Odd and even degrees, with and without omitted coefficients.
    for name in ["5,13,41", "5,46,449", "13,45,425", "17,38,89", "17,86,1577"] {
        let result = run(&job(&field(name), Components::Joined), Method::TwoAdic);
        let half = &result.components[0];
        let whole = Component::new(half.whole().to_vec());
        assert!(half.polynomials[1].len() <= half.degree() / 2 + 1 && whole.degree() == half.degree());
        assert_eq!(whole.clone().folded(&result.coefficients), *half);

        let splits = |p: &Int| p.is_probable_prime() && result.coefficients.embeddings_at(p).len() == 4;
        let p = (1i64 << 30..).map(Int::from).find(splits).unwrap();
        for embedding in result.coefficients.embeddings() {
            let images =
                |c: &Component| Residues::new(c, &result.coefficients, &p).unwrap().unwrap().under(embedding).unwrap();
            assert!(images(half) == images(&whole), "{name}");
            // The product of the roots and of their conjugates is 4^n.
            let conjugate = embedding.negating(crate::cm::Z);
            let residues = Residues::new(&whole, &result.coefficients, &p).unwrap().unwrap();
            let [constant, conjugate_constant] =
                [embedding, conjugate].map(|e| residues.under(e).unwrap()[0][0].clone());
            assert!(constant * conjugate_constant == PrimeField::new(&p).int(4).pow(half.degree()));
        }
    }
}

#[test]
fn a_given_curve_finds_its_component() {
    let own = field("17,150,3177");
    let curves = maximal_curves(&own, &frobenius_of_type(&own, 0).unwrap(), &Context::new()).unwrap();
    let component_of = |curve: &_| {
        let job = Job { curves: vec![Clone::clone(curve)], ..job(&own, Components::One) };
        let result = run(&job, Method::TwoAdic);
        assert_eq!(run(&job, Method::Analytic), result);
        result.components
    };
    let mut found: Vec<_> = curves.iter().map(component_of).collect();
    found.sort();
    assert!(found[0] == found[4] && found[4] != found[5] && found[5] == found[9]);
}
