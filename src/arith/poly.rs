//! Dense polynomials of small degree over any ring.
//!
//! FLINT's polynomials cannot take a [`Ring`] of this crate, such as Z_q or a packed binary field, for their
//! coefficients. Over prime fields of 16 to 256 bits and at the degrees of Cantor's algorithm, `fmpz_mod_poly`
//! multiplies about twice as fast, and takes about as long for an extended gcd.

use super::ring::{El, Q, Ring, taylor_series};
use crate::sys::int::Int;

/// The ring R[x]. A value lists the coefficients from the constant term, without leading zeros.
#[derive(Clone, Debug)]
pub(crate) struct Polynomials<R>(pub(crate) R);

/// A polynomial over the ring R.
pub(crate) type Poly<R> = El<Polynomials<R>>;

impl<R: Ring> Polynomials<R> {
    fn base(&self) -> &R {
        let Self(base) = self;
        base
    }

    /// Returns the coefficients `values` without their leading zeros.
    fn trimmed(&self, mut values: Vec<R::Value>) -> Vec<R::Value> {
        while values.last().is_some_and(|c| self.base().is_zero(c)) {
            values.pop();
        }
        values
    }

    /// Returns the polynomial with the coefficients f(a_i, b_i), for an `f` with f(x, 0) = x.
    fn zip(&self, a: &[R::Value], b: &[R::Value], f: impl Fn(&R::Value, &R::Value) -> R::Value) -> Vec<R::Value> {
        let zero = self.base().integer(&Int::ZERO);
        let combined = (0..a.len().max(b.len())).map(|i| match b.get(i) {
            Some(b) => f(a.get(i).unwrap_or(&zero), b),
            None => a[i].clone(),
        });
        self.trimmed(combined.collect())
    }

    /// Returns the quotient and the remainder of `rest` by a `divisor` whose leading coefficient is a unit.
    pub(super) fn divide(&self, mut rest: Vec<R::Value>, divisor: &[R::Value]) -> (Vec<R::Value>, Vec<R::Value>) {
        let ring = self.base();
        let (leading, tail) = divisor.split_last().expect("the divisor is not zero");
        if rest.len() < divisor.len() {
            return (Vec::new(), rest);
        }
        let monic = ring.is_zero(&ring.sub(leading, &ring.integer(&Int::ONE)));
        let inverse = (!monic).then(|| ring.invert(leading).expect("the leading coefficient is a unit"));
        // Each coefficient of the quotient takes the place of the term that it cancels.
        for top in (tail.len()..rest.len()).rev() {
            let (lower, upper) = rest.split_at_mut(top);
            let factor = &mut upper[0];
            if let Some(inverse) = &inverse {
                *factor = ring.mul(factor, inverse);
            }
            if ring.is_zero(factor) {
                continue;
            }
            for (r, c) in lower[top - tail.len()..].iter_mut().zip(tail) {
                if !ring.is_zero(c) {
                    *r = ring.sub(r, &ring.mul(factor, c));
                }
            }
        }
        let quotient = rest.split_off(tail.len());
        (quotient, self.trimmed(rest))
    }
}

impl<R: Ring> Ring for Polynomials<R> {
    type Value = Vec<R::Value>;

    fn integer(&self, n: &Int) -> Self::Value {
        self.trimmed(vec![self.base().integer(n)])
    }

    fn add(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        self.zip(a, b, |x, y| self.base().add(x, y))
    }

    fn sub(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        self.zip(a, b, |x, y| self.base().sub(x, y))
    }

    fn mul(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        if a.is_empty() || b.is_empty() {
            return Vec::new();
        }
        let base = self.base();
        // c_k = Σ a_i·b_(k−i)
        let coefficient = |k: usize| {
            let indices = (k + 1).saturating_sub(b.len())..a.len().min(k + 1);
            let products = indices.map(|i| base.mul(&a[i], &b[k - i]));
            products.reduce(|sum, term| base.add(&sum, &term)).expect("every coefficient has a term")
        };
        self.trimmed((0..a.len() + b.len() - 1).map(coefficient).collect())
    }

