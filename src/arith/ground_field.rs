//! The fields that curves are given over: Q, and the finite fields F_p[t]/(m).
//!
//! Each is a quotient of a subring of Q[t]. So a polynomial in t over Q is the common form in which an element is read,
//! written, and passed from one type of field to another.

use super::extension::Extension;
use super::finite::binary::BinaryField;
use super::finite::bits::Bits;
use super::finite::{FiniteField, PrimeField};
use super::poly::Poly;
use super::ring::{El, Q, Ring};
use crate::sys::int::Int;

/// A field each of whose elements is the image of a polynomial in t over Q.
pub(crate) trait GroundField: Ring {
    /// Returns the polynomial in t of least degree that stands for x. Over a finite field its coefficients are integers
    /// from 0 to p − 1.
    fn representative(x: &El<Self>) -> Poly<Q>;
    /// Returns the image of t, which is zero in Q and in a [`PrimeField`].
    fn t(&self) -> El<Self> {
        self.int(0)
    }

    /// Returns the image of the polynomial f in t, or `None` if the characteristic divides a denominator of f.
    fn image(&self, f: &Poly<Q>) -> Option<El<Self>> {
        let t = self.t();
        f.value.iter().rev().try_fold(self.int(0), |sum, c| Some(sum * &t + self.fraction(c)?))
    }
}

impl GroundField for Q {
    fn representative(x: &El<Self>) -> Poly<Q> {
        Poly::constant(x)
    }
}

impl GroundField for PrimeField {
    fn representative(x: &El<Self>) -> Poly<Q> {
        Poly::constant(&Q.big(&x.value))
    }
}

impl GroundField for Extension<PrimeField> {
    fn representative(x: &El<Self>) -> Poly<Q> {
        Poly::from_ints(&Q, &x.value)
    }

    fn t(&self) -> El<Self> {
        self.generator()
    }
}

impl GroundField for BinaryField {
    fn representative(x: &El<Self>) -> Poly<Q> {
        x.value.over_q()
    }

    fn t(&self) -> El<Self> {
        self.generator()
    }
}

/// A finite field that knows its presentation as F_p[t]/(m), for a monic irreducible polynomial m.
pub(crate) trait Presented: FiniteField + GroundField {
    /// Returns the field F_p[t]/(m), where `modulus` lists the coefficients of m from the constant term, each from 0
    /// to p − 1. This type must be able to hold that field.
    fn from_modulus(p: &Int, modulus: &[Int]) -> Self;

    /// Returns the coefficients of the modulus m, from the constant term.
    fn defining_polynomial(&self) -> Vec<Int>;

    /// Returns the degree of the field over F_p.
    fn absolute_degree(&self) -> usize {
        self.defining_polynomial().len() - 1
    }

    /// Returns the element x as one of this field. The field of x has the same presentation, but another type.
    fn image_of<F: Presented>(&self, x: &El<F>) -> El<Self> {
        self.image(&F::representative(x)).expect("representatives are integral")
    }
}

impl Presented for PrimeField {
    fn from_modulus(p: &Int, _: &[Int]) -> Self {
        Self::new(p)
    }

    fn defining_polynomial(&self) -> Vec<Int> {
        vec![Int::ZERO, Int::ONE]
    }
}

impl Presented for Extension<PrimeField> {
    fn from_modulus(p: &Int, modulus: &[Int]) -> Self {
        Self::new(&Poly::from_ints(&PrimeField::new(p), modulus))
    }

    fn defining_polynomial(&self) -> Vec<Int> {
        self.modulus().value.clone()
    }
}

impl Presented for BinaryField {
    fn from_modulus(_: &Int, modulus: &[Int]) -> Self {
        Self::new(&Bits::from_ones((0..modulus.len()).filter(|&i| modulus[i] == 1)))
    }

    fn defining_polynomial(&self) -> Vec<Int> {
        (0..=self.degree()).map(|i| i64::from(self.modulus().get(i)).into()).collect()
    }
}

impl Bits {
    /// Returns the polynomial over Q that has the same coefficients 0 and 1.
    pub(crate) fn over_q(&self) -> Poly<Q> {
        Poly::new(&Q, (0..self.len()).map(|i| Q.int(self.get(i).into())))
    }
}
