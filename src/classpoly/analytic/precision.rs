//! Estimates the precision that Streng's invariants need, from the period matrices of both CM types.
//!
//! A coefficient lies in Q(w), and its two real values belong to the two types. Let the largest be 2^S0 and 2^S1, and
//! let the ideal of the denominators have the norm 2^I. Then recognition needs S0 + max(S0, S1) + I bits of the first.
//!
//! Both sizes come from χ10, whose first term is near enough. With the Faltings height, so does the norm 𝒩 of the
//! product of all χ10 (see docs/proof.md). H1 has nearly that denominator, but Ĥ2 and Ĥ3 have each of its primes once
//! more. That part is a fit, over about a thousand orbits of random fields. No result depends on any of this.

use std::f64::consts::{LN_2, PI};

use crate::classpoly::height::SPARE_BITS;
use crate::cm::{CmField, CmPoint};
use crate::error::Result;

/// The factor by which the estimated precision is raised. The fit has a standard deviation of 5%, and with too few bits
/// the whole job must be done again.
const MARGIN: f64 = 1.12;

/// The bits that are added to the estimated precision. They matter for a small orbit, where each new factor of the
/// denominator is a larger share of the whole, and needs more bits to be recognised.
const MARGIN_BITS: usize = 32;

/// The approximate size of the cusp form χ10 over one Galois orbit of CM points. Logarithms are to the base 2.
#[derive(Clone, Copy, Default)]
pub(super) struct OrbitSizes {
    /// The number of CM points in the orbit.
    points: f64,
    /// The sum of log(|χ10(τ)|·(det Im τ)⁵) over the period matrices τ of the orbit.
    cusp_form: f64,
    /// The largest value of log(1/|χ10(τ)|) in the orbit. The invariants i2 and i3 exceed i1 by about that many bits.
    largest_pole: f64,
}

impl OrbitSizes {
    /// Adds up the sizes over reduced CM points. Each comes with the number of points that it stands for: 1 if it is
    /// real, and 2 if it also stands for its complex conjugate.
    pub(super) fn new<'a>(points: impl Iterator<Item = (&'a CmPoint, usize)>) -> Self {
        let mut sizes = Self::default();
        for (point, count) in points {
            let tau = point.approximation();
            let [y11, y12, y22] = tau.y;
            // χ10 = q11·q22·(q12 − 2 + 1/q12) + …, and the bracket is −4·sin²(π·τ12).
            let q12 = (-2.0 * PI * y12.abs()).exp();
            let bracket = (1.0 - 2.0 * q12 * (2.0 * PI * tau.x[1]).cos() + q12 * q12).max(1e-12);
            let pole = 2.0 * PI * (y11 + y22 - y12.abs()) / LN_2 - bracket.log2();
            sizes.points += count as f64;
            sizes.cusp_form += count as f64 * (5.0 * (y11 * y22 - y12 * y12).log2() - pole);
            sizes.largest_pole = sizes.largest_pole.max(pole);
        }
        sizes
    }

    /// Returns the estimated bits before the point of the largest coefficient of the orbit's class polynomials. On
    /// average, i1 is about half of 1/(|χ10|·(det Im τ)⁵).
    fn largest_coefficient(self) -> f64 {
        self.largest_pole - self.cusp_form - self.points
    }
}

/// The precision that the class polynomials of one Galois orbit are expected to need.
#[derive(Clone, Copy)]
pub(super) struct Estimate {
    /// The first precision to try, in bits.
    pub(super) bits: usize,
    /// The bits by which the coefficients are larger at the other real place of Q(w), or 0 if they are smaller there.
    pub(super) excess_of_conjugates: usize,
}

/// Returns the precision for the Galois orbit that has the sizes `own`, given the sizes of all orbits of the other CM
/// type. It is not known which of those is conjugate to this one, so the worst case is taken for each quantity.
pub(super) fn estimate(field: &CmField, own: OrbitSizes, of_other_type: &[OrbitSizes]) -> Result<Estimate> {
    let estimates = field.estimates()?;
    let largest = |value: fn(&OrbitSizes) -> f64| of_other_type.iter().map(value).fold(f64::MIN, f64::max);
    let own_size = own.largest_coefficient();
    let other_size = largest(|sizes| sizes.largest_coefficient());

    // For each point, and up to a constant: log 𝒩, and I.
    let norm = 20.0 * estimates.faltings_height + (own.cusp_form + largest(|sizes| sizes.cusp_form)) / own.points;
    // Where the reduction at 2 is ordinary, nothing cancels the power of 2 in Streng's invariants.
    let denominator = norm * (0.74 + 0.14 * estimates.reflex_slope) + 8.55 * estimates.faltings_height
        - 0.31 * (other_size - own_size) / own.points
        - 1.35 * estimates.ramification_at_two
        + if estimates.is_split_at_two { -7.5 } else { -13.5 };

    let bits = own_size + own_size.max(other_size) + own.points * denominator.max(8.0) + 2.0 * SPARE_BITS as f64;
    Ok(Estimate {
        bits: (MARGIN * bits) as usize + MARGIN_BITS,
        excess_of_conjugates: (other_size - own_size) as usize,
    })
}
