//! Integers of any size, over FLINT's `fmpz`.

use std::cmp::Ordering;
use std::ffi::CString;
use std::fmt;
use std::ops::{Add, Mul, Neg, Shl, Shr, Sub};

use flint3_sys as flint;
use rand::Rng;

use super::{caches, forward_operator};
use crate::context::Random;

/// An integer of any size. It prints in decimal, and parses from forms such as `2^127-1` or `0xff`.
#[derive(Default)]
#[repr(transparent)]
pub struct Int(pub(super) flint::fmpz);

impl Int {
    pub(crate) const ZERO: Int = Int(0);
    pub(crate) const ONE: Int = Int(1);

    /// Returns the integer that `fill` writes to a fresh `fmpz`.
    pub(super) fn with<T>(fill: impl FnOnce(*mut flint::fmpz) -> T) -> Self {
        let mut value = Self::ZERO;
        fill(&mut value.0);
        if value.is_on_heap() {
            caches::free_at_thread_end();
        }
        value
    }

    /// Returns whether the `fmpz` points to a GMP integer, which its top bits 01 show. Any other is the value itself.
    fn is_on_heap(&self) -> bool {
        self.0 >> 62 == 1
    }

    /// Returns a copy of the live `fmpz` at this address.
    pub(super) fn copy_of(value: *const flint::fmpz) -> Self {
        Self::with(|r| unsafe { flint::fmpz_set(r, value) })
    }

    pub(crate) fn power_of_two(exponent: usize) -> Self {
        &Self::ONE << exponent
    }

    /// Reads digits in base 10 or 16, with an optional minus sign. Returns `None` for any other text.
    pub(crate) fn from_digits(text: &str, base: u32) -> Option<Self> {
        let digits = text.strip_prefix('-').unwrap_or(text);
        if digits.is_empty() || !digits.chars().all(|c| c.is_digit(base)) {
            return None;
        }
        let text = CString::new(text).ok()?;
        Some(Self::with(|r| unsafe { flint::fmpz_set_str(r, text.as_ptr(), base as i32) }))
    }

    /// Returns the non-negative integer with these limbs, the least significant first.
    pub(crate) fn from_limbs(limbs: &[u64]) -> Self {
        if limbs.is_empty() {
            return Self::ZERO;
        }
        Self::with(|r| unsafe { flint::fmpz_set_ui_array(r, limbs.as_ptr(), limbs.len() as i64) })
    }

    /// Returns the integer with these limbs in two's complement, the least significant first.
    pub(crate) fn from_signed_limbs(limbs: &[u64]) -> Self {
        assert!(!limbs.is_empty());
        Self::with(|r| unsafe { flint::fmpz_set_signed_ui_array(r, limbs.as_ptr(), limbs.len() as i64) })
    }

    /// Returns the `count` limbs of the residue modulo 2^(64·count), the least significant first.
    pub(crate) fn to_limbs(&self, count: usize) -> Vec<u64> {
        let mut limbs = vec![0; count];
        if count > 0 {
            let residue = self.low_bits(64 * count);
            unsafe { flint::fmpz_get_ui_array(limbs.as_mut_ptr(), count as i64, &residue.0) };
        }
        limbs
    }

    /// Returns an integer that is uniform in 0..bound, up to a bias of 2^−64.
    pub(crate) fn random_below(bound: &Int, random: &mut Random) -> Self {
        let limbs: Vec<u64> = (0..bound.bits() / 64 + 2).map(|_| random.random()).collect();
        Self::from_limbs(&limbs).modulo(bound)
    }

    pub(crate) fn to_i64(&self) -> Option<i64> {
        unsafe { (flint::fmpz_fits_si(&self.0) != 0).then(|| flint::fmpz_get_si(&self.0)) }
    }

    pub(crate) fn to_usize(&self) -> Option<usize> {
        self.to_i64()?.try_into().ok()
    }

    /// Returns the nearest double, or nearly. The integer must have fewer than 1024 bits.
    pub(crate) fn to_f64(&self) -> f64 {
        unsafe { flint::fmpz_get_d(&self.0) }
    }

    /// Adds a·b to this integer.
    pub(crate) fn add_product(&mut self, a: &Int, b: &Int) {
        unsafe { flint::fmpz_addmul(&mut self.0, &a.0, &b.0) };
        if self.is_on_heap() {
            caches::free_at_thread_end();
        }
    }

    /// Returns the base 2 logarithm of the absolute value, which is −∞ for zero.
    pub(crate) fn log2(&self) -> f64 {
        if self.is_zero() {
            return f64::NEG_INFINITY;
        }
        unsafe { flint::fmpz_dlog(&self.abs().0) / std::f64::consts::LN_2 }
    }

    /// Returns the length of the absolute value in bits.
    pub fn bits(&self) -> usize {
        unsafe { flint::fmpz_bits(&self.0) as usize }
    }

    /// Returns whether the bit of weight 2^index is set, in two's complement.
    pub(crate) fn bit(&self, index: usize) -> bool {
        unsafe { flint::fmpz_tstbit(&self.0, index as u64) != 0 }
    }

