//! The census against naive counts of points, and against the numbers of maximal curves that class groups predict.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::classes::{all_classes, orbits_in_class};
use super::maximal::maximal_candidates;
use super::tables::SmallField;
use crate::arith::finite::FiniteField;
use crate::arith::finite::binary::BinaryField;
use crate::cm::Frobenius;
use crate::context::Context;
use crate::curve::binary::{Moduli, Shape};
use crate::curve::endomorphisms::maximality::maximality;
use crate::sys::int::Int;

#[test]
fn the_tables_agree_with_the_binary_field_of_their_modulus() {
    for degree in 1..=6 {
        let tables = SmallField::new(degree);
        for a in 0..tables.order as u32 {
            let x = tables.element(a);
            assert_eq!(tables.inverse(a), x.inverse().as_ref().map(SmallField::bits));
            for b in 0..tables.order as u32 {
                let product = &x * tables.element(b);
                assert_eq!(tables.mul(a, b), SmallField::bits(&product));
                assert_eq!((tables.dual(a) & b).count_ones().is_multiple_of(2), tables.field.is_residue(&product));
            }
        }
    }
}

#[test]
fn the_census_agrees_with_naive_counts_on_every_curve() {
    let context = Context::new();
    for d in 1..=4 {
        let field = BinaryField::of_degree(d);
        let q = 1usize << d;
        let count = |k: usize| {
            let moduli = Moduli::new([0, 1, 2].map(|i| field.element(&(k >> (d * i) & (q - 1)).into())));
            moduli.equation().frobenius().unwrap().up_to_twist()
        };
        let mut naive = BTreeMap::<Frobenius, usize>::new();
        for chi in (q * q..q * q * q).into_par_iter().map(count).collect::<Vec<_>>() {
            *naive.entry(chi).or_default() += 1;
        }
        let classes = all_classes(d, &context).unwrap();
        assert_eq!(classes.iter().map(|class| class.sixfold_mass).sum::<usize>(), 6 * q * q * (q - 1));
        assert!(naive.keys().all(|chi| classes.iter().any(|class| class.frobenius == *chi)));
        for class in classes {
            assert_eq!(class.sample.frobenius().unwrap(), class.frobenius);
            // Only a curve with extra automorphisms has more twists, and it has no primitive field.
            if class.frobenius.field().is_ok() {
                let orbits =
                    Shape::ALL.map(|shape| orbits_in_class(&class.frobenius, shape, &context).unwrap()).concat();
                assert_eq!(class.sixfold_mass, 6 * naive[&class.frobenius]);
                assert_eq!(orbits.iter().map(|orbit| orbit.length).sum::<usize>(), naive[&class.frobenius]);
                assert!(orbits.iter().all(|orbit| orbit.equation.frobenius().unwrap() == class.frobenius));
            }
        }
    }
}

#[test]
fn every_primitive_class_holds_the_predicted_number_of_maximal_curves() {
    let context = Context::new();
    for d in 1..=4 {
        all_classes(d, &context).unwrap().into_par_iter().for_each(|class| {
            let chi = &class.frobenius;
            let Ok(field) = chi.field() else { return };
            // Each curve is judged alone here, with no knowledge of their number.
            let mut maximal = Shape::ALL.map(|shape| orbits_in_class(chi, shape, &context).unwrap()).concat();
            maximal.retain(|orbit| {
                let verdict = maximality(&orbit.equation, chi, &field, f64::MAX, &context).unwrap();
                assert!(verdict.untested.is_empty(), "{chi:?}");
                verdict.failed.is_empty()
            });
            assert_eq!(maximal.iter().map(|orbit| orbit.length).sum::<usize>(), field.degree().unwrap(), "{chi:?}");
            let degrees: Vec<Int> = field.ordinary_types().unwrap().into_iter().map(|kind| kind.degree).collect();
            assert!(maximal.iter().all(|orbit| degrees.contains(&orbit.length.into())), "{chi:?}");

            let searched = maximal_candidates(&field, chi, |_| f64::MAX, &context).unwrap().orbits;
            assert!(
                searched.iter().map(|orbit| &orbit.moduli).eq(maximal.iter().map(|orbit| &orbit.moduli)),
                "{chi:?}"
            );
        });
    }
}
