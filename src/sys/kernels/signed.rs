//! Converts one integer in two's complement to the input of the FFT, and its output back to an integer.
//!
//! The digits are those of [`super::digits`]. Dropping the carry out of the top one gives the integer its sign.

use super::digits::{Place, ROUNDER, RUN, RUN_LIMBS, carry_run, place};
use super::dispatch::dispatch;
use super::fft::Cell;
use super::lanes::Lanes;

/// Returns the lanes of a `vector`, followed by zeros if it has fewer than eight.
#[inline(always)]
fn lanes_of<V: Lanes>(vector: V) -> [f64; 8] {
    let mut lanes = [0.0; 8];
    vector.store(&mut lanes, 0);
    lanes
}

/// Writes the eight `digits` from number 8·`index` on of the integer with these `words`. Returns `squares` with their
/// squares added.
#[inline(always)]
fn write_digits<V: Lanes>(words: &[i16], index: usize, digits: &mut [f64; 8], squares: V) -> V {
    match words.get((8 * index).wrapping_sub(1)..).and_then(<[i16]>::first_chunk) {
        Some(window) => V::balanced(window, digits),
        None => {
            // Below the integer there are zeros, and above it copies of its sign.
            let sign = words[words.len() - 1] >> 15;
            let word = |j: usize| (8 * index + j).checked_sub(1).map_or(0, |j| words.get(j).copied().unwrap_or(sign));
            V::balanced(&std::array::from_fn(word), digits)
        }
    }
    let mut own_squares = V::splat(0.0);
    for part in 0..V::PARTS {
        let digit = V::load(digits, part);
        own_squares = digit.mul_add(digit, own_squares);
    }
    squares.add(own_squares)
}

#[inline(always)]
fn spread_kernel<V: Lanes>(words: &[i16], row: &mut [Cell]) -> f64 {
    let cells = row.len();
    let vectors = words.len().div_ceil(8);
    assert!(vectors <= 2 * cells);
    let mut squares = V::splat(0.0);
    for (index, cell) in row.iter_mut().enumerate().take(vectors) {
        squares = write_digits(words, index, &mut cell.re, squares);
        cell.im = [0.0; 8];
    }
    for (index, cell) in (cells..vectors).zip(row.iter_mut()) {
        squares = write_digits(words, index, &mut cell.im, squares);
    }
    row[cells.min(vectors)..].fill(Cell::default());
    lanes_of(squares).iter().sum()
}

#[inline(always)]
fn collect_kernel<V: Lanes>(row: &[Cell], scale: f64, first: usize, narrow: bool, out: &mut [u64]) -> f64 {
    let run_limbs = if narrow { RUN / 8 } else { RUN_LIMBS };
    let runs = row.len() / 4;
    let end = first + out.len();
    assert!(end <= runs * run_limbs + 1);
    let scale = V::splat(scale / (8 * row.len()) as f64);
    let rounder = V::splat(ROUNDER);
    let mut carry = 0;
    // The squares of the worst rounding error and of the largest digit, in each lane.
    let mut worst = V::splat(0.0);
    let mut largest = V::splat(0.0);
    for run in first.saturating_sub(1) / run_limbs..end.div_ceil(run_limbs).min(runs) {
        let Place { start, imaginary } = place(run, row.len());
        let mut digits = [[0.0; 8]; 8];
        for (digits, cell) in digits.iter_mut().zip(&row[start..start + 8]) {
            for part in 0..V::PARTS {
                let value = V::load(if imaginary { &cell.im } else { &cell.re }, part).mul(scale);
                let shifted = value.add(rounder);
                let error = shifted.sub(rounder).sub(value);
                worst = worst.max(error.mul(error));
                largest = largest.max(value.mul(value));
                shifted.store(digits, part);
            }
        }

        let start = run * run_limbs;
        let mut limbs = [0; RUN_LIMBS];
        if narrow {
            carry_run::<8>(&digits, 0, &mut limbs, &mut carry);
            (0..run_limbs).for_each(|k| limbs[k] = limbs[2 * k + 1] << 32 | limbs[2 * k]);
        } else if let Some(whole) = out.get_mut(start.wrapping_sub(first)..).and_then(<[u64]>::first_chunk_mut::<16>) {
            carry_run::<16>(&digits, 0, whole, &mut carry);
            continue;
        } else {
            carry_run::<16>(&digits, 0, &mut limbs, &mut carry);
        }
        let from = start.max(first);
        let to = end.min(start + run_limbs).max(from);
        out[from - first..to - first].copy_from_slice(&limbs[from - start..to - start]);
    }
    if end > runs * run_limbs {
        out[end - first - 1] = carry as u64;
    }
    // A double of 2^50 or more has too few fractional bits to show its error.
    let greatest = |squares: V| lanes_of(squares).into_iter().fold(0.0, f64::max).sqrt();
    if greatest(largest) >= 2f64.powi(50) { 0.5 } else { greatest(worst) }
}

dispatch! {
    /// Fills a row with the digits of an integer, from its words of 16 bits or its bytes with their signs extended.
    /// Returns the sum of the squares of the digits.
    pub(crate) fn spread(words: &[i16], row: &mut [Cell]) -> f64 = spread_kernel
}
dispatch! {
    /// Rounds the digits of a row, times `scale` and over its length, and adds them up to the limbs from `first` on.
    /// Digits more than a limb lower are ignored, so the result is within 2 units of its last place.
    /// One limb beyond the row takes the last carry. Returns the largest distance from a digit to its integer.
    pub(crate) fn collect(row: &[Cell], scale: f64, first: usize, narrow: bool, out: &mut [u64]) -> f64 = collect_kernel
}
