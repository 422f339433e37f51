//! What the tests of several layers share.

use proptest::test_runner::{Config, RngSeed};

use crate::arith::finite::FiniteField;
use crate::arith::finite::binary::BinaryField;
use crate::arith::ground_field::GroundField;
use crate::arith::poly::Poly;
use crate::cm::CmField;
use crate::context::Random;
use crate::curve::Equation;
use crate::curve::binary::{Moduli, Shape};

/// Property tests are seeded, and `PROPTEST_CASES` can ask for more cases.
pub(crate) fn cases(count: u32) -> Config {
    Config {
        cases: count,
        rng_seed: RngSeed::Fixed(2),
        failure_persistence: None,
        max_shrink_iters: 16,
        ..Config::default()
    }
}

pub(crate) fn field(text: &str) -> CmField {
    text.parse().unwrap()
}

/// The primitive field whose normal form has this A and B, if there is one.
pub(crate) fn normal_field(a: i64, b: i64) -> Option<CmField> {
    CmField::new(a, b).ok().filter(|field| field.dab()[1..] == [a, b])
}

pub(crate) fn fields_with_a(a: i64) -> Vec<CmField> {
    (1..=a * a / 4).filter_map(|b| normal_field(a, b)).collect()
}

/// A smooth curve with f of the given degree. In odd characteristic h is zero.
pub(crate) fn random_curve<F: FiniteField + GroundField>(field: &F, degree: usize, random: &mut Random) -> Equation<F> {
    loop {
        let lengths = [if field.is_binary() { degree / 2 + 1 } else { 0 }, degree + 1];
        let [h, f] = lengths.map(|length| Poly::new(field, (0..length).map(|_| field.random(random))));
        let curve = Equation { h, f };
        if curve.f.degree() == degree && !curve.igusa().j10.is_zero() {
            return curve;
        }
    }
}

/// An ordinary point of the given shape. Over F_2 each shape has one.
pub(crate) fn random_moduli(field: &BinaryField, shape: Shape, random: &mut Random) -> Moduli {
    let mut points = std::iter::repeat_with(|| Moduli::new([(); 3].map(|()| field.random(random))));
    points.find(|point| !point.s3.is_zero() && point.shape() == shape).unwrap()
}
