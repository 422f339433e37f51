//! Inverses of small matrices over any ring. Matrices over Z are FLINT's, in `sys/matrix.rs`.

use super::ring::{El, Ring};

/// Returns the rows of the inverse of a square matrix, by the elimination of Gauss and Jordan. Returns `None` if a
/// column has no pivot that is known to be a unit. Over a field, that means that the matrix is singular.
pub(crate) fn inverse<R: Ring>(rows: &[Vec<El<R>>]) -> Option<Vec<Vec<El<R>>>> {
    let size = rows.len();
    let ring = &rows.first()?.first()?.ring;
    let augmented = |i: usize| rows[i].iter().cloned().chain((0..size).map(|j| ring.int((i == j).into()))).collect();
    let mut rows: Vec<Vec<El<R>>> = (0..size).map(augmented).collect();
    for column in 0..size {
        let (found, scale) = (column..size).find_map(|i| Some((i, rows[i][column].inverse()?)))?;
        let pivot: Vec<El<R>> = rows.remove(found).iter().map(|entry| entry * &scale).collect();
        for row in rows.iter_mut().filter(|row| !row[column].is_zero()) {
            let factor = row[column].clone();
            row.iter_mut().zip(&pivot).skip(column).for_each(|(entry, other)| *entry = &*entry - &factor * other);
        }
        rows.insert(column, pivot);
    }
    Some(rows.into_iter().map(|mut row| row.split_off(size)).collect())
}
