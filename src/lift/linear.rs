//! Solves the linear system A·σδ + B·δ = c of a Newton step, where B ≡ 0 and A is invertible modulo 2.
//!
//! The low half of δ is found first, as Harley does [Vercauteren 2003]. Its effect on the high half of c is a
//! middle product with the coefficients, whose transforms serve every block of that size. Blocks of a few limbs
//! go to a [`BaseSolver`].

use super::dense::DenseSolver;
use super::derivative::{Derivative, Operator};
use super::doubling::DoublingSolver;
use crate::arith::padic::zq::coordinates::add_multiple;
use crate::arith::padic::zq::{Coordinates, Tuple, Zq};
use crate::error::Result;

/// The most coordinates of δ over Z_2 for which a [`DenseSolver`] is preferred. Beyond that, setting up its matrix
/// costs more than it saves.
const DENSE_SIZE: usize = 160;
/// The greatest precision, in limbs of 64 bits, at which the system is solved directly and not cut in two.
pub(super) const BASE_LIMBS: usize = 8;

/// A solver of A·σδ + B·δ = c at a low precision, which is the base case of the recursion in [`Solver`].
pub(super) struct BaseSolver {
    /// The greatest precision of c, in limbs of 64 bits.
    pub(super) limbs: usize,
    method: BaseMethod,
}

enum BaseMethod {
    Dense(DenseSolver),
    Doubling(DoublingSolver),
}

impl BaseSolver {
    /// Returns a solver for the `derivative` up to the precision of the ring, for tuples δ whose entries σ^d permutes
    /// by `permutation`. Fails if the system is singular modulo 2.
    pub(super) fn new(ring: &Zq, derivative: &Derivative, permutation: &[usize]) -> Result<Self> {
        let is_large = permutation.len() * ring.width() > DENSE_SIZE;
        let doubling = if is_large { DoublingSolver::new(ring, derivative, permutation) } else { None };
        let method = match doubling {
            Some(solver) => BaseMethod::Doubling(solver),
            None => BaseMethod::Dense(DenseSolver::new(ring, derivative, permutation)?),
        };
        Ok(Self { limbs: ring.limbs, method })
    }

    /// Returns the δ with A·σδ + B·δ = c, at the precision of c = `target`.
    pub(super) fn solve(&self, target: &Tuple) -> Tuple {
        match &self.method {
            BaseMethod::Dense(solver) => solver.solve(target),
            BaseMethod::Doubling(solver) => solver.solve(target),
        }
    }
}

/// A solver of A·σδ + B·δ = c at any precision, which finds the low and then the high limbs of δ recursively.
pub(super) struct Solver<'a> {
    ring: &'a Zq,
    base: &'a BaseSolver,
    /// The levels of the recursion, by rising precision.
    levels: Vec<Level>,
}

/// One level of the recursion of a [`Solver`], at which δ is cut into low and high limbs.
struct Level {
    /// The number of low limbs.
    cut: usize,
    /// The operator δ ↦ A·σδ + B·δ, precise enough for all δ that are cut at this level.
    operator: Operator,
}

impl<'a> Solver<'a> {
    /// Returns a solver for the `derivative` up to the precision of the ring. It leaves blocks of at most
    /// [`BASE_LIMBS`] to `base`, which must solve the same system.
    pub(super) fn new(ring: &'a Zq, derivative: &Derivative, base: &'a BaseSolver) -> Self {
        // Blocks of 15·2^k limbs just fit transforms whose length is a power of 2.
        let next = |size: usize| if size < 15 { 15 } else { 2 * size };
        let sizes = std::iter::successors(Some(BASE_LIMBS), |&size| Some(next(size)));
        let cuts = sizes.take_while(|&size| size < ring.limbs);
        let level = |cut: usize| {
            // The top of the product wraps around, and must stay below limb cut − 1.
            let limbs = next(cut).min(ring.limbs);
            Level { cut, operator: Operator::new(ring, derivative, limbs) }
        };
        Self { ring, base, levels: cuts.map(level).collect() }
    }

    /// Returns the δ with A·σδ + B·δ = c, at the precision of c = `target`.
    pub(super) fn solve(&self, target: Tuple) -> Tuple {
        let limbs = target.limbs();
        let Some(&Level { cut, ref operator }) = self.levels.iter().rfind(|level| level.cut < limbs) else {
            return self.base.solve(&target);
        };
        let low = self.solve(target.window(0..cut));
        // The high half solves the system for (c − A·σlow − B·low)/2^(64·cut).
        let product = operator.apply(self.ring, &low, cut - 1..limbs);
        let rest = target.map(|f, entry| rounded_difference(entry.window(cut - 1..limbs), &product.entries[f]));
        let high = self.solve(rest);
        low.map(|f, entry| entry.joined(&high.entries[f]))
    }
}

/// Returns (a − b)/2^64, rounded to the nearest integer in each coordinate. The true difference is a multiple of 2^64,
/// so the result is exact even though the lowest limb of b is only approximate.
fn rounded_difference(mut a: Coordinates, b: &Coordinates) -> Coordinates {
    for (integer, subtrahend) in a.integers_mut().zip(b.integers()) {
        add_multiple(integer, subtrahend, -1);
        if integer[0] >> 63 == 1 {
            add_multiple(&mut integer[1..], &[1], 1);
        }
    }
    a.window(1..a.limbs())
}
