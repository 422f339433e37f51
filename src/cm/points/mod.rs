//! The CM points of one type, as symplectic lattices with an action of an order.
//!
//! A point is an ideal 𝔞 with a purely imaginary ξ that generates (𝔞𝔞̄𝔇)⁻¹, where 𝔇 is the different [Shimura 1998,
//! §14]. Its Riemann form is E(x, y) = Tr(ξ·x̄·y). Here it is held as the symmetric integer matrix of E(α·x, y) on a
//! symplectic basis, much as a CM point of genus 1 is held as a binary quadratic form.
//!
//! A point knows only its CM type. The order enters through `listing.rs`, `ideal_action.rs` and `walk.rs`, which take
//! it as an argument.

mod cm_type;
mod ideal_action;
mod level_structure;
mod listing;
mod normal_form;
mod periods;
mod point;
mod reduction;
#[cfg(test)]
mod tests;
mod walk;

pub(crate) use cm_type::CmType;
pub(crate) use level_structure::{IntegersModulo16, LevelStructure, ResidueMatrix};
pub(super) use listing::Listing;
pub(crate) use periods::Period;
pub(crate) use point::{CmPoint, Multiplier, SymplecticGenerator};
pub(crate) use walk::{Isogeny, IsogenyChains, MAX_SEGMENT_LENGTH, Orbit, OrbitPoint};
