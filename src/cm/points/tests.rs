use proptest::prelude::*;

use super::normal_form::NormalForm;
use super::{CmPoint, Multiplier, OrbitPoint, SymplecticGenerator};
use crate::arith::complex::balls::Balls;
use crate::arith::ring::{El, Ring};
use crate::cm::CmField;
use crate::context::Context;
use crate::sys::int::Int;
use crate::testing::{cases, field, fields_with_a};

fn walked_points(own: &CmField, cm_type: usize) -> Vec<OrbitPoint> {
    own.cm_points(cm_type, &Context::new()).unwrap().into_iter().flat_map(|orbit| orbit.walk).collect()
}

fn tau(point: &CmPoint) -> [El<Balls>; 3] {
    let basis = point.cm_type().basis(600);
    point.periods().unwrap().map(|x| x.value(&basis, 400))
}

fn any_generator() -> impl Strategy<Value = SymplecticGenerator> {
    prop_oneof![
        [-99i64..99, -99i64..99, -99i64..99].prop_map(SymplecticGenerator::Translation),
        (0usize..2, -99i64..99).prop_map(|(index, multiple)| SymplecticGenerator::Elementary { index, multiple }),
        (0usize..2).prop_map(SymplecticGenerator::Inversion),
    ]
}

#[test]
fn the_orbits_of_cm_points_have_the_size_of_the_type_norm_subgroup() {
    for own in [5, 10, 20, 23, 26].into_iter().flat_map(fields_with_a) {
        let degree = own.degree().unwrap();
        let part = own.component_degree().unwrap();
        assert!((degree / part).is_power_of_two() || own.real_class_number().unwrap() > &Int::ONE, "{own}");
        let integers: Vec<Multiplier> = own.order().basis.iter().map(Multiplier::new).collect();
        for cm_type in [0, 1] {
            let orbits = own.cm_points(cm_type, &Context::new()).unwrap();
            assert!(orbits.len() == degree / part && orbits.iter().all(|orbit| orbit.degree() == part), "{own}");

            let points = || orbits.iter().flat_map(|orbit| &orbit.walk).map(|walked| &walked.point);
            assert!(points().all(|point| point.has_cm_by(&integers)), "{own}");
            let mut forms: Vec<NormalForm> = points().map(|point| NormalForm::new(point).unwrap()).collect();
            forms.sort_by(NormalForm::compare);
            assert!(forms.windows(2).all(|pair| pair[0].compare(&pair[1]).is_lt()), "{own}");
        }
    }
}

#[test]
fn the_chains_are_long_where_a_prime_above_two_splits_and_pairs_where_it_ramifies() {
    let share_of_starts = |name: &str| {
        let points = walked_points(&field(name), 0);
        points.iter().filter(|point| !point.is_image_of_previous).count() as f64 / points.len() as f64
    };
    assert!(share_of_starts("500,35844") < 0.15 && share_of_starts("275,14188") < 0.15);
    assert!((0.5..0.6).contains(&share_of_starts("709,310,17644")));
    assert_eq!(share_of_starts("312,17231"), 1.0);
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn a_point_comes_back_from_any_basis(cm_type in 0usize..2, pick: prop::sample::Index, moves in prop::collection::vec(any_generator(), 0..24)) {
        let point = pick.get(&walked_points(&field("41,276"), cm_type)).point.clone();
        let mut moved = point.conjugate();
        moves.iter().for_each(|&change| moved.apply(change));
        moved.reduce().unwrap();
        prop_assert!(NormalForm::new(&moved).unwrap().compare(&NormalForm::new(&point).unwrap()).is_eq());
        let y11 = tau(&moved)[0].value.im.to_fixed(10).unwrap();
        prop_assert!(y11 > 860);
    }

    #[test]
    fn the_periods_follow_the_moves_and_the_isogeny(cm_type in 0usize..2, pick: prop::sample::Index, s in [-9i64..9, -9i64..9, -9i64..9]) {
        let mut point = pick.get(&walked_points(&field("41,276"), cm_type)).point.clone();
        let [a, b, c] = tau(&point);
        point.apply(SymplecticGenerator::Translation(s));
        point.apply(SymplecticGenerator::Inversion(0));
        point.halve();
        point.apply(SymplecticGenerator::Elementary { index: 0, multiple: 1 });
        let [a, b, c] = [a + s[0], b + s[1], c + s[2]];
        let [a, b, c] = [a.ring.int(-1) / &a / 2, &b / &a / 2, (c - b.square() / a) / 2];
        prop_assert!(tau(&point) == [a + &b * 2 + &c, b + &c, c]);
    }
}
