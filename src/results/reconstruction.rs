//! A curve that is computed from its invariants, with its twists.

use super::base_field::BaseFieldData;
use super::element::Element;
use super::given::NormalForm;
use super::number_field::NumberFieldCurve;
use crate::sys::int::Int;

/// A curve y² + h·y = f with given invariants, which
/// [`BaseField::reconstruction`](crate::BaseField::reconstruction) returns.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reconstruction {
    /// The invariants were given in this field.
    pub base_field: BaseFieldData,
    /// This is the polynomial f of the equation y² + h·y = f, listed from the constant term.
    pub f: Vec<Element>,
    /// This is the polynomial h of the equation y² + h·y = f, listed from the constant term. It is zero in odd
    /// characteristic.
    pub h: Vec<Element>,
    /// The list holds the polynomial f of each other twist y² + h·y = f that has the same h as the curve. In odd
    /// characteristic these are all the other twists.
    pub twists: Vec<Vec<Element>>,
    /// Over a finite field, the list holds every other curve with these invariants, up to isomorphism over that field.
    /// The curves of [`twists`](Self::twists) come first.
    pub other_twists: Vec<Twist>,
    /// The curve has this number of automorphisms over a finite base field. It is `None` over Q.
    pub automorphisms: Option<usize>,
    /// The curve has this number of automorphisms over the algebraic closure of the base field.
    pub geometric_automorphisms: usize,
    /// These are Igusa's invariants J2, J4, J6, J8, J10 of the equation y² + h·y = f.
    pub igusa: [Element; 5],
    /// An ordinary curve in characteristic 2 has this normal form. It is `None` for any other curve.
    pub normal_form: Option<NormalForm>,
    /// Over Q, this is the equation y² + h·y = f together with its field and its discriminant. It is `None` over a
    /// finite field.
    ///
    /// If there is an [`obstruction`](Self::obstruction), the field of the equation is a quadratic field Q(w), and all
    /// elements of this result are polynomials in w. The twists over Q are infinitely many, and none is listed.
    pub model: Option<NumberFieldCurve>,
    /// Over Q, Mestre's conic has no point at these places: primes, and last 0 for the real place. The curve has a
    /// model over Q exactly if the list is empty. Over a finite field it always is.
    pub obstruction: Vec<Int>,
    /// If absolute invariants were given, this sentence states the formulas by which they were read.
    pub read_as: Option<String>,
    /// Each of these sentences names one thing that the result leaves out.
    pub left_out: Vec<String>,
}

/// A twist y² + h·y = f of the curve of a [`Reconstruction`] over a finite field.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Twist {
    /// This is the polynomial f of the twist y² + h·y = f, listed from the constant term.
    pub f: Vec<Element>,
    /// This is the polynomial h of the twist y² + h·y = f, listed from the constant term. It differs from the h of the
    /// reconstructed curve only in characteristic 2, and only if the twist has no model with that h.
    pub h: Vec<Element>,
    /// The twist has this number of automorphisms over the base field.
    pub automorphisms: usize,
}
