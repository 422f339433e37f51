//! Converts integers to the input of the FFT, and its output back to integers.
//!
//! An integer is cut into 16-bit digits in −2^15..=2^15; the signs keep the rounding errors small
//! [Crandall–Fagin 1994].
//! Several integers are converted together and mixed by a real matrix on the way.

use super::dispatch::dispatch;
use super::fft::Cell;
use super::lanes::Lanes;

/// The number of digits in a run, which is handled at once as eight vectors.
pub(super) const RUN: usize = 64;
/// The number of limbs whose 16-bit digits fill a run.
pub(super) const RUN_LIMBS: usize = 16;

/// Room for one run of digits.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(crate) struct Run {
    vectors: [[f64; 8]; 8],
}

/// The constant 3·2^51. Adding it rounds a double below 2^51 to an integer, which then stands in the low bits.
pub(super) const ROUNDER: f64 = (3u64 << 51) as f64;

/// Where a run of digits lies in a row.
pub(super) struct Place {
    /// The index of the first of the eight cells that hold the run.
    pub(super) start: usize,
    /// Whether the run lies in the imaginary parts of those cells.
    pub(super) imaginary: bool,
}

/// Returns where the run with this number lies in a row of so many `cells`. The runs fill the real parts first, and
/// then the imaginary parts.
pub(super) fn place(run: usize, cells: usize) -> Place {
    let imaginary = 8 * run >= cells;
    Place { start: if imaginary { 8 * run - cells } else { 8 * run }, imaginary }
}

/// Returns the `limbs` as 16-bit words, the lowest first.
#[inline(always)]
pub(crate) fn words_of(limbs: &[u64]) -> &[i16] {
    const { assert!(cfg!(target_endian = "little")) };
    // SAFETY: any u64 is four i16, and the target is little-endian.
    unsafe { std::slice::from_raw_parts(limbs.as_ptr().cast(), 4 * limbs.len()) }
}

/// Writes to `out` the signed digits in the run with this number, of the integer with these `limbs`.
#[inline(always)]
fn read_run<V: Lanes>(limbs: &[u64], run: usize, out: &mut Run) {
    let digits = words_of(limbs);
    let start = RUN * run;
    let mut padded = [0; RUN + 1];
    // The digits of the run, after the one before it; with zeros beyond either end of the integer.
    let window = if start > 0 && start + RUN <= digits.len() {
        &digits[start - 1..start + RUN]
    } else {
        let from = start.saturating_sub(1).min(digits.len());
        let to = (start + RUN).min(digits.len());
        let part = &digits[from..to];
        padded[usize::from(start == 0)..][..part.len()].copy_from_slice(part);
        &padded
    };
    for (k, vector) in out.vectors.iter_mut().enumerate() {
        V::balanced(window[8 * k..].first_chunk().expect("a run has 65 digits"), vector);
    }
}

/// Returns one `part` of each of the eight vectors of Σ weights\[i\]·runs\[i\].
#[inline(always)]
fn mix<V: Lanes>(weights: &[f64], runs: &[Run], part: usize) -> [V; 8] {
    let mut sum = [V::splat(0.0); 8];
    for (&weight, run) in weights.iter().zip(runs) {
        for (sum, vector) in sum.iter_mut().zip(&run.vectors) {
            *sum = V::load(vector, part).mul_add(V::splat(weight), *sum);
        }
    }
    sum
}

#[inline(always)]
fn spread_kernel<V: Lanes>(integers: &[&[u64]], matrix: &[f64], rows: &mut [&mut [Cell]], runs: &mut [Run]) {
    let count = integers.len();
    let cells = rows[0].len();
    let used = integers.iter().map(|limbs| limbs.len() / RUN_LIMBS + 1).max().unwrap_or(0);
    assert!(used <= cells / 4 && matrix.len() == count * rows.len());
    for run in 0..used {
        for (vectors, limbs) in runs.iter_mut().zip(integers) {
            read_run::<V>(limbs, run, vectors);
        }
        let Place { start, imaginary } = place(run, cells);
        for (row, weights) in rows.iter_mut().zip(matrix.chunks_exact(count)) {
            for part in 0..V::PARTS {
                for (cell, vector) in row[start..start + 8].iter_mut().zip(mix::<V>(weights, runs, part)) {
                    if imaginary {
                        vector.store(&mut cell.im, part);
                    } else {
                        vector.store(&mut cell.re, part);
                        V::splat(0.0).store(&mut cell.im, part);
                    }
                }
            }
        }
    }
    for row in rows {
        row[cells.min(8 * used)..].fill(Cell::default());
    }
}

