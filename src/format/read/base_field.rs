//! From what the options and a text say about a base field to its prime and its modulus.
//!
//! The statements are gathered in a [`Description`]. That is then checked and completed to a [`Presentation`], and a
//! modulus is chosen by a fixed rule if an extension field has none.

use super::evaluate::{integer, univariate};
use super::field_facts::{FieldFacts, MAX_BITS, MAX_DEGREE, reduced};
use super::paste::{Paste, Role};
use super::syntax::Kind;
use crate::arith::finite::PrimeField;
use crate::arith::poly::Poly;
use crate::arith::ring::Q;
use crate::cm_curves::base::GeneratorName;
use crate::curve::orders::limits::check_prime;
use crate::error::{Result, bail, ensure, error};
use crate::results::base_field::ModulusChoice;
use crate::sys::finite::conway::conway_polynomial;
use crate::sys::finite::modular::ModularPolynomial;
use crate::sys::int::Int;

/// Where the modulus of a base field comes from.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Origin {
    /// The user gave the modulus, or the field needs none.
    Given,
    /// No modulus was given, and the Conway polynomial was chosen.
    Conway,
    /// No modulus was given, and the result of [`first_irreducible`] was chosen.
    First,
}

/// All that the options and the text say about the base field, before it is checked and completed.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Description {
    /// These are the stated characteristic, degree and modulus.
    pub(super) field: FieldFacts,
    /// The user wrote the modulus in a variable of this name, or declared it as the generator.
    pub(crate) variable: Option<String>,
    /// This says whether the modulus is a bare polynomial with coefficients 0 and 1. Without a prime, such a polynomial
    /// stands for one over F_2.
    has_binary_modulus: bool,
}

/// A base field in full: Q, F_p, or F_p\[t\] modulo an irreducible polynomial.
#[derive(Clone)]
pub(crate) struct Presentation {
    /// The field was completed from these statements.
    pub(crate) description: Description,
    /// This is the characteristic p of a finite field, and `None` for Q.
    pub(crate) prime: Option<Int>,
    /// This is the monic irreducible modulus over F_p. It is `None` for Q, and for F_p given without one.
    pub(crate) modulus: Option<Poly<PrimeField>>,
    /// This says whether the modulus was given or chosen.
    pub(crate) origin: Origin,
}

/// Returns the coefficients of the first irreducible tⁿ + c(t) over F_p with n = `degree`, from the constant term.
///
/// The polynomials c are ordered by their largest coefficient, and then lexicographically from the highest term. The
/// plain lexicographic order would start with p binomials, which may all be reducible.
fn first_irreducible(p: &Int, degree: usize) -> Result<Vec<Int>> {
    let mut digits = vec![0usize; degree];
    let mut largest = 1;
    loop {
        match digits.iter().position(|&digit| digit < largest) {
            Some(place) => {
                digits[..place].fill(0);
                digits[place] += 1;
            }
            None => {
                digits.fill(0);
                largest += 1;
            }
        }
        let candidate: Vec<Int> = digits.iter().chain([&1]).map(|&digit| digit.into()).collect();
        if digits[0] != 0 && digits.contains(&largest) && ModularPolynomial::new(&candidate, p).is_irreducible()? {
            return Ok(candidate);
        }
    }
}

/// Returns the coefficients of the modulus that g2cm chooses for the field of p^`degree` elements, and its rule.
fn chosen_modulus(p: &Int, degree: usize) -> Result<(Vec<Int>, Origin)> {
    if ModulusChoice::of_field(p, degree) == ModulusChoice::FirstIrreducible {
        return Ok((first_irreducible(p, degree)?, Origin::First));
    }
    let conway = conway_polynomial(p, degree);
    Ok((conway.ok_or_else(|| error!(Internal, "FLINT lacks the Conway polynomial for {p}^{degree}"))?, Origin::Conway))
}

/// Returns whether a text states a field, such as `GF(8)` or `ffgen(8)`, and not a formula.
fn is_field(paste: &Paste) -> bool {
    matches!(paste.role, Role::BaseField | Role::Formula)
        && matches!(paste.formula.kind, Kind::Generator)
        && paste.field.characteristic.is_some()
}

impl FieldFacts {
    /// Reads the facts of a field from a prime, a prime power, or a text such as `GF(2^9)`.
    pub(crate) fn read_size(text: &str) -> Result<Self> {
        let paste = Paste::new(text)?;
        if is_field(&paste) {
            return Ok(paste.field);
        }
        paste.require_over_q(Role::Formula, "a prime or a finite field")?;
        Self::of_size(&integer(&paste.source, &paste.formula)?)
    }
}

