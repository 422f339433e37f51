//! The group law on an elliptic curve y² + h·y = f, with deg h ≤ 1 and f a monic cubic.

use super::Equation;
use super::group::{Group, random_point};
use crate::arith::finite::FiniteField;
use crate::arith::ring::{El, Ring};
use crate::context::Random;
use crate::sys::int::Int;

/// The group of rational points of the elliptic curve with this equation.
pub(crate) struct EllipticGroup<F: Ring>(pub(crate) Equation<F>);

impl<F: FiniteField> Group for EllipticGroup<F> {
    /// The coordinates [x, y] of a point, or `None` for the point at infinity.
    type Point = Option<[El<F>; 2]>;

    fn zero(&self) -> Self::Point {
        None
    }

    /// Returns the sum of two points, by chord and tangent.
    fn add(&self, a: &Self::Point, b: &Self::Point) -> Self::Point {
        let (Some([x1, y1]), Some([x2, y2])) = (a, b) else { return a.clone().or_else(|| b.clone()) };
        let Equation { h, f } = &self.0;
        let slope = if x1 == x2 {
            (f.derivative().at(x1) - h.coefficient(1) * y1) * (y1 + y2 + h.at(x1)).inverse()?
        } else {
            (y2 - y1) / (x2 - x1)
        };
        let x3 = &slope * (&slope + h.coefficient(1)) - f.coefficient(2) - x1 - x2;
        let y3 = slope * (&x3 - x1) + y1;
        self.negate(&Some([x3, y3]))
    }

    fn negate(&self, a: &Self::Point) -> Self::Point {
        a.as_ref().map(|[x, y]| [x.clone(), -y - self.0.h.at(x)])
    }

    /// Returns a random affine point. The field must have at least 5 elements, so that there is one.
    fn random(&self, random: &mut Random) -> Self::Point {
        Some(random_point(&self.0.h, &self.0.f, random))
    }

    fn frobenius(&self, a: &Self::Point, q: &Int) -> Self::Point {
        a.as_ref().map(|point| point.each_ref().map(|c| c.pow_big(q)))
    }
}
