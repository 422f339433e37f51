//! Integer matrices and lattice reduction, over FLINT's `fmpz_mat`. Vectors are rows.

use std::ops::{Index, IndexMut, Mul};

use flint3_sys as flint;

use super::guarded;
use super::int::Int;
use super::rational::Rational;
use crate::error::Result;

/// A matrix over Z, stored by rows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Matrix {
    entries: Vec<Int>,
    rows: usize,
    columns: usize,
}

/// Returns the sum of the products of some pairs of integers.
pub(crate) fn dot<'a>(pairs: impl IntoIterator<Item = (&'a Int, &'a Int)>) -> Int {
    let mut sum = Int::ZERO;
    pairs.into_iter().for_each(|(a, b)| sum.add_product(a, b));
    sum
}

impl Matrix {
    /// Returns the matrix of this size that has `entry(i, j)` in row i and column j.
    pub(crate) fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> Int) -> Self {
        super::caches::free_at_thread_end();
        let entries = (0..rows * columns).map(|k| entry(k / columns, k % columns)).collect();
        Self { entries, rows, columns }
    }

    /// Returns the matrix with these rows. Without rows it has no columns either.
    pub(crate) fn from_rows(rows: &[Vec<Int>]) -> Self {
        Self::from_fn(rows.len(), rows.first().map_or(0, Vec::len), |i, j| rows[i][j].clone())
    }

    /// Returns an integer matrix of this size and the least positive denominator, whose quotient has `entry(i, j)` in
    /// row i and column j.
    pub(crate) fn from_fractions(rows: usize, columns: usize, entry: impl Fn(usize, usize) -> Rational) -> (Self, Int) {
        let fractions: Vec<Rational> = (0..rows * columns).map(|k| entry(k / columns, k % columns)).collect();
        let (numerators, denominator) = Rational::over_common_denominator(&fractions);
        (Self::from_fn(rows, columns, |i, j| numerators[i * columns + j].clone()), denominator)
    }

    pub(crate) fn identity(size: usize) -> Self {
        Self::from_fn(size, size, |i, j| usize::from(i == j).into())
    }

    fn zero(rows: usize, columns: usize) -> Self {
        Self::from_fn(rows, columns, |_, _| Int::ZERO)
    }

    pub(crate) fn row_count(&self) -> usize {
        self.rows
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = &[Int]> {
        (0..self.rows).map(|i| &self[i])
    }

    /// Returns all entries, row after row.
    pub(crate) fn entries(&self) -> &[Int] {
        &self.entries
    }

    /// Returns the matrix of the images of the entries.
    pub(crate) fn map(&self, image: impl Fn(&Int) -> Int) -> Self {
        Self::from_fn(self.rows, self.columns, |i, j| image(&self[i][j]))
    }

    pub(crate) fn transpose(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |i, j| self[j][i].clone())
    }

    /// Returns the combination of the rows with these weights, which is the product of a row vector with this matrix.
    pub(crate) fn combine(&self, weights: &[Int]) -> Vec<Int> {
        (&Self::from_fn(1, self.rows, |_, j| weights[j].clone()) * self).entries
    }

    /// Changes the basis of the bilinear form with this matrix: adds k times basis vector j to basis vector i, for i ≠
    /// j.
    pub(crate) fn add_to_basis_vector(&mut self, i: usize, k: &Int, j: usize) {
        let n = self.rows;
        let of_row = (0..n).map(|c| [n * i + c, n * j + c]);
        let of_column = (0..n).map(|r| [n * r + i, n * r + j]);
        self.add_entries(of_row.chain(of_column), k);
    }

    /// Adds k times row j to row i, for i ≠ j.
    pub(crate) fn add_to_row(&mut self, i: usize, k: &Int, j: usize) {
        let n = self.columns;
        self.add_entries((0..n).map(|c| [n * i + c, n * j + c]), k);
    }

    /// Adds k times the source entry to the target entry, for each pair of indices into `entries` in turn.
    fn add_entries(&mut self, targets_and_sources: impl Iterator<Item = [usize; 2]>, k: &Int) {
        for places in targets_and_sources.filter(|_| !k.is_zero()) {
            let [target, source] = self.entries.get_disjoint_mut(places).expect("the two entries differ");
            target.add_product(k, source);
        }
    }

    /// Returns basis·self·basisᵀ, the matrix on the rows of `basis` of the bilinear form with this matrix.
    pub(crate) fn on_basis(&self, basis: &Matrix) -> Self {
        &(basis * self) * &basis.transpose()
    }

    /// Returns the determinant of this matrix, which must be square.
    pub(crate) fn determinant(&self) -> Int {
        assert_eq!(self.rows, self.columns);
        Int::with(|r| unsafe { flint::fmpz_mat_det(r, &self.view()) })
    }

    /// Returns an integer matrix and a denominator whose quotient is the inverse, or `None` if this matrix is singular.
    pub(crate) fn inverse(&self) -> Option<(Self, Int)> {
        assert_eq!(self.rows, self.columns);
        let mut inverse = Self::zero(self.rows, self.rows);
        let mut denominator = Int::ZERO;
        let regular = unsafe { flint::fmpz_mat_inv(&mut inverse.view_mut(), &mut denominator.0, &self.view()) };
        (regular != 0).then_some((inverse, denominator))
    }

    /// Returns the nonzero rows of the Hermite normal form, which is upper triangular.
    pub(crate) fn hermite(&self) -> Self {
        let mut form = Self::zero(self.rows, self.columns);
        if !self.entries.is_empty() {
            unsafe { flint::fmpz_mat_hnf(&mut form.view_mut(), &self.view()) };
        }
        form.rows = form.rows().filter(|row| !row.iter().all(Int::is_zero)).count();
        form.entries.truncate(form.rows * form.columns);
        form
    }

    /// Returns the Hermite form of the lattice that the rows of both matrices span.
    pub(crate) fn lattice_sum(&self, other: &Matrix) -> Self {
        self.rows().chain(other.rows()).map(<[Int]>::to_vec).collect::<Self>().hermite()
    }

    /// Returns a basis, in Hermite form, of the integer vectors v for which v·self lies in the span over Z of the rows
    /// of `lattice`.
    pub(crate) fn preimage(&self, lattice: &Matrix) -> Self {
        let n = self.rows;
        let m = self.columns;
        // The rows (self | 1) above the rows (lattice | 0). A combination that vanishes on the left has v on the right.
        let stacked = Self::from_fn(n + lattice.rows, m + n, |i, j| match (i < n, j < m) {
            (true, true) => self[i][j].clone(),
            (false, true) => lattice[i - n][j].clone(),
            _ => usize::from(i + m == j).into(),
        });
        let form = stacked.hermite();
        form.rows().filter(|row| row[..m].iter().all(Int::is_zero)).map(|row| row[m..].to_vec()).collect()
    }

    /// Returns a basis of the integer vectors v with v·self = 0.
    pub(crate) fn kernel(&self) -> Self {
        self.preimage(&Self::zero(0, 0))
    }

    /// Returns the elementary divisors other than 1, the largest first.
    pub(crate) fn elementary_divisors(&self) -> Vec<Int> {
        let mut form = Self::zero(self.rows, self.columns);
        if !self.entries.is_empty() {
            unsafe { flint::fmpz_mat_snf(&mut form.view_mut(), &self.view()) };
        }
        (0..self.rows.min(self.columns)).rev().map(|i| form[i][i].clone()).filter(|d| *d != 1).collect()
    }

    /// Reduces the rows, which must be independent, by LLL in floating point. The lattice stays exactly the same, but
    /// that the basis is reduced is not certified.
    pub(crate) fn reduce(&mut self) -> Result<()> {
        let mut basis = self.view_mut();
        guarded(|| unsafe {
            let mut settings = flint::fmpz_lll_struct::default();
            flint::fmpz_lll_context_init_default(&mut settings);
            if flint::fmpz_lll_d(&mut basis, std::ptr::null_mut(), &settings) < 0 {
                flint::fmpz_lll(&mut basis, std::ptr::null_mut(), &settings);
            }
        })
    }

    /// Returns a unimodular matrix whose rows are an LLL-reduced basis for this positive definite Gram matrix.
    pub(crate) fn reduce_gram(mut self) -> Result<Self> {
        assert_eq!(self.rows, self.columns);
        let mut change = Self::identity(self.rows);
        let mut gram = self.view_mut();
        let mut transformation = change.view_mut();
        guarded(|| unsafe {
            let mut settings = flint::fmpz_lll_struct::default();
            flint::fmpz_lll_context_init(&mut settings, 0.99, 0.51, flint::rep_type_GRAM, flint::gram_type_EXACT);
            flint::fmpz_lll(&mut gram, &mut transformation, &settings);
        })?;
        Ok(change)
    }

    /// Returns an `fmpz_mat` through which FLINT may read the entries, for as long as this matrix is not changed.
    pub(super) fn view(&self) -> flint::fmpz_mat_struct {
        self.header(self.entries.as_ptr().cast_mut())
    }

    /// Returns an `fmpz_mat` through which FLINT may write the entries, for as long as this matrix is not otherwise
    /// used.
    pub(super) fn view_mut(&mut self) -> flint::fmpz_mat_struct {
        let entries = self.entries.as_mut_ptr();
        self.header(entries)
    }

    /// Returns an `fmpz_mat` of the size of this matrix that points to `entries`.
    fn header(&self, entries: *mut Int) -> flint::fmpz_mat_struct {
        let [r, c] = [self.rows as i64, self.columns as i64];
        flint::fmpz_mat_struct { entries: entries.cast(), r, c, stride: c }
    }
}

impl FromIterator<Vec<Int>> for Matrix {
    fn from_iter<I: IntoIterator<Item = Vec<Int>>>(rows: I) -> Self {
        Self::from_rows(&Vec::from_iter(rows))
    }
}

impl Index<usize> for Matrix {
    type Output = [Int];
    fn index(&self, row: usize) -> &[Int] {
        &self.entries[row * self.columns..][..self.columns]
    }
}

impl IndexMut<usize> for Matrix {
    fn index_mut(&mut self, row: usize) -> &mut [Int] {
        &mut self.entries[row * self.columns..][..self.columns]
    }
}

impl Mul for &Matrix {
    type Output = Matrix;
    fn mul(self, other: &Matrix) -> Matrix {
        assert_eq!(self.columns, other.rows);
        let mut product = Matrix::zero(self.rows, other.columns);
        if !self.entries.is_empty() && !other.entries.is_empty() {
            unsafe { flint::fmpz_mat_mul(&mut product.view_mut(), &self.view(), &other.view()) };
        }
        product
    }
}
