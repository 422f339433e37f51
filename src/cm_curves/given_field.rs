//! Curves with CM by a primitive field over a given finite field, or with a given Frobenius polynomial.
//!
//! The Weil numbers of the field give the possible Frobenius polynomials, which are tried by rising cofactor. The roots
//! of class polynomials then give the curves. Over a small field random equations may be faster, and a supersingular
//! polynomial has ways of its own.

use super::base::FieldOfDefinition;
use super::build::{Built, Construction};
use super::orders::{OrderConditions, distinct_orders};
use super::source::{Demand, Planner, Source};
use super::trial::is_by_trials;
use super::{Curve, Model, Specification};
use crate::cm::{CmField, Frobenius, Reduction, TwoTorsion};
use crate::context::Context;
use crate::error::{Error, Result, bail, ensure, error};

/// Returns the error for a base field over which the CM field has no Weil number of p-rank 1 or 2. It names the cause,
/// and the least extension of F_p that would serve.
fn no_weil_number(field: &CmField, base: &FieldOfDefinition) -> Result<Error> {
    let p = &base.p;
    let subject = match base.degree() {
        1 => format!("no ordinary curve over F_p has CM by {field} for this p"),
        n => format!("no ordinary curve over F_(p^{n}) has CM by {field} for this p"),
    };
    let Some(least) = field.least_extension_degree(p)? else {
        return Ok(error!(OutOfReach, "{subject}: the reduction is supersingular"));
    };
    let cause = match field.reduction(p)? {
        Reduction::RankOne => "the reduction has p-rank 1, and those curves are not defined over this field",
        _ => "its size is not the norm of a Weil number",
    };
    let least_field = if least == 1 { p.to_string() } else { format!("{p}^{least}") };
    Ok(error!(OutOfReach, "{subject}: {cause}; the least field that has them is GF({least_field})"))
}

/// The construction of the specified curves with CM by one field over one finite field.
pub(crate) struct OverGivenField<'a> {
    pub(crate) specification: Specification<'a>,
    pub(crate) field: &'a CmField,
    pub(crate) base: &'a FieldOfDefinition,
    pub(crate) planner: &'a dyn Planner,
}

impl<'a> OverGivenField<'a> {
    /// Returns curves whose order meets the conditions with the least cofactor, among all orders of p-rank 1 or 2 that
    /// the CM field has over the base field. They are not yet verified.
    pub(crate) fn with_best_order(&self, context: &Context) -> Result<Vec<Curve>> {
        let Self { field, base, .. } = self;
        let candidates = field.frobenius_polynomials_over(&base.p, base.degree())?.concat();
        if candidates.is_empty() {
            return Err(no_weil_number(field, base)?);
        }
        let mut curves = self.with_best_of(&candidates, context)?;
        if field.reduction(&base.p)? == Reduction::OrdinaryOrSupersingular {
            for curve in &mut curves {
                curve.left_out.push("any orders of the other CM type, which is supersingular at p".into());
            }
        }
        Ok(curves)
    }

    /// Returns curves with this Frobenius polynomial, which are not yet verified. It is an error of input if the
    /// polynomial does not define the CM field, or belongs to no abelian surface.
    pub(crate) fn with_frobenius(&self, frobenius: Frobenius, context: &Context) -> Result<Vec<Curve>> {
        let Self { field, base, .. } = self;
        ensure!(field.is_generated_by(&frobenius)?, Input, "the Weil polynomial does not define the field {field}");
        ensure!(
            field.has_surface_with(&frobenius, &base.p)?,
            Input,
            "no abelian surface has this Frobenius polynomial: by the theorem of Honda and Tate, its roots belong to a \
             simple abelian variety of higher dimension"
        );
        self.with_best_of(&[frobenius], context)
    }

    /// Returns the conditions on the order over this base field. In characteristic 2 the order says nothing about the
    /// model, and it is an error to ask for a model of the form y² = f.
    fn conditions(&self) -> Result<OrderConditions> {
        let mut conditions = self.specification.conditions.clone();
        if self.base.p == 2 {
            ensure!(
                matches!(self.specification.model, Model::Any | Model::Quintic),
                Input,
                "that model is of the form y^2 = f, which no curve in characteristic 2 has"
            );
            conditions.goal.two_torsion = TwoTorsion::Any;
        }
        Ok(conditions)
    }