    /// Returns the exponent of 2 in this integer, which must not be zero.
    pub(crate) fn twos(&self) -> usize {
        unsafe { flint::fmpz_val2(&self.0) as usize }
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0 == 0
    }

    /// Returns −1, 0 or 1, according to the sign.
    pub(crate) fn sign(&self) -> i64 {
        unsafe { flint::fmpz_sgn(&self.0).into() }
    }

    pub(crate) fn abs(&self) -> Self {
        Self::with(|r| unsafe { flint::fmpz_abs(r, &self.0) })
    }

    pub(crate) fn pow(&self, exponent: usize) -> Self {
        Self::with(|r| unsafe { flint::fmpz_pow_ui(r, &self.0, exponent as u64) })
    }

    /// Returns the residue modulo 2^bits, in 0..2^bits.
    pub(crate) fn low_bits(&self, bits: usize) -> Self {
        Self::with(|r| unsafe { flint::fmpz_fdiv_r_2exp(r, &self.0, bits as u64) })
    }

    /// Returns the residue modulo 2^bits that is nearest to zero.
    pub(crate) fn low_bits_centred(&self, bits: usize) -> Self {
        if self.bit(bits - 1) {
            Self::with(|r| unsafe { flint::fmpz_cdiv_r_2exp(r, &self.0, bits as u64) })
        } else {
            self.low_bits(bits)
        }
    }

    /// Returns the integer nearest to self/2^bits.
    pub(crate) fn round_shift(&self, bits: usize) -> Self {
        if bits == 0 { self.clone() } else { &(&(self >> (bits - 1)) + 1) >> 1 }
    }

    /// Returns self/divisor, rounded down.
    pub(crate) fn div(&self, divisor: &Int) -> Self {
        assert!(!divisor.is_zero(), "division by zero");
        Self::with(|r| unsafe { flint::fmpz_fdiv_q(r, &self.0, &divisor.0) })
    }

    /// Returns self/divisor, rounded to the nearest integer.
    pub(crate) fn div_nearest(&self, divisor: &Int) -> Self {
        (self * 2 + divisor).div(&(divisor * 2))
    }

    /// Returns the residue in 0..|modulus|.
    pub(crate) fn modulo(&self, modulus: &Int) -> Self {
        assert!(!modulus.is_zero(), "division by zero");
        Self::with(|r| unsafe { flint::fmpz_mod(r, &self.0, &modulus.0) })
    }

    /// Returns the residue in 0..modulus, for a modulus of one word.
    pub(crate) fn residue(&self, modulus: u64) -> u64 {
        assert!(modulus != 0, "division by zero");
        unsafe { flint::fmpz_fdiv_ui(&self.0, modulus) }
    }

    /// Returns whether this integer divides `multiple`.
    pub(crate) fn divides(&self, multiple: &Int) -> bool {
        unsafe { flint::fmpz_divisible(&multiple.0, &self.0) != 0 }
    }

    pub(crate) fn gcd(&self, other: &Int) -> Self {
        Self::with(|r| unsafe { flint::fmpz_gcd(r, &self.0, &other.0) })
    }

    pub(crate) fn lcm(&self, other: &Int) -> Self {
        Self::with(|r| unsafe { flint::fmpz_lcm(r, &self.0, &other.0) })
    }

    /// Returns the exponent of `prime` in this integer, and the cofactor. Zero gives (0, 0).
    pub(crate) fn remove(&self, prime: &Int) -> (usize, Self) {
        assert!(*prime > 1, "only a factor above 1 can be removed");
        let mut rest = Self::ZERO;
        let exponent = unsafe { flint::fmpz_remove(&mut rest.0, &self.0, &prime.0) };
        (exponent as usize, rest)
    }

    /// Returns the `degree`-th root of the absolute value, rounded down.
    pub(crate) fn root(&self, degree: usize) -> Self {
        assert!(degree > 0);
        Self::with(|r| unsafe { flint::fmpz_root(r, &self.abs().0, degree as i64) })
    }

    /// Returns the non-negative square root, or `None` if this integer is no square.
    pub(crate) fn exact_sqrt(&self) -> Option<Self> {
        Some(self.root(2)).filter(|root| root * root == *self)
    }

    /// Returns the inverse modulo `modulus`, or `None` if the two have a common factor.
    pub(crate) fn inverse_mod(&self, modulus: &Int) -> Option<Self> {
        assert!(!modulus.is_zero(), "division by zero");
        let mut inverse = Self::ZERO;
        (unsafe { flint::fmpz_invmod(&mut inverse.0, &self.0, &modulus.0) } != 0).then_some(inverse)
    }

    /// Returns self^exponent modulo a positive `modulus`, for an exponent that is not negative.
    pub(crate) fn pow_mod(&self, exponent: &Int, modulus: &Int) -> Self {
        assert!(modulus.sign() > 0 && exponent.sign() >= 0);
        Self::with(|r| unsafe { flint::fmpz_powm(r, &self.0, &exponent.0, &modulus.0) })
    }

