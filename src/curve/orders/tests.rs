use std::collections::BTreeSet;

use super::claim::Verdict;
use super::known::without_counting;
use super::subfield::model_over_subfield;
use super::{octahedral, zeta5};
use crate::arith::finite::binary::BinaryField;
use crate::arith::finite::word_field::WordField;
use crate::arith::finite::{FiniteField, PrimeField};
use crate::arith::ground_field::Presented;
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Ring};
use crate::cm::Frobenius;
use crate::context::{Context, Random, fixed_random};
use crate::curve::Equation;
use crate::curve::endomorphisms::torsion::Extensible;
use crate::error::ErrorKind;
use crate::sys::int::Int;
use crate::sys::pari;
use crate::sys::primes::Primes;
use crate::testing::random_curve;

fn field(p: u64, degree: usize) -> WordField {
    WordField::new(&p.into(), &[Int::ZERO, Int::ONE]).unwrap().generator_in_extension(degree).ring
}

/// Every class of p modulo 40 for a prime field, and every way for a power to change that class.
fn small_fields() -> Vec<WordField> {
    let extensions = [(3, 2), (3, 3), (3, 4), (3, 5), (5, 2), (5, 3), (5, 4), (7, 2), (7, 3), (7, 4), (11, 2), (11, 3)];
    let more = [(11, 5), (13, 2), (13, 3), (13, 4), (17, 2), (19, 2), (19, 3), (23, 2), (29, 2), (31, 2), (41, 2)];
    let prime_fields = Primes::above(6).take_while(|&p| p < 115).map(|p| (p, 1));
    prime_fields.chain(extensions).chain(more).map(|(p, degree)| field(p, degree)).collect()
}

/// Returns the Frobenius polynomial of a curve by PARI. In characteristic 2, which PARI does not serve, the points are
/// counted over the whole field.
fn counted<F: Presented>(curve: &Equation<F>) -> Frobenius {
    let field = curve.field();
    if field.is_binary() {
        return curve.frobenius().unwrap();
    }
    let element = |c: El<F>| format!("subst(Polrev({}),x,t)*t^0", pari::vector(F::representative(&c).value));
    let f = pari::vector(curve.f.coefficients().map(element));
    let t =
        format!("ffgen(Mod(1,{})*Polrev({},'z))", field.characteristic(), pari::vector(field.defining_polynomial()));
    let request = format!("my(t={t});Vecrev(hyperellcharpoly(Polrev({f})))");
    Frobenius::from_coefficients(&pari::evaluate(&request).unwrap().each(|c| c.int()).unwrap()).unwrap()
}

/// A random model of the curve or of its quadratic twist.
fn disguised<F: FiniteField>(curve: &Equation<F>, random: &mut Random) -> Equation<F> {
    let field = curve.field();
    loop {
        let [a, b, c, d, e] = [(); 5].map(|()| field.random(random));
        if (&a * &d - &b * &c).is_zero() {
            continue;
        }
        let x = Poly::new(field, [b, a]);
        let z = Poly::new(field, [d, c]);
        let moved = Equation { f: curve.f.substitute_form(6, &x, &z), h: curve.h.substitute_form(3, &x, &z) };
        return if field.is_residue(&e) { moved } else { moved.twist() };
    }
}

/// The sextic covariant of a random quartic has its roots at an octahedron. In characteristic 5 so has any form
/// a·x⁶ + b·x⁵ + c·x + d.
fn random_octahedral(field: &WordField, random: &mut Random) -> Equation<WordField> {
    loop {
        let [a, b, c, d, e] = [(); 5].map(|()| field.random(random));
        let coefficients = if field.characteristic() == 5 {
            [a, b, field.int(0), field.int(0), field.int(0), c, d]
        } else {
            [
                &c * &d * &e * 4 - d.pow(3) - &b * e.square() * 8,
                (c.square() * &e * 4 - &a * e.square() * 16 - &b * &d * &e * 2 - &c * d.square()) * 2,
                (&b * &c * &e * 4 - &a * &d * &e * 8 - &b * d.square()) * 5,
                (b.square() * &e - &a * d.square()) * 20,
                (&a * &b * &e * 8 + b.square() * &d - &a * &c * &d * 4) * 5,
                (a.square() * &e * 16 + &a * &b * &d * 2 - &a * c.square() * 4 + b.square() * &c) * 2,
                b.pow(3) + a.square() * &d * 8 - &a * &b * &c * 4,
            ]
        };
        let f = Poly::new(field, coefficients);
        if f.degree() >= 5 && f.gcd(&f.derivative()).degree() == 0 {
            return disguised(&Equation::plain(f), random);
        }
    }
}

#[test]
fn the_twists_of_x5_plus_x_have_the_polynomials_that_pari_counts() {
    let mut random = fixed_random();
    for field in small_fields() {
        let mut seen = BTreeSet::new();
        let mut classes = BTreeSet::new();
        for _ in 0..60 {
            let curve = random_octahedral(&field, &mut random);
            let chi = octahedral::frobenius(&curve, &field.characteristic(), field.degree(), &Context::new()).unwrap();
            if seen.insert(chi.clone()) {
                assert!(octahedral::is_twist(&curve.igusa()));
                assert_eq!(chi, counted(&curve), "{:?}", curve.f);
            }
            classes.insert(chi.up_to_twist());
        }
        assert!(classes.len() >= 3, "{classes:?}");
    }
}