impl Description {
    /// Reads the option that gives the modulus: a polynomial, or a field such as `GF(2^9)`.
    fn of_modulus(text: &str) -> Result<Self> {
        let paste = Paste::new(text)?;
        if is_field(&paste) {
            return Ok(Self { variable: paste.field.generator.clone(), field: paste.field, has_binary_modulus: false });
        }
        paste.require(Role::Formula, "a polynomial or a finite field")?;
        let is_over_prime_field = paste.field.degree.is_none_or(|n| n == 1);
        ensure!(is_over_prime_field, Input, "it must be over the prime field, not {}", paste.field);
        let modulus = univariate(&paste.source, &paste.formula, MAX_DEGREE)?;
        let has_binary_modulus = modulus.to_ints().is_some_and(|all| all.iter().all(|c| *c == 0 || *c == 1));
        let field = FieldFacts { characteristic: paste.field.characteristic, ..FieldFacts::of_modulus(modulus)? };
        Ok(Self { field, variable: paste.formula.names().pop().map(|(name, _)| name), has_binary_modulus })
    }

    /// Returns the description of F_p\[t\] modulo the polynomial with these coefficients, from the constant term.
    pub(crate) fn of_coefficients(p: &Int, modulus: &[Int]) -> Result<Self> {
        let modulus = Poly::from_ints(&Q, modulus);
        ensure!(modulus.degree() <= MAX_DEGREE, Input, "modulus: the degree is above the limit of {MAX_DEGREE}");
        let field = FieldFacts::of_characteristic(p.clone())?.and(&FieldFacts::of_modulus(modulus)?)?;
        Ok(Self { field, variable: Some("t".into()), has_binary_modulus: false })
    }

    /// Returns the description that the options for the size and for the modulus give, and fails if they disagree.
    /// Beside a modulus, a prime is only the characteristic; alone, it is the size of the field.
    pub(crate) fn of_options(size: Option<FieldFacts>, modulus: Option<&str>) -> Result<Self> {
        let mut size = size.unwrap_or_default();
        let Some(text) = modulus else { return Ok(Self { field: size, ..Self::default() }) };
        size.degree = size.degree.filter(|&n| n > 1);
        let own = Self::of_modulus(text).map_err(|error| error.at("modulus"))?;
        Ok(Self { field: size.and(&own.field)?, ..own })
    }

    /// Returns this description together with what a pasted curve or list says about its field. Fails if they disagree.
    pub(crate) fn and(&self, paste: &Paste) -> Result<Self> {
        let field = self
            .field
            .and(&paste.field)
            .map_err(|conflict| error!(Input, "{conflict}; give the field once, in the options or in the text"))?;
        Ok(Self { field, ..self.clone() })
    }

    /// Returns the name that the input declares for the generator. It holds none if a script could not quote it safely.
    pub(crate) fn generator_name(&self) -> GeneratorName {
        GeneratorName(self.field.generator.clone().filter(|name| name.chars().all(|c| c.is_alphanumeric() || c == '_')))
    }

    /// Returns whether the characteristic is taken to be 2 only because no other is given.
    pub(super) fn assumes_two(&self) -> bool {
        self.field.characteristic.is_none() && self.has_binary_modulus
    }

    /// Completes the description to a field, and chooses a modulus if an extension field has none. Fails if the
    /// characteristic is missing or not prime, if the modulus is reducible, or if the field is above the limit.
    pub(crate) fn presentation(self) -> Result<Presentation> {
        let p = match &self.field.characteristic {
            _ if self.field.allows_rationals() => {
                return Ok(Presentation { description: self, prime: None, modulus: None, origin: Origin::Given });
            }
            Some(p) if self.field.is_finite() => p.clone(),
            _ if self.assumes_two() => 2.into(),
            _ if self.field.modulus.is_none() => {
                bail!(Input, "the text takes its numbers into a field that it does not define; give the prime")
            }
            _ => bail!(
                Input,
                "the modulus needs a prime: number fields are not supported as base fields, and only a bare \
                 polynomial with coefficients 0 and 1 is taken modulo 2"
            ),
        };
        check_prime(&p, 2)?;
        let degree = self.field.degree.unwrap_or(1);
        ensure!(degree * p.bits() <= MAX_BITS, Input, "the field is above the limit of {MAX_BITS} bits");
        let (modulus, origin) = match &self.field.modulus {
            Some(modulus) => {
                let modulus = reduced(modulus, &p)?;
                let hint = if self.assumes_two() { "; for another characteristic, give the prime" } else { "" };
                let is_irreducible = ModularPolynomial::new(&modulus.value, &p).is_irreducible()?;
                ensure!(is_irreducible, Input, "the modulus is reducible modulo {p}{hint}");
                (Some(modulus), Origin::Given)
            }
            None if degree == 1 => (None, Origin::Given),
            None => {
                let (coefficients, origin) = chosen_modulus(&p, degree)?;
                (Some(Poly::from_ints(&PrimeField::new(&p), &coefficients)), origin)
            }
        };
        Ok(Presentation { description: self, prime: Some(p), modulus, origin })
    }
}
