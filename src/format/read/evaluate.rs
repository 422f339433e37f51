//! The value of an expression in any ring, under limits of size and work.

use super::syntax::expression::{Expression, Kind};
use super::syntax::tokens::Source;
use crate::arith::poly::{Poly, Polynomials};
use crate::arith::ring::{El, Q, Ring};
use crate::error::{Result, ensure};
use crate::sys::int::Int;
use crate::sys::rational::Rational;

const MAX_BITS: usize = 1 << 14;

/// Expressions may pass through higher degrees than their result has.
pub(super) const WORKING_DEGREE: usize = 24;

/// How large a value is.
#[derive(Clone, Copy, Default)]
pub(super) struct ValueSize {
    pub(super) degree: usize,
    pub(super) terms: usize,
    pub(super) bits: usize,
}

impl ValueSize {
    pub(super) fn of_fractions(degree: usize, fractions: &[Rational]) -> Self {
        let bits = fractions.iter().map(|x| x.numerator().bits().max(x.denominator().bits())).max().unwrap_or(0);
        Self { degree, terms: fractions.len(), bits }
    }
}

pub(super) enum Atom<'a, R: Ring> {
    Name(&'a str),
    Generator,
    Sqrt(El<R>),
}

/// A value, or why there is none.
pub(super) type Meaning<R> = std::result::Result<El<R>, String>;

impl<R: Ring> Atom<'_, R> {
    pub(super) fn unexpected(&self) -> Meaning<R> {
        Err(match self {
            Self::Name(name) => format!("unexpected variable `{name:.20}`"),
            Self::Generator => "the generator of a field has no place here".into(),
            Self::Sqrt(_) => "a square root has no place here".into(),
        })
    }
}

/// A ring, with the meaning of names and square roots in it.
pub(super) struct Evaluator<'a, R: Ring> {
    source: &'a Source,
    ring: R,
    max_degree: usize,
    size: &'a dyn Fn(&El<R>) -> ValueSize,
    atom: &'a dyn Fn(Atom<'_, R>) -> Meaning<R>,
}

/// The value of an expression that has no variables.
fn constant(source: &Source, expression: &Expression) -> Result<El<Q>> {
    let size = |x: &El<Q>| ValueSize::of_fractions(0, std::slice::from_ref(&x.value));
    Evaluator::new(source, Q, 0, &size, &|atom| atom.unexpected()).evaluate(expression)
}

pub(super) fn integer(source: &Source, expression: &Expression) -> Result<Int> {
    constant(source, expression)?.value.to_int().ok_or_else(|| source.error(expression.position, "expected an integer"))
}

/// A polynomial over Q in any one variable, an equation in it, or a list of coefficients from the constant term.
pub(super) fn univariate(source: &Source, expression: &Expression, max_degree: usize) -> Result<Poly<Q>> {
    if let Kind::List(items) = &expression.kind {
        ensure!(items.len() <= max_degree + 1, Input, "the degree is above the limit of {max_degree}");
        return Ok(Poly::new(&Q, items.iter().map(|item| constant(source, item)).collect::<Result<Vec<_>>>()?));
    }
    if let [(first, _), others @ ..] = &expression.names()[..]
        && let Some((second, position)) = others.iter().find(|(name, _)| !name.eq_ignore_ascii_case(first))
    {
        return Err(
            source.error(*position, format!("expected one variable, but found `{first:.20}` and `{second:.20}`"))
        );
    }
    let atom = |atom: Atom<_>| if let Atom::Name(_) = atom { Ok(Poly::variable(&Q)) } else { atom.unexpected() };
    Evaluator::new(source, Polynomials(Q), max_degree, &|f| ValueSize::of_fractions(f.degree(), &f.value), &atom)
        .difference(expression)
}