    fn is_zero(&self, a: &Self::Value) -> bool {
        a.is_empty()
    }

    fn invert(&self, a: &Self::Value) -> Option<Self::Value> {
        if let [constant] = a.as_slice() { Some(vec![self.base().invert(constant)?]) } else { None }
    }
}

impl<R: Ring> Poly<R> {
    /// Returns the polynomial over `base` with these coefficients, from the constant term.
    pub(crate) fn new(base: &R, coefficients: impl IntoIterator<Item = El<R>>) -> Self {
        let ring = Polynomials(base.clone());
        ring.wrap(ring.trimmed(coefficients.into_iter().map(|c| c.value).collect()))
    }

    /// Returns the image over `base` of the polynomial with these integer coefficients, from the constant term.
    pub(crate) fn from_ints(base: &R, coefficients: &[Int]) -> Self {
        Self::new(base, coefficients.iter().map(|c| base.big(c)))
    }

    /// Returns the image over `base` of the polynomial with these small coefficients, from the constant term.
    pub(crate) fn from_small(base: &R, coefficients: &[i64]) -> Self {
        Self::new(base, coefficients.iter().map(|&c| base.int(c)))
    }

    /// Returns the polynomial x over `base`.
    pub(crate) fn variable(base: &R) -> Self {
        Self::from_small(base, &[0, 1])
    }

    pub(crate) fn constant(c: &El<R>) -> Self {
        Self::new(&c.ring, [c.clone()])
    }

    /// Returns the ring of the coefficients.
    pub(crate) fn base(&self) -> &R {
        self.ring.base()
    }

    /// Returns the degree, with 0 for the zero polynomial.
    pub(crate) fn degree(&self) -> usize {
        self.value.len().saturating_sub(1)
    }

    /// Returns the coefficient of x^i, which is 0 above the degree.
    pub(crate) fn coefficient(&self, i: usize) -> El<R> {
        self.value.get(i).map_or_else(|| self.base().int(0), |c| self.base().wrap(c.clone()))
    }

    /// Returns the coefficients from the constant term to the leading one. The zero polynomial has none.
    pub(crate) fn coefficients(&self) -> impl DoubleEndedIterator<Item = El<R>> {
        self.value.iter().map(|c| self.base().wrap(c.clone()))
    }

    /// Returns the leading coefficient, or 0 for the zero polynomial.
    pub(crate) fn leading(&self) -> El<R> {
        self.coefficient(self.degree())
    }

    /// Returns the polynomial over `target` whose coefficients are the images of these.
    pub(crate) fn map<S: Ring>(&self, target: &S, image: impl FnMut(El<R>) -> El<S>) -> Poly<S> {
        Poly::new(target, self.coefficients().map(image))
    }

    /// Returns this polynomial times the constant `factor`.
    pub(crate) fn scaled(&self, factor: &El<R>) -> Self {
        self.map(self.base(), |c| c * factor)
    }

    /// Returns this polynomial divided by its leading coefficient, or unchanged if that is not a unit.
    pub(crate) fn monic(&self) -> Self {
        self.leading().inverse().map_or_else(|| self.clone(), |inverse| self.scaled(&inverse))
    }

    pub(crate) fn derivative(&self) -> Self {
        Self::new(self.base(), self.coefficients().zip(0..).skip(1).map(|(c, i)| c * i))
    }

    /// Returns the value at `x`.
    pub(crate) fn at(&self, x: &El<R>) -> El<R> {
        self.evaluate(x, |c| c)
    }

