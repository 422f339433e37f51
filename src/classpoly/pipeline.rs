//! From a job to its class polynomials: choose an engine, multiply out, recognise, assemble, check.

use super::analytic::GaloisOrbit;
use super::assemble::{assemble, has_enough};
use super::choice::{Choice, choose};
use super::engine::PointSet;
use super::height::with_enough_bits;
use super::invariants::{ClassInvariants, MAX_SEPARATOR, Structure};
use super::job::{Job, Method, job_name};
use super::lattice;
use super::recognise::Recognise;
use super::result::{ClassPolynomials, Component};
use super::two_adic::Lifts;
use crate::arith::fft::rows::release_rows;
use crate::context::Context;
use crate::error::{Result, bail, ensure};
use crate::run::limits::MemoryLimit;
use crate::run::memo::Memo;
use crate::run::runner::{Resources, Runner};
use crate::run::tree::Tree;

/// A step that prepares the work folder of a job for an engine, and returns the CM type that its checkpoints belong to.
pub(crate) type Preparation = fn(&Job, Method, &Runner) -> Result<usize>;

/// A job for which an engine is chosen, and which is expected to fit in memory.
pub(crate) struct Plan {
    job: Job,
    resources: Resources,
    limit: MemoryLimit,
    choice: Choice,
}

impl Plan {
    /// Chooses the engine for a job. It fails if the engine that is asked for cannot serve, or if the job is too large.
    pub(crate) fn new(job: Job, method: Method, resources: Resources) -> Result<Self> {
        ensure!(
            method != Method::Lattice || !job.curves.is_empty(),
            Input,
            "the lll method needs a curve in characteristic 2; the census lists some"
        );
        let is_served = method != Method::Lattice || !job.invariants.has_level_structure();
        ensure!(is_served, Input, "the lll method does not give {} class invariants", job.invariants.kind.name());
        let limit = MemoryLimit::least(resources.memory);
        let choice = choose(&job, method, limit)?;
        Ok(Self { job, resources, limit, choice })
    }

    /// Returns the expected time of the job on one thread, in seconds.
    pub(crate) fn seconds(&self) -> f64 {
        self.choice.seconds
    }

    /// Runs a job that has no work folder, and returns the polynomials with the engine that found them.
    pub(crate) fn run(self, context: &Context) -> Result<(ClassPolynomials, Method)> {
        self.resume(|_, _, _| Ok(0), context)
    }

    /// Runs the job from the checkpoints in its work folder, once `prepare` has gone through them.
    /// Returns the polynomials with the engine that found them.
    pub(crate) fn resume(self, prepare: Preparation, context: &Context) -> Result<(ClassPolynomials, Method)> {
        let Self { mut job, resources, limit, choice } = self;
        let name = job_name(&job.field, job.invariants.kind);
        let runner = Runner::start(&name, &resources, limit, choice.demand, context)?;
        context.note(&choice.explanation)?;

        // Machines of different sizes might choose differently.
        let methods = [Method::TwoAdic, Method::Lattice, Method::Analytic];
        let method = methods[runner.once(|| Ok(methods.iter().take_while(|own| **own != choice.method).count()))?];
        job.cm_type = runner.once(|| prepare(&job, method, &runner))?;
        Ok((class_polynomials(job, method, &runner)?, method))
    }
}

/// Returns the class polynomials of a job, by one engine. They lie over the field that their invariants state, except
/// that absolute invariants of a cyclic field lie over Q.
pub(super) fn class_polynomials(mut job: Job, method: Method, runner: &Runner) -> Result<ClassPolynomials> {
    while job.invariants.separator <= MAX_SEPARATOR {
        let components = match method {
            Method::TwoAdic => components::<Lifts>(&job, runner),
            Method::Analytic | Method::Auto => components::<GaloisOrbit>(&job, runner),
            Method::Lattice => runner.once(|| lattice::components(&job, runner.context)),
        };
        release_rows();
        let components = components?;
        if components.is_empty() && job.invariants.is_derived {
            runner.context.note("no function of theta constants serves this field, so Streng's invariants stand in")?;
            job.invariants = ClassInvariants::default();
            continue;
        }
        let result = assemble(&job, components, runner.context)?;
        let (separates_points, denominators) =
            rayon::join(|| result.separates_points(), || result.check_denominators());
        if separates_points? {
            return denominators.map(|_| result);
        }
        job.invariants.separator += 1;
        runner.context.note("the first invariant does not separate the points; trying a linear combination")?;
    }
    bail!(Check, "no linear combination of these invariants separates the CM points of {}", job.field)
}

/// Returns the exact polynomials of one engine's sets of points, split as far as the job needs.
fn components<S: PointSet>(job: &Job, runner: &Runner) -> Result<Vec<Component>> {
    let mut components = Vec::new();
    for set in S::all(job, runner.context)? {
        let job = &Job { functions: set.derived().into_iter().cloned().collect(), ..job.clone() };
        let points = Memo::new(set, runner)?;
        let mut whole = multiply_out(&points, job, runner)?;
        whole.functions = job.functions.first().cloned();
        if job.needs_splitting()? && whole.degree() > job.field.component_degree()? {
            components.extend(runner.once(|| S::components(&points, &whole, job, runner.context))?);
        } else {
            components.push(whole);
        }
        if has_enough(job, &components)? {
            break;
        }
    }
    Ok(components)
}

/// Multiplies out one set of points, at a growing precision until its polynomials are recognised.
fn multiply_out<S: PointSet>(points: &Memo<S>, job: &Job, runner: &Runner) -> Result<Component> {
    let set = &points.source;
    let first_bits = runner.settle(&set.precision_name(), || set.precision(job))?;
    with_enough_bits(first_bits, runner.context, |bits| attempt(points, job, runner, bits))
}

/// Multiplies out one set of points to so many bits, and recognises its polynomials.
/// `None` means that the precision is too low.
pub(crate) fn attempt<S: PointSet>(
    points: &Memo<S>,
    job: &Job,
    runner: &Runner,
    bits: usize,
) -> Result<Option<Component>> {
    let set = &points.source;
    let product_of = |structure: Structure| {
        let tree = Tree {
            name: &set.tree_name(bits, structure),
            stage: S::STAGE,
            leaves: set.leaf_count(),
            leaf: &|index| S::leaf(points, index, bits, structure),
            join_bytes: &|leaves| set.join_bytes(leaves, bits),
        };
        tree.root(runner)
    };
    let product = product_of(Structure::Own)?;
    let conjugate = if set.needs_conjugate() { product_of(Structure::Conjugate)? } else { None };
    let lattice_bits = bits + set.excess_of_conjugates() / 64 * 64;
    let recognise =
        |product: S::Product| product.recognise(conjugate, job, &runner.budget, lattice_bits, runner.context);
    runner.once(|| product.map_or(Ok(None), recognise))
}
