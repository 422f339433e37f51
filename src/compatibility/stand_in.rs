//! Theta class invariants as a stand-in for Streng's, where they give the same curve sooner.
//!
//! A seed stands for the curve that Streng's polynomials give. The polynomials of theta class invariants are much
//! smaller, and [`super::root_order`] lists their points in the order of Streng's. At the rare prime where it cannot,
//! Streng's polynomials are computed after all.

use std::sync::OnceLock;

use super::root_order::{LEAST_BITS, in_streng_order};
use crate::classpoly::analytic::streng_sign_of_w;
use crate::classpoly::invariants::Invariants;
use crate::classpoly::job::{Job, Method};
use crate::classpoly::pipeline::Plan;
use crate::classpoly::reduction::Points;
use crate::classpoly::result::ClassPolynomials;
use crate::cm::cached::cached;
use crate::cm_curves::source::{Demand, PlannedSource, Source, points_modulo};
use crate::context::Context;
use crate::error::Result;
use crate::run::runner::Resources;
use crate::sys::int::Int;

/// The least degree at which theta class invariants stand in. Below it they save too little.
const LEAST_DEGREE: usize = 100;

/// A source that gives the CM points of Streng's polynomials, in their order, from theta class invariants.
struct StandIn {
    theta: ClassPolynomials,
    /// The job for Streng's polynomials, which runs by `method` only if a prime needs them.
    job: Job,
    method: Method,
    /// Streng's polynomials, once a prime has needed them.
    streng: OnceLock<ClassPolynomials>,
    /// The result of [`streng_sign_of_w`], once a prime has needed it. It is the same for all primes.
    sign_of_w: OnceLock<Option<i64>>,
}

impl Source for StandIn {
    fn polynomials(&self) -> &ClassPolynomials {
        &self.theta
    }

    fn points<'a>(&'a self, p: &'a Int, context: &Context) -> Result<Vec<Box<dyn Points + 'a>>> {
        let sign_of_w = || cached(&self.sign_of_w, || streng_sign_of_w(&self.theta, context)).copied();
        if let Some(lists) = in_streng_order(&self.theta, sign_of_w, p, context)? {
            return Ok(lists.into_iter().map(|points| Box::new(points) as Box<dyn Points>).collect());
        }
        let streng = || Ok(Plan::new(self.job.clone(), self.method, Resources::default())?.run(context)?.0);
        Ok(points_modulo(cached(&self.streng, streng)?, p))
    }
}

/// Returns an estimate of the seconds that one thread takes to list the points in Streng's order, for polynomials of
/// this degree. It finds all roots for each prime, and once a few digits of each complex point. If the functions are
/// derived, the way back to each curve counts too. The constants are a fit.
fn listing_seconds(demand: Demand, degree: usize, is_derived: bool) -> f64 {
    let degree = degree as f64;
    let all_roots = 1.1e-8 * degree * degree.log2() * (demand.prime_bits as f64).powi(2);
    let ways_back = if is_derived { 6e-4 * degree * (demand.prime_bits as f64 / 128.0).max(1.0) } else { 0.0 };
    demand.primes as f64 * (all_roots + ways_back) + 2e-4 * degree
}

/// Returns a source that stands in for the polynomials of the job, or `None` if there is none or it is not expected to
/// be faster. `direct` is the plan of the job itself, if that is within reach.
pub(crate) fn faster_stand_in<'a>(
    job: Job,
    method: Method,
    demand: Demand,
    direct: Option<&Plan>,
) -> Result<Option<PlannedSource<'a>>> {
    let may_stand_in = job.invariants.kind == Invariants::Streng
        && demand.primes > 0
        && demand.prime_bits >= LEAST_BITS
        && !job.field.is_cyclic();
    if may_stand_in
        && let in_theta = job.clone().in_invariants(Invariants::Theta)?
        && let is_derived = in_theta.invariants.is_derived
        && let Ok(plan) = Plan::new(in_theta, method, Resources::default())
        && let degree @ LEAST_DEGREE.. = job.degree()?
        && direct.is_none_or(|direct| direct.seconds() > plan.seconds() + listing_seconds(demand, degree, is_derived))
    {
        return Ok(Some(Box::new(move |context| {
            let (theta, _) = plan.run(context)?;
            Ok(Box::new(StandIn { theta, job, method, streng: OnceLock::new(), sign_of_w: OnceLock::new() }))
        })));
    }
    Ok(None)
}
