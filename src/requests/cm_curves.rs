//! The requests for the CM curves that are defined over Q or over the real reflex field.

use crate::classpoly::job::Components;
use crate::classpoly::result::ClassPolynomials;
use crate::cm::CmField;
use crate::cm_curves::number_fields::{CmModels, cm_models};
use crate::context::Context;
use crate::curve::minimal_models::NumberField;
use crate::error::{Result, ensure};
use crate::results::number_field::{CmCurves, NumberFieldCurve};

impl CmField {
    /// Returns the curves over Q with CM by the maximal order, up to twist, each in a minimal and reduced model. Only
    /// 13 fields have any; for the others the error says why not. The class polynomials behind them are proved.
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

    /// Returns the curves over the real reflex field Q(w) with CM by the maximal order, for one CM type and up to
    /// twist, each in a minimal and reduced model. Curves whose invariants are rational are given over Q. If there are
    /// none, the error says why not.
    pub fn curves_over_reflex_field(&self, context: &Context) -> Result<CmCurves> {
        let name = "the real reflex field";
        // Before the fundamental unit, which may be huge.
        self.require_trivial_type_norms(name)?;
        self.cm_curves(&NumberField::quadratic(&self.reflex_radicand(), context)?, name, context)
    }

    /// Fails unless the group of type norms is trivial, without which no CM curve has its invariants in the real reflex
    /// field. The message calls the base field `name`.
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

    /// Returns the CM curves over `base`, which messages call `name`, and says which are left out. It fails if there is
    /// none.
    fn cm_curves(&self, base: &NumberField, name: &str, context: &Context) -> Result<CmCurves> {
        self.require_trivial_type_norms(name)?;
        let polynomials = ClassPolynomials::of_field(self).components(Components::Each).prove().compute(context)?;
        let CmModels { models, obstructions, irrational } = cm_models(base, &polynomials, context)?;
        let curves: Vec<_> = models.iter().map(NumberFieldCurve::new).collect();
        let mut left_out = Vec::new();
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
