//! Ball arithmetic, over FLINT's `arb` and `acb`.
//!
//! Each result holds the exact value at every point of its arguments. Outside a function's domain it is infinite.
//! A `precision` is the number of bits in the midpoint of the result.

pub(crate) mod magnitude;

use flint3_sys as flint;

use super::int::Int;
use super::rational::Rational;
use magnitude::Magnitude;

/// Defines methods that pass some balls and a precision to a function of FLINT, and return the ball that it writes.
macro_rules! operations {
    ($($(#[$doc:meta])* $name:ident($($ball:ident),*) = $function:ident;)+) => {$(
        $(#[$doc])*
        pub(crate) fn $name($($ball: &Self,)* precision: usize) -> Self {
            Self::with(|r| unsafe { flint::$function(r, $($ball.as_ptr(),)* precision as i64) })
        }
    )+};
}

/// A real ball: a midpoint, and a radius that bounds its distance from the true number.
#[repr(transparent)]
pub(crate) struct Real(flint::arb_struct);

// SAFETY: a ball owns its limbs, and FLINT only reads through `const` pointers.
unsafe impl Send for Real {}
unsafe impl Sync for Real {}

impl Real {
    pub(crate) fn zero() -> Self {
        Self::with(|_| ())
    }

    /// Returns the ball that `fill` writes over a fresh 0.
    fn with(fill: impl FnOnce(*mut flint::arb_struct)) -> Self {
        super::caches::free_at_thread_end();
        let mut ball = Self(flint::arb_struct::default());
        unsafe { flint::arb_init(&mut ball.0) };
        fill(&mut ball.0);
        ball
    }

    fn as_ptr(&self) -> *const flint::arb_struct {
        &self.0
    }

    /// Returns the ball with the midpoint mantissa·2^exponent and this `radius`.
    pub(crate) fn new(mantissa: &Int, exponent: i64, radius: Magnitude) -> Self {
        Self::with(|ball| unsafe {
            flint::arb_set_fmpz_2exp(ball, &mantissa.0, &Int::from(exponent).0);
            flint::mag_set(&mut (*ball).rad, radius.as_ptr());
        })
    }

    operations! {
        pi() = arb_const_pi;
        euler_gamma() = arb_const_euler;
        add(self, other) = arb_add;
        sub(self, other) = arb_sub;
        mul(self, other) = arb_mul;
        div(self, other) = arb_div;
        sqrt(self) = arb_sqrt;
        exp(self) = arb_exp;
        log(self) = arb_log;
    }

    /// Returns the ball with its radius raised by the largest absolute value in `error`.
    pub(crate) fn widened(mut self, error: &Self) -> Self {
        unsafe { flint::arb_add_error(&mut self.0, &error.0) };
        self
    }

    /// Returns the integer in the ball, or `None` unless there is exactly one.
    pub(crate) fn unique_integer(&self) -> Option<Int> {
        let mut is_unique = false;
        let integer = Int::with(|r| is_unique = unsafe { flint::arb_get_unique_fmpz(r, &self.0) } != 0);
        is_unique.then_some(integer)
    }

    /// Returns the midpoint times 2^shift, rounded toward zero, or `None` if the ball is infinite.
    pub(crate) fn to_fixed(&self, shift: i64) -> Option<Int> {
        unsafe {
            (flint::arb_is_finite(&self.0) != 0)
                .then(|| Int::with(|r| flint::arf_get_fmpz_fixed_si(r, &self.0.mid, -shift)))
        }
    }

    pub(crate) fn radius(&self) -> Magnitude {
        Magnitude::with(|r| unsafe { flint::mag_set(r, &self.0.rad) })
    }

    /// Returns a bound on the absolute values of all numbers in the ball.
    pub(crate) fn magnitude(&self) -> Magnitude {
        Magnitude::with(|r| unsafe { flint::arb_get_mag(r, &self.0) })
    }

    #[cfg(test)]
    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        unsafe { flint::arb_overlaps(&self.0, &other.0) != 0 }
    }

    /// Returns the sign that all numbers in the ball have, or `None` if it holds zero.
    pub(crate) fn sign(&self) -> Option<i64> {
        Some(unsafe { flint::arb_sgn_nonzero(&self.0) }.into()).filter(|&sign| sign != 0)
    }

    /// Returns [m, e, r, f] for the ball with the midpoint m·2^e and the radius r·2^f, or `None` if it is infinite.
    pub(crate) fn to_parts(&self) -> Option<[Int; 4]> {
        if unsafe { flint::arb_is_finite(&self.0) } == 0 {
            return None;
        }
        let (mut parts, mut radius) = ([Int::ZERO; 4], Self::zero());
        let [m, e, r, f] = &mut parts;
        unsafe {
            flint::arf_get_fmpz_2exp(&mut m.0, &mut e.0, &self.0.mid);
            flint::arb_get_rad_arb(&mut radius.0, &self.0);
            flint::arf_get_fmpz_2exp(&mut r.0, &mut f.0, &radius.0.mid);
        }
        Some(parts)
    }

    /// Returns the ball that [`Self::to_parts`] described. `None` gives an infinite ball.
    pub(crate) fn from_parts(parts: Option<&[Int; 4]>) -> Self {
        let Some([m, e, r, f]) = parts else { return Self::with(|ball| unsafe { flint::arb_indeterminate(ball) }) };
        Self::with(|ball| unsafe {
            flint::arb_set_fmpz_2exp(ball, &m.0, &e.0);
            flint::mag_set_fmpz_2exp_fmpz(&mut (*ball).rad, &r.0, &f.0);
        })
    }
}

impl Clone for Real {
    fn clone(&self) -> Self {
        Self::with(|copy| unsafe { flint::arb_set(copy, &self.0) })
    }
}

impl Drop for Real {
    fn drop(&mut self) {
        unsafe { flint::arb_clear(&mut self.0) }
    }
}

/// A complex ball, laid out as an `acb`.
#[derive(Clone)]
#[repr(C)]
pub(crate) struct Complex {
    pub(crate) re: Real,
    pub(crate) im: Real,
}

impl Complex {
    /// Returns the ball that `fill` writes over a fresh 0.
    fn with(fill: impl FnOnce(*mut flint::acb_struct)) -> Self {
        let mut value = Self { re: Real::zero(), im: Real::zero() };
        fill((&raw mut value).cast());
        value
    }

    fn as_ptr(&self) -> *const flint::acb_struct {
        (&raw const *self).cast()
    }

    pub(crate) fn from_rational(x: &Rational, precision: usize) -> Self {
        Self::with(|r| unsafe {
            flint::acb_set_fmpz(r, &x.numerator().0);
            flint::acb_div_fmpz(r, r, &x.denominator().0, precision as i64);
        })
    }

    operations! {
        add(self, other) = acb_add;
        sub(self, other) = acb_sub;
        mul(self, other) = acb_mul;
        div(self, other) = acb_div;
        /// Returns the principal square root.
        sqrt(self) = acb_sqrt;
        /// Returns exp(πi·self).
        exp_pi_i(self) = acb_exp_pi_i;
    }

    pub(crate) fn contains_zero(&self) -> bool {
        unsafe { flint::acb_contains_zero(self.as_ptr()) != 0 }
    }
}

/// Returns FLINT's sixteen theta constants at the symmetric matrix with the entries τ11, τ12 and τ22, or their squares
/// if `is_squared`. The constant of the characteristic (a, b) has the index 4a + b [FLINT manual]. Tests and the
/// benchmark compare ours with them.
#[cfg(any(test, feature = "benchmark"))]
pub(crate) fn theta_constants(
    tau: &[Complex; 3],
    is_squared: bool,
    precision: usize,
) -> crate::error::Result<[Complex; 16]> {
    let mut entries = [0, 1, 1, 2].map(|k| tau[k].clone());
    let matrix = flint::acb_mat_struct { entries: entries.as_mut_ptr().cast(), r: 2, c: 2, stride: 2 };
    let origin: [Complex; 2] = std::array::from_fn(|_| Complex::with(|_| ()));
    let mut values: [Complex; 16] = std::array::from_fn(|_| Complex::with(|_| ()));
    let target = values.as_mut_ptr().cast();
    super::guarded(|| unsafe {
        flint::acb_theta_all(target, origin.as_ptr().cast(), &matrix, is_squared.into(), precision as i64)
    })?;
    Ok(values)
}
