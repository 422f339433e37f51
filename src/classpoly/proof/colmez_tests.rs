use std::ops::ControlFlow;

use rand::Rng;

use super::colmez::Colmez;
use super::lseries::{Truncation, l_function_at_zero};
use crate::arith::complex::real_balls::{RealBall, RealBalls};
use crate::arith::ring::Ring;
use crate::cm::CmField;
use crate::context::{Context, fixed_random};
use crate::error::ErrorKind;
use crate::sys::{int::Int, pari};
use crate::testing::{field, fields_with_a};

const REALS: RealBalls = RealBalls { precision: 256 };

/// Q(ζ5), two more cyclic fields, and dihedral ones in which 2 is inert, split and ramified in K0.
const FIELDS: [&str; 7] = ["5,5,5", "8,4,2", "5,65,845", "5,46,449", "89,19,68", "257,23,68", "12,10,13"];

/// The value of an expression of PARI, trusted to 100 bits after the point.
fn from_pari(expression: &str) -> RealBall {
    let scaled = pari::evaluate(&format!("localbitprec(128);round(2^100*({expression}))")).unwrap().int().unwrap();
    REALS.big(&scaled).widened(&REALS.int(1)) / REALS.big(&Int::power_of_two(100))
}

/// L(s) for PARI, as a quotient of two ζ-functions.
fn pari_l_function(field: &CmField) -> String {
    let [d, a, b] = field.dab();
    format!("lfundiv(lfuncreate(x^4+{a}*x^2+{b}),lfuncreate(x^2-{d}))")
}

fn random_fields(count: usize, largest_a: i64) -> Vec<CmField> {
    let mut random = fixed_random();
    let candidates = std::iter::repeat_with(|| {
        let a = random.random_range(4..=largest_a);
        CmField::new(a, random.random_range(1..=a * a / 4)).ok()
    });
    candidates.flatten().take(count).collect()
}

#[test]
fn the_dirichlet_coefficients_are_those_of_pari() {
    for field in FIELDS.map(field).into_iter().chain(random_fields(40, 300)) {
        let [d, a, b] = field.dab();
        let request = format!("dirdiv(dirzetak(nfinit(x^4+{a}*x^2+{b}),1500),dirzetak(nfinit(x^2-{d}),1500))");
        let expected = pari::evaluate(&request).unwrap().each(pari::Value::int).unwrap();
        let own = field.character().dirichlet_coefficients(1500, &Context::new()).unwrap();
        assert_eq!(expected, own[1..].iter().map(|&a_m| i64::from(a_m)).collect::<Vec<_>>(), "{field}");
    }
}

#[test]
fn the_values_at_zero_are_those_of_pari() {
    for field in FIELDS.map(field) {
        let truncation = Truncation::new(&field.character().conductor(), 90.0).unwrap();
        let own = l_function_at_zero(&field, &truncation, &Context::new()).unwrap();
        let l = pari_l_function(&field);
        assert!(own.value == from_pari(&format!("lfun({l},0)")), "{field}");
        assert!(own.derivative == from_pari(&format!("lfun({l},0,1)")), "{field}");
        assert!(own.value.value.radius().bits() < -88 && own.derivative.value.radius().bits() < -84, "{field}");
    }
}

#[test]
fn the_height_for_the_fifth_roots_of_unity_is_a_product_of_gamma_values() {
    // The classical value for y² + y = x⁵, with ‖ω‖² = (2π)⁻²·|∫ ω ∧ ω̄|. It is log 2π above ours.
    let classical = "2*log(2*Pi)-log(gamma(1/5)^5*gamma(2/5)^3*gamma(3/5)/gamma(4/5))/2";
    let own = Colmez::new(&field("5,5,5"), 90, &Context::new()).unwrap();
    assert_eq!(own.points, 1);
    assert!(own.faltings_height.overlaps(&from_pari(&format!("{classical}-log(2*Pi)")).value));
}

#[test]
fn the_number_of_points_is_the_quotient_of_the_class_numbers() {
    for field in (4..=20).flat_map(fields_with_a).chain(random_fields(30, 200)) {
        assert_eq!(Colmez::new(&field, 0, &Context::new()).unwrap().points, field.degree().unwrap(), "{field}");
    }
}

#[test]
fn heights_have_the_accuracy_that_was_asked_for_and_overlap() {
    for field in FIELDS.map(field).into_iter().chain(random_fields(15, 60)) {
        let height = |bits| Colmez::new(&field, bits, &Context::new()).unwrap().faltings_height;
        let best = height(100);
        for bits in [0, 10, 30, 60] {
            let own = height(bits);
            assert!(own.radius().bits() <= -(bits as i64), "{field} at {bits} bits");
            assert!(own.overlaps(&best), "{field} at {bits} bits");
        }
    }
}

#[test]
fn the_balls_hold_the_values_wherever_the_series_are_cut() {
    let context = Context::new();
    for field in FIELDS.map(field) {
        let full = Truncation::new(&field.character().conductor(), 40.0).unwrap();
        let best = l_function_at_zero(&field, &full, &context).unwrap();
        let few_terms = [2, 4, 8].map(|part| Truncation { dirichlet_terms: full.dirichlet_terms / part, ..full });
        let few_powers = [5, 10, 15].map(|less| Truncation { bessel_terms: full.bessel_terms - less, ..full });
        for truncation in few_terms.iter().chain(&few_powers) {
            let own = l_function_at_zero(&field, truncation, &context).unwrap();
            assert!(own.value == best.value && own.derivative == best.derivative, "{field}");
        }
        for too_early in [Truncation { dirichlet_terms: 1, ..full }, Truncation { bessel_terms: 3, ..full }] {
            assert!(l_function_at_zero(&field, &too_early, &context).is_err(), "{field}");
        }
    }
}

#[test]
fn the_sum_can_be_cancelled_and_a_huge_one_is_refused() {
    let cancelling = Context::new().on_event(|_| ControlFlow::Break(()));
    assert_eq!(Colmez::new(&field("5,46,449"), 10, &cancelling).err().unwrap().kind(), ErrorKind::Cancelled);
    assert_eq!(Truncation::new(&Int::power_of_two(80), 10.0).err().unwrap().kind(), ErrorKind::OutOfReach);
}
