//! Numbers, CM fields and Weil polynomials, from the text that a user typed or pasted.

use std::str::FromStr;

use super::evaluate::{WORKING_DEGREE, integer, univariate};
use super::lmfdb_labels::{isogeny_class, refuse_label};
use super::paste::{Paste, Role};
use super::radicals::minimal_polynomial;
use super::syntax::expression::{Expression, Kind};
use super::syntax::tokens::stem;
use crate::arith::poly::Poly;
use crate::arith::ring::Q;
use crate::cm::{CmField, Frobenius};
use crate::cm_curves::zeta8;
use crate::error::{Error, Result, bail, ensure, error};
use crate::sys::int::Int;

pub(crate) use super::numbers::prime_power; // ALIAS

/// The numbers D, A, B or A, B. Each may have its letter, as in `A = 46`.
fn invariants_of_field(paste: &Paste, items: &[Expression]) -> Result<Vec<Int>> {
    let count = items.len();
    ensure!((2..=3).contains(&count), Input, "expected D,A,B or A,B or five coefficients, but found {count} items");
    let number = |(item, letter): (&Expression, &&str)| match item.labelled() {
        Some((label, value)) if label.eq_ignore_ascii_case(letter) => integer(&paste.source, value),
        Some(_) => Err(paste.source.error(item.position, format!("expected {letter}"))),
        None => integer(&paste.source, item),
    };
    items.iter().zip(&["D", "A", "B"][3 - count..]).map(number).collect()
}

/// What a text says of a number field.
pub(crate) enum FieldDefinition {
    /// That of x⁴ + A·x² + B, perhaps with the D of its real subfield.
    Even {
        d: Option<Int>,
        a: Int,
        b: Int,
    },
    Polynomial(Poly<Q>),
    Frobenius(Frobenius),
}

impl FieldDefinition {
    pub(crate) fn read(text: &str) -> Result<Self> {
        if let Some(frobenius) = isogeny_class(text)? {
            return Ok(Self::Frobenius(frobenius));
        }
        refuse_label(text)?;
        let paste = Paste::new(text)?;
        let Paste { source, formula, field, .. } = &paste;
        // GP's Mod(x, f).
        if let Some(modulus) = &field.modulus
            && matches!(formula.kind, Kind::Generator)
            && !field.is_finite()
        {
            return Ok(Self::Polynomial(modulus.clone()));
        }
        paste.require_over_q(Role::NumberField, "a number field")?;
        match &formula.kind {
            Kind::List(items) if items.len() != 5 => {
                let mut numbers = invariants_of_field(&paste, items)?;
                let b = numbers.remove(items.len() - 1);
                let a = numbers.remove(items.len() - 2);
                Ok(Self::Even { d: numbers.pop(), a, b })
            }
            Kind::Name(name) if stem(name).eq_ignore_ascii_case("zeta") && stem(name) != name => {
                Self::read(&format!("CyclotomicField({})", &name[stem(name).len()..]))
            }
            _ if formula.any(&mut is_radical) => Ok(Self::Polynomial(minimal_polynomial(source, formula)?)),
            _ => Ok(Self::Polynomial(univariate(source, formula, WORKING_DEGREE)?)),
        }
    }

    /// Whether the field is Q(ζ8), whose real subfield has the discriminant 8.
    pub(crate) fn is_zeta8(&self) -> Result<bool> {
        zeta8::is_field_of(&match self {
            Self::Even { d: Some(d), .. } if *d != 8 && *d != 2 => return Ok(false),
            Self::Even { a, b, .. } => Poly::from_ints(&Q, &[b.clone(), Int::ZERO, a.clone(), Int::ZERO, Int::ONE]),
            Self::Polynomial(f) => f.clone(),
            Self::Frobenius(frobenius) => Poly::from_ints(&Q, &frobenius.coefficients()),
        })
    }

    pub(crate) fn cm_field(&self) -> Result<CmField> {
        match self {
            Self::Even { d: given, a, b } => {
                let field = CmField::new(a.clone(), b.clone())?;
                let [d, ..] = field.dab();
                if let Some(given) = given.as_ref().filter(|&given| *given != d && given * 4 != d) {
                    bail!(Input, "D = {given:.40} does not fit A and B: the real subfield has discriminant {d}");
                }
                Ok(field)
            }
            Self::Polynomial(f) => CmField::from_polynomial(f),
            Self::Frobenius(frobenius) => frobenius.field(),
        }
    }
}

impl FromStr for CmField {
    type Err = Error;

    /// Reads `D,A,B` or `A,B` for x⁴ + Ax² + B, a quartic polynomial or its five coefficients, a generator such
    /// as `i*sqrt(23+4*sqrt(5))` or `zeta5`, the LMFDB's label of an isogeny class, or what Sage, Magma, GP and
    /// OSCAR take and print for a number field.
    fn from_str(text: &str) -> Result<Self> {
        FieldDefinition::read(text)?.cm_field()
    }
}

fn is_radical(expression: &Expression) -> bool {
    match &expression.kind {
        Kind::Power(parts) => {
            matches!(&parts[1].kind, Kind::Product(factors) if factors.iter().any(|(divides, _)| *divides))
        }
        kind => matches!(kind, Kind::Sqrt(_)),
    }
}

/// A Frobenius polynomial, or its reverse, the L-polynomial. Only the first is monic, so they cannot be confused.
fn frobenius_polynomial(text: &str) -> Result<Frobenius> {
    refuse_label(text)?;
    let paste = Paste::new(text)?;
    paste.require_over_q(Role::NumberField, "a polynomial")?;
    frobenius_or_reverse(univariate(&paste.source, &paste.formula, WORKING_DEGREE)?.to_ints().unwrap_or_default())
}

fn frobenius_or_reverse(mut coefficients: Vec<Int>) -> Result<Frobenius> {
    if coefficients.first() == Some(&Int::ONE) {
        coefficients.reverse();
    }
    Frobenius::from_coefficients(&coefficients).ok_or_else(|| {
        error!(
            Input,
            "not a Weil polynomial: it must be x^4 + a*x^3 + b*x^2 + q*a*x + q^2, with all roots of size sqrt(q), \
             or the reverse of that"
        )
    })
}

/// A Weil polynomial over a finite field: as it is, as an L-polynomial, or by its label in the LMFDB.
pub(crate) fn weil_polynomial(text: &str) -> Result<Frobenius> {
    let frobenius = isogeny_class(text).transpose().unwrap_or_else(|| frobenius_polynomial(text));
    over_finite_field(frobenius.map_err(|error| error.at("Weil polynomial"))?)
}

/// The same, from its coefficients.
pub(crate) fn weil_coefficients(coefficients: &[Int]) -> Result<Frobenius> {
    over_finite_field(frobenius_or_reverse(coefficients.to_vec())?)
}

fn over_finite_field(frobenius: Frobenius) -> Result<Frobenius> {
    if let Err(cause) = prime_power(&frobenius.q) {
        bail!(Input, "{cause}; the Weil polynomial must be that of a curve over a finite field");
    }
    Ok(frobenius)
}
