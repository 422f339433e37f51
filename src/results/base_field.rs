//! x

use super::element::Element;
use crate::cm_curves::Curve;
use crate::cm_curves::base::{FieldOfDefinition, GeneratorName};
use crate::sys::int::Int;

/// The result of [`BaseField::describe`](crate::BaseField::describe).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BaseFieldData {
    /// The characteristic, which is 0 for Q.
    pub characteristic: Int,
    /// The monic modulus from the constant term, if there is one. Elements are polynomials in its root t.
    pub modulus: Option<Vec<Int>>,
    /// How the modulus was chosen, if it was not given.
    pub modulus_choice: Option<ModulusChoice>,
    pub(crate) generator_name: GeneratorName,
}

/// The rule that chose the modulus of a finite field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModulusChoice {
    /// The Conway polynomial.
    Conway,
    /// The first irreducible polynomial with the smallest coefficients.
    FirstIrreducible,
}

impl BaseFieldData {
    /// The number of elements, or 0 for Q.
    pub fn size(&self) -> Int {
        self.characteristic.pow(self.modulus.as_ref().map_or(1, |modulus| modulus.len() - 1))
    }
}

impl ModulusChoice {
    pub(crate) fn of_field(p: &Int, degree: usize) -> Self {
        if p.bits() <= 16 && p.pow(degree) <= Int::power_of_two(64) { Self::Conway } else { Self::FirstIrreducible }
    }
}

impl Curve {
    /// The characteristic, and the modulus of an extension field.
    pub fn base_field(&self) -> BaseFieldData {
        let FieldOfDefinition { p, modulus, is_chosen, generator_name } = &self.base;
        BaseFieldData {
            characteristic: p.clone(),
            modulus: modulus.clone(),
            modulus_choice: is_chosen.then(|| ModulusChoice::of_field(p, self.base.degree())),
            generator_name: generator_name.clone(),
        }
    }

    /// The coefficients of f and of h in y² + h·y = f, each from the constant term.
    pub fn equation(&self) -> [Vec<Element>; 2] {
        [self.elements(&self.f), self.elements(&self.h)]
    }

    /// The element that an integer of [`f`](Self::f), [`h`](Self::h) or the [generator](Self::generator) stands for.
    pub fn element(&self, number: &Int) -> Element {
        Element::new(self.base.coordinates(number))
    }

    pub(crate) fn elements(&self, numbers: &[Int]) -> Vec<Element> {
        numbers.iter().map(|number| self.element(number)).collect()
    }
}
