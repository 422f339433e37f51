//! The endomorphism ring of a given curve, and the tests of it in characteristic 2.

use super::given::{GivenCurve, OrdinaryCurve};
use super::orders::FiniteCurve;
use crate::census::maximal::{Maximality, maximality};
use crate::checks::Certainty;
use crate::classpoly::job::{Components, Job, Method};
use crate::classpoly::pipeline::Plan;
use crate::classpoly::two_adic::component_of_curve;
use crate::cm::{CmField, Frobenius};
use crate::context::Context;
use crate::curve::endomorphisms::findings::{Findings, primitive_field};
use crate::curve::endomorphisms::odd;
use crate::error::{Result, bail};
use crate::results::given::EndomorphismRing;
use crate::run::runner::Resources;
use crate::run::units::duration;
use crate::sys::pari;

/// The seconds that `endomorphisms` spends on one test at most.
const TEST_SECONDS: f64 = 20.0;

/// What the Frobenius polynomial and the torsion points say of the endomorphism ring.
pub(super) struct TorsionTests {
    frobenius: Frobenius,
    pub(crate) field: CmField,
    tests: Maximality,
    /// The maximal curves have their moduli in F_(2^d), for the d of a CM type, and in no smaller field.
    has_right_field: bool,
}

impl OrdinaryCurve<'_> {
    pub(super) fn analyse(&self, max_seconds: f64, context: &Context) -> Result<TorsionTests> {
        let frobenius = self.frobenius(context)?;
        let field = primitive_field(&frobenius, || frobenius.field())?;
        let has_right_field =
            field.ordinary_types()?.iter().any(|cm_type| cm_type.degree == self.moduli.degree() as i64);
        let tests = maximality(self.equation, &frobenius, &field, max_seconds, context)?;
        Ok(TorsionTests { frobenius, field, tests, has_right_field })
    }

    fn findings(&self, context: &Context) -> Result<Findings> {
        let TorsionTests { frobenius, field, tests, has_right_field } = self.analyse(TEST_SECONDS, context)?;
        let too_long = |seconds| format!("the test would take over {}", duration(seconds));
        let mut findings = Findings::by_torsion(frobenius, field, tests, too_long);
        if !has_right_field && findings.failed.is_empty() {
            // That the field of moduli is wrong follows from the class groups.
            findings.is_maximal = Some(false);
            findings.certainty = Certainty::ProvedUnderGrh;
        }

        // Where the torsion is out of reach, the lift may still be tried on the class polynomials.
        let field = &findings.field;
        if findings.is_maximal.is_none()
            && let Ok(plan) = Plan::new(Job::new(field, Components::Each), Method::Analytic, Resources::default())
            && plan.seconds() <= 10.0 * TEST_SECONDS
        {
            let (polynomials, _) = plan.run(context)?;
            let moduli = self.moduli.descended();
            let component = component_of_curve(&moduli, &polynomials.components, field, polynomials.invariants)?;
            let method = "the canonical lift was compared with the roots of the class polynomials";
            findings.decide(component.is_some(), method);
        }
        Ok(findings)
    }
}

impl TorsionTests {
    /// Refuses a curve that is known not to be maximal.
    pub(super) fn require_maximal(&self) -> Result<()> {
        if self.has_right_field && self.tests.failed.is_empty() {
            return Ok(());
        }
        let place = if self.tests.failed.is_empty() {
            String::new()
        } else {
            format!(" at {}", pari::vector(&self.tests.failed).trim_matches(['[', ']']))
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
    /// For an ordinary curve over a finite field: the Frobenius polynomial, the CM field, the index of Z\[π, π̄\] in
    /// its maximal order, and the primes at which the endomorphism ring is not maximal. In odd characteristic,
    /// [`GivenCurve::describe`] must give the Frobenius polynomial.
    pub fn endomorphism_ring(&self, context: &Context) -> Result<EndomorphismRing> {
        let findings = match self.over_finite_field() {
            None => bail!(Input, "this needs a curve over a finite field; give its prime or its modulus"),
            Some(FiniteCurve::Binary(_)) => self.ordinary()?.findings(context)?,
            Some(FiniteCurve::Prime(curve)) => odd::findings(&curve, context)?,
            Some(FiniteCurve::Word(curve)) => odd::findings(&curve, context)?,
            Some(FiniteCurve::Extension(curve)) => odd::findings(&curve, context)?,
        };
        Ok(findings.into_result(self.base.describe()))
    }
}
