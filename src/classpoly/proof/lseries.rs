//! Balls for L(0) and L′(0), where L(s) = ζ_K(s)/ζ_K0(s) = Σ a_m·m⁻ˢ.
//!
//! Divide the functional equation of ζ_K by that of ζ_K0. Both have the sign +1, and Γ_C(s) = Γ_R(s)·Γ_R(s + 1). So
//!
//! ```text
//! Λ(s) = δ⁻ˢ·Γ((s + 1)/2)²·L(s) = Λ(1 − s),    where δ = π/√f and f = disc(K)/D.
//! ```
//!
//! Λ is entire, as L belongs to a Hecke character that is not trivial. And Γ((s + 1)/2)² is the Mellin transform of
//! φ(y) = 4y·K₀(2y), with Bessel's K₀ [DLMF, 10.43.19]. So Riemann's splitting of the integral at t = 1 gives
//!
//! ```text
//! Λ(s) = I(s) + I(1 − s),    I(s) = Σ a_m·∫_1^∞ φ(y_m·t)·t^(s−1) dt,    y_m = m·δ.
//! ```
//!
//! We keep the terms with m ≤ M, and write each integral as that from 0 to ∞ less that from 0 to 1. In the second,
//! we keep N terms of φ(y) = 4·Σ y^(2k+1)·(ψ(k + 1) − log y)/k!² [DLMF, 10.31.2]. Then the a_m enter only through
//! their [`Moment`]s, and a term needs no special function but one logarithm. [`dirichlet_tail`] and
//! [`bessel_tail`] bound the two errors, in terms of the *cutoff* Y = y_M.

use std::f64::consts::{LN_2, PI};

use rayon::prelude::*;

use crate::arith::complex::real_balls::{RealBall, RealBalls};
use crate::arith::ring::Ring;
use crate::cm::CmField;
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::sys::int::Int;

/// The most terms of the Dirichlet series that are summed. They are enough for some millions of CM points.
const MOST_TERMS: f64 = (1 << 28) as f64;

/// The number of terms of the Dirichlet series that one thread sums at a time.
const TERMS_IN_A_STEP: usize = 1 << 11;

/// The value and the derivative of a function at one point.
pub(super) struct Jet {
    pub(super) value: RealBall,
    pub(super) derivative: RealBall,
}

/// The lengths at which the Dirichlet series of L and the power series of φ(y) = 4y·K₀(2y) are cut. The balls for L(0)
/// and L′(0) are right for any lengths, and [`Self::new`] chooses some that make them small.
pub(super) struct Truncation {
    /// The number M of terms of the Dirichlet series that are kept.
    pub(super) dirichlet_terms: u32,
    /// The number N of terms of the power series of φ that are kept.
    pub(super) bessel_terms: usize,
    /// The working precision of the sums, in bits.
    pub(super) precision: usize,
}

impl Truncation {
    /// Returns the lengths that make each of the errors in Λ(0) and Λ′(0) about 2^(−bits), for an L-function of this
    /// conductor f. Fails with `OutOfReach` if that takes more than [`MOST_TERMS`].
    pub(super) fn new(conductor: &Int, bits: f64) -> Result<Self> {
        let delta = PI / (conductor.log2() / 2.0).exp2();
        let cutoff = (LN_2 * (bits + 0.75 * conductor.log2()) / 2.0).max(2.0);
        let terms = (cutoff / delta).ceil();
        ensure!(terms <= MOST_TERMS, OutOfReach, "the L-series of conductor {conductor} needs too many terms");
        let cutoff = terms * delta;

        // The bits of Y^(2N)/N!², which rise to those of e^(2Y) before they fall. Its cofactors are about M²·N·Y².
        let cofactor_bits = 2.0 * terms.log2() + 3.0 * cutoff.log2() + 6.0;
        let mut term_bits = 0.0;
        let mut bessel_terms = 0;
        while term_bits + cofactor_bits > -bits || bessel_terms as f64 <= 2.0 * cutoff {
            bessel_terms += 1;
            term_bits += 2.0 * (cutoff / bessel_terms as f64).log2();
        }
        let precision = (bits.max(0.0) + 2.0 * cutoff / LN_2 + cofactor_bits) as usize + 16;
        Ok(Self { dirichlet_terms: terms as u32, bessel_terms, precision })
    }
}

