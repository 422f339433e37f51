//! The request for the canonical lift of a given curve.

use super::given::GivenCurve;
use crate::arith::ground_field::Presented;
use crate::classpoly::invariants::Invariants;
use crate::context::Context;
use crate::curve::binary::Shape;
use crate::error::{Result, bail, ensure};
use crate::lift::canonical::{LiftMethod, canonical_lift};
use crate::results::element::Element;
use crate::results::given::{CanonicalLift, SplittingField};
use crate::sys::{int::Int, rational::Rational};

/// The limit on the precision in bits times the degree of the field over which h splits.
const MAX_BITS: usize = 1 << 25;
/// The limit on the precision in bits times the degree of the splitting field of h for [`LiftMethod::Agm`], whose time
/// is quadratic in the precision.
const MAX_AGM_BITS: usize = 1 << 16;

/// The exponents of the powers of 2 by which the lift scales the Rosenhain invariants: it gives λ0, λ1 and 4λ∞.
const ROSENHAIN_SHIFTS: [usize; 3] = [0, 0, 2];

/// The options for the canonical lift of a [`GivenCurve`].
#[derive(Clone, Debug)]
#[must_use]
pub struct LiftBuilder<'a> {
    curve: &'a GivenCurve,
    precision: usize,
    method: LiftMethod,
    invariants: Invariants,
}

impl GivenCurve {
    /// Starts the request for the canonical lift modulo 2^precision of an ordinary curve in characteristic 2.
    pub fn lift(&self, precision: usize) -> LiftBuilder<'_> {
        LiftBuilder { curve: self, precision, method: LiftMethod::default(), invariants: Invariants::default() }
    }
}

impl LiftBuilder<'_> {
    /// Chooses the equations of the lift, and how they are solved.
    pub fn method(self, method: LiftMethod) -> Self {
        Self { method, ..self }
    }

    /// Chooses the absolute invariants that the result gives.
    pub fn invariants(self, invariants: Invariants) -> Self {
        Self { invariants, ..self }
    }

    /// Returns the Rosenhain and absolute invariants of the lift, as polynomials in a 2-adic root of the modulus with
    /// coefficients 0 and 1.
    pub fn canonical_lift(&self, context: &Context) -> Result<CanonicalLift> {
        let moduli = self.curve.ordinary()?.moduli;
        let Some(kind) = self.invariants.absolute() else {
            bail!(
                Input,
                "a lift is given in absolute invariants, streng or igusa; theta class invariants belong to a CM field"
            )
        };
        let shifts = kind.shifts();
        let total_bits = if self.method == LiftMethod::Agm { MAX_AGM_BITS } else { MAX_BITS };
        let most = total_bits / (moduli.field().degree() * moduli.shape().splitting_degree());
        ensure!(
            (1..=most).contains(&self.precision),
            Input,
            "for this curve and method, the precision must be between 1 and {most}"
        );
        let lift = canonical_lift(&moduli, self.method, kind, self.precision + shifts[2].max(2), context)?;

        let splitting_field = (moduli.shape() != Shape::Split).then(|| SplittingField {
            modulus: lift.splitting_modulus.over_q().to_ints().unwrap_or_default(),
            t_modulo_2: Element::new(lift.generator_image.over_q().value),
        });
        Ok(CanonicalLift {
            base_field: self.curve.base.describe(),
            bits: self.precision,
            modulus: moduli.field().defining_polynomial(),
            invariants: self.invariants,
            absolute: [0, 1, 2].map(|k| self.unscaled(&lift.invariants[k], shifts[k])),
            splitting_field,
            rosenhain: [0, 1, 2].map(|k| self.unscaled(&lift.rosenhain[k], ROSENHAIN_SHIFTS[k])),
        })
    }

    /// Returns the element with these coefficients divided by 2^shift, to the precision that was asked for.
    fn unscaled(&self, coefficients: &[Int], shift: usize) -> Element {
        let unscaled = |c: &Int| Rational::new(c.low_bits(self.precision + shift), Int::power_of_two(shift));
        Element::new(coefficients.iter().map(unscaled))
    }
}
