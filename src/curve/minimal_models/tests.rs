use rand::{Rng, SeedableRng};

use super::factoring::CoprimeBase;
use super::lattice::Lattice;
use super::metric::least_element;
use super::sextic::{Sextic, discriminant_norm, on_basis, size};
use super::{MinimalModel, Number, NumberField, Outcome, model_over, model_over_rationals};
use crate::arith::lattice::shortest::Enumeration;
use crate::arith::poly::Poly;
use crate::arith::ring::{Q, Ring};
use crate::context::{Context, Random};
use crate::curve::conic_and_cubic::mestre_forms;
use crate::curve::invariants::IgusaClebsch;
use crate::error::ErrorKind;
use crate::sys::int::Int;
use crate::sys::matrix::{Matrix, dot};
use crate::sys::pari;

fn quadratic(radicand: i64) -> NumberField {
    NumberField::quadratic(&radicand.into(), &Context::new()).unwrap()
}

fn random_integer(field: &NumberField, bound: i64, random: &mut Random) -> Number {
    field.integer(&[(); 2].map(|()| random.random_range(-bound..=bound).into()))
}

/// Returns a random smooth sextic without extra automorphisms, whose coordinates are at most `bound` in size.
fn random_sextic(field: &NumberField, bound: i64, random: &mut Random) -> Sextic {
    loop {
        let f = Poly::new(&field.ring, (0..7).map(|_| random_integer(field, bound, random)));
        let point = IgusaClebsch::of_sextic(&f);
        if !point.i10.is_zero() && !mestre_forms(&point.clebsch()).0.determinant().is_zero() {
            return f;
        }
    }
}

fn model_of(field: &NumberField, f: &Sextic) -> MinimalModel {
    match model_over(field, &IgusaClebsch::of_sextic(f)).unwrap() {
        Outcome::Model(model) => model,
        Outcome::Obstructed(obstruction) => panic!("{obstruction:?} for {f:?}"),
    }
}

fn in_gp(f: &Sextic) -> String {
    format!("Polrev({})", pari::vector(f.coefficients().map(|c| c.lift().coefficient(0).value)))
}

/// Asserts that the model is no larger than y² = f, in its discriminant and, up to `factor`, in the sum of its squared
/// coefficients.
#[track_caller]
fn assert_as_small(field: &NumberField, model: &MinimalModel, f: &Sextic, factor: i64) {
    let [found, given] = [model.equation.discriminant_in_y(), f * 4];
    assert!(discriminant_norm(field, &found) <= discriminant_norm(field, &given), "{found:?} for {f:?}");
    assert!(size(field, &found).0 <= size(field, &given).0 * factor, "{found:?} for {f:?}");
}

#[test]
fn a_curve_over_q_comes_back_with_the_least_discriminant_that_pari_finds_among_its_twists() {
    let field = NumberField::rationals(&Context::new());
    let mut random = Random::seed_from_u64(1);
    for round in 0..24 {
        let h = Poly::new(&field.ring, (0..4).map(|_| field.ring.int(random.random_range(0..=round % 2))));
        let f = random_sextic(&field, 2 + round, &mut random) * 4 + h.square();
        let model = model_of(&field, &f);
        assert_as_small(&field, &model, &f, 4);
        let least = pari::evaluate(&format!(
            "my(f={});f/=content(f);vecmin([abs(hyperellminimaldisc(d*f))|d<-[1,-1,2,-2]])",
            in_gp(&f)
        ));
        assert_eq!(field.norm(&model.discriminant).numerator().abs(), least.unwrap().int().unwrap(), "{f:?}");
        assert!(model.doubts.is_empty());
    }
}

