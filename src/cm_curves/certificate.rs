//! Checks all that a [`Curve`] states, without the computation that gave it.
//!
//! The generator shows that the subgroup order divides the true order of the Jacobian. From that fact,
//! [`crate::curve::orders::proof`] confirms the Frobenius polynomial.

use rayon::prelude::*;

use super::Curve;
use super::base::{over_field, polynomial};
use crate::arith::finite::FiniteField;
use crate::checks::{Certainty, Check, Claim, Verification};
use crate::context::Context;
use crate::curve::Equation;
use crate::curve::group::Group;
use crate::curve::jacobian::{Divisor, Jacobian};
use crate::curve::orders::limits::PRIME_BITS;
use crate::curve::orders::proof::{confirm_frobenius, point_of_order, prove_primes};
use crate::error::{Result, ensure, error};

/// Verifies curves that were just constructed, and records in each the checks that it has passed.
pub(crate) fn certify(curves: &mut [Curve], context: &Context) -> Result<()> {
    if let [curve] = curves {
        curve.checks = curve.verification(context)?.checks;
        return Ok(());
    }
    // Several curves are checked side by side, as one stage.
    let stage = context.stage("checking the curves", curves.len())?;
    let silent = context.without_progress();
    curves.par_iter_mut().try_for_each(|curve| {
        curve.checks = curve.verification(&silent)?.checks;
        stage.advance(1)
    })
}

impl Curve {
    /// Checks the primes, the generator, the Frobenius polynomial and the CM field from scratch, and returns the checks
    /// with their certainty. A check that fails is an error.
    pub fn verification(&self, context: &Context) -> Result<Verification> {
        let p = self.p();
        let prime = &self.subgroup_order;
        let order = self.order();
        ensure!(self.q().bits() <= *PRIME_BITS.end(), Check, "the base field has more than {} bits", PRIME_BITS.end());
        ensure!(prime.divides(&order), Check, "the subgroup order does not divide the order");
        ensure!(
            self.twist_subgroup_order.iter().all(|r| r.divides(&self.twist_order())),
            Check,
            "the twist's subgroup order does not divide its order"
        );
        let of_twist = self.twist_subgroup_order.iter().map(|r| ("the twist's subgroup order", r));
        let numbers: Vec<_> = [("p", p), ("the subgroup order", prime)].into_iter().chain(of_twist).collect();
        for (name, number) in &numbers {
            ensure!(number.is_probable_prime(), Check, "{name} is not prime");
        }

        let method = over_field!(self.base, |field| self.check_jacobian(field, context)?);
        if let Some(cm_field) = &self.field {
            ensure!(
                cm_field.is_generated_by(&self.frobenius)?,
                Check,
                "Frobenius does not generate the field {cm_field}"
            );
        }

        let (names, primes): (Vec<_>, Vec<_>) = numbers.into_iter().map(|(name, r)| (name, r.clone())).unzip();
        prove_primes(&primes, context)?;
        let of_prime = |name| Check::proved(Claim::Primality, format!("{name} is proved prime"));
        let mut checks: Vec<Check> = names.into_iter().map(of_prime).collect();
        let subgroup = "the curve is smooth, and a point of its Jacobian has the subgroup order";
        checks.push(Check::proved(Claim::Subgroup, subgroup));
        checks.push(method);
        if let Some(field) = &self.field {
            checks.push(Check::proved(Claim::Field, format!("Frobenius generates the field {field}")));
        }
        let is_proved = checks.iter().all(|check| check.certainty == Certainty::Proved);
        Ok(Verification {
            summary: format!("curve over {}: checked", self.base.description()),
            certainty: if is_proved { Certainty::Proved } else { Certainty::Checked },
            checks,
            left_out: self.unchecked(),
            is_proof: false,
        })
    }

    /// Checks the equation, the generator and the Frobenius polynomial over `field`, which is the base field of the
    /// curve. Returns the check that says how the Frobenius polynomial was confirmed.
    fn check_jacobian<F: FiniteField>(&self, field: &F, context: &Context) -> Result<Check> {
        let random = &mut context.random(0);
        let prime = &self.subgroup_order;
        let curve = Equation { h: polynomial(field, &self.h), f: polynomial(field, &self.f) };
        if field.is_binary() {
            ensure!(curve.is_smooth(), Check, "y^2 + h*y = f is not a smooth curve of genus 2");
            // Otherwise the Jacobian, and so the generator, would be that of another equation.
            ensure!(curve.h.degree() == 3 || curve.f.degree() == 5, Check, "f must be a quintic, unless h is a cubic");
        } else {
            ensure!(curve.h.is_zero(), Check, "h must be 0, unless the characteristic is 2");
            ensure!(curve.is_smooth(), Check, "y^2 = f is not a smooth curve of genus 2");
        }
        let jacobian = Jacobian::new(&curve);
        let generator = match &self.generator {
            Some(given) => {
                Some(Divisor { u: polynomial(field, &given.u), v: polynomial(field, &given.v), weight: given.weight })
            }
            None => point_of_order(&jacobian, &self.order(), prime, random),
        };
        let has_order = generator
            .is_some_and(|g| jacobian.contains(&g) && g != jacobian.zero() && jacobian.is_killed_by(&g, prime));
        ensure!(has_order, Check, "the generator is not a point of the subgroup order on this Jacobian");
        confirm_frobenius(&curve, &self.frobenius, prime, random, context)?
            .ok_or_else(|| error!(Check, "the curve does not have this Frobenius polynomial and order"))
    }

    /// Returns a sentence for each thing about this curve that [`Curve::verification`] does not check.
    fn unchecked(&self) -> Vec<String> {
        let mut left_out = Vec::new();
        if self.field.as_ref().is_some_and(|field| self.frobenius.index(field) > 1) {
            left_out.push("whether the endomorphism ring is the maximal order of the field".into());
        }
        if !self.orders.is_empty() {
            left_out.push(format!("a check of the list of the other orders over this {}", self.base.noun()));
        }
        left_out
    }
}
