//! Settings, CM fields and random curves that the tests of several layers share.

use proptest::test_runner::{Config, RngSeed};

use crate::arith::finite::FiniteField;
use crate::arith::finite::binary::BinaryField;
use crate::arith::ground_field::GroundField;
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Ring};
use crate::cm::CmField;
use crate::context::Random;
use crate::curve::Equation;
use crate::curve::binary::{Moduli, Shape};

/// Returns the settings of a property test that tries `count` cases, drawn from a fixed seed. The environment variable
/// `PROPTEST_CASES` can ask for more cases.
pub(crate) fn cases(count: u32) -> Config {
    Config {
        cases: count,
        rng_seed: RngSeed::Fixed(2),
        failure_persistence: None,
        max_shrink_iters: 16,
        ..Config::default()
    }
}

/// Returns the CM field that a text such as `5,46,449` names, and panics if it names none.
pub(crate) fn field(text: &str) -> CmField {
    text.parse().unwrap()
}

/// Returns the primitive CM field whose normal form is x⁴ + a·x² + b, or `None` if no field has that normal form.
pub(crate) fn normal_field(a: i64, b: i64) -> Option<CmField> {
    CmField::new(a, b).ok().filter(|field| field.dab()[1..] == [a, b])
}

/// Returns all primitive CM fields whose normal form x⁴ + A·x² + B has A = `a`, in order of B.
pub(crate) fn fields_with_a(a: i64) -> Vec<CmField> {
    (1..=a * a / 4).filter_map(|b| normal_field(a, b)).collect()
}

/// Returns a random smooth curve y² + h·y = f over `field`, with f of the given degree. In odd characteristic h is
/// zero.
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

/// Returns the random moduli (s1, s2, s3) of an ordinary curve over `field` that have the given shape. Each shape
/// occurs over F_2 already, so the search ends.
pub(crate) fn random_moduli(field: &BinaryField, shape: Shape, random: &mut Random) -> Moduli {
    let mut points = std::iter::repeat_with(|| Moduli::new([(); 3].map(|()| field.random(random))));
    points.find(|point| !point.s3.is_zero() && point.shape() == shape).unwrap()
}

/// Asserts the laws of a commutative ring on three of its elements.
pub(crate) fn assert_ring_laws<R: Ring>([a, b, c]: &[El<R>; 3]) {
    assert!(a * b == b * a);
    assert!((a * b) * c == a * (b * c));
    assert!(a * (b + c) == a * b + a * c);
    assert!((a - b) + b == *a && a * a.ring.int(1) == *a);
    assert!(a.ring.dot([(a, b), (c, c)]) == a * b + c.square());
    assert!(a.inverse().is_none_or(|inverse| inverse * a == a.ring.int(1)));
}
