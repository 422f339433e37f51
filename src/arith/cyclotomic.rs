//! The cyclotomic fields Q(ζ), for a root of unity ζ whose order is a small multiple of 8.

use super::extension::Extension;
use super::poly::Poly;
use super::ring::{El, Q, Ring};
use crate::sys::int::Int;
use crate::sys::rational::Rational;

/// An element of a [`Cyclotomic`] field, as a polynomial in ζ.
pub(crate) type CyclotomicNumber = El<Extension<Q>>;

/// The field Q(ζ), where ζ stands for exp(2πi/n), and 8 divides n.
#[derive(Clone)]
pub(crate) struct Cyclotomic {
    pub(crate) field: Extension<Q>,
    /// The n powers 1, ζ, ζ², ….
    roots: Vec<CyclotomicNumber>,
}

impl Cyclotomic {
    /// Returns the field of the roots of unity of this order, which must be a positive multiple of 8.
    pub(crate) fn new(order: usize) -> Self {
        let field = Extension::new(&Poly::cyclotomic(order));
        Self { roots: field.generator().powers().take(order).collect(), field }
    }

    /// Returns the order n of ζ.
    pub(crate) fn order(&self) -> usize {
        self.roots.len()
    }

    /// Returns the residues ν that are prime to n, in increasing order. Each stands for the automorphism ζ ↦ ζ^ν.
    pub(crate) fn automorphisms(&self) -> impl Iterator<Item = usize> + use<> {
        let order = self.order();
        (1..order).filter(move |&nu| Int::from(nu).gcd(&order.into()) == 1)
    }

    /// Returns ζ to the power `exponent`.
    pub(crate) fn root(&self, exponent: usize) -> &CyclotomicNumber {
        &self.roots[exponent % self.order()]
    }

    /// Returns the power of the eighth root of unity exp(2πi/8) with this exponent.
    pub(crate) fn eighth_root(&self, exponent: usize) -> &CyclotomicNumber {
        self.root(exponent * self.order() / 8)
    }

    /// Returns the exponent e for which x = ζ^e, or `None` if x is no root of unity.
    pub(crate) fn logarithm(&self, x: &CyclotomicNumber) -> Option<usize> {
        self.roots.iter().position(|root| root.value == x.value)
    }

    /// Returns the Gaussian integer a + b·i, divided by the square root of `norm`, which must be 1, 2 or 4.
    pub(crate) fn gaussian_over_root(&self, [a, b]: [i64; 2], norm: i64) -> CyclotomicNumber {
        // √2 = ζ8 − ζ8³, and i·√2 = ζ8 + ζ8³.
        let ([first, second], factors) = if norm == 2 { ([1, 3], [a + b, b - a]) } else { ([0, 2], [a, b]) };
        let sum = self.eighth_root(first) * factors[0] + self.eighth_root(second) * factors[1];
        if norm == 1 { sum } else { sum / 2 }
    }

    /// Returns the image of x under the automorphism ζ ↦ ζ^ν.
    pub(crate) fn galois(&self, x: &CyclotomicNumber, nu: usize) -> CyclotomicNumber {
        let terms = x.value.iter().enumerate().filter(|(_, c)| !c.numerator().is_zero());
        terms.fold(self.field.int(0), |sum, (e, c)| sum + self.root(e * nu) * self.field.wrap(vec![c.clone()]))
    }

    /// Returns the complex conjugate of x.
    pub(crate) fn conjugate(&self, x: &CyclotomicNumber) -> CyclotomicNumber {
        self.galois(x, self.order() - 1)
    }

    /// Returns the trace of x to Q.
    pub(crate) fn trace(&self, x: &CyclotomicNumber) -> Rational {
        self.automorphisms().fold(self.field.int(0), |sum, nu| sum + self.galois(x, nu)).lift().coefficient(0).value
    }

    /// Returns the number with these integer coefficients on 1, ζ, ζ², ….
    pub(crate) fn element(&self, coefficients: &[Int]) -> CyclotomicNumber {
        self.field.reduce(&Poly::from_ints(&Q, coefficients))
    }
}

/// Returns the least common denominator of some numbers, and for each number the integer coefficients of its numerator
/// on 1, ζ, ζ², …, without zeros at the end.
pub(crate) fn over_common_denominator(numbers: &[CyclotomicNumber]) -> (Vec<Vec<Int>>, Int) {
    let fractions: Vec<Rational> = numbers.iter().flat_map(|x| x.value.clone()).collect();
    let (numerators, denominator) = Rational::over_common_denominator(&fractions);
    let mut numerators = numerators.into_iter();
    (numbers.iter().map(|x| numerators.by_ref().take(x.value.len()).collect()).collect(), denominator)
}
