//! Commutative rings as run-time values, and their elements with operators.

use std::fmt::Debug;
use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::sys::{forward_operator, int::Int, rational::Rational};

/// A cheap handle on a commutative ring, which does the arithmetic on plain values.
pub(crate) trait Ring: Clone + Send + Sync {
    /// An element without its ring. [`El`] joins the two.
    type Value: Clone + Send + Sync;

    /// Whether every element that is not [zero](Self::is_zero) is known to differ from 0. That fails for p-adic balls.
    const IS_EXACT: bool = true;

    /// Returns the image of the integer `n` in the ring.
    fn integer(&self, n: &Int) -> Self::Value;
    fn add(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn sub(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn mul(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn is_zero(&self, a: &Self::Value) -> bool;
    /// Returns 1/a, or `None` if `a` is not a unit.
    fn invert(&self, a: &Self::Value) -> Option<Self::Value>;

    /// Returns n·a.
    fn times(&self, a: &Self::Value, n: i64) -> Self::Value {
        self.mul(a, &self.integer(&n.into()))
    }

    /// Returns a/n. The ring must have such an element.
    fn over(&self, a: &Self::Value, n: i64) -> Self::Value {
        self.mul(a, &self.invert(&self.integer(&n.into())).expect("the constant is a unit"))
    }

    /// Returns the coefficients of the product of two polynomials modulo a monic one, or `None` if the ring has no
    /// faster way than term by term.
    fn multiply_modulo(
        &self,
        _a: &[Self::Value],
        _b: &[Self::Value],
        _modulus: &[Self::Value],
    ) -> Option<Vec<Self::Value>> {
        None
    }

    /// Returns the first `count` coefficients of f(x + y) as a polynomial in y: f(x), f′(x), f″(x)/2, and so on.
    /// The coefficients of `f` start from the constant term.
    fn taylor_coefficients(&self, f: &[El<Self>], x: &El<Self>, count: usize) -> Vec<El<Self>> {
        taylor_series(f.to_vec(), x).take(count).collect()
    }

    /// Returns Σ k·x over one or more pairs (k, x).
    fn linear(&self, terms: &[(i64, &El<Self>)]) -> El<Self> {
        terms.iter().fold(self.int(0), |sum, (k, x)| sum + *x * *k)
    }

    /// Returns Σ a·b over one or more pairs (a, b).
    fn dot<'a>(&self, pairs: impl IntoIterator<Item = (&'a El<Self>, &'a El<Self>)>) -> El<Self>
    where
        Self: 'a,
    {
        pairs.into_iter().fold(self.int(0), |sum, (a, b)| sum + a * b)
    }

    /// Returns the element of this ring that has this `value`.
    fn wrap(&self, value: Self::Value) -> El<Self> {
        El { ring: self.clone(), value }
    }

    /// Returns the image of an integer of any size, as an element.
    fn big(&self, n: &Int) -> El<Self> {
        self.wrap(self.integer(n))
    }

    /// Returns the image of a machine integer, as an element.
    fn int(&self, n: i64) -> El<Self> {
        self.big(&n.into())
    }

    /// Returns the image of the fraction `x`, or `None` if its denominator is not a unit.
    fn fraction(&self, x: &Rational) -> Option<El<Self>> {
        Some(self.big(x.numerator()) * self.big(x.denominator()).inverse()?)
    }
}

/// Returns the coefficients of f(x + y) as a polynomial in y, and then zeros without end. Both lists start from the
/// constant term. Each coefficient costs one pass of Horner's rule, which is made only when it is asked for.
pub(super) fn taylor_series<R: Ring>(mut f: Vec<El<R>>, x: &El<R>) -> impl Iterator<Item = El<R>> {
    let ring = &x.ring;
    (0..).map(move |lowest| {
        if !x.is_zero() {
            for i in (lowest + 1..f.len()).rev() {
                f[i - 1].value = ring.add(&f[i - 1].value, &ring.mul(&f[i].value, &x.value));
            }
        }
        f.get(lowest).cloned().unwrap_or_else(|| ring.int(0))
    })
}

/// An element of a ring, which carries a handle on that ring and so can be used with operators.
#[derive(Clone)]
pub(crate) struct El<R: Ring> {
    pub(crate) ring: R,
    pub(crate) value: R::Value,
}

impl<R: Ring> El<R> {
    pub(crate) fn is_zero(&self) -> bool {
        self.ring.is_zero(&self.value)
    }

    /// Returns 1/self, or `None` if this is not a unit.
    pub(crate) fn inverse(&self) -> Option<Self> {
        self.ring.invert(&self.value).map(|value| self.ring.wrap(value))
    }

    pub(crate) fn square(&self) -> Self {
        self * self
    }

    pub(crate) fn pow(&self, exponent: usize) -> Self {
        self.pow_big(&exponent.into())
    }

    /// Returns self^exponent, for an exponent that is not negative.
    pub(crate) fn pow_big(&self, exponent: &Int) -> Self {
        if exponent.is_zero() {
            return self.ring.int(1);
        }
        let mut power = self.clone();
        for bit in (0..exponent.bits() - 1).rev() {
            power = power.square();
            if exponent.bit(bit) {
                power = power * self;
            }
        }
        power
    }

    /// Returns 1, self, self², … without end. No power is computed before it is asked for.
    pub(crate) fn powers(&self) -> impl Iterator<Item = Self> {
        let mut last: Option<Self> = None;
        let later = std::iter::repeat_with(move || {
            let next = match &last {
                None => self.clone(),
                Some(last) => last * self,
            };
            last.insert(next).clone()
        });
        std::iter::once(self.ring.int(1)).chain(later)
    }
}

impl<R: Ring> PartialEq for El<R> {
    fn eq(&self, other: &Self) -> bool {
        (self - other).is_zero()
    }
}

impl<R: Ring<Value: Debug>> Debug for El<R> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.value.fmt(f)
    }
}

/// Defines an operator for two elements x and y, and for an element x and a constant n.
macro_rules! operator {
    ($trait:ident, $method:ident, |$x:ident, $y:ident| $with_element:expr, |$n:ident| $with_constant:expr) => {
        impl<R: Ring> $trait<&El<R>> for &El<R> {
            type Output = El<R>;
            fn $method(self, $y: &El<R>) -> El<R> {
                let $x = self;
                self.ring.wrap($with_element)
            }
        }
        impl<R: Ring> $trait<i64> for &El<R> {
            type Output = El<R>;
            fn $method(self, $n: i64) -> El<R> {
                let $x = self;
                self.ring.wrap($with_constant)
            }
        }
        impl<R: Ring> $trait<i64> for El<R> {
            type Output = El<R>;
            fn $method(self, n: i64) -> El<R> {
                $trait::$method(&self, n)
            }
        }
        forward_operator!([R: Ring] El<R>, $trait, $method);
    };
}
operator! {
    Add, add,
    |x, y| x.ring.add(&x.value, &y.value),
    |n| x.ring.add(&x.value, &x.ring.integer(&n.into()))
}
operator! {
    Sub, sub,
    |x, y| x.ring.sub(&x.value, &y.value),
    |n| x.ring.sub(&x.value, &x.ring.integer(&n.into()))
}
operator! {
    Mul, mul,
    |x, y| x.ring.mul(&x.value, &y.value),
    |n| x.ring.times(&x.value, n)
}
operator! {
    Div, div,
    |x, y| x.ring.mul(&x.value, &x.ring.invert(&y.value).expect("the divisor is a unit")),
    |n| x.ring.over(&x.value, n)
}

impl<R: Ring> Neg for &El<R> {
    type Output = El<R>;
    fn neg(self) -> El<R> {
        self.ring.int(0) - self
    }
}

impl<R: Ring> Neg for El<R> {
    type Output = El<R>;
    fn neg(self) -> El<R> {
        -&self
    }
}

/// The field Q.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Q;

impl Ring for Q {
    type Value = Rational;

    fn integer(&self, n: &Int) -> Rational {
        n.clone().into()
    }

    fn add(&self, a: &Rational, b: &Rational) -> Rational {
        a + b
    }

    fn sub(&self, a: &Rational, b: &Rational) -> Rational {
        a - b
    }

    fn mul(&self, a: &Rational, b: &Rational) -> Rational {
        a * b
    }

    fn is_zero(&self, a: &Rational) -> bool {
        a.numerator().is_zero()
    }

    fn invert(&self, a: &Rational) -> Option<Rational> {
        (!self.is_zero(a)).then(|| Rational::new(a.denominator().clone(), a.numerator().clone()))
    }
}

impl El<Q> {
    /// Returns the exponent of the prime `p` in this fraction, which must not be zero.
    pub(crate) fn valuation(&self, p: &Int) -> i64 {
        self.value.numerator().remove(p).0 as i64 - self.value.denominator().remove(p).0 as i64
    }
}
