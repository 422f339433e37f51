//! What Jacobians and elliptic curves over finite fields share.

use crate::arith::finite::FiniteField;
use crate::arith::poly::Poly;
use crate::arith::ring::El;
use crate::context::Random;
use crate::sys::int::Int;

/// The group of rational points of a Jacobian or of an elliptic curve over a finite field.
pub(crate) trait Group {
    type Point: Clone + PartialEq;

    fn zero(&self) -> Self::Point;
    fn add(&self, a: &Self::Point, b: &Self::Point) -> Self::Point;
    fn negate(&self, a: &Self::Point) -> Self::Point;
    /// Returns a random point, whose distribution is close to uniform.
    fn random(&self, random: &mut Random) -> Self::Point;
    /// Returns the image of the point a under x ↦ x^q. The curve must be defined over F_q.
    fn frobenius(&self, a: &Self::Point, q: &Int) -> Self::Point;

    /// Returns the multiple n·a of the point a, for an integer n of either sign.
    fn multiple(&self, a: &Self::Point, n: &Int) -> Self::Point {
        self.combination(&[(a.clone(), n)])
    }

    /// Returns Σ n·a over the terms (a, n), with one chain of doublings for all of them. Each n is taken in its
    /// non-adjacent form, whose digits are those of (3n − n)/2.
    fn combination(&self, terms: &[(Self::Point, &Int)]) -> Self::Point {
        let prepare = |(a, n): &(Self::Point, &Int)| {
            let mut signed = [a.clone(), self.negate(a)];
            signed.rotate_left(usize::from(n.sign() < 0));
            (signed, n.abs(), n.abs() * 3)
        };
        let terms: Vec<_> = terms.iter().map(prepare).collect();
        let bits = terms.iter().map(|(.., triple)| triple.bits()).max().unwrap_or(0);
        let mut sum = self.zero();
        for bit in (1..bits).rev() {
            sum = self.add(&sum, &sum);
            for ([plus, minus], single, triple) in &terms {
                match (triple.bit(bit), single.bit(bit)) {
                    (true, false) => sum = self.add(&sum, plus),
                    (false, true) => sum = self.add(&sum, minus),
                    _ => {}
                }
            }
        }
        sum
    }

    /// Returns whether n·a is zero.
    fn is_killed_by(&self, a: &Self::Point, n: &Int) -> bool {
        self.multiple(a, n) == self.zero()
    }

    /// Returns whether g(π) kills the point a, where π is the Frobenius of F_q and g is listed from the constant term.
    fn is_killed_by_polynomial(&self, a: &Self::Point, g: &[Int], q: &Int) -> bool {
        let mut terms: Vec<(Self::Point, &Int)> = Vec::new();
        for c in g {
            let image = terms.last().map_or_else(|| a.clone(), |(previous, _)| self.frobenius(previous, q));
            terms.push((image, c));
        }
        self.combination(&terms) == self.zero()
    }
}

/// Returns a random affine point [x, y] of y² + h·y = f. The curve must have one.
pub(super) fn random_point<F: FiniteField>(h: &Poly<F>, f: &Poly<F>, random: &mut Random) -> [El<F>; 2] {
    loop {
        let x = f.base().random(random);
        let linear = h.at(&x);
        if let Some(y) = f.base().quadratic_root(&linear, &f.at(&x)) {
            return [x, if rand::Rng::random(random) { y } else { -linear - y }];
        }
    }
}
