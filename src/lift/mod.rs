//! The canonical lift of an ordinary curve of genus 2 over F_q, where q = 2^d: the one lift to Z_q that keeps all
//! endomorphisms of the Jacobian.
//!
//! Its coordinates x solve a system Φ(x, σx) = 0, where σ is the Frobenius automorphism of Z_q. [`theta`] and
//! [`richelot`] each give such a system, and [`newton`] solves it. A curve is y² + y = g/h, and its *shape* says how
//! the cubic form h factors over F_q. Precisions are counted in *limbs* of 64 bits.

pub(crate) mod canonical;
mod dense;
pub(crate) mod derivative;
mod doubling;
mod linear;
pub(crate) mod newton;
pub(crate) mod point_counting;
mod power_basis;
mod richelot;
pub(crate) mod theta;
mod witt;

#[cfg(test)]
mod tests;

pub(crate) use witt::{WittRing, tuple_of_elements, tuple_of_residues};
