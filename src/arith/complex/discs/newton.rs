//! Inverses and square roots of discs, by Newton's iteration from FLINT's values at a few limbs.
//!
//! Each step bounds its own error, whatever it started from. The bounds are derived here.

use super::disc::{Disc, units};
use super::product::{Head, fft_size_for, transform_product};
use super::words::zeros;
use crate::arith::complex::balls::Balls;
use crate::arith::fft::rows::FftRow;
use crate::arith::fft::signed::{accumulate, is_negative, whole_limbs};
use crate::arith::padic::zq::coordinates::add_multiple;
use crate::arith::ring::Ring;
use crate::sys::ball::magnitude::Magnitude;

/// The most limbs at which FLINT inverts and takes roots faster than Newton's iteration here. Measured.
const FLINT_LIMBS: usize = 24;

/// The fewest limbs in a factor for which a product that wraps around is faster than a whole one. Measured.
const LEAST_WRAPPED_LIMBS: usize = 24;

/// Returns the number of limbs from which one step of Newton's iteration reaches `limbs`.
fn half(limbs: usize) -> usize {
    (limbs + 3) / 2
}

/// Returns k·x + l·y for the two pairs (k, x) and (l, y), to at most `limbs` limbs.
fn sum(terms: [(i64, &Disc); 2], limbs: usize) -> Disc {
    Disc::combination(terms.into_iter().map(|(factor, x)| ([factor, 0], x)), limbs)
}

/// The centre of a disc as an exact number, and a bound on its distance from the numbers in that disc.
struct Guess {
    centre: Disc,
    distance: Magnitude,
}

impl Guess {
    fn new(mut disc: Disc) -> Self {
        let distance = std::mem::replace(&mut disc.radius, Magnitude::ZERO);
        Self { centre: disc, distance }
    }
}

/// Returns c − a·b, to the precision at which c has `limbs` limbs. Here a and b must be exact, and the difference must
/// be at most `bound` for some number in c.
///
/// The upper half of a·b is known, so the transform need not hold it. One of half the size gives the product modulo
/// 2^(64·span) + 1, and the difference is the least residue.
fn defect(c: &Disc, [a, b]: [&Disc; 2], bound: Magnitude, limbs: usize) -> Disc {
    let whole = || sum([(1, c), (-1, &a.times(b, limbs))], limbs);
    let factors = [a, b].map(|disc| Head::new(disc, disc.len));
    let exponent = a.exponent + b.exponent;
    // The limbs of c below those of the product are cut.
    let cut = units(2, exponent);
    let needed = (whole_limbs(bound + c.radius + cut) - exponent).max(a.len.max(b.len) as i64);
    let is_cut_harmless = exponent <= whole_limbs(c.size) + 1 - limbs as i64;
    if a.len.min(b.len) < LEAST_WRAPPED_LIMBS || !is_cut_harmless || needed >= (a.len + b.len) as i64 {
        return whole();
    }
    let fft_size = fft_size_for(factors, needed as usize + 1);
    let span = fft_size.span();

    // Each part has a limb more, for the multiple of 2^(64·span) that is still to be folded in.
    let parts = c.parts().len().max(a.parts().len()).max(b.parts().len());
    let mut words = zeros(parts * (span + 1));
    let read =
        |part, row: &mut FftRow| fft_size.backward_signed(row, -1.0, 0, &mut words[part * (span + 1)..][..=span]);
    if !transform_product(factors, fft_size, read) {
        return whole();
    }
    for (index, residue) in words.chunks_exact_mut(span + 1).enumerate() {
        if let Some(part) = c.parts().nth(index) {
            add_wrapped(residue, part, c.exponent - exponent);
        }
        // 2^(64·span) ≡ −1. The result is below 2^(64·(span − 1)), so its top limb only repeats its sign.
        let multiple = residue[span].wrapping_add(residue[span - 1] >> 63);
        residue[span] = residue[span].wrapping_sub(multiple);
        accumulate(residue, -1, &[multiple], 0);
    }
    Disc::new(words, span + 1, exponent, c.radius + cut)
}

/// Adds ⌊integer·2^(64·offset)⌋ modulo 2^(64·span) + 1 to a residue of span + 1 limbs.
fn add_wrapped(residue: &mut [u64], integer: &[u64], offset: i64) {
    let span = residue.len() - 1;
    // The limbs without a sign, run by run. Each time round, they change their sign.
    let mut rest = &integer[integer.len().min((-offset).max(0) as usize)..];
    let mut place = offset.max(0) as usize;
    let sign_at = |place: usize| if (place / span).is_multiple_of(2) { 1 } else { -1 };
    while !rest.is_empty() {
        let (run, later) = rest.split_at(rest.len().min(span - place % span));
        add_multiple(&mut residue[place % span..], run, sign_at(place));
        place += run.len();
        rest = later;
    }
    if is_negative(integer) {
        add_multiple(&mut residue[place % span..], &[1], -sign_at(place));
    }
}

