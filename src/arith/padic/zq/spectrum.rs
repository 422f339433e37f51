//! Elements in the transform domain, where a product is pointwise and σ rotates the rows.
//!
//! The functions here work on a *cycle*: elements of a larger ring, each the image under σ^d of the one
//! before, of which each holds its first `width` coordinates. An element of Z_q is a cycle of length 1.

use std::ops::Range;
use std::sync::Arc;

use super::coordinates::Coordinates;
use super::periods::Periods;
use crate::arith::fft::rows::FftRow;
use crate::arith::fft::transform::FftSize;
use crate::sys::kernels::fft::{self, Cell};

/// The transforms of the real embeddings of an element.
#[derive(Clone)]
pub(crate) struct Spectrum {
    rows: Vec<Arc<FftRow>>,
}

/// A sum of products, as the list of its pairs of factors.
pub(super) type Terms<'a> = Vec<(&'a Spectrum, &'a Spectrum)>;

impl Spectrum {
    /// Cuts the rows into parts of the given length.
    pub(super) fn split(&self, length: usize) -> Vec<Self> {
        self.rows.chunks(length).map(|rows| Self { rows: rows.to_vec() }).collect()
    }

    /// Returns the spectrum without its first `places` rows, and with as many first rows of `after` appended.
    pub(super) fn shifted_in(&self, after: &Self, places: usize) -> Self {
        Self { rows: [&self.rows[places..], &after.rows[..places]].concat() }
    }
}

/// Returns the spectrum of each element of a `cycle`, whose coordinates are first cut to at most `limbs` limbs.
///
/// The rows of the first entry run on through the cycle, and its coordinates run on backwards.
pub(super) fn transform_cycle(
    periods: &Periods,
    cycle: &[&Coordinates],
    limbs: usize,
    fft_size: &FftSize,
) -> Vec<Spectrum> {
    let backwards = cycle[..1].iter().chain(cycle[1..].iter().rev());
    let integers = backwards.flat_map(|entry| entry.integers());
    let integers: Vec<&[u64]> = integers.map(|x| &x[..limbs.min(x.len())]).collect();
    let rows = fft_size.forward_mixed(&integers, &periods.embedding(integers.len()).forward);
    let whole = Spectrum { rows: rows.into_iter().map(Arc::new).collect() };
    whole.split(integers.len() / cycle.len())
}

/// Returns the first `width` coordinates of each sum of products in a `cycle`, in the limbs of `range`.
pub(super) fn sum_cycle(
    periods: &Periods,
    width: usize,
    cycle: &[Terms],
    fft_size: &FftSize,
    range: Range<usize>,
) -> Vec<Coordinates> {
    let mut rows = Vec::with_capacity(cycle.len() * width);
    for terms in cycle {
        rows.extend((0..width).map(|j| sum_in_embedding(terms, j, fft_size)));
    }
    let mut entries: Vec<_> = cycle.iter().map(|_| Coordinates::zero(width, range.len())).collect();
    let mut integers: Vec<&mut [u64]> = entries.iter_mut().flat_map(Coordinates::integers_mut).collect();
    let to_coordinates = &periods.embedding(rows.len()).inverse;
    fft_size.collect_mixed(rows, to_coordinates, range.start, &mut integers, &periods.rounding);
    entries[1..].reverse();
    entries
}

/// Returns the digits of the image of a sum of products under the real embedding number `j`.
fn sum_in_embedding(terms: &Terms, j: usize, fft_size: &FftSize) -> FftRow {
    let factors: Vec<(&[Cell], &[Cell])> = terms.iter().map(|(a, b)| (&**a.rows[j], &**b.rows[j])).collect();
    let mut row = FftRow::new(fft_size.cells());
    fft::dot(&mut row, &factors, &[]);
    fft_size.untransform(&mut row);
    row
}
