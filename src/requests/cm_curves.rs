//! The CM curves themselves, where they are defined over Q or over the real reflex field.
//!
//! The field of moduli of a CM curve gives, with the reflex field, the class field of the group of type norms
//! [Shimura 1998]. So it lies in the real reflex field only if that group is trivial. The curves are then the
//! components of degree 1 of the class polynomials, and for a cyclic field also those of degree 2 over Q.

use crate::arith::extension::Extension;
use crate::arith::poly::Poly;
use crate::arith::ring::{Q, Ring};
use crate::classpoly::job::Components;
use crate::classpoly::result::{ClassPolynomials, Component, Polynomial, values_at_root};
use crate::cm::CmField;
use crate::context::Context;
use crate::curve::invariants::IgusaClebsch;
use crate::curve::minimal_models::{Number, NumberField, Outcome, model_over};
use crate::error::{Result, ensure, error};
use crate::results::number_field::{CmCurves, NumberFieldCurve};

/// The roots of a monic H1 that is linear, or rational and quadratic with its roots in Q(w).
fn roots(base: &NumberField, h1: &Poly<Extension<Q>>) -> Result<Vec<Number>> {
    if h1.degree() == 1 {
        return Ok(vec![-h1.coefficient(0)]);
    }
    // x = −b/2 ± m·w, where m²·w² = b²/4 − c.
    let centre = -h1.coefficient(1) / 2;
    let m_squared = ((centre.square() - h1.coefficient(0)) / base.ring.big(&base.radicand)).lift().coefficient(0).value;
    let root_of_product = (m_squared.numerator() * m_squared.denominator()).exact_sqrt().filter(|_| h1.degree() == 2);
    let root_of_product = root_of_product.ok_or_else(|| error!(Check, "a component does not split over Q(w)"))?;
    let offset = base.ring.generator() * base.ring.big(&root_of_product) / base.ring.big(m_squared.denominator());
    Ok(vec![&centre + &offset, centre - offset])
}

/// The points of one component.
fn points(
    base: &NumberField,
    polynomials: &ClassPolynomials,
    component: &Component,
) -> Result<Vec<IgusaClebsch<Extension<Q>>>> {
    let ring = &base.ring;
    let image = |f: &Polynomial| Ok(Poly::new(ring, f.image(&[ring.int(1), ring.generator()])?));
    let images: Vec<_> = component.whole().iter().map(image).collect::<Result<_>>()?;
    let point = |root: Number| {
        let values = values_at_root(&images, &root).ok_or_else(|| error!(Check, "H1 has a repeated root"))?;
        // Of all curves with I4 = 0, which Streng's invariants confuse, the way back gives y² = x⁵ − 1.
        ensure!(
            !values[2].is_zero() || polynomials.field().dab() == [5, 5, 5],
            OutOfReach,
            "I4 vanishes at a CM point"
        );
        polynomials.invariants.igusa_clebsch(values).ok_or_else(|| error!(Internal, "a CM point gives no curve"))
    };
    roots(base, &images[0])?.into_iter().map(point).collect()
}

impl CmField {
    /// The curves over Q with CM by the maximal order, up to twist, each in a minimal and reduced model. Only 13 fields
    /// have any; for the others the error says why not. The class polynomials behind them are proved.
    ///
    /// ```
    /// let found = "8,4,2".parse::<g2cm::CmField>()?.curves_over_rationals(&g2cm::Context::new())?;
    /// assert_eq!(found.curves.len(), 1);
    /// assert!(found.curves[0].minimal);
    /// # Ok::<(), g2cm::Error>(())
    /// ```
    pub fn curves_over_rationals(&self, context: &Context) -> Result<CmCurves> {
        ensure!(
            self.is_cyclic(),
            OutOfReach,
            "no curve over Q has CM by {self}: the field is not cyclic, so the field of moduli contains the real reflex \
             field, with w^2 = {}",
            self.reflex_radicand()
        );
        self.cm_curves(&NumberField::rationals(context), "Q", context)
    }

    /// The same over the real reflex field Q(w), for one CM type. Curves whose invariants are rational are given over Q.
    pub fn curves_over_reflex_field(&self, context: &Context) -> Result<CmCurves> {
        let name = "the real reflex field";
        // Before the fundamental unit, which may be huge.
        self.require_trivial_type_norms(name)?;
        self.cm_curves(&NumberField::quadratic(&self.reflex_radicand(), context)?, name, context)
    }

    fn require_trivial_type_norms(&self, name: &str) -> Result<()> {
        let degree = self.component_degree()?;
        ensure!(
            degree == 1,
            OutOfReach,
            "no curve over {name} has CM by the maximal order of {self}: the invariants generate an extension of degree \
             {degree} of the reflex field"
        );
        Ok(())
    }

    fn cm_curves(&self, base: &NumberField, name: &str, context: &Context) -> Result<CmCurves> {
        self.require_trivial_type_norms(name)?;
        let polynomials = ClassPolynomials::of_field(self).components(Components::Each).prove().compute(context)?;
        let stage = context.stage("finding models", polynomials.degree())?;
        let rationals = NumberField::rationals(context);
        let mut curves = Vec::new();
        let mut left_out = Vec::new();
        let mut irrational = 0;
        let mut obstructions = Vec::new();
        for component in polynomials.components() {
            let is_rational = self.is_cyclic() && component.degree() == 1;
            if !is_rational && base.radicand == 1 {
                irrational += component.degree();
                continue;
            }
            let field = if is_rational { &rationals } else { base };
            for point in points(field, &polynomials, component)? {
                match model_over(field, &point)? {
                    Outcome::Model(model) => curves.push(NumberFieldCurve::new(&model)),
                    Outcome::Obstructed(obstruction) => obstructions.push(obstruction.names()),
                }
                stage.advance(1)?;
            }
        }
        if !obstructions.is_empty() {
            let mut places = obstructions.concat();
            places.sort_by_key(|name| (name.len(), name.clone()));
            places.dedup();
            left_out.push(format!(
                "{} with invariants in {name} but no model there, as Mestre's conic has no point at places above {}",
                if obstructions.len() == 1 { "one curve".into() } else { format!("{} curves", obstructions.len()) },
                places.join(", ")
            ));
        }
        if irrational > 0 {
            left_out.push(format!("the {irrational} curves whose invariants generate the real reflex field"));
        }
        ensure!(
            !curves.is_empty(),
            OutOfReach,
            "no curve over {name} has CM by the maximal order of {self}: the field has only {}",
            left_out.join(", and ")
        );
        if !self.is_cyclic() {
            left_out.push("the conjugates under w -> -w, which have the other CM type".into());
        }
        Ok(CmCurves { field: self.clone(), curves, left_out })
    }
}
