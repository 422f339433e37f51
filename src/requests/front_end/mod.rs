//! What the program and the Python package share beyond the typed API: the names that users type for the values of
//! options, and the rules about options that no builder takes as they are typed. It is no part of the public API.
//!
//! A front end only translates. It declares each option with its help, picks the constructor of a builder, and passes
//! on the options that were given. Defaults, limits and the rules about which options go together belong to the
//! builders, or else to this module.

mod names;
mod options;
mod verify;

pub use names::{Choice, Name, extension_of, format_of, galois_name, points_name};
pub use options::{
    Builder, CensusBounds, CoefficientRing, FieldOfCurves, WORKER_STACK, check_threads, components, present,
    with_elliptic_curve,
};
pub use verify::VerifyOptions;

pub use crate::elliptic::class_polynomial::ModularFunction;
