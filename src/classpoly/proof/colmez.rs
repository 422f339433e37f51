//! The number of CM points and their Faltings height, from L(s) = ζ_K(s)/ζ_K0(s) at s = 0.
//!
//! Neither needs a class group, and so neither rests on the Riemann hypothesis.

use super::lseries::{Truncation, l_function_at_zero};
use crate::arith::ring::Ring;
use crate::cm::CmField;
use crate::context::Context;
use crate::error::{Result, error};
use crate::sys::ball::Real;

/// The accuracy of the completed L-function Λ at 0 that leaves only one integer in the ball for the number of CM
/// points.
const BITS_FOR_POINTS: f64 = 1.0;

/// The two numbers that the L-function of K/K0 gives at s = 0: the number of CM points by the class number formula, and
/// their Faltings height by Colmez's formula.
pub(super) struct Colmez {
    /// The number h_K/h_K0 of CM points of one type.
    pub(super) points: usize,
    /// The stable Faltings height of an abelian surface with CM by the maximal order, for the norm ‖ω‖² = |∫ ω ∧ ω̄|.
    pub(super) faltings_height: Real,
}

impl Colmez {
    /// Computes the number of CM points of the field exactly, and their Faltings height as a ball whose radius is about
    /// 2^(−accuracy_bits) or less.
    pub(super) fn new(field: &CmField, accuracy_bits: usize, context: &Context) -> Result<Self> {
        // An error in Λ(0) ≈ 2π·n enters the height divided by Λ(0), and times about log f.
        let conductor = field.character().conductor();
        let bits_for_height = accuracy_bits as f64 + (conductor.log2() / field.estimates()?.degree).log2();
        let truncation = Truncation::new(&conductor, bits_for_height.max(BITS_FOR_POINTS))?;
        let l = l_function_at_zero(field, &truncation, context)?;
        let reals = l.value.ring;

        // The ζ-function of a field starts at s = 0 with −h·R/w, where w counts the roots of unity.
        // A unit of K is a root of unity times one of K0. Derived here: else some unit has ε̄ = −ε, and then ε² has
        // the norm 1, which makes K = Q(ε) biquadratic. So R_K = 2·R_K0, and L(0) = (4/w_K)·h_K/h_K0.
        let roots_of_unity = if field.order().discriminant == 125 { 10 } else { 2 };
        let points = (&l.value * roots_of_unity / 4).value.unique_integer().and_then(|n| n.to_usize());
        let points = points.ok_or_else(|| error!(Internal, "L(0) does not give the number of CM points of {field}"))?;

        // This is the mean of the height over the four CM types [AGHM 2018, Theorem A], [Yuan–Zhang 2018, Theorem 1.1].
        // The height depends only on the type [Colmez 1993], and Galois conjugation keeps it. The Galois group permutes
        // the types of a primitive quartic field transitively, so they all have this height.
        let height = -(l.derivative / l.value) / 2 - reals.big(&conductor).log() / 4 - (reals.pi() * 2).log();
        Ok(Self { points, faltings_height: height.value })
    }
}
