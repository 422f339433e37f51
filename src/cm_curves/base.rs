//! The finite field of a constructed curve, and its elements as integers.
//!
//! The element Σ c_i·t^i, with each c_i between 0 and p − 1, has the number Σ c_i·p^i.

use crate::arith::extension::Extension;
use crate::arith::finite::FiniteField;
use crate::arith::ground_field::{GroundField, Presented};
use crate::arith::padic::local_field::ResidueField;
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Q, Ring};
use crate::sys::int::Int;

/// The field over which a curve is constructed: F_p, or F_p\[t\] modulo an irreducible polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct FieldOfDefinition {
    pub(crate) p: Int,
    /// The coefficients of the modulus from the constant term, or `None` for F_p. It is monic, of degree 2 or more.
    pub(crate) modulus: Option<Vec<Int>>,
    /// Whether the modulus is the one that g2cm chooses, and the user gave none.
    pub(crate) is_chosen: bool,
    pub(crate) generator_name: GeneratorName,
}

/// What the user called the generator of a finite field, if the input declared one.
///
/// To Sage the name is a part of the field, so scripts keep it. To g2cm it is not, so all names compare as equal.
#[derive(Clone, Debug, Default, Eq)]
pub(crate) struct GeneratorName(pub(crate) Option<String>);

impl PartialEq for GeneratorName {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// Evaluates `body`, in which `field` is a reference to the field of a [`FieldOfDefinition`], in the type that serves
/// it best.
macro_rules! over_field {
    ($base:expr, |$field:ident| $body:expr) => {{
        let any = $crate::arith::finite::choice::AnyField::new(&$base.p, $base.modulus.as_deref());
        $crate::arith::finite::choice::with_field!(&any, |$field| $body)
    }};
}
pub(super) use over_field;

impl FieldOfDefinition {
    /// Returns the field F_p.
    pub(crate) fn prime(p: &Int) -> Self {
        Self { p: p.clone(), modulus: None, is_chosen: false, generator_name: GeneratorName::default() }
    }

    pub(crate) fn degree(&self) -> usize {
        self.modulus.as_ref().map_or(1, |modulus| modulus.len() - 1)
    }

    /// Returns the number q of elements of the field.
    pub(crate) fn size(&self) -> Int {
        self.p.pow(self.degree())
    }

    /// Returns whether the field is F_p with p ≥ 7, where the invariants of Igusa and Clebsch serve.
    pub(crate) fn is_plain(&self) -> bool {
        self.modulus.is_none() && self.p >= 7
    }

    /// Returns what a message calls this field: "prime" for F_p, and "base field" for an extension.
    pub(crate) fn noun(&self) -> &'static str {
        if self.modulus.is_none() { "prime" } else { "base field" }
    }

    /// Returns the size of the field in words, such as "a prime of 128 bits".
    pub(crate) fn description(&self) -> String {
        match self.degree() {
            1 => format!("a prime of {} bits", self.p.bits()),
            n if self.p.bits() <= 32 => format!("the field of {}^{n} elements", self.p),
            n => format!("a field of degree {n} over a prime of {} bits", self.p.bits()),
        }
    }

    /// Returns the field in the type that the residue fields of p-adic fields have. There F_p is F_p\[t\]/(t).
    pub(crate) fn residue_field(&self) -> ResidueField {
        Extension::from_modulus(&self.p, self.modulus.as_deref().unwrap_or(&[Int::ZERO, Int::ONE]))
    }

    /// Returns the number Σ c_i·p^i of the element Σ c_i·t^i, whose coefficients c_i are from 0 to p − 1.
    pub(crate) fn number(&self, coordinates: &Poly<Q>) -> Int {
        coordinates.at(&Q.big(&self.p)).value.numerator().clone()
    }

    /// Returns the coefficients c_i of the element with the number Σ c_i·p^i, from the constant term.
    pub(crate) fn coordinates(&self, number: &Int) -> Vec<Int> {
        self.residue_field().element(number).value
    }

    /// Returns the numbers of the coefficients of the polynomial f, from the constant term.
    pub(crate) fn numbers<F: GroundField>(&self, f: &Poly<F>) -> Vec<Int> {
        f.coefficients().map(|c| self.number(&F::representative(&c))).collect()
    }

    /// Returns the element x of [`Self::residue_field`] as an element of `field`, which is the same field in another
    /// type.
    pub(super) fn convert<F: FiniteField>(&self, x: &El<ResidueField>, field: &F) -> El<F> {
        field.element(&self.number(&ResidueField::representative(x)))
    }
}

/// Returns the polynomial over `field` whose coefficients have these numbers, from the constant term.
pub(crate) fn polynomial<F: FiniteField>(field: &F, numbers: &[Int]) -> Poly<F> {
    Poly::new(field, numbers.iter().map(|number| field.element(&number.modulo(&field.order()))))
}
