//! A curve that is computed from its invariants.

use super::base_field::BaseFieldData;
use super::element::Element;
use super::given::NormalForm;
use super::number_field::NumberFieldCurve;
use crate::sys::int::Int;

/// The result of [`BaseField::curve_with_invariants`](crate::BaseField::curve_with_invariants): y² + h·y = f.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reconstruction {
    /// The field of the curve.
    pub base_field: BaseFieldData,
    /// f, from the constant term.
    pub f: Vec<Element>,
    /// h, which is zero in odd characteristic.
    pub h: Vec<Element>,
    /// The f of the other twists that have the same h. In odd characteristic these are all.
    pub twists: Vec<Vec<Element>>,
    /// Every other curve with these invariants, up to isomorphism over the base field. Those of `twists` come first.
    pub other_twists: Vec<Twist>,
    /// The number of automorphisms of the curve over a finite base field.
    pub automorphisms: Option<usize>,
    /// Their number over the algebraic closure.
    pub geometric_automorphisms: usize,
    /// J2, J4, J6, J8, J10 of this equation.
    pub igusa: [Element; 5],
    /// For an ordinary curve in characteristic 2.
    pub normal_form: Option<NormalForm>,
    /// Over Q, the same equation with its field and its discriminant. If there is an obstruction, that field is Q(w),
    /// and all elements of this result are polynomials in w. The twists are infinitely many, and none is listed.
    pub model: Option<NumberFieldCurve>,
    /// Over Q, the places at which Mestre's conic has no point: primes, and last 0 for the real place. The curve has a
    /// model over Q exactly if there are none.
    pub obstruction: Vec<Int>,
    /// For absolute invariants, a sentence with the formulas by which they were read.
    pub read_as: Option<String>,
    /// What is left out, one sentence for each thing.
    pub left_out: Vec<String>,
}

/// A twist y² + h·y = f of a [`Reconstruction`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Twist {
    /// f, from the constant term.
    pub f: Vec<Element>,
    /// h. It differs from that of the curve only in characteristic 2, and only if the twist has no model with that one.
    pub h: Vec<Element>,
    /// The number of automorphisms over the base field.
    pub automorphisms: usize,
}
