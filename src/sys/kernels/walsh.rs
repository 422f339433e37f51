//! The Walsh–Hadamard transform of a sparse sum of signs, on 16-bit integers that may wrap.

use super::dispatch::dispatch;
use super::lanes::Lanes;

/// The number of neighbouring values that are handled as one vector.
pub(crate) const WIDTH: usize = 32;

/// [`WIDTH`] neighbouring values of a transform.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
pub(crate) struct Block {
    pub(crate) values: [i16; WIDTH],
}

/// Returns zeros for a transform of the given `length`, in at least one block.
pub(crate) fn blocks(length: usize) -> Vec<Block> {
    vec![Block::default(); (length / WIDTH).max(1)]
}

/// Returns the value with this `index` of the transform that `blocks` hold.
#[inline]
pub(crate) fn value_at(blocks: &[Block], index: usize) -> i64 {
    blocks[index / WIDTH].values[index % WIDTH].into()
}

/// The character (u, v) ↦ (−1)^(u·`outer` + v·`inner`), with dot products of bit vectors.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Character {
    pub(crate) inner: u32,
    pub(crate) outer: u32,
}

/// The transforms of length [`WIDTH`] of single signs: row k is that of +1 at k, and row WIDTH + k that of −1.
static PATTERNS: [Block; 2 * WIDTH] = {
    let mut patterns = [Block { values: [0; WIDTH] }; 2 * WIDTH];
    let mut k = 0;
    while k < 2 * WIDTH * WIDTH {
        let row = k / WIDTH;
        let lane = k % WIDTH;
        let parity = (row & (lane | WIDTH)).count_ones() % 2;
        patterns[row].values[lane] = 1 - 2 * parity as i16;
        k += 1;
    }
    patterns
};

/// Replaces a and b by a + b and a − b.
#[inline(always)]
fn butterfly(a: &mut Block, b: &mut Block) {
    for (x, y) in a.values.iter_mut().zip(&mut b.values) {
        (*x, *y) = (x.wrapping_add(*y), x.wrapping_sub(*y));
    }
}

/// Joins the transforms of the four quarters of `blocks` into that of the whole, or those of two single blocks.
#[inline(always)]
fn join(blocks: &mut [Block]) {
    if let [a, b] = blocks {
        return butterfly(a, b);
    }
    let (low, high) = blocks.split_at_mut(blocks.len() / 2);
    let (q0, q1) = low.split_at_mut(low.len() / 2);
    let (q2, q3) = high.split_at_mut(high.len() / 2);
    for (((p0, p1), p2), p3) in q0.iter_mut().zip(q1).zip(q2).zip(q3) {
        let mut a = *p0;
        let mut b = *p1;
        let mut c = *p2;
        let mut d = *p3;
        butterfly(&mut a, &mut b);
        butterfly(&mut c, &mut d);
        butterfly(&mut a, &mut c);
        butterfly(&mut b, &mut d);
        (*p0, *p1, *p2, *p3) = (a, b, c, d);
    }
}

#[inline(always)]
fn sum_kernel<V: Lanes>(characters: &[Character], u: u32, sums: &mut [Block]) {
    assert!(sums.len().is_power_of_two());
    let smallest = if sums.len().ilog2() % 2 == 1 { 2 } else { 4 };
    let mut rest = characters;
    for end in 1..=sums.len() {
        let mut sum = Block::default();
        while let [character, later @ ..] = rest
            && (character.inner as usize) < end * WIDTH
        {
            let sign = (character.outer & u).count_ones() as usize % 2;
            let pattern = &PATTERNS[sign * WIDTH + character.inner as usize % WIDTH];
            for (x, y) in sum.values.iter_mut().zip(&pattern.values) {
                *x = x.wrapping_add(*y);
            }
            rest = later;
        }
        sums[end - 1] = sum;
        let mut size = smallest;
        while end & (size - 1) == 0 {
            join(&mut sums[end - size..end]);
            size *= 4;
        }
    }
}

dispatch! {
    /// Writes to `sums` the sum of the `characters` at (u, v), for this u and each v. The characters must be sorted.
    pub(crate) fn sum_characters(characters: &[Character], u: u32, sums: &mut [Block]) = sum_kernel
}
