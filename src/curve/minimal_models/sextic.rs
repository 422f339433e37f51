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

/// A binary form F(x, z) of degree 6, held as the polynomial F(x, 1).
pub(super) type Sextic = Poly<Extension<Q>>;

/// Returns the form f(x·first + z·second). Its discriminant is that of f, times the 30th power of the determinant of
/// the two vectors.
pub(super) fn on_basis(f: &Sextic, [first, second]: &[Vector; 2]) -> Sextic {
    let [x, z] = [0, 1].map(|i| Poly::new(f.base(), [second[i].clone(), first[i].clone()]));
    f.substitute_form(6, &x, &z)
}

/// Returns the two vectors that have the coordinates `weights` on the basis `first`, `second`. That is the product of
/// the two matrices with these columns.
pub(super) fn compose([first, second]: &[Vector; 2], weights: &[Vector; 2]) -> [Vector; 2] {
    weights.each_ref().map(|weights| plus_multiple(&scaled(first, &weights[0]), &weights[1], second))
}

/// Returns the determinant of two vectors of k².
pub(super) fn determinant([first, second]: &[Vector; 2]) -> Number {
    &first[0] * &second[1] - &first[1] * &second[0]
}

/// Returns the form f on a short basis of a module in k². See [`Metric::basis_along`] for modules that are not free.
pub(super) fn on_lattice(f: &Sextic, lattice: &Lattice) -> Result<Sextic> {
    Ok(on_basis(f, &Metric::standard(lattice.field, 2).short_basis(lattice)?))
}

/// Returns a multiple of f whose coefficients are algebraic integers that generate an ideal of the least norm.
pub(super) fn primitive(field: &NumberField, f: &Sextic) -> Result<Sextic> {
    let inverse_content = Lattice::ideal(field, f.coefficients()).inverse();
    let size = f.coefficients().fold(field.ring.int(0), |sum, c| sum + &c * field.complex_conjugate(&c));
    Ok(f.scaled(&least_element(&inverse_content, &size)?))
}

/// Returns the absolute value of the norm of the discriminant of an integral form.
pub(super) fn discriminant_norm(field: &NumberField, f: &Sextic) -> Int {
    field.norm(&IgusaClebsch::of_sextic(f).i10).numerator().abs()
}

/// Returns a key by which integral forms are totally ordered. It starts with the sum of Tr(c·c̄) over the coefficients
/// c. In a tie, smaller leading coefficients come first, and then positive ones.
pub(super) fn size(field: &NumberField, f: &Sextic) -> (Int, Vec<Int>, Vec<Int>) {
    let height = f.coefficients().map(|c| field.trace(&(&c * field.complex_conjugate(&c))).numerator().clone()).sum();
    let from_the_top = (0..=6).rev().flat_map(|i| field.coordinates(&f.coefficient(i)));
    let (absolute, negated) = from_the_top.map(|c| (c.numerator().abs(), -c.numerator())).unzip();
    (height, absolute, negated)
}