    /// Returns the lesser square root modulo `prime`, or `None` if there is none.
    pub(crate) fn sqrt_mod_prime(&self, prime: &Int) -> Option<Self> {
        let square = self.modulo(prime);
        let mut root = Self::ZERO;
        let found = unsafe { flint::fmpz_sqrtmod(&mut root.0, &square.0, &prime.0) } != 0;
        found.then(|| (prime - &root).min(root))
    }

    /// Returns the Kronecker symbol (self/modulus).
    pub(crate) fn kronecker(&self, modulus: &Int) -> i64 {
        unsafe { flint::fmpz_kronecker(&self.0, &modulus.0).into() }
    }
}

impl Drop for Int {
    fn drop(&mut self) {
        if self.is_on_heap() {
            unsafe { flint::fmpz_clear(&mut self.0) }
        }
    }
}

impl Clone for Int {
    fn clone(&self) -> Self {
        Self::copy_of(&self.0)
    }
}

impl From<i64> for Int {
    fn from(value: i64) -> Self {
        Self::with(|r| unsafe { flint::fmpz_set_si(r, value) })
    }
}

impl From<i32> for Int {
    fn from(value: i32) -> Self {
        Self(value.into())
    }
}

impl From<u64> for Int {
    fn from(value: u64) -> Self {
        Self::with(|r| unsafe { flint::fmpz_set_ui(r, value) })
    }
}

impl From<usize> for Int {
    fn from(value: usize) -> Self {
        Self::from(value as u64)
    }
}

impl PartialEq for Int {
    fn eq(&self, other: &Self) -> bool {
        unsafe { flint::fmpz_equal(&self.0, &other.0) != 0 }
    }
}

impl Eq for Int {}

impl Ord for Int {
    fn cmp(&self, other: &Self) -> Ordering {
        unsafe { flint::fmpz_cmp(&self.0, &other.0) }.cmp(&0)
    }
}

impl PartialOrd for Int {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq<i64> for Int {
    fn eq(&self, other: &i64) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd<i64> for Int {
    fn partial_cmp(&self, other: &i64) -> Option<Ordering> {
        Some(unsafe { flint::fmpz_cmp_si(&self.0, *other) }.cmp(&0))
    }
}

impl std::hash::Hash for Int {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.residue((1 << 61) - 1).hash(state);
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        caches::free_at_thread_end();
        // Room for a sign and the terminator; the size may be one too large.
        let mut text = vec![0u8; unsafe { flint::fmpz_sizeinbase(&self.0, 10) } + 2];
        unsafe { flint::fmpz_get_str(text.as_mut_ptr().cast(), 10, &self.0) };
        f.pad(std::str::from_utf8(&text).map_err(|_| fmt::Error)?.trim_end_matches('\0'))
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Defines an operator by two functions of FLINT: `$big` for two integers, and `$small` for an integer and an `i64`.
macro_rules! operator {
    ($trait:ident, $method:ident, $big:ident, $small:ident) => {
        impl $trait<&Int> for &Int {
            type Output = Int;
            fn $method(self, other: &Int) -> Int {
                Int::with(|r| unsafe { flint::$big(r, &self.0, &other.0) })
            }
        }
        impl $trait<i64> for &Int {
            type Output = Int;
            fn $method(self, other: i64) -> Int {
                Int::with(|r| unsafe { flint::$small(r, &self.0, other) })
            }
        }
        impl $trait<i64> for Int {
            type Output = Int;
            fn $method(self, other: i64) -> Int {
                $trait::$method(&self, other)
            }
        }
        forward_operator!([] Int, $trait, $method);
    };
}
operator!(Add, add, fmpz_add, fmpz_add_si);
operator!(Sub, sub, fmpz_sub, fmpz_sub_si);
operator!(Mul, mul, fmpz_mul, fmpz_mul_si);

impl Neg for &Int {
    type Output = Int;
    fn neg(self) -> Int {
        Int::with(|r| unsafe { flint::fmpz_neg(r, &self.0) })
    }
}

impl Neg for Int {
    type Output = Int;
    fn neg(self) -> Int {
        -&self
    }
}

impl Shl<usize> for &Int {
    type Output = Int;
    fn shl(self, bits: usize) -> Int {
        Int::with(|r| unsafe { flint::fmpz_mul_2exp(r, &self.0, bits as u64) })
    }
}

impl Shr<usize> for &Int {
    type Output = Int;
    fn shr(self, bits: usize) -> Int {
        Int::with(|r| unsafe { flint::fmpz_fdiv_q_2exp(r, &self.0, bits as u64) })
    }
}

impl std::iter::Sum for Int {
    fn sum<I: Iterator<Item = Int>>(terms: I) -> Int {
        terms.fold(Int::ZERO, |sum, term| sum + term)
    }
}

impl std::iter::Product for Int {
    /// Multiplies in a balanced tree.
    fn product<I: Iterator<Item = Int>>(factors: I) -> Int {
        fn tree(factors: &[Int]) -> Int {
            match factors {
                [] => Int::ONE,
                [single] => single.clone(),
                _ => tree(&factors[..factors.len() / 2]) * tree(&factors[factors.len() / 2..]),
            }
        }
        tree(&factors.collect::<Vec<_>>())
    }
}
