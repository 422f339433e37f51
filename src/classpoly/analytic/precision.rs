//! Estimates the precision that Streng's invariants and derived functions need, from the period matrices of both CM
//! types.
//!
//! A coefficient lies in Q(w), and its two real values belong to the two types. Let the largest be 2^S0 and 2^S1, and
//! let the ideal of the denominators have the norm 2^I. Then recognition needs S0 + max(S0, S1) + I bits of the first.
//!
//! Both sizes come from χ10, whose first term is near enough. With the Faltings height, so does the norm 𝒩 of the
//! product of all χ10 (see docs/proof.md). H1 has nearly that denominator, but Ĥ2 and Ĥ3 have each of its primes once
//! more. That part is a fit, over about a thousand orbits of random fields. No result depends on any of this.

use std::f64::consts::{LN_2, PI};

use super::isogeny_walk::Functions;
use crate::arith::complex::real_balls::RealBall;
use crate::classpoly::height::SPARE_BITS;
use crate::classpoly::invariants::derived::DerivedFunctions;
use crate::classpoly::job::Job;
use crate::cm::{CmField, CmPoint, Estimates};
use crate::error::Result;
use crate::sys::ball::Real;

/// The factor by which the estimated precision is raised. The fit has a standard deviation of 5%, and with too few bits
/// the whole job must be done again.
const MARGIN: f64 = 1.12;

/// The same factor for derived functions. Their fit has a margin of its own, so this covers only the Faltings height.
const DERIVED_MARGIN: f64 = 1.02;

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

/// The values of derived functions at one CM point, in doubles.
pub(super) struct RoughPoint {
    /// The real and the imaginary part of each function, divided by 2^(the entry of `excess_bits`).
    pub(super) values: Vec<[f64; 2]>,
    /// For each function, the bits by which it exceeds what a double holds with ease. That is 0 except near a pole.
    excess_bits: Vec<i64>,
    /// The logarithm to the base 2 of |Q(τ)|·(det Im τ)^(k/4), for the denominator Q of degree k.
    denominator: f64,
    /// The number of points that this one stands for: 1 if it is real, and 2 if also for its complex conjugate.
    pub(super) count: usize,
}

/// Returns the midpoint of a ball divided by 2^shift, as a double with 60 bits after the point at most.
fn to_double(x: &Real, shift: i64) -> f64 {
    x.to_fixed(60 - shift).unwrap_or_default().to_f64() / 60f64.exp2()
}

impl RoughPoint {
    /// Rounds the values of the `functions` at a point, and the `size` |Q(τ)|·(det Im τ)^(k/4) of their denominator.
    pub(super) fn new(functions: &Functions, size: &RealBall, count: usize) -> Self {
        let excess_bits: Vec<i64> = functions.iter().map(|x| (x.magnitude().bits() - 200).max(0)).collect();
        let balls = functions.iter().map(|x| x.to_ball().value).zip(&excess_bits);
        let values = balls.map(|(x, &excess)| [to_double(&x.re, excess), to_double(&x.im, excess)]).collect();
        let exponent = size.value.magnitude().bits();
        Self { values, excess_bits, denominator: to_double(&size.value, exponent).log2() + exponent as f64, count }
    }

    /// Puts an integer combination of the functions first, in the place of the first function that it names. The
    /// combination is a list of indices and weights.
    pub(super) fn change_root(&mut self, weights: &[(usize, i64)]) {
        let root = [0, 1].map(|part| weights.iter().map(|&(k, weight)| weight as f64 * self.values[k][part]).sum());
        self.values[weights[0].0] = root;
        self.values[..=weights[0].0].rotate_right(1);
        self.excess_bits[..=weights[0].0].rotate_right(1);
    }

    /// Returns the logarithm to the base 2 of the distance of function number k from the point x + y·i.
    fn distance_bits(&self, k: usize, [x, y]: [f64; 2]) -> f64 {
        (self.values[k][0] - x).hypot(self.values[k][1] - y).max(1e-9).log2() + self.excess_bits[k] as f64
    }
}

