//! Binary sextics over the integers of a [`NumberField`], and their changes of variables.

use super::lattice::{Lattice, Vector, plus_multiple, scaled};
use super::metric::{Metric, least_element};
use super::number_field::{Number, NumberField};
use crate::arith::extension::Extension;
use crate::arith::poly::Poly;
use crate::arith::ring::{Q, Ring};
use crate::curve::invariants::IgusaClebsch;
use crate::error::Result;
use crate::sys::int::Int;

/// The form F(x, z) of degree 6, as the polynomial F(x, 1).
pub(super) type Sextic = Poly<Extension<Q>>;

/// F(x·first + z·second). Its discriminant is that of F, times the 30th power of the determinant.
pub(super) fn on_basis(f: &Sextic, [first, second]: &[Vector; 2]) -> Sextic {
    let [x, z] = [0, 1].map(|i| Poly::new(f.base(), [second[i].clone(), first[i].clone()]));
    f.substitute_form(6, &x, &z)
}

pub(super) fn compose([first, second]: &[Vector; 2], weights: &[Vector; 2]) -> [Vector; 2] {
    weights.each_ref().map(|weights| plus_multiple(&scaled(first, &weights[0]), &weights[1], second))
}

pub(super) fn determinant([first, second]: &[Vector; 2]) -> Number {
    &first[0] * &second[1] - &first[1] * &second[0]
}

/// F on a basis of a module in k². See [`Metric::basis_along`] for modules that are not free.
pub(super) fn on_lattice(f: &Sextic, lattice: &Lattice) -> Result<Sextic> {
    Ok(on_basis(f, &Metric::standard(lattice.field, 2).short_basis(lattice)?))
}

/// A multiple of F whose coefficients are integers with the least common factor.
pub(super) fn primitive(field: &NumberField, f: &Sextic) -> Result<Sextic> {
    let inverse_content = Lattice::ideal(field, f.coefficients()).inverse();
    let size = f.coefficients().fold(field.ring.int(0), |sum, c| sum + &c * field.complex_conjugate(&c));
    Ok(f.scaled(&least_element(&inverse_content, &size)?))
}

/// The absolute norm of the discriminant of an integral form.
pub(super) fn discriminant_norm(field: &NumberField, f: &Sextic) -> Int {
    field.norm(&IgusaClebsch::of_sextic(f).i10).numerator().abs()
}

/// A total order on integral forms: by the sum of Tr(c·c̄) over the coefficients. In a tie, smaller leading coefficients
/// come first, and then positive ones.
pub(super) fn size(field: &NumberField, f: &Sextic) -> (Int, Vec<Int>, Vec<Int>) {
    let height = f.coefficients().map(|c| field.trace(&(&c * field.complex_conjugate(&c))).numerator().clone()).sum();
    let from_the_top = (0..=6).rev().flat_map(|i| field.coordinates(&f.coefficient(i)));
    let (absolute, negated) = from_the_top.map(|c| (c.numerator().abs(), -c.numerator())).unzip();
    (height, absolute, negated)
}
