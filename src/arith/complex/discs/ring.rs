//! Discs of a working precision, as a [`Ring`].

use std::sync::Arc;

use super::disc::Disc;
use crate::arith::complex::balls::Balls;
use crate::arith::fft::signed::accumulate;
use crate::arith::ring::{El, Ring};
use crate::sys::ball::Complex;
use crate::sys::ball::magnitude::Magnitude;
use crate::sys::int::Int;

/// The complex numbers, as discs whose centres keep at most `limbs` limbs. The top limb may be nearly empty, so a
/// result has 64·(limbs − 1) bits for sure. An operator works at the precision of its left operand.
#[derive(Clone, Copy)]
pub(crate) struct Discs {
    pub(crate) limbs: usize,
}

impl Discs {
    /// Returns the ring in which each operation is right to at least so many `bits`.
    pub(crate) fn with_bits(bits: usize) -> Self {
        Self { limbs: bits.div_ceil(64) + 1 }
    }

    /// Returns the ring of FLINT's balls of the same precision.
    pub(crate) fn balls(self) -> Balls {
        Balls { precision: 64 * self.limbs }
    }

    pub(super) fn element(self, disc: Disc) -> El<Self> {
        self.wrap(Arc::new(disc))
    }

    /// Returns a disc that holds the complex `ball`.
    pub(crate) fn enclose(self, ball: &Complex) -> El<Self> {
        self.element(Disc::from_ball(ball, self.limbs))
    }

    /// Returns the disc of this `radius` around the real number with these `limbs` in two's complement, of which
    /// `fraction` lie after the binary point.
    pub(crate) fn around(self, limbs: &[u64], fraction: usize, radius: Magnitude) -> El<Self> {
        self.element(Disc::new(limbs.to_vec(), limbs.len(), -(fraction as i64), radius))
    }

    /// Returns Σ (a + b·i)·x over some pairs ([a, b], x).
    pub(crate) fn gaussian<'a>(self, terms: impl Iterator<Item = ([i64; 2], &'a El<Self>)> + Clone) -> El<Self> {
        self.element(Disc::combination(terms.map(|(factor, x)| (factor, &*x.value)), self.limbs))
    }

    /// Returns Σ k·x over some pairs (k, x).
    fn combine<const N: usize>(self, terms: [(i64, &Disc); N]) -> Arc<Disc> {
        Arc::new(Disc::combination(terms.into_iter().map(|(factor, x)| ([factor, 0], x)), self.limbs))
    }
}

impl Ring for Discs {
    type Value = Arc<Disc>;

    fn integer(&self, n: &Int) -> Arc<Disc> {
        Arc::new(match n.to_i64() {
            Some(small) => Disc::new(vec![small as u64], 1, 0, Magnitude::ZERO),
            None => Disc::from_integers(std::slice::from_ref(n), 0, Magnitude::ZERO),
        })
    }

    fn add(&self, a: &Arc<Disc>, b: &Arc<Disc>) -> Arc<Disc> {
        self.combine([(1, a), (1, b)])
    }

    fn sub(&self, a: &Arc<Disc>, b: &Arc<Disc>) -> Arc<Disc> {
        self.combine([(1, a), (-1, b)])
    }

    fn mul(&self, a: &Arc<Disc>, b: &Arc<Disc>) -> Arc<Disc> {
        Arc::new(a.times(b, self.limbs))
    }

    /// Returns whether the disc may hold zero.
    fn is_zero(&self, a: &Arc<Disc>) -> bool {
        a.lower_bound().is_zero()
    }

    /// Returns 1/a, and never `None`. A disc around zero has an infinite inverse, which the next check of accuracy
    /// finds.
    fn invert(&self, a: &Arc<Disc>) -> Option<Arc<Disc>> {
        Some(Arc::new(a.inverse(self.limbs)))
    }

    fn times(&self, a: &Arc<Disc>, n: i64) -> Arc<Disc> {
        self.combine([(n, a)])
    }

    fn over(&self, a: &Arc<Disc>, n: i64) -> Arc<Disc> {
        match n {
            1 => a.clone(),
            2.. if n.count_ones() == 1 => Arc::new(a.halved(n.trailing_zeros())),
            _ => Arc::new(a.over(&n.into(), self.limbs)),
        }
    }

    fn linear(&self, terms: &[(i64, &El<Self>)]) -> El<Self> {
        self.gaussian(terms.iter().map(|&(factor, x)| ([factor, 0], x)))
    }
}

impl El<Discs> {
    /// Returns this disc unchanged, as an element of `ring`, so that operations on it have that precision.
    pub(crate) fn at(&self, ring: Discs) -> Self {
        ring.wrap(self.value.clone())
    }

    /// Returns a copy without the cached transform, which takes eight times the memory of the disc.
    pub(crate) fn bare(&self) -> Self {
        self.widened(Magnitude::ZERO)
    }

    pub(crate) fn radius(&self) -> Magnitude {
        self.value.radius
    }

    /// Returns an upper bound on the absolute value of every number in the disc.
    pub(crate) fn magnitude(&self) -> Magnitude {
        self.value.size + self.value.radius
    }

    /// Returns the centre, as a disc of radius 0.
    pub(crate) fn centre(&self) -> Self {
        self.ring.element(self.value.with_radius(Magnitude::ZERO))
    }

    /// Returns the disc with its radius raised by `error`.
    pub(crate) fn widened(&self, error: Magnitude) -> Self {
        self.ring.element(self.value.with_radius(self.value.radius + error))
    }

    pub(crate) fn conjugate(&self) -> Self {
        self.ring.element(self.value.conjugate())
    }

    pub(crate) fn real_part(&self) -> Self {
        self.ring.element(self.value.real_part())
    }

    /// Returns self/divisor, for an integer other than 0.
    pub(crate) fn over_big(&self, divisor: &Int) -> Self {
        self.ring.element(self.value.over(divisor, self.ring.limbs))
    }

    /// Returns a disc that holds one of the two square roots of each number in this one.
    pub(crate) fn any_square_root(&self) -> Self {
        self.ring.element(self.value.square_root(self.ring.limbs))
    }

    /// Returns the sign s with self = s·other, for two numbers that are known to be equal up to a sign. Returns `None`
    /// unless the discs allow exactly one sign.
    pub(crate) fn sign_against(&self, other: &Self) -> Option<i64> {
        match [(self - other).is_zero(), (self + other).is_zero()] {
            [true, false] => Some(1),
            [false, true] => Some(-1),
            _ => None,
        }
    }

    /// Returns one of FLINT's balls that holds the disc.
    pub(crate) fn to_ball(&self) -> El<Balls> {
        self.ring.balls().wrap(self.value.to_ball(self.ring.limbs))
    }

    /// Adds the real part of the centre, or for `part` 1 the imaginary one, to a number that has `fraction` limbs after
    /// the point. The error is less than a unit of its last place.
    pub(crate) fn add_centre_to(&self, number: &mut [u64], part: usize, fraction: usize) {
        if let Some(part) = self.value.parts().nth(part) {
            accumulate(number, 1, part, self.value.exponent + fraction as i64);
        }
    }
}