/// Returns the estimated bits before the point of the largest coefficient of the class polynomials of some points.
///
/// The largest coefficient of H1 is about its maximum on the unit circle, which is sought at a few points. A Hecke
/// form exceeds H1 by the largest ratio of its function to the root.
fn largest_coefficient(points: &[RoughPoint]) -> f64 {
    let of_h1 = |angle: f64| {
        let at = |point: &RoughPoint, sign: f64| point.distance_bits(0, [angle.cos(), sign * angle.sin()]);
        points.iter().map(|point| (at(point, 1.0) + at(point, -1.0)) / 2.0 * point.count as f64).sum::<f64>()
    };
    let ratio = |point: &RoughPoint| {
        let sizes = (0..point.values.len()).map(|k| point.distance_bits(k, [0.0; 2]));
        sizes.fold(0.0, f64::max) - point.distance_bits(0, [0.0; 2]).max(0.0)
    };
    (0..=4).map(|k| of_h1(PI * f64::from(k) / 4.0)).fold(0.0, f64::max) + points.iter().map(ratio).fold(0.0, f64::max)
}

/// Returns the bits for each point by which the norm 𝒩 of the values of Q exceeds the norm of the denominator of H1.
///
/// That is a power of 2, which Q shares with the numerator of the root. It depends on the primes above 2, for which the
/// order of the group G stands here. The figures are the least that were seen for a Q of weight 1, over 190 fields.
fn shared_twos(functions: &DerivedFunctions) -> f64 {
    let degree = functions.degree_of_denominator();
    let for_weight_one = match (functions.fibre_size(), degree) {
        (2, 2..) => 1.4,
        (4, _) => 2.9,
        (9, _) => 2.4,
        _ => 3.9,
    };
    for_weight_one * degree as f64 / 2.0
}

/// Returns the precision for derived `functions` on one Galois orbit, given their rough values at its points, and at
/// those of each orbit of the same genus and the other CM type. `has_small_primes` says that their denominator Q is a
/// product of theta constants.
///
/// The norm 𝒩 of the product of the values of Q comes from the Faltings height, as for χ10. It is the norm of the
/// denominator of H1, up to a power of 2. Each further power of Q adds the denominator of the trace of the roots.
pub(super) fn derived_estimate(
    job: &Job,
    functions: &DerivedFunctions,
    has_small_primes: bool,
    own: &[RoughPoint],
    of_other_type: &[Vec<RoughPoint>],
) -> Result<Estimate> {
    let Estimates { faltings_height, reflex_slope, .. } = job.field.estimates()?;
    let points = own.iter().map(|point| point.count as f64).sum::<f64>();
    let sum_for_q = |points: &[RoughPoint]| points.iter().map(|own| own.denominator * own.count as f64).sum::<f64>();
    // The estimate of the Faltings height lacks (log 2 − γ)/log 2 bits, in the normalisation of docs/proof.md.
    let of_heights = functions.degree_of_denominator() as f64 * (faltings_height + 0.167) - shared_twos(functions);
    let of_own_type = points * of_heights + sum_for_q(own);
    let highest_order = functions.pole_orders().into_iter().max().unwrap_or(1) as f64;
    let own_size = largest_coefficient(own);

    let mut estimate = Estimate { bits: 0, excess_of_conjugates: 0 };
    for other in of_other_type {
        let other_size = largest_coefficient(other);
        let of_h1 = (of_own_type + sum_for_q(other)).max(0.0);
        // This fit over 143 fields has a standard deviation of 0.6 bits for each point, and two of those are added.
        let fitted = 0.32 * of_h1 + points * (0.4 * faltings_height + 0.56 * reflex_slope - 1.4 + 1.2);
        let of_trace = if has_small_primes { fitted.clamp(0.0, of_h1) } else { of_h1 };
        let for_coefficients = own_size + own_size.max(other_size) + of_h1 + (highest_order - 1.0) * of_trace;
        let bits = for_coefficients.max(own_size + 2.0 * of_trace);
        // With a separator, the root has the highest power of Q.
        let bits = DERIVED_MARGIN * bits * if job.invariants.separator == 0 { 1.0 } else { highest_order };
        estimate.bits = estimate.bits.max(bits as usize + 3 * SPARE_BITS + MARGIN_BITS);
        estimate.excess_of_conjugates = estimate.excess_of_conjugates.max((other_size - own_size) as usize);
    }
    Ok(estimate)
}
