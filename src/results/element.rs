//! Elements of fields as plain values, which do not know their field.

use crate::arith::ground_field::GroundField;
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Q};
use crate::sys::{int::Int, rational::Rational};

/// An element of a field, as a polynomial over Q in the generator of that field. Over Q and F_p it is constant.
///
/// In a result over a finite field of characteristic p, the coefficients are integers from 0 to p − 1, and the degree
/// is below that of the modulus. An input is reduced to this form.
///
/// ```
/// let element = g2cm::Element::new([1, 0, 1, 0].map(g2cm::Int::from));
/// assert_eq!(element.coefficients().len(), 3);
/// assert_eq!(element.to_rational(), None);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Element(Vec<Rational>);

impl Element {
    /// Returns the polynomial in the generator that has these coefficients, listed from the constant term.
    pub fn new(coefficients: impl IntoIterator<Item = impl Into<Rational>>) -> Self {
        let mut coefficients: Vec<Rational> = coefficients.into_iter().map(Into::into).collect();
        while coefficients.last().is_some_and(|c| c.numerator().is_zero()) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    /// Returns the coefficients from the constant term up to the last that is not zero. The element zero has none.
    pub fn coefficients(&self) -> &[Rational] {
        &self.0
    }

    /// Returns the element as a rational number, or `None` if it is not a constant polynomial.
    pub fn to_rational(&self) -> Option<Rational> {
        match self.coefficients() {
            [] => Some(Int::ZERO.into()),
            [constant] => Some(constant.clone()),
            _ => None,
        }
    }

    /// Returns the element `x` of Q or of a finite field as a plain value.
    pub(crate) fn of<F: GroundField>(x: &El<F>) -> Self {
        Self::new(F::representative(x).value)
    }

    /// Returns each of these elements of Q or of a finite field as a plain value.
    pub(crate) fn each<F: GroundField, const N: usize>(items: &[El<F>; N]) -> [Self; N] {
        items.each_ref().map(Self::of)
    }

    /// Returns the coefficients of `f` as plain values, from the constant term.
    pub(crate) fn coefficients_of<F: GroundField>(f: &Poly<F>) -> Vec<Self> {
        f.coefficients().map(|c| Self::of(&c)).collect()
    }

    /// Returns the polynomial over Q whose value at the generator is this element.
    pub(crate) fn polynomial(&self) -> Poly<Q> {
        Poly::new(&Q, self.0.iter().map(|c| El { ring: Q, value: c.clone() }))
    }
}

impl From<Rational> for Element {
    fn from(constant: Rational) -> Self {
        Self::new([constant])
    }
}

impl From<Int> for Element {
    fn from(constant: Int) -> Self {
        Self::new([constant])
    }
}

impl From<i64> for Element {
    fn from(constant: i64) -> Self {
        Int::from(constant).into()
    }
}
