use super::{is_field_of, over_prime, over_random_primes, with_frobenius};
use crate::arith::poly::Poly;
use crate::arith::ring::Q;
use crate::checks::Certainty;
use crate::cm::{CofactorGoal, Frobenius};
use crate::cm_curves::orders::OrderConditions;
use crate::cm_curves::{Curve, Model, Specification};
use crate::context::Context;
use crate::error::{ErrorKind, Result};
use crate::sys::int::Int;
use crate::sys::pari;
use crate::sys::primes::Primes;

const PLAIN: OrderConditions = OrderConditions::PLAIN;
const ONE_CURVE: Specification = Specification { conditions: &OrderConditions::PLAIN, model: Model::Any, count: 1 };

fn verified(curves: Result<Vec<Curve>>) -> Vec<Curve> {
    let curves = curves.unwrap();
    for curve in &curves {
        curve.verification(&Context::new()).unwrap();
    }
    curves
}

fn random(bits: usize, conditions: &OrderConditions, count: usize) -> Result<Vec<Curve>> {
    over_random_primes(bits, Specification { conditions, count, ..ONE_CURVE }, &Context::new())
}

#[test]
fn the_published_curve_is_the_best_over_its_prime() {
    let p = Int::power_of_two(128) - 24935;
    let curve = verified(over_prime(&p, ONE_CURVE, &Context::new())).remove(0);
    let prime = "57896044618658097706542424143127279595817201688638085882569066869306899160801";
    assert_eq!((curve.subgroup_order().to_string(), curve.cofactor()), (prime.into(), 2.into()));
    assert_eq!(curve.verification(&Context::new()).unwrap().certainty, Certainty::Proved);
    assert_eq!(curve.orders().len(), 5);
    assert_eq!(verified(with_frobenius(&curve.frobenius, ONE_CURVE, &Context::new()))[0].f, curve.f);
}

#[test]
fn every_order_that_pari_counts_is_listed_and_built() {
    let context = Context::new();
    for p in Primes::above(6).take_while(|&p| p < 120) {
        let outcome = over_prime(&p.into(), ONE_CURVE, &context);
        if p % 8 > 3 {
            assert!(outcome.unwrap_err().to_string().contains("supersingular"));
            continue;
        }
        let request = format!("Set([subst(hyperellcharpoly(Mod(1,{p})*(x^5+a*x)),x,1)|a<-[1..{p}-1]])");
        let orders = pari::evaluate(&request).unwrap().each(|order| order.int()).unwrap();
        assert_eq!(outcome.unwrap()[0].orders(), orders);
        for (order, model) in orders.into_iter().zip([Model::Quintic, Model::Sextic].into_iter().cycle()) {
            let conditions = OrderConditions { order: Some(order.clone()), ..PLAIN };
            let curve =
                verified(over_prime(&p.into(), Specification { conditions: &conditions, model, count: 2 }, &context))
                    .remove(0);
            assert_eq!((curve.order(), curve.f.len()), (order, if model == Model::Sextic { 7 } else { 6 }));
            assert!(curve.left_out[0].contains("not of the form"));
        }
    }
}

#[test]
fn random_primes_give_twice_a_prime() {
    for bits in [8, 12, 20, 64, 128] {
        let curves = verified(random(bits, &PLAIN, 2));
        assert!(curves.iter().all(|curve| curve.p().bits() == bits && curve.cofactor() == 2));
        assert_ne!(curves[0].p(), curves[1].p());
    }
    let secure = OrderConditions { goal: CofactorGoal { with_twist: true, ..PLAIN.goal }, ..PLAIN };
    let curve = verified(random(64, &secure, 1)).remove(0);
    assert_eq!(curve.twist_order(), curve.twist_subgroup_order().unwrap() * 2);
    let cofactors: Vec<Int> = verified(random(40, &OrderConditions { max_cofactor: Some(200), ..PLAIN }, 12))
        .iter()
        .map(Curve::cofactor)
        .collect();
    assert!(cofactors.iter().all(|cofactor| *cofactor <= 200) && cofactors.iter().any(|cofactor| *cofactor > 2));
}

#[test]
fn the_curve_does_not_depend_on_the_threads() {
    let with_threads = |count| {
        rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap().install(|| random(14, &PLAIN, 4).unwrap())
    };
    assert_eq!(with_threads(1), with_threads(3));
}

#[test]
fn pairing_friendly_curves_have_their_embedding_degree() {
    for k in [1, 2, 7, 16] {
        let curve = verified(random(80, &OrderConditions { embedding_degree: Some(k), ..PLAIN }, 1)).remove(0);
        assert_eq!((curve.embedding_degree(), curve.p().bits(), curve.subgroup_order().bits()), (Some(k), 80, 32));
    }
    let given = OrderConditions { embedding_degree: Some(4), subgroup_order: Some(65537.into()), ..PLAIN };
    assert_eq!(*verified(random(64, &given, 1))[0].subgroup_order(), 65537);
}

#[test]
fn what_the_family_lacks_is_refused() {
    let context = Context::new();
    // The Frobenius of a twist with no rational Weierstrass point.
    let outside = Frobenius { q: 11.into(), a1: 4.into(), a2: 8.into() };
    for (outcome, kind, cause) in [
        (random(4, &PLAIN, 1), ErrorKind::OutOfReach, "no prime of 4 bits"),
        (random(64, &OrderConditions { max_cofactor: Some(1), ..PLAIN }, 1), ErrorKind::Input, "at least 2"),
        (random(24, &OrderConditions { embedding_degree: Some(6), ..PLAIN }, 1), ErrorKind::Input, "too few"),
        (
            over_random_primes(64, Specification { model: Model::Rosenhain, ..ONE_CURVE }, &context),
            ErrorKind::OutOfReach,
            "splits",
        ),
        (with_frobenius(&outside, ONE_CURVE, &context), ErrorKind::OutOfReach, "no curve y^2"),
    ] {
        let error = outcome.unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn the_field_is_recognised_by_any_generator() {
    let defines = |coefficients: &[i64]| is_field_of(&Poly::from_small(&Q, coefficients)).unwrap();
    assert!(defines(&[1, 0, 0, 0, 1]) && defines(&[1, 0, 6, 0, 1]) && defines(&[289, 136, 32, 8, 1]));
    assert!(!defines(&[1, 0, -1, 0, 1]) && !defines(&[1, 0, 2, 0, 1]) && !defines(&[1, 0, 1]));
}
