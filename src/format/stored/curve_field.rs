//! The base field of a constructed curve and its elements: as typed values, and from JSON.

use super::json::Object;
use crate::arith::extension::Extension;
use crate::arith::ground_field::GroundField;
use crate::arith::padic::local_field::ResidueField;
use crate::cm_curves::Curve;
use crate::cm_curves::base::FieldOfDefinition;
use crate::error::{Error, Result, ensure, error};
use crate::format::read::coefficients::Coefficients;
use crate::format::read::input::prime_power;
use crate::format::read::named_field::NamedField;
use crate::format::read::presentation::{Description, Presentation, is_in_conway_range};
use crate::results::element::Element;
use crate::results::given::{BaseFieldData, ModulusChoice};
use crate::sys::int::Int;

impl BaseFieldData {
    /// The number of elements, or 0 for Q.
    pub fn size(&self) -> Int {
        self.characteristic.pow(self.modulus.as_ref().map_or(1, |modulus| modulus.len() - 1))
    }
}

impl TryFrom<BaseFieldData> for FieldOfDefinition {
    type Error = Error;

    fn try_from(data: BaseFieldData) -> Result<Self> {
        ensure!(!data.characteristic.is_zero(), Input, "the base field must be finite");
        prime_power(&data.size())?;
        // A linear modulus gives the prime field.
        let modulus = data.modulus.filter(|modulus| modulus.len() > 2);
        Ok(Self {
            p: data.characteristic,
            modulus,
            is_chosen: data.modulus_choice.is_some(),
            generator_name: data.generator_name,
        })
    }
}

impl Curve {
    /// The characteristic, and the modulus of an extension field.
    pub fn base_field(&self) -> BaseFieldData {
        let FieldOfDefinition { p, modulus, is_chosen, generator_name } = &self.base;
        let is_conway = is_in_conway_range(p, self.base.degree());
        let rule = if is_conway { ModulusChoice::Conway } else { ModulusChoice::FirstIrreducible };
        BaseFieldData {
            characteristic: p.clone(),
            modulus: modulus.clone(),
            modulus_choice: is_chosen.then_some(rule),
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

/// The base field of a stored curve.
pub(crate) struct StoredField {
    pub(crate) base: FieldOfDefinition,
    /// What reads the elements of an extension field.
    extension: Option<(ResidueField, Presentation)>,
}

impl StoredField {
    /// That p is prime is left to [`Curve::verify`], unless a modulus needs it.
    pub(crate) fn from_json(curve: &Object, p: Int) -> Result<Self> {
        let mut field = Self { base: FieldOfDefinition::prime(&p), extension: None };
        let q = curve.optional("q", Object::int)?;
        if curve.get("modulus").is_ok() || q.as_ref().is_some_and(|q| *q != p) {
            let wrong = |cause: Error| error!(Check, "the base field of the file is wrong: {cause}");
            let description = Description::of_coefficients(&p, &curve.get("modulus")?.ints()?);
            let presentation = description.and_then(Description::presentation).map_err(wrong)?;
            let modulus = presentation.modulus.clone().filter(|modulus| modulus.degree() > 1);
            let modulus = modulus.ok_or_else(|| error!(Check, "`modulus` must have degree 2 or more"))?;
            field.base.modulus = Some(modulus.value.clone());
            ensure!(q.is_none_or(|q| q == field.base.size()), Check, "`q` does not agree with `p` and `modulus`");
            if curve.get("modulus_choice").is_ok() {
                let chosen = Description::of_options(Some(NamedField::of_size(&field.base.size())?), None)?;
                let is_chosen = chosen.presentation()?.modulus.is_some_and(|chosen| chosen == modulus);
                ensure!(is_chosen, Check, "`modulus_choice` does not agree with `modulus`");
                field.base.is_chosen = true;
            }
            field.extension = Some((Extension::new(&modulus), presentation));
        }
        Ok(field)
    }

    /// The numbers of the coefficients in a list.
    pub(crate) fn polynomial(&self, list: &Object) -> Result<Vec<Int>> {
        let Some((field, presentation)) = &self.extension else { return list.ints() };
        let number = |item: &Object| {
            let text = item.value.as_str().map(String::from).map_or_else(|| item.int().map(|n| n.to_string()), Ok)?;
            let element = Coefficients { field, presentation }.elements(&text);
            let [element] = element.map_err(|cause| item.error(&format!("must be a polynomial in t: {cause}")))?;
            Ok(self.base.number(&ResidueField::representative(&element)))
        };
        list.items().iter().map(number).collect()
    }
}
