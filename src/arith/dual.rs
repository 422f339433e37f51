//! Values with their gradient: a formula evaluated in this ring also yields its derivatives.

use super::ring::{El, Ring};
use crate::sys::int::Int;

/// The ring R[ε1, ε2, ε3] modulo all products of two ε.
#[derive(Clone)]
pub(crate) struct Dual<R> {
    pub(crate) base: R,
}

/// The value of a function of three variables at a point, and its three partial derivatives there.
#[derive(Clone)]
pub(crate) struct Jet<R: Ring> {
    pub(crate) value: El<R>,
    pub(crate) gradient: [El<R>; 3],
}

impl<R: Ring> Jet<R> {
    /// Returns f(self) by the chain rule, given the `value` of f and its `slope` f′ at the value of this jet.
    pub(crate) fn chain(&self, value: El<R>, slope: &El<R>) -> Self {
        Self { value, gradient: self.gradient.each_ref().map(|d| d * slope) }
    }

    /// Applies a linear function `f` to the values of two jets, and to each pair of their derivatives.
    fn zip(&self, other: &Self, f: impl Fn(&El<R>, &El<R>) -> El<R>) -> Self {
        Self {
            value: f(&self.value, &other.value),
            gradient: [0, 1, 2].map(|i| f(&self.gradient[i], &other.gradient[i])),
        }
    }
}

impl<R: Ring> Dual<R> {
    /// Returns the three independent variables, with the coordinates of `point` for their values.
    pub(crate) fn variables(&self, point: &[El<R>; 3]) -> [El<Self>; 3] {
        let unit_vector = |i: usize| [0, 1, 2].map(|j| self.base.int((i == j).into()));
        [0, 1, 2].map(|i| self.wrap(Jet { value: point[i].clone(), gradient: unit_vector(i) }))
    }
}

impl<R: Ring> Ring for Dual<R> {
    type Value = Jet<R>;

    fn integer(&self, n: &Int) -> Jet<R> {
        Jet { value: self.base.big(n), gradient: [0; 3].map(|zero| self.base.int(zero)) }
    }

    fn add(&self, a: &Jet<R>, b: &Jet<R>) -> Jet<R> {
        a.zip(b, |x, y| x + y)
    }

    fn sub(&self, a: &Jet<R>, b: &Jet<R>) -> Jet<R> {
        a.zip(b, |x, y| x - y)
    }

    fn mul(&self, a: &Jet<R>, b: &Jet<R>) -> Jet<R> {
        // (ab)′ = a·b′ + a′·b
        Jet {
            value: &a.value * &b.value,
            gradient: [0, 1, 2].map(|i| &a.value * &b.gradient[i] + &a.gradient[i] * &b.value),
        }
    }

    fn is_zero(&self, a: &Jet<R>) -> bool {
        a.value.is_zero() && a.gradient.iter().all(El::is_zero)
    }

    fn invert(&self, a: &Jet<R>) -> Option<Jet<R>> {
        let inverse = a.value.inverse()?;
        // (1/a)′ = −a′/a²
        let slope = -inverse.square();
        Some(a.chain(inverse, &slope))
    }

    fn times(&self, a: &Jet<R>, n: i64) -> Jet<R> {
        a.zip(a, |x, _| x * n)
    }

    fn over(&self, a: &Jet<R>, n: i64) -> Jet<R> {
        a.zip(a, |x, _| x / n)
    }
}
