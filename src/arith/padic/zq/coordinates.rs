//! Vectors of integers modulo 2^(64·limbs), and their linear operations.

use std::ops::Range;

use crate::arith::finite::bits::Bits;

/// Integers of equal length, one after another, each with its least significant limb first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Coordinates {
    limbs: usize,
    words: Vec<u64>,
}

impl Coordinates {
    /// Returns the integers of `limbs` limbs each that stand one after another in `words`.
    pub(crate) fn from_words(words: Vec<u64>, limbs: usize) -> Self {
        Self { limbs, words }
    }

    /// Returns `width` zeros of `limbs` limbs each.
    pub(crate) fn zero(width: usize, limbs: usize) -> Self {
        Self { limbs, words: vec![0; width * limbs] }
    }

    /// Returns the first `width` of these `bits`, as integers of one limb.
    pub(crate) fn from_bits(bits: &Bits, width: usize) -> Self {
        Self { limbs: 1, words: (0..width).map(|i| bits.get(i).into()).collect() }
    }

    pub(crate) fn limbs(&self) -> usize {
        self.limbs
    }

    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }

    /// Returns the limbs of each integer.
    pub(crate) fn integers(&self) -> std::slice::ChunksExact<'_, u64> {
        self.words.chunks_exact(self.limbs)
    }

    pub(crate) fn integers_mut(&mut self) -> std::slice::ChunksExactMut<'_, u64> {
        self.words.chunks_exact_mut(self.limbs)
    }

    /// Returns the limbs in `range` of each integer, with zeros beyond its end.
    pub(crate) fn window(&self, range: Range<usize>) -> Self {
        let mut words = Vec::with_capacity(self.integers().len() * range.len());
        for integer in self.integers() {
            let end = words.len() + range.len();
            words.extend_from_slice(&integer[range.start.min(self.limbs)..range.end.min(self.limbs)]);
            words.resize(end, 0);
        }
        Self { limbs: range.len(), words }
    }

    /// Returns the integers that have these limbs below, and those of their counterparts in `high` on top.
    pub(crate) fn joined(&self, high: &Self) -> Self {
        let parts: Vec<&[u64]> = self.integers().zip(high.integers()).flat_map(|(low, high)| [low, high]).collect();
        Self { limbs: self.limbs + high.limbs, words: parts.concat() }
    }

    /// Returns the last `places` integers of `before`, followed by these without their last `places`.
    pub(crate) fn shifted_in(&self, before: &Self, places: usize) -> Self {
        let kept = self.words.len() - places * self.limbs;
        Self { limbs: self.limbs, words: [&before.words[kept..], &self.words[..kept]].concat() }
    }

    /// Returns Σ k·x over one or more pairs (k, x), to `limbs` limbs. A shorter x is padded with zeros.
    pub(crate) fn combine(terms: &[(i64, &Self)], limbs: usize) -> Self {
        let (factor, first) = terms[0];
        let starts_with_copy = factor == 1;
        let mut sum = if starts_with_copy { first.window(0..limbs) } else { Self::zero(first.integers().len(), limbs) };
        for (factor, term) in &terms[usize::from(starts_with_copy)..] {
            for (target, source) in sum.integers_mut().zip(term.integers()) {
                add_multiple(target, source, *factor);
            }
        }
        sum
    }

    /// Returns each integer divided by `divisor`: by its odd part 2-adically, and by its power of 2 with a shift.
    pub(crate) fn over(&self, divisor: u64) -> Self {
        let shift = divisor.trailing_zeros();
        let odd = divisor >> shift;
        let inverse = invert_word(odd);
        let mut quotient = self.clone();
        for integer in quotient.integers_mut() {
            if odd > 1 {
                divide_by_odd(integer, odd, inverse);
            }
            if shift > 0 {
                shift_right(integer, shift);
            }
        }
        quotient
    }

    /// Returns the first `width` integers. For an element that lies in a subring, they are its coordinates there.
    pub(crate) fn first(&self, width: usize) -> Self {
        Self { limbs: self.limbs, words: self.words[..width * self.limbs].to_vec() }
    }
}

/// Divides `integer` by `odd` 2-adically, by Hensel's division from the lowest limb up. `inverse` must be the inverse
/// of `odd` modulo 2^64.
fn divide_by_odd(integer: &mut [u64], odd: u64, inverse: u64) {
    let mut borrow = 0;
    for limb in integer {
        let (difference, below) = limb.overflowing_sub(borrow);
        *limb = difference.wrapping_mul(inverse);
        let product = u128::from(*limb) * u128::from(odd);
        borrow = (product >> 64) as u64 + u64::from(below);
    }
}

/// Divides `integer` by 2^shift and rounds down, for a shift of 1 to 63 bits.
fn shift_right(integer: &mut [u64], shift: u32) {
    for i in 1..integer.len() {
        integer[i - 1] = integer[i - 1] >> shift | integer[i] << (64 - shift);
    }
    integer[integer.len() - 1] >>= shift;
}

/// Returns the inverse of an odd number modulo 2^64.
pub(crate) fn invert_word(odd: u64) -> u64 {
    // Newton's step x ↦ x·(2 − odd·x) doubles the number of right bits.
    (0..6).fold(1u64, |x, _| x.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(x))))
}

/// Adds factor·source to `target`, modulo 2^64 to the power of its length. The source has no sign.
pub(crate) fn add_multiple(target: &mut [u64], source: &[u64], factor: i64) {
    let (low, high) = target.split_at_mut(source.len().min(target.len()));
    let mut carry = i128::from(crate::sys::limbs::add_multiple(low, &source[..low.len()], factor));
    for limb in high {
        if carry == 0 {
            break;
        }
        carry += i128::from(*limb);
        *limb = carry as u64;
        carry >>= 64;
    }
}
