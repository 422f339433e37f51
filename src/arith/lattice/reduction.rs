//! A cheap reduction of the basis of a lattice of very small rank.

use crate::error::Result;
use crate::sys::int::Int;
use crate::sys::matrix::Matrix;

/// Reduces the rows of `basis`, and updates their positive definite Gram matrix `gram`.
///
/// Subtracting multiples of the vectors from one another while that shortens them is far cheaper than LLL, and nearly
/// always as good. The product of their lengths shows when it was not, and LLL then finishes the work.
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

/// Subtracts from each row of `basis` the multiple of each other row that shortens it most, for at most 16 rounds, and
/// updates their Gram matrix `gram`.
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
