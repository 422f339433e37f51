//! Elements of a base field from a text, and which name in a text may stand for the generator of that field.

use super::base_field::{Origin, Presentation};
use super::evaluate::{Atom, Evaluator, Meaning, ValueSize};
use super::field_facts::{FieldFacts, NO_NUMBER_FIELDS};
use super::paste::{Paste, Role};
use super::syntax::{is_letter, stem};
use crate::arith::ground_field::GroundField;
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Q, Ring};
use crate::error::{Result, bail, ensure};

/// A reader of elements and of curves over one base field.
pub(crate) struct Coefficients<'a, F> {
    /// The values are computed in this field.
    pub(crate) field: &'a F,
    /// This says how the user gave the field, which decides the names that may stand for its generator.
    pub(crate) presentation: &'a Presentation,
}

impl Presentation {
    /// Returns the degree of the field over its prime field.
    fn degree(&self) -> usize {
        self.modulus.as_ref().map_or(1, |modulus| modulus.degree())
    }

    /// Returns whether it is known which element another system means by its generator of this field: a root of the
    /// given modulus, or of the Conway polynomial, which all but GP use by default.
    fn knows_other_generators(&self) -> bool {
        self.origin == Origin::Given || (self.origin == Origin::Conway && !self.description.field.is_from_gp)
    }

    /// Returns the name that is sure to mean the generator: the variable of a given modulus, or else t. Returns `None`
    /// for a field without a modulus.
    pub(super) fn generator_variable(&self) -> Option<&str> {
        self.modulus.as_ref()?;
        match &self.description.variable {
            Some(variable) if self.knows_other_generators() => Some(variable),
            _ => Some("t"),
        }
    }

    /// Accepts `name` as the generator of the field, or returns the message that says why it cannot be. With `None` it
    /// judges the generator that the text itself declares.
    fn check_generator(&self, name: Option<&str>) -> std::result::Result<(), String> {
        let subject = name.map_or("unexpected generator".into(), |name| format!("unexpected variable `{name:.20}`"));
        let Some(own) = self.generator_variable() else {
            let over_q = if self.prime.is_none() { ", and number fields are not supported as base fields" } else { "" };
            return Err(format!("{subject}: a generator of a finite field needs a modulus{over_q}"));
        };
        if name == Some(own) && (self.knows_other_generators() || self.description.variable.is_none()) {
            return Ok(());
        }
        if !self.knows_other_generators() {
            return Err(format!("{subject}: its minimal polynomial is not known, so give that as the modulus"));
        }
        let Some(name) = name else { return Ok(()) };
        let index = name[stem(name).len()..].parse::<usize>().ok();
        match stem(name).to_lowercase().as_str() {
            // Sage calls the generator of GF(p^n) zn.
            "z" if index == Some(self.degree()) => Ok(()),
            "z" if index.is_some() => Err(format!("{subject}: in Sage it generates a field of another degree")),
            // These are coordinates, or powers that have lost their ^.
            "x" | "y" if index.is_some() => Err(subject),
            letters if letters == own && index.is_some_and(|index| index > 1) => Err(subject),
            "i" if self.degree() != 2 => Err(format!("{subject}: call the generator `{own:.20}`")),
            _ if is_letter(name) || name.contains('.') || name == "gen" || name.eq_ignore_ascii_case(own) => Ok(()),
            // A word, such as NaN.
            _ => Err(format!("{subject}: call the generator `{own:.20}`")),
        }
    }

    /// Fails if the text was not written for this field: if it names another one, or has coefficients that would be
    /// misread in characteristic 2.
    pub(super) fn check(&self, paste: &Paste) -> Result<()> {
        let named = &paste.field;
        let own = FieldFacts {
            characteristic: Some(self.prime.clone().unwrap_or_default()),
            degree: Some(self.degree()),
            modulus: self.modulus.as_ref().map(|f| Poly::from_ints(&Q, &f.value)),
            ..FieldFacts::default()
        };
        own.and(named)?;
        ensure!(
            !named.is_from_gp || self.description.field.is_from_gp || self.origin == Origin::Given,
            Input,
            "the modulus of GP's generator is not known, so give it"
        );
        let is_binary = own.characteristic.is_some_and(|p| p == 2);
        let assumes_two = self.description.assumes_two() && named.characteristic.is_none();
        for (_, position) in paste.formula.coefficients().into_iter().filter(|(c, _)| c.bits() > 1) {
            let cause = if is_binary && self.degree() > 1 && paste.source.radix(position) != 10 {
                "this would be an integer modulo 2, and not a string of bits; write a polynomial in the generator"
            } else if assumes_two {
                "this coefficient is not 0 or 1, so give the prime: without one the modulus is taken modulo 2"
            } else {
                continue;
            };
            return Err(paste.source.error(position, cause));
        }
        Ok(())
    }
}

impl<F: GroundField> Coefficients<'_, F> {
    /// Returns the size of the field element `c`, by which the limits of an evaluator judge it.
    pub(super) fn size(c: &El<F>) -> ValueSize {
        let size = ValueSize::of_fractions(0, &F::representative(c).value);
        // Binary fields hold many coefficients in a word.
        ValueSize { terms: if size.bits <= 1 { size.terms.div_ceil(32) } else { size.terms }, ..size }
    }

    /// Returns the generator of the field as the meaning of `name`, or the message that says why the name cannot mean
    /// it. With `None` the name is the one that the text declares for the generator.
    pub(super) fn generator(&self, name: Option<&str>) -> Meaning<F> {
        self.presentation.check_generator(name).map(|()| self.field.t())
    }

    /// Returns the refusal of a square root among the coefficients.
    pub(super) fn square_root<R: Ring>(&self) -> Meaning<R> {
        Err(match self.presentation.prime {
            None => format!("a square root has no place here: {NO_NUMBER_FIELDS}"),
            Some(_) => "a square root has no place here, since its sign is not determined".into(),
        })
    }

    /// Reads a list of exactly `N` elements of the field. It may hold one name, which is then the generator.
    pub(crate) fn elements<const N: usize>(&self, text: &str) -> Result<[El<F>; N]> {
        let paste = Paste::new(text)?;
        paste.require(Role::Formula, "a list of values")?;
        self.presentation.check(&paste)?;
        let first = paste.formula.names().into_iter().next().map(|(name, _)| name);
        let generator = first.filter(|name| !paste.formula.has_generator() && !paste.variables.contains(name));
        let atom = |atom: Atom<F>| match atom {
            Atom::Name(name) if generator.as_ref().is_some_and(|own| own.eq_ignore_ascii_case(name)) => {
                self.generator(Some(name))
            }
            Atom::Generator => self.generator(None),
            Atom::Sqrt(_) => self.square_root(),
            other => other.unexpected(),
        };
        let evaluator = Evaluator::new(&paste.source, self.field.clone(), 0, &Self::size, &atom);
        let elements: Vec<El<F>> =
            paste.formula.items().iter().map(|item| evaluator.evaluate(item)).collect::<Result<_>>()?;
        elements.try_into().or_else(|found: Vec<_>| bail!(Input, "expected {N} values, but found {}", found.len()))
    }
}
