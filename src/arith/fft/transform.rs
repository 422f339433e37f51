//! Integers in the transform domain, where products and sums of products are pointwise.
//!
//! The FFT is in floating point. An [`FftSize`] takes 16-bit digits where the rounding error allows it and 8-bit digits
//! otherwise. There are two ways to trust the integers that come back. [`Rounding`] measures the errors that really
//! occurred, which is a check. [`FftSize::error_bound`] bounds them, which is a proof, and needs narrow digits sooner.

use std::cell::RefCell;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use super::circulant::Circulant;
use super::rows::FftRow;
use crate::error::{Result, ensure};
use crate::sys::fork::PerProcess;
use crate::sys::kernels::digits::{self, Run};
use crate::sys::kernels::fft::{self, Cell, Plan};
use crate::sys::kernels::signed;

thread_local! {
    /// Working space for the conversions between limbs and digits.
    static RUNS: RefCell<Vec<Run>> = RefCell::default();
}

/// Calls `work` with `count` runs of this thread's working space.
fn with_runs<T>(count: usize, work: impl FnOnce(&mut [Run]) -> T) -> T {
    RUNS.with_borrow_mut(|runs| {
        runs.resize(runs.len().max(count), Run::default());
        work(&mut runs[..count])
    })
}

/// Records whether any digit ever came out far from an integer.
///
/// Rounding errors are close to normally distributed, so while the largest of many stays below 3/8,
/// none has reached 5/8 and been rounded the wrong way.
#[derive(Default)]
pub(crate) struct Rounding {
    is_unsafe: AtomicBool,
}

impl Rounding {
    /// Takes note of the largest distance from some digits to their integers.
    pub(crate) fn observe(&self, distance: f64) {
        if distance > 0.375 {
            self.is_unsafe.store(true, Ordering::Relaxed);
        }
    }

    /// Fails if any digit that was observed lay too far from its integer.
    pub(crate) fn check(&self) -> Result<()> {
        ensure!(
            !self.is_unsafe.load(Ordering::Relaxed),
            Internal,
            "the FFT's rounding error is too large to trust its products"
        );
        Ok(())
    }
}

/// A length of transform with a width of digits. Products on it are exact modulo 2^(64·span) + 1, for its
/// [span](Self::span).
#[derive(Clone, Copy)]
pub(crate) struct FftSize {
    plan: &'static Plan,
    /// Whether digits have 8 bits rather than 16.
    narrow: bool,
}

impl PartialEq for FftSize {
    fn eq(&self, other: &Self) -> bool {
        self.cells() == other.cells() && self.narrow == other.narrow
    }
}

impl FftSize {
    /// Returns a size whose span exceeds `limbs`. `growth` is the factor by which mixing and summing make the digits
    /// larger than those of one product of integers.
    pub(crate) fn beyond(limbs: usize, growth: f64) -> Self {
        // Measured: with 16-bit digits the largest error is about growth·√limbs/2^20.
        Self::spanning(limbs + 1, growth * (limbs as f64).sqrt() > 2f64.powi(17))
    }

    /// Returns the least size whose span is at least `limbs`, with digits of 8 bits if `narrow`, and otherwise of 16.
    pub(crate) fn spanning(limbs: usize, narrow: bool) -> Self {
        let cells = 8 * fft::supported_length((limbs << usize::from(narrow)).div_ceil(32));
        Self { plan: shared_plan(cells), narrow }
    }

    /// Returns the number of limbs whose digits fill a row.
    pub(crate) fn span(&self) -> usize {
        (4 * self.cells()) >> usize::from(self.narrow)
    }

    /// Returns the number of cells in a row.
    pub(crate) fn cells(&self) -> usize {
        self.plan.cells()
    }

    /// Returns the transforms of the linear combinations of `integers` that the `circulant` matrix gives.
    pub(crate) fn forward_mixed(&self, integers: &[&[u64]], circulant: &Circulant) -> Vec<FftRow> {
        let mut rows = match circulant {
            Circulant::Dense(matrix) => self.spread(integers, matrix),
            Circulant::Convolution(convolution) => {
                let mut rows: Vec<FftRow> =
                    integers.iter().flat_map(|integer| self.spread(&[integer], &[1.0])).collect();
                convolution.mix(&mut rows, self.cells_up_to(integers[0].len()));
                rows
            }
        };
        rows.iter_mut().for_each(|row| fft::forward(self.plan, row));
        rows
    }

    /// Returns the number of cells that hold the digits of so many `limbs`, and their carry.
    fn cells_up_to(&self, limbs: usize) -> usize {
        (limbs << usize::from(self.narrow)) / 2 + 1
    }

    /// Returns the digits of the linear combinations of `integers` that the rows of the square `matrix` give.
    fn spread(&self, integers: &[&[u64]], matrix: &[f64]) -> Vec<FftRow> {
        let mut rows: Vec<FftRow> = integers.iter().map(|_| FftRow::new(self.cells())).collect();
        let mut targets: Vec<&mut [Cell]> = rows.iter_mut().map(|row| &mut **row).collect();
        if self.narrow {
            let spaced: Vec<Vec<u64>> = integers.iter().map(|limbs| space_bytes(limbs)).collect();
            let spaced: Vec<&[u64]> = spaced.iter().map(Vec::as_slice).collect();
            with_runs(targets.len(), |runs| digits::spread(&spaced, matrix, &mut targets, runs));
        } else {
            with_runs(targets.len(), |runs| digits::spread(integers, matrix, &mut targets, runs));
        }
        rows
    }

    /// Applies the inverse transform to `row`, which leaves digits that are still to be rounded and added up. This is
    /// best done while the row is in the cache.
    pub(crate) fn untransform(&self, row: &mut FftRow) {
        fft::backward(self.plan, row);
    }

