use rayon::prelude::*;

use crate::arith::extension::Extension;
use crate::arith::finite::PrimeField;
use crate::classpoly::reduction::{Points, PointsModulo};
use crate::cm::{Frobenius, Reduction};
use crate::context::fixed_random;
use crate::curve::mestre::twists;
use crate::sys::int::Int;
use crate::sys::pari;
use crate::sys::primes::Primes;
use crate::testing::{field, fields_with_a, normal_field, random_curve};
use crate::{ClassPolynomials, Components, Context, Curve, ErrorKind, Model};

fn polynomials(name: &str) -> ClassPolynomials {
    ClassPolynomials::of_field(&field(name)).compute(&Context::new()).unwrap()
}

fn assert_pari_agrees(curve: &Curve) {
    let request = format!("Vecrev(hyperellcharpoly(Polrev({})*Mod(1,{})))", pari::vector(curve.f()), curve.p());
    assert_eq!(pari::evaluate(&request).unwrap().each(pari::Value::int).unwrap(), curve.frobenius());
}

#[test]
fn the_type_of_reduction_agrees_with_point_counts() {
    let mut seen = Vec::new();
    for own in [4, 5, 6, 7, 9, 10, 11, 13].into_iter().flat_map(fields_with_a) {
        let over_q = ClassPolynomials::of_field(&own).compute(&Context::new()).unwrap().over_rationals();
        for p in Primes::above(6).take(12).map(Int::from) {
            let (reduction, mut points) =
                (own.reduction(&p).unwrap(), PointsModulo::all(&over_q, &over_q.components[0], &p).remove(0));
            points.start(fixed_random(), &Context::new()).unwrap();
            while let Ok(Some(point)) = points.next_point() {
                let Some(point) = point else { continue };
                seen.push((reduction, twists(&point)[0].frobenius().unwrap().p_rank()));
            }
        }
    }
    // Conversely, from the Frobenius of random curves. That reaches the primes that ramify, and p-rank 1.
    let random = &mut fixed_random();
    for p in [3, 5, 7].map(Int::from).iter().cycle().take(150) {
        let base = PrimeField::new(p);
        for chi in [
            random_curve(&base, 6, random).frobenius(),
            random_curve(&Extension::of_degree(&base, 2), 5, random).frobenius(),
        ] {
            let chi = chi.unwrap();
            seen.extend(chi.field().ok().map(|own| (own.reduction(p).unwrap(), chi.p_rank())));
        }
    }
    let allowed = [
        (Reduction::Ordinary, 2),
        (Reduction::OrdinaryOrSupersingular, 2),
        (Reduction::OrdinaryOrSupersingular, 0),
        (Reduction::RankOne, 1),
        (Reduction::Supersingular, 0),
    ];
    assert_eq!(seen.iter().find(|case| !allowed.contains(case)), None);
    assert!(allowed.iter().all(|case| seen.contains(case)));
}

#[test]
fn every_ordinary_order_over_small_primes_is_built_from_every_kind_of_polynomial() {
    // These include primes that divide a denominator, and primes at which roots of H1 meet.
    ["5,5,5", "5,10,20", "40,20,10", "5,13,41", "17,5,2", "257,23,68", "21,13,37", "5,46,449", "89,19,68"]
        .par_iter()
        .for_each(|name| {
            let (own, context) = (polynomials(name), Context::new());
            let igusa = ClassPolynomials::of_field(own.field())
                .invariants(crate::Invariants::Igusa)
                .components(Components::Each);
            let kinds = [own.clone().over_rationals().integral(), igusa.compute(&context).unwrap(), own.clone()];
            for p in Primes::above(6).take(60).map(Int::from) {
                for chi in
                    own.field().frobenius_polynomials(&p).unwrap().concat().into_iter().filter(|chi| chi.p_rank() == 2)
                {
                    for kind in &kinds {
                        let curves = Curve::with_prime(p.clone())
                            .order(chi.order())
                            .polynomials(kind)
                            .construct_many(usize::MAX, &context);
                        let curves = curves.unwrap_or_else(|error| panic!("{name} at {p}: {error}"));
                        assert!(curves.len() >= own.degree() && curves[0].order() == chi.order(), "{name} at {p}");
                        assert_pari_agrees(&curves[0]);
                    }
                }
            }
        });
}

#[test]
fn each_model_has_its_form_and_the_order_that_pari_counts() {
    let (own, context) = (polynomials("8,10,17"), Context::new());
    for (model, length) in [(Model::Sextic, 7), (Model::Quintic, 6), (Model::Rosenhain, 6)] {
        let curve = Curve::with_bits(12).max_cofactor(4096).model(model).polynomials(&own).construct(&context).unwrap();
        assert_eq!(curve.f().len(), length);
        assert!(
            model != Model::Rosenhain || (curve.f[0].is_zero() && curve.p().divides(&curve.f.iter().cloned().sum()))
        );
        assert_pari_agrees(&curve);
    }
}

