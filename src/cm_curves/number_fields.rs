//! The CM curves themselves, where they are defined over Q or over the real reflex field.
//!
//! The field of moduli of a CM curve gives, with the reflex field, the class field of the group of type norms
//! [Shimura 1998]. So it lies in the real reflex field only if that group is trivial. The curves are then the
//! components of degree 1 of the class polynomials, and for a cyclic field also those of degree 2 over Q.

use crate::arith::extension::Extension;
use crate::arith::poly::Poly;
use crate::arith::ring::{Q, Ring};
use crate::classpoly::result::{ClassPolynomials, Component, Polynomial, values_at_root};
use crate::context::Context;
use crate::curve::invariants::IgusaClebsch;
use crate::curve::minimal_models::{MinimalModel, Number, NumberField, Outcome, model_over};
use crate::error::{Result, ensure, error};

/// Returns the roots in `base` of a monic class polynomial H1 that is linear, or rational and quadratic with its roots
/// in Q(w). Any other H1 is an error.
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

/// Returns the Igusa–Clebsch invariants over `base` of the CM points of one component of the class polynomials.
fn points(
    base: &NumberField,
    polynomials: &ClassPolynomials,
    component: &Component,
) -> Result<Vec<IgusaClebsch<Extension<Q>>>> {
    let ring = &base.ring;
    let image = |f: &Polynomial| f.image(&[ring.int(1), ring.generator()]);
    let images: Vec<_> = component.whole().iter().map(image).collect::<Result<_>>()?;
    let point = |root: Number| {
        let values = values_at_root(&images, &root).ok_or_else(|| error!(Check, "H1 has a repeated root"))?;
        // Of all curves with I4 = 0, which Streng's invariants confuse, the way back gives y² = x⁵ − 1.
        let is_determined = !values[2].is_zero() || polynomials.field().dab() == [5, 5, 5];
        ensure!(is_determined, OutOfReach, "I4 vanishes at a CM point");
        polynomials.invariants.igusa_clebsch(values).ok_or_else(|| error!(Internal, "a CM point gives no curve"))
    };
    roots(base, &Poly::new(ring, images[0].clone()))?.into_iter().map(point).collect()
}

/// The CM points of one type, sorted by whether their curves have a model over a number field.
#[derive(Default)]
pub(crate) struct CmModels {
    /// A minimal and reduced model of each curve that has one.
    pub(crate) models: Vec<MinimalModel>,
    /// One list for each curve that has its invariants in the field but no model there. It names the places at which
    /// Mestre's conic has no point.
    pub(crate) obstructions: Vec<Vec<String>>,
    /// The number of curves whose invariants do not lie in the field.
    pub(crate) irrational: usize,
}

/// Returns the models over `base`, which is Q or the real reflex field, of the curves at the roots of these class
/// polynomials. A curve with rational invariants gets a model over Q. The group of type norms must be trivial, and the
/// polynomials must be split into their components.
pub(crate) fn cm_models(base: &NumberField, polynomials: &ClassPolynomials, context: &Context) -> Result<CmModels> {
    let stage = context.stage("finding models", polynomials.degree())?;
    let rationals = NumberField::rationals(context);
    let mut found = CmModels::default();
    for component in polynomials.components() {
        let is_rational = polynomials.field().is_cyclic() && component.degree() == 1;
        if !is_rational && base.radicand == 1 {
            found.irrational += component.degree();
            continue;
        }
        let field = if is_rational { &rationals } else { base };
        for point in points(field, polynomials, component)? {
            match model_over(field, &point)? {
                Outcome::Model(model) => found.models.push(model),
                Outcome::Obstructed(obstruction) => found.obstructions.push(obstruction.names()),
            }
            stage.advance(1)?;
        }
    }
    Ok(found)
}
