//! Curves with CM by a primitive field over random primes of a given size.
//!
//! The search gives a prime with a good Frobenius polynomial, and a root of the class polynomials gives the curve. The
//! polynomial does not always tell whether the curve has the model that is asked for, so some primes may be passed
//! over.

use super::base::FieldOfDefinition;
use super::build::Construction;
use super::orders::OrderConditions;
use super::source::{Demand, Planner};
use super::type_norms::TypeNorms;
use super::{Curve, Model, Specification};
use crate::census::large_degree::field_of_degree;
use crate::cm::{CmField, TwoTorsion};
use crate::context::Context;
use crate::error::{Result, ensure};

/// After this many primes in a row whose curves lack the model, only orders that are sure to allow it are searched.
const ATTEMPTS: usize = 12;

/// The least cofactor of a curve with six rational Weierstrass points, which has every model.
const SURE_COFACTOR: u64 = 16;

impl Specification<'_> {
    /// Returns a field whose class polynomials are cheap and have at least this degree, and in which the cofactor can
    /// be as small as the model allows, or as was asked for.
    pub(crate) fn field_of_degree(self, least_degree: usize, context: &Context) -> Result<CmField> {
        let OrderConditions { goal, max_cofactor, embedding_degree, .. } = *self.conditions;
        // The fields that are searched are ordinary at 2, so the primes above 2 come in conjugate pairs.
        // Frobenius fixes a Weierstrass point only if both primes of a pair divide π − 1, and then 4 divides the order.
        // With all six points rational, 16 divides it, and both models are sure to exist.
        let (least, sure) = match self.model {
            Model::Quintic => (4, SURE_COFACTOR),
            Model::Rosenhain => (SURE_COFACTOR, SURE_COFACTOR),
            Model::Any | Model::Sextic => (1, 1),
        };
        let each = max_cofactor.unwrap_or(sure);
        ensure!(
            each >= least,
            Input,
            "in the fields that are found by their degree, that model forces a cofactor of at least {least}"
        );
        let most = if goal.with_twist { each * each } else { each };
        let is_suitable = |field: &CmField| {
            if embedding_degree.is_some() {
                return Ok(true);
            }
            // The first test needs no class group.
            Ok(1 << field.forced_twos()? <= each && field.least_cofactor(goal)?.is_some_and(|(least, _)| least <= most))
        };
        let field = field_of_degree(least_degree, is_suitable, context)?;
        let (degree, class_number) = (field.degree()?, field.class_number()?);
        context.note(format!("chose the field {field}, of degree {degree} and class number {class_number}"))?;
        Ok(field)
    }

    /// Returns the specified curves with CM by the field, each over a random prime of `bits` bits. They are not yet
    /// verified.
    pub(crate) fn over_random_primes(
        self,
        field: &CmField,
        bits: usize,
        planner: &dyn Planner,
        context: &Context,
    ) -> Result<Vec<Curve>> {
        let Self { conditions, model, count } = self;
        let mut sure = conditions.clone();
        sure.goal.two_torsion = TwoTorsion::Rational;
        // The source is planned first, so that a field that is out of reach is refused before the search.
        let compute = planner.plan(Demand { field, needs_all_components: false, primes: count, prime_bits: bits })?;
        let mut search = TypeNorms::search(field, bits, conditions, context)?;
        let mut target = search.next_target()?;
        let source = compute(context)?;
        let mut curves = Vec::new();
        let mut misses = 0;
        loop {
            let base = &FieldOfDefinition::prime(&target.frobenius.q);
            let found = Construction { field, base, target: &target, model, count: 1 }.by_roots(&*source, context)?;
            misses = if found.curves.is_empty() { misses + 1 } else { 0 };
            curves.extend(found.curves);
            if curves.len() == count {
                return Ok(curves);
            }
            ensure!(misses < 2 * ATTEMPTS, OutOfReach, "found no curve with CM by {field} that has this model");
            if misses == ATTEMPTS {
                ensure!(
                    conditions.max_cofactor.is_none_or(|most| most >= SURE_COFACTOR),
                    OutOfReach,
                    "found no curve with CM by {field} that has this model and so small a cofactor; allow {SURE_COFACTOR}"
                );
                context.note("the least cofactor does not allow that model; going on to curves with six rational Weierstrass points")?;
                search = TypeNorms::search(field, bits, &sure, context)?;
            }
            target = search.next_target()?;
        }
    }
}
