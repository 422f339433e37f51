//! Complex balls of a fixed working precision, as a ring.

use crate::arith::ring::{El, Ring};
use crate::sys::ball::Complex;
use crate::sys::int::Int;

/// The complex numbers, as FLINT's balls whose midpoints have `precision` bits.
#[derive(Clone, Copy)]
pub(crate) struct Balls {
    pub(crate) precision: usize,
}

impl Ring for Balls {
    type Value = Complex;

    fn integer(&self, n: &Int) -> Complex {
        Complex::from_rational(&n.clone().into(), self.precision)
    }

    fn add(&self, a: &Complex, b: &Complex) -> Complex {
        a.add(b, self.precision)
    }

    fn sub(&self, a: &Complex, b: &Complex) -> Complex {
        a.sub(b, self.precision)
    }

    fn mul(&self, a: &Complex, b: &Complex) -> Complex {
        a.mul(b, self.precision)
    }

    /// Returns whether the ball holds zero.
    fn is_zero(&self, a: &Complex) -> bool {
        a.contains_zero()
    }

    /// Returns 1/a, and never `None`. A ball around zero has an infinite inverse, which the next check of accuracy
    /// finds.
    fn invert(&self, a: &Complex) -> Option<Complex> {
        Some(self.integer(&Int::ONE).div(a, self.precision))
    }

    fn over(&self, a: &Complex, n: i64) -> Complex {
        a.div(&self.integer(&n.into()), self.precision)
    }
}

impl El<Balls> {
    /// Returns the principal square root.
    pub(crate) fn sqrt(&self) -> Self {
        self.ring.wrap(self.value.sqrt(self.ring.precision))
    }

    /// Returns exp(πi·self).
    pub(crate) fn exp_pi_i(&self) -> Self {
        self.ring.wrap(self.value.exp_pi_i(self.ring.precision))
    }
}
