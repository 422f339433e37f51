//! The order of the Jacobian of a given curve: found where that is cheap, and checked where it is claimed.

use super::given::{ByField, GivenCurve};
use crate::arith::extension::Extension;
use crate::arith::finite::PrimeField;
use crate::arith::finite::binary::BinaryField;
use crate::arith::finite::word_field::WordField;
use crate::arith::ring::Ring;
use crate::context::Context;
use crate::curve::Equation;
use crate::curve::orders::claim::Verdict;
use crate::curve::orders::counting::{COUNTING_BITS, ODD_EXTENSION_BITS, is_countable};
use crate::curve::orders::known::{Known, without_counting};
use crate::curve::orders::subfield::Presented;
use crate::error::{ErrorKind, Result, ensure, error};
use crate::sys::int::Int;

/// Up to this degree, an ordinary curve in characteristic 2 is lifted to count its points.
const LIFTING_DEGREE: usize = 64;

/// Over a field of up to this many bits, points are counted whatever the curve.
const QUICK_COUNT_BITS: usize = ODD_EXTENSION_BITS;

/// A curve over the fastest form of its finite field. In odd characteristic h is zero.
pub(crate) enum FiniteCurve {
    Prime(Equation<PrimeField>),
    Binary(Equation<BinaryField>),
    Word(Equation<WordField>),
    Extension(Equation<Extension<PrimeField>>),
}

/// The outcome of the search for a Frobenius polynomial.
pub(crate) enum Count {
    Done(Known),
    /// With the reason.
    LeftOut(String),
}

/// y² + h·y = f becomes y² = f + h²/4.
fn with_completed_square<F: Ring>(curve: &Equation<F>) -> Equation<F> {
    Equation::plain(&curve.f + curve.h.square().map(curve.field(), |c| c / 4))
}

/// The same curve over a [`WordField`], if its odd characteristic is small enough.
pub(crate) fn in_words<F: Presented>(curve: &Equation<F>) -> Option<Equation<WordField>> {
    let field = WordField::new(&curve.field().prime(), &curve.field().defining_polynomial())?;
    Some(curve.map(&field, |c| field.image_of(&c)))
}

/// By the families whose order is known, or else by counting points.
pub(crate) fn count<F: Presented>(curve: &Equation<F>, context: &Context) -> Result<Count> {
    let field = curve.field();
    if field.order().bits() > QUICK_COUNT_BITS
        && let Some(known) = without_counting(curve, context)?
    {
        return Ok(Count::Done(known));
    }
    if is_countable(&field.prime(), field.absolute_degree()) {
        return Ok(Count::Done(Known {
            frobenius: curve.frobenius()?,
            method: "counting points".into(),
            is_proved: true,
        }));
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

impl GivenCurve {
    /// `None` over Q.
    pub(super) fn over_finite_field(&self) -> Option<FiniteCurve> {
        Some(match &self.equation {
            ByField::Rationals(_) => return None,
            ByField::Prime(curve) => FiniteCurve::Prime(with_completed_square(curve)),
            ByField::Binary(curve) => FiniteCurve::Binary(curve.clone()),
            ByField::Extension(curve) => {
                let curve = with_completed_square(curve);
                in_words(&curve).map_or(FiniteCurve::Extension(curve), FiniteCurve::Word)
            }
        })
    }

    /// The Frobenius polynomial of `curve`, which is this one over its finite field.
    pub(crate) fn count(&self, curve: &FiniteCurve, context: &Context) -> Result<Count> {
        let outcome = match curve {
            FiniteCurve::Prime(curve) => count(curve, context)?,
            FiniteCurve::Binary(curve) => count(curve, context)?,
            FiniteCurve::Word(curve) => count(curve, context)?,
            FiniteCurve::Extension(curve) => count(curve, context)?,
        };
        let (Count::LeftOut(_), Ok(curve)) = (&outcome, self.ordinary()) else { return Ok(outcome) };
        if curve.moduli.field().degree() > LIFTING_DEGREE {
            return Ok(outcome);
        }
        match curve.frobenius(context) {
            Ok(frobenius) => {
                Ok(Count::Done(Known { frobenius, method: "the canonical lift".into(), is_proved: false }))
            }
            Err(error) if error.kind() == ErrorKind::Input => {
                Ok(Count::LeftOut(format!("the canonical lift does not give them, as {error}")))
            }
            Err(error) => Err(error),
        }
    }

    /// What can be shown of a claimed order. A wrong one is an error.
    pub(super) fn judge_order(&self, order: &Int, context: &Context) -> Result<Verdict> {
        let curve = self.over_finite_field();
        let curve = curve.ok_or_else(|| error!(Input, "only a Jacobian over a finite field has an order to check"))?;
        ensure!(*order > 0, Input, "the order must be positive");
        let p = self.base.describe().characteristic;
        let count = self.count(&curve, context)?;
        if let Count::Done(Known { frobenius, .. }) = &count {
            let points = frobenius.order();
            ensure!(points == *order, Check, "the order is wrong: the Jacobian has {points} points");
        }
        match (count, &curve) {
            (Count::Done(known), _) if known.is_proved => Verdict::by_frobenius(known, &p, context),
            (_, FiniteCurve::Prime(curve)) => Verdict::by_points(order, curve, &p, context),
            (_, FiniteCurve::Binary(curve)) => Verdict::by_points(order, curve, &p, context),
            (_, FiniteCurve::Word(curve)) => Verdict::by_points(order, curve, &p, context),
            (_, FiniteCurve::Extension(curve)) => Verdict::by_points(order, curve, &p, context),
        }
    }
}
