//! The CM points modulo a prime p, from class polynomials.
//!
//! The roots of H1 are found in a p-adic field and not in a finite one, and the invariants of a curve are formed and
//! scaled there, before they are reduced. So it does no harm if p divides a denominator, if two roots meet modulo p, or
//! if the class invariants say nothing modulo p.
//!
//! [`point`] leads from a root to a curve. [`prime_points`] lists the points over F_p, and [`local_points`] those over
//! any finite field. The curve of a seed depends on the order of that list, and on the coordinates of each point.

pub(crate) mod local_points;
mod point;
mod prime_points;

pub(crate) use prime_points::{Points, PointsModulo, Reduced};
