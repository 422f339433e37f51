//! The height of class polynomials, and so the precision that a job needs.
//!
//! Each set of invariants states fits to computed polynomials. They steer the first precision, the choice of an engine
//! and what the user is told. No result depends on them.

use super::invariants::ClassInvariants;
use super::invariants::definition::{Fit, HeightModel};
use crate::cm::{CmField, Estimates};
use crate::context::Context;
use crate::error::{Result, bail};

/// Recognition confirms each of the two coordinates of a coefficient by this many bits.
pub(crate) const SPARE_BITS: usize = 64;

/// The bits that are added to every first precision. Below degree 50 or so the fits have a larger spread, and a
/// margin costs nothing.
const MARGIN_BITS: usize = 384;

/// The expected heights for one field and one set of invariants.
#[derive(Clone, Copy)]
pub(crate) struct Heights {
    estimates: Estimates,
    invariants: ClassInvariants,
    model: &'static HeightModel,
}

impl Heights {
    pub(crate) fn new(field: &CmField, invariants: ClassInvariants) -> Result<Self> {
        Ok(Self { estimates: field.estimates()?, invariants, model: &invariants.definition().heights })
    }

    /// Returns the value of a fit for a set of `degree` CM points, with the measured factor of the invariants.
    fn fitted(&self, fit: &Fit, degree: f64) -> f64 {
        let factor = if self.invariants.separator == 0 { self.model.factor } else { self.model.factor_with_separator };
        let Estimates { faltings_height, reflex_slope, splitting_of_two, .. } = self.estimates;
        let for_each_point = faltings_height * (fit.faltings + fit.small_degree / degree.sqrt())
            + fit.constant
            + fit.reflex_slope * reflex_slope
            + fit.splitting_of_two * splitting_of_two;
        factor * for_each_point.max(fit.least) * degree
    }

    /// Returns the expected bits of the largest numerator, for the polynomials of so many points.
    pub(crate) fn height(&self, degree: f64) -> f64 {
        self.fitted(&self.model.height, degree)
    }

    /// Returns a number of bits that the numerators for so many points seldom exceed, with the spare bits added.
    pub(crate) fn bound(&self, degree: usize) -> usize {
        (self.model.margin * self.height(degree as f64)) as usize + SPARE_BITS + MARGIN_BITS / 2
    }

    /// Returns the bits that recognition needs for so many points. That is twice the height, less what the ideal of the
    /// denominator saves.
    pub(crate) fn bits(&self, degree: f64) -> f64 {
        self.model.margin * self.fitted(&self.model.precision, degree)
    }

    /// Returns the first precision to try for so many points, in bits.
    pub(crate) fn precision(&self, degree: usize) -> usize {
        self.bits(degree as f64) as usize + 2 * SPARE_BITS + MARGIN_BITS
    }

    /// Returns the bytes of the exact polynomials of so many points, if each coefficient had twice the height.
    pub(crate) fn bytes(&self, degree: f64) -> f64 {
        self.invariants.count(None) as f64 * degree * 2.0 * self.height(degree) / 8.0
    }

    /// Returns the bytes of the approximate polynomials of so many points, at the precision of recognition.
    pub(crate) fn product_bytes(&self, degree: f64) -> f64 {
        self.invariants.count(None) as f64 * degree * self.bits(degree) / 8.0
    }
}

/// Runs `attempt` at the estimated number of bits, and then at growing precisions until it succeeds.
/// Each precision is a multiple of 64.
pub(crate) fn with_enough_bits<T>(
    estimate: usize,
    context: &Context,
    mut attempt: impl FnMut(usize) -> Result<Option<T>>,
) -> Result<T> {
    let mut bits = estimate;
    let mut growths = [107, 115, 130, 150, 150, 200].into_iter();
    loop {
        if let Some(result) = attempt(bits.next_multiple_of(64))? {
            return Ok(result);
        }
        let Some(percent) = growths.next() else {
            bail!(Check, "the coefficients were not recognised, even at seven times the expected precision")
        };
        bits = bits * percent / 100 + 128;
        context.note(format!("the precision was too low; going on to {} bits", bits.next_multiple_of(64)))?;
    }
}
