//! The theta null point of a reduced period matrix τ, from nothing.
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

/// A step of the duplication formula halves the number of terms, and pays if there are more than these. Measured.
const MOST_TERMS: f64 = 44.0;

/// With few limbs, a square root costs more against a product.
const MOST_SHORT_TERMS: f64 = 100.0;
const SHORT_LIMBS: usize = 6;

/// The period matrix of a reduced point.
pub(super) struct Evaluation<'a> {
    exponentials: &'a Exponentials,
    periods: [Period; 3],
    decay: Decay,
}

impl<'a> Evaluation<'a> {
    pub(super) fn new(point: &CmPoint, exponentials: &'a Exponentials) -> Result<Self> {
        let periods = point.periods()?;
        let decay = Decay::new(&periods.each_ref().map(|x| x.value(&exponentials.basis, 64)))?;
        Ok(Self { exponentials, periods, decay })
    }

    /// Those of 2^level·τ.
    fn nomes(&self, level: usize, ring: Discs) -> Nomes {
        let halvings = [1, 0, 1];
        Nomes::new([0, 1, 2].map(|k| self.exponentials.of(&self.periods[k].shifted(level, halvings[k]), ring)))
    }

    /// det Im τ, to about so many bits.
    pub(super) fn determinant(&self, bits: usize) -> RealBall {
        let reals = RealBalls { precision: bits + 16 };
        let [y11, y12, y22] =
            self.periods.each_ref().map(|x| reals.wrap(x.value(&self.exponentials.basis, bits).value.im));
        y11 * y22 - y12.square()
    }

    /// The null point to about so many bits, by the series alone.
    pub(super) fn rough(&self, bits: usize) -> Coordinates {
        null_point(&self.nomes(0, Discs::with_bits(bits)), self.decay, bits)
    }

    /// The null point itself, or its squares; not a multiple. `None` if `guide_bits` do not decide a sign.
    pub(super) fn precise(&self, ring: Discs, guide_bits: usize) -> Option<NullPoint> {
        let bits = 64 * (ring.limbs - 1);
        let most_terms = if ring.limbs <= SHORT_LIMBS { MOST_SHORT_TERMS } else { MOST_TERMS };
        let top = (0..).take_while(|&level| self.decay.at_level(level).terms(bits) > most_terms).count();
        let point = null_point(&self.nomes(top, ring), self.decay.at_level(top), bits);
        if top == 0 {
            return Some(NullPoint::Coordinates(point));
        }

        // Those of the levels from 1 on. Each doubling loses a bit.
        let rough_nomes = std::iter::successors(Some(self.nomes(1, Discs::with_bits(guide_bits + top))), |nomes| {
            Some(nomes.doubled())
        });
        let rough_nomes: Vec<Nomes> = rough_nomes.take(top - 1).collect();
        let mut squares = squares_at_half(&point, None);
        for level in (1..top).rev() {
            let guide = null_point(&rough_nomes[level - 1], self.decay.at_level(level), guide_bits);
            squares = squares_at_half(&square_roots(&squares, &guide)?, Some(squares));
        }
        Some(NullPoint::Squares(squares))
    }
}