    /// Returns the value at an element `x` of another ring, into which `embed` maps the coefficients.
    pub(crate) fn evaluate<S: Ring>(&self, x: &El<S>, embed: impl Fn(El<R>) -> El<S>) -> El<S> {
        let from_the_top = self.coefficients().rev().map(embed);
        from_the_top.reduce(|sum, c| sum * x + c).unwrap_or_else(|| x.ring.int(0))
    }

    /// Reads this polynomial as a binary form of the given `degree`, and returns its value at the polynomials (x, z).
    pub(crate) fn substitute_form(&self, degree: usize, x: &Self, z: &Self) -> Self {
        // Σ c_i·x^i·z^(degree−i), by Horner's rule in x.
        let terms = (0..=degree).rev().zip(z.powers());
        terms.fold(self.ring.int(0), |sum, (i, power)| sum * x + power.scaled(&self.coefficient(i)))
    }

    /// Returns the quotient and the remainder by a `divisor` whose leading coefficient is a unit.
    pub(crate) fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        let (quotient, rest) = self.ring.divide(self.value.clone(), &divisor.value);
        (self.ring.wrap(quotient), self.ring.wrap(rest))
    }

    pub(crate) fn quotient(&self, divisor: &Self) -> Self {
        let (quotient, _) = self.div_rem(divisor);
        quotient
    }

    pub(crate) fn modulo(&self, divisor: &Self) -> Self {
        let (_, remainder) = self.div_rem(divisor);
        remainder
    }

    /// Returns the monic gcd of two polynomials over a field.
    pub(crate) fn gcd(&self, other: &Self) -> Self {
        let mut a = self.clone();
        let mut b = other.clone();
        while !b.is_zero() {
            let remainder = a.modulo(&b);
            a = std::mem::replace(&mut b, remainder);
        }
        a.monic()
    }

    /// Returns [g, s, t], where g is the monic gcd of two polynomials over a field, and s·self + t·other = g.
    pub(crate) fn extended_gcd(&self, other: &Self) -> [Self; 3] {
        /// A remainder of Euclid's algorithm, with the s and t for which it equals s·self + t·other.
        struct Combination<R: Ring> {
            remainder: Poly<R>,
            s: Poly<R>,
            t: Poly<R>,
        }
        let zero = self.ring.int(0);
        let one = self.ring.int(1);
        let mut a = Combination { remainder: self.clone(), s: one.clone(), t: zero.clone() };
        let mut b = Combination { remainder: other.clone(), s: zero, t: one };
        while !b.remainder.is_zero() {
            let (quotient, remainder) = a.remainder.div_rem(&b.remainder);
            let s = &a.s - &quotient * &b.s;
            let t = &a.t - &quotient * &b.t;
            a = std::mem::replace(&mut b, Combination { remainder, s, t });
        }
        let scale = a.remainder.leading().inverse().unwrap_or_else(|| self.base().int(1));
        [a.remainder, a.s, a.t].map(|f| f.scaled(&scale))
    }
}

/// Returns the multiplicity of `x` as a root of the polynomial with the coefficients `f`, which must not all vanish.
pub(crate) fn multiplicity<R: Ring>(f: Vec<El<R>>, x: &El<R>) -> usize {
    taylor_series(f, x).take_while(El::is_zero).count()
}

impl Poly<Q> {
    /// Returns the cyclotomic polynomial Φn, for n ≥ 1. It is xⁿ − 1 divided by the Φd of the proper divisors d of n.
    ///
    /// PARI is not asked for it, so that text and files can be read in a host program that has taken PARI for itself.
    pub(crate) fn cyclotomic(n: usize) -> Self {
        let divisors = (1..n).filter(|&d| n.is_multiple_of(d));
        divisors.fold(Self::variable(&Q).pow(n) - 1, |rest, d| rest.quotient(&Self::cyclotomic(d)))
    }

    /// Returns the coefficients from the constant term, or `None` unless they are all integers.
    pub(crate) fn to_ints(&self) -> Option<Vec<Int>> {
        self.value.iter().map(|c| c.to_int()).collect()
    }
}
