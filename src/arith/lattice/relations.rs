//! Small integer relations among 2-adic numbers, by lattice reduction.
//!
//! The vectors a with a·V ≡ 0 mod 2^k form a lattice [GHKRW, §7.1], and a true relation lies in it for every k.
//! The lattice is reduced by halving k: a reduced basis for the first half of the bits turns the second
//! half into a problem of the same kind. So LLL only ever meets a basis that is nearly reduced.

use crate::context::Stage;
use crate::error::Result;
use crate::sys::int::Int;
use crate::sys::matrix::Matrix;

/// One call of LLL takes on this many bits of determinant for each dimension. The figure affects only the speed.
const STEP: usize = 24;

/// The state of a search for integer relations among some 2-adic vectors.
pub(crate) struct Relations {
    /// A reduced basis of the relations modulo 2^bits.
    basis: Matrix,
    /// The number of bits of the values that have been used so far.
    bits: usize,
    /// The number of bits by which a true relation must be shorter than the longest vector of the basis.
    gap: usize,
}

impl Relations {
    /// A short vector of a reduced basis does not fall this many bits below the longest by chance.
    pub(crate) const CERTAIN: usize = 40;

    /// Starts a search for relations among `count` numbers. A vector counts as a relation when it is `gap` bits shorter
    /// than the longest of the basis.
    pub(crate) fn among(count: usize, gap: usize) -> Self {
        Self { basis: Matrix::identity(count), bits: 0, gap }
    }

    /// Returns the expected seconds to reduce a lattice of this dimension, whose determinant has this many bits. The
    /// formula is a fit to runs on one core.
    pub(crate) fn seconds(dimension: usize, bits: usize) -> f64 {
        3e-8 * bits as f64 * (dimension as f64).powi(2)
    }

    /// Goes on until there are `wanted` relations, or until the `bits` that are known of `values` are
    /// used up. Row i of `values` holds the coordinates of number i. Returns the relations found.
    pub(crate) fn search(
        &mut self,
        values: &Matrix,
        bits: usize,
        wanted: usize,
        stage: &Stage,
    ) -> Result<Vec<Vec<Int>>> {
        while self.bits < bits && self.found().len() < wanted {
            let least_step = self.gap.min(STEP) * self.basis.row_count();
            let step = (self.bits / 4).max(least_step).min(bits - self.bits);
            self.basis = continue_from(&self.basis, values, self.bits, step, stage)?;
            self.bits += step;
        }
        Ok(self.found())
    }

    /// Returns the vectors of the basis that are short enough to count as relations.
    fn found(&self) -> Vec<Vec<Int>> {
        let size = |row: &[Int]| row.iter().map(Int::bits).max().unwrap_or(0);
        let longest = self.basis.rows().map(size).max().unwrap_or(0);
        self.basis.rows().filter(|row| size(row) + self.gap < longest).map(<[Int]>::to_vec).collect()
    }
}

/// Returns a reduced basis of the relations among the rows of `values` modulo 2^(done + more), given such a `basis`
/// modulo 2^done.
fn continue_from(basis: &Matrix, values: &Matrix, done: usize, more: usize, stage: &Stage) -> Result<Matrix> {
    // basis·V is a multiple of 2^done, and its next bits are the values of the new problem.
    let residues = basis * &values.map(|x| x.low_bits(done + more));
    let next_bits = residues.map(|x| (x >> done).low_bits(more));
    let mut basis = &kernel(&next_bits, more, stage)? * basis;
    basis.reduce()?;
    Ok(basis)
}

/// Returns a reduced basis of the integer vectors a with a·values ≡ 0 modulo 2^bits.
fn kernel(values: &Matrix, bits: usize, stage: &Stage) -> Result<Matrix> {
    let count = values.row_count();
    let columns = values[0].len();
    if bits > 1 && bits * columns.min(count) > STEP * count {
        let half = bits / 2;
        return continue_from(&kernel(values, half, stage)?, values, half, bits - half, stage);
    }
    let mut basis = Matrix::identity(count);
    let modulus = Int::power_of_two(bits);
    for column in 0..columns {
        let dot = |row: &[Int]| (0..count).map(|i| &row[i] * &values[i][column]).sum::<Int>();
        let residues: Vec<Int> = basis.rows().map(|row| dot(row).low_bits(bits)).collect();
        // The residue of least valuation generates the others.
        let (common, pivot) = (0..count).map(|i| (residues[i].gcd(&modulus), i)).min().expect("there are numbers");
        let order = modulus.div(&common);
        let Some(inverse) = residues[pivot].div(&common).inverse_mod(&order).filter(|_| order != 1) else { continue };
        // residue_i ≡ multiple_i·residue_pivot
        let multiples: Vec<Int> = residues.iter().map(|r| (r.div(&common) * &inverse).modulo(&order)).collect();
        let entry = |i: usize, j: usize| {
            if i == pivot { &basis[i][j] * &order } else { &basis[i][j] - &multiples[i] * &basis[pivot][j] }
        };
        basis = Matrix::from_fn(count, count, |i, j| entry((i + pivot) % count, j));
        basis.reduce()?;
    }
    stage.advance(1)?;
    Ok(basis)
}
