//! Real balls of a fixed working precision, as a ring.

use crate::arith::ring::{El, Ring};
use crate::sys::ball::Real;
use crate::sys::ball::magnitude::Magnitude;
use crate::sys::int::Int;

/// The real numbers, as FLINT's balls whose midpoints have `precision` bits.
#[derive(Clone, Copy)]
pub(crate) struct RealBalls {
    pub(crate) precision: usize,
}

/// A real ball that knows its working precision.
pub(crate) type RealBall = El<RealBalls>;

impl Ring for RealBalls {
    type Value = Real;

    fn integer(&self, n: &Int) -> Real {
        Real::new(n, 0, Magnitude::ZERO)
    }

    fn add(&self, a: &Real, b: &Real) -> Real {
        a.add(b, self.precision)
    }

    fn sub(&self, a: &Real, b: &Real) -> Real {
        a.sub(b, self.precision)
    }

    fn mul(&self, a: &Real, b: &Real) -> Real {
        a.mul(b, self.precision)
    }

    /// Returns whether the ball holds zero.
    fn is_zero(&self, a: &Real) -> bool {
        a.sign().is_none()
    }

    /// Returns 1/a, and never `None`. A ball around zero has an infinite inverse.
    fn invert(&self, a: &Real) -> Option<Real> {
        Some(self.integer(&Int::ONE).div(a, self.precision))
    }
}

impl RealBalls {
    pub(crate) fn pi(self) -> RealBall {
        self.wrap(Real::pi(self.precision))
    }

    /// Returns Euler's constant γ.
    pub(crate) fn euler_gamma(self) -> RealBall {
        self.wrap(Real::euler_gamma(self.precision))
    }
}

impl RealBall {
    pub(crate) fn sqrt(&self) -> Self {
        self.ring.wrap(self.value.sqrt(self.ring.precision))
    }

    pub(crate) fn exp(&self) -> Self {
        self.ring.wrap(self.value.exp(self.ring.precision))
    }

    /// Returns the natural logarithm.
    pub(crate) fn log(&self) -> Self {
        self.ring.wrap(self.value.log(self.ring.precision))
    }

    /// Returns a ball that holds all numbers within `error` of this one.
    pub(crate) fn widened(self, error: &Self) -> Self {
        self.ring.wrap(self.value.widened(&error.value))
    }

    /// Returns whether all numbers in the ball are above zero.
    pub(crate) fn is_positive(&self) -> bool {
        self.value.sign() == Some(1)
    }
}
