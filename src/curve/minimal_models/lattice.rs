//! Finitely generated O-modules in kⁿ, for the ring of integers O of a [`NumberField`] k. For n = 1 they are ideals.
//!
//! A module is held as a Z-module, in Hermite's normal form. So it need not be free, and equal modules look alike.
//!
//! The ideals of CM fields are PARI's (`cm/order.rs`), but these are not. Modules of rank 2 and 3 are needed anyway,
//! and ideals are the case of rank 1. The generators and uniformisers that are chosen decide which model is printed, so
//! they must not depend on PARI's version. Nor would PARI be faster. In Q(√269), the product of two ideals with
//! generators of 30 bits took 18 µs here and 20 µs on PARI's thread; the primes above 1000003 took 6 µs and 10 µs.

use super::number_field::{Number, NumberField};
use crate::arith::ring::Ring;
use crate::sys::int::Int;
use crate::sys::matrix::Matrix;
use crate::sys::rational::Rational;

/// A vector of kⁿ, for a [`NumberField`] k.
pub(super) type Vector = Vec<Number>;

/// A finitely generated module in kⁿ over the ring of integers O of k. It is the span over Z of `rows`, divided by
/// `denominator`.
#[derive(Clone)]
pub(super) struct Lattice<'a> {
    pub(super) field: &'a NumberField,
    /// The Hermite form of the module. A row lists the coordinates, on the basis of O, of one entry after another.
    rows: Matrix,
    denominator: Int,
}

/// Returns the product of a vector with a number.
pub(super) fn scaled(vector: &[Number], factor: &Number) -> Vector {
    vector.iter().map(|entry| entry * factor).collect()
}

/// Returns the vector x + t·y.
pub(super) fn plus_multiple(x: &[Number], t: &Number, y: &[Number]) -> Vector {
    x.iter().zip(y).map(|(x, y)| x + t * y).collect()
}

/// Returns the standard basis of kⁿ, where k is `field`.
pub(super) fn unit_vectors(field: &NumberField, n: usize) -> Vec<Vector> {
    (0..n).map(|i| (0..n).map(|j| field.ring.int((i == j).into())).collect()).collect()
}

impl<'a> Lattice<'a> {
    /// Returns the O-module that some vectors generate. They must not all be zero.
    pub(super) fn span(field: &'a NumberField, generators: &[Vector]) -> Self {
        let multiples = generators.iter().flat_map(|vector| field.basis.iter().map(|b| scaled(vector, b)));
        let rows: Vec<Vec<_>> = multiples.map(|x| x.iter().flat_map(|c| field.coordinates(c)).collect()).collect();
        let (rows, denominator) = Matrix::from_fractions(rows.len(), rows[0].len(), |i, j| rows[i][j].clone());
        Self::of_rows(field, &rows, denominator)
    }

    /// Returns the fractional ideal that some numbers generate. They must not all be zero.
    pub(super) fn ideal(field: &'a NumberField, generators: impl IntoIterator<Item = Number>) -> Self {
        Self::span(field, &generators.into_iter().map(|generator| vec![generator]).collect::<Vec<_>>())
    }

    /// Returns the free module Oⁿ.
    pub(super) fn standard(field: &'a NumberField, n: usize) -> Self {
        Self::span(field, &unit_vectors(field, n))
    }

    /// Returns the span over Z of `rows`, divided by `denominator`. That span must be an O-module.
    fn of_rows(field: &'a NumberField, rows: &Matrix, denominator: Int) -> Self {
        let common = rows.entries().iter().fold(denominator.abs(), |common, entry| common.gcd(entry));
        let rows = rows.map(|entry| entry.div(&common)).hermite();
        Self { field, rows, denominator: denominator.abs().div(&common) }
    }

    /// Returns the rows that describe this module over another denominator, which must be a multiple of its own.
    fn rows_over(&self, denominator: &Int) -> Matrix {
        let factor = denominator.div(&self.denominator);
        self.rows.map(|entry| entry * &factor)
    }

