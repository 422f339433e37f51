//! Curves over random primes of a given size.

use super::CurveBuilder;
use crate::census::large_degree::field_of_degree;
use crate::cm::{CmField, CofactorGoal, TwoTorsion};
use crate::cm_curves::base::FieldOfDefinition;
use crate::cm_curves::build::Wanted;
use crate::cm_curves::orders::OrderConditions;
use crate::cm_curves::search::Search;
use crate::cm_curves::source::Use;
use crate::cm_curves::{Curve, Model};
use crate::context::Context;
use crate::error::{Result, ensure};

/// After this many primes without the model, only orders that are sure to allow it are searched.
const ATTEMPTS: usize = 12;

/// The least cofactor of a curve with six rational Weierstrass points, which has every model.
const SURE_COFACTOR: u64 = 16;

impl CurveBuilder<'_> {
    /// A field of at least this degree in which the cofactor is as small as the model allows, or as was asked for.
    fn found_field(&self, least_degree: usize, context: &Context) -> Result<CmField> {
        let goal = self.conditions.goal;
        // The fields that are searched are ordinary at 2, so the primes above 2 come in conjugate pairs.
        // Frobenius fixes a Weierstrass point only if both primes of a pair divide π − 1, and then 4 divides the order.
        // With all six points rational, 16 divides it, and both models are sure to exist.
        let (least, sure) = match self.model {
            Model::Quintic => (4, SURE_COFACTOR),
            Model::Rosenhain => (SURE_COFACTOR, SURE_COFACTOR),
            Model::Any | Model::Sextic => (1, 1),
        };
        let each = self.conditions.max_cofactor.unwrap_or(sure);
        ensure!(
            each >= least,
            Input,
            "in the fields that are found by their degree, that model forces a cofactor of at least {least}"
        );
        let most = if goal.with_twist { each * each } else { each };
        let is_suitable = |field: &CmField| {
            if self.conditions.embedding_degree.is_some() {
                return Ok(true);
            }
            // The first test needs no class group.
            Ok(1 << field.forced_twos()? <= each && field.least_cofactor(goal)?.is_some_and(|(least, _)| least <= most))
        };
        let field = field_of_degree(least_degree, is_suitable, context)?;
        context.note(format!(
            "chose the field {field}, of degree {} and class number {}",
            field.degree()?,
            field.class_number()?
        ))?;
        Ok(field)
    }

    pub(super) fn over_random_primes(&self, bits: usize, count: usize, context: &Context) -> Result<Vec<Curve>> {
        let field = &match self.least_degree {
            Some(degree) => self.found_field(degree, context)?,
            None => self.known_field()?,
        };
        let sure = OrderConditions {
            goal: CofactorGoal { two_torsion: TwoTorsion::Rational, ..self.conditions.goal },
            ..self.conditions.clone()
        };
        // Planned first, so that a field that is out of reach is refused before the search.
        let plan = self.plan(field, false, Some(Use { prime_bits: bits, primes: count }))?;
        let mut search = Search::new(field, bits, &self.conditions, context)?;
        let mut target = search.next_target()?;
        let source = plan.compute(context)?;
        let mut curves = Vec::new();
        let mut misses = 0;
        loop {
            let base = &FieldOfDefinition::prime(&target.frobenius.q);
            let found =
                Wanted { field, base, target: &target, model: self.model, count: 1 }.by_roots(&source, context)?.curves;
            misses = if found.is_empty() { misses + 1 } else { 0 };
            curves.extend(found);
            if curves.len() == count {
                return Ok(curves);
            }
            ensure!(misses < 2 * ATTEMPTS, OutOfReach, "found no curve with CM by {field} that has this model");
            if misses == ATTEMPTS {
                ensure!(
                    self.conditions.max_cofactor.is_none_or(|most| most >= SURE_COFACTOR),
                    OutOfReach,
                    "found no curve with CM by {field} that has this model and so small a cofactor; allow {SURE_COFACTOR}"
                );
                context.note("the least cofactor does not allow that model; going on to curves with six rational Weierstrass points")?;
                search = Search::new(field, bits, &sure, context)?;
            }
            target = search.next_target()?;
        }
    }
}
