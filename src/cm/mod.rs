//! Primitive quartic CM fields: normal form, class groups, CM points and Weil numbers.
//!
//! Throughout, K = Q(α) with α⁴ + Aα² + B = 0, K0 is its real quadratic subfield, and D is the discriminant of K0.
//!
//! What belongs to K itself is in `number.rs` and `quartic_field.rs`. An order of K with its ideals, class group and
//! units is in `order.rs`, and `cm_order.rs` adds its Shimura group and its type norms. The CM points of `points/` are
//! listed for such an order. [`CmField`] keeps the field together with its maximal order.

pub(crate) mod cached;
mod character;
mod cm_field;
mod cm_order;
pub(crate) mod coefficients;
mod cofactor;
mod families;
mod frobenius;
mod lseries;
mod normal_form;
mod number;
mod order;
mod points;
mod quartic_field;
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
pub(crate) use families::WeilFamily;
pub(crate) use lseries::Estimates;
pub(crate) use number::{Number, number_field};
pub(crate) use order::maximal_order_at;
pub(crate) use points::{
    CmPoint, CmType, IntegersModulo16, Isogeny, IsogenyChains, LevelStructure, MAX_SEGMENT_LENGTH, Multiplier, Orbit,
    OrbitPoint, Period, ResidueMatrix, SymplecticGenerator,
};
pub(crate) use squarefree::fundamental_discriminant;
pub(crate) use weil::MAX_FROBENIUS_DEGREE;
pub use weil::Reduction;
