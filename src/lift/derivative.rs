//! The derivative of a system Φ(x, σx): the operator δ ↦ A·σδ + B·δ.

use std::ops::Range;

use crate::arith::fft::transform::FftSize;
use crate::arith::padic::zq::{Spectra, Tuple, Zq};

pub(crate) struct Derivative {
    /// A = ∂Φ/∂(σx), by rows.
    pub(crate) in_image: Tuple,
    /// B = ∂Φ/∂x, by rows; or only its diagonal.
    pub(crate) in_point: Tuple,
}

/// The coefficients to some precision, transformed.
pub(super) struct Operator {
    fft_size: FftSize,
    in_image: Spectra,
    in_point: Spectra,
}

impl Operator {
    /// The operator modulo 2^(64·limbs).
    pub(super) fn new(ring: &Zq, derivative: &Derivative, limbs: usize) -> Self {
        let fft_size = ring.fft_size(limbs + 1);
        let in_image = ring.transform(&derivative.in_image, limbs, &fft_size);
        let in_point = ring.transform(&derivative.in_point, limbs, &fft_size);
        Self { fft_size, in_image, in_point }
    }

    /// A·σδ + B·δ, in the limbs of `range`.
    pub(super) fn apply(&self, ring: &Zq, delta: &Tuple, range: Range<usize>) -> Tuple {
        let n = delta.entries.len();
        let is_diagonal = self.in_point.entries.len() == n;
        let point = ring.transform(delta, usize::MAX, &self.fft_size);
        let image = point.frobenius(ring);
        ring.sum(&delta.permutation, &self.fft_size, range, |i| {
            let mut terms: Vec<_> = (0..n).map(|k| (&self.in_image[i * n + k], &image[k])).collect();
            if is_diagonal {
                terms.push((&self.in_point[i], &point[i]));
            } else {
                terms.extend((0..n).map(|k| (&self.in_point[i * n + k], &point[k])));
            }
            terms
        })
    }
}
