//! The value of an expression in any ring, under limits on size and work.
//!
//! The size of each intermediate value is checked, and the cost of each product is counted before it is computed. So a
//! short text such as `9^9^9^9` is refused at once.

use super::syntax::{Expression, Kind, Source};
use crate::arith::poly::{Poly, Polynomials};
use crate::arith::ring::{El, Q, Ring};
use crate::error::{Result, ensure};
use crate::sys::int::Int;
use crate::sys::rational::Rational;

/// A number in any intermediate value may have at most this many bits.
const MAX_BITS: usize = 1 << 14;

/// A polynomial may reach this degree while it is computed, since terms of a higher degree than the result's may
/// cancel.
pub(super) const WORKING_DEGREE: usize = 24;

/// The measures of a value by which it is held to the limits, and by which the cost of a product is estimated.
#[derive(Clone, Copy, Default)]
pub(super) struct ValueSize {
    /// This is the greatest degree of the value in any variable.
    pub(super) degree: usize,
    /// The value consists of about this many numbers.
    pub(super) terms: usize,
    /// The largest numerator or denominator in the value has this many bits.
    pub(super) bits: usize,
}

impl ValueSize {
    /// Returns the size of a value of this degree whose coefficients are `fractions`.
    pub(super) fn of_fractions(degree: usize, fractions: &[Rational]) -> Self {
        let bits = fractions.iter().map(|x| x.numerator().bits().max(x.denominator().bits())).max().unwrap_or(0);
        Self { degree, terms: fractions.len(), bits }
    }
}

/// A part of an expression whose meaning depends on the ring, so that the caller must supply it.
pub(super) enum Atom<'a, R: Ring> {
    /// The part is a variable of this name.
    Name(&'a str),
    /// The part is the generator that the text declares for its field.
    Generator,
    /// The part is a square root of this value.
    Sqrt(El<R>),
}

/// The value of an [`Atom`] in the ring R, or the message that says why it has none.
pub(super) type Meaning<R> = std::result::Result<El<R>, String>;

impl<R: Ring> Atom<'_, R> {
    /// Returns the refusal of this atom, for a ring in which it has no meaning.
    pub(super) fn unexpected(&self) -> Meaning<R> {
        Err(match self {
            Self::Name(name) => format!("unexpected variable `{name:.20}`"),
            Self::Generator => "the generator of a field has no place here".into(),
            Self::Sqrt(_) => "a square root has no place here".into(),
        })
    }
}

/// A ring in which expressions are computed, with the meaning of names and square roots in it.
pub(super) struct Evaluator<'a, R: Ring> {
    /// The expressions come from this text, which counts the work and shows the place of an error.
    source: &'a Source,
    ring: R,
    /// No intermediate value may have a higher degree than this.
    max_degree: usize,
    /// This function measures a value.
    size: &'a dyn Fn(&El<R>) -> ValueSize,
    /// This function gives the value of a name, of the generator or of a square root.
    atom: &'a dyn Fn(Atom<'_, R>) -> Meaning<R>,
}

/// Returns the rational number that an expression without variables stands for.
fn constant(source: &Source, expression: &Expression) -> Result<El<Q>> {
    let size = |x: &El<Q>| ValueSize::of_fractions(0, std::slice::from_ref(&x.value));
    Evaluator::new(source, Q, 0, &size, &|atom| atom.unexpected()).evaluate(expression)
}

/// Returns the integer that an expression without variables stands for, and fails if its value is a fraction.
pub(super) fn integer(source: &Source, expression: &Expression) -> Result<Int> {
    constant(source, expression)?.value.to_int().ok_or_else(|| source.error(expression.position, "expected an integer"))
}

/// Returns the polynomial over Q that an expression states: as a formula in any one variable, as an equation in it, or
/// as the list of its coefficients from the constant term. Fails above the degree `max_degree`.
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
    /// Returns the evaluator in `ring` for expressions from `source`. It measures values by `size`, refuses those above
    /// `max_degree`, and asks `atom` for the meaning of names and square roots.
    pub(super) fn new(
        source: &'a Source,
        ring: R,
        max_degree: usize,
        size: &'a dyn Fn(&El<R>) -> ValueSize,
        atom: &'a dyn Fn(Atom<'_, R>) -> Meaning<R>,
    ) -> Self {
        Self { source, ring, max_degree, size, atom }
    }

    /// Returns `value`, or an error at this position of the text if its degree or its numbers are above the limits.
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

    /// Counts the cost of the product a·b against the limit on work, and fails at `position` if that is used up.
    fn charge(&self, a: &El<R>, b: &El<R>, position: usize) -> Result<()> {
        let first = (self.size)(a);
        let second = (self.size)(b);
        let cost = (first.terms * second.terms + 16) * (1 + (first.bits + second.bits) / 64);
        self.source.charge(cost, position)
    }

    /// Returns the product a·b, under the limits on work and size.
    fn multiply(&self, a: &El<R>, b: &El<R>, position: usize) -> Result<El<R>> {
        self.charge(a, b, position)?;
        self.checked(a * b, position)
    }

    /// Returns the inverse of `value`, under the limits on work and size. Fails if it is no unit of the ring.
    fn invert(&self, value: &El<R>, position: usize) -> Result<El<R>> {
        self.charge(value, value, position)?;
        let cause = if value.is_zero() { "division by zero" } else { "only division by a constant is supported" };
        self.checked(value.inverse().ok_or_else(|| self.source.error(position, cause))?, position)
    }

    /// Returns the value that the caller gives to `atom`, or its refusal as an error at this position of the text.
    fn meaning(&self, atom: Atom<R>, position: usize) -> Result<El<R>> {
        if let Atom::Sqrt(value) = &atom {
            self.charge(value, value, position)?;
        }
        (self.atom)(atom).map_err(|cause| self.source.error(position, cause))
    }

    /// Returns `base` to the power `exponent`, which must be an integer or half an integer.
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

    /// Returns the left side of an equation minus its right side. Of any other expression it returns the value.
    pub(super) fn difference(&self, expression: &Expression) -> Result<El<R>> {
        let Kind::Equation(sides) = &expression.kind else { return self.evaluate(expression) };
        Ok(self.evaluate(&sides[0])? - self.evaluate(&sides[1])?)
    }

    /// Returns the value of a formula in the ring. Fails for a list, an equation or a call.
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
