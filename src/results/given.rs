//! What is computed from a given curve.

use super::element::Element;
use crate::checks::{Certainty, Check};
use crate::classpoly::invariants::Invariants;
use crate::cm::CmField;
use crate::sys::int::Int;

pub use super::base_field::{BaseFieldData, ModulusChoice}; // ALIAS

/// The result of [`GivenCurve::describe`](crate::GivenCurve::describe): the invariants of a curve.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CurveData {
    /// The field of the curve.
    pub base_field: BaseFieldData,
    /// J2, J4, J6, J8, J10.
    pub igusa: [Element; 5],
    /// I2, I4, I6, I10; not in characteristic 2.
    pub igusa_clebsch: Option<[Element; 4]>,
    /// The absolute invariants of [`Invariants::Igusa`].
    pub absolute_igusa: [Element; 3],
    /// Those of [`Invariants::Streng`]; not in characteristic 2.
    pub absolute_streng: Option<[Element; 3]>,
    /// The G2 invariants of the LMFDB and of Magma; see [`Coordinates::G2`](crate::Coordinates::G2).
    pub g2: [Element; 3],
    /// Clebsch's A, B, C, D; not in characteristics 2, 3 and 5.
    pub clebsch: Option<[Element; 4]>,
    /// Kohel's I4·I6/I10, I2³·I4/I10, I2²·I6/I10; not in characteristic 2.
    pub absolute_kohel: Option<[Element; 3]>,
    /// Van Wamelen's I2⁵/I10, I2³·I4/I10, I2²·I6/I10; not in characteristic 2.
    pub absolute_wamelen: Option<[Element; 3]>,
    /// For an ordinary curve in characteristic 2.
    pub normal_form: Option<NormalForm>,
    /// Over a finite field, the Frobenius polynomial if it is known, from the constant term.
    pub frobenius: Option<[Int; 5]>,
    /// With it, the order of the Jacobian; or a claimed order that passed its checks.
    pub order: Option<Int>,
    /// With the Frobenius polynomial, the p-rank.
    pub p_rank: Option<usize>,
    /// If an order was claimed, whether it is proved. Otherwise it only passed the checks.
    pub proved: Option<bool>,
    /// The checks of a claimed order.
    pub checks: Vec<Check>,
    /// What is left out, one sentence for each thing.
    pub left_out: Vec<String>,
}

/// The form y² + y = a·x + b/x + c/(x + 1) of an ordinary curve in characteristic 2.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NormalForm {
    /// The symmetric functions s1, s2, s3 of a, b, c.
    pub moduli: [Element; 3],
    /// a, b, c, if they lie in the base field. They are the roots of x³ + s1·x² + s2·x + s3.
    pub coefficients: Option<[Element; 3]>,
}

/// The result of [`LiftBuilder::canonical_lift`](crate::LiftBuilder::canonical_lift).
///
/// Each coefficient of an element is a 2-adic number modulo 2^bits, whose denominator is a power of 2.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CanonicalLift {
    /// The field of the curve.
    pub base_field: BaseFieldData,
    /// The precision.
    pub bits: usize,
    /// The modulus of the base field with coefficients 0 and 1, from the constant term. t is a 2-adic root.
    pub modulus: Vec<Int>,
    /// Which absolute invariants are given.
    pub invariants: Invariants,
    /// Their values, in t.
    pub absolute: [Element; 3],
    /// The field over which h splits, if that is not the base field.
    pub splitting_field: Option<SplittingField>,
    /// λ0, λ1, λ∞ of y² = x(x − 1)(x − λ0)(x − λ1)(x − λ∞): in s if there is a splitting field, else in t.
    pub rosenhain: [Element; 3],
}

/// The extension that the Rosenhain invariants of a [`CanonicalLift`] lie in.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SplittingField {
    /// Its modulus with coefficients 0 and 1, from the constant term. s is a 2-adic root.
    pub modulus: Vec<Int>,
    /// The generator t of the base field, in s and modulo 2.
    pub t_modulo_2: Element,
}

/// The result of [`GivenCurve::endomorphism_ring`](crate::GivenCurve::endomorphism_ring).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct EndomorphismRing {
    /// The field of the curve.
    pub base_field: BaseFieldData,
    /// The Frobenius polynomial, from the constant term.
    pub frobenius: [Int; 5],
    /// Its CM field.
    pub field: CmField,
    /// The index of Z\[π, π̄\] in the maximal order.
    pub index: Int,
    /// Whether the ring is the maximal order; `None` if that was not decided.
    pub maximal: Option<bool>,
    /// The primes at which it is known not to be.
    pub not_maximal_at: Vec<Int>,
    /// The divisors of the index at which nothing is known: primes, unless they resist factoring.
    pub undecided_at: Vec<Int>,
    /// For each of them, why its test did not run.
    pub(crate) undecided_because: Vec<String>,
    /// How sure `maximal` is.
    pub certainty: Option<Certainty>,
    /// The tests that ran.
    pub checks: Vec<Check>,
    /// What is left out, one sentence for each thing.
    pub left_out: Vec<String>,
}
