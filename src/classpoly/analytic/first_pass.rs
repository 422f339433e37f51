//! The precision for Streng's invariants, from a look at the period matrices of both CM types.
//!
//! A coefficient lies in Q(w), and its two real values belong to the two types. Let the largest be 2^S0 and 2^S1, and let
//! the ideal of the denominators have the norm 2^I. Then recognition needs S0 + max(S0, S1) + I bits of the first.
//!
//! Both sizes come from χ10, whose first term is near enough. With the Faltings height, so does the norm 𝒩 of the product
//! of all χ10 (see docs/proof.md). H1 has nearly that denominator, but Ĥ2 and Ĥ3 have each of its primes once more. That part
//! is a fit, over about a thousand orbits of random fields. No result depends on any of this.

use std::f64::consts::{LN_2, PI};

use crate::classpoly::height::SPARE_BITS;
use crate::cm::{CmField, CmPoint};
use crate::error::Result;

/// The fit has a standard deviation of 5%, and too few bits cost the whole job again.
const MARGIN: f64 = 1.12;

/// In a small set of points, each growth of the denominator is a larger share of the whole, and needs more to be seen.
const MARGIN_BITS: usize = 32;

/// What the points of one Galois orbit tell, in bits.
#[derive(Clone, Copy, Default)]
pub(super) struct Sizes {
    points: f64,
    /// The sum of the logarithms of |χ10|·(det Im τ)⁵.
    cusp_form: f64,
    /// The largest logarithm of 1/|χ10|. So much larger than i1 are i2 and i3.
    largest_pole: f64,
}

impl Sizes {
    /// From reduced points, each with the number of points that it stands for.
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

    /// S. On average, i1 is about half of 1/(|χ10|·(det Im τ)⁵).
    fn largest_coefficient(self) -> f64 {
        self.largest_pole - self.cusp_form - self.points
    }
}

/// For one orbit.
#[derive(Clone, Copy)]
pub(super) struct Estimate {
    pub(super) bits: usize,
    /// S1 − S0, if that is positive.
    pub(super) excess_of_conjugates: usize,
}

/// Which orbit of the other type is the conjugate of this one is not known, so the worst is taken each time.
pub(super) fn estimate(field: &CmField, own: Sizes, of_other_type: &[Sizes]) -> Result<Estimate> {
    let estimates = field.estimates()?;
    let largest = |value: fn(&Sizes) -> f64| of_other_type.iter().map(value).fold(f64::MIN, f64::max);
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
