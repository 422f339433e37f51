//! Curves of known order over finite fields, and checks of class polynomials through them.

pub(crate) mod base;
pub(crate) mod build;
pub(crate) mod certificate;
pub(crate) mod differences;
pub(crate) mod number_fields;
pub(crate) mod orders;
mod pairing;
pub(crate) mod recognition;
pub(crate) mod search;
pub(crate) mod source;
pub(crate) mod trial;
pub(crate) mod zeta8;

#[cfg(test)]
mod extension_tests;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod theta_tests;

use crate::checks::Check;
use crate::cm::{CmField, Frobenius};
use crate::sys::int::Int;
use base::FieldOfDefinition;

/// The sizes of p that are served. Above them, proofs of primality take many minutes.
pub(crate) const PRIME_BITS: std::ops::RangeInclusive<usize> = 3..=2048;

/// Embedding degrees are searched up to this bound.
pub(crate) const EMBEDDING_BOUND: usize = 10_000;

/// The form of the equation y² = f of a constructed curve.
///
/// In characteristic 2 the equation is y² + h·y = f. There a quintic has an h of degree at most 2, and the forms
/// `Sextic` and `Rosenhain` do not exist.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Model {
    /// A quintic if the curve has one, and a sextic otherwise.
    #[default]
    Any,
    /// f has degree 6.
    Sextic,
    /// f is a monic quintic.
    Quintic,
    /// f = x(x − 1)(x − λ)(x − μ)(x − ν). The order is then a multiple of 16.
    Rosenhain,
}

/// A curve y² + h·y = f over a finite field F_q, with the order of its Jacobian. [`Curve::verify`] checks all of it.
/// Except in characteristic 2, h is zero.
///
/// [`f`](Self::f), [`h`](Self::h) and the [`Generator`] give each element of F_q as an integer. Over an extension
/// field, its digits in base p are the coordinates: Σ c_i·p^i stands for Σ c_i·t^i, where t is the root of the modulus
/// of the [`base_field`](Self::base_field). [`equation`](Self::equation) and [`element`](Self::element) give the
/// coordinates.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Curve {
    pub(crate) base: FieldOfDefinition,
    pub(crate) f: Vec<Int>,
    pub(crate) h: Vec<Int>,
    pub(crate) frobenius: Frobenius,
    pub(crate) subgroup_order: Int,
    pub(crate) twist_subgroup_order: Option<Int>,
    pub(crate) generator: Option<Generator>,
    pub(crate) field: Option<CmField>,
    pub(crate) seed: Option<u64>,
    /// For a given base field, all the orders that the CM field gives, apart from supersingular ones.
    pub(crate) orders: Vec<Int>,
    pub(crate) checks: Vec<Check>,
    pub(crate) left_out: Vec<String>,
}

/// A point of the Jacobian of a [`Curve`] that generates its subgroup: a divisor class in Mumford's form.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generator {
    /// The coefficients of the monic u, from the constant term.
    pub u: Vec<Int>,
    /// The coefficients of v, for which u divides f − h·v − v².
    pub v: Vec<Int>,
    /// The k for which the class also holds (k/2)·(∞₊ − ∞₋). It is nearly always 0.
    pub weight: i64,
}

impl Curve {
    /// The characteristic p.
    pub fn p(&self) -> &Int {
        &self.base.p
    }

    /// The size q of the base field.
    pub fn q(&self) -> &Int {
        &self.frobenius.q
    }

    /// The coefficients of f, from the constant term.
    pub fn f(&self) -> &[Int] {
        &self.f
    }

    /// The coefficients of h, from the constant term; none unless the characteristic is 2.
    pub fn h(&self) -> &[Int] {
        &self.h
    }

    /// The order of the Jacobian.
    pub fn order(&self) -> Int {
        self.frobenius.order()
    }

    /// A prime factor of the order: the largest known, unless another was asked for.
    pub fn subgroup_order(&self) -> &Int {
        &self.subgroup_order
    }

    /// The order divided by the subgroup order.
    pub fn cofactor(&self) -> Int {
        self.order().div(&self.subgroup_order)
    }

    /// The order of the Jacobian of the quadratic twist.
    pub fn twist_order(&self) -> Int {
        self.frobenius.twist().order()
    }

    /// The coefficients of the characteristic polynomial of Frobenius, from the constant term.
    pub fn frobenius(&self) -> [Int; 5] {
        self.frobenius.coefficients()
    }

    /// The least k for which the subgroup order divides q^k − 1, if it is at most 10,000.
    pub fn embedding_degree(&self) -> Option<usize> {
        let mut power = Int::ONE;
        for k in 1..=EMBEDDING_BOUND {
            power = (power * self.q()).modulo(&self.subgroup_order);
            if power == 1 {
                return Some(k);
            }
        }
        None
    }

    /// The CM field. A stored curve may lack it.
    pub fn field(&self) -> Option<&CmField> {
        self.field.as_ref()
    }

    /// A point of the subgroup order. A stored curve may lack it.
    pub fn generator(&self) -> Option<&Generator> {
        self.generator.as_ref()
    }

    /// A prime factor of the order of the twist, if the curve was asked to be twist-secure.
    pub fn twist_subgroup_order(&self) -> Option<&Int> {
        self.twist_subgroup_order.as_ref()
    }

    /// If the base field was given, every order of p-rank 1 or 2 that the CM field has over it; otherwise none.
    pub fn orders(&self) -> &[Int] {
        &self.orders
    }

    /// The seed that gives this curve again, with the same options. A stored curve may lack it.
    pub fn seed(&self) -> Option<u64> {
        self.seed
    }

    /// The checks that ran when the curve was constructed; none for a stored curve.
    pub fn checks(&self) -> &[Check] {
        &self.checks
    }

    /// The orders and curves that the request left out, one sentence for each kind.
    pub fn left_out(&self) -> &[String] {
        &self.left_out
    }
}
