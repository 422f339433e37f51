//! Sums of products of polynomials with large coefficients, within a memory budget.
//!
//! All products share one two-dimensional transform of each polynomial: along the digits of each coefficient, which
//! gives a *row*, and then along the *columns*. If the rows do not fit in memory, the factors are cut into blocks.

use std::ops::Range;

use rayon::prelude::*;

use super::rows::FftRow;
use super::signed::accumulate;
use super::transform::{FftSize, LARGEST_ERROR_BOUND, Rounding};
use crate::error::{Result, ensure};
use crate::run::budget::Budget;
use crate::run::vector::LimbVector;
use crate::sys::kernels::fft::{self, Cell, Factors, Plan};

/// A term in a sum of a [`Convolution`]: plus or minus the product of one polynomial of each factor.
#[derive(Clone, Copy)]
pub(crate) struct Term {
    /// The index of the polynomial in the first factor, and of that in the second.
    polynomials: [usize; 2],
    is_subtracted: bool,
}

impl Term {
    /// Returns the terms of the sums H_a·H_b and Ĥ_a·H_b + H_a·Ĥ_b, for factors a and b of `count` polynomials each, of
    /// which H is the first. If each polynomial has two `parts`, they are its real and its imaginary part.
    pub(crate) fn of_join(count: usize, parts: usize) -> Vec<Vec<Self>> {
        let sum = |index: usize| {
            let k = index / parts;
            let part = index % parts;
            let pairs = if k == 0 { vec![[0, 0]] } else { vec![[k, 0], [0, k]] };
            // (a0 + a1·i)·(b0 + b1·i) = (a0·b0 − a1·b1) + (a0·b1 + a1·b0)·i
            let term = |[a, b]: [usize; 2], j: usize| Self {
                polynomials: [parts * a + j, parts * b + (j ^ part)],
                is_subtracted: j == 1 && part == 0,
            };
            pairs.into_iter().flat_map(|pair| (0..parts).map(move |j| term(pair, j))).collect()
        };
        (0..count * parts).map(sum).collect()
    }
}

/// The reason to trust the integers that the floating-point transform gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exactness {
    /// The rounding errors that occurred were all small.
    Measured,
    /// A theorem bounds the rounding errors. This takes up to twice the time.
    Proved,
}

/// The kind of number that the limbs of a coefficient stand for.
#[derive(Clone, Copy)]
pub(crate) enum Coefficients {
    /// The coefficients are residues modulo 2^(64·limbs).
    TwoAdic,
    /// The coefficients are real numbers with `fraction` limbs after the binary point.
    FixedPoint { fraction: usize, exactness: Exactness },
}

/// Several sums of products of polynomials, each product with one polynomial from each of two lists, the factors.
pub(crate) struct Convolution<'a> {
    /// The two lists of polynomials. Within a list, all have the same length and the same number of limbs.
    pub(crate) factors: [Vec<&'a LimbVector>; 2],
    /// The terms of each sum, at most four. There are as many sums as a factor has polynomials.
    pub(crate) sums: Vec<Vec<Term>>,
    pub(crate) coefficients: Coefficients,
}

/// Returns a size of FFT whose rounding errors are small in practice, for a product of polynomials of this total
/// `degree` whose coefficients have `limbs` limbs together.
fn measured_size(degree: usize, limbs: usize) -> FftSize {
    FftSize::beyond(limbs, (degree as f64).sqrt())
}

/// Returns the bytes that the transforms of a product of this total `degree` take if it is done in one block, for so
/// many `polynomials` in each factor, with coefficients of `limbs` limbs.
pub(crate) fn transform_bytes(polynomials: usize, degree: usize, limbs: usize) -> usize {
    polynomials * degree * size_of::<Cell>() * measured_size(degree, 2 * limbs).cells()
}