/// The two sums U_j = Σ a_m·y_m^j and V_j = Σ a_m·y_m^j·log y_m for one exponent j. Here the a_m are the Dirichlet
/// coefficients of L, and y_m = m·π/√f for its conductor f.
#[derive(Clone)]
struct Moment {
    u: RealBall,
    v: RealBall,
}

impl Moment {
    fn add(&mut self, u: &RealBall, v: &RealBall) {
        self.u = &self.u + u;
        self.v = &self.v + v;
    }
}

/// Returns the moments of the exponents 0, −1, and then 1, 3, …, 2N − 1, where N is `bessel_terms`. The Dirichlet
/// coefficient a_m is `a[m]`, and y_m is m times `delta`.
fn moments(a: &[i16], delta: &RealBall, bessel_terms: usize, context: &Context) -> Result<Vec<Moment>> {
    let reals = delta.ring;
    let zeros = vec![Moment { u: reals.int(0), v: reals.int(0) }; bessel_terms + 2];
    let stage = context.stage("summing the L-series", a.len())?;
    let sum_step = |(step, coefficients): (usize, &[i16])| {
        let mut moments = zeros.clone();
        for (m, &a_m) in (step * TERMS_IN_A_STEP..).zip(coefficients).filter(|&(_, &a_m)| a_m != 0) {
            let y = delta * m as i64;
            let y_squared = y.square();
            let log_y = y.log();
            let a_m = reals.int(a_m.into());
            moments[0].add(&a_m, &(&a_m * &log_y));
            let mut term = a_m / y;
            for moment in &mut moments[1..] {
                moment.add(&term, &(&term * &log_y));
                term = term * &y_squared;
            }
        }
        stage.advance(coefficients.len()).map(|()| moments)
    };
    let steps: Vec<Vec<Moment>> = a.par_chunks(TERMS_IN_A_STEP).enumerate().map(sum_step).collect::<Result<_>>()?;
    let mut moments = zeros;
    for step in steps {
        moments.iter_mut().zip(step).for_each(|(moment, part)| moment.add(&part.u, &part.v));
    }
    Ok(moments)
}

/// Returns I(s) = Σ a_m·∫_1^∞ φ(y_m·t)·t^(s−1) dt and its derivative at s = 0 or 1, with both series cut as in the
/// `moments`. The arguments `gamma` and `digamma` are the values of Γ and ψ = Γ′/Γ at (s + 1)/2. Term by term,
///
/// ```text
/// I(s) = Γ²·U_(−s) − Σ_k (4/k!²)·((ψ(k + 1)·U_(2k+1) − V_(2k+1))/d + U_(2k+1)/d²),    d = 2k + 1 + s.
/// ```
fn truncated_integral(s: usize, gamma: &RealBall, digamma: &RealBall, moments: &[Moment]) -> Jet {
    let reals = gamma.ring;
    let Moment { u, v } = &moments[s];
    let mut value = gamma.square() * u;
    let mut derivative = gamma.square() * (digamma * u - v);

    // 4/k!² and ψ(k + 1).
    let mut weight = reals.int(4);
    let mut psi = -reals.euler_gamma();
    for (k, Moment { u, v }) in (0..).zip(&moments[2..]) {
        let d = reals.int(2 * k + 1 + s as i64);
        let logarithmic = &psi * u - v;
        value = value - &weight * (&logarithmic + u / &d) / &d;
        derivative = derivative + &weight * (logarithmic + u * 2 / &d) / d.square();
        weight = weight / (k + 1) / (k + 1);
        psi = psi + reals.int(1) / (k + 1);
    }
    Jet { value, derivative }
}

