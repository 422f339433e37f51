//! The Frobenius polynomial of a curve over a large field, where it is cheap.

use super::subfield::{self, Presented};
use super::{octahedral, zeta5};
use crate::cm::Frobenius;
use crate::context::Context;
use crate::curve::Equation;
use crate::error::Result;

/// The Frobenius polynomial of a curve, if the characteristic is a prime.
pub(crate) struct Known {
    pub(crate) frobenius: Frobenius,
    /// The words that follow "proved, by".
    pub(crate) method: String,
    /// It is not if it was recognised from the digits of a canonical lift.
    pub(crate) is_proved: bool,
}

/// `None` unless the curve descends to a small subfield, or is a twist of y² = x⁵ + 1 or of y² = x⁵ + x.
/// In odd characteristic h must be zero.
pub(crate) fn without_counting<F: Presented>(curve: &Equation<F>, context: &Context) -> Result<Option<Known>> {
    if let Some(descent) = subfield::descent(curve)? {
        let method = format!("counting points over the subfield of {} elements", descent.field().order());
        return Ok(Some(Known { frobenius: subfield::frobenius(curve, &descent, context)?, method, is_proved: true }));
    }
    let field = curve.field();
    if field.is_binary() {
        return Ok(None);
    }
    let igusa = curve.igusa();
    let (frobenius, model) = if octahedral::is_twist(&igusa) {
        (octahedral::frobenius(curve, &field.prime(), field.absolute_degree(), context)?, "x^5 + x")
    } else if zeta5::is_twist(&igusa) {
        (zeta5::frobenius(curve, &field.prime(), field.absolute_degree(), context)?, "x^5 + 1")
    } else {
        return Ok(None);
    };
    let method = format!("the Weil numbers of the twists of y^2 = {model}, of which points leave one");
    Ok(Some(Known { frobenius, method, is_proved: true }))
}
