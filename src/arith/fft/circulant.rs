//! Real circulant matrices, which combine the digits of several integers on their way into and out of a transform.

use super::rows::FftRow;
use crate::sys::kernels::fft::{self, Cell, Plan};

/// Above this size, a convolution is faster than a product with the matrix.
const DENSE_SIZE: usize = 64;

/// A square matrix whose entry (i, j) depends on i + j modulo its size.
pub(crate) enum Circulant {
    /// The matrix is small, and is held as the list of its entries, row by row.
    Dense(Vec<f64>),
    /// The matrix is large, and is applied by an FFT.
    Convolution(Convolution),
}

/// A circulant matrix, prepared so that its product with a vector is the middle of a product of polynomials.
pub(crate) struct Convolution {
    plan: Plan,
    /// The transform of the repeated first row of the matrix, divided by the length of the plan.
    kernel: Vec<Cell>,
}

impl Circulant {
    /// Returns the matrix whose entry (i, j) is that of `first_row` at i + j, modulo its length.
    pub(crate) fn new(first_row: &[f64]) -> Self {
        let size = first_row.len();
        if size <= DENSE_SIZE {
            let entry = |i: usize, j: usize| first_row[(i + j) % size];
            return Self::Dense((0..size * size).map(|k| entry(k / size, k % size)).collect());
        }
        let plan = Plan::columns(fft::supported_length(2 * size - 1));
        let mut kernel = vec![Cell::default(); plan.cells()];
        for (cell, value) in kernel[..2 * size - 1].iter_mut().zip(first_row.iter().cycle()) {
            *cell = Cell::real(value / plan.cells() as f64);
        }
        fft::forward(&plan, &mut kernel);
        Self::Convolution(Convolution { plan, kernel })
    }
}

impl Convolution {
    /// Multiplies the first `cells` columns of the rows by the matrix, and clears the others.
    pub(crate) fn mix(&self, rows: &mut [FftRow], cells: usize) {
        let size = rows.len();
        let mut column = FftRow::new(self.plan.cells());
        let mut product = FftRow::new(self.plan.cells());
        let cells = cells.min(rows[0].len());
        for row in rows.iter_mut() {
            row[cells..].fill(Cell::default());
        }
        for c in 0..cells {
            // Σ_j m_(i+j)·x_j is coefficient size − 1 + i of the product of m and the reversed x.
            for (cell, row) in column.iter_mut().zip(rows.iter().rev()) {
                *cell = row[c];
            }
            column[size..].fill(Cell::default());
            fft::forward(&self.plan, &mut column);
            fft::dot(&mut product, &[(&column, &self.kernel)], &[]);
            fft::backward(&self.plan, &mut product);
            for (row, cell) in rows.iter_mut().zip(&product[size - 1..]) {
                row[c] = *cell;
            }
        }
    }
}
