//! From what is said about a finite field to its prime and modulus, with the choice of a modulus if none is given.

use super::evaluate::{integer, univariate};
use super::field_facts::{FieldFacts, MAX_BITS, MAX_DEGREE, reduced};
use super::paste::{Paste, Role};
use super::syntax::expression::Kind;
use crate::arith::finite::PrimeField;
use crate::arith::poly::Poly;
use crate::arith::ring::Q;
use crate::cm_curves::base::GeneratorName;
use crate::cm_curves::orders::check_prime;
use crate::error::{Result, bail, ensure, error};
use crate::results::base_field::ModulusChoice;
use crate::sys::finite::conway::conway_polynomial;
use crate::sys::finite::modular::ModularPolynomial;
use crate::sys::int::Int;

/// Where a modulus comes from.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Origin {
    Given,
    Conway,
    /// See [`first_irreducible`].
    First,
}

/// What the options and the text say about the base field.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Description {
    pub(super) field: FieldFacts,
    /// What the user called the variable of the modulus.
    pub(crate) variable: Option<String>,
    /// Whether the modulus is a bare polynomial with coefficients 0 and 1, which stands for one over F_2.
    has_binary_modulus: bool,
}

/// A base field in full: Q, F_p, or F_p\[t\] modulo a polynomial.
#[derive(Clone)]
pub(crate) struct Presentation {
    pub(crate) description: Description,
    pub(crate) prime: Option<Int>,
    pub(crate) modulus: Option<Poly<PrimeField>>,
    pub(crate) origin: Origin,
}

/// The first irreducible tⁿ + c(t), with the c in order of their largest coefficient, and then lexicographically
/// from the highest term. The plain lexicographic order would start with p binomials, which may all be reducible.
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

fn chosen_modulus(p: &Int, degree: usize) -> Result<(Vec<Int>, Origin)> {
    if ModulusChoice::of_field(p, degree) == ModulusChoice::FirstIrreducible {
        return Ok((first_irreducible(p, degree)?, Origin::First));
    }
    let conway = conway_polynomial(p, degree);
    Ok((conway.ok_or_else(|| error!(Internal, "FLINT lacks the Conway polynomial for {p}^{degree}"))?, Origin::Conway))
}

/// Whether a text is a field, such as `GF(8)` or `ffgen(8)`, and not a formula.
fn is_field(paste: &Paste) -> bool {
    matches!(paste.role, Role::BaseField | Role::Formula)
        && matches!(paste.formula.kind, Kind::Generator)
        && paste.field.characteristic.is_some()
}

impl FieldFacts {
    /// Reads a prime, a prime power, or a field such as `GF(2^9)`.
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

    /// F_p\[t\] modulo the polynomial with these coefficients.
    pub(crate) fn of_coefficients(p: &Int, modulus: &[Int]) -> Result<Self> {
        let modulus = Poly::from_ints(&Q, modulus);
        ensure!(modulus.degree() <= MAX_DEGREE, Input, "modulus: the degree is above the limit of {MAX_DEGREE}");
        let field = FieldFacts::of_characteristic(p.clone())?.and(&FieldFacts::of_modulus(modulus)?)?;
        Ok(Self { field, variable: Some("t".into()), has_binary_modulus: false })
    }

    /// Beside a modulus, a prime is the characteristic; alone, it is the size.
    pub(crate) fn of_options(size: Option<FieldFacts>, modulus: Option<&str>) -> Result<Self> {
        let mut size = size.unwrap_or_default();
        let Some(text) = modulus else { return Ok(Self { field: size, ..Self::default() }) };
        size.degree = size.degree.filter(|&n| n > 1);
        let own = Self::of_modulus(text).map_err(|error| error.at("modulus"))?;
        Ok(Self { field: size.and(&own.field)?, ..own })
    }

    /// With what a curve or a list says about its field.
    pub(crate) fn and(&self, paste: &Paste) -> Result<Self> {
        let field = self
            .field
            .and(&paste.field)
            .map_err(|conflict| error!(Input, "{conflict}; give the field once, in the options or in the text"))?;
        Ok(Self { field, ..self.clone() })
    }

    /// The name that the input declares for the generator, if a script can hold it.
    pub(crate) fn generator_name(&self) -> GeneratorName {
        GeneratorName(self.field.generator.clone().filter(|name| name.chars().all(|c| c.is_alphanumeric() || c == '_')))
    }

    /// Whether the characteristic is 2 only because no other is given.
    pub(super) fn assumes_two(&self) -> bool {
        self.field.characteristic.is_none() && self.has_binary_modulus
    }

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