/// Returns 1/y to `limbs` limbs, for an exact y, from a guess r for which |1 − y·r| is at most `bound`.
///
/// With e = 1 − y·r, it is r/(1 − e) = r + r·e + r·e²/(1 − e).
fn improved_inverse(y: &Disc, r: &Disc, bound: Magnitude, limbs: usize) -> Disc {
    let one = Disc::new(vec![1], 1, 0, Magnitude::ZERO);
    let e = defect(&one, [y, r], bound, limbs + 1);
    let largest_e = e.size + e.radius;
    let mut inverse = sum([(1, r), (1, &r.times(&e, half(limbs) + 1))], limbs);
    inverse.radius = inverse.radius + r.size * largest_e * largest_e / Magnitude::below(1, 0).less(largest_e);
    inverse
}

impl Disc {
    /// Returns a disc that holds this one, with a centre of at most `limbs` limbs.
    fn rounded(&self, limbs: usize) -> Self {
        Self::combination([([1, 0], self)].into_iter(), limbs)
    }

    /// Returns 1/self to `limbs` limbs. The result is infinite if the disc may hold zero.
    pub(super) fn inverse(&self, limbs: usize) -> Self {
        let least = self.lower_bound();
        if least.is_zero() {
            return Self::around_zero(Magnitude::infinite());
        }
        if limbs <= FLINT_LIMBS {
            let balls = Balls { precision: 64 * limbs };
            return Self::from_ball(&(balls.int(1) / balls.wrap(self.to_ball(limbs))).value, limbs);
        }
        let y = Guess::new(self.rounded(limbs));
        let r = Guess::new(y.centre.inverse(half(limbs)));
        let mut inverse = improved_inverse(&y.centre, &r.centre, y.centre.size * r.distance, limbs);
        // |1/x − 1/y| = |x − y|/|x·y|
        inverse.radius = inverse.radius + y.distance / least / y.centre.lower_bound();
        inverse
    }

    /// Returns a disc that holds one of the two square roots of each number in this one, to `limbs` limbs.
    pub(super) fn square_root(&self, limbs: usize) -> Self {
        if limbs <= FLINT_LIMBS { self.square_root_by_flint(limbs) } else { self.root_and_inverse(limbs).0 }
    }

    /// Returns a disc that holds one of the two square roots of each number in this one, by FLINT's balls.
    fn square_root_by_flint(&self, limbs: usize) -> Self {
        // Away from the negative axis, where the principal root jumps: √x = i·√(−x).
        let balls = Balls { precision: 64 * limbs };
        let x = balls.wrap(self.to_ball(limbs));
        if x.value.re.sign() != Some(-1) {
            return Self::from_ball(&x.sqrt().value, limbs);
        }
        Self::combination([([0, 1], &Self::from_ball(&(-x).sqrt().value, limbs))].into_iter(), limbs)
    }

    /// Returns a square root of this disc x to `limbs` limbs, the exact guess y that it came from, and 1/y. The last
    /// two have half the limbs.
    ///
    /// With e = x − y² and t = e/y², a root is y·√(1 + t) = y + e/2y + rest, where |rest| ≤ |y|·|t|²/4 if |t| ≤ 1/2.
    fn root_and_inverse(&self, limbs: usize) -> (Self, Self, Self) {
        let (y, inverse) = if half(limbs) <= FLINT_LIMBS {
            let y = Guess::new(self.square_root_by_flint(half(limbs)));
            let inverse = y.centre.inverse(half(limbs));
            (y, inverse)
        } else {
            let (root, earlier_y, earlier_inverse) = self.root_and_inverse(half(limbs));
            let y = Guess::new(root);
            let r = Guess::new(earlier_inverse);
            // 1 − y·r = (1 − y′·r) + (y′ − y)·r
            let change = sum([(1, &y.centre), (-1, &earlier_y)], earlier_y.len + 2);
            let bound = earlier_y.size * r.distance + (change.size + change.radius) * r.centre.size;
            let inverse = improved_inverse(&y.centre, &r.centre, bound, half(limbs));
            (y, inverse)
        };

        // |x − y²| = |√x − y|·|√x + y|
        let bound = y.distance * (y.centre.size.shifted(1) + y.distance);
        let e = defect(self, [&y.centre; 2], bound, limbs + 1);
        let largest_inverse = inverse.size + inverse.radius;
        let largest_t = (e.size + e.radius) * largest_inverse * largest_inverse;
        if largest_t.bits() >= 0 {
            return (Self::around_zero(Magnitude::infinite()), y.centre, inverse);
        }

        let correction = e.times(&inverse, half(limbs)).halved(1);
        let mut root = sum([(1, &y.centre), (1, &correction)], limbs);
        root.radius = root.radius + (y.centre.size * largest_t * largest_t).shifted(-2);
        (root, y.centre, inverse)
    }
}
