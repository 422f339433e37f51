//! What is computed from a given curve: its invariants, its canonical lift and its endomorphism ring.

use super::element::Element;
use crate::checks::{Certainty, Check};
use crate::classpoly::invariants::Invariants;
use crate::cm::CmField;
use crate::sys::int::Int;

use super::base_field::BaseFieldData;

/// The invariants of a curve of genus 2, and the order of its Jacobian where that is known.
///
/// [`GivenCurve::describe`](crate::GivenCurve::describe) and
/// [`GivenCurve::check_order`](crate::GivenCurve::check_order) return it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CurveData {
    /// The curve is defined over this field, and all its invariants lie in it.
    pub base_field: BaseFieldData,
    /// These are Igusa's invariants J2, J4, J6, J8, J10, which are defined in every characteristic.
    pub igusa: [Element; 5],
    /// These are the Igusa–Clebsch invariants I2, I4, I6, I10. They are `None` in characteristic 2.
    pub igusa_clebsch: Option<[Element; 4]>,
    /// These are the absolute invariants J2⁵/J10, J2³·J4/J10, J2²·J6/J10 of [`Invariants::Igusa`].
    pub absolute_igusa: [Element; 3],
    /// These are the absolute invariants I4·I6′/I10, I2·I4²/I10, I4⁵/I10² of [`Invariants::Streng`], where
    /// I6′ = (I2·I4 − 3·I6)/2. They are `None` in characteristic 2.
    pub absolute_streng: Option<[Element; 3]>,
    /// These are the G2 invariants of the LMFDB and of Magma; see [`Coordinates::G2`](crate::Coordinates::G2).
    pub g2: [Element; 3],
    /// These are Clebsch's invariants A, B, C, D. They are `None` in the characteristics 2, 3 and 5.
    pub clebsch: Option<[Element; 4]>,
    /// These are Kohel's invariants I4·I6/I10, I2³·I4/I10, I2²·I6/I10. They are `None` in characteristic 2.
    pub absolute_kohel: Option<[Element; 3]>,
    /// These are van Wamelen's invariants I2⁵/I10, I2³·I4/I10, I2²·I6/I10. They are `None` in characteristic 2.
    pub absolute_wamelen: Option<[Element; 3]>,
    /// An ordinary curve in characteristic 2 has this normal form. It is `None` for any other curve.
    pub normal_form: Option<NormalForm>,
    /// This is the Frobenius polynomial of a curve over a finite field, listed from the constant term. It is `None`
    /// over Q, and where it was not computed; [`left_out`](Self::left_out) then says so for a finite field.
    pub frobenius: Option<[Int; 5]>,
    /// This is the order of the Jacobian: the value of the Frobenius polynomial at 1, or a claimed order that passed
    /// its checks. It is `None` if neither is known.
    pub order: Option<Int>,
    /// This is the p-rank of the Jacobian, or `None` if the Frobenius polynomial is not known.
    pub p_rank: Option<usize>,
    /// This is `Some(true)` if a claimed order is proved, and `Some(false)` if it only passed the checks. It is `None`
    /// if no order was claimed.
    pub proved: Option<bool>,
    /// A claimed order passed these checks. The list is empty if no order was claimed.
    pub checks: Vec<Check>,
    /// Each of these sentences names one thing that the description leaves out.
    pub left_out: Vec<String>,
}

/// The normal form y² + y = a·x + b/x + c/(x + 1) of an ordinary curve in characteristic 2.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NormalForm {
    /// The moduli s1, s2, s3 are the elementary symmetric functions of the coefficients a, b, c of the normal form.
    pub moduli: [Element; 3],
    /// The coefficients a, b, c of the normal form are the roots of x³ + s1·x² + s2·x + s3, where s1, s2, s3 are the
    /// moduli. They are `None` unless all three lie in the base field.
    pub coefficients: Option<[Element; 3]>,
}

/// The invariants of the canonical lift of an ordinary curve in characteristic 2, which
/// [`LiftBuilder::canonical_lift`](crate::LiftBuilder::canonical_lift) returns.
///
/// Each coefficient of an element is a 2-adic number modulo 2^bits, whose denominator is a power of 2.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CanonicalLift {
    /// The curve that was lifted is defined over this finite field.
    pub base_field: BaseFieldData,
    /// The invariants are given modulo 2^bits.
    pub bits: usize,
    /// This is the modulus of the base field, taken over Z with coefficients 0 and 1 and listed from the constant term.
    /// The lift is defined over Q_2(t), where t is a 2-adic root of it.
    pub modulus: Vec<Int>,
    /// This says which three absolute invariants [`absolute`](Self::absolute) holds.
    pub invariants: Invariants,
    /// These are the absolute invariants of the lift, as polynomials in the 2-adic root t of the modulus.
    pub absolute: [Element; 3],
    /// The Rosenhain invariants lie in this extension, over whose residue field the polynomial h of the curve
    /// y² + h·y = f splits. It is `None` if h splits over the base field.
    pub splitting_field: Option<SplittingField>,
    /// The lift is y² = x(x − 1)(x − λ0)(x − λ1)(x − λ∞) with these λ0, λ1, λ∞. They are polynomials in the generator s
    /// of the splitting field if there is one, and otherwise in the root t of the modulus.
    pub rosenhain: [Element; 3],
}

/// The unramified extension Q_2(s) in which the Rosenhain invariants of a [`CanonicalLift`] lie.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SplittingField {
    /// The generator s is a 2-adic root of this polynomial, which has coefficients 0 and 1 and is listed from the
    /// constant term.
    pub modulus: Vec<Int>,
    /// The generator t of the base field is equal modulo 2 to this polynomial in s.
    pub t_modulo_2: Element,
}

/// What is known of the endomorphism ring of an ordinary Jacobian over a finite field, which
/// [`GivenCurve::endomorphism_ring`](crate::GivenCurve::endomorphism_ring) returns.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct EndomorphismRing {
    /// The curve is defined over this finite field.
    pub base_field: BaseFieldData,
    /// This is the Frobenius polynomial of the curve, listed from the constant term.
    pub frobenius: [Int; 5],
    /// The Frobenius polynomial defines this CM field, in which the endomorphism ring is an order.
    pub field: CmField,
    /// This is the index of Z\[π, π̄\] in the maximal order, where π is the Frobenius endomorphism.
    pub index: Int,
    /// This says whether the endomorphism ring is the maximal order. It is `None` if that was not decided.
    pub maximal: Option<bool>,
    /// The endomorphism ring is known not to be maximal at these primes.
    pub not_maximal_at: Vec<Int>,
    /// It is not known whether the ring is maximal at these divisors of the index. They are primes, unless they
    /// resisted factoring.
    pub undecided_at: Vec<Int>,
    /// The list says, for each divisor in `undecided_at`, why its test did not run.
    pub(crate) undecided_because: Vec<String>,
    /// This says how sure the answer in [`maximal`](Self::maximal) is. It is `None` if there is no answer.
    pub certainty: Option<Certainty>,
    /// These tests of the endomorphism ring were run.
    pub checks: Vec<Check>,
    /// Each of these sentences names one thing that the result leaves out.
    pub left_out: Vec<String>,
}
