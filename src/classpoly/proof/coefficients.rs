//! The test that proves a coefficient.
//!
//! Let γ be a true coefficient and (u + v·w)/Δ the candidate, and put β = Δ·γ − u − v·w. Times a power 2^s and the e-th
//! power of an ideal of norm 𝒩, it is integral. So unless it is zero, its norm is at least 1/(4^s·𝒩^e). The product
//! bounds β at one real place, and the survey of the other CM type at the other. Over Q, β is at least 1/(2^s·𝒩^e).

use rayon::prelude::*;

use super::candidate::{Candidate, Position};
use crate::arith::complex::discs::Discs;
use crate::arith::complex::product_tree::FixedProduct;
use crate::arith::ring::{El, Ring};
use crate::classpoly::invariants::{ClassInvariants, Invariants};
use crate::context::Context;
use crate::error::Result;
use crate::sys::ball::magnitude::Magnitude;

/// What is known of the true polynomials before they are computed.
pub(super) struct Bounds {
    pub(super) invariants: ClassInvariants,
    /// At least 𝒩.
    pub(super) norm: Magnitude,
    /// For each polynomial, bounds on its coefficients: where they are computed, and at the other real place.
    pub(super) here: [Magnitude; 3],
    /// `None` over Q.
    pub(super) elsewhere: Option<[Magnitude; 3]>,
}

/// What the test says of some coefficients. The first that is not proved decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Proved,
    /// β is not zero.
    Wrong(Position),
    TooFewBits,
}

/// The e of polynomial k: the highest power of χ10 that one point puts in the denominator of a term.
pub(super) fn pole_order(invariants: ClassInvariants, k: usize) -> usize {
    match invariants.kind {
        Invariants::Streng if k == 0 && invariants.separator == 0 => 1,
        Invariants::Streng => 2,
        Invariants::Igusa | Invariants::Theta => 6,
    }
}

/// The s of a coefficient: the powers of 2 that make the functions in its terms quotients of integral forms.
pub(super) fn twos(invariants: ClassInvariants, degree: usize, Position { polynomial, exponent }: Position) -> usize {
    let shifts = invariants.shifts();
    shifts[0] * (degree - exponent) + shifts[polynomial] - shifts[0]
}

impl Bounds {
    /// At least the norm of the denominator of a true coefficient, as an ideal.
    fn denominator(&self, degree: usize, position: Position) -> Magnitude {
        let places = if self.elsewhere.is_some() { 2 } else { 1 };
        let power_of_two = Magnitude::new(1, (places * twos(self.invariants, degree, position)) as i64);
        (0..pole_order(self.invariants, position.polynomial)).fold(power_of_two, |product, _| product * self.norm)
    }

    /// β is zero if it times this is below 1. `numerator` bounds |u − v·w|.
    fn multiplier(&self, candidate: &Candidate, position: Position, numerator: Magnitude) -> Magnitude {
        let k = position.polynomial;
        let at_other_place =
            |bounds: [Magnitude; 3]| Magnitude::of_int(&candidate.denominators[k]) * bounds[k] + numerator;
        self.denominator(candidate.degree(), position) * self.elsewhere.map_or(Magnitude::new(1, 0), at_other_place)
    }

    /// The first coefficient that is too large to be true, or whose denominator is. Finding it first keeps the
    /// precision within what true polynomials need.
    pub(super) fn first_too_large(&self, candidate: &Candidate) -> Result<Option<Position>> {
        for position in Position::all(candidate.degree()) {
            let k = position.polynomial;
            let common = &candidate.denominators[k];
            // Both u and v·w are at most Δ times the larger real value.
            let size = self.here[k] + self.elsewhere.map_or(Magnitude::ZERO, |bounds| bounds[k]);
            if candidate.bits_at(position) as i64 > (Magnitude::of_int(common) * size).bits().max(0) {
                return Ok(Some(position));
            }
            // An integer denominator divides the norm of the ideal, times 2 if Z[w] is not the maximal order.
            let most_bits = self.denominator(candidate.degree(), Position { exponent: 0, ..position }).bits() + 1;
            if common.bits() as i64 > most_bits {
                let [u, v] = candidate.numerator(position)?;
                if common.div(&common.gcd(&u).gcd(&v)).bits() as i64 > most_bits {
                    return Ok(Some(position));
                }
            }
        }
        Ok(None)
    }

    /// The bits after the point that should do. The error of the product is about 2^(−bits) times its coefficients.
    pub(super) fn precision(&self, candidate: &Candidate) -> usize {
        let needed = |position: Position| {
            let k = position.polynomial;
            let numerator = Magnitude::of_int(candidate.radicand).shifted(candidate.bits_at(position) as i64 + 1);
            let error = Magnitude::of_int(&candidate.denominators[k]) * self.here[k];
            (error * self.multiplier(candidate, position, numerator)).bits()
        };
        Position::all(candidate.degree()).into_iter().map(needed).fold(0, i64::max) as usize + 48
    }

    /// Tests every coefficient, with w of this sign.
    fn test_with_sign(
        &self,
        candidate: &Candidate,
        product: &FixedProduct,
        sign: i64,
        context: &Context,
    ) -> Result<Verdict> {
        let positions = Position::all(candidate.degree());
        // The numerators are as large as the coefficients at both real places.
        let over_denominator = |position: &Position| {
            candidate.bits_at(*position).saturating_sub(candidate.denominators[position.polynomial].bits())
        };
        let whole_bits = positions.iter().map(over_denominator).max().unwrap_or(0) + candidate.radicand.bits();
        let ring = Discs::with_bits(product.bits() + whole_bits + 64);
        let w = ring.big(candidate.radicand).any_square_root();
        let w = &w * w.to_ball().value.re.sign().unwrap_or(0) * sign;
        let denominators = candidate.denominators.each_ref().map(|denominator| ring.big(denominator));

        let stage = context.stage("comparing coefficients", positions.len())?;
        let test = |&position: &Position| -> Result<Verdict> {
            stage.advance(1)?;
            let [u, v] = candidate.numerator(position)?.map(|c| ring.big(&c));
            let gamma: El<Discs> = product.disc(position.polynomial, position.exponent, ring)?;
            let beta = ring.linear(&[(1, &(gamma * &denominators[position.polynomial])), (-1, &u), (-1, &(&v * &w))]);
            let numerator = u.magnitude() + v.magnitude() * w.magnitude();
            Ok(match (beta.magnitude() * self.multiplier(candidate, position, numerator)).bits() {
                _ if !beta.is_zero() => Verdict::Wrong(position),
                ..=0 => Verdict::Proved,
                _ => Verdict::TooFewBits,
            })
        };
        let is_proved = |verdict: &Result<Verdict>| matches!(verdict, Ok(Verdict::Proved));
        positions.par_iter().map(test).find_first(|verdict| !is_proved(verdict)).unwrap_or(Ok(Verdict::Proved))
    }

    /// The points that are computed may belong to either sign of w. If both fail, the one that fails later is meant.
    pub(super) fn test(&self, candidate: &Candidate, product: &FixedProduct, context: &Context) -> Result<Verdict> {
        let first = self.test_with_sign(candidate, product, 1, context)?;
        let (Verdict::Wrong(own), Some(_)) = (first, self.elsewhere) else { return Ok(first) };
        let rank = |position: Position| (position.polynomial, std::cmp::Reverse(position.exponent));
        Ok(match self.test_with_sign(candidate, product, -1, context)? {
            Verdict::Wrong(other) if rank(other) < rank(own) => first,
            second => second,
        })
    }
}
