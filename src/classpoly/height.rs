//! The height of class polynomials, and so the precision that a job needs.
//!
//! The constants are fits to computed polynomials. They steer the first precision, the choice of an engine and
//! what the user is told; no result depends on them.

use super::invariants::{ClassInvariants, Invariants};
use crate::cm::{CmField, Estimates};
use crate::context::Context;
use crate::error::{Result, bail};

/// Recognition confirms each of the two coordinates of a coefficient by this many bits.
pub(crate) const SPARE_BITS: usize = 64;

/// Below degree 50 or so the fit has a larger spread, and a margin costs nothing.
const MARGIN_BITS: usize = 384;

/// The bits for each of n points, as a linear form in the [`Estimates`] of the field.
///
/// Both the denominator and the size of the roots come from a modular form, and together they make up the Faltings
/// height of the Jacobians, which is the same for all of them.
struct Fit {
    /// Times the Faltings height.
    faltings: f64,
    /// Times the Faltings height over √n.
    small_degree: f64,
    constant: f64,
    /// For the primes that divide the denominator for one CM type only.
    reflex_slope: f64,
    /// The prime 2 lowers the Faltings height, but it is no part of the denominator of a theta class invariant.
    splitting_of_two: f64,
    /// For the smallest fields.
    least: f64,
}

/// The four fits are least squares over about a hundred fields each, of degrees from 12 to 1,624.
const STRENG_HEIGHT: Fit = Fit {
    faltings: 18.73,
    small_degree: 6.76,
    constant: -5.74,
    reflex_slope: 6.59,
    splitting_of_two: 0.0,
    least: 24.0,
};
const STRENG_PRECISION: Fit =
    Fit { faltings: 21.78, small_degree: 10.6, constant: 8.52, reflex_slope: 4.87, splitting_of_two: 0.0, least: 44.0 };
const THETA_HEIGHT: Fit = Fit {
    faltings: 1.325,
    small_degree: 2.32,
    constant: -0.914,
    reflex_slope: 0.254,
    splitting_of_two: 1.03,
    least: 2.5,
};
const THETA_PRECISION: Fit = Fit {
    faltings: 1.537,
    small_degree: 3.23,
    constant: -0.144,
    reflex_slope: 0.237,
    splitting_of_two: 1.0,
    least: 4.0,
};

/// The expected heights for one field and one set of invariants.
#[derive(Clone, Copy)]
pub(crate) struct Heights {
    estimates: Estimates,
    invariants: ClassInvariants,
}

impl Heights {
    pub(crate) fn new(field: &CmField, invariants: ClassInvariants) -> Result<Self> {
        Ok(Self { estimates: field.estimates()?, invariants })
    }

    /// The value of the fit that belongs to the invariants, for a set of `degree` CM points.
    fn fitted(&self, streng: &Fit, theta: &Fit, degree: f64) -> f64 {
        // The factors are measured.
        let (fit, factor) = match (self.invariants.kind, self.invariants.separator) {
            (Invariants::Streng, 0) => (streng, 1.0),
            (Invariants::Streng, _) => (streng, 1.9),
            (Invariants::Igusa, _) => (streng, 3.7),
            (Invariants::Theta, 0) => (theta, 1.0),
            (Invariants::Theta, _) => (theta, 3.1),
        };
        let Estimates { faltings_height, reflex_slope, splitting_of_two, .. } = self.estimates;
        let for_each_point = faltings_height * (fit.faltings + fit.small_degree / degree.sqrt())
            + fit.constant
            + fit.reflex_slope * reflex_slope
            + fit.splitting_of_two * splitting_of_two;
        factor * for_each_point.max(fit.least) * degree
    }

    /// A second try costs far more than a few bits, so the fits are raised by a little more than their spread.
    /// Absolute invariants need more: over Z_2 they are scaled by powers of 2, which the fit does not count.
    fn margin(&self) -> f64 {
        if self.invariants.has_level_structure() { 1.06 } else { 1.13 }
    }

    /// The bits in the largest numerator.
    pub(crate) fn height(&self, degree: f64) -> f64 {
        self.fitted(&STRENG_HEIGHT, &THETA_HEIGHT, degree)
    }

    /// A height that is seldom exceeded, with the spare bits.
    pub(crate) fn bound(&self, degree: usize) -> usize {
        (self.margin() * self.height(degree as f64)) as usize + SPARE_BITS + MARGIN_BITS / 2
    }

    /// The bits that recognition needs: twice the height, less what the ideal of the denominator saves.
    pub(crate) fn bits(&self, degree: f64) -> f64 {
        self.margin() * self.fitted(&STRENG_PRECISION, &THETA_PRECISION, degree)
    }

    /// The first precision to try.
    pub(crate) fn precision(&self, degree: usize) -> usize {
        self.bits(degree as f64) as usize + 2 * SPARE_BITS + MARGIN_BITS
    }

    /// The bytes of three polynomials at twice the height.
    pub(crate) fn bytes(&self, degree: f64) -> f64 {
        3.0 * degree * 2.0 * self.height(degree) / 8.0
    }

    /// The bytes of three approximate polynomials.
    pub(crate) fn product_bytes(&self, degree: f64) -> f64 {
        3.0 * degree * self.bits(degree) / 8.0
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
