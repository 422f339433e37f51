//! The test that proves a coefficient, by the theorem of docs/proof.md.
//!
//! Let γ be a true coefficient and (u + v·w)/Δ the candidate, and put β = Δ·γ − u − v·w. Times a power 2^s and the e-th
//! power of an ideal of norm 𝒩, it is integral. So unless it is zero, its norm is at least 1/(4^s·𝒩^e). The computed
//! product bounds β at one real place, and the invariants at the points of the other CM type bound it at the other.
//! Over Q, a β that is not zero is at least 1/(2^s·𝒩^e) in size.
//!
//! Over the reflex field Q(z), the four conjugates of β come in two pairs of the same size. So the same test serves,
//! with the square root of the norm in the place of 𝒩.

use rayon::prelude::*;

use super::candidate::{Candidate, Position};
use crate::arith::complex::discs::Discs;
use crate::arith::complex::product_tree::FixedProduct;
use crate::arith::ring::{El, Ring};
use crate::classpoly::invariants::ClassInvariants;
use crate::cm::{CoefficientField, Embedding};
use crate::context::Context;
use crate::error::Result;
use crate::sys::ball::magnitude::Magnitude;
use crate::sys::int::Int;

/// Proved bounds on the sizes and the denominators of the coefficients of the true class polynomials. They are known
/// before the polynomials are computed.
pub(super) struct Bounds {
    pub(super) invariants: ClassInvariants,
    /// The highest power e of the modular form that one CM point puts into the denominator of a term of each
    /// polynomial.
    pub(super) pole_orders: Vec<usize>,
    /// An upper bound on the norm 𝒩 of the product of the modular form over the CM points of all types. Over Q(z) it is
    /// one on the square root of that norm.
    pub(super) norm: Magnitude,
    /// Bounds on the coefficients of each polynomial, at the real place of Q(w) at which they are computed.
    pub(super) coefficients: Vec<Magnitude>,
    /// Bounds on the coefficients of each polynomial at the other real place of Q(w), or `None` over Q.
    pub(super) conjugates: Option<Vec<Magnitude>>,
}

/// The outcome of the test of one or more coefficients. Of several, the first that is not proved decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    /// Each coefficient of the candidate is proved to be the true one.
    Proved,
    /// The coefficient at this position is proved to differ from the true one.
    Wrong(Position),
    /// A coefficient agrees with the true one as far as that is known, but the precision is too low for a proof.
    TooFewBits,
}

/// Returns the exponent s such that 2^s makes each term of the coefficient at this position a product of quotients of
/// integral modular forms. It is the sum of the shifts of the factors of a term. H1 has the given `degree`.
pub(super) fn shift_sum(
    invariants: ClassInvariants,
    degree: usize,
    Position { polynomial, exponent }: Position,
) -> usize {
    let [of_root, own] = [0, polynomial].map(|k| invariants.pole_shift(k));
    of_root * (degree - exponent) + own - of_root
}

/// Returns a bound on the absolute value of each element of the basis of a field, under all its embeddings.
fn basis_bounds(field: &CoefficientField) -> Vec<Magnitude> {
    let mut bounds = vec![Magnitude::new(1, 0)];
    for square in &field.squares {
        let of_square: Magnitude = square.iter().zip(&bounds).map(|(c, bound)| Magnitude::of_int(c) * *bound).sum();
        let generator = Magnitude::new(1, (of_square.bits() + 1) / 2);
        bounds.extend(bounds.clone().into_iter().map(|bound| bound * generator));
    }
    bounds
}

impl Bounds {
    /// Returns an upper bound on the norm of the denominator ideal of the true coefficient at this position. In the
    /// notation of docs/proof.md it is 4^s·𝒩^e over Q(w), and 2^s·𝒩^e over Q.
    fn denominator(&self, degree: usize, position: Position) -> Magnitude {
        let places = if self.conjugates.is_some() { 2 } else { 1 };
        let power_of_two = Magnitude::new(1, (places * shift_sum(self.invariants, degree, position)) as i64);
        (0..self.pole_orders[position.polynomial]).fold(power_of_two, |product, _| product * self.norm)
    }

    /// Returns a number M such that |β|·M < 1 proves β = 0. Here β = Δ·γ − u − v·w compares the true coefficient γ at
    /// this position with the candidate's (u + v·w)/Δ. The argument `numerator` must bound all conjugates of u + v·w.
    fn multiplier(&self, candidate: &Candidate, position: Position, numerator: Magnitude) -> Magnitude {
        let k = position.polynomial;
        let at_other_place =
            |bounds: &Vec<Magnitude>| Magnitude::of_int(&candidate.denominators[k]) * bounds[k] + numerator;
        self.denominator(candidate.degree(), position)
            * self.conjugates.as_ref().map_or(Magnitude::new(1, 0), at_other_place)
    }

