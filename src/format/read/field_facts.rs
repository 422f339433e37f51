//! What a text or an option says about a base field, and whether two such statements agree.

use std::fmt;

use crate::arith::finite::PrimeField;
use crate::arith::poly::Poly;
use crate::arith::ring::{Q, Ring};
use crate::error::{Result, ensure, error};
use crate::sys::int::Int;

/// A finite field may have at most this degree over its prime field.
pub(super) const MAX_DEGREE: usize = 256;
/// The size of a finite field may have at most this many bits.
pub(super) const MAX_BITS: usize = 4096;

/// This message refuses a curve, or a list of invariants, over a number field.
pub(super) const NO_NUMBER_FIELDS: &str =
    "the base field must be Q or a finite field; number fields are not supported as base fields";

/// The facts that a text or an option states about a base field. Each may be missing: `Mod(1, 7)` states only the
/// characteristic, and `GF(7)` the degree too.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct FieldFacts {
    /// This is the stated characteristic, which is 0 for Q. It has not been tested to be prime.
    pub(crate) characteristic: Option<Int>,
    /// This is the stated degree over the prime field.
    pub(crate) degree: Option<usize>,
    /// This is the stated minimal polynomial of the generator, before any reduction modulo the characteristic.
    pub(crate) modulus: Option<Poly<Q>>,
    /// This says whether the generator comes from GP's `ffgen`, whose default modulus is not Conway's.
    pub(super) is_from_gp: bool,
    /// This says whether the text writes `F(13)` without defining F. Something else must then name a finite field.
    pub(super) is_unnamed_finite: bool,
    /// The text declares this name for the generator, such as the `a` of `F.<a> = GF(49)`.
    pub(super) generator: Option<String>,
}

/// Returns the monic image of `modulus` over F_p. Fails if p divides a denominator, or if the degree would drop.
pub(super) fn reduced(modulus: &Poly<Q>, p: &Int) -> Result<Poly<PrimeField>> {
    let base = PrimeField::new(p);
    let coefficients: Option<Vec<_>> = modulus.value.iter().map(|c| base.fraction(c)).collect();
    let image =
        Poly::new(&base, coefficients.ok_or_else(|| error!(Input, "{p} divides a denominator of the modulus"))?);
    ensure!(image.degree() > 0, Input, "the modulus is constant modulo {p}; write a polynomial such as t^3+t+1");
    let is_unit = image.degree() == modulus.degree() && image.leading().inverse().is_some();
    ensure!(is_unit, Input, "the leading coefficient of the modulus is not a unit modulo {p}");
    Ok(image.monic())
}

impl FieldFacts {
    /// Returns the facts that state the field Q.
    pub(super) fn rationals() -> Self {
        Self { characteristic: Some(Int::ZERO), degree: Some(1), ..Self::default() }
    }

    /// Returns the facts that state only the characteristic p > 1. Whether p is prime is tested later, and only once.
    pub(super) fn of_characteristic(p: Int) -> Result<Self> {
        ensure!(p > 1, Input, "{p:.40} is not prime");
        Ok(Self { characteristic: Some(p), ..Self::default() })
    }

    /// Returns these facts with the given degree, which must be between 1 and [`MAX_DEGREE`].
    pub(super) fn of_degree(self, degree: &Int) -> Result<Self> {
        let degree = degree.to_usize().filter(|n| (1..=MAX_DEGREE).contains(n));
        ensure!(
            degree.is_some(),
            Input,
            "the degree of a finite field must be between 1 and the limit of {MAX_DEGREE}"
        );
        Ok(Self { degree, ..self })
    }

    /// Returns the facts that state the field of q elements: q = pⁿ with the greatest n. Whether p is prime is tested
    /// later.
    pub(crate) fn of_size(q: &Int) -> Result<Self> {
        ensure!(q.bits() <= MAX_BITS, Input, "the field is above the limit of {MAX_BITS} bits");
        let mut p = q.clone();
        let mut degree = 1;
        let mut exponent = 2;
        while exponent <= p.bits() {
            let root = p.root(exponent);
            if root.pow(exponent) == p {
                p = root;
                degree *= exponent;
            } else {
                exponent += 1;
            }
        }
        Self::of_characteristic(p)?.of_degree(&degree.into())
    }

    /// Returns the facts that state this modulus and its degree, but no characteristic. Fails for a constant modulus.
    pub(super) fn of_modulus(modulus: Poly<Q>) -> Result<Self> {
        ensure!(
            modulus.degree() > 0,
            Input,
            "the modulus is constant; write a polynomial such as t^3+t+1, or a field such as GF(2^9)"
        );
        Ok(Self { degree: Some(modulus.degree()), modulus: Some(modulus), ..Self::default() })
    }

    /// Returns whether a positive characteristic is stated.
    pub(super) fn is_finite(&self) -> bool {
        self.characteristic.as_ref().is_some_and(|p| !p.is_zero())
    }

    /// Returns whether the field may be Q: nothing states a finite field or a modulus.
    pub(super) fn allows_rationals(&self) -> bool {
        !self.is_finite() && self.modulus.is_none() && !self.is_unnamed_finite
    }

    /// Returns the facts of `self` and `other` together, and fails if they contradict each other.
    pub(super) fn and(&self, other: &Self) -> Result<Self> {
        fn agree<T: PartialEq>(a: &Option<T>, b: &Option<T>) -> bool {
            a.is_none() || b.is_none() || a == b
        }
        ensure!(
            agree(&self.characteristic, &other.characteristic) && agree(&self.degree, &other.degree),
            Input,
            "two different base fields are named: {self} and {other}"
        );
        let both = Self {
            characteristic: self.characteristic.clone().or_else(|| other.characteristic.clone()),
            degree: self.degree.or(other.degree),
            modulus: self.modulus.clone().or_else(|| other.modulus.clone()),
            is_from_gp: self.is_from_gp || other.is_from_gp,
            is_unnamed_finite: self.is_unnamed_finite || other.is_unnamed_finite,
            generator: self.generator.clone().or_else(|| other.generator.clone()),
        };
        if let (Some(first), Some(second)) = (&self.modulus, &other.modulus)
            && first != second
        {
            let is_same = match both.characteristic.as_ref().filter(|_| both.is_finite()) {
                Some(p) => reduced(first, p)? == reduced(second, p)?,
                None => false,
            };
            ensure!(is_same, Input, "two different moduli are named for the base field");
        }
        Ok(both)
    }
}

impl fmt::Display for FieldFacts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.characteristic, self.degree) {
            (Some(p), _) if p.is_zero() => write!(f, "Q"),
            (Some(p), Some(1)) => write!(f, "GF({p:.40})"),
            (Some(p), Some(n)) => write!(f, "GF({p:.40}^{n})"),
            (Some(p), None) => write!(f, "one of characteristic {p:.40}"),
            (None, None) if self.is_unnamed_finite => write!(f, "one that it does not define"),
            (None, degree) => write!(f, "that of a modulus of degree {}", degree.unwrap_or(1)),
        }
    }
}
