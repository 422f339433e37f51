//! The laws that every type of exact ring and field obeys, and the algorithms of this folder against independent ones.
//!
//! Balls and discs, real, complex or p-adic, have no equality. Their own tests check that they hold the true values.

use proptest::prelude::*;
use rand::{Rng, SeedableRng};

use super::complex::balls::Balls;
use super::complex::discs::Discs;
use super::complex::product_tree::{FixedProduct, Layout};
use super::dual::Dual;
use super::extension::Extension;
use super::fft::convolution::Exactness;
use super::fft::rows::FftRow;
use super::fft::transform::{FftSize, Rounding};
use super::finite::binary::BinaryField;
use super::finite::choice::{AnyField, with_field};
use super::finite::tables::Tabulated;
use super::finite::word_field::WordField;
use super::finite::{FiniteField, PrimeField};
use super::ground_field::{GroundField, Presented};
use super::lattice::relations::Relations;
use super::lattice::shortest::shortest_vectors;
use super::padic::product_tree::Product;
use super::padic::zp;
use super::padic::zq::{Coordinates, Zq};
use super::poly::Poly;
use super::ring::{El, Q, Ring};
use super::smooth::factor_smooth;
use crate::context::{Context, Random};
use crate::run::budget::{Budget, Spill};
use crate::run::tree::Node;
use crate::run::vector::LimbVector;
use crate::sys::kernels::fft;
use crate::sys::{int::Int, matrix::Matrix, pari, zpoly};
use crate::testing::{assert_ring_laws, cases};

fn words(count: usize, random: &mut Random) -> Vec<u64> {
    (0..count).map(|_| random.random()).collect()
}

fn random_element(ring: &Zq, random: &mut Random) -> El<Zq> {
    ring.element(Coordinates::from_words(words(ring.width() * ring.limbs, random), ring.limbs))
}

fn assert_field_laws<F: FiniteField>(field: &F, random: &mut Random) {
    let elements = [(); 3].map(|()| field.random(random));
    let [a, b, c] = &elements;
    assert_ring_laws(&elements);
    assert!(a.pow_big(&field.order()) == *a);
    assert_eq!(a.inverse().is_none(), a.is_zero());
    assert!(field.big(&field.characteristic()).is_zero());
    assert!(field.sqrt(&a.square()).is_some_and(|root| root == *a || root == -a));
    assert!(field.quadratic_root(&field.int(field.is_binary().into()), &field.non_residue()).is_none());
    let root = field.quadratic_root(b, &(a * (a + b))).unwrap();
    assert!(root == *a || root == -(a + b));
    let x = Poly::variable(field);
    let roots = elements.iter().fold(x.ring.int(1), |f, root| f * (&x - Poly::constant(root))).roots();
    assert!(roots.iter().all(|root| elements.contains(root)) && [a, b, c].iter().all(|x| roots.contains(x)));
}

fn word_field(p: i64, degree: usize) -> WordField {
    WordField::from_modulus(&p.into(), &[Int::ZERO, Int::ONE]).generator_in_extension(degree).ring
}

/// Returns four random elements as polynomials in t, in the order in which they are found as roots of a polynomial.
fn random_elements_as_roots<F: FiniteField + GroundField>(field: &F, seed: u64) -> Vec<Poly<Q>> {
    let random = &mut Random::seed_from_u64(seed);
    let x = Poly::variable(field);
    let f = (0..4).fold(x.ring.int(1), |f, _| f * (&x - Poly::constant(&field.random(random))));
    f.roots().iter().map(F::representative).collect()
}

/// Returns the product of two integers by the transform, or `None` if its check of the rounding objects.
fn transform_product(a: &[u64], b: &[u64], growth: f64) -> Option<Int> {
    let fft_size = FftSize::beyond(a.len() + b.len() + 2, growth);
    let rounding = Rounding::default();
    let [x, y] = [a, b].map(|limbs| fft_size.forward_signed(&[limbs, &[0]].concat()).0);
    let mut row = FftRow::new(fft_size.cells());
    let mut product = vec![0; a.len() + b.len()];
    fft::dot(&mut row, &[(&x, &y)], &[]);
    fft_size.untransform(&mut row);
    fft_size.collect(&[row], &[1.0], 0, &mut [&mut product], &rounding);
    rounding.check().ok().map(|()| Int::from_limbs(&product))
}

