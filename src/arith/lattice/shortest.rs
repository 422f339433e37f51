//! The shortest vectors of a lattice of very small dimension, exactly.

use crate::error::{Result, error};
use crate::sys::int::Int;
use crate::sys::matrix::Matrix;

/// Reduces a basis of a lattice, and updates its positive definite Gram matrix.
///
/// Subtracting multiples of the vectors from one another while that shortens them is far cheaper than LLL, and nearly
/// always as good. The product of their lengths shows when it was not.
pub(crate) fn reduce_basis(gram: &mut Matrix, basis: &mut Matrix) -> Result<()> {
    reduce_pairwise(gram, basis);
    let diagonal: Int = (0..gram.row_count()).fold(Int::ONE, |product, i| product * &gram[i][i]);
    if diagonal > gram.determinant() * 64 {
        let change = gram.clone().reduce_gram()?;
        *gram = gram.on_basis(&change);
        *basis = &change * basis;
    }
    Ok(())
}

fn reduce_pairwise(gram: &mut Matrix, basis: &mut Matrix) {
    let n = gram.row_count();
    for _ in 0..16 {
        let mut has_changed = false;
        for (i, j) in (0..n * n).map(|k| (k / n, k % n)).filter(|(i, j)| i != j) {
            if (&gram[i][j] * 2).abs() > gram[j][j] {
                let multiple = -gram[i][j].div_nearest(&gram[j][j]);
                gram.add_to_basis_vector(i, &multiple, j);
                basis.add_to_row(i, &multiple, j);
                has_changed = true;
            }
        }
        if !has_changed {
            break;
        }
    }
}

/// Bounds on the coordinates of the shortest vectors.
///
/// By Cauchy and Schwarz, a vector x of norm at most m has x_i² ≤ m·(G⁻¹)_ii. On a reduced basis that box is tiny.
fn box_of(gram: &Matrix) -> Result<Vec<i64>> {
    let (adjoint, denominator) = gram.inverse().ok_or_else(|| error!(Internal, "a form is not definite"))?;
    let indices = 0..gram.row_count();
    let least = indices.clone().map(|i| &gram[i][i]).min().cloned().unwrap_or_default();
    Ok(indices.map(|i| (&least * &adjoint[i][i]).div(&denominator).root(2).to_i64().unwrap_or(i64::MAX)).collect())
}

/// All shortest vectors for a positive definite Gram matrix, up to sign.
pub(crate) fn shortest_vectors(gram: &Matrix) -> Result<Vec<Vec<Int>>> {
    let mut reduced = gram.clone();
    let mut change = Matrix::identity(gram.row_count());
    reduce_basis(&mut reduced, &mut change)?;
    let bounds = box_of(&reduced)?;
    let count: i64 = bounds.iter().map(|bound| 2 * bound + 1).product();

    // The box is numbered so that x and −x lie on opposite sides of its middle.
    let vector = |mut number: i64| {
        let coordinate = |&bound: &i64| {
            let digit = number % (2 * bound + 1);
            number /= 2 * bound + 1;
            Int::from(digit - bound)
        };
        bounds.iter().map(coordinate).collect::<Vec<Int>>()
    };
    let norm = |x: &[Int]| {
        let mut norm = Int::ZERO;
        for (row, c) in reduced.rows().zip(x).filter(|(_, c)| !c.is_zero()) {
            let mut row_sum = Int::ZERO;
            row.iter().zip(x).for_each(|(g, c)| row_sum.add_product(g, c));
            norm.add_product(&row_sum, c);
        }
        norm
    };
    let candidates: Vec<(Int, Vec<Int>)> = (0..count / 2).map(vector).map(|x| (norm(&x), x)).collect();
    let least = candidates.iter().map(|(norm, _)| norm).min();
    Ok(candidates.iter().filter(|(norm, _)| Some(norm) == least).map(|(_, x)| change.combine(x)).collect())
}