#[test]
fn the_twists_of_x5_plus_1_have_the_polynomials_that_pari_counts() {
    let mut random = fixed_random();
    for field in small_fields().into_iter().filter(|field| field.characteristic() != 5) {
        for _ in 0..8 {
            let Some(c) = field.random(&mut random).inverse() else { continue };
            let curve = disguised(&Equation::plain(Poly::variable(&field).pow(5) + Poly::constant(&c)), &mut random);
            assert!(zeta5::is_twist(&curve.igusa()));
            let chi = zeta5::frobenius(&curve, &field.characteristic(), field.degree(), &Context::new()).unwrap();
            assert_eq!(chi, counted(&curve), "{:?}", curve.f);
        }
    }
}

#[test]
fn other_curves_are_not_taken_for_these_twists() {
    let mut random = fixed_random();
    for field in [field(3, 20), field(5, 11), field(1_000_003, 2)] {
        let curve = random_curve(&field, 6, &mut random);
        assert!(without_counting(&curve, &Context::new()).unwrap().is_none());
    }
}

#[test]
fn curves_from_a_subfield_have_the_polynomials_that_are_counted() {
    fn check<F: Presented + Extensible>(small: &Equation<F>, degree: usize, hides_equation: bool) -> bool {
        let extended = F::extend(small, &small.field().embedding(degree));
        let curve = if hides_equation { disguised(&extended, &mut fixed_random()) } else { extended.twist() };
        let known = without_counting(&curve, &Context::new()).unwrap();
        known.inspect(|known| assert_eq!(known.frobenius, counted(&curve))).is_some()
    }
    let mut random = fixed_random();
    for (p, small, degree) in [(3, 1, 7), (3, 2, 4), (5, 1, 6), (5, 3, 2), (7, 1, 5), (7, 2, 3), (11, 2, 2), (31, 1, 4)]
    {
        let curves = [5, 6, 5, 6].map(|size| random_curve(&field(p, small), size, &mut random));
        assert!(curves.iter().all(|curve| check(curve, degree, false)));
        assert!(curves.iter().filter(|curve| check(curve, degree, true)).count() >= 2, "{p}");
    }
    for (small, degree) in [(1, 7), (2, 4), (3, 3), (4, 2)] {
        let field = BinaryField::of_degree(small);
        let curves = [5, 6, 5, 6, 5, 6].map(|size| random_curve(&field, size, &mut random));
        assert!(curves.iter().all(|curve| check(curve, degree, false)));
        assert!(curves.iter().filter(|curve| check(curve, degree, true)).count() >= 2, "2^{small}");
    }
}

#[test]
fn moduli_in_a_subfield_do_not_suffice_for_a_curve_with_more_twists() {
    // y² = x⁶ + t·x⁴ + 3t²·x² + t³ is a twist of a curve over F_p, by an involution if t is not a square.
    let field = field(101, 4);
    let t = field.non_residue();
    let zero = field.int(0);
    let f = Poly::new(&field, [t.pow(3), zero.clone(), t.square() * 3, zero.clone(), t, zero, field.int(1)]);
    assert!(model_over_subfield(&Equation::plain(f), &Context::new()).unwrap().is_none());
}

#[test]
fn points_prove_a_true_order_and_refute_its_neighbours() {
    let mut random = fixed_random();
    let context = Context::new();
    for p in Primes::above(1000).take(12).map(Int::from) {
        let curve = random_curve(&PrimeField::new(&p), 6, &mut random);
        let chi = curve.frobenius().unwrap();
        let verdict = Verdict::by_points(&chi.order(), &curve, &p, &context).unwrap();
        assert_eq!((verdict.doubt, verdict.frobenius), (None, Some(chi.clone())));
        for wrong in [chi.order() + 1, chi.order() * 2, chi.order() + &p, chi.twist().order() + 2] {
            assert_eq!(Verdict::by_points(&wrong, &curve, &p, &context).err().unwrap().kind(), ErrorKind::Check);
        }
    }
}

#[test]
fn another_multiple_of_a_small_exponent_is_never_proved() {
    // The group of y² = x⁵ + 1 has order (p + 1)² and exponent p + 1, if p ≡ 4 mod 5. So has that of its twist.
    let p = Int::from(10_009);
    let curve = Equation::plain(Poly::from_small(&PrimeField::new(&p), &[1, 0, 0, 0, 0, 1]));
    let judge = |k: i64| Verdict::by_points(&((&p + 1) * (&p + 1 + k)), &curve, &p, &Context::new());
    assert!(judge(0).unwrap().doubt.is_some());
    assert!((1..8).all(|k| judge(k).ok().is_none_or(|verdict| verdict.doubt.is_some())));
}
