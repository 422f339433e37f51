//! The table of the isogeny classes of ordinary Jacobians of genus 2 over F_(2^d).

use super::element::Element;
use super::field::GaloisType;
use crate::sys::int::Int;

/// A table of isogeny classes over F_(2^d), which [`Census::table`](crate::Census::table) returns. The class numbers in
/// it assume the generalised Riemann hypothesis (GRH).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CensusTable {
    /// There is one row for each isogeny class that the filters keep, in the order that was asked for.
    pub rows: Vec<CensusRow>,
    /// Each of these sentences names one thing that the table leaves out.
    pub left_out: Vec<String>,
}

/// An isogeny class of Jacobians over F_q with q = 2^d, taken together with its quadratic twist.
///
/// The optional values are present exactly if the Frobenius polynomial defines a primitive quartic CM field.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CensusRow {
    /// This is the coefficient a1 of the Frobenius polynomial x⁴ + a1·x³ + a2·x² + q·a1·x + q². The quadratic twist has
    /// −a1, and the row stands for both with a1 ≥ 0.
    pub a1: Int,
    /// This is the coefficient a2 of the Frobenius polynomial x⁴ + a1·x³ + a2·x² + q·a1·x + q².
    pub a2: Int,
    /// The CM field is written `[D, A, B]`: it is defined by x⁴ + A·x² + B, and its real subfield has discriminant D.
    /// [`CmField::new`](crate::CmField::new) takes A and B. It is `None` if the class has no primitive CM field.
    pub field: Option<[Int; 3]>,
    /// This is the Galois group of the Frobenius polynomial, or says that the polynomial is reducible.
    pub galois_type: GaloisType,
    /// This is the class number of the CM field, or `None` if the class has no primitive CM field.
    pub class_number: Option<Int>,
    /// This is the degree of the class polynomials of one CM type, or `None` if the class has no primitive CM field.
    pub degree: Option<usize>,
    /// This is the index of Z\[π, π̄\] in the maximal order, where π is the Frobenius endomorphism. It is `None` if the
    /// class has no primitive CM field.
    pub index: Option<Int>,
    /// This says whether the CM field allows a Jacobian of prime order over a large prime field. It is `None` if the
    /// class has no primitive CM field.
    pub prime_order: Option<bool>,
    /// This is the number of curves in the isogeny class, or `None` if the class has no primitive CM field.
    pub curves: Option<usize>,
    /// The field F_(2^d) is F_2\[t\] modulo this polynomial, which is listed from the constant term.
    pub modulus: Vec<Int>,
    /// This is the polynomial f of one curve y² + h·y = f in the class, listed from the constant term.
    pub f: Vec<Element>,
    /// This is the polynomial h of the curve y² + h·y = f that the row gives, listed from the constant term.
    pub h: Vec<Element>,
}