#[test]
fn the_model_depends_only_on_the_point() {
    let field = NumberField::rationals(&Context::new());
    let mut random = Random::seed_from_u64(2);
    // This product of two primes is beyond the effort of factoring.
    let huge = field.ring.big(&((Int::power_of_two(521) - 1) * (Int::power_of_two(607) - 1)));
    for bound in [5, 1 << 60] {
        let f = random_sextic(&field, bound, &mut random);
        let [a, b, c] = [(); 3].map(|()| random_integer(&field, 1000, &mut random));
        let other = on_basis(&f, &[vec![a, b], vec![c, field.ring.int(1) / &huge]]).scaled(&field.ring.int(-6));
        let [model, again] = [&f, &other].map(|f| model_of(&field, f));
        assert_as_small(&field, &model, &f, 4);
        assert_eq!([model.equation.f, model.equation.h], [again.equation.f, again.equation.h]);
    }
}

#[test]
fn a_curve_over_a_quadratic_field_comes_back_small() {
    let mut random = Random::seed_from_u64(3);
    // At 2 they are inert, split and ramified; 269 is not Euclidean, and 94 has a large unit.
    for radicand in [5, 41, 2, 3, 269, 94, -1, -3, -7, -43] {
        let field = quadratic(radicand);
        let f = random_sextic(&field, 3, &mut random);
        let model = model_of(&field, &f);
        assert_as_small(&field, &model, &f, 100);
        assert!(model.doubts.is_empty());
    }
    for radicand in [10, 65, -5] {
        let field = quadratic(radicand);
        let model = model_of(&field, &random_sextic(&field, 3, &mut random));
        assert!(model.doubts[0].contains("class number 2"));
        assert!(size(&field, &model.equation.f).0.bits() < 64, "{:?}", model.equation.f);
    }
}

#[test]
fn the_obstruction_is_where_hilberts_symbol_is_minus_one() {
    let mut random = Random::seed_from_u64(4);
    let mut obstructed = 0;
    for _ in 0..12 {
        let point = IgusaClebsch::new([(); 4].map(|()| Q.int(random.random_range(-15..15) * 2 + 1)));
        let (model, obstruction) = model_over_rationals(&point, &Context::new()).unwrap();
        let (conic, _) = mestre_forms(&point.clebsch());
        let rows = [0, 1, 2].map(|i| pari::vector([0, 1, 2].map(|j| &conic.get([i, j]).value)) + "~");
        let places = pari::evaluate(&format!(
            "my(q=qfgaussred(Mat({})),a=-q[1,1]/q[3,3],b=-q[2,2]/q[3,3]);\
             [p|p<-concat(Set(concat([[2]~,factor(abs(a))[,1],factor(abs(b))[,1]])),0),hilbert(a,b,p)<0]",
            pari::vector(rows)
        ));
        let found = [obstruction.primes.clone(), vec![Int::ZERO; obstruction.real_places]].concat();
        assert_eq!(found, places.unwrap().each(pari::Value::int).unwrap());
        assert_eq!(model.radicand == 1, obstruction.is_empty());
        obstructed += usize::from(model.radicand < 0);
    }
    assert!(obstructed > 6);
}

#[test]
fn curves_with_extra_automorphisms_come_back_small() {
    let field = NumberField::rationals(&Context::new());
    let curves: [(&[i64], usize); 12] = [
        (&[3, 0, 0, 0, 0, 7], 10),
        (&[5, 0, 0, 0, 0, 0, 2], 24),
        (&[0, 7, 0, 0, 0, 1], 48),
        (&[0, 3, 0, 2, 0, 5], 8),
        (&[0, -1, 0, 12, 0, 1], 8),
        (&[7, 0, 0, 6, 0, 0, -11], 12),
        (&[1, 0, 0, 1, 0, 0, 1], 12),
        (&[1, 0, 2, 0, 5, 0, 1], 4),
        (&[-1013, 0, 977, 0, 12, 0, 503], 4),
        (&[1, 2, 3, 7, 3, 2, 1], 4),
        // Their involutions x ↦ −1/x and x ↦ 3/x have no rational fixed point.
        (&[-1, 2, -5, 0, 5, 2, 1], 4),
        (&[27, 18, 12, 5, 4, 2, 1], 4),
    ];
    for (coefficients, automorphisms) in curves {
        let f = Poly::from_small(&field.ring, coefficients);
        let model = model_of(&field, &f);
        assert_eq!(model.automorphisms, automorphisms, "{coefficients:?}");
        assert_as_small(&field, &model, &f, 100);
    }
}

