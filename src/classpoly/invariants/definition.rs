//! What a set of class invariants must state about itself.
//!
//! The engines, the proof, the stored formats and the front ends read these facts, and name no set themselves.

use crate::cm::{CmField, CoefficientField};
use crate::curve::invariants::AbsoluteInvariants;

/// The facts about one set of class invariants.
pub(crate) struct Definition {
    /// The name in options, in stored files and in work folders. It never changes.
    pub(crate) name: &'static str,
    /// A line for the help text of the program.
    pub(crate) summary: &'static str,
    /// The formulas of the functions, as they are printed with a result.
    pub(crate) formulas: &'static str,
    /// The code that evaluates the functions, and that finds the way back from their values to a curve.
    pub(crate) functions: Functions,
    /// The exponent of the power of 2 that makes each function integral at ordinary points.
    /// So the length of this list is the number of functions.
    pub(crate) shifts: &'static [usize],
    /// The level structure that the theta null point must have.
    pub(crate) level: Level,
    /// Returns the field over which the polynomials of the points of one CM type are defined.
    pub(crate) coefficient_field: fn(&CmField) -> CoefficientField,
    /// The fits from which the size of a job is estimated.
    pub(crate) heights: HeightModel,
    /// The denominators of the functions, which the proof needs.
    pub(crate) poles: Poles,
    /// The first version of the stored formats that can hold the polynomials.
    pub(crate) stored_version: usize,
}

/// The denominators of a set of functions, as step 1 of docs/proof.md derives them.
pub(crate) struct Poles {
    /// For each function, the power of one modular form in its denominator. For absolute invariants that form is χ10.
    pub(crate) orders: &'static [usize],
    /// For each function, the power of 2 in its denominator beside that form.
    pub(crate) shifts: &'static [usize],
}

/// The code of a set of functions. It is generic over the ring, so it is chosen by a name and not by a pointer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Functions {
    /// Quotients of Siegel modular forms of level 1, which `absolute.rs` describes.
    Absolute(AbsoluteInvariants),
    /// The symmetric functions of the theta null point in `theta.rs`.
    Theta,
    /// Functions that each component defines for itself, as `derived/` describes.
    Derived,
}

/// The level structure on which the theta null point is taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Level {
    /// The functions depend on the curve alone, so any symplectic basis will do.
    One,
    /// The basis belongs to the subgroups A\[𝔞²\] and A\[𝔞̄²\], for coprime ideals with 𝔞𝔞̄ = (2). Complex conjugation
    /// swaps the two, so the polynomials are not real.
    IdealAboveTwo,
    /// The basis is the reference that the functions name. Complex conjugation is among its symmetries, so the
    /// polynomials are real.
    Reference,
}

/// The expected sizes of the polynomials of a set of invariants. No result depends on them.
pub(crate) struct HeightModel {
    /// The bits of the largest numerator, for each point.
    pub(crate) height: Fit,
    /// The bits of precision that recognition needs, for each point.
    pub(crate) precision: Fit,
    /// The measured factor on both fits, if the root of H1 is the first function alone.
    pub(crate) factor: f64,
    /// The measured factor on both fits, if the root of H1 is a linear combination of all functions.
    pub(crate) factor_with_separator: f64,
    /// The factor by which a first try exceeds the fits. A second try costs far more than a few bits, so it is a little
    /// more than their spread.
    pub(crate) margin: f64,
}

/// The bits for each of n points, as a linear form in the [`Estimates`](crate::cm::Estimates) of the field.
///
/// Both the denominator and the size of the roots come from a modular form, and together they make up the Faltings
/// height of the Jacobians, which is the same for all of them. Each fit is by least squares over about a hundred
/// fields, of degrees from 12 to 1,624.
pub(crate) struct Fit {
    /// The coefficient of the Faltings height.
    pub(crate) faltings: f64,
    /// The coefficient of the Faltings height over √n.
    pub(crate) small_degree: f64,
    pub(crate) constant: f64,
    /// The coefficient of the term for the primes that divide the denominator for one CM type only.
    pub(crate) reflex_slope: f64,
    /// The coefficient of the term for the prime 2. That prime lowers the Faltings height, but it is no part of the
    /// denominator of a theta class invariant.
    pub(crate) splitting_of_two: f64,
    /// The lower bound that replaces the linear form for the smallest fields.
    pub(crate) least: f64,
}
