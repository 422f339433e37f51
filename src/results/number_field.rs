//! Curves over Q and over quadratic fields.

use super::element::Element;
use crate::cm::CmField;
use crate::curve::minimal_models::{MinimalModel, Number};
use crate::sys::int::Int;

/// A curve y² + h·y = f over the integers of Q or of a quadratic field Q(w), with small coefficients.
/// Its elements are polynomials in w.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NumberFieldCurve {
    /// The squarefree w², or `None` over Q.
    pub w_squared: Option<Int>,
    /// f, from the constant term.
    pub f: Vec<Element>,
    /// h, from the constant term.
    pub h: Vec<Element>,
    /// The discriminant of this equation, which is its J10.
    pub discriminant: Element,
    /// Whether no equation of a quadratic twist is smaller in the norm of its discriminant. If that is not sure, it is
    /// `false`, and `left_out` says why.
    pub minimal: bool,
    /// What is left out, one sentence for each thing.
    pub left_out: Vec<String>,
}

/// The result of [`CmField::curves_over_rationals`] and of [`CmField::curves_over_reflex_field`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CmCurves {
    /// The CM field.
    pub field: CmField,
    /// The curves with CM by its maximal order, one for each isomorphism class over C.
    pub curves: Vec<NumberFieldCurve>,
    /// What the list leaves out, one sentence for each thing.
    pub left_out: Vec<String>,
}

pub(crate) fn element_in_w(x: &Number) -> Element {
    Element::new(x.lift().value)
}

impl NumberFieldCurve {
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