/// Returns the bound (4/π)·f^(3/4)·e^(−2Y) on what the terms of the Dirichlet series with m > M add to Λ(0) or to
/// Λ′(0). Here f is the `conductor`, and the `cutoff` Y = y_M must be above 1. The bound is derived here:
///
/// K₀(x) ≤ √(π/2x)·e⁻ˣ, from cosh u ≥ 1 + u²/2 in K₀(x) = ∫_0^∞ exp(−x·cosh u) du. So φ(yt) ≤ 2√(πyt)·e^(−2yt).
/// In Λ(0) and Λ′(0) it has the weights 1/t + 1 and (1/t − 1)·log t. Times √t, both are at most 2·e^(t−1) in size.
/// So each integral is at most 4√(πy)·e^(−2y)/(2y − 1) ≤ 4√(π/y)·e^(−2y).
/// With |a_m| ≤ 2√m, a term is at most 8·f^(1/4)·e^(−2mδ). The sum is below the integral over m from M on.
fn dirichlet_tail(conductor: &RealBall, cutoff: &RealBall) -> RealBall {
    conductor.sqrt().sqrt().pow(3) * (cutoff * -2).exp() * 4 / cutoff.ring.pi()
}

/// Returns the bound 16·(N + 1)·Y^(2N+2)/N!²·Σ|a_m| on what the terms of the series of φ with k ≥ N add to Λ(0) or to
/// Λ′(0). Here N is `bessel_terms` and Y is the `cutoff`, and N > 2Y > 2 must hold. The bound is derived here:
///
/// For y ≤ Y, t ≤ 1 and k ≥ 1, we have 0 < ψ(k + 1) ≤ k and (yt)^(2k)·|log yt| ≤ Y^(2k+1).
/// So term k of φ(yt) is at most t·4(k + 1)·Y^(2k+2)/k!². From k = N on, these bounds at least halve at each step.
/// The integrals of tˢ and of tˢ·|log t| from 0 to 1 are at most 1, and there is one for s = 0 and one for s = 1.
fn bessel_tail(a: &[i16], cutoff: &RealBall, bessel_terms: usize) -> RealBall {
    let n = bessel_terms as i64;
    let factorial = cutoff.ring.big(&(1..=n).map(Int::from).product());
    let sum_of_sizes: i64 = a.iter().map(|&a_m| i64::from(a_m).abs()).sum();
    cutoff.pow(2 * bessel_terms + 2) / factorial.square() * (16 * (n + 1)) * sum_of_sizes
}

/// Returns balls that hold L(0) and L′(0), where L(s) = ζ_K(s)/ζ_K0(s) for the CM field K and its real subfield K0.
/// Fails if the `truncation` is too short for the bounds on the tails to apply.
pub(super) fn l_function_at_zero(field: &CmField, truncation: &Truncation, context: &Context) -> Result<Jet> {
    let &Truncation { dirichlet_terms, bessel_terms, precision } = truncation;
    let reals = RealBalls { precision };
    let pi = reals.pi();
    let character = field.character();
    let conductor = reals.big(&character.conductor());
    let delta = &pi / conductor.sqrt();
    let cutoff = &delta * i64::from(dirichlet_terms);
    let bounds_apply = (&cutoff - 1).is_positive() && (&cutoff * -2 + bessel_terms as i64).is_positive();
    ensure!(bounds_apply, Internal, "the L-series of {field} is cut too early");

    let a = character.dirichlet_coefficients(dirichlet_terms, context)?;
    let moments = moments(&a, &delta, bessel_terms, context)?;
    let error = dirichlet_tail(&conductor, &cutoff) + bessel_tail(&a, &cutoff, bessel_terms);

    // Γ(1) = 1, ψ(1) = −γ, Γ(½) = √π and ψ(½) = −γ − log 4.
    let digamma_of_one = -reals.euler_gamma();
    let digamma_of_half = &digamma_of_one - reals.int(4).log();
    let at_zero = truncated_integral(0, &pi.sqrt(), &digamma_of_half, &moments);
    let at_one = truncated_integral(1, &reals.int(1), &digamma_of_one, &moments);
    let lambda = (at_zero.value + at_one.value).widened(&error);
    let lambda_derivative = (at_zero.derivative - at_one.derivative).widened(&error);

    // Λ(0) = π·L(0), and Λ′(0) = π·L′(0) + (ψ(½) − log δ)·Λ(0).
    let derivative = (lambda_derivative - (digamma_of_half - delta.log()) * &lambda) / &pi;
    Ok(Jet { value: lambda / pi, derivative })
}
