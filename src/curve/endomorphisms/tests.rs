//! The verdicts on endomorphism rings in odd characteristic, against class numbers and class polynomials.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::odd;
use super::order::EndomorphismOrder;
use crate::arith::finite::FiniteField;
use crate::arith::finite::word_field::WordField;
use crate::arith::poly::Poly;
use crate::arith::ring::El;
use crate::cm::Frobenius;
use crate::cm_curves::recognition::is_cm_point;
use crate::context::{Context, fixed_random};
use crate::curve::Equation;
use crate::error::Result;
use crate::sys::int::Int;
use crate::testing::random_curve;

fn field(p: i64, degree: usize) -> WordField {
    WordField::new(&p.into(), &[Int::ZERO, Int::ONE]).unwrap().generator_in_extension(degree).ring
}

fn endomorphism_order(curve: &Equation<WordField>, context: &Context) -> Result<EndomorphismOrder> {
    odd::endomorphism_order(curve, |_, chi| chi.field(), is_cm_point, context)
}

/// Returns one curve for each rational point of the moduli space, grouped by the Frobenius polynomial up to a twist. It
/// draws `samples` random sextics, and asserts that they meet every point.
fn isogeny_classes(field: &WordField, samples: usize) -> BTreeMap<Frobenius, Vec<Equation<WordField>>> {
    let mut random = fixed_random();
    let mut points = BTreeMap::new();
    for _ in 0..samples {
        let f = Poly::new(field, (0..7).map(|_| field.random(&mut random)));
        let curve = Equation::plain(f);
        let igusa = curve.igusa().to_array();
        if !igusa[4].is_zero() {
            let scaled = |scale| (1..).zip(&igusa).map(|(k, j)| (j * El::pow(&scale, k)).value).collect::<Vec<_>>();
            points.entry(field.elements().skip(1).map(scaled).min()).or_insert(curve);
        }
    }
    assert_eq!(Int::from(points.len()), field.order().pow(3), "the sample misses a curve");
    let mut classes = BTreeMap::<_, Vec<_>>::new();
    for curve in points.into_values() {
        classes.entry(curve.frobenius().unwrap().up_to_twist()).or_default().push(curve);
    }
    classes
}

#[test]
fn every_primitive_class_holds_the_predicted_number_of_maximal_curves() {
    for (p, degree, samples) in [(3, 1, 1000), (5, 1, 4000), (3, 2, 16_000)] {
        let judge = |(chi, curves): (Frobenius, Vec<Equation<WordField>>)| {
            let cm_field = chi.field().ok().filter(|_| chi.p_rank() == 2)?;
            let is_maximal = |curve: &&_| endomorphism_order(curve, &Context::new()).unwrap().is_maximal.unwrap();
            let maximal = curves.iter().filter(is_maximal).count();
            assert_eq!(maximal, cm_field.degree().unwrap(), "{chi:?}");
            Some((chi.index(&cm_field), curves.len() - maximal))
        };
        let judged: Vec<_> = isogeny_classes(&field(p, degree), samples).into_par_iter().filter_map(judge).collect();
        assert!(p.pow(degree as u32) == 3 || judged.iter().any(|(_, others)| *others > 0));
    }
}

#[test]
fn torsion_points_and_class_polynomials_agree() {
    let mut random = fixed_random();
    let context = Context::new();
    let mut verdicts = Vec::new();
    for (p, degree) in [(5, 1), (7, 1), (3, 2), (13, 1), (19, 1), (5, 2), (3, 3)].into_iter().cycle().take(70) {
        let curve = random_curve(&field(p, degree), 6, &mut random);
        let Ok(found) = endomorphism_order(&curve, &context) else { continue };
        if curve.frobenius().unwrap().index(&found.field) > 1 {
            assert_eq!(
                Some(is_cm_point(&curve, &found.field, &context).unwrap()),
                found.is_maximal,
                "{p} {:?}",
                curve.f
            );
            verdicts.push(found.is_maximal);
        }
    }
    assert!(verdicts.contains(&Some(true)) && verdicts.contains(&Some(false)));
}
