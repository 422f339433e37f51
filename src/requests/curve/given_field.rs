//! Curves over a given finite field, or with a given Frobenius polynomial.

use std::cell::OnceCell;

use super::CurveBuilder;
use crate::classpoly::job::Method;
use crate::cm::{CmField, Frobenius, Reduction, TwoTorsion};
use crate::cm_curves::base::FieldOfDefinition;
use crate::cm_curves::build::{Built, Wanted};
use crate::cm_curves::orders::OrderConditions;
use crate::cm_curves::source::{Source, Use};
use crate::cm_curves::trial::is_by_trials;
use crate::cm_curves::{Curve, Model};
use crate::context::Context;
use crate::error::{Error, Result, bail, ensure, error};
use crate::format::read::input::FieldDefinition;
use crate::format::read::named_field::NamedField;
use crate::format::read::presentation::Description;
use crate::requests::given::BaseField;
use crate::sys::int::Int;

impl BaseField {
    /// As [`BaseField::new`], where the size is a text: a prime, a prime power, or a field such as `GF(9)`.
    pub fn named(size: Option<&str>, modulus: Option<&str>) -> Result<Self> {
        let size = size.map(NamedField::read_size).transpose().map_err(|error| error.at("prime"))?;
        Self::described(Description::of_options(size, modulus)?)
    }
}

/// The refusal of a base field over which the CM field has no Weil number of p-rank 1 or 2.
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

