//! Vectors and polynomials over F_2, packed 64 to a limb and without leading zero limbs.
//!
//! FLINT has no packed type for them; [`super::binary`] says what the packing gains.

use crate::sys::kernels::carryless;

/// A vector or a polynomial over F_2. Bit i is the coordinate i, or the coefficient of x^i.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Bits {
    limbs: Vec<u64>,
}

impl Bits {
    pub(crate) fn from_limbs(limbs: Vec<u64>) -> Self {
        let mut bits = Self { limbs };
        bits.trim();
        bits
    }

    /// Returns the sum of the monomials x^i over the given positions i. A position that occurs twice cancels.
    pub(crate) fn from_ones(positions: impl IntoIterator<Item = usize>) -> Self {
        let mut limbs = Vec::new();
        for position in positions {
            limbs.resize(limbs.len().max(position / 64 + 1), 0);
            limbs[position / 64] ^= 1 << (position % 64);
        }
        Self::from_limbs(limbs)
    }

    fn trim(&mut self) {
        while self.limbs.last() == Some(&0) {
            self.limbs.pop();
        }
    }

    /// Returns one more than the degree, or 0 for the zero polynomial.
    pub(crate) fn len(&self) -> usize {
        self.limbs.last().map_or(0, |top| 64 * self.limbs.len() - top.leading_zeros() as usize)
    }

    pub(crate) fn get(&self, position: usize) -> bool {
        self.limbs.get(position / 64).is_some_and(|limb| limb >> (position % 64) & 1 == 1)
    }

    /// Returns the positions of the bits that are 1, in rising order.
    pub(crate) fn ones(&self) -> impl Iterator<Item = usize> {
        (0..self.len()).filter(|&position| self.get(position))
    }

    /// Returns whether the dot product of the two vectors is 1.
    pub(crate) fn dot(&self, other: &Self) -> bool {
        let sum = self.limbs.iter().zip(&other.limbs).fold(0, |sum, (a, b)| sum ^ (a & b));
        sum.count_ones() % 2 == 1
    }

    pub(crate) fn plus(mut self, other: &Self) -> Self {
        self.add_shifted(other, 0);
        self
    }

    /// Adds other·x^shift to this polynomial.
    pub(crate) fn add_shifted(&mut self, other: &Self, shift: usize) {
        let Some(first) = other.limbs.first() else { return };
        let offset = shift / 64;
        let bits = shift % 64;
        let length = (other.len() + shift).div_ceil(64);
        self.limbs.resize(self.limbs.len().max(length), 0);
        // The bits of a limb that the shift moves into the next one.
        let spill = |limb: u64| limb >> 1 >> (63 - bits);

        self.limbs[offset] ^= first << bits;
        let neighbours = other.limbs.iter().zip(&other.limbs[1..]);
        for (target, (below, own)) in self.limbs[offset + 1..].iter_mut().zip(neighbours) {
            *target ^= own << bits | spill(*below);
        }
        let top = spill(other.limbs[other.limbs.len() - 1]);
        if top != 0 {
            self.limbs[offset + other.limbs.len()] ^= top;
        }
        self.trim();
    }

    /// Returns the product of the two polynomials.
    pub(crate) fn times(&self, other: &Self) -> Self {
        Self::from_limbs(carryless::multiply(&self.limbs, &other.limbs))
    }

    /// Returns the quotient of this polynomial by x^shift.
    pub(crate) fn high(&self, shift: usize) -> Self {
        let limb = |i: usize| u128::from(self.limbs.get(i).copied().unwrap_or(0));
        let shifted = |i: usize| ((limb(i + 1) << 64 | limb(i)) >> (shift % 64)) as u64;
        Self::from_limbs((shift / 64..self.limbs.len()).map(shifted).collect())
    }

    /// Returns the remainder of this polynomial modulo x^length.
    pub(crate) fn low(mut self, length: usize) -> Self {
        self.limbs.truncate(length / 64 + 1);
        if let Some(top) = self.limbs.get_mut(length / 64) {
            *top &= (1 << (length % 64)) - 1;
        }
        self.trim();
        self
    }

    /// Returns the product of this row vector and the matrix with the given rows.
    pub(crate) fn apply(&self, rows: &[Self]) -> Self {
        self.ones().fold(Self::default(), |sum, i| sum.plus(&rows[i]))
    }

    /// Returns the rows of the inverse of the square matrix with these rows, or `None` if it is singular.
    pub(crate) fn invert_matrix(rows: &[Self]) -> Option<Vec<Self>> {
        let size = rows.len();
        // Gauss and Jordan's elimination, on the matrix with the identity beside it.
        let mut rows: Vec<Self> = (0..size).map(|i| Self::from_ones([size + i]).plus(&rows[i])).collect();
        for column in 0..size {
            let found = (column..size).find(|&i| rows[i].get(column))?;
            rows.swap(column, found);
            let pivot = rows[column].clone();
            for (i, row) in rows.iter_mut().enumerate() {
                if i != column && row.get(column) {
                    row.add_shifted(&pivot, 0);
                }
            }
        }
        Some(rows.iter().map(|row| row.high(size)).collect())
    }
}
