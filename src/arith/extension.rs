//! Quotients F[x]/(m) of small degree over a field: number fields, and extensions of finite fields.
//!
//! This is kept for its generality, not its speed: it also serves over Q, over Z/ℓ^k, and for a reducible m.
//! In a cubic extension of a prime field of 16 to 256 bits, FLINT's `fq` types multiply 2 to 15 times as fast.

use std::sync::Arc;

use super::linear;
use super::poly::{Poly, Polynomials};
use super::ring::{El, Ring};
use crate::sys::int::Int;

/// The ring F[x]/(m), for a monic m of positive degree. A value lists the coefficients of a remainder modulo m, from
/// the constant term.
#[derive(Clone)]
pub(crate) struct Extension<F: Ring> {
    modulus: Arc<Poly<F>>,
}

impl<F: Ring> Extension<F> {
    pub(crate) fn new(modulus: &Poly<F>) -> Self {
        Self { modulus: Arc::new(modulus.clone()) }
    }

    pub(crate) fn modulus(&self) -> &Poly<F> {
        &self.modulus
    }

    pub(crate) fn base(&self) -> &F {
        self.modulus.base()
    }

    pub(crate) fn degree(&self) -> usize {
        self.modulus.degree()
    }

    /// Returns the class of a polynomial modulo m.
    pub(crate) fn reduce(&self, polynomial: &Poly<F>) -> El<Self> {
        self.wrap(polynomial.modulo(&self.modulus).value)
    }

    /// Returns the class of x.
    pub(crate) fn generator(&self) -> El<Self> {
        self.reduce(&Poly::variable(self.base()))
    }

    /// Returns the element c of the base as an element of the extension.
    pub(crate) fn scalar(&self, c: &El<F>) -> El<Self> {
        self.wrap(Poly::constant(c).value)
    }

    fn polynomials(&self) -> &Polynomials<F> {
        &self.modulus.ring
    }
}

impl<F: Ring> Ring for Extension<F> {
    type Value = Vec<F::Value>;

    const IS_EXACT: bool = F::IS_EXACT;

    fn integer(&self, n: &Int) -> Self::Value {
        self.polynomials().integer(n)
    }

    fn add(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        self.polynomials().add(a, b)
    }

    fn sub(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        self.polynomials().sub(a, b)
    }

    fn mul(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        if let Some(product) = self.base().multiply_modulo(a, b, &self.modulus.value) {
            return product;
        }
        let product = self.polynomials().mul(a, b);
        let (_, remainder) = self.polynomials().divide(product, &self.modulus.value);
        remainder
    }

    fn is_zero(&self, a: &Self::Value) -> bool {
        a.is_empty()
    }

    fn invert(&self, a: &Self::Value) -> Option<Self::Value> {
        if a.len() <= 1 {
            return self.polynomials().invert(a);
        }
        if !F::IS_EXACT {
            // Euclid's algorithm would meet leading coefficients that are neither zero nor known to be units.
            let multiples = std::iter::successors(Some(self.wrap(a.clone())), |x| Some(x * self.generator()));
            let row = |x: El<Self>| (0..self.degree()).map(|i| x.lift().coefficient(i)).collect();
            let mut inverse = linear::inverse(&multiples.take(self.degree()).map(row).collect::<Vec<_>>())?;
            return Some(Poly::new(self.base(), inverse.swap_remove(0)).value);
        }
        let [gcd, inverse, _] = self.polynomials().wrap(a.clone()).extended_gcd(&self.modulus);
        (gcd.degree() == 0).then_some(inverse.value)
    }
}

impl<F: Ring> El<Extension<F>> {
    /// Returns the polynomial of least degree that represents this element.
    pub(crate) fn lift(&self) -> Poly<F> {
        self.ring.polynomials().wrap(self.value.clone())
    }
}