impl CurveBuilder<'_> {
    /// The field of this size, or of this characteristic, with the modulus that is given or chosen.
    pub(super) fn base_of_size(&self, size: &Int) -> Result<FieldOfDefinition> {
        BaseField::new(Some(size), self.modulus.as_deref())?.describe().try_into()
    }

    pub(super) fn over_given_field(
        &self,
        base: &FieldOfDefinition,
        count: usize,
        context: &Context,
    ) -> Result<Vec<Curve>> {
        if self.is_zeta8 {
            return self.zeta8_over_given_field(base, count, context);
        }
        let field = self.known_field()?;
        let candidates = field.frobenius_polynomials_over(&base.p, base.degree())?.concat();
        if candidates.is_empty() {
            return Err(no_weil_number(&field, base)?);
        }
        let mut curves = self.with_best_of(&field, base, &candidates, count, context)?;
        if field.reduction(&base.p)? == Reduction::OrdinaryOrSupersingular {
            for curve in &mut curves {
                curve.left_out.push("any orders of the other CM type, which is supersingular at p".into());
            }
        }
        Ok(curves)
    }

    pub(super) fn with_frobenius(&self, frobenius: Frobenius, count: usize, context: &Context) -> Result<Vec<Curve>> {
        let base = self.base_of_size(&frobenius.q)?;
        ensure!(
            base.size() == frobenius.q,
            Input,
            "the modulus has degree {}, but the Weil polynomial is over a prime field",
            base.degree()
        );
        let is_named = self.field.is_some() || self.polynomials.is_some();
        if self.is_zeta8 || (!is_named && FieldDefinition::Frobenius(frobenius.clone()).is_zeta8()?) {
            return self.zeta8_with_frobenius(&frobenius, count, context);
        }
        let field = if is_named { self.known_field()? } else { frobenius.field()? };
        ensure!(field.is_generated_by(&frobenius)?, Input, "the Weil polynomial does not define the field {field}");
        ensure!(
            field.has_surface_with(&frobenius, &base.p)?,
            Input,
            "no abelian surface has this Frobenius polynomial: by the theorem of Honda and Tate, its roots belong to a \
             simple abelian variety of higher dimension"
        );
        self.with_best_of(&field, &base, &[frobenius], count, context)
    }

    /// What is asked of the order. In characteristic 2 it says nothing about the model.
    fn conditions_over(&self, base: &FieldOfDefinition) -> Result<OrderConditions> {
        let mut conditions = self.conditions.clone();
        if base.p == 2 {
            ensure!(
                matches!(self.model, Model::Any | Model::Quintic),
                Input,
                "that model is of the form y^2 = f, which no curve in characteristic 2 has"
            );
            conditions.goal.two_torsion = TwoTorsion::Any;
        }
        Ok(conditions)
    }

    /// Curves with the first of the candidates, by their cofactors, that has the model.
    fn with_best_of(
        &self,
        field: &CmField,
        base: &FieldOfDefinition,
        candidates: &[Frobenius],
        count: usize,
        context: &Context,
    ) -> Result<Vec<Curve>> {
        let conditions = self.conditions_over(base)?;
        let least = if conditions.goal.with_twist {
            field.least_cofactor(conditions.goal)?.map(|(least, _)| least)
        } else {
            None
        };
        let targets = conditions.rank(candidates, least, context)?;
        let mut orders: Vec<Int> = candidates.iter().map(Frobenius::order).filter(|_| candidates.len() > 1).collect();
        orders.sort();
        orders.dedup();
        let source = OnceCell::new();
        for target in &targets {
            let wanted = Wanted { field, base, target, model: self.model, count };
            let (built, mut left_out) = self.build(wanted, &source, context)?;
            if built.curves.is_empty() {
                continue;
            }
            left_out.extend(target.left_out.clone());
            if count > 1 {
                left_out.extend(self.unlisted(wanted, source.get(), candidates, &built)?);
            }
            let complete = |curve| Curve { orders: orders.clone(), left_out: left_out.clone(), ..curve };
            return Ok(built.curves.into_iter().map(complete).collect());
        }
        bail!(OutOfReach, "no curve over this {} with CM by {field} has that model", base.noun())
    }

    /// Whether nothing is asked that only class polynomials can give.
    fn allows_trials(&self, wanted: Wanted) -> bool {
        let names_polynomials = self.polynomials.is_some() || self.invariants.is_some() || self.method != Method::Auto;
        !names_polynomials && wanted.count == 1 && self.model == Model::Any && !wanted.has_rational_roots()
    }

    /// The curves, and what their way of construction leaves out. `source` keeps class polynomials for the next call.
    fn build<'a>(
        &'a self,
        wanted: Wanted,
        source: &OnceCell<Source<'a>>,
        context: &Context,
    ) -> Result<(Built, Vec<String>)> {
        let Wanted { field, base, target, count, .. } = wanted;
        let chi = &target.frobenius;
        if chi.p_rank() == 0 {
            if let Some(built) = wanted.by_cyclotomic_twists(context)? {
                return Ok((built, Vec::new()));
            }
            if let Some(built) = wanted.by_subfields(context)? {
                let unknown = "whether the endomorphism ring is maximal: the curve was found by trials over a subfield";
                return Ok((built, vec![unknown.into()]));
            }
            wanted.require_supersingular_trials()?;
        } else if !(self.allows_trials(wanted) && is_by_trials(field, chi)?) {
            let source = match source.get() {
                Some(source) => source,
                None => {
                    let needs_all = count > 1 || self.conditions.goal.two_torsion != TwoTorsion::Any;
                    let purpose = wanted.has_rational_roots().then(|| Use { prime_bits: base.p.bits(), primes: 1 });
                    let computed = self.plan(field, needs_all, purpose)?.compute(context)?;
                    source.get_or_init(|| computed)
                }
            };
            return Ok((wanted.by_roots(source, context)?, Vec::new()));
        }
        context.note("the base field is small, so random curves are tried in place of class polynomials")?;
        let unknown =
            "whether the endomorphism ring is maximal: the curve was found by trials, not from class polynomials";
        let left_out = if chi.index(field) > 1 { vec![unknown.into()] } else { Vec::new() };
        Ok((wanted.by_trials(context)?, left_out))
    }

    /// What a list of curves with one of the candidates leaves out.
    fn unlisted(
        &self,
        wanted: Wanted,
        source: Option<&Source>,
        candidates: &[Frobenius],
        built: &Built,
    ) -> Result<Vec<String>> {
        let chosen = &wanted.target.frobenius;
        let mut left_out = Vec::new();
        // The endomorphism ring lies between Z[π, π̄] and the maximal order.
        let index = chosen.index(wanted.field);
        if index > 1 {
            left_out.push(format!(
                "any curves of this order whose endomorphism ring is not maximal: Z[pi, pibar] has index {index}"
            ));
        }
        if built.without_model > 0 {
            left_out.push(format!("curves that lack the model: {} were passed over", built.without_model));
        }
        if let Some(source) = source
            && source.polynomials.lacks_components()?
        {
            left_out.push("the curves on the components that the given class polynomials lack".into());
        }
        let has_named_order =
            |chi: &Frobenius| self.conditions.order.as_ref().is_none_or(|order| *order == chi.order());
        if candidates.iter().any(|chi| chi != chosen && has_named_order(chi)) {
            let noun = wanted.base.noun();
            left_out
                .push(format!("the curves with the other Frobenius polynomials that the field has over this {noun}"));
        }
        Ok(left_out)
    }
}