    /// Writes to `integers` the limbs from `first` on of the linear combinations of untransformed `rows` that the
    /// `circulant` matrix gives. If `first > 0`, that limb is uncertain by less than 2^40.
    pub(crate) fn collect_mixed(
        &self,
        mut rows: Vec<FftRow>,
        circulant: &Circulant,
        first: usize,
        integers: &mut [&mut [u64]],
        rounding: &Rounding,
    ) {
        match circulant {
            Circulant::Dense(matrix) => self.collect(&rows, matrix, first, integers, rounding),
            Circulant::Convolution(convolution) => {
                convolution.mix(&mut rows, self.cells_up_to(first + integers[0].len()));
                for (row, integer) in rows.chunks(1).zip(integers.chunks_mut(1)) {
                    self.collect(row, &[1.0], first, integer, rounding);
                }
            }
        }
    }

    /// Writes to `integers` the limbs from `first` on of the linear combinations of untransformed `rows` that `matrix`
    /// gives, and tells `rounding` the largest error. Lower limbs are ignored, which makes limb `first` uncertain by
    /// less than 2^40 if `first > 0`.
    pub(crate) fn collect(
        &self,
        rows: &[FftRow],
        matrix: &[f64],
        first: usize,
        integers: &mut [&mut [u64]],
        rounding: &Rounding,
    ) {
        let rows: Vec<&[Cell]> = rows.iter().map(|row| &**row).collect();
        let error = if self.narrow {
            let mut halves = vec![vec![0; 2 * integers[0].len()]; integers.len()];
            let mut targets: Vec<&mut [u64]> = halves.iter_mut().map(Vec::as_mut_slice).collect();
            let error =
                with_runs(rows.len(), |runs| digits::collect(&rows, matrix, 2 * first, true, &mut targets, runs));
            let limbs = integers.iter_mut().flat_map(|limbs| limbs.iter_mut());
            for (limb, pair) in limbs.zip(halves.concat().chunks(2)) {
                *limb = pair[1] << 32 | pair[0];
            }
            error
        } else {
            with_runs(rows.len(), |runs| digits::collect(&rows, matrix, first, false, integers, runs))
        };
        rounding.observe(error);
    }
}

/// The largest bound E on the error of a digit that a size of transform is chosen for. A digit that comes out within 1
/// − E of an integer is that integer.
pub(crate) const LARGEST_ERROR_BOUND: f64 = 0.875;

/// Integers in two's complement, and products that are proved.
impl FftSize {
    /// Returns the transform of an `integer` in two's complement, and the Euclidean norm of its digits.
    pub(crate) fn forward_signed(&self, integer: &[u64]) -> (FftRow, f64) {
        let mut row = FftRow::new(self.cells());
        let squares = if self.narrow {
            let mut bytes = vec![[0; 8]; integer.len()];
            bytes
                .iter_mut()
                .zip(integer)
                .for_each(|(bytes, limb)| *bytes = limb.to_le_bytes().map(|b| i16::from(b as i8)));
            signed::spread(bytes.as_flattened(), &mut row)
        } else {
            signed::spread(digits::words_of(integer), &mut row)
        };
        fft::forward(self.plan, &mut row);
        (row, squares.sqrt())
    }

    /// Transforms `row` back, and writes to `limbs` those from `first` on of `scale` times the result, to within 2
    /// units of the last place. Returns the largest distance from a digit to its integer.
    pub(crate) fn backward_signed(&self, row: &mut FftRow, scale: f64, first: usize, limbs: &mut [u64]) -> f64 {
        self.untransform(row);
        signed::collect(row, scale, first, self.narrow, limbs)
    }

    /// Returns the largest Euclidean norm that the digits of so many `limbs` can have.
    pub(crate) fn largest_norm(&self, limbs: usize) -> f64 {
        let digit_bits = if self.narrow { 8 } else { 16 };
        f64::from(1 << (digit_bits - 1)) * ((64 / digit_bits * limbs) as f64).sqrt()
    }

    /// Returns a bound on the error of each digit in a sum of up to four products x·y, where `norms` is the sum of
    /// ‖x‖₂·‖y‖₂ over them. The factors may be polynomials, which are also transformed along `columns`.
    pub(crate) fn error_bound(&self, norms: f64, columns: Option<&Plan>) -> f64 {
        // The pointwise sum and the scaling take less than 20 units. The rest covers the terms of second order.
        let units = self.plan.error_units() + columns.map_or(0.0, Plan::error_units) + 24.0;
        norms * units / (1u64 << 53) as f64
    }
}

/// Returns the plan for rows of so many `cells`, which each process makes only once.
fn shared_plan(cells: usize) -> &'static Plan {
    static PLANS: PerProcess<[[OnceLock<Plan>; 4]; 48]> = PerProcess::new();
    let plans = PLANS.get_or_init(|| [const { [const { OnceLock::new() }; 4] }; 48]);
    let twos = cells.trailing_zeros() as usize;
    plans[twos][(cells >> twos) / 2].get_or_init(|| Plan::row(cells))
}

/// Returns the integer whose 16-bit digits are the bytes of the integer with these `limbs`.
fn space_bytes(limbs: &[u64]) -> Vec<u64> {
    let widen = |half: &[u8]| half.iter().rev().fold(0, |limb, &byte| limb << 16 | u64::from(byte));
    let spaced = |limb: &u64| {
        let bytes = limb.to_le_bytes();
        [widen(&bytes[..4]), widen(&bytes[4..])]
    };
    limbs.iter().flat_map(spaced).collect()
}