fn coefficients(product: &Product, k: usize) -> Vec<Int> {
    (0..product.degree()).map(|i| product.coefficient(k, i).unwrap()).collect()
}

proptest! {
    #![proptest_config(cases(24))]

    #[test]
    fn finite_fields_obey_the_laws(seed: u64, degree in 1usize..200) {
        let random = &mut Random::seed_from_u64(seed);
        assert_field_laws(&BinaryField::of_degree(degree), random);
        for p in [Int::from(3), Int::from(65537), Int::power_of_two(127) - 1] {
            assert_field_laws(&PrimeField::new(&p), random);
            assert_field_laws(&Extension::of_degree(&PrimeField::new(&p), 1 + degree % 3), random);
        }
        for p in [3, 65537, i64::MAX - 24] {
            let field = word_field(p, 1 + degree % 7);
            assert_field_laws(&field, random);
            assert_field_laws(&Extension::of_degree(&field, 2), random);
        }
        assert_field_laws(&Tabulated::new(&BinaryField::of_degree(1 + degree % 8)).tables, random);
        assert_field_laws(&Tabulated::new(&word_field(3, 1 + degree % 5)).tables, random);
        assert_field_laws(&Tabulated::new(&PrimeField::new(&101.into())).tables, random);
    }

    #[test]
    fn values_with_a_gradient_obey_the_laws(point: [i16; 3]) {
        assert_ring_laws(&Dual { base: Q }.variables(&point.map(|c| Q.int(c.into()))));
    }

    #[test]
    fn number_fields_obey_the_laws(coefficients: [[i16; 3]; 3]) {
        let field = Extension::new(&Poly::from_small(&Q, &[-2, 0, 0, 1]));
        let polynomials = coefficients.map(|list| Poly::new(&Q, list.map(|c| Q.int(c.into()) / 6)));
        let elements = polynomials.each_ref().map(|f| field.reduce(f));
        assert_ring_laws(&polynomials.map(|f| f.leading()));
        assert_ring_laws(&elements);
        prop_assert!(elements.iter().all(|x| x.inverse().is_none() == x.is_zero()));
    }

    #[test]
    fn the_chosen_type_of_a_field_has_the_random_elements_and_roots_of_the_general_one(seed: u64, degree in 1usize..6) {
        for p in [3, 65537, i64::MAX - 24] {
            let modulus = word_field(p, degree).defining_polynomial();
            let general = random_elements_as_roots(&Extension::from_modulus(&p.into(), &modulus), seed);
            let chosen = AnyField::new(&p.into(), Some(&modulus));
            prop_assert!(matches!(chosen, AnyField::Word(_)));
            prop_assert!(with_field!(&chosen, |field| random_elements_as_roots(field, seed)) == general);
        }
    }

    #[test]
    fn an_embedding_is_a_ring_map_with_an_inverse(seed: u64, degree in 1usize..12, relative in 1usize..5) {
        let random = &mut Random::seed_from_u64(seed);
        let field = BinaryField::of_degree(degree);
        let embedding = field.embed_into(&BinaryField::of_degree(degree * relative));
        let a = field.random(random);
        let b = field.random(random);
        prop_assert_eq!(embedding.map(&(&a * &b + &a)), embedding.map(&a) * (embedding.map(&b) + 1));
        prop_assert_eq!(embedding.preimage(&embedding.map(&a), &field), a);
    }

    #[test]
    fn frobenius_is_a_ring_map_of_order_d_that_lifts_squaring(seed: u64, degree in prop_oneof![1usize..=16, 60usize..100], limbs in 1usize..70) {
        let random = &mut Random::seed_from_u64(seed);
        let ring = Zq::new(degree, limbs);
        let elements = [(); 3].map(|()| random_element(&ring, random));
        let [a, b, _] = &elements;
        assert_ring_laws(&elements);
        prop_assert!((a * b).frobenius() == a.frobenius() * b.frobenius());
        prop_assert!((0..degree).fold(a.clone(), |x, _| x.frobenius()) == *a);
        prop_assert_eq!(a.frobenius().residues(), a.residues().iter().map(El::square).collect::<Vec<_>>());
        prop_assert!(ring.trace_of_product(a, b) == (a * b).trace());
    }

    #[test]
    fn transforms_multiply_as_flint_does(seed: u64, m in 1usize..3000, n in 1usize..3000, is_narrow: bool) {
        let random = &mut Random::seed_from_u64(seed);
        let a = words(m, random);
        let b = words(n, random);
        let product = transform_product(&a, &b, if is_narrow { 1e9 } else { 1.0 });
        prop_assert_eq!(product, Some(Int::from_limbs(&a) * Int::from_limbs(&b)));
    }

    #[test]
    fn a_join_multiplies_in_memory_in_blocks_and_on_disk(seed: u64, m in 1usize..40, n in 1usize..40, limbs in 1usize..50) {
        let folder = tempfile::tempdir().unwrap();
        let spill = Some(Spill { bytes: 0, folder: folder.path().into() });
        let cramped = Budget { join_bytes: super::fft::convolution::transform_bytes(2, m + n, limbs) / 3, spill, ..Budget::UNLIMITED };
        for budget in [Budget::UNLIMITED, cramped] {
            let random = &mut Random::seed_from_u64(seed);
            let [a, b] = [m, n].map(|degree| Product::new((0..2).map(|_| LimbVector::from_words(words(degree * limbs, random), limbs))));
            let [g, h] = [&a, &b].map(|product| [coefficients(product, 0), vec![Int::ONE]].concat());
            let hat = zpoly::multiply(&coefficients(&a, 1), &h).into_iter().zip(zpoly::multiply(&coefficients(&b, 1), &g));
            let expected = [zpoly::multiply(&g, &h), hat.map(|(x, y)| x + y).collect()];
            let joined = a.join(b, &budget).unwrap();
            for (k, f) in expected.iter().enumerate() {
                prop_assert_eq!(coefficients(&joined, k), f[..m + n].iter().map(|c| c.low_bits(64 * limbs)).collect::<Vec<_>>());
            }
        }
    }

    #[test]
    fn the_product_of_an_orbit_vanishes_on_it_and_interpolates(seed: u64, degree in 1usize..=12) {
        let random = &mut Random::seed_from_u64(seed);
        let precise = Zq::new(degree, 6);
        let t = random_element(&precise, random);
        let u = random_element(&precise, random);
        let ring = precise.with_limbs(5);
        for (slot, product) in Product::of_orbit(&t, std::slice::from_ref(&u), 5).iter().enumerate() {
            let h = Poly::from_ints(&ring, &[coefficients(product, 0), vec![Int::ONE]].concat());
            let t = t.at(&ring);
            let hat = Poly::from_ints(&ring, &coefficients(product, 1));
            for zero in [h.at(&t), hat.at(&t) - h.derivative().at(&t) * u.at(&ring)] {
                prop_assert!((zero * random_element(&ring, random)).slot_traces(2, 5)[slot].is_zero());
            }
        }
    }

    #[test]
    fn the_shortest_vectors_are_those_of_pari(rows in any::<[[i8; 4]; 4]>()) {
        let basis = Matrix::from_fn(4, 4, |i, j| i64::from(rows[i][j] / 32).into());
        prop_assume!(!basis.determinant().is_zero());
        let gram = &basis * &basis.transpose();
        let request = format!("Vec(qfminim(Mat({}))[3])", pari::vector(gram.rows().map(|row| pari::vector(row) + "~")));
        let expected = pari::evaluate(&request).unwrap().each(|vector| vector.each(pari::Value::int)).unwrap();
        let found = shortest_vectors(&gram).unwrap();
        let is_found = |x: &Vec<Int>| found.contains(x) || found.contains(&x.iter().map(|c| -c).collect());
        prop_assert!(found.len() == expected.len() && expected.iter().all(is_found));
    }

    #[test]
    fn a_planted_relation_is_found(seed: u64, count in 2usize..12) {
        let random = &mut Random::seed_from_u64(seed);
        let bits = 64 * (count + 4);
        let mut relation: Vec<Int> = (1..count).map(|_| random.random::<i32>().into()).collect();
        let mut values: Vec<Int> = (1..count).map(|_| Int::from_limbs(&words(bits / 64, random))).collect();
        values.push((-relation.iter().zip(&values).map(|(c, x)| c * x).sum::<Int>()).low_bits(bits));
        relation.push(Int::ONE);
        let context = Context::new();
        let values = Matrix::from_fn(count, 1, |i, _| values[i].clone());
        let found = Relations::among(count, Relations::CERTAIN).search(&values, bits, 1, &context.stage("", 0).unwrap()).unwrap();
        prop_assert_eq!(found.len(), 1);
        prop_assert_eq!(found[0].iter().map(|c| c * &found[0][count - 1]).collect::<Vec<_>>(), relation);
    }

    #[test]
    fn roots_that_meet_modulo_p_are_told_apart(p in prop::sample::select(vec![2, 3, 7, 101]), a in 0i64..1000, k in 1usize..6) {
        let p = Int::from(p);
        let mut roots = vec![Int::from(a), p.pow(k) + a, p.pow(k + 2) + a];
        let f = roots.iter().fold(vec![Int::ONE], |f, root| zpoly::multiply(&f, &[-root, Int::ONE]));
        let found = zp::all_roots(&f, &p, 60).unwrap().unwrap();
        let mut found: Vec<Int> = found.iter().map(|root| root.value.modulo(&p.pow(root.digits))).collect();
        found.sort();
        roots.sort();
        prop_assert_eq!(found, roots);
        prop_assert!(zp::all_roots(&f, &p, 2).unwrap().is_none());
    }
}

