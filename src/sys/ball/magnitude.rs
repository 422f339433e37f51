//! Bounds on absolute values, over FLINT's `mag`: 30 bits and an exponent, with every result rounded up.

use std::ops::{Add, Div, Mul};

use flint3_sys as flint;

use crate::sys::int::Int;

/// A bound on an absolute value: a number of 30 bits that is not negative, or infinity.
///
/// It is never cleared, which is sound because each result is written to a fresh value. Only an exponent of more than
/// 62 bits would leave a few bytes behind.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Magnitude {
    exponent: flint::fmpz,
    mantissa: u64,
}

/// The largest absolute value of an exponent that is reported, chosen so that a few of them can be added.
const EXPONENT_LIMIT: i64 = 1 << 60;

impl Magnitude {
    pub(crate) const ZERO: Self = Self { exponent: 0, mantissa: 0 };

    /// Returns the magnitude that `fill` writes over a fresh 0.
    pub(crate) fn with(fill: impl FnOnce(*mut flint::mag_struct)) -> Self {
        let mut value = Self::ZERO;
        fill((&raw mut value).cast());
        value
    }

    pub(crate) fn as_ptr(&self) -> *const flint::mag_struct {
        (&raw const *self).cast()
    }

    pub(crate) fn infinite() -> Self {
        Self::with(|r| unsafe { flint::mag_inf(r) })
    }

    /// Returns n·2^exponent, rounded up.
    pub(crate) fn new(n: u64, exponent: i64) -> Self {
        Self::with(|r| unsafe { flint::mag_set_ui_2exp_si(r, n, exponent) })
    }

    /// Returns n·2^exponent, rounded down.
    pub(crate) fn below(n: u64, exponent: i64) -> Self {
        Self::with(|r| unsafe { flint::mag_set_ui_lower(r, n) }).shifted(exponent)
    }

    /// Returns |n|, rounded up.
    pub(crate) fn of_int(n: &Int) -> Self {
        Self::with(|r| unsafe { flint::mag_set_fmpz(r, &n.0) })
    }

    /// Returns self·2^exponent, which needs no rounding.
    pub(crate) fn shifted(self, exponent: i64) -> Self {
        Self::with(|r| unsafe { flint::mag_mul_2exp_si(r, self.as_ptr(), exponent) })
    }

    /// Returns self − other, rounded down, or zero if that is negative.
    pub(crate) fn less(self, other: Self) -> Self {
        Self::with(|r| unsafe { flint::mag_sub_lower(r, self.as_ptr(), other.as_ptr()) })
    }

    pub(crate) fn is_zero(self) -> bool {
        self.mantissa == 0 && self.exponent == 0
    }

    pub(crate) fn is_finite(self) -> bool {
        self.mantissa != 0 || self.exponent == 0
    }

    /// Returns the least k with self < 2^k. That is −2⁶⁰ for zero, and 2⁶⁰ for infinity.
    pub(crate) fn bits(self) -> i64 {
        match self.mantissa {
            _ if self.is_zero() => -EXPONENT_LIMIT,
            0 => EXPONENT_LIMIT,
            // An exponent that is not held in the word itself is above the limit here, and so errs on the safe side.
            _ => self.exponent.clamp(-EXPONENT_LIMIT, EXPONENT_LIMIT),
        }
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident, $function:ident) => {
        impl $trait for Magnitude {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                Self::with(|r| unsafe { flint::$function(r, self.as_ptr(), other.as_ptr()) })
            }
        }
    };
}
operator!(Add, add, mag_add);
operator!(Mul, mul, mag_mul);
operator!(Div, div, mag_div);

impl std::iter::Sum for Magnitude {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}
