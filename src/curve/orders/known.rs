//! The Frobenius polynomial of a given curve over a finite field, by the cheapest route that applies.
//!
//! | route | serves |
//! |---|---|
//! | counting points | small fields |
//! | counting points over a subfield | curves that come from a small subfield, up to a quadratic twist |
//! | Weil numbers | the twists of y² = x⁵ + 1 and of y² = x⁵ + x |
//! | the canonical lift | ordinary curves in characteristic 2 |

use super::counting::{COUNTING_BITS, ODD_EXTENSION_BITS, is_countable};
use super::{octahedral, subfield, zeta5};
use crate::arith::finite::binary::BinaryField;
use crate::arith::ground_field::Presented;
use crate::cm::Frobenius;
use crate::context::Context;
use crate::curve::Equation;
use crate::curve::binary::{Moduli, OrdinaryCurve};
use crate::error::{ErrorKind, Result};

/// The largest degree of a binary field over which an ordinary curve is lifted to count its points.
const LIFTING_DEGREE: usize = 64;

/// The bits of the size of the largest field over which points are counted at once, without a search for a cheaper
/// route.
const QUICK_COUNT_BITS: usize = ODD_EXTENSION_BITS;

/// A function that finds the Frobenius polynomial of an ordinary curve in characteristic 2, with the given moduli, from
/// its canonical lift. It is an argument, because lifts belong to a higher layer.
type ByLifting = fn(&Equation<BinaryField>, &Moduli, &Context) -> Result<Frobenius>;

/// The Frobenius polynomial of a curve, and how it was found. It rests on the characteristic being a prime.
pub(crate) struct Known {
    pub(crate) frobenius: Frobenius,
    /// The method, in words that can follow "proved, by".
    pub(crate) method: String,
    /// Whether the method is a proof. Recognition from the digits of a canonical lift is not.
    pub(crate) is_proved: bool,
}

/// The outcome of the search for a Frobenius polynomial.
pub(crate) enum Count {
    /// The polynomial was found.
    Done(Known),
    /// The polynomial is out of reach, for the reason that these words give.
    LeftOut(String),
}

/// Returns the Frobenius polynomial of a curve that descends to a small subfield, or that is a twist of y² = x⁵ + 1 or
/// of y² = x⁵ + x. It returns `None` for any other curve. In odd characteristic h must be zero.
pub(super) fn without_counting<F: Presented>(curve: &Equation<F>, context: &Context) -> Result<Option<Known>> {
    if let Some(descent) = subfield::model_over_subfield(curve, context)? {
        let method = format!("counting points over the subfield of {} elements", descent.field().order());
        return Ok(Some(Known { frobenius: subfield::frobenius(curve, &descent, context)?, method, is_proved: true }));
    }
    let field = curve.field();
    if field.is_binary() {
        return Ok(None);
    }
    let igusa = curve.igusa();
    let (frobenius, model) = if octahedral::is_twist(&igusa) {
        (octahedral::frobenius(curve, &field.characteristic(), field.absolute_degree(), context)?, "x^5 + x")
    } else if zeta5::is_twist(&igusa) {
        (zeta5::frobenius(curve, &field.characteristic(), field.absolute_degree(), context)?, "x^5 + 1")
    } else {
        return Ok(None);
    };
    let method = format!("the Weil numbers of the twists of y^2 = {model}, of which points leave one");
    Ok(Some(Known { frobenius, method, is_proved: true }))
}

/// Returns the Frobenius polynomial of a curve, from a family whose orders are known or else by counting points, or
/// says why neither serves. In odd characteristic h must be zero.
pub(crate) fn count<F: Presented>(curve: &Equation<F>, context: &Context) -> Result<Count> {
    let field = curve.field();
    if field.order().bits() > QUICK_COUNT_BITS
        && let Some(known) = without_counting(curve, context)?
    {
        return Ok(Count::Done(known));
    }
    if is_countable(&field.characteristic(), field.absolute_degree()) {
        let frobenius = curve.frobenius()?;
        return Ok(Count::Done(Known { frobenius, method: "counting points".into(), is_proved: true }));
    }
    let no_subfield = "no model of the curve or of its quadratic twist was found over a small subfield";
    let no_family = "is not a twist of y^2 = x^5 + 1 or of y^2 = x^5 + x";
    let limit = if field.is_binary() {
        format!("up to degree {}, or {LIFTING_DEGREE} for an ordinary curve, and {no_subfield}", COUNTING_BITS - 1)
    } else if field.absolute_degree() == 1 {
        format!("for primes of up to {COUNTING_BITS} bits, and the curve {no_family}")
    } else {
        format!("over odd extensions of up to {ODD_EXTENSION_BITS} bits, {no_subfield}, and it {no_family}")
    };
    Ok(Count::LeftOut(format!("points are counted only {limit}")))
}

impl OrdinaryCurve {
    /// Returns the Frobenius polynomial over a field of any size: by counting points up to degree 16, and by
    /// `by_lifting` above it. The lift fails if the Jacobian is not absolutely simple.
    pub(crate) fn frobenius(&self, by_lifting: ByLifting, context: &Context) -> Result<Frobenius> {
        if self.moduli.field().degree() <= 16 {
            self.equation.frobenius()
        } else {
            by_lifting(&self.equation, &self.moduli, context)
        }
    }

    /// Returns the outcome of [`count`] for this curve. If that finds no polynomial and the degree of the field is at
    /// most [`LIFTING_DEGREE`], it tries `by_lifting`, whose result is not proved.
    pub(crate) fn count(&self, by_lifting: ByLifting, context: &Context) -> Result<Count> {
        let outcome = count(&self.equation, context)?;
        if matches!(outcome, Count::Done(_)) || self.moduli.field().degree() > LIFTING_DEGREE {
            return Ok(outcome);
        }
        match by_lifting(&self.equation, &self.moduli, context) {
            Ok(frobenius) => {
                Ok(Count::Done(Known { frobenius, method: "the canonical lift".into(), is_proved: false }))
            }
            Err(error) if error.kind() == ErrorKind::Input => {
                Ok(Count::LeftOut(format!("the canonical lift does not give them, as {error}")))
            }
            Err(error) => Err(error),
        }
    }
}
