//! The request for the endomorphism ring of a given curve.

use super::given::GivenCurve;
use crate::arith::finite::choice::{AnyField, with_field};
use crate::cm::{CmField, Frobenius};
use crate::cm_curves::recognition::{is_cm_point, lifts_to_cm_point};
use crate::context::Context;
use crate::curve::binary::OrdinaryCurve;
use crate::curve::endomorphisms::order::EndomorphismOrder;
use crate::curve::endomorphisms::{binary, odd};
use crate::error::{Result, bail};
use crate::format::write::value::Value;
use crate::lift::point_counting::frobenius_by_lifting;
use crate::results::given::EndomorphismRing;
use crate::sys::{pari, zpoly};

/// Returns the primitive CM field of a curve with the Frobenius polynomial `frobenius`, or an error that says why it
/// has none. The field is found from `over_subfield`, the polynomial of a model over a subfield, or of the curve
/// itself.
fn primitive_field(frobenius: &Frobenius, over_subfield: &Frobenius) -> Result<CmField> {
    let name = format!("the Frobenius polynomial is {}", Value::from(frobenius).text());
    if !zpoly::is_irreducible(&frobenius.coefficients())? {
        bail!(Input, "{name}, which is reducible, so the Jacobian is not simple and has no quartic CM field");
    }
    over_subfield.field().map_err(|error| error.at(name))
}

impl OrdinaryCurve {
    /// Returns what torsion points and the field of moduli show of the endomorphism ring, without class polynomials.
    /// A test that would take more than `max_seconds` is left out. It fails if the curve has no primitive CM field.
    pub(super) fn analyse(&self, max_seconds: f64, context: &Context) -> Result<EndomorphismOrder> {
        let frobenius = self.frobenius(frobenius_by_lifting, context)?;
        let field = primitive_field(&frobenius, &frobenius)?;
        binary::by_torsion(self, frobenius, field, max_seconds, context)
    }
}

impl EndomorphismOrder {
    /// Fails if the ring is known not to be maximal. A ring that is not decided passes.
    pub(super) fn require_maximal(&self) -> Result<()> {
        if self.is_maximal != Some(false) {
            return Ok(());
        }
        let place = match &self.not_maximal_at[..] {
            [] => String::new(),
            primes => format!(" at {}", pari::vector(primes).trim_matches(['[', ']'])),
        };
        bail!(
            Input,
            "the endomorphism ring of the curve is not maximal{place}; its CM field is {}, which you can give in \
             place of the curve",
            self.field
        )
    }
}

impl GivenCurve {
    /// Returns what can be found out about the endomorphism ring of an ordinary curve over a finite field: the
    /// Frobenius polynomial, the CM field, the index of Z\[π, π̄\] in its maximal order, and the primes at which the
    /// ring is not maximal. In odd characteristic, [`GivenCurve::describe`] must give the Frobenius polynomial.
    pub fn endomorphism_ring(&self, context: &Context) -> Result<EndomorphismRing> {
        let order = match &self.base.finite_field {
            None => bail!(Input, "this needs a curve over a finite field; give its prime or its modulus"),
            Some(AnyField::Binary(_)) => {
                let curve = self.ordinary()?;
                let order = curve.analyse(binary::TEST_SECONDS, context)?;
                binary::with_class_polynomials(order, &curve.moduli, lifts_to_cm_point, context)?
            }
            Some(field) => with_field!(field, |field| {
                let curve = self.equation(field).with_completed_square();
                odd::endomorphism_order(&curve, primitive_field, is_cm_point, context)?
            }),
        };
        let index = order.frobenius.index(&order.field);
        let (undecided_at, undecided_because): (Vec<_>, _) = order.undecided_at.into_iter().unzip();
        let mut left_out: Vec<String> =
            undecided_at.iter().map(|divisor| format!("whether the ring is maximal at {divisor}")).collect();
        // Under a prime index there is no other order to choose from.
        if order.is_maximal == Some(false) && !index.is_probable_prime() {
            left_out.push("which order between Z[pi, pibar] and the maximal one the ring is".into());
        }
        Ok(EndomorphismRing {
            base_field: self.base.describe(),
            frobenius: order.frobenius.coefficients(),
            field: order.field,
            index,
            maximal: order.is_maximal,
            not_maximal_at: order.not_maximal_at,
            undecided_at,
            undecided_because,
            certainty: order.is_maximal.map(|_| order.certainty),
            checks: order.checks,
            left_out,
        })
    }
}
