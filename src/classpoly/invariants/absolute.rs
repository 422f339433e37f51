//! The absolute invariants of Streng and of Igusa, as class invariants.
//!
//! They are quotients of Siegel modular forms by powers of χ10, so they depend on the curve alone. Their polynomials
//! are real, and lie over the real subfield Q(w) of the reflex field. `curve/modular.rs` evaluates them, and
//! `curve/invariants.rs` has the way back to a curve.

use super::definition::{Definition, Fit, Functions, HeightModel, Level, Poles};
use crate::cm::CmField;
use crate::curve::invariants::AbsoluteInvariants;

/// The invariants of [Streng 2014].
pub(super) const STRENG: Definition = Definition {
    name: "streng",
    summary: "I4*I6'/I10, I2*I4^2/I10, I4^5/I10^2, as in CMH and RECIP",
    formulas: "i1 = I4*I6'/I10, i2 = I2*I4^2/I10, i3 = I4^5/I10^2, with I6' = (I2*I4 - 3*I6)/2",
    functions: Functions::Absolute(AbsoluteInvariants::Streng),
    shifts: &AbsoluteInvariants::Streng.shifts(),
    level: Level::One,
    coefficient_field: CmField::real_reflex_field,
    heights: HeightModel {
        height: Fit {
            faltings: 18.73,
            small_degree: 6.76,
            constant: -5.74,
            reflex_slope: 6.59,
            splitting_of_two: 0.0,
            least: 24.0,
        },
        precision: Fit {
            faltings: 21.78,
            small_degree: 10.6,
            constant: 8.52,
            reflex_slope: 4.87,
            splitting_of_two: 0.0,
            least: 44.0,
        },
        factor: 1.0,
        factor_with_separator: 1.9,
        // Over Z_2 the functions are scaled by powers of 2, which the fit does not count.
        margin: 1.13,
    },
    poles: Poles { orders: &[1, 2, 2], shifts: &AbsoluteInvariants::Streng.shifts() },
    stored_version: 1,
};

/// The invariants of [GHKRW, §5].
pub(super) const IGUSA: Definition = Definition {
    name: "igusa",
    summary: "J2^5/J10, J2^3*J4/J10, J2^2*J6/J10",
    formulas: "i1 = J2^5/J10, i2 = J2^3*J4/J10, i3 = J2^2*J6/J10",
    functions: Functions::Absolute(AbsoluteInvariants::Igusa),
    shifts: &AbsoluteInvariants::Igusa.shifts(),
    heights: HeightModel { factor: 3.7, factor_with_separator: 3.7, ..STRENG.heights },
    poles: Poles { orders: &[6, 6, 6], shifts: &AbsoluteInvariants::Igusa.shifts() },
    ..STRENG
};
