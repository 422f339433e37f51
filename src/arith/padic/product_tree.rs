//! Nodes of the [product tree](crate::arith::product_tree) over Z_2, which are exact modulo a power of 2.

use std::io::{self, Read, Write};

use super::zq::Zq;
use crate::arith::fft::convolution::{Coefficients, Convolution, Term};
use crate::arith::fft::rows::release_rows;
use crate::arith::product_tree::{Threads, join_all, zeros};
use crate::arith::ring::{El, Ring};
use crate::error::Result;
use crate::run::budget::Budget;
use crate::run::serialise::Serialise;
use crate::run::tree::Node;
use crate::run::vector::LimbVector;
use crate::sys::int::Int;

/// The polynomials H = ∏(x − t) and Ĥ_k = Σ u_k·H/(x − t) of a set of points (t, u_1, u_2, …), modulo a power of 2^64.
/// Each is held by as many coefficients as there are points, from the constant term.
pub(crate) struct Product {
    /// The coefficients of H, without its leading 1.
    h: LimbVector,
    /// The coefficients of each Ĥ_k.
    hats: Vec<LimbVector>,
}

impl Product {
    /// Returns the product with these `polynomials`: H without its leading 1, and then each Ĥ_k.
    pub(crate) fn new(polynomials: impl IntoIterator<Item = LimbVector>) -> Self {
        let mut hats: Vec<LimbVector> = polynomials.into_iter().collect();
        Self { h: hats.remove(0), hats }
    }

    fn polynomials(&self) -> impl Iterator<Item = &LimbVector> {
        std::iter::once(&self.h).chain(&self.hats)
    }

    fn polynomials_mut(&mut self) -> impl Iterator<Item = &mut LimbVector> {
        std::iter::once(&mut self.h).chain(&mut self.hats)
    }

    /// Returns the number of points.
    pub(crate) fn degree(&self) -> usize {
        self.h.len()
    }

    /// Returns the number of limbs of each coefficient.
    pub(crate) fn limbs(&self) -> usize {
        self.h.limbs()
    }

    /// Returns the coefficient of x^i in H for k = 0, and otherwise in Ĥ_k.
    pub(crate) fn coefficient(&self, k: usize, i: usize) -> Result<Int> {
        let polynomial = if k == 0 { &self.h } else { &self.hats[k - 1] };
        Ok(Int::from_limbs(&polynomial.get(i)?))
    }

    /// Returns the product over the Frobenius orbit of the point (t, others) of Z_q, to `limbs` limbs. There is one
    /// for each slot of the ring.
    ///
    /// It follows from the traces of the powers of t by Newton's identities, which divide by d! and so
    /// lose fewer than d bits, where d is the degree of Z_q.
    pub(crate) fn of_orbit(t: &El<Zq>, others: &[El<Zq>], limbs: usize) -> Vec<Self> {
        let ring = &t.ring;
        let degree = ring.degree;
        let half = degree.div_ceil(2);
        let powers: Vec<El<Zq>> = t.powers().take(half + 1).collect();
        // Tr(u·t^j) for j < d, given shifted = u·t^shift, so that only half of the powers are needed.
        let traces = |u: &El<Zq>, shifted: &El<Zq>, shift: usize| -> Vec<El<Zq>> {
            let trace = |j: usize| match j {
                0 => u.trace(),
                _ if j < shift => ring.trace_of_product(u, &powers[j]),
                _ if j == shift => shifted.trace(),
                _ => ring.trace_of_product(shifted, &powers[j - shift]),
            };
            (0..degree).map(trace).collect()
        };
        let power_sums = traces(t, &powers[half], half - 1);

        // Lists run from the top down: h[k] is the coefficient of x^(d−1−k) in H.
        let prime_ring = ring.prime_ring();
        let convolve = |h: &[El<Zq>], sums: &[El<Zq>], k: usize| match k {
            0 => sums[0].clone(),
            _ => prime_ring.dot(h[..k].iter().zip(sums[..k].iter().rev())) + &sums[k],
        };
        let mut h = Vec::new();
        for k in 0..degree {
            h.push(-convolve(&h, &power_sums, k) / (k as i64 + 1));
        }
        // Ĥ is the polynomial part of H·Σ Tr(u·t^j)/x^(j+1).
        let mut polynomials = vec![h.clone()];
        for u in others {
            let shift = (degree - 1).saturating_sub(half);
            let sums = if shift == 0 { traces(u, u, 0) } else { traces(u, &(u * &powers[shift]), shift) };
            polynomials.push((0..degree).map(|k| convolve(&h, &sums, k)).collect());
        }

        let values: Vec<Vec<_>> = polynomials.iter().map(|f| f.iter().rev().map(El::slot_values).collect()).collect();
        let in_slot = |f: &[Vec<El<Zq>>], slot: usize| {
            let coefficients: Vec<&[u64]> = f.iter().map(|c| &c[slot].coordinates().words()[..limbs]).collect();
            LimbVector::from_words(coefficients.concat(), limbs)
        };
        (0..ring.periods.slots).map(|slot| Self::new(values.iter().map(|f| in_slot(f, slot)))).collect()
    }

    /// Returns the product of the union of one or more small sets of points, on any threads that are idle.
    pub(crate) fn join_all(products: Vec<Self>) -> Result<Self> {
        join_all(products, Threads::Any)
    }
}

impl Node for Product {
    /// Returns the product of the union of two sets of points.
    fn join(self, other: Self, budget: &Budget) -> Result<Self> {
        let count = self.polynomials().count();
        let degree = self.degree() + other.degree();
        let mut union = Self::new(zeros(count, degree, self.limbs(), budget)?);

        let factors = [&self, &other].map(|factor| factor.polynomials().collect());
        let convolution = Convolution { factors, sums: Term::of_join(count, 1), coefficients: Coefficients::TwoAdic };
        convolution.add_to(union.polynomials_mut().collect(), budget)?;
        Ok(union)
    }

    fn release_working_space() {
        release_rows();
    }
}

impl Serialise for Product {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        [self.polynomials().count(), self.degree(), self.limbs()].write(out)?;
        self.polynomials().try_for_each(|f| f.write(out))
    }

    fn read(input: &mut dyn Read, budget: &Budget) -> io::Result<Self> {
        let [count, degree, limbs] = Serialise::read(input, budget)?;
        let mut product = Self::new(zeros(count, degree, limbs, budget)?);
        product.polynomials_mut().try_for_each(|f| f.fill_from(input))?;
        Ok(product)
    }
}