#[test]
fn digits_that_defeat_the_rounding_are_reported_or_right() {
    // Equal digits of the largest size add up without any cancellation.
    let limbs = vec![0x7fff_7fff_7fff_7fff; 1 << 19];
    assert_eq!(transform_product(&limbs, &limbs, 1.0), None);
    assert_eq!(transform_product(&limbs, &limbs, 1e9), Some(Int::from_limbs(&limbs).pow(2)));
}

#[test]
fn smooth_numbers_are_factored_up_to_the_bound_only() {
    let factors = vec![(2, 300), (3, 1), (691, 12), (104_729, 2), (1_000_003, 1)];
    let n: Int = factors.iter().map(|&(p, e)| Int::from(p).pow(e)).product();
    assert_eq!(factor_smooth(&n, 1_000_003), Some(factors));
    assert_eq!(factor_smooth(&n, 1_000_002), None);
    assert_eq!(factor_smooth(&Int::ONE, 2), Some(Vec::new()));
}

#[test]
fn the_roots_of_unity_of_the_transform_are_as_near_as_its_error_bound_assumes() {
    let balls = Balls { precision: 128 };
    let random = &mut Random::seed_from_u64(0);
    for order in [8, 28, 4 * 5 * 64, 4 * 3 * 4096, 4 * 7 * (1 << 22)] {
        for k in (0..32).chain((0..2000).map(|_| random.random_range(0..order))) {
            let own = fft::root_of_unity(k, order);
            let exact = (balls.int(2 * k as i64) / order as i64).exp_pi_i().value;
            for (own, exact) in [(own.re, exact.re), (own.im, exact.im)] {
                let error = exact.to_fixed(62).unwrap() - (own * 2f64.powi(62)) as i64;
                assert!(error.abs() <= (1 << 8) + (1 << 3), "{k}/{order}");
            }
        }
    }
}