    /// Returns curves with the candidate polynomial of the least cofactor that meets the conditions and has curves in
    /// the model.
    fn with_best_of(&self, candidates: &[Frobenius], context: &Context) -> Result<Vec<Curve>> {
        let Self { specification: Specification { model, count, .. }, field, base, .. } = *self;
        let conditions = self.conditions()?;
        let least = if conditions.goal.with_twist {
            field.least_cofactor(conditions.goal)?.map(|(least, _)| least)
        } else {
            None
        };
        let targets = conditions.rank(candidates, least, context)?;
        let orders = if candidates.len() > 1 { distinct_orders(candidates) } else { Vec::new() };
        let mut source = None;
        for target in &targets {
            let construction = Construction { field, base, target, model, count };
            let (built, mut left_out) = self.build(construction, &mut source, context)?;
            if built.curves.is_empty() {
                continue;
            }
            left_out.extend(target.left_out.clone());
            if count > 1 {
                left_out.extend(self.unlisted(&target.frobenius, source.as_deref(), candidates, &built)?);
            }
            let complete = |curve| Curve { orders: orders.clone(), left_out: left_out.clone(), ..curve };
            return Ok(built.curves.into_iter().map(complete).collect());
        }
        bail!(OutOfReach, "no curve over this {} with CM by {field} has that model", base.noun())
    }

    /// Returns the curves of one Frobenius polynomial, with a sentence for each thing that the way in which they were
    /// found leaves unknown. If class polynomials are needed, `source` keeps them for the next call.
    fn build(
        &self,
        construction: Construction,
        source: &mut Option<Box<dyn Source + 'a>>,
        context: &Context,
    ) -> Result<(Built, Vec<String>)> {
        let Construction { field, base, target, model, count } = construction;
        let has_rational_roots = construction.has_rational_roots();
        let allows_trials =
            !self.planner.names_polynomials() && count == 1 && model == Model::Any && !has_rational_roots;
        let chi = &target.frobenius;
        if chi.p_rank() == 0 {
            if let Some(built) = construction.by_cyclotomic_twists(context)? {
                return Ok((built, Vec::new()));
            }
            if let Some(built) = construction.by_subfields(context)? {
                let unknown = "whether the endomorphism ring is maximal: the curve was found by trials over a subfield";
                return Ok((built, vec![unknown.into()]));
            }
            construction.require_supersingular_trials()?;
        } else if !(allows_trials && is_by_trials(field, chi)?) {
            let needs_all_components = count > 1 || self.specification.conditions.goal.two_torsion != TwoTorsion::Any;
            let demand =
                Demand { field, needs_all_components, primes: has_rational_roots.into(), prime_bits: base.p.bits() };
            let source = match source {
                Some(source) => source,
                None => source.insert(self.planner.plan(demand)?(context)?),
            };
            return Ok((construction.by_roots(&**source, context)?, Vec::new()));
        }
        context.note("the base field is small, so random curves are tried in place of class polynomials")?;
        let unknown =
            "whether the endomorphism ring is maximal: the curve was found by trials, not from class polynomials";
        let left_out = if chi.index(field) > 1 { vec![unknown.into()] } else { Vec::new() };
        Ok((construction.by_trials(context)?, left_out))
    }

    /// Returns a sentence for each kind of curve that a list of curves leaves out. The list is `built`, and its
    /// Frobenius polynomial was `chosen` from the `candidates`.
    fn unlisted(
        &self,
        chosen: &Frobenius,
        source: Option<&dyn Source>,
        candidates: &[Frobenius],
        built: &Built,
    ) -> Result<Vec<String>> {
        let mut left_out = Vec::new();
        // The endomorphism ring lies between Z[π, π̄] and the maximal order.
        let index = chosen.index(self.field);
        if index > 1 {
            left_out.push(format!(
                "any curves of this order whose endomorphism ring is not maximal: Z[pi, pibar] has index {index}"
            ));
        }
        if built.without_model > 0 {
            left_out.push(format!("curves that lack the model: {} were passed over", built.without_model));
        }
        if let Some(source) = source
            && source.polynomials().lacks_components()?
        {
            left_out.push("the curves on the components that the given class polynomials lack".into());
        }
        if self.specification.conditions.allows_other_than(chosen, candidates) {
            let noun = self.base.noun();
            left_out
                .push(format!("the curves with the other Frobenius polynomials that the field has over this {noun}"));
        }
        Ok(left_out)
    }
}
