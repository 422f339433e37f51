//! Class polynomials of genus 1, and their curves.

use crate::checks::Certainty;
use crate::sys::int::Int;

/// The result of [`Hilbert::polynomial`](crate::Hilbert::polynomial).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HilbertPolynomial {
    /// The discriminant D.
    pub discriminant: Int,
    /// Its class number.
    pub class_number: usize,
    /// Whether the roots are values of u on X0(8), and not of j.
    pub on_x0_8: bool,
    /// The polynomial, from the constant term.
    pub coefficients: Vec<Int>,
    /// Proved by the analytic engine, and checked by the 2-adic one.
    pub certainty: Certainty,
    /// The curve, if one was asked for.
    pub curve: Option<EllipticCurve>,
    /// What is left out, one sentence for each thing.
    pub left_out: Vec<String>,
}

/// An elliptic curve y² = f over F_p, of known order.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EllipticCurve {
    /// The prime.
    pub p: Int,
    /// The cubic f, from the constant term.
    pub f: Vec<Int>,
    /// The j-invariant.
    pub j: Int,
    /// The number of points.
    pub order: Int,
    /// The largest prime factor of the order that was found.
    pub subgroup_order: Option<Int>,
    /// The order divided by it.
    pub cofactor: Option<Int>,
    /// The number of points of the quadratic twist.
    pub twist_order: Int,
    /// The seed that gives this curve again, with the same options.
    pub seed: u64,
}
