//! The short vectors of a Z-lattice of small rank, by the method of Fincke and Pohst [Cohen 1996, §2.7.3].
//!
//! Floating point only steers the search. The vectors that it finds are measured exactly and sorted, so the result
//! does not depend on how the basis was reduced.

use super::reduction::reduce_basis;
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::sys::int::Int;
use crate::sys::matrix::{Matrix, dot};

/// One search looks at no more than this many vectors, which takes a few seconds.
const MAX_VECTORS: u64 = 200_000_000;

/// The search goes beyond its bound by this share of it, which is far more than the rounding errors.
const MARGIN: f64 = 1e-6;

/// A lattice with a positive definite quadratic form, prepared for searches of its short vectors. The norm of a vector
/// is the value of the form.
pub(crate) struct Enumeration {
    /// The reduced basis, whose rows are in coordinates on the basis that was given.
    pub(crate) basis: Matrix,
    /// The Gram matrix of the reduced basis.
    gram: Matrix,
    /// The base 2 logarithms of the d_i for which the norm of x is Σ_i d_i·(x_i + Σ_(j>i) μ_ij·x_j)², on the reduced
    /// basis.
    log_diagonal: Vec<f64>,
    /// The Gram–Schmidt coefficients of the reduced basis. Row i holds the μ_ij with j > i.
    mu: Vec<Vec<f64>>,
    context: Context,
}

impl Enumeration {
    /// Prepares the lattice with a positive definite Gram matrix. The context may cancel the searches.
    pub(crate) fn new(mut gram: Matrix, context: &Context) -> Result<Self> {
        let n = gram.row_count();
        let mut basis = Matrix::identity(n);
        reduce_basis(&mut gram, &mut basis)?;

        // Bareiss's elimination completes the squares. Pivot i is the principal minor of size i + 1.
        let mut rest = gram.clone();
        let mut minor = Int::ONE;
        let mut log_diagonal = Vec::new();
        let mut mu = Vec::new();
        for i in 0..n {
            let pivot = rest[i][i].clone();
            log_diagonal.push(pivot.log2() - minor.log2());
            mu.push(rest[i][i + 1..].iter().map(|entry| (entry << 64).div(&pivot).to_f64() / 64f64.exp2()).collect());
            for (j, k) in (i + 1..n).flat_map(|j| (j..n).map(move |k| (j, k))) {
                rest[j][k] = (&rest[j][k] * &pivot - &rest[i][j] * &rest[i][k]).div(&minor);
            }
            minor = pivot;
        }
        Ok(Self { basis, gram, log_diagonal, mu, context: context.clone() })
    }

    /// Returns the least norm of a vector that is not zero.
    pub(crate) fn minimum(&self) -> Result<Int> {
        Ok(self.up_to_shortest_of_basis()?.swap_remove(0).0)
    }

    /// Returns the vectors that are no longer than the shortest of the reduced basis, as [`Self::search`] does.
    fn up_to_shortest_of_basis(&self) -> Result<Vec<(Int, Vec<Int>)>> {
        let bound = (0..self.gram.row_count()).map(|i| &self.gram[i][i]).min().expect("the rank is positive");
        self.search(bound, |_| true)
    }

    /// Returns the vectors x ≠ 0 of norm at most `bound`, up to sign, that `is_wanted` accepts. That test sees the
    /// coordinates on the reduced basis. The result is on the given basis, sorted by norm and then lexicographically.
    /// It is an error if more than [`MAX_VECTORS`] vectors must be looked at.
    pub(crate) fn within(&self, bound: &Int, is_wanted: impl FnMut(&[i64]) -> bool) -> Result<Vec<Vec<Int>>> {
        Ok(self.search(bound, is_wanted)?.into_iter().map(|(_, vector)| vector).collect())
    }

    /// Returns the vectors that [`Self::within`] does, in the same order, each with its norm before it.
    fn search(&self, bound: &Int, mut is_wanted: impl FnMut(&[i64]) -> bool) -> Result<Vec<(Int, Vec<Int>)>> {
        let n = self.gram.row_count();
        // In units of the bound. Above 2⁶⁴ the size makes no difference.
        let diagonal: Vec<f64> = self.log_diagonal.iter().map(|log| (log - bound.log2()).min(64.0).exp2()).collect();
        let mut found = Vec::new();
        let mut count = 0;
        self.descend(&diagonal, &mut vec![0; n], n, 1.0 + MARGIN, &mut |x| {
            if count % (1 << 16) == 0 {
                self.context.heartbeat()?;
            }
            count += 1;
            ensure!(count <= MAX_VECTORS, OutOfReach, "a search in a lattice met its limit of {MAX_VECTORS} vectors");
            if is_wanted(x) {
                found.push(self.measured(x));
            }
            Ok(())
        })?;
        found.retain(|(norm, _)| norm <= bound);
        found.sort();
        Ok(found)
    }

    /// Calls `visit` on each vector that agrees with x from the coordinate `free` on, and whose first `free` terms
    /// d_i·(…)² add up to at most `room`, where `diagonal` holds the d_i. It leaves out 0, and one of each pair ±x.
    fn descend(
        &self,
        diagonal: &[f64],
        x: &mut Vec<i64>,
        free: usize,
        room: f64,
        visit: &mut dyn FnMut(&[i64]) -> Result<()>,
    ) -> Result<()> {
        let is_zero_so_far = x[free..].iter().all(|&c| c == 0);
        let Some(i) = free.checked_sub(1) else { return if is_zero_so_far { Ok(()) } else { visit(x) } };
        let centre = -self.mu[i].iter().zip(&x[free..]).map(|(mu, &c)| mu * c as f64).sum::<f64>();
        let radius = (room.max(0.0) / diagonal[i]).sqrt();
        let lowest = if is_zero_so_far { 0 } else { (centre - radius).ceil() as i64 };
        for value in lowest..=(centre + radius).floor() as i64 {
            x[i] = value;
            self.descend(diagonal, x, i, room - diagonal[i] * (value as f64 - centre).powi(2), visit)?;
        }
        Ok(())
    }

    /// Returns the exact norm of the vector with the coordinates x on the reduced basis, and its coordinates on the
    /// given basis, with the sign that makes the first nonzero one positive.
    fn measured(&self, x: &[i64]) -> (Int, Vec<Int>) {
        let x: Vec<Int> = x.iter().map(|&c| c.into()).collect();
        let norm = dot(self.gram.combine(&x).iter().zip(&x));
        let vector = self.basis.combine(&x);
        let sign = vector.iter().map(Int::sign).find(|&sign| sign != 0).unwrap_or(1);
        (norm, vector.iter().map(|c| c * sign).collect())
    }
}

/// Returns all shortest vectors other than 0 for a positive definite Gram matrix, up to sign.
pub(crate) fn shortest_vectors(gram: &Matrix) -> Result<Vec<Vec<Int>>> {
    let found = Enumeration::new(gram.clone(), &Context::new())?.up_to_shortest_of_basis()?;
    Ok(found.iter().take_while(|(norm, _)| *norm == found[0].0).map(|(_, x)| x.clone()).collect())
}
