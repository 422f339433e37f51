//! Inputs as values mean what the same inputs mean as text, and typed results fit together.

use crate::{BaseField, Census, CmField, Context, Coordinates, Curve, Element, ErrorKind, Int, Rational};

fn ints<const N: usize>(values: [i64; N]) -> [Int; N] {
    values.map(Int::from)
}

fn constants<const N: usize>(values: [i64; N]) -> [Element; N] {
    values.map(Element::from)
}

#[test]
fn a_curve_from_coefficients_is_the_curve_of_its_text() {
    let context = Context::new();
    let half = Element::from(Rational::from_fraction(-3, 6).unwrap());
    let f = [half, 1.into(), 0.into(), 0.into(), 0.into(), 1.into(), 0.into(), 0.into()];
    let extension = BaseField::from_coefficients(&11.into(), &ints([2, 0, 2])).unwrap();
    assert_eq!(extension.describe().modulus.unwrap(), [1, 0, 1]);
    for base in [BaseField::new(None, None).unwrap(), BaseField::new(Some(&101.into()), None).unwrap(), extension] {
        let from_values = base.curve_from_coefficients(&f, &constants([0, 1])).unwrap();
        let from_text = base.curve("y^2+x*y=x^5+x-1/2").unwrap();
        assert_eq!(from_values.describe(&context).unwrap(), from_text.describe(&context).unwrap());
    }
}

#[test]
fn the_curve_of_each_census_row_has_its_frobenius_polynomial_and_is_reconstructed() {
    let context = Context::new();
    let rows = Census::new(3).table(&context).unwrap().rows;
    assert!(rows.len() > 20);
    for row in rows {
        let base = BaseField::from_coefficients(&2.into(), &row.modulus).unwrap();
        let data = base.curve_from_coefficients(&row.f, &row.h).unwrap().describe(&context).unwrap();
        let frobenius = data.frobenius.unwrap();
        assert_eq!(frobenius[2..4], [row.a2, row.a1]);
        assert_eq!(CmField::from_coefficients(&frobenius).ok().map(|field| field.dab()), row.field);
        assert_eq!(
            base.reconstruction(Coordinates::Igusa, &data.igusa, &Context::new()).unwrap().normal_form,
            data.normal_form
        );
    }
}

#[test]
fn a_reconstruction_states_the_invariants_of_its_own_equation() {
    let base = BaseField::new(Some(&101.into()), None).unwrap();
    let found = base.reconstruction(Coordinates::IgusaClebsch, &constants([1, 2, 3, 4]), &Context::new()).unwrap();
    let data = base.curve_from_coefficients(&found.f, &found.h).unwrap().describe(&Context::new()).unwrap();
    assert_eq!(data.igusa, found.igusa);
    assert_eq!(
        found.report().to_string(),
        base.reconstruction_from_text(Coordinates::IgusaClebsch, "1,2,3,4", &Context::new())
            .unwrap()
            .report()
            .to_string()
    );
}

#[test]
fn a_weil_polynomial_from_coefficients_gives_the_curve_of_its_text() {
    let context = Context::new();
    assert_eq!(
        Curve::with_weil_coefficients(&ints([361, -76, 22, -4, 1])).construct(&context).unwrap(),
        Curve::with_weil_polynomial("x^4-4*x^3+22*x^2-76*x+361").construct(&context).unwrap()
    );
}

#[test]
fn bad_values_are_refused_with_the_cause() {
    let seven = Int::from(7);
    let base = BaseField::new(Some(&seven), None).unwrap();
    let seventh = Element::from(Rational::from_fraction(1, 7).unwrap());
    let weil = |coefficients: &[Int]| Curve::with_weil_coefficients(coefficients).construct(&Context::new()).err();
    for (error, cause) in [
        (Rational::from_fraction(1, 0).err(), "denominator is zero"),
        (CmField::from_coefficients(&[]).err(), "not a quartic"),
        (CmField::from_coefficients(&ints([-2, 0, 0, 0, 1])).err(), "not a CM field"),
        (BaseField::from_coefficients(&6.into(), &ints([1, 1, 1])).err(), "not prime"),
        (BaseField::from_coefficients(&seven, &[]).err(), "constant"),
        (BaseField::from_coefficients(&seven, &ints([-1, 0, 1])).err(), "reducible"),
        (BaseField::from_coefficients(&seven, &ints([1; 300])).err(), "above the limit"),
        (base.curve_from_coefficients(&[], &[]).err(), "genus 2"),
        (base.curve_from_coefficients(&constants([0, 0, 1, 0, 0, 1]), &[]).err(), "singular"),
        (base.curve_from_coefficients(&[Element::new(ints([0, 1]))], &[]).err(), "no modulus"),
        (base.curve_from_coefficients(&[seventh], &[]).err(), "7 divides a denominator"),
        (base.reconstruction(Coordinates::Igusa, &constants([1, 2]), &Context::new()).err(), "expected 5 values"),
        (weil(&[]), "not a Weil polynomial"),
        (weil(&ints([0, 0, 0, 0, 1])), "not prime"),
    ] {
        let error = error.unwrap_or_else(|| panic!("accepted: {cause}"));
        assert!(error.kind() == ErrorKind::Input && error.to_string().contains(cause), "{cause}: {error}");
    }
}
