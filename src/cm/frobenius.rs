//! The characteristic polynomial of the Frobenius of an abelian surface over F_q.

use super::number::Number;
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Q};
use crate::sys::int::Int;

/// The polynomial x⁴ + a1·x³ + a2·x² + q·a1·x + q².
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Frobenius {
    pub(crate) q: Int,
    pub(crate) a1: Int,
    pub(crate) a2: Int,
}

impl Frobenius {
    /// Returns the characteristic polynomial of an integer π of a quartic CM field, for which ππ̄ must be rational.
    pub(crate) fn of_number(pi: &Number) -> Self {
        let integer = |x: El<Q>| x.value.numerator().clone();
        // q = ππ̄, whose trace from degree 4 is 4q.
        let q = integer((pi * pi.conjugate()).trace() / 4);
        // π + π̄ is a root of y² + a1·y + a2 − 2q.
        let a1 = -integer(pi.trace());
        let a2 = integer((pi + pi.conjugate()).real_norm()) + &q * 2;
        Self { q, a1, a2 }
    }

    /// Reads five coefficients, the constant term first. Returns `None` unless the polynomial has the shape x⁴ + a1·x³
    /// + a2·x² + q·a1·x + q² and all its roots have absolute value √q.
    pub(crate) fn from_coefficients(coefficients: &[Int]) -> Option<Self> {
        let [constant, _, a2, a1, _] = coefficients else { return None };
        let candidate = Self { q: constant.exact_sqrt()?, a1: a1.clone(), a2: a2.clone() };
        (candidate.coefficients() == coefficients && candidate.is_weil()).then_some(candidate)
    }

    /// Tests whether all roots have absolute value √q. That is so if both roots of y² + a1·y + a2 − 2q are real and at
    /// most 2√q in size.
    pub(crate) fn is_weil(&self) -> bool {
        let Self { q, a1, a2 } = self;
        let has_real_roots = self.real_discriminant().sign() >= 0;
        // The mean of the roots is −a1/2.
        let has_small_mean = a1 * a1 <= q * 16;
        // The values at ±2√q are a2 + 2q ± 2·a1·√q.
        let mean_value = a2 + q * 2;
        let has_no_negative_end = mean_value.sign() >= 0 && &mean_value * &mean_value >= a1 * a1 * q * 4;
        has_real_roots && has_small_mean && has_no_negative_end
    }

    /// Returns the five coefficients, the constant term first.
    pub(crate) fn coefficients(&self) -> [Int; 5] {
        [&self.q * &self.q, &self.q * &self.a1, self.a2.clone(), self.a1.clone(), Int::ONE]
    }

    /// Returns this polynomial as one over Q.
    pub(crate) fn polynomial(&self) -> Poly<Q> {
        Poly::from_ints(&Q, &self.coefficients())
    }

    /// Returns the order of the Jacobian, which is the value of this polynomial at 1 [GHKRW, §3.1].
    pub(crate) fn order(&self) -> Int {
        self.coefficients().into_iter().sum()
    }

    /// Returns the Frobenius polynomial of the quadratic twist.
    pub(crate) fn twist(&self) -> Self {
        Self { a1: -&self.a1, ..self.clone() }
    }

    /// Returns the characteristic polynomial of πⁿ, where π is a root of this one.
    ///
    /// If s_k is the sum of the k-th powers of the roots, it has a1 = −s_n and a2 = (s_n² − s_2n)/2.
    pub(crate) fn of_power(&self, n: usize) -> Self {
        let coefficients = self.coefficients();
        let mut sums = vec![Int::from(4)];
        for k in 1..=2 * n {
            // Newton's identity: s_k + c_3·s_(k−1) + … = 0, where k stands in place of s_0.
            let term =
                |i: usize| if i < k { &coefficients[4 - i] * &sums[k - i] } else { &coefficients[4 - i] * k as i64 };
            let sum: Int = (1..=k.min(4)).map(term).sum();
            sums.push(-sum);
        }
        Self { q: self.q.pow(n), a1: -&sums[n], a2: &(sums[n].pow(2) - &sums[2 * n]) >> 1 }
    }

    /// Returns whichever of this polynomial and that of the quadratic twist has a1 ≥ 0.
    pub(crate) fn up_to_twist(&self) -> Self {
        Self { a1: self.a1.abs(), ..self.clone() }
    }

    /// Returns the integers t > t′ for which this polynomial is (x² − t·x + q)(x² − t′·x + q), or `None` if there are
    /// none. They are the roots of y² + a1·y + a2 − 2q.
    pub(crate) fn distinct_elliptic_traces(&self) -> Option<[Int; 2]> {
        let difference = self.real_discriminant().exact_sqrt().filter(|root| !root.is_zero())?;
        Some([&(&difference - &self.a1) >> 1, &(-difference - &self.a1) >> 1])
    }

    /// Returns the orders of the two elliptic factors of the surface. The list is empty unless there are two that
    /// differ.
    pub(crate) fn elliptic_orders(&self) -> Vec<Int> {
        self.distinct_elliptic_traces().into_iter().flatten().map(|trace| &self.q + 1 - trace).collect()
    }

    /// Returns the discriminant of y² + a1·y + a2 − 2q, the polynomial of π + π̄.
    pub(super) fn real_discriminant(&self) -> Int {
        &self.a1 * &self.a1 - &self.a2 * 4 + &self.q * 8
    }

    /// Returns the p-rank of the surface, which is 0, 1 or 2.
    pub(crate) fn p_rank(&self) -> usize {
        let is_unit = |a: &Int| a.gcd(&self.q) == 1;
        if is_unit(&self.a2) { 2 } else { is_unit(&self.a1).into() }
    }
}
