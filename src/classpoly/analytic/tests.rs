//! Compares our theta constants with FLINT's, and the walk by isogenies with a direct evaluation at each point.

use std::sync::Arc;

use proptest::prelude::*;

use super::evaluation::Evaluation;
use super::exponentials::Exponentials;
use super::isogeny_walk::Evaluator;
use super::surface::Surface;
use crate::arith::complex::discs::Discs;
use crate::arith::ring::El;
use crate::classpoly::invariants::{ClassInvariants, Invariants};
use crate::cm::{CmField, CmPoint};
use crate::context::Context;
use crate::sys::ball;
use crate::testing::{cases, field};

/// Balanced and unbalanced fields, with points near the boundary; and Q(ζ5).
const FIELDS: [&str; 6] = ["5,5,5", "41,276", "889,39,158", "590,86341", "1001,3", "2001,1000999"];

fn some_point(own: &CmField, cm_type: usize, pick: prop::sample::Index) -> CmPoint {
    let orbits = own.cm_points(cm_type, &Context::new()).unwrap();
    let entries: Vec<_> = orbits.into_iter().flat_map(|orbit| orbit.walk).collect();
    // The first points are the nearest to the boundary.
    let number = pick.index(entries.len()).saturating_sub(entries.len() / 3);
    entries.iter().find(|entry| entry.number == number).unwrap_or(&entries[0]).point.clone()
}

fn has_bits(x: &El<Discs>, bits: usize) -> bool {
    x.radius().bits() + bits as i64 <= x.magnitude().bits()
}

proptest! {
    #![proptest_config(cases(48))]

    #[test]
    fn the_null_point_holds_that_of_flint(name in prop::sample::select(&FIELDS[..]), cm_type in 0usize..2, pick: prop::sample::Index, limbs in prop_oneof![3usize..12, 12usize..120, 330usize..400]) {
        let point = some_point(&field(name), cm_type, pick);
        let ring = Discs { limbs };
        let exponentials = Exponentials::of_cm_type(point.cm_type(), ring);
        let evaluation = Evaluation::new(&point, &exponentials).unwrap();

        let bits = 64 * limbs + 2000;
        let basis = point.cm_type().basis(bits + 200);
        let double_tau = point.periods().unwrap().map(|x| x.shifted(1, 0).value(&basis, bits).value);
        let thetas = ball::theta_constants(&double_tau, false, bits).unwrap();
        let expected = [0, 8, 4, 12].map(|k| Discs::with_bits(bits).enclose(&thetas[k]));

        for (rough, expected) in evaluation.by_series(40).iter().zip(&expected) {
            prop_assert!(expected == rough && has_bits(rough, 16));
        }
        for (square, expected) in evaluation.by_duplication(ring, 20).unwrap().squares().iter().zip(&expected) {
            prop_assert!(has_bits(expected, 64 * limbs) && expected.square() == *square);
            prop_assert!(has_bits(square, 64 * limbs - 128));
        }
    }
}

#[test]
fn the_walk_reaches_the_points_of_the_route() {
    // One step and two; pairs; and a level structure.
    let absolute =
        ["500,35844", "275,14188", "834,172064", "39,52", "39,244", "43,116"].map(|name| (name, Invariants::Streng));
    let mut steps_seen = Vec::new();
    for (name, kind) in absolute.into_iter().chain([("17,150,3177", Invariants::Theta)]) {
        let own = field(name);
        let invariants = ClassInvariants::new(kind, &own).unwrap();
        let rule = Evaluator::new(&own, invariants, None).unwrap().rule;
        for cm_type in [0, 1] {
            let orbit = own.cm_points(cm_type, &Context::new()).unwrap().remove(0);
            let ring = Discs { limbs: 16 };
            let exponentials = Arc::new(Exponentials::of_cm_type(orbit.walk[0].point.cm_type(), ring));
            let evaluate = |point| Surface::evaluate(point, exponentials.clone(), ring, 1).unwrap().unwrap();
            let mut surface = evaluate(&orbit.walk[0].point);
            for entry in orbit.walk[1..].iter().take(12) {
                let mut expected = evaluate(&entry.point);
                let Some(isogeny) = orbit.isogeny.as_ref().filter(|_| entry.is_image_of_previous) else {
                    surface = expected;
                    continue;
                };
                surface = surface.step(isogeny).unwrap().unwrap();
                let [walked, evaluated] =
                    [&mut surface, &mut expected].map(|s| s.functions(invariants, &rule).unwrap().unwrap());
                assert!(walked == evaluated && walked.iter().all(|x| has_bits(x, 300)), "{name}");
                steps_seen.push(isogeny.steps);
            }
        }
    }
    assert!(steps_seen.contains(&1) && steps_seen.contains(&2));
}
