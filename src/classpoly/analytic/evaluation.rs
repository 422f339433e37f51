//! The theta null point of a reduced period matrix τ, computed without the help of an isogenous surface.
//!
//! At 2^k·τ the series needs only about thirty terms. Then k steps of the duplication formula lead back to τ, at four
//! square roots each. A few digits of the series at each level choose their signs. This is the scheme of the
//! [FLINT manual], for genus 2 and z = 0 alone.

use super::exponentials::Exponentials;
use super::null_point::{Coordinates, NullPoint, square_roots, squares_at_half};
use super::series::{Decay, Nomes, null_point};
use crate::arith::complex::discs::Discs;
use crate::arith::complex::real_balls::{RealBall, RealBalls};
use crate::arith::ring::Ring;
use crate::cm::{CmPoint, Period};
use crate::error::Result;

/// The most terms of the theta series that are summed. Beyond that a step of the duplication formula, which halves
/// their number, is cheaper. The value is measured.
const MOST_TERMS: f64 = 44.0;

/// The most terms of the theta series that are summed at a precision of up to [`SHORT_LIMBS`], where a square root
/// costs more in relation to a product.
const MOST_SHORT_TERMS: f64 = 100.0;
/// The greatest precision, in limbs of 64 bits, at which [`MOST_SHORT_TERMS`] applies.
const SHORT_LIMBS: usize = 6;

/// The reduced period matrix τ of a CM point, prepared for the evaluation of its theta null point.
pub(super) struct Evaluation<'a> {
    exponentials: &'a Exponentials,
    /// The exact entries τ11, τ12 and τ22.
    periods: [Period; 3],
    /// The quadratic form that bounds the terms of the theta series at τ.
    decay: Decay,
}

impl<'a> Evaluation<'a> {
    /// Prepares the evaluation at a CM point, with the `exponentials` of its CM type. Fails unless the point is
    /// reduced.
    pub(super) fn new(point: &CmPoint, exponentials: &'a Exponentials) -> Result<Self> {
        let periods = point.periods()?;
        let decay = Decay::new(&periods.each_ref().map(|x| x.value(&exponentials.basis, 64)))?;
        Ok(Self { exponentials, periods, decay })
    }

    /// Returns the exponentials that the theta series at 2^level·τ is built from, at the precision of `ring`.
    fn nomes(&self, level: usize, ring: Discs) -> Nomes {
        let halvings = [1, 0, 1];
        Nomes::new([0, 1, 2].map(|k| self.exponentials.of(&self.periods[k].shifted(level, halvings[k]), ring)))
    }

    /// Returns det Im τ, with an accuracy of about `bits`.
    pub(super) fn determinant(&self, bits: usize) -> RealBall {
        let reals = RealBalls { precision: bits + 16 };
        let [y11, y12, y22] =
            self.periods.each_ref().map(|x| reals.wrap(x.value(&self.exponentials.basis, bits).value.im));
        y11 * y22 - y12.square()
    }

    /// Returns the theta null point of τ with an accuracy of about `bits`, by summing the series at τ itself. That is
    /// fast only at a low precision.
    pub(super) fn by_series(&self, bits: usize) -> Coordinates {
        null_point(&self.nomes(0, Discs::with_bits(bits)), self.decay, bits)
    }

    /// Returns the theta null point of τ or the squares of its coordinates, at the precision of `ring`. These are the
    /// true values, and not a multiple of them.
    ///
    /// The series is summed to `sign_bits` at each level to choose the signs of the square roots. Returns `None` if
    /// that does not decide a sign.
    pub(super) fn by_duplication(&self, ring: Discs, sign_bits: usize) -> Option<NullPoint> {
        let bits = 64 * (ring.limbs - 1);
        let most_terms = if ring.limbs <= SHORT_LIMBS { MOST_SHORT_TERMS } else { MOST_TERMS };
        let top = (0..).take_while(|&level| self.decay.at_level(level).terms(bits) > most_terms).count();
        let point = null_point(&self.nomes(top, ring), self.decay.at_level(top), bits);
        if top == 0 {
            return Some(NullPoint::Coordinates(point));
        }

        // The nomes of 2τ, 4τ, …, at a low precision. Each doubling loses a bit.
        let rough_nomes = std::iter::successors(Some(self.nomes(1, Discs::with_bits(sign_bits + top))), |nomes| {
            Some(nomes.doubled())
        });
        let rough_nomes: Vec<Nomes> = rough_nomes.take(top - 1).collect();
        let mut squares = squares_at_half(&point, None);
        for level in (1..top).rev() {
            let approximation = null_point(&rough_nomes[level - 1], self.decay.at_level(level), sign_bits);
            squares = squares_at_half(&square_roots(&squares, &approximation)?, Some(squares));
        }
        Some(NullPoint::Squares(squares))
    }
}