impl Convolution<'_> {
    /// Adds to the `targets` what the leading 1 of each H gives in a join: the polynomials of the other factor, moved
    /// up by the degree of H.
    fn add_leading_terms(&self, targets: &mut [&mut LimbVector]) -> Result<()> {
        let [a, b] = &self.factors;
        for (factor, shift) in [(a, b[0].len()), (b, a[0].len())] {
            for (sum, f) in targets.iter_mut().zip(factor) {
                for i in 0..f.len() {
                    let term = f.get(i)?;
                    sum.update(shift + i, |sum| accumulate(sum, 1, &term, 0))?;
                }
            }
        }
        Ok(())
    }

    /// Adds each sum to its target, with the leading terms. Returns a bound on the error of each coefficient, in units
    /// of its last place.
    pub(crate) fn add_to(&self, mut targets: Vec<&mut LimbVector>, budget: &Budget) -> Result<usize> {
        self.add_leading_terms(&mut targets)?;
        let lengths = self.factors.each_ref().map(|factor| factor[0].len());
        let (fft_size, blocks) = self.layout(lengths, targets[0].limbs(), budget);
        let runs = |len: usize| {
            let step = len.div_ceil(blocks);
            (0..len).step_by(step).map(move |start| start..len.min(start + step))
        };
        for a in runs(lengths[0]) {
            for b in runs(lengths[1]) {
                self.add_block(&mut targets, [a.clone(), b], fft_size, budget)?;
            }
        }
        Ok(2 * blocks * blocks)
    }

    /// Returns the size of FFT for the rows, and the number of blocks into which each factor is cut to fit the
    /// `budget`. The polynomials of the two factors have these `lengths`.
    fn layout(&self, lengths: [usize; 2], target_limbs: usize, budget: &Budget) -> (FftSize, usize) {
        let degree = lengths[0] + lengths[1];
        let mut limbs = self.factors[0][0].limbs() + self.factors[1][0].limbs();
        if let Coefficients::FixedPoint { fraction, .. } = self.coefficients {
            limbs = limbs.max(fraction + target_limbs);
        }
        let fitting_blocks =
            |size: FftSize| (self.sums.len() * degree * size_of::<Cell>() * size.cells()).div_ceil(budget.join_bytes);
        let Coefficients::FixedPoint { exactness: Exactness::Proved, .. } = self.coefficients else {
            let size = measured_size(degree, limbs);
            return (size, fitting_blocks(size));
        };
        let is_exact = |size: FftSize, blocks: usize| {
            self.error_bound(size, lengths.map(|len| len.div_ceil(blocks))) <= LARGEST_ERROR_BOUND
        };
        let wide = FftSize::spanning(limbs, false);
        let size = if is_exact(wide, fitting_blocks(wide)) { wide } else { FftSize::spanning(limbs, true) };
        (size, (fitting_blocks(size)..degree).find(|&blocks| is_exact(size, blocks)).unwrap_or(degree))
    }

    /// Returns a proved bound on the error of a digit, for blocks of these `lengths`, whatever they hold.
    fn error_bound(&self, size: FftSize, lengths: [usize; 2]) -> f64 {
        let [a, b] = [0, 1].map(|k| size.largest_norm(lengths[k] * self.factors[k][0].limbs()));
        let terms = self.sums.iter().map(Vec::len).max().unwrap_or(0);
        size.error_bound(terms as f64 * a * b, Some(&column_plan(lengths)))
    }

    /// Adds to the `targets` the products of the coefficients in `runs[0]` of the first factor with those in `runs[1]`
    /// of the second. Fails if the rounding errors are too large to trust the result.
    fn add_block(
        &self,
        targets: &mut [&mut LimbVector],
        runs: [Range<usize>; 2],
        size: FftSize,
        budget: &Budget,
    ) -> Result<()> {
        let lengths = runs.each_ref().map(Range::len);
        let transforms = (0..self.sums.len()).map(|k| self.rows(k, &runs, size, budget));
        let mut transforms: Vec<Vec<FftRow>> = transforms.collect::<Result<_>>()?;
        let plan = column_plan(lengths);
        self.multiply_columns(&mut transforms, lengths[0], &plan, budget)?;

        let scale = 1.0 / plan.cells() as f64;
        let first = if let Coefficients::FixedPoint { fraction, .. } = self.coefficients { fraction } else { 0 };
        let mut largest_distance: f64 = 0.0;
        for (target, mut rows) in targets.iter_mut().zip(transforms) {
            rows.pop();
            let to_integer = |mut row: FftRow| {
                budget.heartbeat()?;
                let mut integer = vec![0; target.limbs()];
                let distance = size.backward_signed(&mut row, scale, first, &mut integer);
                Ok((integer, distance))
            };
            let integers: Vec<(Vec<u64>, f64)> = rows.into_par_iter().map(to_integer).collect::<Result<_>>()?;
            for (i, (integer, distance)) in (runs[0].start + runs[1].start..).zip(integers) {
                target.update(i, |sum| accumulate(sum, 1, &integer, 0))?;
                largest_distance = largest_distance.max(distance);
            }
        }

        if let Coefficients::FixedPoint { exactness: Exactness::Proved, .. } = self.coefficients {
            let is_exact = self.error_bound(size, lengths) + largest_distance < 1.0;
            ensure!(is_exact, Internal, "the FFT's rounding error is too large to prove its products");
        }
        let rounding = Rounding::default();
        rounding.observe(largest_distance);
        rounding.check()
    }

    /// Returns the transforms of the coefficients in `runs` of polynomial `k` of each factor, one run after the other.
    /// A 2-adic residue may be read with a sign, like a real number.
    fn rows(&self, k: usize, runs: &[Range<usize>; 2], size: FftSize, budget: &Budget) -> Result<Vec<FftRow>> {
        let places = self.factors.iter().zip(runs).flat_map(|(factor, run)| run.clone().map(|i| (factor[k], i)));
        let row = |(f, i): (&LimbVector, usize)| {
            budget.heartbeat()?;
            Ok(size.forward_signed(&f.get(i)?).0)
        };
        places.collect::<Vec<_>>().into_par_iter().map(row).collect()
    }

    /// Replaces the transformed coefficients in `rows` with those of the sums, times the length of the `plan`. On
    /// entry, `rows` holds for each polynomial `split` coefficients of one factor and then those of the other.
    fn multiply_columns(&self, rows: &mut [Vec<FftRow>], split: usize, plan: &Plan, budget: &Budget) -> Result<()> {
        let cells = rows[0][0].len();
        let length = rows[0].len();
        // Neighbouring columns are fetched together, since each row lies on other pages.
        let width = if plan.cells() <= 8 { 8 } else { 4 };
        let share = cells.div_ceil(4 * rayon::current_num_threads()).next_multiple_of(width);
        let mut tasks: Vec<Vec<&mut [Cell]>> = (0..cells.div_ceil(share)).map(|_| Vec::new()).collect();
        for row in rows.iter_mut().flatten() {
            tasks.iter_mut().zip(row.chunks_mut(share)).for_each(|(task, part)| task.push(part));
        }
        tasks.into_par_iter().try_for_each(|mut parts| {
            let strip = || Strip { plan, width, cells: FftRow::new(width * plan.cells()) };
            let mut factors: Vec<[Strip; 2]> = self.sums.iter().map(|_| [strip(), strip()]).collect();
            let mut sum = strip();
            for start in (0..parts[0].len()).step_by(width) {
                budget.heartbeat()?;
                for ([a, b], polynomial) in factors.iter_mut().zip(parts.chunks(length)) {
                    a.transform(&polynomial[..split], start);
                    b.transform(&polynomial[split..], start);
                }
                for (terms, polynomial) in self.sums.iter().zip(parts.chunks_mut(length)) {
                    sum.set_to_sum(terms, &factors);
                    sum.transform_back(&mut polynomial[..length - 1], start);
                }
            }
            Ok(())
        })
    }
}

