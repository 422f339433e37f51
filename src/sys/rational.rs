//! Rational numbers and continued fractions, over FLINT's `fmpq`.

use std::fmt;
use std::ops::{Add, Mul, Sub};

use flint3_sys as flint;

use super::int::Int;
use crate::error::{Result, ensure};

/// A fraction in lowest terms, with a positive denominator.
// It is laid out as an `fmpq`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[repr(C)]
pub struct Rational {
    numerator: Int,
    denominator: Int,
}

impl Rational {
    /// Returns numerator/denominator in lowest terms, and panics if the denominator is zero.
    pub(crate) fn new(numerator: Int, denominator: Int) -> Self {
        assert!(!denominator.is_zero(), "division by zero");
        let mut fraction = Self { numerator, denominator };
        unsafe { flint::fmpq_canonicalise(fraction.as_mut_ptr()) };
        fraction
    }

    /// Returns the quotient of two integers, or an error if the second is zero.
    pub fn from_fraction(numerator: impl Into<Int>, denominator: impl Into<Int>) -> Result<Self> {
        let denominator = denominator.into();
        ensure!(!denominator.is_zero(), Input, "the denominator is zero");
        Ok(Self::new(numerator.into(), denominator))
    }

    /// Reads `n` or `n/d` in decimal. Returns `None` for any other text, or if d is zero.
    pub(crate) fn from_digits(text: &str) -> Option<Self> {
        let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
        let denominator = Int::from_digits(denominator, 10).filter(|d| !d.is_zero())?;
        Some(Self::new(Int::from_digits(numerator, 10)?, denominator))
    }

    /// Returns the numerator, which carries the sign.
    pub fn numerator(&self) -> &Int {
        &self.numerator
    }

    /// Returns the denominator, which is positive.
    pub fn denominator(&self) -> &Int {
        &self.denominator
    }

    /// Returns the integer that this fraction equals, or `None` if its denominator is not 1.
    pub fn to_int(&self) -> Option<Int> {
        (self.denominator == 1).then(|| self.numerator.clone())
    }

    /// Returns the numerators of some `fractions` over their least common denominator, and that denominator.
    pub(crate) fn over_common_denominator(fractions: &[Rational]) -> (Vec<Int>, Int) {
        let common = fractions.iter().fold(Int::ONE, |common, x| common.lcm(&x.denominator));
        (fractions.iter().map(|x| &x.numerator * common.div(&x.denominator)).collect(), common)
    }

    /// Returns the first `count` partial quotients of the continued fraction, or all if there are fewer. This takes
    /// quasi-linear time.
    pub(crate) fn partial_quotients(&self, count: usize) -> Vec<Int> {
        let count = count.min(unsafe { flint::fmpq_cfrac_bound(self.as_ptr()) } as usize);
        let mut quotients = vec![Int::ZERO; count];
        let mut rest = Self::from(Int::ZERO);
        let found = unsafe {
            flint::fmpq_get_cfrac(quotients.as_mut_ptr().cast(), rest.as_mut_ptr(), self.as_ptr(), count as i64)
        };
        quotients.truncate(found as usize);
        quotients
    }

    /// Returns the value of a continued fraction whose `quotients` after the first are positive.
    pub(crate) fn from_partial_quotients(quotients: &[Int]) -> Self {
        assert!(!quotients.is_empty());
        let mut value = Self::from(Int::ZERO);
        unsafe { flint::fmpq_set_cfrac(value.as_mut_ptr(), quotients.as_ptr().cast(), quotients.len() as i64) };
        value
    }

    fn as_ptr(&self) -> *const flint::fmpq {
        (&raw const *self).cast()
    }

    fn as_mut_ptr(&mut self) -> *mut flint::fmpq {
        (&raw mut *self).cast()
    }
}

impl From<Int> for Rational {
    fn from(numerator: Int) -> Self {
        Self { numerator, denominator: Int::ONE }
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.denominator == 1 {
            write!(f, "{}", self.numerator)
        } else {
            write!(f, "{}/{}", self.numerator, self.denominator)
        }
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident, $function:ident) => {
        impl $trait for &Rational {
            type Output = Rational;
            fn $method(self, other: &Rational) -> Rational {
                let mut result = Rational::from(Int::ZERO);
                super::caches::free_at_thread_end();
                unsafe { flint::$function(result.as_mut_ptr(), self.as_ptr(), other.as_ptr()) };
                result
            }
        }
    };
}
operator!(Add, add, fmpq_add);
operator!(Sub, sub, fmpq_sub);
operator!(Mul, mul, fmpq_mul);
