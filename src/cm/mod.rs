//! Primitive quartic CM fields: normal form, class groups, CM points and Weil numbers.

mod cached;
mod character;
mod cm_field;
mod coefficients;
mod cofactor;
mod frobenius;
mod lseries;
mod normal_form;
mod order;
mod points;
mod reflex;
mod shimura;
mod squarefree;
mod weil;

#[cfg(test)]
mod generator_tests;
#[cfg(test)]
mod tests;

pub use cm_field::CmField;
pub(crate) use frobenius::Frobenius;

pub(crate) use coefficients::{CoefficientField, Embedding, W, Z, two_adic_root};
pub(crate) use cofactor::{CofactorGoal, TwoTorsion};
pub(crate) use lseries::Estimates;
pub(crate) use order::maximal_order_at;
pub(crate) use points::{Chains, CmPoint, CmType, Isogeny, LONGEST_STRETCH, Move, Multiplier, Orbit, Period, Stop};
pub(crate) use reflex::WeilFamily;
pub(crate) use weil::MAX_FROBENIUS_DEGREE;
pub use weil::Reduction;
