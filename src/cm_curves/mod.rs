//! Curves of known order over finite fields, by the CM method.
//!
//! A Weil number of a CM field gives a Frobenius polynomial, and so an order. It is chosen among those over a given
//! finite field, or searched for together with a prime. A root of the class polynomials then gives a curve with that
//! polynomial, which is verified from scratch.

pub(crate) mod base;
mod build;
pub(crate) mod certificate;
pub(crate) mod given_field;
pub(crate) mod number_fields;
pub(crate) mod orders;
mod pairing;
mod random_primes;
pub(crate) mod recognition;
mod search;
mod sieve;
pub(crate) mod source;
mod trial;
mod type_norms;
pub(crate) mod zeta8;

#[cfg(test)]
mod extension_tests;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod theta_tests;

use crate::checks::Check;
use crate::cm::{CmField, Frobenius};
use crate::curve::orders::limits;
use crate::sys::int::Int;
use base::FieldOfDefinition;
use orders::OrderConditions;

/// The form of the equation y² = f of a constructed curve.
///
/// In characteristic 2 the equation is y² + h·y = f. There a quintic has an h of degree at most 2, and the forms
/// `Sextic` and `Rosenhain` do not exist.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Model {
    /// f is a quintic if the curve has such a model, and a sextic otherwise.
    #[default]
    Any,
    /// f has degree 6.
    Sextic,
    /// f is a monic quintic.
    Quintic,
    /// f = x(x − 1)(x − λ)(x − μ)(x − ν). The order is then a multiple of 16.
    Rosenhain,
}

/// What is asked of the curves to be constructed, apart from their CM field and their base field.
#[derive(Clone, Copy)]
pub(crate) struct Specification<'a> {
    pub(crate) conditions: &'a OrderConditions,
    pub(crate) model: Model,
    /// The number of curves. Over a given base field there may be fewer.
    pub(crate) count: usize,
}

/// A curve y² + h·y = f over a finite field F_q, with the order of its Jacobian. [`Curve::verification`] checks all of
/// it.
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
    /// All orders of p-rank 1 or 2 that the CM field has over the base field, if that was given, and otherwise none.
    pub(crate) orders: Vec<Int>,
    pub(crate) checks: Vec<Check>,
    pub(crate) left_out: Vec<String>,
}

/// A point of the Jacobian of a [`Curve`] that generates its subgroup: a divisor class in Mumford's form.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generator {
    /// The coefficients of the monic polynomial u, from the constant term.
    pub u: Vec<Int>,
    /// The coefficients of v, from the constant term. The polynomial u divides f − h·v − v².
    pub v: Vec<Int>,
    /// The k for which the class also holds (k/2)·(∞₊ − ∞₋). It is nearly always 0.
    pub weight: i64,
}

impl Curve {
    /// Returns the characteristic p of the base field.
    pub fn p(&self) -> &Int {
        &self.base.p
    }

    /// Returns the size q of the base field.
    pub fn q(&self) -> &Int {
        &self.frobenius.q
    }

    /// Returns the coefficients of the f in y² + h·y = f, from the constant term.
    pub fn f(&self) -> &[Int] {
        &self.f
    }

    /// Returns the coefficients of the h in y² + h·y = f, from the constant term. There are none unless the
    /// characteristic is 2.
    pub fn h(&self) -> &[Int] {
        &self.h
    }

    /// Returns the order of the Jacobian.
    pub fn order(&self) -> Int {
        self.frobenius.order()
    }

    /// Returns a prime factor of the order of the Jacobian: the largest known, unless another was asked for.
    pub fn subgroup_order(&self) -> &Int {
        &self.subgroup_order
    }

    /// Returns the order of the Jacobian divided by the subgroup order.
    pub fn cofactor(&self) -> Int {
        self.order().div(&self.subgroup_order)
    }

    /// Returns the order of the Jacobian of the quadratic twist.
    pub fn twist_order(&self) -> Int {
        self.frobenius.twist().order()
    }

    /// Returns the coefficients of the characteristic polynomial of Frobenius, from the constant term.
    pub fn frobenius(&self) -> [Int; 5] {
        self.frobenius.coefficients()
    }

    /// Returns the least k for which the subgroup order divides q^k − 1, or `None` if there is no such k up to 10,000.
    pub fn embedding_degree(&self) -> Option<usize> {
        let mut power = Int::ONE;
        for k in 1..=limits::EMBEDDING_BOUND {
            power = (power * self.q()).modulo(&self.subgroup_order);
            if power == 1 {
                return Some(k);
            }
        }
        None
    }

    /// Returns the CM field. It is `None` for a curve of Q(ζ8), and for a stored curve whose file does not name it.
    pub fn field(&self) -> Option<&CmField> {
        self.field.as_ref()
    }

    /// Returns a point of the Jacobian whose order is the subgroup order. It is `None` for a stored curve whose file
    /// has none.
    pub fn generator(&self) -> Option<&Generator> {
        self.generator.as_ref()
    }

    /// Returns a prime factor of the order of the quadratic twist, or `None` unless the curve was asked to be
    /// twist-secure.
    pub fn twist_subgroup_order(&self) -> Option<&Int> {
        self.twist_subgroup_order.as_ref()
    }

    /// Returns every order of p-rank 1 or 2 that the CM field has over the base field, if that field was given.
    /// Otherwise the list is empty.
    pub fn orders(&self) -> &[Int] {
        &self.orders
    }

    /// Returns the seed that gives this curve again, with the same options. It is `None` for a stored curve whose file
    /// has none.
    pub fn seed(&self) -> Option<u64> {
        self.seed
    }

    /// Returns the checks that ran when the curve was constructed. A stored curve has none.
    pub fn checks(&self) -> &[Check] {
        &self.checks
    }

    /// Returns the orders and curves that the request left out, in one sentence for each kind.
    pub fn left_out(&self) -> &[String] {
        &self.left_out
    }
}