    /// Returns the vector of kⁿ whose coordinates are `row`, divided by the denominator of this module.
    fn vector(&self, row: &[Int]) -> Vector {
        let scale = self.field.rational(Rational::new(Int::ONE, self.denominator.clone()));
        row.chunks(self.field.degree()).map(|coordinates| self.field.integer(coordinates) * &scale).collect()
    }

    /// Returns the vector with the coordinates `weights` on the basis [`Self::vectors`].
    pub(super) fn combination(&self, weights: &[Int]) -> Vector {
        self.vector(&self.rows.combine(weights))
    }

    /// Returns the basis of this module over Z, in echelon form.
    pub(super) fn vectors(&self) -> Vec<Vector> {
        self.rows.rows().map(|row| self.vector(row)).collect()
    }

    /// Returns the basis over Z of this module, which must be an ideal, as numbers.
    pub(super) fn numbers(&self) -> Vec<Number> {
        self.vectors().into_iter().flatten().collect()
    }

    /// Returns the sum of two modules.
    pub(super) fn plus(&self, other: &Self) -> Self {
        Self::span(self.field, &[self.vectors(), other.vectors()].concat())
    }

    /// Returns the product of this module with a number other than 0.
    pub(super) fn scaled(&self, factor: &Number) -> Self {
        Self::span(self.field, &self.vectors().iter().map(|vector| scaled(vector, factor)).collect::<Vec<_>>())
    }

    /// Returns the intersection of two modules, which must not be zero.
    pub(super) fn intersection(&self, other: &Self) -> Self {
        let denominator = self.denominator.lcm(&other.denominator);
        let own = self.rows_over(&denominator);
        let weights = own.preimage(&other.rows_over(&denominator));
        Self::of_rows(self.field, &(&weights * &own), denominator)
    }

    /// Tests whether a vector other than 0 lies in this module.
    pub(super) fn contains(&self, vector: &Vector) -> bool {
        self.plus(&Self::span(self.field, std::slice::from_ref(vector))) == *self
    }

    /// Returns the Gram matrix of a bilinear form with values in Q on the basis [`Self::vectors`], times the least
    /// positive integer that makes it integral.
    pub(super) fn gram(&self, form: impl Fn(&Vector, &Vector) -> Rational) -> Matrix {
        let vectors = self.vectors();
        let (gram, _) = Matrix::from_fractions(vectors.len(), vectors.len(), |i, j| form(&vectors[i], &vectors[j]));
        gram
    }

    /// Returns the dual over Z of this module, for a regular form that is integral on it and has this Gram matrix.
    pub(super) fn dual(&self, gram: &Matrix) -> Self {
        let (inverse, denominator) = gram.inverse().expect("the form is regular");
        Self::of_rows(self.field, &(&inverse * &self.rows), denominator * &self.denominator)
    }

    /// Returns the norm of this module, which must be an ideal.
    pub(super) fn norm(&self) -> Rational {
        Rational::new(self.rows.determinant(), self.denominator.pow(self.field.degree()))
    }

    /// Returns the inverse of this module, which must be an ideal. In a quadratic field that is the conjugate, divided
    /// by the norm.
    pub(super) fn inverse(&self) -> Self {
        let field = self.field;
        let norm = field.rational(self.norm());
        let cofactor = |x: &Number| if field.degree() == 1 { field.ring.int(1) } else { field.conjugate(x) };
        Self::ideal(field, self.numbers().iter().map(|x| cofactor(x) / &norm))
    }

    /// Returns the product of this module with an ideal.
    pub(super) fn times(&self, ideal: &Self) -> Self {
        let vectors = self.vectors();
        let multiples = |factor: Number| vectors.iter().map(move |vector| scaled(vector, &factor));
        Self::span(self.field, &ideal.numbers().into_iter().flat_map(multiples).collect::<Vec<_>>())
    }
}

impl PartialEq for Lattice<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.rows == other.rows && self.denominator == other.denominator
    }
}
