//! Imaginary quadratic orders: class number, size of the class polynomial, and Frobenius at 2.

use std::f64::consts::{LN_2, PI};

use crate::error::{Result, ensure};
use crate::sys::int::Int;

/// The largest absolute value of a discriminant that is accepted. Its class polynomial takes some hundreds of
/// megabytes.
const MAX_DISCRIMINANT: i64 = 100_000_000;

/// The largest d for which curves over F_(2^d) are searched. This d is the order of a prime above 2 in the class group.
pub(super) const MAX_DEGREE: usize = 24;

/// An imaginary quadratic order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct QuadraticOrder {
    pub(crate) discriminant: i64,
    pub(crate) class_number: usize,
    /// The estimated bits of the coefficients of the Hilbert class polynomial. It is π·√|D|·Σ 1/a, over the reduced
    /// forms (a, b, c) and divided by log 2 [Cohen 1996, p. 416].
    pub(crate) height: usize,
}

/// The Frobenius π = (t + v·√D)/2 of the ordinary curves in characteristic 2 with CM by an order of discriminant D, up
/// to sign. Its norm is 2^d, with d as small as possible.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct TwoAdicFrobenius {
    /// The degree d of the field F_(2^d) of the curves.
    pub(super) degree: usize,
    /// The trace t of π, with the sign that makes it positive.
    pub(super) trace: i64,
    /// The index v of `Z[π]` in the order.
    pub(super) conductor: i64,
}

/// A primitive binary quadratic form a·x² + b·x·y + c·y² with 0 ≤ b ≤ a ≤ c. It also stands for its inverse (a, −b, c).
pub(super) struct ReducedForm {
    pub(super) a: i64,
    pub(super) b: i64,
    c: i64,
}

impl ReducedForm {
    /// Returns whether the form is equivalent to its inverse (a, −b, c).
    pub(super) fn is_ambiguous(&self) -> bool {
        self.b == 0 || self.a == self.b || self.a == self.c
    }
}

/// Returns all primitive reduced forms (a, b, c) with b ≥ 0 whose discriminant b² − 4ac is the given negative one.
pub(super) fn reduced_forms(discriminant: i64) -> Vec<ReducedForm> {
    let mut forms = Vec::new();
    for b in (discriminant & 1..=(-discriminant / 3).isqrt()).step_by(2) {
        let ac = (b * b - discriminant) / 4;
        forms.extend((b.max(1)..=ac.isqrt()).filter(|a| ac % a == 0).map(|a| ReducedForm { a, b, c: ac / a }));
    }
    forms.retain(|form| Int::from(form.a).gcd(&form.b.into()).gcd(&form.c.into()) == 1);
    forms
}

impl QuadraticOrder {
    /// Returns the order of this discriminant, whose class number it finds by listing the reduced forms. Fails with
    /// `Input` unless the number is a negative discriminant of absolute value at most [`MAX_DISCRIMINANT`].
    pub(crate) fn new(discriminant: &Int) -> Result<Self> {
        ensure!(
            discriminant.sign() < 0 && discriminant.residue(4) < 2,
            Input,
            "{discriminant:.40} is not a discriminant: it must be negative, and 0 or 1 modulo 4"
        );
        ensure!(*discriminant >= -MAX_DISCRIMINANT, Input, "|D| is above the limit of {MAX_DISCRIMINANT}");
        let discriminant = discriminant.to_i64().unwrap_or(-MAX_DISCRIMINANT);
        let forms = reduced_forms(discriminant);
        let count = |form: &ReducedForm| if form.is_ambiguous() { 1 } else { 2 };
        let class_number = forms.iter().map(count).sum();
        let sum_of_inverses: f64 = forms.iter().map(|form| count(form) as f64 / form.a as f64).sum();
        let height = PI * (-discriminant as f64).sqrt() * sum_of_inverses / LN_2;
        Ok(Self { discriminant, class_number, height: height as usize })
    }

    /// Returns whether the 2-adic engine applies to this order and is expected to be faster than the analytic one.
    ///
    /// The estimates are in seconds on one thread. Their constants are fitted to timings, and no polynomial depends on
    /// them.
    pub(crate) fn is_faster_two_adically(&self) -> bool {
        let Some(pi) = self.frobenius_at_two() else { return false };
        let degree = self.class_number as f64;
        let bits = self.height as f64;
        let point_counts = 4e-8 * 2f64.powi(pi.degree as i32);
        let torsion_tests = 1e-3 * degree * (pi.conductor.pow(2) - 1) as f64 / pi.degree as f64;
        let search = point_counts + torsion_tests;
        let lifts = degree * (2.5e-4 + 2e-9 * bits * bits.log2());
        let analytic = degree * (1e-4 + 3.4e-9 * bits * bits.log2());
        4e-3 + search + lifts < analytic
    }

    /// Returns the Frobenius of the ordinary curves in characteristic 2 with CM by this order. Returns `None` unless 2
    /// splits, into primes whose order in the class group is at most [`MAX_DEGREE`].
    pub(super) fn frobenius_at_two(&self) -> Option<TwoAdicFrobenius> {
        if self.discriminant.rem_euclid(8) != 1 {
            return None;
        }
        for degree in 1..=MAX_DEGREE {
            for conductor in (1..).step_by(2) {
                // t² = 4·2^d + v²·D
                let square = (4i64 << degree) + self.discriminant * conductor * conductor;
                if square <= 0 {
                    break;
                }
                let trace = square.isqrt();
                if trace * trace == square {
                    return Some(TwoAdicFrobenius { degree, trace, conductor });
                }
            }
        }
        None
    }
}
