//! Requests for the curves y² = x⁵ + a·x of Q(ζ8).

use super::CurveBuilder;
use crate::classpoly::job::Method;
use crate::cm::Frobenius;
use crate::cm_curves::Curve;
use crate::cm_curves::base::FieldOfDefinition;
use crate::cm_curves::zeta8;
use crate::context::Context;
use crate::error::{Result, ensure};

impl CurveBuilder<'_> {
    fn require_no_polynomials(&self) -> Result<()> {
        ensure!(
            self.polynomials.is_none()
                && self.least_degree.is_none()
                && self.invariants.is_none()
                && self.method == Method::Auto,
            Input,
            "the curves of Q(zeta8) are built without class polynomials, so no option for those applies"
        );
        Ok(())
    }

    pub(super) fn zeta8_over_random_primes(&self, bits: usize, count: usize, context: &Context) -> Result<Vec<Curve>> {
        self.require_no_polynomials()?;
        zeta8::over_random_primes(bits, &self.conditions, self.model, count, context)
    }

    pub(super) fn zeta8_over_given_field(
        &self,
        base: &FieldOfDefinition,
        count: usize,
        context: &Context,
    ) -> Result<Vec<Curve>> {
        self.require_no_polynomials()?;
        zeta8::over_prime(&base.size(), &self.conditions, self.model, count, context)
    }

    pub(super) fn zeta8_with_frobenius(&self, chi: &Frobenius, count: usize, context: &Context) -> Result<Vec<Curve>> {
        self.require_no_polynomials()?;
        zeta8::with_frobenius(chi, &self.conditions, self.model, count, context)
    }
}