#[test]
fn a_conic_that_cannot_be_factored_is_an_error() {
    let point = IgusaClebsch::new([701, 709, 719, 727].map(|exponent| Q.int(3).pow(exponent) + exponent as i64));
    let error = model_over_rationals(&point, &Context::new()).err().unwrap();
    assert_eq!(error.kind(), ErrorKind::OutOfReach);
    assert!(error.to_string().contains("could not factor"), "{error}");
}

#[test]
fn the_least_element_generates_a_principal_ideal() {
    let mut random = Random::seed_from_u64(5);
    for field in [2, 94, 269, 10, -5, -163].map(quadratic) {
        for _ in 0..10 {
            let ideal = Lattice::ideal(&field, [random_integer(&field, 1 << 30, &mut random)]);
            assert!(Lattice::ideal(&field, [least_element(&ideal, &field.ring.int(1)).unwrap()]) == ideal);
            assert!(ideal.times(&ideal.inverse()) == Lattice::standard(&field, 1));
        }
    }
}

/// Returns the shortest vectors for the Gram matrix G, up to sign, by trying all vectors of a box.
/// By Cauchy and Schwarz, a vector x of norm at most m has x_i² ≤ m·(G⁻¹)_ii.
fn shortest_in_box(gram: &Matrix) -> Vec<Vec<Int>> {
    let (adjugate, denominator) = gram.inverse().unwrap();
    let mut vectors = vec![Vec::new()];
    for i in 0..gram.row_count() {
        let radius = (&gram[0][0] * &adjugate[i][i]).div(&denominator).root(2).to_i64().unwrap();
        let extended = |start: Vec<Int>| (-radius..=radius).map(move |c| [&start[..], &[c.into()]].concat());
        vectors = vectors.into_iter().flat_map(extended).collect();
    }
    // The first half holds one of x and −x, and stops short of 0.
    vectors.truncate(vectors.len() / 2);
    let norm = |x: &Vec<Int>| dot(gram.combine(x).iter().zip(x));
    let least = vectors.iter().map(norm).min().unwrap();
    vectors.into_iter().filter(|x| norm(x) == least).collect()
}

#[test]
fn the_enumeration_finds_the_vectors_that_a_search_in_a_box_does() {
    let mut random = Random::seed_from_u64(6);
    for rank in [1, 2, 3, 4, 4, 4] {
        let basis = Matrix::from_fn(rank, rank + 2, |_, _| random.random_range(-3..=3).into());
        let gram = &basis * &basis.transpose();
        let enumeration = Enumeration::new(gram.clone(), &Context::new()).unwrap();
        let found = enumeration.within(&enumeration.minimum().unwrap(), |_| true).unwrap();
        let expected = shortest_in_box(&gram);
        assert_eq!(found.len(), expected.len());
        assert!(expected.iter().all(|x| found.contains(x) || found.contains(&x.iter().map(|c| -c).collect())));
    }
    // Z⁴ has 8 + 24 + 32 + 24 vectors of norm 1 to 4, by Jacobi's formula.
    assert_eq!(
        Enumeration::new(Matrix::identity(4), &Context::new()).unwrap().within(&4.into(), |_| true).unwrap().len(),
        44
    );
}

#[test]
fn shared_factors_and_powers_are_found_without_factoring() {
    let [p, q, r] = [521, 607, 1279].map(|exponent| Int::power_of_two(exponent) - 1);
    let mut factors = CoprimeBase::new(&Context::new());
    let n = (&p * &q).pow(6) * 12;
    assert_eq!(factors.factor(&n), [(2.into(), 2), (3.into(), 1), (&p * &q, 6)]);
    assert_eq!(factors.known_primes(&n), (vec![2.into(), 3.into()], &p * &q));
    factors.factor(&(&q * &r));
    assert_eq!(factors.known_primes(&n), (vec![2.into(), 3.into(), p, q], Int::ONE));
}
