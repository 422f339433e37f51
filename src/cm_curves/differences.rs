//! The values of an integer polynomial at 0, 1, 2, …, from its forward differences, and a sieve on them.

use crate::sys::int::Int;

/// Along a line, π is quadratic in t, so its norm N(π − 1) has degree 8, and nine values fix it.
pub(crate) const POINTS: usize = 9;

/// A polynomial by its forward differences at 0.
pub(crate) struct Differences([Int; POINTS]);

impl Differences {
    /// From the values at 0, 1, 2, ….
    pub(crate) fn new(mut values: [Int; POINTS]) -> Self {
        for k in 1..POINTS {
            for i in (k..POINTS).rev() {
                values[i] = &values[i] - &values[i - 1];
            }
        }
        Self(values)
    }

    /// Newton's formula: the sum of C(t, k) times the difference of order k.
    pub(crate) fn at(&self, t: usize) -> Int {
        let mut value = Int::ZERO;
        let mut binomial = Int::ONE;
        for (k, difference) in (0..).zip(&self.0) {
            value = value + &binomial * difference;
            binomial = (binomial * (t as i64 - k)).div(&(k + 1).into());
        }
        value
    }

    /// Marks the t at which the prime divides the value.
    pub(crate) fn sieve(&self, prime: u64, is_out: &mut [bool]) {
        let mut differences = self.0.each_ref().map(|x| x.residue(prime) as u32);
        let prime = prime as u32;
        for t in 0..is_out.len().min(prime as usize) {
            if differences[0] == 0 {
                mark_class(is_out, t, prime as usize);
            }
            // From t to t + 1, modulo the prime.
            for k in 0..POINTS - 1 {
                let sum = differences[k] + differences[k + 1];
                differences[k] = sum.min(sum.wrapping_sub(prime));
            }
        }
    }
}

/// Marks t, t + period, t + 2·period, ….
pub(super) fn mark_class(is_out: &mut [bool], t: usize, period: usize) {
    is_out[t..].iter_mut().step_by(period).for_each(|out| *out = true);
}
