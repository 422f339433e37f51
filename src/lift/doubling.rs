//! Solves the linear system A·σδ + B·δ = c of a Newton step at a low precision, over a ring Z_q of large degree. The
//! method is that of [Lercier–Lubicz 2003].
//!
//! With y = σδ and M = −A⁻¹·B, the system is y = c₁ + M·σ⁻¹y, where c₁ = A⁻¹·c. Putting it into itself gives
//! y = c_k + M_k·σ⁻ᵏy for k = 2, 4, 8, …, and M_k vanishes modulo 2^k.

use super::derivative::Derivative;
use crate::arith::padic::zq::{Coordinates, Spectra, Tuple, Zq};
use crate::arith::ring::Ring;

/// The matrices with which A·σδ + B·δ = c is solved for any c, in a number of steps that is logarithmic in the
/// precision.
pub(super) struct DoublingSolver {
    ring: Zq,
    /// The Fourier transform of the matrix A⁻¹.
    inverse: Spectra,
    /// The Fourier transforms of the matrices M₁, M₂, M₄, …, where M₁ = −A⁻¹·B and M_2k = M_k·σ⁻ᵏM_k.
    powers: Vec<Spectra>,
}

/// Returns the Fourier transform of x, long enough for a product at the precision of the ring.
fn transformed(ring: &Zq, x: &Tuple) -> Spectra {
    ring.transform(x, ring.limbs, &ring.fft_size(2 * ring.limbs))
}

/// Returns the product of a square matrix, given by its Fourier transform, with a square matrix or a column. Matrices
/// are stored row by row.
fn product(ring: &Zq, left: &Spectra, right: &Tuple) -> Tuple {
    let n = left.entries.len().isqrt();
    let columns = right.entries.len() / n;
    let spectra = transformed(ring, right);
    let terms = |f: usize| {
        let row = f / columns;
        let column = f % columns;
        (0..n).map(|k| (&left[row * n + k], &spectra[k * columns + column])).collect()
    };
    ring.sum(&right.permutation, &ring.fft_size(2 * ring.limbs), 0..right.limbs(), terms)
}

impl DoublingSolver {
    /// Prepares the solver for the `derivative` at the precision of the ring, for tuples δ whose entries σ^d permutes
    /// by `permutation`. Returns `None` unless A is the identity modulo 2.
    pub(super) fn new(ring: &Zq, derivative: &Derivative, permutation: &[usize]) -> Option<Self> {
        let Derivative { in_image, in_point } = derivative;
        let n = permutation.len();
        let steps = (64 * ring.limbs).next_power_of_two().ilog2();
        let on_diagonal = |f: usize| f / n == f % n;
        let identity = in_image.map(|f, _| ring.int(on_diagonal(f).into()).coordinates().clone());
        if identity.plus(-1, in_image).integers().any(|limbs| limbs[0] % 2 == 1) {
            return None;
        }

        // Newton's iteration for A⁻¹: X ↦ X + X·(1 − A·X).
        let a = transformed(ring, in_image);
        let mut inverse = identity.clone();
        for _ in 0..steps {
            let defect = identity.plus(-1, &product(ring, &a, &inverse));
            inverse = inverse.plus(1, &product(ring, &transformed(ring, &inverse), &defect));
        }
        let inverse = transformed(ring, &inverse);

        // M₁ = −A⁻¹·B
        let negated = |x: &Coordinates| Coordinates::combine(&[(-1, x)], ring.limbs);
        let minus_b = identity.map(|f, zero| match in_point.entries.len() {
            length if length == n * n => negated(&in_point.entries[f]),
            _ if on_diagonal(f) => negated(&in_point.entries[f / n]),
            _ => zero.clone(),
        });
        let mut power = product(ring, &inverse, &minus_b);
        let mut powers = Vec::new();
        for step in 0..steps {
            // M_2k = M_k·σ⁻ᵏM_k
            let own = transformed(ring, &power);
            power = product(ring, &own, &power.frobenius_power(ring, -(1 << step)));
            powers.push(own);
        }
        Some(Self { ring: ring.clone(), inverse, powers })
    }

    /// Returns the δ with A·σδ + B·δ = c, at the precision of c = `target`, which must not exceed that of the solver.
    pub(super) fn solve(&self, target: &Tuple) -> Tuple {
        let ring = &self.ring;
        // c₁ = A⁻¹·c
        let mut c = product(ring, &self.inverse, target);
        for (step, power) in self.powers.iter().enumerate() {
            // c_2k = c_k + M_k·σ⁻ᵏc_k
            c = c.plus(1, &product(ring, power, &c.frobenius_power(ring, -(1 << step))));
        }
        // δ = σ⁻¹y, and y = c_k once M_k vanishes.
        c.frobenius_power(ring, -1)
    }
}
