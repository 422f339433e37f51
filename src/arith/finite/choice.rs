//! The choice of a type for a finite field that is known only at run time.
//!
//! Algorithms are generic in the field. [`AnyField::new`] picks the type, and [`with_field!`] runs an algorithm in it.
//! All the types number the elements of F_p[t]/(m) alike, by Σ c_i·t^i ↦ Σ c_i·p^i, so they draw the same random
//! elements.
//!
//! A field of odd characteristic has three types. An [`Extension`] could hold any such field. But a [`WordField`] is
//! nearly twice as fast, and over F_p a [`PrimeField`] gains as much again. Times of the whole program on one core:
//!
//! | job | chosen type | more general type |
//! |---|---|---|
//! | count points over F_100003 | [`PrimeField`], 0.07 s | [`WordField`] of degree 1, 0.12 s |
//! | reconstruct over F_(p⁶) | [`WordField`], p = 2⁶³ − 25, 0.035 s | [`Extension`], p = 2⁶³ + 29, 0.067 s |

use super::PrimeField;
use super::binary::BinaryField;
use super::word_field::WordField;
use crate::arith::extension::Extension;
use crate::arith::ground_field::Presented;
use crate::sys::int::Int;

/// A finite field, in the type that serves it best.
#[derive(Clone)]
pub(crate) enum AnyField {
    /// A field of characteristic 2, of any degree.
    Binary(BinaryField),
    /// The field F_p, for an odd prime p.
    Prime(PrimeField),
    /// A field F_p[t]/(m), for an odd prime p below 2⁶³.
    Word(WordField),
    /// A field F_p[t]/(m), for a prime p above 2⁶³.
    Extension(Extension<PrimeField>),
}

impl AnyField {
    /// Returns the field F_p[t]/(m), or F_p if there is no modulus. The modulus lists the coefficients of the monic
    /// irreducible polynomial m from the constant term, each from 0 to p − 1.
    pub(crate) fn new(p: &Int, modulus: Option<&[Int]>) -> Self {
        match modulus {
            None if *p == 2 => Self::Binary(BinaryField::of_degree(1)),
            None => Self::Prime(PrimeField::new(p)),
            Some(modulus) if *p == 2 => Self::Binary(BinaryField::from_modulus(p, modulus)),
            Some(modulus) => match WordField::new(p, modulus) {
                Some(field) => Self::Word(field),
                None => Self::Extension(Extension::from_modulus(p, modulus)),
            },
        }
    }
}

/// Evaluates `body`, in which `field` is a reference to the field that a borrowed [`AnyField`] holds.
///
/// The body is compiled once for each type of field, and so is every generic function that it calls.
macro_rules! with_field {
    ($any:expr, |$field:ident| $body:expr) => {
        match $any {
            $crate::arith::finite::choice::AnyField::Binary($field) => $body,
            $crate::arith::finite::choice::AnyField::Prime($field) => $body,
            $crate::arith::finite::choice::AnyField::Word($field) => $body,
            $crate::arith::finite::choice::AnyField::Extension($field) => $body,
        }
    };
}
pub(crate) use with_field;
