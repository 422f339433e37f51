//! Bounds on absolute values, over FLINT's `mag`: 30 bits and an exponent, with every result rounded up.

use std::ops::{Add, Div, Mul};

use flint3_sys as flint;

use crate::sys::int::Int;

/// A number that is not negative, or infinity.
///
/// It is never cleared, which is sound because each result is written to a fresh value. Only an exponent of more than
/// 62 bits would leave a few bytes behind.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Magnitude {
    exponent: flint::fmpz,
    mantissa: u64,
}

/// Exponents are reported within this range, so that a few of them can be added.
const EXPONENT_LIMIT: i64 = 1 << 60;

impl Magnitude {
    pub(crate) const ZERO: Self = Self { exponent: 0, mantissa: 0 };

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

    /// At least n·2^exponent.
    pub(crate) fn new(n: u64, exponent: i64) -> Self {
        Self::with(|r| unsafe { flint::mag_set_ui_2exp_si(r, n, exponent) })
    }

    /// At most n·2^exponent.
    pub(crate) fn below(n: u64, exponent: i64) -> Self {
        Self::with(|r| unsafe { flint::mag_set_ui_lower(r, n) }).shifted(exponent)
    }

    /// At least |n|.
    pub(crate) fn of_int(n: &Int) -> Self {
        Self::with(|r| unsafe { flint::mag_set_fmpz(r, &n.0) })
    }

    /// Exactly self·2^exponent.
    pub(crate) fn shifted(self, exponent: i64) -> Self {
        Self::with(|r| unsafe { flint::mag_mul_2exp_si(r, self.as_ptr(), exponent) })
    }

    /// At most self − other, or zero.
    pub(crate) fn less(self, other: Self) -> Self {
        Self::with(|r| unsafe { flint::mag_sub_lower(r, self.as_ptr(), other.as_ptr()) })
    }

    pub(crate) fn is_zero(self) -> bool {
        self.mantissa == 0 && self.exponent == 0
    }

    pub(crate) fn is_finite(self) -> bool {
        self.mantissa != 0 || self.exponent == 0
    }

    /// The least k with self < 2^k. It is very low for zero, and very high for infinity.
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
