//! Base fields and curves that are given as values, and not as text.

use super::given::{BaseField, ByField, GivenCurve};
use crate::arith::ground_field::GroundField;
use crate::arith::poly::Poly;
use crate::arith::ring::El;
use crate::curve::Equation;
use crate::error::{Result, ensure, error};
use crate::format::read::presentation::Description;
use crate::results::element::Element;
use crate::sys::int::Int;

impl BaseField {
    /// F_p\[t\] modulo the irreducible polynomial with these coefficients, from the constant term.
    ///
    /// ```
    /// use g2cm::{BaseField, Context, Element, Int};
    ///
    /// let field = BaseField::from_coefficients(&7.into(), &[1, 0, 1].map(Int::from))?;
    /// let t = Element::new([0, 1].map(Int::from));
    /// let curve = field.curve_from_coefficients(&[t, 0.into(), 1.into(), 0.into(), 0.into(), 1.into()], &[])?;
    /// assert_eq!(curve.describe(&Context::new())?.frobenius.unwrap()[0], 49 * 49);
    /// # Ok::<(), g2cm::Error>(())
    /// ```
    pub fn from_coefficients(p: &Int, modulus: &[Int]) -> Result<Self> {
        Self::described(Description::of_coefficients(p, modulus)?)
    }

    /// The smooth curve y² + h·y = f of genus 2, from the coefficients of f and h with the constant terms first.
    pub fn curve_from_coefficients(&self, f: &[Element], h: &[Element]) -> Result<GivenCurve> {
        let equation = match &self.field {
            ByField::Rationals(field) => ByField::Rationals(self.equation(field, f, h)?),
            ByField::Prime(field) => ByField::Prime(self.equation(field, f, h)?),
            ByField::Binary(field) => ByField::Binary(self.equation(field, f, h)?),
            ByField::Extension(field) => ByField::Extension(self.equation(field, f, h)?),
        };
        Ok(GivenCurve { base: self.clone(), equation })
    }

    fn equation<F: GroundField>(&self, field: &F, f: &[Element], h: &[Element]) -> Result<Equation<F>> {
        let f = Poly::new(field, self.images(field, f)?);
        let h = Poly::new(field, self.images(field, h)?);
        self.reader(field).smooth_of_genus_two(Equation { f, h })
    }

    pub(super) fn images<F: GroundField>(&self, field: &F, elements: &[Element]) -> Result<Vec<El<F>>> {
        let base = self.describe();
        let image = |element: &Element| {
            ensure!(
                base.modulus.is_some() || element.to_rational().is_some(),
                Input,
                "an element is not constant, but the base field has no modulus"
            );
            let image = field.image(&element.polynomial());
            image.ok_or_else(|| error!(Input, "{} divides a denominator of an element", base.characteristic))
        };
        elements.iter().map(image).collect()
    }
}
