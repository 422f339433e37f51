//! The derivative of a system Φ(x, σx): the operator δ ↦ A·σδ + B·δ.

use std::ops::Range;

use crate::arith::fft::transform::FftSize;
use crate::arith::padic::zq::{Spectra, Tuple, Zq};

/// The two Jacobian matrices A and B of a system Φ(x, σx) at a point x. To first order, a change δ of x changes Φ by
/// A·σδ + B·δ.
pub(crate) struct Derivative {
    /// The matrix A = ∂Φ/∂(σx), row by row.
    pub(crate) in_image: Tuple,
    /// The matrix B = ∂Φ/∂x, row by row. If B is diagonal, this may hold only its diagonal.
    pub(crate) in_point: Tuple,
}

/// The operator δ ↦ A·σδ + B·δ at a fixed precision. It holds the Fourier transforms of A and B, so that these are
/// computed once for many δ.
pub(super) struct Operator {
    fft_size: FftSize,
    in_image: Spectra,
    in_point: Spectra,
}

impl Operator {
    /// Returns the operator of the `derivative`, modulo 2^(64·limbs).
    pub(super) fn new(ring: &Zq, derivative: &Derivative, limbs: usize) -> Self {
        let fft_size = ring.fft_size(limbs + 1);
        let in_image = ring.transform(&derivative.in_image, limbs, &fft_size);
        let in_point = ring.transform(&derivative.in_point, limbs, &fft_size);
        Self { fft_size, in_image, in_point }
    }

    /// Returns the limbs in `range` of A·σδ + B·δ. If the range does not start at 0, its first limb is only
    /// approximate.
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
