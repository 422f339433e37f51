//! Tuples of elements of an extension of Z_q that σ^d permutes.
//!
//! The map σ^d takes entry f to entry `permutation[f]`. Of each entry only the first `width` coordinates, or
//! rows, are stored, since the others are those of other entries. So a triple takes three times the room of an
//! element of Z_q, whichever extension it lies in. Any formula that commutes with the permutation can be
//! applied entry by entry.

use std::ops::Range;

use super::coordinates::Coordinates;
use super::ring::Zq;
use super::spectrum::{Spectrum, Terms, sum_cycle, transform_cycle};
use crate::arith::fft::transform::FftSize;

/// Some elements of an extension of Z_q, which the Frobenius σ^d of that extension over Z_q permutes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Tuple {
    /// The index of the entry to which σ^d takes each entry.
    pub(crate) permutation: Vec<usize>,
    /// The first coordinates of each element, as many as an element of Z_q has.
    pub(crate) entries: Vec<Coordinates>,
}

/// The transforms of the entries of a [`Tuple`], on which products are pointwise.
pub(crate) struct Spectra {
    permutation: Vec<usize>,
    pub(crate) entries: Vec<Spectrum>,
}

impl Tuple {
    /// Returns the tuple with this `permutation` whose entry f is `entry(f)`.
    pub(crate) fn from_fn(permutation: &[usize], entry: impl FnMut(usize) -> Coordinates) -> Self {
        Self { permutation: permutation.to_vec(), entries: (0..permutation.len()).map(entry).collect() }
    }

    /// Returns the tuple with the same permutation whose entries `entry` computes, each from its index and its old
    /// value.
    pub(crate) fn map(&self, entry: impl Fn(usize, &Coordinates) -> Coordinates) -> Self {
        Self::from_fn(&self.permutation, |f| entry(f, &self.entries[f]))
    }

    pub(crate) fn limbs(&self) -> usize {
        self.entries[0].limbs()
    }

    /// Returns the tuple of the limbs in `range` of each coordinate, with zeros beyond its end.
    pub(crate) fn window(&self, range: Range<usize>) -> Self {
        self.map(|_, entry| entry.window(range.clone()))
    }

    /// Returns the coordinates of all entries, one after another.
    pub(crate) fn integers(&self) -> impl Iterator<Item = &[u64]> {
        self.entries.iter().flat_map(Coordinates::integers)
    }

    /// Returns the sum of the entries, which lies in Z_q.
    pub(crate) fn sum(&self) -> Coordinates {
        let terms: Vec<_> = self.entries.iter().map(|entry| (1, entry)).collect();
        Coordinates::combine(&terms, self.limbs())
    }

    /// Returns self + factor·other, to the precision of self.
    pub(crate) fn plus(&self, factor: i64, other: &Self) -> Self {
        self.map(|f, entry| Coordinates::combine(&[(1, entry), (factor, &other.entries[f])], self.limbs()))
    }

    /// Returns the image under the Frobenius σ, where `ring` is Z_q.
    pub(crate) fn frobenius(&self, ring: &Zq) -> Self {
        self.frobenius_power(ring, 1)
    }

    /// Returns the image under σ^k, where `ring` is Z_q. The order of the permutation must divide 6.
    pub(crate) fn frobenius_power(&self, ring: &Zq, k: i64) -> Self {
        let k = k.rem_euclid(6 * ring.degree as i64) as usize;
        // σ^k = (σ^d)^turns·σ^(k mod d). The first factor permutes the entries, and the second shifts coordinates.
        let turns = k / ring.degree;
        let places = k % ring.degree * ring.periods.slots;
        self.map(|f, _| {
            let image = (0..turns).fold(f, |f, _| self.permutation[f]);
            self.entries[image].shifted_in(&self.entries[self.permutation[image]], places)
        })
    }

    /// Returns all coordinates of entry `f`, in the extension of Z_q of the given `degree`.
    pub(crate) fn unfold(&self, f: usize, degree: usize) -> Coordinates {
        let before = |f: &usize| self.permutation.iter().position(|image| image == f);
        let parts = std::iter::successors(Some(f), before).take(degree).flat_map(|f| self.entries[f].words());
        Coordinates::from_words(parts.copied().collect(), self.limbs())
    }

    /// Returns the permutation of the entries of a square matrix, listed by rows, whose rows and columns are permuted
    /// as this tuple is.
    pub(crate) fn matrix_permutation(&self) -> Vec<usize> {
        let n = self.permutation.len();
        let image = |row: usize, column: usize| self.permutation[row] * n + self.permutation[column];
        (0..n * n).map(|k| image(k / n, k % n)).collect()
    }
}

impl Spectra {
    /// Returns the transform of the image under the Frobenius σ, where `ring` is Z_q.
    pub(crate) fn frobenius(&self, ring: &Zq) -> Self {
        let image = |f: usize| self[f].shifted_in(&self[self.permutation[f]], ring.periods.slots);
        Self { permutation: self.permutation.clone(), entries: (0..self.entries.len()).map(image).collect() }
    }
}

impl std::ops::Index<usize> for Spectra {
    type Output = Spectrum;
    fn index(&self, f: usize) -> &Spectrum {
        &self.entries[f]
    }
}

/// Returns one value for each index of a `permutation`. `compute` is called once for each cycle, and returns the values
/// at its indices.
fn by_cycles<T>(permutation: &[usize], mut compute: impl FnMut(&[usize]) -> Vec<T>) -> Vec<T> {
    let mut values: Vec<Option<T>> = permutation.iter().map(|_| None).collect();
    for first in 0..permutation.len() {
        if values[first].is_none() {
            let next = |&f: &usize| (permutation[f] != first).then_some(permutation[f]);
            let cycle: Vec<usize> = std::iter::successors(Some(first), next).collect();
            for (&f, value) in cycle.iter().zip(compute(&cycle)) {
                values[f] = Some(value);
            }
        }
    }
    values.into_iter().flatten().collect()
}

impl Zq {
    /// Returns the transform of a `tuple`, whose coordinates are first cut to at most `limbs` limbs.
    pub(crate) fn transform(&self, tuple: &Tuple, limbs: usize, fft_size: &FftSize) -> Spectra {
        let transform = |cycle: &[usize]| {
            let entries: Vec<_> = cycle.iter().map(|&f| &tuple.entries[f]).collect();
            transform_cycle(&self.periods, &entries, limbs, fft_size)
        };
        Spectra { permutation: tuple.permutation.clone(), entries: by_cycles(&tuple.permutation, transform) }
    }

    /// Returns the tuple whose entry f is the sum of products `terms(f)`, in the limbs of `range`. If the range does
    /// not start at 0, its first limb is only approximate.
    pub(crate) fn sum<'a>(
        &self,
        permutation: &[usize],
        fft_size: &FftSize,
        range: Range<usize>,
        terms: impl Fn(usize) -> Terms<'a>,
    ) -> Tuple {
        let sum = |cycle: &[usize]| {
            let terms: Vec<Terms> = cycle.iter().map(|&f| terms(f)).collect();
            sum_cycle(&self.periods, self.width(), &terms, fft_size, range.clone())
        };
        Tuple { permutation: permutation.to_vec(), entries: by_cycles(permutation, sum) }
    }
}
