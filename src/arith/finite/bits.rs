//! Vectors and polynomials over F_2, packed 64 to a limb and without leading zero limbs.
//!
//! FLINT has no packed type for them; [`super::binary`] says what the packing gains.

use crate::sys::kernels::carryless;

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

    /// The sum of the monomials with these exponents.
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

    /// One more than the degree.
    pub(crate) fn len(&self) -> usize {
        self.limbs.last().map_or(0, |top| 64 * self.limbs.len() - top.leading_zeros() as usize)
    }

    pub(crate) fn get(&self, position: usize) -> bool {
        self.limbs.get(position / 64).is_some_and(|limb| limb >> (position % 64) & 1 == 1)
    }

    pub(crate) fn ones(&self) -> impl Iterator<Item = usize> {
        (0..self.len()).filter(|&position| self.get(position))
    }

    pub(crate) fn dot(&self, other: &Self) -> bool {
        let sum = self.limbs.iter().zip(&other.limbs).fold(0, |sum, (a, b)| sum ^ (a & b));
        sum.count_ones() % 2 == 1
    }

    pub(crate) fn plus(mut self, other: &Self) -> Self {
        self.add_shifted(other, 0);
        self
    }

    /// Adds other·x^shift.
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

    pub(crate) fn times(&self, other: &Self) -> Self {
        Self::from_limbs(carryless::multiply(&self.limbs, &other.limbs))
    }

    /// The quotient by x^shift.
    pub(crate) fn high(&self, shift: usize) -> Self {
        let limb = |i: usize| u128::from(self.limbs.get(i).copied().unwrap_or(0));
        let shifted = |i: usize| ((limb(i + 1) << 64 | limb(i)) >> (shift % 64)) as u64;
        Self::from_limbs((shift / 64..self.limbs.len()).map(shifted).collect())
    }

    /// The remainder modulo x^length.
    pub(crate) fn low(mut self, length: usize) -> Self {
        self.limbs.truncate(length / 64 + 1);
        if let Some(top) = self.limbs.get_mut(length / 64) {
            *top &= (1 << (length % 64)) - 1;
        }
        self.trim();
        self
    }

    /// The sum of the `rows` that this vector selects.
    pub(crate) fn apply(&self, rows: &[Self]) -> Self {
        self.ones().fold(Self::default(), |sum, i| sum.plus(&rows[i]))
    }

    /// The inverse of a square matrix, by rows.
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