/// Adds up a run of `digits`, `BITS` bits apart, into limbs of 4·`BITS` bits, and writes those from number `from` on to
/// `out`. The digits must have [`ROUNDER`] added. `carry` passes from one run to the next.
#[inline(always)]
pub(super) fn carry_run<const BITS: u32>(digits: &[[f64; 8]; 8], from: usize, out: &mut [u64], carry: &mut i64) {
    let mut low = [0u64; RUN_LIMBS];
    let mut high = [0i64; RUN_LIMBS];
    let mask = (1 << BITS) - 1;
    for (k, four) in digits.as_flattened().chunks_exact(4).enumerate() {
        for (j, digit) in four.iter().enumerate() {
            high[k] += digit.to_bits().wrapping_sub(ROUNDER.to_bits()) as i64;
            low[k] |= ((high[k] & mask) as u64) << (BITS * j as u32);
            high[k] >>= BITS;
        }
    }
    // Mostly no limb overflows when it takes the high part of the one before. Then they need not wait for one another.
    if let (16, 0, Some(out)) = (BITS, from, out.first_chunk_mut::<RUN_LIMBS>()) {
        let incoming: [i64; RUN_LIMBS] = std::array::from_fn(|k| if k == 0 { *carry } else { high[k - 1] });
        let mut overflows = false;
        for k in 0..RUN_LIMBS {
            out[k] = low[k].wrapping_add_signed(incoming[k]);
            overflows |= (out[k] < low[k]) != (incoming[k] < 0);
        }
        if !overflows {
            *carry = high[RUN_LIMBS - 1];
            return;
        }
    }
    for (k, limb) in (from..RUN_LIMBS).zip(out) {
        let sum = i128::from(low[k]) + i128::from(*carry);
        *limb = sum as u64 & (u64::MAX >> (64 - 4 * BITS));
        *carry = high[k] + (sum >> (4 * BITS)) as i64;
    }
}

#[inline(always)]
fn collect_kernel<V: Lanes>(
    rows: &[&[Cell]],
    matrix: &[f64],
    first: usize,
    narrow: bool,
    integers: &mut [&mut [u64]],
    runs: &mut [Run],
) -> f64 {
    let count = rows.len();
    let cells = rows[0].len();
    let end = first + integers[0].len();
    let mut carries = vec![0; integers.len()];
    let scale = V::splat(1.0 / (8 * cells) as f64);
    let rounder = V::splat(ROUNDER);
    // The squares of the worst rounding error and of the largest digit, in each lane.
    let mut worst = V::splat(0.0);
    let mut largest = V::splat(0.0);
    for run in first / RUN_LIMBS..end.div_ceil(RUN_LIMBS) {
        let Place { start, imaginary } = place(run, cells);
        for (digits, row) in runs.iter_mut().zip(rows) {
            for (vector, cell) in digits.vectors.iter_mut().zip(&row[start..start + 8]) {
                for part in 0..V::PARTS {
                    let source = if imaginary { &cell.im } else { &cell.re };
                    V::load(source, part).mul(scale).store(vector, part);
                }
            }
        }
        let from = first.saturating_sub(RUN_LIMBS * run);
        for ((limbs, carry), weights) in integers.iter_mut().zip(&mut carries).zip(matrix.chunks_exact(count)) {
            let mut digits = [[0.0; 8]; 8];
            for part in 0..V::PARTS {
                for (digits, value) in digits.iter_mut().zip(mix::<V>(weights, runs, part)) {
                    let shifted = value.add(rounder);
                    let error = shifted.sub(rounder).sub(value);
                    worst = worst.max(error.mul(error));
                    largest = largest.max(value.mul(value));
                    shifted.store(digits, part);
                }
            }
            let out = &mut limbs[RUN_LIMBS * run + from - first..];
            if narrow {
                carry_run::<8>(&digits, from, out, carry);
            } else {
                carry_run::<16>(&digits, from, out, carry);
            }
        }
    }
    // A double of 2^50 or more has too few fractional bits to show its error.
    let greatest = |squares: V| {
        let mut lanes = [0.0; 8];
        squares.store(&mut lanes, 0);
        lanes.into_iter().fold(0.0, f64::max).sqrt()
    };
    if greatest(largest) >= 2f64.powi(50) { 0.5 } else { greatest(worst) }
}

dispatch! {
    /// Fills row j with the digits of Σ_i matrix[j][i]·integers[i]. A row of c cells takes integers of
    /// fewer than 4c limbs. `runs` is working space, one for each integer.
    pub(crate) fn spread(
        integers: &[&[u64]],
        matrix: &[f64],
        rows: &mut [&mut [Cell]],
        runs: &mut [Run],
    ) = spread_kernel
}
dispatch! {
    /// Rounds the digits of Σ_j matrix[i][j]·rows[j], over the length of a row, from limb `first` on, and adds
    /// them up into integers[i]. `narrow` digits stand 8 bits apart and give limbs of 32 bits.
    /// Returns the largest distance from a digit to its integer.
    pub(crate) fn collect(
        rows: &[&[Cell]],
        matrix: &[f64],
        first: usize,
        narrow: bool,
        integers: &mut [&mut [u64]],
        runs: &mut [Run],
    ) -> f64 = collect_kernel
}
