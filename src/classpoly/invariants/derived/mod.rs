//! Theta class invariants for a field that is not ordinary at 2. Their functions are derived from the field.
//!
//! The functions are quotients of forms in the theta null point, on the level structure of
//! `cm/points/level_structure.rs`. They are fixed by its symmetries, so their polynomials lie over Q(w). The root
//! mostly has the weight 1, against 10 for Streng's i1.
//!
//! `analytic/derivation/` chooses the functions. This folder holds them as data, evaluates them, and leads back from
//! their values to a curve. Each component of a result carries its own, so it does not depend on that choice.

pub(crate) mod form;
mod functions;
#[cfg(test)]
mod tests;
mod values;
mod way_back;

pub(crate) use functions::{DerivedFunctions, FunctionTables};
pub(crate) use way_back::WayBack;

use super::definition::{Definition, Fit, Functions, HeightModel, Level, Poles};
use crate::cm::CmField;

/// What all derived functions have in common.
pub(super) const DERIVED: Definition = Definition {
    formulas: "quotients of forms in the theta null point (a : b : c : d), which each component states",
    functions: Functions::Derived,
    // Most fields have four functions. This number serves only the estimates.
    shifts: &[0; 4],
    level: Level::Reference,
    coefficient_field: CmField::real_reflex_field,
    heights: HeightModel {
        height: Fit {
            faltings: 3.25,
            small_degree: 1.51,
            constant: -6.57,
            reflex_slope: 0.59,
            splitting_of_two: 0.0,
            least: 4.0,
        },
        precision: Fit {
            faltings: 3.17,
            small_degree: 4.44,
            constant: -5.26,
            reflex_slope: 0.65,
            splitting_of_two: 0.0,
            least: 7.0,
        },
        factor: 1.0,
        factor_with_separator: 2.0,
        margin: 1.2,
    },
    // The functions state their own pole orders.
    poles: Poles { orders: &[1; 4], shifts: &[0; 4] },
    stored_version: 4,
    ..super::theta::THETA
};
