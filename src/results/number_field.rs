//! Curves of genus 2 over Q and over quadratic fields.

use super::element::Element;
use crate::cm::CmField;
use crate::curve::minimal_models::{MinimalModel, Number};
use crate::sys::int::Int;

/// A curve y² + h·y = f over the integers of Q or of a quadratic field Q(w), with small coefficients.
///
/// Each [`Element`] in it is a polynomial in w.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NumberFieldCurve {
    /// The curve is defined over Q(w), where w² is this squarefree integer. It is `None` for a curve over Q.
    pub w_squared: Option<Int>,
    /// This is the polynomial f of the equation y² + h·y = f, listed from the constant term.
    pub f: Vec<Element>,
    /// This is the polynomial h of the equation y² + h·y = f, listed from the constant term.
    pub h: Vec<Element>,
    /// This is the discriminant of the equation, which is its Igusa invariant J10.
    pub discriminant: Element,
    /// This is `true` if no equation of a quadratic twist has a discriminant of smaller norm. If that is not sure, it
    /// is `false`, and [`left_out`](Self::left_out) says why.
    pub minimal: bool,
    /// Each of these sentences names one thing that was left out in the search for the smallest equation.
    pub left_out: Vec<String>,
}

/// The curves over Q or over a quadratic field that have CM by the maximal order of a given field.
///
/// [`CmField::curves_over_rationals`] and [`CmField::curves_over_reflex_field`] return it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CmCurves {
    /// The curves have CM by the maximal order of this field.
    pub field: CmField,
    /// The list holds one curve with CM by the maximal order for each isomorphism class over C.
    pub curves: Vec<NumberFieldCurve>,
    /// Each of these sentences names one thing that the list of curves leaves out.
    pub left_out: Vec<String>,
}

/// Returns the number `x` of Q or of a quadratic field Q(w) as a polynomial in w.
pub(crate) fn element_in_w(x: &Number) -> Element {
    Element::new(x.lift().value)
}

impl NumberFieldCurve {
    /// Returns the equation of `model` as plain values, with a sentence for each doubt that it is the smallest.
    pub(crate) fn new(model: &MinimalModel) -> Self {
        let mut left_out: Vec<String> =
            model.doubts.iter().map(|doubt| format!("whether the model is minimal: {doubt}")).collect();
        if model.automorphisms > 2 {
            left_out.push("the twists that are not quadratic, of which one may be smaller".into());
        }
        Self {
            w_squared: Some(model.radicand.clone()).filter(|radicand| *radicand != 1),
            f: model.equation.f.coefficients().map(|c| element_in_w(&c)).collect(),
            h: model.equation.h.coefficients().map(|c| element_in_w(&c)).collect(),
            discriminant: element_in_w(&model.discriminant),
            minimal: model.doubts.is_empty(),
            left_out,
        }
    }
}
