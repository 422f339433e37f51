use proptest::prelude::*;
use rand::SeedableRng;

use super::WittRing;
use super::canonical::{LiftMethod, canonical_lift};
use super::point_counting::frobenius_by_lifting;
use super::theta::ThetaPoint;
use crate::arith::finite::binary::BinaryField;
use crate::context::{Context, Random};
use crate::curve::binary::Shape;
use crate::curve::invariants::AbsoluteInvariants;
use crate::error::ErrorKind;
use crate::testing::{cases, random_moduli};

fn shapes() -> impl Strategy<Value = Shape> {
    prop::sample::select(Shape::ALL.to_vec())
}

proptest! {
    #![proptest_config(cases(30))]

    #[test]
    fn the_three_lifts_agree(seed: u64, d in 1usize..=9, shape in shapes(), bits in 1usize..150, is_igusa: bool) {
        let moduli = random_moduli(&BinaryField::of_degree(d), shape, &mut Random::seed_from_u64(seed));
        let kind = if is_igusa { AbsoluteInvariants::Igusa } else { AbsoluteInvariants::Streng };
        let lift = |method| canonical_lift(&moduli, method, kind, bits, &Context::new()).unwrap();
        prop_assert_eq!(lift(LiftMethod::Theta), lift(LiftMethod::Richelot));
        prop_assert_eq!(lift(LiftMethod::Theta), lift(LiftMethod::Agm));
    }

    #[test]
    fn a_continued_lift_is_the_direct_one(seed: u64, d in prop_oneof![4 => 1usize..=12, 1 => 54usize..60], shape in shapes(), first in 1usize..100, more in 1usize..200) {
        let moduli = random_moduli(&BinaryField::of_degree(d), shape, &mut Random::seed_from_u64(seed));
        let witt = WittRing::new(moduli.field(), shape);
        let lift = |limbs| ThetaPoint::new(&witt, &[&moduli], limbs).unwrap();
        prop_assert_eq!(lift(first).extend(&witt, first + more).unwrap().coordinates, lift(first + more).coordinates);
    }

    #[test]
    fn the_norm_of_a_lift_counts_the_points(seed: u64, d in 5usize..=12, shape in shapes()) {
        let moduli = random_moduli(&BinaryField::of_degree(d), shape, &mut Random::seed_from_u64(seed));
        let curve = moduli.equation();
        let counted = moduli.equation().frobenius().unwrap();
        match frobenius_by_lifting(&curve, &moduli, &Context::new()) {
            Ok(lifted) => prop_assert_eq!(lifted, counted),
            Err(error) => prop_assert!(error.kind() == ErrorKind::Input && counted.field().is_err(), "{error} {counted:?}"),
        }
    }
}

#[test]
fn newton_lifts_agree_over_a_field_of_degree_200() {
    let moduli = random_moduli(&BinaryField::of_degree(200), Shape::Split, &mut Random::seed_from_u64(0));
    let lift = |method| canonical_lift(&moduli, method, AbsoluteInvariants::Streng, 100, &Context::new()).unwrap();
    assert_eq!(lift(LiftMethod::Theta), lift(LiftMethod::Richelot));
}
