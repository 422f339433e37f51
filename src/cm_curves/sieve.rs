//! A line of Weil numbers π(t), for t = 0, 1, 2, …, and a sieve on it.
//!
//! The number π(t) is a polynomial in t of degree at most 2. So q, a1, a2 and the orders are polynomials in t too, and
//! whether a prime ℓ divides one of them depends only on t modulo ℓ. Forward differences give their values modulo ℓ by
//! additions alone.

use std::ops::Range;

use crate::cm::Frobenius;
use crate::sys::int::Int;
use crate::sys::primes::Primes;

/// The number of values that determine each polynomial on a line. The order N(π − 1) has the largest degree, 8.
const POINTS: usize = 9;

/// An integer polynomial of degree below [`POINTS`], given by its forward differences at 0.
struct Differences([Int; POINTS]);

impl Differences {
    /// Returns the polynomial that takes these values at 0, 1, 2, ….
    fn new(mut values: [Int; POINTS]) -> Self {
        for k in 1..POINTS {
            for i in (k..POINTS).rev() {
                values[i] = &values[i] - &values[i - 1];
            }
        }
        Self(values)
    }

    /// Returns the value at t by Newton's formula: the sum over k of C(t, k) times the difference of order k.
    fn at(&self, t: usize) -> Int {
        let degree = self.0.iter().rposition(|difference| !difference.is_zero()).unwrap_or(0);
        let mut value = self.0[0].clone();
        let mut binomial = Int::ONE;
        for k in 1..=degree {
            binomial = (binomial * (t as i64 + 1 - k as i64)).div(&k.into());
            value = value + &binomial * &self.0[k];
        }
        value
    }
}

/// The Frobenius polynomials at t = 0, 1, 2, … on a line of finite length, of which a sieve excludes some.
pub(super) struct Line {
    /// The Frobenius polynomials at the first points, which determine all others.
    first: [Frobenius; POINTS],
    /// The coefficients q, a1 and a2, as polynomials in t.
    coefficients: [Differences; 3],
    /// Whether the point t is excluded, for each t below the length of the line.
    is_excluded: Vec<bool>,
}

impl Line {
    /// Returns the line of this length that has the polynomial `frobenius_at(t)` at the point t. The function is called
    /// only at the first few points.
    pub(super) fn new(length: usize, frobenius_at: impl Fn(usize) -> Frobenius) -> Self {
        let first = std::array::from_fn(frobenius_at);
        let coefficient =
            |i: usize| Differences::new(first.each_ref().map(|chi| [&chi.q, &chi.a1, &chi.a2][i].clone()));
        Self { coefficients: [0, 1, 2].map(coefficient), first, is_excluded: vec![false; length] }
    }

    /// Returns the number of points on the line, the excluded ones included.
    pub(super) fn length(&self) -> usize {
        self.is_excluded.len()
    }

    /// Returns the Frobenius polynomial at the point t.
    pub(super) fn at(&self, t: usize) -> Frobenius {
        let [q, a1, a2] = self.coefficients.each_ref().map(|coefficient| coefficient.at(t));
        Frobenius { q, a1, a2 }
    }

    /// Returns the Frobenius polynomials at the points that are not excluded, by rising t.
    pub(super) fn remaining(&self) -> impl Iterator<Item = Frobenius> {
        (0..self.length()).filter(|&t| !self.is_excluded[t]).map(|t| self.at(t))
    }

    /// Excludes the points t, t + period, t + 2·period, ….
    pub(super) fn exclude_class(&mut self, t: usize, period: usize) {
        self.is_excluded[t..].iter_mut().step_by(period).for_each(|is_excluded| *is_excluded = true);
    }

    /// Excludes each point at which a prime in the range divides `value`, which is q or an order. The range must end
    /// below the length of the line.
    pub(super) fn sieve(&mut self, value: fn(&Frobenius) -> Int, primes: Range<u64>) {
        let polynomial = Differences::new(self.first.each_ref().map(value));
        for prime in Primes::above(1).take_while(|&prime| prime < primes.end).filter(|&prime| prime >= primes.start) {
            let mut differences = polynomial.0.each_ref().map(|x| x.residue(prime) as u32);
            for t in 0..prime as usize {
                if differences[0] == 0 {
                    self.exclude_class(t, prime as usize);
                }
                // From t to t + 1, modulo the prime.
                for k in 0..POINTS - 1 {
                    let sum = differences[k] + differences[k + 1];
                    differences[k] = sum.min(sum.wrapping_sub(prime as u32));
                }
            }
        }
    }
}