    /// Returns the first position at which the candidate's coefficient or its denominator is too large to be true, or
    /// `None` if there is none. Ruling these out first keeps the precision within what true polynomials need.
    pub(super) fn first_too_large(&self, candidate: &Candidate) -> Result<Option<Position>> {
        // The factor 2 is the greatest index of Z[w] in the maximal order. For Z[w, z], the discriminant of the basis
        // bounds that index, and also the loss in a coordinate where z is small.
        let is_complex = self.invariants.is_complex();
        let largest = basis_bounds(candidate.field).into_iter().sum::<Magnitude>().bits();
        let [size_slack, denominator_slack] = if is_complex { [8 * largest + 16; 2] } else { [0, 1] };
        for position in Position::all(&candidate.triple) {
            let k = position.polynomial;
            let common = &candidate.denominators[k];
            // Both u and v·w are at most Δ times the larger real value.
            let size = self.coefficients[k] + self.conjugates.as_ref().map_or(Magnitude::ZERO, |bounds| bounds[k]);
            if candidate.bits_at(position) as i64 > (Magnitude::of_int(common) * size).bits().max(0) + size_slack {
                return Ok(Some(position));
            }
            // An integer denominator divides the norm of the ideal, times that index.
            let of_ideal = self.denominator(candidate.degree(), Position { exponent: 0, ..position }).bits();
            let most_bits = of_ideal * if is_complex { 2 } else { 1 } + denominator_slack;
            if common.bits() as i64 > most_bits {
                let shared = candidate.numerator(position)?.iter().fold(common.clone(), |shared, c| shared.gcd(c));
                if common.div(&shared).bits() as i64 > most_bits {
                    return Ok(Some(position));
                }
            }
        }
        Ok(None)
    }

    /// Returns the bits after the point at which the true polynomials should suffice to prove the candidate. It assumes
    /// that their error is about 2^(−bits) times the bound on their coefficients.
    pub(super) fn precision(&self, candidate: &Candidate) -> usize {
        let of_basis: Magnitude = basis_bounds(candidate.field).into_iter().sum();
        let needed = |position: Position| {
            let k = position.polynomial;
            let numerator = of_basis.shifted(candidate.bits_at(position) as i64);
            let error = Magnitude::of_int(&candidate.denominators[k]) * self.coefficients[k];
            (error * self.multiplier(candidate, position, numerator)).bits()
        };
        Position::all(&candidate.triple).into_iter().map(needed).fold(0, i64::max) as usize + 48
    }

    /// Tests each coefficient of the candidate against `product`, which encloses the true polynomials. The candidate is
    /// taken under this `embedding` into C.
    fn test_under(
        &self,
        candidate: &Candidate,
        product: &FixedProduct,
        embedding: Embedding,
        context: &Context,
    ) -> Result<Verdict> {
        let positions = Position::all(&candidate.triple);
        // The numerators are as large as the coefficients at both real places.
        let over_denominator = |position: &Position| {
            candidate.bits_at(*position).saturating_sub(candidate.denominators[position.polynomial].bits())
        };
        let bounds = basis_bounds(candidate.field);
        let of_basis = bounds.iter().copied().sum::<Magnitude>().bits() as usize;
        let whole_bits = positions.iter().map(over_denominator).max().unwrap_or(0) + 4 * of_basis;
        let ring = Discs::with_bits(product.bits() + whole_bits + 64);
        let basis = candidate.field.complex_basis(embedding, ring.balls());
        let basis: Vec<El<Discs>> = basis.iter().map(|element| ring.enclose(&element.value)).collect();
        let denominators: Vec<_> = candidate.denominators.iter().map(|denominator| ring.big(denominator)).collect();

        let stage = context.stage("comparing coefficients", positions.len())?;
        let test = |&position: &Position| -> Result<Verdict> {
            stage.advance(1)?;
            let coordinates = candidate.numerator(position)?;
            let gamma = product.disc(position.polynomial, position.exponent, ring)?;
            let mut beta = gamma * &denominators[position.polynomial] - ring.big(&coordinates[0]);
            for (c, element) in coordinates.iter().zip(&basis).skip(1) {
                beta = beta - ring.big(c) * element;
            }
            let term = |(c, bound): (&Int, &Magnitude)| Magnitude::of_int(c) * *bound;
            let numerator = coordinates.iter().zip(&bounds).map(term).sum();
            Ok(match (beta.magnitude() * self.multiplier(candidate, position, numerator)).bits() {
                _ if !beta.is_zero() => Verdict::Wrong(position),
                ..=0 => Verdict::Proved,
                _ => Verdict::TooFewBits,
            })
        };
        let is_proved = |verdict: &Result<Verdict>| matches!(verdict, Ok(Verdict::Proved));
        positions.par_iter().map(test).find_first(|verdict| !is_proved(verdict)).unwrap_or(Ok(Verdict::Proved))
    }

    /// Tests each coefficient of the candidate against `product`, which encloses the true polynomials.
    ///
    /// The computed points may belong to any of several embeddings, so each is tried. If all fail, the latest of the
    /// wrong positions is reported, since its embedding is likely to be the intended one.
    pub(super) fn test(&self, candidate: &Candidate, product: &FixedProduct, context: &Context) -> Result<Verdict> {
        let mut wrong = Vec::new();
        for &embedding in &candidate.embeddings {
            match self.test_under(candidate, product, embedding, context)? {
                Verdict::Wrong(position) => wrong.push(position),
                verdict => return Ok(verdict),
            }
        }
        let latest =
            wrong.into_iter().max_by_key(|position| (position.polynomial, std::cmp::Reverse(position.exponent)));
        Ok(latest.map_or(Verdict::TooFewBits, Verdict::Wrong))
    }
}
