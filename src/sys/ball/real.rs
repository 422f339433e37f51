//! Arithmetic and elementary functions of real balls, over FLINT's `arb`.
//!
//! Each result holds the exact value at every point of its arguments. Outside a function's domain it is infinite.

use flint3_sys as flint;

use super::Real;
use crate::sys::int::Int;

macro_rules! constant {
    ($name:ident, $function:ident) => {
        pub(crate) fn $name(precision: usize) -> Self {
            Self::with(|r| unsafe { flint::$function(r, precision as i64) })
        }
    };
}

macro_rules! unary {
    ($name:ident, $function:ident) => {
        pub(crate) fn $name(&self, precision: usize) -> Self {
            Self::with(|r| unsafe { flint::$function(r, &self.0, precision as i64) })
        }
    };
}

macro_rules! binary {
    ($name:ident, $function:ident) => {
        pub(crate) fn $name(&self, other: &Self, precision: usize) -> Self {
            Self::with(|r| unsafe { flint::$function(r, &self.0, &other.0, precision as i64) })
        }
    };
}

impl Real {
    fn with(fill: impl FnOnce(*mut flint::arb_struct)) -> Self {
        let mut value = Self::zero();
        fill(&mut value.0);
        value
    }

    constant!(pi, arb_const_pi);
    constant!(euler_gamma, arb_const_euler);

    binary!(add, arb_add);
    binary!(sub, arb_sub);
    binary!(mul, arb_mul);
    binary!(div, arb_div);

    unary!(sqrt, arb_sqrt);
    unary!(exp, arb_exp);
    unary!(log, arb_log);

    /// The ball with its radius raised by the largest absolute value in `error`.
    pub(crate) fn widened(mut self, error: &Self) -> Self {
        unsafe { flint::arb_add_error(&mut self.0, &error.0) };
        self
    }

    /// The integer in the ball, if there is exactly one.
    pub(crate) fn unique_integer(&self) -> Option<Int> {
        let mut is_unique = false;
        let integer = Int::with(|r| is_unique = unsafe { flint::arb_get_unique_fmpz(r, &self.0) } != 0);
        is_unique.then_some(integer)
    }
}
