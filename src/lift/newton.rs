//! Harley's Newton iteration for a system Φ(x, σx) = 0 over Z_q: see [Vercauteren 2003], and [GHKRW, §6.2] for
//! several unknowns.
//!
//! Modulo 2 the derivative of Φ must vanish in x and be invertible in σx. A root modulo 2 then has one
//! lift, and each step doubles the precision by solving the linearised system.

use super::derivative::Derivative;
use super::linear::{BASE_LIMBS, BaseSolver, Solver};
use crate::arith::padic::zq::{Coordinates, Tuple, Zq};
use crate::error::{Result, ensure};

/// A system of equations Φ(x, σx) = 0 for a tuple x, where σ is the Frobenius automorphism. Modulo 2, the derivative of
/// Φ must vanish in x and be invertible in σx.
pub(crate) trait System {
    /// Returns Φ(x, σx) at the precision of the ring, which is at least that of x.
    fn residual(&self, ring: &Zq, x: &Tuple) -> Tuple;
    /// Returns the derivative of Φ at x, at the precision of the ring, which is at most that of x.
    fn derivative(&self, ring: &Zq, x: &Tuple) -> Derivative;
}

fn negated(x: &Tuple) -> Tuple {
    x.map(|_, entry| Coordinates::combine(&[(-1, entry)], x.limbs()))
}

/// Returns the root of the system that has the given `residues` modulo 2, to `limbs` limbs but to no more than
/// [`BASE_LIMBS`].
///
/// At this precision a derivative costs far more than a residual, so each derivative serves up to seven steps.
fn start(system: &impl System, ring: &Zq, residues: &Tuple, limbs: usize) -> Result<Tuple> {
    let mut x = residues.clone();
    let mut bits = 1usize;
    while bits < 64 * limbs.min(BASE_LIMBS) {
        let ring = ring.with_limbs((8 * bits).div_ceil(64).min(limbs));
        x = x.window(0..ring.limbs);
        let solver = BaseSolver::new(&ring, &system.derivative(&ring, &x), &x.permutation)?;
        for _ in 1..(64 * ring.limbs / bits).min(8) {
            let step = solver.solve(&system.residual(&ring, &x));
            x = x.plus(-1, &step);
        }
        bits *= 8;
    }
    Ok(x)
}

/// Returns the root x of the system to `limbs` limbs, given that root at a lower precision. All limbs of the given x
/// must be right, and it is an error if they do not satisfy the equations.
pub(super) fn extend(system: &impl System, ring: &Zq, mut x: Tuple, limbs: usize) -> Result<Tuple> {
    let halvings = std::iter::successors(Some(limbs), |n| Some(n.div_ceil(2)));
    let mut targets: Vec<usize> = halvings.take_while(|&n| n > x.limbs()).collect();
    let mut base = None;
    while let Some(target) = targets.pop() {
        let known = x.limbs();
        let residual = system.residual(&ring.with_limbs(target), &x);
        let is_root = residual.integers().flat_map(|limbs| &limbs[..known]).all(|&limb| limb == 0);
        ensure!(is_root, Check, "a lift does not satisfy its equations");

        let ring = ring.with_limbs((target - known).max(known.min(BASE_LIMBS)));
        let derivative = system.derivative(&ring, &x);
        let solver = match base.take() {
            Some(solver @ BaseSolver { limbs: BASE_LIMBS, .. }) => solver,
            _ => BaseSolver::new(&ring.with_limbs(known.min(BASE_LIMBS)), &derivative, &x.permutation)?,
        };
        // x + 2^(64·known)·δ is a root if A·σδ + B·δ = −Φ(x, σx)/2^(64·known).
        let step = Solver::new(&ring, &derivative, &solver).solve(negated(&residual.window(known..target)));
        x = x.map(|f, entry| entry.joined(&step.entries[f]));
        base = Some(solver);
    }
    ring.periods.rounding.check()?;
    Ok(x.window(0..limbs))
}

/// Returns the root of the system that has the given `residues` modulo 2, to `limbs` limbs of 64 bits.
pub(crate) fn solve(system: &impl System, ring: &Zq, residues: &Tuple, limbs: usize) -> Result<Tuple> {
    extend(system, ring, start(system, ring, residues, limbs)?, limbs)
}
