//! The choice of an engine, by the cost that each states, and the refusal of a job that does not fit in memory.

use super::engine::{Cost, MOST_SPILLED};
use super::height::Heights;
use super::job::{Components, Job, Method};
use super::{analytic, lattice, two_adic};
use crate::error::{ErrorKind, Result, ensure};
use crate::run::budget::{BASE_BYTES, Demand};
use crate::run::limits::MemoryLimit;
use crate::run::units::{duration, size};

/// The share of [`Heights::bytes`] that the output takes, since most numerators are below the height.
const OUTPUT_SHARE: f64 = 0.85;

/// The most components that a field is expected to have. It serves only to refuse jobs that are far too large.
const MOST_COMPONENTS: f64 = 256.0;

/// The engine that is to run a job, with what it is expected to take.
pub(super) struct Choice {
    pub(super) method: Method,
    /// The time of the job on one thread.
    pub(super) seconds: f64,
    /// The memory that the job asks for.
    pub(super) demand: Demand,
    /// A sentence that tells the user the engine, the reason for it, and what to expect.
    pub(super) explanation: String,
}

/// Returns the cost of the job by one engine. An error says why that engine cannot serve.
fn cost(method: Method, job: &Job, heights: &Heights) -> Result<Cost> {
    match method {
        Method::TwoAdic => two_adic::cost(job, heights),
        Method::Lattice => lattice::cost(job, heights),
        Method::Analytic | Method::Auto => analytic::cost(job, heights),
    }
}

/// Returns the engines to choose from: the one that is `asked` for, or all that may serve the job.
fn candidates(job: &Job, asked: Method) -> Result<Vec<Method>> {
    if asked != Method::Auto {
        return Ok(vec![asked]);
    }
    // The lattice engine gives only the component of a curve.
    let is_one_component = !job.curves.is_empty()
        && !job.invariants.has_level_structure()
        && (job.components == Components::One || job.field.component_degree()? == job.field.degree()?);
    Ok([Method::TwoAdic, Method::Analytic].into_iter().chain(is_one_component.then_some(Method::Lattice)).collect())
}

/// Refuses a job that is far too large, without waiting for a class group.
fn refuse_if_hopeless(job: &Job, heights: &Heights, limit: MemoryLimit) -> Result<()> {
    let points = job.field.estimates()?.degree;
    let fewest = points / if job.components == Components::One { MOST_COMPONENTS } else { 1.5 };
    ensure!(
        heights.product_bytes(fewest) / MOST_SPILLED < limit.bytes,
        OutOfReach,
        "{} has about {points:.0} CM points, so its class polynomials take about {}; {limit}",
        job.field,
        size(heights.bytes(points))
    );
    Ok(())
}

/// Returns the fastest engine that fits in memory, unless one is `asked` for.
pub(super) fn choose(job: &Job, asked: Method, limit: MemoryLimit) -> Result<Choice> {
    let field = &job.field;
    let heights = Heights::new(field, job.invariants)?;
    refuse_if_hopeless(job, &heights, limit)?;

    let mut options = Vec::new();
    let mut reasons = Vec::new();
    for method in candidates(job, asked)? {
        match cost(method, job, &heights) {
            Err(error) if asked == Method::Auto && error.kind() == ErrorKind::OutOfReach => {
                reasons.push(two_adic::obstacle(field)?)
            }
            outcome => options.push((method, outcome?)),
        }
    }
    let fits = |cost: &Cost| cost.least_bytes + BASE_BYTES <= limit.bytes;
    options.sort_by(|(_, a), (_, b)| fits(b).cmp(&fits(a)).then(a.seconds.total_cmp(&b.seconds)));
    let (method, best) = options.remove(0);
    ensure!(
        fits(&best),
        OutOfReach,
        "the class polynomials of {field} need about {} of memory; {limit}",
        size(best.least_bytes + BASE_BYTES)
    );

    let time = |cost: &Cost| duration(cost.seconds / rayon::current_num_threads() as f64);
    reasons.extend(options.iter().map(|(other, cost)| format!("{} would take about {}", other.name(), time(cost))));
    let reason = if asked == Method::Auto { reasons.join("; ") } else { "as asked".into() };
    let degree = job.degree()?;
    let name = job.invariants.kind.name();
    let invariants =
        if job.invariants.has_level_structure() { format!(" in {name} class invariants") } else { String::new() };
    let explanation = format!(
        "{field}, degree {degree}{invariants}: the {} engine ({reason}); expect about {} and {} of binary output",
        method.name(),
        time(&best),
        size(OUTPUT_SHARE * heights.bytes(degree as f64))
    );
    let demand = Demand { root: best.root_bytes, scratch: best.scratch_bytes, least: best.least_bytes, welcome: 0.0 };
    Ok(Choice { method, seconds: best.seconds, demand, explanation })
}
