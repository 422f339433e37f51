//! The symmetry of the polynomials of theta class invariants, by which half of the coefficients give the rest.
//!
//! Complex conjugation swaps the ideals 𝔞 and 𝔞̄, which acts on the theta null point by the Hadamard matrix. That
//! takes (r, u2, u3) to (4/r, u2, 2·u3/r). Putting this into the products gives, with T the leading coefficient of Ĥ2,
//!
//! ```text
//! H1(0)·H̄1(x) = xⁿ·H1(4/x),
//! H1(0)·x·Ĥ̄2(x) = xⁿ·(T·H1(4/x) − (4/x)·Ĥ2(4/x)),
//! H1(0)·Ĥ̄3(x) = −2·x^(n−1)·Ĥ3(4/x).
//! ```
//!
//! Coefficient by coefficient, each identity reads g_j = ±H1(0)·conj(f_i)/2^e. Here f is one of the three polynomials,
//! and g is f too, except that g_j = f_j − T·H1_(j+1) for Ĥ2.
//!
//! The *upper half* is the three polynomials without their ⌊(n − 1)/2⌋ lowest coefficients, except that H1 has
//! H1(0) in the place of the lowest coefficient that is left.

use super::polynomial::Polynomial;
use crate::arith::ring::{El, Ring};
use crate::cm::{CoefficientField, Z};
use crate::error::Result;
use crate::sys::int::Int;

/// The symmetry of the polynomials of n CM points. The polynomials have the numbers k = 0, 1, 2 for H1, Ĥ2, Ĥ3.
#[derive(Clone, Copy)]
pub(crate) struct Symmetry {
    /// The number n of points.
    pub(crate) degree: usize,
}

impl Symmetry {
    /// Returns the number of coefficients that each polynomial of the upper half lacks.
    pub(crate) fn omitted(self) -> usize {
        (self.degree - 1) / 2
    }

    /// Returns the power of x that entry `position` of polynomial k of the upper half belongs to.
    pub(crate) fn exponent(self, k: usize, position: usize) -> usize {
        if (k, position) == (0, 0) { 0 } else { position + self.omitted() }
    }

    /// Returns the sum i + j in the identity g_j = ±H1(0)·conj(f_i)/2^e of polynomial k.
    fn index_sum(self, k: usize) -> i64 {
        self.degree as i64 - [0, 2, 1][k]
    }

    /// Returns the exponent e in the identity g_j = ±H1(0)·conj(f_i)/2^e of polynomial k.
    fn twos(k: usize, j: usize) -> usize {
        2 * j + [0, 2, 1][k]
    }

    /// Returns the sign in the identity g_j = ±H1(0)·conj(f_i)/2^e of polynomial k.
    fn sign(k: usize) -> i64 {
        [1, -1, -1][k]
    }

    /// Returns c and e for which 2^e·c is the complex conjugate of the coefficient of x^i in polynomial k.
    ///
    /// `coefficient(k, j)` gives the coefficients under one embedding. Under the same embedding, `trace` is the leading
    /// coefficient T of Ĥ2, and `inverse_constant` is 1/H1(0).
    pub(crate) fn conjugate_coefficient<R: Ring>(
        self,
        k: usize,
        i: usize,
        coefficient: impl Fn(usize, usize) -> Result<El<R>>,
        trace: &El<R>,
        inverse_constant: &El<R>,
    ) -> Result<(El<R>, usize)> {
        // T is real.
        let Ok(j) = usize::try_from(self.index_sum(k) - i as i64) else { return Ok((trace.clone(), 0)) };
        let mut g = coefficient(k, j)?;
        if k == 1 {
            g = g - trace * coefficient(0, j + 1)?;
        }
        Ok((g * inverse_constant * Self::sign(k), Self::twos(k, j)))
    }

    /// Returns the position in the upper half of polynomial k of the coefficient that gives its omitted coefficient j.
    fn source(self, k: usize, j: usize) -> usize {
        self.index_sum(k) as usize - j - self.omitted()
    }

