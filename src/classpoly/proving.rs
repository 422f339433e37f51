//! Runs the proof within the resources of a job. Nothing else yields the status `Proved`.

use super::invariants::ClassInvariants;
use super::job::{Components, Job, Method, job_name};
use super::pipeline::{Plan, Preparation};
use super::proof;
use super::result::{ClassPolynomials, ProofStatus};
use crate::cm::CmField;
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::run::budget::{BASE_BYTES, Demand};
use crate::run::limits::MemoryLimit;
use crate::run::runner::{Resources, Runner};
use crate::run::units::size;

/// Returns the memory that the proof needs, for polynomials that hold the points of `types` CM types. Fails with
/// `OutOfReach` if the least that it needs is more than the `resources` allow.
pub(crate) fn demand_within(
    field: &CmField,
    invariants: ClassInvariants,
    scope: Components,
    types: usize,
    resources: &Resources,
) -> Result<Demand> {
    let limit = MemoryLimit::least(resources.memory);
    let demand = proof::demand(field, invariants, types, scope != Components::Joined)?;
    let least = demand.least + BASE_BYTES;
    ensure!(least <= limit.bytes, OutOfReach, "the proof needs about {} of memory; {limit}", size(least));
    Ok(demand)
}

/// Proves class polynomials and sets their status to proved. If they are wrong, the error has the kind `Check`.
///
/// The proof runs under the name of the job that computes the polynomials, so one work folder serves both.
pub(crate) fn prove(
    result: &ClassPolynomials,
    resources: &Resources,
    prepare: Preparation,
    context: &Context,
) -> Result<ProofStatus> {
    let types = if result.w_squared().is_some() { 1 } else { result.field.type_count() };
    let demand = demand_within(&result.field, result.invariants, result.scope, types, resources)?;
    let name = job_name(&result.field, result.invariants.kind);
    let prove = |whole: &ClassPolynomials| {
        proof::prove(whole, &Runner::start(&name, resources, MemoryLimit::least(resources.memory), demand, context)?)
    };
    if result.scope == Components::One && result.degree() < types * result.field.degree()? {
        // The bound on the denominators is for all points together.
        let all = all_components(result, resources, prepare, context)?;
        prove(&all)?;
        proof::require_among(result, &all)?;
    } else {
        prove(result)?;
    }
    Ok(ProofStatus::Proved)
}

/// Computes all components of the class polynomials of the field of `result`, with its kind of invariants, its field of
/// coefficients and its normalisation. They may need a higher separator than `result` has.
fn all_components(
    result: &ClassPolynomials,
    resources: &Resources,
    prepare: Preparation,
    context: &Context,
) -> Result<ClassPolynomials> {
    let job = Job { invariants: result.invariants, ..Job::new(&result.field, Components::Each) };
    let (mut all, _) = Plan::new(job, Method::Auto, resources.clone())?.resume(prepare, context)?;
    all.load()?;
    if result.w_squared().is_none() {
        all = all.over_rationals();
    }
    Ok(if result.is_integral { all.integral() } else { all })
}
