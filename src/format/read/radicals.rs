//! The minimal polynomial of an expression in square roots, such as i·√(23 + 4·√5).
//!
//! The expression is computed exactly, in the ring that Q becomes as each new square root is adjoined. The first linear
//! relation between the powers of its value is then the minimal polynomial.

use std::sync::{Arc, PoisonError, RwLock};

use super::evaluate::{Atom, Evaluator, Meaning, ValueSize};
use super::syntax::{Expression, Source};
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Q, Ring};
use crate::error::{Result, bail};
use crate::sys::int::Int;
use crate::sys::matrix::Matrix;
use crate::sys::rational::Rational;

/// An expression may hold at most this many different square roots.
const MAX_ROOTS: usize = 4;

/// The ring that Q becomes when square roots are adjoined one after another. It holds their radicands in order.
///
/// A value in the first k roots has 2^k rational coordinates. It is the lower half of them, plus the upper half times
/// root number k − 1.
#[derive(Clone, Default)]
struct Tower(Arc<RwLock<Vec<Vec<Rational>>>>);

/// Returns the coordinates `a` with zeros appended, up to `length`.
fn padded(a: &[Rational], length: usize) -> Vec<Rational> {
    a.iter().cloned().chain(std::iter::repeat(Int::ZERO.into())).take(length).collect()
}

impl Tower {
    /// Returns the squares of the roots that have been adjoined so far, in order.
    fn radicands(&self) -> Vec<Vec<Rational>> {
        self.0.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Returns `[a0, a1, r]` for the value a = a0 + a1·√r with `length` coordinates, where √r is the last root that so
    /// many coordinates involve.
    fn halves(&self, a: &[Rational], length: usize) -> [El<Self>; 3] {
        let level = length.ilog2() as usize - 1;
        let mut low = padded(a, length);
        let high = low.split_off(length / 2);
        [low, high, self.radicands().swap_remove(level)].map(|value| self.wrap(value))
    }

    /// Returns the `length` coordinates of low + high·√r, where √r is the last root that so many coordinates involve.
    fn joined(low: El<Self>, high: El<Self>, length: usize) -> Vec<Rational> {
        [padded(&low.value, length / 2), padded(&high.value, length / 2)].concat()
    }

    /// Returns root number `level`, counted from 0.
    fn root(&self, level: usize) -> El<Self> {
        self.wrap(Self::joined(self.int(0), self.int(1), 2 << level))
    }

    /// Returns a square root of x. It is a rational multiple of 1 or of an earlier root if that is possible, and is
    /// otherwise adjoined as a new root. Fails if that would make more than [`MAX_ROOTS`].
    fn sqrt(&self, x: El<Self>) -> Meaning<Self> {
        let rational_root = |x: El<Self>| {
            let (first, rest) = x.value.split_first()?;
            let root = Rational::new(first.numerator().exact_sqrt()?, first.denominator().exact_sqrt()?);
            rest.iter().all(|c| c.numerator().is_zero()).then(|| self.wrap(vec![root]))
        };
        let radicands = self.radicands();
        let known = |(level, radicand): (usize, &Vec<Rational>)| {
            Some(rational_root(&x * self.wrap(radicand.clone()).inverse()?)? * self.root(level))
        };
        if let Some(root) = rational_root(x.clone()).or_else(|| radicands.iter().enumerate().find_map(known)) {
            return Ok(root);
        }
        if radicands.len() == MAX_ROOTS {
            return Err(format!("more than {MAX_ROOTS} different square roots"));
        }
        self.0.write().unwrap_or_else(PoisonError::into_inner).push(x.value);
        Ok(self.root(radicands.len()))
    }
}

impl Ring for Tower {
    type Value = Vec<Rational>;

    fn integer(&self, n: &Int) -> Self::Value {
        vec![n.clone().into()]
    }

    fn add(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        let length = a.len().max(b.len());
        padded(a, length).iter().zip(&padded(b, length)).map(|(x, y)| x + y).collect()
    }

    fn sub(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        self.add(a, &b.iter().map(|y| Q.times(y, -1)).collect())
    }

    fn mul(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        let length = a.len().max(b.len());
        if let ([scalar], other) | (other, [scalar]) = (a.as_slice(), b.as_slice()) {
            return other.iter().map(|x| x * scalar).collect();
        }
        // (a0 + a1·√r)·(b0 + b1·√r) = a0·b0 + a1·b1·r + (a0·b1 + a1·b0)·√r
        let [a0, a1, radicand] = self.halves(a, length);
        let [b0, b1, _] = self.halves(b, length);
        Self::joined(&a0 * &b0 + &a1 * &b1 * radicand, a0 * b1 + a1 * b0, length)
    }

    fn is_zero(&self, a: &Self::Value) -> bool {
        a.iter().all(|c| c.numerator().is_zero())
    }

    fn invert(&self, a: &Self::Value) -> Option<Self::Value> {
        if let [scalar] = a.as_slice() {
            return Some(vec![Q.invert(scalar)?]);
        }
        // The inverse is the conjugate over the norm.
        let [low, high, radicand] = self.halves(a, a.len());
        let scale = (low.square() - high.square() * radicand).inverse()?;
        Some(Self::joined(low * &scale, -high * scale, a.len()))
    }
}

/// Returns the minimal polynomial over Q of an expression in square roots, up to a scalar. Fails if its degree is above
/// 4. The only name that the expression may hold is `i`, for √−1.
pub(super) fn minimal_polynomial(source: &Source, expression: &Expression) -> Result<Poly<Q>> {
    let tower = Tower::default();
    let atom = |atom: Atom<Tower>| match atom {
        Atom::Name("i" | "I") => tower.sqrt(tower.int(-1)),
        Atom::Sqrt(x) => tower.sqrt(x),
        other => other.unexpected(),
    };
    // A product in the tower costs far more than its coordinates suggest.
    let size = |x: &El<Tower>| ValueSize { terms: 8 * x.value.len(), ..ValueSize::of_fractions(0, &x.value) };
    let x = Evaluator::new(source, tower.clone(), 0, &size, &atom).evaluate(expression)?;
    let powers: Vec<Rational> = x.powers().take(5).flat_map(|power| padded(&power.value, x.value.len())).collect();
    let (powers, _) = Rational::over_common_denominator(&powers);
    for count in 2..=5 {
        let first_powers = Matrix::from_fn(count, x.value.len(), |i, j| powers[i * x.value.len() + j].clone());
        if let Some(relation) = first_powers.kernel().rows().next() {
            return Ok(Poly::from_ints(&Q, relation));
        }
    }
    bail!(Input, "not a quartic field: the degree of this number is above 4")
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{assert_ring_laws, cases};

    proptest! {
        #![proptest_config(cases(24))]

        #[test]
        fn a_tower_of_square_roots_obeys_the_laws(coordinates: [[i8; 4]; 3]) {
            let tower = Tower::default();
            let inner = tower.sqrt(tower.int(5)).ok().unwrap();
            tower.sqrt(inner * 4 - 23).ok().unwrap();
            assert_ring_laws(&coordinates.map(|list| tower.wrap(list.map(|c| Q.int(c.into()).value).into())));
        }
    }
}
