//! The finite abelian group Zʳ/L, with its elements numbered from 0.
//!
//! If the Hermite form of the lattice L has the diagonal d_1, …, d_r, each coset holds exactly one vector with 0 ≤ x_i
//! < d_i. Its number has the digits x_i in the mixed radix d_i, with x_1 as the least significant.

use crate::error::{Result, ensure};
use crate::sys::{int::Int, matrix::Matrix};

/// The cosets of a lattice of finite index in Zʳ, numbered by their least non-negative vectors. Those fill a box, in
/// which the first coordinate runs fastest.
pub(crate) struct Cosets {
    /// The Hermite form of the lattice.
    rows: Vec<Vec<i128>>,
}

impl Cosets {
    /// Numbers the cosets of the lattice with this Hermite form. It is an error if there are 2⁴⁰ or more.
    pub(crate) fn new(hermite_form: &Matrix) -> Result<Self> {
        let is_small = hermite_form.determinant().bits() <= 40;
        ensure!(is_small, OutOfReach, "there are too many CM points to list them");
        let row = |row: &[Int]| row.iter().map(|entry| entry.to_i64().unwrap_or(0).into()).collect();
        Ok(Self { rows: hermite_form.rows().map(row).collect() })
    }

    /// Returns the sides of the box of least vectors, which are the diagonal of the Hermite form.
    fn sides(&self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator {
        self.rows.iter().enumerate().map(|(i, row)| row[i] as usize)
    }

    /// Returns the number of cosets.
    pub(crate) fn count(&self) -> usize {
        self.sides().product()
    }

    /// Returns the least non-negative vector of the coset with this number.
    pub(crate) fn exponents(&self, mut number: usize) -> Vec<i128> {
        let digit = |side: usize| {
            let digit = number % side;
            number /= side;
            digit as i128
        };
        self.sides().map(digit).collect()
    }

    /// Returns the least non-negative vector of each coset, in lexicographic order. So the zero vector comes first.
    pub(crate) fn representatives(&self) -> Vec<Vec<Int>> {
        let vector = |number| self.exponents(number).into_iter().map(|x| Int::from(x as i64)).collect();
        let mut vectors: Vec<Vec<Int>> = (0..self.count()).map(vector).collect();
        vectors.sort();
        vectors
    }

    /// Returns the number of the coset of a vector whose entries are at most 2⁴⁰ in size.
    pub(crate) fn reduce(&self, mut vector: Vec<i128>) -> usize {
        // The lattice holds this multiple of every vector.
        let count = self.count() as i128;
        for (i, row) in self.rows.iter().enumerate() {
            let quotient = vector[i].div_euclid(row[i]);
            vector.iter_mut().zip(row).for_each(|(x, y)| *x = (*x - quotient * y) % count);
        }
        self.sides().zip(vector).rev().fold(0, |number, (side, digit)| number * side + digit as usize)
    }

    /// Writes a short vector as a combination of the rows of the Hermite form plus the least vector of its coset.
    /// Returns the weights of the rows, and the number of the coset.
    pub(crate) fn divide(&self, mut vector: Vec<i128>) -> (Vec<i64>, usize) {
        let mut quotients = Vec::new();
        for (i, row) in self.rows.iter().enumerate() {
            let quotient = vector[i].div_euclid(row[i]);
            vector.iter_mut().zip(row).for_each(|(x, y)| *x -= quotient * y);
            quotients.push(quotient as i64);
        }
        (quotients, self.reduce(vector))
    }

    /// Returns the number of the coset of any integer vector.
    pub(crate) fn number_of(&self, vector: &[Int]) -> usize {
        self.reduce(vector.iter().map(|x| x.residue(self.count() as u64).into()).collect())
    }

    /// Returns the number of the coset a − b, given the numbers of the cosets a and b.
    pub(crate) fn difference(&self, a: usize, b: usize) -> usize {
        self.reduce(self.exponents(a).into_iter().zip(self.exponents(b)).map(|(a, b)| a - b).collect())
    }

    /// Returns (m, i) such that the coset with this number, which must not be 0, is the coset m plus the unit vector i,
    /// and m is a lower number.
    pub(crate) fn predecessor(&self, number: usize) -> (usize, usize) {
        let coordinate = self.exponents(number).iter().take_while(|&&digit| digit == 0).count();
        (number - self.sides().take(coordinate).product::<usize>(), coordinate)
    }
}
