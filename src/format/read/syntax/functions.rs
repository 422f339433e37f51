//! The functions of Sage, Magma, GP, OSCAR, RECIP and Echidna that build a ring, a polynomial or a curve.

use crate::sys::int::Int;

/// A function that a pasted text may call. Each stands for all the names that the systems have for it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Function {
    /// The call gives the field Q.
    Rationals,
    /// The call gives Z, or with an argument n the ring Z/nZ.
    Integers,
    /// The call gives a finite field, as `GF(q)` does.
    FiniteField,
    /// The call gives an extension of a field F, as Magma's `ext<F | f>` does.
    Extension,
    /// The call gives the generator of a finite field, as GP's `ffgen` does.
    FieldGenerator,
    /// The call gives the ring of polynomials over a base field.
    PolynomialRing,
    /// The call gives the variable of a new polynomial ring, as Sage's `polygen` does.
    RingVariable,
    /// The call gives the generator or variable of a ring, as OSCAR's `gen(F)` and Sage's `.gen()` do.
    Generator,
    /// The call is like `F(13)`, for an F that the text does not define. It gives an element of the finite field that
    /// is named elsewhere.
    ElementOfUnnamedField,
    /// The call gives the number field of a polynomial, or of the numbers D, A, B.
    NumberField,
    /// The call gives the field Q(√d) for its argument d.
    QuadraticField,
    /// The call gives a number field, and may have a flag as its second argument, as GP's `bnfinit` does.
    NumberFieldWithFlag,
    /// The call gives the field Q(ζn) for its argument n.
    CyclotomicField,
    /// The call gives the cyclotomic polynomial Φn for its argument n.
    CyclotomicPolynomial,
    /// The call gives a polynomial from its coefficients, with the constant term first, as GP's `Polrev` and the
    /// `Polynomial` of Magma and OSCAR do.
    FromConstantTerm,
    /// The call gives a polynomial from its coefficients, with the leading term first, as GP's `Pol` does.
    FromLeadingTerm,
    /// The call gives its first argument modulo the second, which is a prime or a polynomial.
    Mod,
    /// The call gives a hyperelliptic curve from f, from f and h, or from an equation.
    Curve,
    /// The call stands for the phrase `value over field`, with these two as its arguments.
    Over,
    /// The call stands for `R(…)` or `R!…`, with R as the first argument.
    Apply,
    /// The call stands for `R[…]`, with R as the first argument. If R is a list, it gives one of its items.
    Adjoin,
}

impl Function {
    /// Returns the function of this name, or `None` if it is not known. Case and underscores do not matter.
    pub(crate) fn named(name: &str) -> Option<Self> {
        Some(match name.replace('_', "").to_lowercase().as_str() {
            "rationals" | "rationalfield" => Self::Rationals,
            "integers" | "integerring" | "zmod" | "integermodring" => Self::Integers,
            "gf" | "finitefield" | "galoisfield" => Self::FiniteField,
            "ext" | "quo" => Self::Extension,
            "ffgen" => Self::FieldGenerator,
            "polynomialring" | "polynomialalgebra" => Self::PolynomialRing,
            "polygen" => Self::RingVariable,
            "gen" => Self::Generator,
            "quadraticfield" => Self::QuadraticField,
            "numberfield" | "cmfield" | "quarticcmfield" => Self::NumberField,
            "nfinit" | "bnfinit" | "polredabs" | "polredbest" => Self::NumberFieldWithFlag,
            "cyclotomicfield" => Self::CyclotomicField,
            "polcyclo" | "cyclotomicpolynomial" | "cyclotomic" => Self::CyclotomicPolynomial,
            "polrev" | "polynomial" => Self::FromConstantTerm,
            "pol" => Self::FromLeadingTerm,
            "mod" => Self::Mod,
            "hyperellipticcurve" | "curve" | "jacobian" => Self::Curve,
            _ => return None,
        })
    }

    /// Returns whether the value of a call is a ring, so that brackets after it apply the ring and are no product.
    pub(super) fn gives_ring(self) -> bool {
        matches!(self, Self::Rationals | Self::Integers | Self::FiniteField | Self::Extension | Self::PolynomialRing)
    }
}

/// Returns the size q from a name of a finite field such as `F7` or `GF9`, or `None` for any other name.
pub(crate) fn size_in_name(name: &str) -> Option<Int> {
    Int::from_digits(name.strip_prefix("GF").or(name.strip_prefix('F'))?, 10)
}
