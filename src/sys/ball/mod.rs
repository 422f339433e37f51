//! Ball arithmetic, over FLINT's `arb` and `acb`.

pub(crate) mod magnitude;
pub(crate) mod real;

use flint3_sys as flint;

use super::int::Int;
use super::rational::Rational;
use magnitude::Magnitude;

/// A real ball.
#[repr(transparent)]
pub(crate) struct Real(pub(super) flint::arb_struct);

// SAFETY: a ball owns its limbs, and FLINT only reads through `const` pointers.
unsafe impl Send for Real {}
unsafe impl Sync for Real {}

impl Real {
    pub(crate) fn zero() -> Self {
        super::caches::free_at_thread_end();
        let mut raw = flint::arb_struct::default();
        unsafe { flint::arb_init(&mut raw) };
        Self(raw)
    }

    /// The ball around mantissa·2^exponent.
    pub(crate) fn new(mantissa: &Int, exponent: i64, radius: Magnitude) -> Self {
        let mut ball = Self::zero();
        unsafe {
            flint::arb_set_fmpz_2exp(&mut ball.0, &mantissa.0, &Int::from(exponent).0);
            flint::mag_set(&mut ball.0.rad, radius.as_ptr());
        }
        ball
    }

    /// The midpoint times 2^shift, rounded toward zero, unless the ball is infinite.
    pub(crate) fn to_fixed(&self, shift: i64) -> Option<Int> {
        unsafe {
            (flint::arb_is_finite(&self.0) != 0)
                .then(|| Int::with(|r| flint::arf_get_fmpz_fixed_si(r, &self.0.mid, -shift)))
        }
    }

    pub(crate) fn radius(&self) -> Magnitude {
        Magnitude::with(|r| unsafe { flint::mag_set(r, &self.0.rad) })
    }

    /// A bound on all numbers in the ball.
    pub(crate) fn magnitude(&self) -> Magnitude {
        Magnitude::with(|r| unsafe { flint::arb_get_mag(r, &self.0) })
    }

    #[cfg(test)]
    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        unsafe { flint::arb_overlaps(&self.0, &other.0) != 0 }
    }

    /// The sign of all numbers in the ball, unless it holds zero.
    pub(crate) fn sign(&self) -> Option<i64> {
        Some(unsafe { flint::arb_sgn_nonzero(&self.0) }.into()).filter(|&sign| sign != 0)
    }

    /// Midpoint and radius as (mantissa, exponent) pairs: the content of the ball, if it is finite.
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

    pub(crate) fn from_parts(parts: Option<&[Int; 4]>) -> Self {
        let mut ball = Self::zero();
        let Some([m, e, r, f]) = parts else {
            unsafe { flint::arb_indeterminate(&mut ball.0) };
            return ball;
        };
        unsafe {
            flint::arb_set_fmpz_2exp(&mut ball.0, &m.0, &e.0);
            flint::mag_set_fmpz_2exp_fmpz(&mut ball.0.rad, &r.0, &f.0);
        }
        ball
    }
}

impl Clone for Real {
    fn clone(&self) -> Self {
        let mut copy = Self::zero();
        unsafe { flint::arb_set(&mut copy.0, &self.0) };
        copy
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

macro_rules! binary {
    ($name:ident, $function:ident) => {
        pub(crate) fn $name(&self, other: &Self, precision: usize) -> Self {
            Self::with(|r| unsafe { flint::$function(r, self.as_ptr(), other.as_ptr(), precision as i64) })
        }
    };
}

impl Complex {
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

    binary!(add, acb_add);
    binary!(sub, acb_sub);
    binary!(mul, acb_mul);
    binary!(div, acb_div);

    /// The principal square root.
    pub(crate) fn sqrt(&self, precision: usize) -> Self {
        Self::with(|r| unsafe { flint::acb_sqrt(r, self.as_ptr(), precision as i64) })
    }

    /// exp(πi·self).
    pub(crate) fn exp_pi_i(&self, precision: usize) -> Self {
        Self::with(|r| unsafe { flint::acb_exp_pi_i(r, self.as_ptr(), precision as i64) })
    }

    pub(crate) fn contains_zero(&self) -> bool {
        unsafe { flint::acb_contains_zero(self.as_ptr()) != 0 }
    }
}

/// FLINT's theta constants at a symmetric matrix with the entries τ11, τ12 and τ22, or their squares. That of the
/// characteristic (a, b) has the index 4a + b [FLINT manual]. Tests and the benchmark compare ours with them.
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