impl<'a, R: Ring> Evaluator<'a, R> {
    pub(super) fn new(
        source: &'a Source,
        ring: R,
        max_degree: usize,
        size: &'a dyn Fn(&El<R>) -> ValueSize,
        atom: &'a dyn Fn(Atom<'_, R>) -> Meaning<R>,
    ) -> Self {
        Self { source, ring, max_degree, size, atom }
    }

    fn checked(&self, value: El<R>, position: usize) -> Result<El<R>> {
        let size = (self.size)(&value);
        if size.degree > self.max_degree {
            return Err(self.source.error(position, format!("the degree is above the limit of {}", self.max_degree)));
        }
        if size.bits > MAX_BITS {
            return Err(self.source.error(position, format!("a number is above the limit of {MAX_BITS} bits")));
        }
        Ok(value)
    }

    /// Charges the cost of a product of two values.
    fn charge(&self, a: &El<R>, b: &El<R>, position: usize) -> Result<()> {
        let first = (self.size)(a);
        let second = (self.size)(b);
        let cost = (first.terms * second.terms + 16) * (1 + (first.bits + second.bits) / 64);
        self.source.charge(cost, position)
    }

    fn multiply(&self, a: &El<R>, b: &El<R>, position: usize) -> Result<El<R>> {
        self.charge(a, b, position)?;
        self.checked(a * b, position)
    }

    fn invert(&self, value: &El<R>, position: usize) -> Result<El<R>> {
        self.charge(value, value, position)?;
        let cause = if value.is_zero() { "division by zero" } else { "only division by a constant is supported" };
        self.checked(value.inverse().ok_or_else(|| self.source.error(position, cause))?, position)
    }

    fn meaning(&self, atom: Atom<R>, position: usize) -> Result<El<R>> {
        if let Atom::Sqrt(value) = &atom {
            self.charge(value, value, position)?;
        }
        (self.atom)(atom).map_err(|cause| self.source.error(position, cause))
    }

    fn power(&self, [base, exponent]: &[Expression; 2]) -> Result<El<R>> {
        let mut value = self.evaluate(base)?;
        let position = exponent.position;
        let exponent = constant(self.source, exponent)?.value;
        if *exponent.denominator() == 2 {
            value = self.meaning(Atom::Sqrt(value), position)?;
        } else if *exponent.denominator() != 1 {
            return Err(self.source.error(position, "an exponent must be an integer"));
        }
        if exponent.numerator().sign() < 0 {
            value = self.invert(&value, position)?;
        }
        let exponent = exponent.numerator().abs();
        if exponent.bits() > 512 {
            return Err(self.source.error(position, "an exponent is above the limit of 512 bits"));
        }
        (0..exponent.bits()).rev().try_fold(self.ring.int(1), |power, bit| {
            let square = self.multiply(&power, &power, position)?;
            if exponent.bit(bit) { self.multiply(&square, &value, position) } else { Ok(square) }
        })
    }

    /// The left side of an equation minus the right; anything else is equated to zero.
    pub(super) fn difference(&self, expression: &Expression) -> Result<El<R>> {
        let Kind::Equation(sides) = &expression.kind else { return self.evaluate(expression) };
        Ok(self.evaluate(&sides[0])? - self.evaluate(&sides[1])?)
    }

    pub(super) fn evaluate(&self, expression: &Expression) -> Result<El<R>> {
        let position = expression.position;
        match &expression.kind {
            Kind::Number(number) => self.checked(self.ring.big(number), position),
            Kind::Name(name) => self.meaning(Atom::Name(name), position),
            Kind::Generator => self.meaning(Atom::Generator, position),
            Kind::Polynomial { coefficients, variable } => {
                let x = self.evaluate(variable)?;
                coefficients.iter().rev().try_fold(self.ring.int(0), |sum, coefficient| {
                    self.checked(self.multiply(&sum, &x, position)? + self.evaluate(coefficient)?, position)
                })
            }
            Kind::Equation(_) => Err(self.source.error(position, "an equation has no place here")),
            Kind::Call(..) => Err(self.source.error(position, "a function has no place here")),
            Kind::List(items) if items.is_empty() => Err(self.source.error(position, "the brackets are empty")),
            Kind::Sqrt(radicand) => self.meaning(Atom::Sqrt(self.evaluate(radicand)?), position),
            Kind::Power(parts) => self.power(parts),
            Kind::Sum(terms) => terms.iter().try_fold(self.ring.int(0), |sum, (subtracts, term)| {
                let value = self.evaluate(term)?;
                self.charge(&sum, &self.ring.int(1), term.position)?;
                self.checked(if *subtracts { sum - value } else { sum + value }, term.position)
            }),
            Kind::Product(factors) => factors.iter().try_fold(self.ring.int(1), |product, (divides, factor)| {
                let value = self.evaluate(factor)?;
                let value = if *divides { self.invert(&value, factor.position)? } else { value };
                self.multiply(&product, &value, factor.position)
            }),
            Kind::List(items) => {
                let position = items.get(1).map_or(position, |item| item.position);
                Err(self.source.error(position, "expected an operator, not another item"))
            }
        }
    }
}
