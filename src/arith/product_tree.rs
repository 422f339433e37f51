//! What the product trees over Z_2 and over C share.
//!
//! A set of points (t, u_1, u_2, …) is described by H = ∏(x − t) and Ĥ_k = Σ u_k·H/(x − t) [GHKRW, §7.2].
//! The union of two sets a and b has H = H_a·H_b and Ĥ = Ĥ_a·H_b + H_a·Ĥ_b.
//!
//! The nodes themselves differ: [`super::padic::product_tree`] is exact modulo a power of 2, while
//! [`super::complex::product_tree`] rounds, bounds its errors, and grows with its coefficients.

use crate::error::Result;
use crate::run::budget::Budget;
use crate::run::tree::Node;
use crate::run::vector::LimbVector;

/// Where the two halves of a small tree are joined.
#[derive(Clone, Copy)]
pub(super) enum Threads {
    /// One half follows the other on the calling thread.
    Own,
    /// Any idle thread may take a half.
    Any,
}

/// Joins one or more nodes in a balanced tree, in memory and without checkpoints.
pub(super) fn join_all<N: Node>(mut lower: Vec<N>, threads: Threads) -> Result<N> {
    if lower.len() == 1 {
        return Ok(lower.remove(0));
    }
    let upper = lower.split_off(lower.len() / 2);
    let (lower, upper) = match threads {
        Threads::Own => (join_all(lower, threads), join_all(upper, threads)),
        Threads::Any => rayon::join(|| join_all(lower, threads), || join_all(upper, threads)),
    };
    lower?.join(upper?, &Budget::UNLIMITED)
}

/// Returns `count` polynomials that are zero, each with `length` coefficients of `limbs` limbs. They lie on disk if
/// together they exceed the `budget`.
pub(super) fn zeros(count: usize, length: usize, limbs: usize, budget: &Budget) -> std::io::Result<Vec<LimbVector>> {
    let folder = budget.folder_for(8 * count * length * limbs);
    (0..count).map(|_| LimbVector::zero(length, limbs, folder)).collect()
}
