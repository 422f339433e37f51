//! The CM points modulo a prime p, from class polynomials.
//!
//! The roots of H1 are found in a p-adic field and not in a finite one, and the invariants of a curve are formed and
//! scaled there, before they are reduced. So it does no harm if p divides a denominator, if two roots meet modulo p, or
//! if the class invariants say nothing modulo p.
//!
//! [`prime_points`] lists the points over F_p, and [`local_points`] those over any finite field. Both find roots with
//! `arith/padic/roots.rs`, and reduce them with [`invariants`]. The curve of a seed depends on the order of the list,
//! and on the coordinates of each point.

mod curves;
mod invariants;
pub(crate) mod local_points;
mod prime_points;

pub(crate) use curves::CurvesModulo;
pub(crate) use prime_points::{Points, PointsModulo, Reduced};