/// Returns the plan of the transform along the columns, for a product of polynomials of the lengths a and b.
fn column_plan([a, b]: [usize; 2]) -> Plan {
    Plan::columns(fft::supported_length(a + b - 1))
}

/// A copy of `width` neighbouring columns, which lie one after the other in memory.
struct Strip<'a> {
    plan: &'a Plan,
    width: usize,
    cells: FftRow,
}

impl Strip<'_> {
    /// Takes the columns from `start` on out of the rows, and transforms them.
    fn transform(&mut self, rows: &[&mut [Cell]], start: usize) {
        let height = self.plan.cells();
        for (i, row) in rows.iter().enumerate() {
            row[start..][..self.width].iter().enumerate().for_each(|(c, cell)| self.cells[c * height + i] = *cell);
        }
        for column in self.cells.chunks_exact_mut(height) {
            column[rows.len()..].fill(Cell::default());
            fft::forward(self.plan, column);
        }
    }

    /// Sets this strip to the pointwise sum of the `terms`, from the transformed strips of the two `factors`.
    fn set_to_sum(&mut self, terms: &[Term], factors: &[[Self; 2]]) {
        let mut lists: [[Factors; 4]; 2] = Default::default();
        let mut counts = [0; 2];
        for Term { polynomials: [a, b], is_subtracted } in terms {
            let sign = usize::from(*is_subtracted);
            lists[sign][counts[sign]] = (&factors[*a][0].cells, &factors[*b][1].cells);
            counts[sign] += 1;
        }
        fft::dot(&mut self.cells, &lists[0][..counts[0]], &lists[1][..counts[1]]);
    }

    /// Transforms the columns back, and writes them into the `rows` from column `start` on. They come out multiplied by
    /// the length of the plan.
    fn transform_back(&mut self, rows: &mut [&mut [Cell]], start: usize) {
        let height = self.plan.cells();
        self.cells.chunks_exact_mut(height).for_each(|column| fft::backward(self.plan, column));
        for (i, row) in rows.iter_mut().enumerate() {
            row[start..][..self.width].iter_mut().enumerate().for_each(|(c, cell)| *cell = self.cells[c * height + i]);
        }
    }
}