    /// Returns the g_j of polynomial k that the upper half omits, from j = `first` on.
    /// `constant` is H1(0), and `conjugate` is the complex conjugate of the upper half of that polynomial.
    fn mirrored_images<R: Ring>(self, k: usize, first: usize, constant: &El<R>, conjugate: &[El<R>]) -> Vec<El<R>> {
        let half = constant.ring.int(1) / 2;
        let quarter = half.square();
        let mut factor = constant * half.pow(Self::twos(k, first)) * Self::sign(k);
        let mut lower = Vec::new();
        for j in first..first + self.omitted() {
            lower.push(&factor * &conjugate[self.source(k, j)]);
            factor = factor * &quarter;
        }
        lower
    }

    /// Returns whole polynomials over a ring in which 2 is a unit, given their upper half and its complex conjugate.
    /// The Hecke forms may be left out.
    pub(super) fn unfold_images<R: Ring>(
        self,
        mut images: Vec<Vec<El<R>>>,
        conjugate: &[Vec<El<R>>],
    ) -> Vec<Vec<El<R>>> {
        let constant = images[0][0].clone();
        for k in 0..images.len() {
            // H1 has its constant term already.
            let first = usize::from(k == 0);
            let mut lower = self.mirrored_images(k, first, &constant, &conjugate[k]);
            if k == 1 {
                let trace = &images[1][images[1].len() - 1];
                lower = lower.into_iter().zip(&images[0][1..]).map(|(g, h)| g + trace * h).collect();
            }
            images[k].splice(first..first, lower);
        }
        images
    }

    /// Returns the whole polynomials exactly, given their upper half.
    pub(super) fn unfold(self, upper: &[Polynomial], field: &CoefficientField) -> Vec<Polynomial> {
        let omitted = self.omitted();
        if omitted == 0 {
            return upper.to_vec();
        }
        let term = |f: &Polynomial, i: usize| f.rearranged(1, |_| i, |_| Int::ONE, Int::ONE);
        let constant = term(&upper[0], 0);
        let trace = term(&upper[1], upper[1].len() - 1);

        // These are the omitted coefficients, from x^first on, with zeros below them.
        let mirrored = |k: usize, first: usize| {
            let most_twos = Self::twos(k, first + omitted - 1);
            let factor = |j: usize| match j < first {
                true => Int::ZERO,
                false => Int::power_of_two(most_twos - Self::twos(k, j)) * Self::sign(k),
            };
            let source = |j: usize| self.source(k, j.max(first));
            let reflected = upper[k].rearranged(first + omitted, source, factor, Int::power_of_two(most_twos));
            reflected.negating(Z).times(&constant, field)
        };
        // These are the stored coefficients, with zeros in between.
        let spread = |k: usize| {
            let is_stored = |j: usize| self.exponent(k, j.saturating_sub(omitted)) == j;
            let len = upper[k].len() + omitted;
            upper[k].rearranged(len, |j| j.saturating_sub(omitted), |j| usize::from(is_stored(j)).into(), Int::ONE)
        };
        let h1 = spread(0).plus(&mirrored(0, 1));
        let shifted_h1 = h1.rearranged(omitted, |j| j + 1, |_| Int::ONE, Int::ONE);
        let h2_hat = spread(1).plus(&mirrored(1, 0).plus(&shifted_h1.times(&trace, field)));
        let h3_hat = spread(2).plus(&mirrored(2, 0));
        vec![h1, h2_hat, h3_hat]
    }

    /// Returns the upper half of whole polynomials.
    pub(super) fn fold(self, whole: &[Polynomial]) -> Vec<Polynomial> {
        let upper = |k: usize| {
            let len = whole[k].len() - self.omitted();
            whole[k].rearranged(len, |position| self.exponent(k, position), |_| Int::ONE, Int::ONE)
        };
        (0..whole.len()).map(upper).collect()
    }
}
