//! Solves the linear system A·σδ + B·δ = c of a Newton step at a low precision, over a ring Z_q of small degree.
//!
//! The system is linear over Z_2, so it is a matrix on the coordinates of δ. The inverse of that matrix modulo 2^64
//! gives one limb of δ at a time.

use super::derivative::{Derivative, Operator};
use crate::arith::padic::zq::coordinates::invert_word;
use crate::arith::padic::zq::{Coordinates, Tuple, Zq};
use crate::error::{Result, error};

/// The operator δ ↦ A·σδ + B·δ as a square matrix over Z_2, which acts on all coordinates of the tuple δ.
pub(super) struct DenseSolver {
    /// The number of rows and of columns.
    size: usize,
    /// The precision of the matrix, in limbs of 64 bits.
    limbs: usize,
    /// The entries, row by row. A row holds the highest limbs of all its columns first, and the lowest limbs last.
    matrix: Vec<u64>,
    /// The inverse of the matrix modulo 2^64, row by row.
    inverse: Vec<u64>,
}

impl DenseSolver {
    /// Writes the `derivative` as a matrix, at the precision of the ring, for tuples δ whose entries σ^d permutes by
    /// `permutation`. Fails if the matrix is singular modulo 2.
    pub(super) fn new(ring: &Zq, derivative: &Derivative, permutation: &[usize]) -> Result<Self> {
        let limbs = ring.limbs;
        let size = permutation.len() * ring.width();
        let operator = Operator::new(ring, derivative, limbs);
        let mut matrix = vec![0; size * limbs * size];
        for column in 0..size {
            let image = operator.apply(ring, &unit_vector(permutation, ring.width(), column), 0..limbs);
            for (row, integer) in image.integers().enumerate() {
                for (k, &limb) in integer.iter().rev().enumerate() {
                    matrix[(row * limbs + k) * size + column] = limb;
                }
            }
        }
        let lowest_limbs = matrix.chunks(limbs * size).map(|row| &row[(limbs - 1) * size..]).collect();
        let inverse = invert(lowest_limbs).ok_or_else(|| error!(Internal, "the lifting equations are singular"))?;
        Ok(Self { size, limbs, matrix, inverse })
    }

    /// Returns the δ with A·σδ + B·δ = c, at the precision of c = `target`, which must not exceed that of the matrix.
    ///
    /// Write the matrix as M = Σ M_k·2^64k, and δ = Σ δ_k·2^64k. Then limb k of the system is
    /// M₀·δ_k = c_k − carry − Σ_(j<k) M_(k−j)·δ_j.
    pub(super) fn solve(&self, target: &Tuple) -> Tuple {
        let size = self.size;
        let limbs = target.limbs();
        let targets: Vec<&[u64]> = target.integers().collect();
        let rows = || self.matrix.chunks_exact(self.limbs * size);
        // δ₀, δ₁, …, one after another.
        let mut delta = Vec::with_capacity(limbs * size);
        let mut sums = vec![Accumulator::default(); size];
        let mut right_side = vec![0; size];
        for k in 0..limbs {
            for (i, row) in rows().enumerate() {
                sums[i].add_products(&row[(self.limbs - 1 - k) * size..], &delta);
                right_side[i] = targets[i][k].wrapping_sub(sums[i].low as u64);
            }
            delta.extend(self.inverse.chunks_exact(size).map(|row| wrapping_dot(row, &right_side)));
            if k + 1 < limbs {
                // The carry into the next limb.
                for (sum, row) in sums.iter_mut().zip(rows()) {
                    sum.add_products(&row[(self.limbs - 1) * size..], &delta[k * size..]);
                    sum.drop_lowest_limb();
                }
            }
        }
        let width = size / target.entries.len();
        let limb_of = |coordinate: usize, k: usize| delta[k * size + coordinate];
        target.map(|f, _| {
            let words = (0..width * limbs).map(|j| limb_of(f * width + j / limbs, j % limbs));
            Coordinates::from_words(words.collect(), limbs)
        })
    }
}

/// Returns the tuple whose only nonzero coordinate is a 1 at `index`. The index counts through all entries, each of
/// which has `width` coordinates.
fn unit_vector(permutation: &[usize], width: usize, index: usize) -> Tuple {
    Tuple::from_fn(permutation, |f| {
        let words = (0..width).map(|i| (f * width + i == index).into());
        Coordinates::from_words(words.collect(), 1)
    })
}

/// Returns the scalar product of two vectors modulo 2^64.
fn wrapping_dot(a: &[u64], b: &[u64]) -> u64 {
    a.iter().zip(b).fold(0, |sum, (a, b)| sum.wrapping_add(a.wrapping_mul(*b)))
}

/// An unsigned integer of 192 bits, in which products of limbs are added up.
#[derive(Clone, Copy, Default)]
struct Accumulator {
    low: u128,
    high: u64,
}

impl Accumulator {
    /// Adds the scalar product of the vectors a and b. If one is longer, its further entries are ignored.
    fn add_products(&mut self, a: &[u64], b: &[u64]) {
        let Self { mut low, mut high } = *self;
        for (&a, &b) in a.iter().zip(b) {
            let overflow;
            (low, overflow) = low.overflowing_add(u128::from(a) * u128::from(b));
            high += u64::from(overflow);
        }
        *self = Self { low, high };
    }

    /// Divides the sum by 2^64, rounding down.
    fn drop_lowest_limb(&mut self) {
        *self = Self { low: self.low >> 64 | u128::from(self.high) << 64, high: 0 };
    }
}

/// Returns the inverse of a square matrix modulo 2^64, row by row, by Gauss–Jordan elimination. Returns `None` if the
/// determinant is even.
fn invert(rows: Vec<&[u64]>) -> Option<Vec<u64>> {
    let size = rows.len();
    let unit_row = |i: usize| (0..size).map(move |j| u64::from(i == j));
    let mut rows: Vec<Vec<u64>> = (0..size).map(|i| rows[i].iter().copied().chain(unit_row(i)).collect()).collect();
    for column in 0..size {
        let found = (column..size).find(|&i| rows[i][column] % 2 == 1)?;
        rows.swap(column, found);
        let scale = invert_word(rows[column][column]);
        let pivot: Vec<u64> = rows[column].iter().map(|x| x.wrapping_mul(scale)).collect();
        for row in &mut rows {
            let factor = row[column];
            for (x, y) in row[column..].iter_mut().zip(&pivot[column..]) {
                *x = x.wrapping_sub(factor.wrapping_mul(*y));
            }
        }
        rows[column] = pivot;
    }
    Some(rows.iter().flat_map(|row| &row[size..]).copied().collect())
}
