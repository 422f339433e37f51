//! The functions of Sage, Magma, GP, OSCAR, RECIP and Echidna that build a ring, a polynomial or a curve.

use crate::sys::int::Int;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Function {
    Rationals,
    /// Z, or with an argument Z/nZ.
    Integers,
    FiniteField,
    /// Magma's `ext<F | f>`.
    Extension,
    /// GP's `ffgen`.
    FieldGenerator,
    PolynomialRing,
    /// Sage's `polygen`.
    RingVariable,
    /// OSCAR's `gen(F)`, and Sage's `.gen()`.
    Generator,
    /// `F(13)` for an F that the text does not define: an element of the finite field that is named elsewhere.
    ElementOfUnnamedField,
    NumberField,
    QuadraticField,
    /// GP's `bnfinit` and its kin, whose second argument is a flag.
    NumberFieldWithFlag,
    CyclotomicField,
    CyclotomicPolynomial,
    /// GP's `Polrev`, and Magma's and OSCAR's `Polynomial`.
    FromConstantTerm,
    /// GP's `Pol`.
    FromLeadingTerm,
    Mod,
    Curve,
    /// `value over field`.
    Over,
    /// `R(…)` or `R!…`, with R as the first argument.
    Apply,
    /// `R[…]`, with R as the first argument. If R is a list, this is one of its items.
    Adjoin,
}

impl Function {
    /// Case and underscores do not matter.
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

    pub(super) fn gives_ring(self) -> bool {
        matches!(self, Self::Rationals | Self::Integers | Self::FiniteField | Self::Extension | Self::PolynomialRing)
    }
}

/// The q of a name such as F_q.
pub(crate) fn size_in_name(name: &str) -> Option<Int> {
    Int::from_digits(name.strip_prefix("GF").or(name.strip_prefix('F'))?, 10)
}
