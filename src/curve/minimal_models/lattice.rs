//! Finitely generated O-modules in kⁿ, for the ring of integers O of a [`NumberField`] k. For n = 1 they are ideals.
//!
//! A module is held as a Z-module, in Hermite's normal form. So it need not be free, and equal modules look alike.

use super::number_field::{Number, NumberField};
use crate::arith::ring::Ring;
use crate::sys::int::Int;
use crate::sys::matrix::Matrix;
use crate::sys::rational::Rational;

pub(super) type Vector = Vec<Number>;

/// The Z-span of the rows, divided by the denominator. A row lists the coordinates of one entry after another.
#[derive(Clone)]
pub(super) struct Lattice<'a> {
    pub(super) field: &'a NumberField,
    rows: Matrix,
    denominator: Int,
}

pub(super) fn scaled(vector: &[Number], factor: &Number) -> Vector {
    vector.iter().map(|entry| entry * factor).collect()
}

/// x + t·y.
pub(super) fn plus_multiple(x: &[Number], t: &Number, y: &[Number]) -> Vector {
    x.iter().zip(y).map(|(x, y)| x + t * y).collect()
}

/// The standard basis of kⁿ.
pub(super) fn unit_vectors(field: &NumberField, n: usize) -> Vec<Vector> {
    (0..n).map(|i| (0..n).map(|j| field.ring.int((i == j).into())).collect()).collect()
}

impl<'a> Lattice<'a> {
    /// The O-module that these vectors generate. They must not all be zero.
    pub(super) fn span(field: &'a NumberField, generators: &[Vector]) -> Self {
        let multiples = generators.iter().flat_map(|vector| field.basis.iter().map(|b| scaled(vector, b)));
        let rows: Vec<Vec<Rational>> =
            multiples.map(|x| x.iter().flat_map(|c| field.coordinates(c)).collect()).collect();
        let (rows, denominator) = Matrix::from_fractions(rows.len(), rows[0].len(), |i, j| rows[i][j].clone());
        Self::of_rows(field, &rows, denominator)
    }

    pub(super) fn ideal(field: &'a NumberField, generators: impl IntoIterator<Item = Number>) -> Self {
        Self::span(field, &generators.into_iter().map(|generator| vec![generator]).collect::<Vec<_>>())
    }

    /// Oⁿ.
    pub(super) fn standard(field: &'a NumberField, n: usize) -> Self {
        Self::span(field, &unit_vectors(field, n))
    }

    fn of_rows(field: &'a NumberField, rows: &Matrix, denominator: Int) -> Self {
        let common = rows.entries().iter().fold(denominator.abs(), |common, entry| common.gcd(entry));
        Self {
            field,
            rows: rows.map(|entry| entry.div(&common)).hermite(),
            denominator: denominator.abs().div(&common),
        }
    }

    /// The rows, for a multiple of the denominator.
    fn rows_over(&self, denominator: &Int) -> Matrix {
        let factor = denominator.div(&self.denominator);
        self.rows.map(|entry| entry * &factor)
    }

    /// The vector that a combination of the rows stands for.
    fn vector(&self, row: &[Int]) -> Vector {
        let scale = self.field.rational(Rational::new(Int::ONE, self.denominator.clone()));
        row.chunks(self.field.degree()).map(|coordinates| self.field.integer(coordinates) * &scale).collect()
    }

    pub(super) fn combination(&self, weights: &[Int]) -> Vector {
        self.vector(&self.rows.combine(weights))
    }

    /// The basis over Z, in echelon form.
    pub(super) fn vectors(&self) -> Vec<Vector> {
        self.rows.rows().map(|row| self.vector(row)).collect()
    }

    /// The basis over Z of an ideal.
    pub(super) fn numbers(&self) -> Vec<Number> {
        self.vectors().into_iter().flatten().collect()
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        Self::span(self.field, &[self.vectors(), other.vectors()].concat())
    }

    pub(super) fn scaled(&self, factor: &Number) -> Self {
        Self::span(self.field, &self.vectors().iter().map(|vector| scaled(vector, factor)).collect::<Vec<_>>())
    }

    pub(super) fn intersection(&self, other: &Self) -> Self {
        let denominator = self.denominator.lcm(&other.denominator);
        let own = self.rows_over(&denominator);
        let weights = own.preimage(&other.rows_over(&denominator));
        Self::of_rows(self.field, &(&weights * &own), denominator)
    }

    pub(super) fn contains(&self, vector: &Vector) -> bool {
        self.plus(&Self::span(self.field, std::slice::from_ref(vector))) == *self
    }

    /// The Gram matrix of a bilinear form to Q on the basis over Z, times the least number that makes it integral.
    pub(super) fn gram(&self, form: impl Fn(&Vector, &Vector) -> Rational) -> Matrix {
        let vectors = self.vectors();
        let (gram, _) = Matrix::from_fractions(vectors.len(), vectors.len(), |i, j| form(&vectors[i], &vectors[j]));
        gram
    }

    /// The dual over Z, for a regular form that is integral on this lattice and has this Gram matrix.
    pub(super) fn dual(&self, gram: &Matrix) -> Self {
        let (inverse, denominator) = gram.inverse().expect("the form is regular");
        Self::of_rows(self.field, &(&inverse * &self.rows), denominator * &self.denominator)
    }

    /// The norm of an ideal.
    pub(super) fn norm(&self) -> Rational {
        Rational::new(self.rows.determinant(), self.denominator.pow(self.field.degree()))
    }

    /// The inverse of an ideal. In a quadratic field it is the conjugate, divided by the norm.
    pub(super) fn inverse(&self) -> Self {
        let field = self.field;
        let norm = field.rational(self.norm());
        let cofactor = |x: &Number| if field.degree() == 1 { field.ring.int(1) } else { field.conjugate(x) };
        Self::ideal(field, self.numbers().iter().map(|x| cofactor(x) / &norm))
    }

    /// The product of an ideal with this module.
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
