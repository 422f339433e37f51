//! Runs the proof within the resources of a job. Nothing else yields the status `Proved`.

use std::borrow::Cow;

use super::invariants::ClassInvariants;
use super::job::{Components, Job, Method, job_name};
use super::pipeline::{Plan, Preparation};
use super::proof;
use super::result::{ClassPolynomials, Component, ProofStatus};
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
    // Theta class invariants are proved over the field in which they are computed, and their norm to Q is exact.
    let is_norm = result.w_squared().is_none() && result.invariants.has_level_structure();
    let types = if result.w_squared().is_some() || is_norm { 1 } else { result.field.type_count() };
    let demand = demand_within(&result.field, result.invariants, result.scope, types, resources)?;
    let name = job_name(&result.field, result.invariants.kind);
    let prove = |whole: &ClassPolynomials| {
        proof::prove(whole, &Runner::start(&name, resources, MemoryLimit::least(resources.memory), demand, context)?)
    };
    let result = &*unfolded(result)?;
    // The bound on the denominators is for all points together.
    let is_partial = result.scope == Components::One && result.lacks_components()?;
    if !is_norm && !is_partial {
        return prove(result).map(|()| ProofStatus::Proved);
    }
    let mut all = unfolded(&all_points(result, resources, prepare, context)?)?.into_owned();
    if is_norm {
        prove(&all)?;
    }
    if result.w_squared().is_none() {
        all = all.over_rationals();
    }
    if result.is_integral {
        all = all.integral();
    }
    if !is_norm {
        prove(&all)?;
    }
    proof::require_among(result, &all)?;
    ensure!(is_partial || result.degree() == all.degree(), Check, "the polynomials lack some of the CM points");
    ensure!(result.separates_points()?, Check, "H1 has a repeated root");
    Ok(ProofStatus::Proved)
}

/// Returns the result with all its coefficients held, where only the upper half was.
fn unfolded(result: &ClassPolynomials) -> Result<Cow<'_, ClassPolynomials>> {
    if !result.is_halved() {
        return Ok(Cow::Borrowed(result));
    }
    result.load()?;
    let components = result.components.iter().map(Component::unfolded).collect();
    Ok(Cow::Owned(ClassPolynomials { components, ..result.clone() }))
}

/// Computes the class polynomials of all points of the field of `result`, in its invariants and with its functions.
/// They are factored unless `result` is joined. They may need a higher separator than `result` has.
fn all_points(
    result: &ClassPolynomials,
    resources: &Resources,
    prepare: Preparation,
    context: &Context,
) -> Result<ClassPolynomials> {
    let scope = if result.scope == Components::Joined { Components::Joined } else { Components::Each };
    let functions = result.components.iter().filter_map(|component| component.functions.clone()).collect();
    let job = Job { invariants: result.invariants, functions, ..Job::new(&result.field, scope) };
    let (all, _) = Plan::new(job, Method::Auto, resources.clone())?.resume(prepare, context)?;
    ensure!(all.invariants.kind == result.invariants.kind, Check, "the functions are undefined at a CM point");
    all.load()?;
    Ok(all)
}