#[test]
fn pairing_friendly_curves_have_the_embedding_degree() {
    for (name, k) in [("5,5,5", 5), ("13,26,117", 12), ("5,13,41", 2), ("5,46,449", 1)] {
        let curve = Curve::with_bits(160).embedding_degree(k).field(&field(name)).construct(&Context::new()).unwrap();
        assert!(curve.embedding_degree() == Some(k) && curve.subgroup_order().bits() > 30, "{name}");
    }
}

#[test]
fn a_curve_with_any_claim_changed_fails_its_check() {
    let context = Context::new();
    for bits in [12, 64] {
        let curve = Curve::with_bits(bits).polynomials(&polynomials("5,46,449")).construct(&context).unwrap();
        let changes: [fn(&mut Curve); 6] = [
            |curve| curve.f[0] = &curve.f[0] + 1,
            |curve| curve.subgroup_order = &curve.subgroup_order + 2,
            |curve| curve.generator.as_mut().unwrap().u = vec![Int::ONE],
            |curve| curve.field = Some(field("5,13,41")),
            |curve| curve.twist_subgroup_order = Some(curve.twist_order() + 1),
            // The same order from another polynomial.
            |curve| {
                (curve.frobenius.a1, curve.frobenius.a2, curve.field) =
                    (&curve.frobenius.a1 + 1, &curve.frobenius.a2 - curve.p() - 1, None)
            },
        ];
        for change in changes {
            let mut changed = curve.clone();
            change(&mut changed);
            assert_eq!(changed.verification(&context).unwrap_err().kind(), ErrorKind::Check);
        }
    }
}

#[test]
fn a_split_jacobian_passes_only_with_both_of_its_elliptic_factors() {
    let p = Int::from(1_000_003);
    let trace = |cubic: &str| pari::evaluate(&format!("ellap(ellinit({cubic},{p}))")).unwrap().int().unwrap();
    // The subgroup is one of the first factor, so that only the last test can tell a wrong second factor.
    let verify = |f: [i64; 7], t: &Int, other: &Int| {
        let curve = Curve {
            base: super::base::FieldOfDefinition::prime(&p),
            f: f.map(Int::from).to_vec(),
            h: Vec::new(),
            frobenius: Frobenius { q: p.clone(), a1: -(t + other), a2: t * other + &p * 2 },
            subgroup_order: crate::curve::orders::factors::Factorisation::quick(&(&p + 1 - t))
                .largest_prime()
                .unwrap()
                .clone(),
            twist_subgroup_order: None,
            generator: None,
            field: None,
            seed: None,
            orders: Vec::new(),
            checks: Vec::new(),
            left_out: Vec::new(),
        };
        curve.verification(&Context::new()).map(drop).map_err(|error| error.kind())
    };

    // y² = x⁶ + 1 covers y² = x³ + 1 twice, so its Frobenius polynomial is a square.
    let f = [1, 0, 0, 0, 0, 0, 1];
    let t = trace("[0,1]");
    assert_eq!(verify(f, &t, &t), Ok(()));
    for wrong in [1234, 0, 1999, -2000] {
        assert_eq!(verify(f, &t, &wrong.into()), Err(ErrorKind::Check), "{wrong}");
    }

    // y² = x⁶ + 2x² + 1 covers y² = x³ + 2x + 1 and y² = x³ + 2x² + 1.
    let f = [1, 0, 2, 0, 0, 0, 1];
    let t = trace("[2,1]");
    let other = trace("[0,2,0,0,1]");
    assert_ne!(t, other);
    assert_eq!(verify(f, &t, &other), Ok(()));
    assert_eq!(verify(f, &t, &t), Err(ErrorKind::Check));
}

#[test]
fn class_polynomials_with_any_coefficient_changed_fail_their_check() {
    let own = polynomials("5,46,449");
    for (k, i, is_irrational) in (0..18).map(|n| (n % 3, n / 3 % 3, n >= 9)) {
        let mut changed = own.clone();
        let f = &mut changed.components[0].polynomials[k];
        let coefficient = &mut f.coordinates[usize::from(is_irrational)][i];
        *coefficient = &*coefficient + 1;
        assert_eq!(changed.verification(&[], &Context::new()).unwrap_err().kind(), ErrorKind::Check);
    }
}

/// `G2CM_SWEEP=all` takes every field with A ≤ 60, in place of one in 701.
#[test]
fn a_sweep_over_small_fields_verifies() {
    let step = if std::env::var("G2CM_SWEEP").is_ok_and(|value| value == "all") { 1 } else { 701 };
    let pairs = (1..=60).flat_map(|a| (1..=a * a / 4).map(move |b| (a, b)));
    let fields: Vec<_> = pairs.step_by(step).filter_map(|(a, b)| normal_field(a, b)).collect();
    let failures: Vec<String> = fields
        .par_iter()
        .filter_map(|own| {
            let outcome = ClassPolynomials::of_field(own)
                .compute(&Context::new())
                .and_then(|result| result.verification(&[], &Context::new()));
            outcome.err().map(|error| format!("{own}: {error}"))
        })
        .collect();
    assert!(fields.len() * step > 5000 && failures.is_empty(), "of {} fields: {failures:#?}", fields.len());
}
