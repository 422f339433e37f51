//! The 2-adic engine: list all curves with CM by the maximal order over F_(2^d), and lift them.

pub(crate) mod algebraicity;
mod components;
pub(crate) mod curves;
mod engine;
mod incidence;
mod lifts;

pub(crate) use curves::{has_twin_type, obstacle};
pub(super) use engine::cost;
pub(crate) use incidence::component_of_curve;
pub(crate) use lifts::{Lifts, seconds_per_bit};
