//! Base fields as plain values, and the base field and equation of a constructed curve in these terms.

use super::element::Element;
use crate::cm_curves::Curve;
use crate::cm_curves::base::{FieldOfDefinition, GeneratorName};
use crate::sys::int::Int;

/// The field over which a curve is defined: Q, F_p, or F_p\[t\] modulo an irreducible polynomial.
///
/// [`BaseField::describe`](crate::BaseField::describe) and [`Curve::base_field`] return it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BaseFieldData {
    /// The characteristic is the prime p for a finite field, and 0 for Q.
    pub characteristic: Int,
    /// The modulus is the monic polynomial over F_p that defines the field, listed from the constant term. Elements of
    /// the field are polynomials in its root t. It is `None` for Q, and for a prime field that was given without one.
    pub modulus: Option<Vec<Int>>,
    /// This is the rule by which g2cm chose the modulus. It is `None` if the modulus was given, or if there is none.
    pub modulus_choice: Option<ModulusChoice>,
    /// The input called the generator by this name, which a script for Sage keeps. Comparisons ignore it.
    pub(crate) generator_name: GeneratorName,
}

/// The rule by which g2cm chooses the modulus of a finite field of pⁿ elements, if none is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModulusChoice {
    /// The modulus is the Conway polynomial. This is the rule if p < 2¹⁶ and pⁿ ≤ 2⁶⁴.
    Conway,
    /// The modulus is the first irreducible tⁿ + c(t), where the polynomials c are ordered by their largest
    /// coefficient, and then lexicographically from the highest term.
    FirstIrreducible,
}

impl BaseFieldData {
    /// Returns the number of elements of a finite field, or 0 for Q.
    pub fn size(&self) -> Int {
        self.characteristic.pow(self.modulus.as_ref().map_or(1, |modulus| modulus.len() - 1))
    }
}

impl ModulusChoice {
    /// Returns the rule that chooses the modulus of the field of p^`degree` elements. The range of the Conway
    /// polynomials is fixed, and FLINT's table holds all of it.
    pub(crate) fn of_field(p: &Int, degree: usize) -> Self {
        if p.bits() <= 16 && p.pow(degree) <= Int::power_of_two(64) { Self::Conway } else { Self::FirstIrreducible }
    }
}

impl Curve {
    /// Returns the finite field of the curve: the characteristic, and the modulus if it is an extension field.
    pub fn base_field(&self) -> BaseFieldData {
        let FieldOfDefinition { p, modulus, is_chosen, generator_name } = &self.base;
        BaseFieldData {
            characteristic: p.clone(),
            modulus: modulus.clone(),
            modulus_choice: is_chosen.then(|| ModulusChoice::of_field(p, self.base.degree())),
            generator_name: generator_name.clone(),
        }
    }

    /// Returns `[f, h]` for the equation y² + h·y = f of the curve. Each is listed from the constant term.
    pub fn equation(&self) -> [Vec<Element>; 2] {
        [self.elements(&self.f), self.elements(&self.h)]
    }

    /// Returns the element of the base field that an integer in [`f`](Self::f), [`h`](Self::h) or the
    /// [generator](Self::generator) stands for. The digits of the integer in base p are the coefficients of the
    /// element.
    pub fn element(&self, number: &Int) -> Element {
        Element::new(self.base.coordinates(number))
    }

    /// Returns the elements of the base field whose coefficients are the digits in base p of these integers.
    pub(crate) fn elements(&self, numbers: &[Int]) -> Vec<Element> {
        numbers.iter().map(|number| self.element(number)).collect()
    }
}