#[test]
fn the_errors_of_the_transform_stay_within_their_bound() {
    let random = &mut Random::seed_from_u64(0);
    for limbs in [16, 48, 80, 112, 1024, 3500] {
        let fft_size = FftSize::spanning(2 * limbs, false);
        for integer in [words(limbs, random), vec![0x7fff_7fff_7fff_7fff; limbs], vec![0x7fff_8000_7fff_8000; limbs]] {
            let (x, norm) = fft_size.forward_signed(&integer);
            let mut row = FftRow::new(fft_size.cells());
            let mut square = vec![0; 2 * limbs];
            fft::dot(&mut row, &[(&x, &x)], &[]);
            let distance = fft_size.backward_signed(&mut row, 1.0, 0, &mut square);
            assert!(0.0 < distance && distance < fft_size.error_bound(norm * norm, None));
            assert!(norm <= fft_size.largest_norm(limbs));
            assert_eq!(Int::from_signed_limbs(&square), Int::from_signed_limbs(&integer).pow(2));
        }
    }
}

proptest! {
    #![proptest_config(cases(32))]

    #[test]
    fn a_product_in_fixed_point_is_within_its_error_bound(seed: u64, degree in 2usize..40, fraction in 1usize..90, form: [bool; 3]) {
        let [is_complex, is_proved, is_cramped] = form;
        let layout = Layout { fraction, is_complex, exactness: if is_proved { Exactness::Proved } else { Exactness::Measured } };
        let folder = tempfile::tempdir().unwrap();
        let spill = Some(Spill { bytes: 0, folder: folder.path().into() });
        let cramped = Budget { join_bytes: FixedProduct::join_bytes(2, degree, 64 * fraction) / 3, spill, ..Budget::UNLIMITED };

        // Roots and values of very different sizes, which are no dyadic numbers.
        let random = &mut Random::seed_from_u64(seed);
        let balls = Balls { precision: 64 * fraction + 100 * degree + 500 };
        let mut number = || {
            let [re, im] = [(); 2].map(|()| balls.int(random.random::<i64>() >> random.random_range(0..62)) / 1001);
            if is_complex { re + im * balls.int(-1).sqrt() } else { re }
        };
        let points: Vec<[El<Balls>; 2]> = (0..degree).map(|_| [number(), number()]).collect();
        let leaf = |[t, u]: &[El<Balls>; 2]| {
            let polynomials = [-t, u.clone()].map(|c| vec![Discs { limbs: fraction + 2 }.enclose(&c.value)]);
            FixedProduct::new(&polynomials, layout).unwrap()
        };
        let [a, b] = [&points[..degree / 2], &points[degree / 2..]].map(|half| FixedProduct::join_all(half.iter().map(leaf).collect()).unwrap());
        let product = a.join(b, if is_cramped { &cramped } else { &Budget::UNLIMITED }).unwrap();

        let x = Poly::variable(&balls);
        let mut exact = [x.ring.int(1), x.ring.int(0)];
        for [t, u] in &points {
            let [h, hat] = exact;
            let factor = &x - Poly::constant(t);
            exact = [&h * &factor, hat * factor + h.scaled(u)];
        }
        for (k, i) in (0..2).flat_map(|k| (0..degree).map(move |i| (k, i))) {
            let expected = exact[k].coefficient(i).value;
            for (own, expected) in product.coefficient(k, i).unwrap().iter().zip([expected.re, expected.im]) {
                let difference = own - expected.to_fixed(product.bits() as i64).unwrap();
                prop_assert!(difference.bits() as i64 <= product.error(k).bits() + product.bits() as i64);
            }
        }
        // About as many bits are right as stand after the point.
        prop_assert!(product.error(0).bits() + 2 * product.bits() as i64 <= product.largest_bits() as i64 + 2 * degree as i64 + 16);
    }
}
