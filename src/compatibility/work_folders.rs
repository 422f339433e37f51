//! Takes over the checkpoints of a work folder of version 1.
//!
//! There the CM type, the orbits and the points were numbered by PARI, whose versions differ. So the names are not
//! trusted: each checkpoint is identified by what it holds.

use crate::classpoly::analytic::{GaloisOrbit, PointPolynomials};
use crate::classpoly::engine::PointSet;
use crate::classpoly::job::{Job, Method};
use crate::classpoly::two_adic::{Lifts, has_twin_type};
use crate::error::Result;
use crate::lift::theta::ThetaPoint;
use crate::run::memo::Approximations;
use crate::run::runner::Runner;

/// Brings the checkpoints of an engine to today's names, and returns the CM type that they belong to.
pub(crate) fn take_over(job: &Job, method: Method, runner: &Runner) -> Result<usize> {
    match method {
        Method::TwoAdic => type_of_lifts(job, runner),
        Method::Lattice => Ok(0),
        Method::Analytic | Method::Auto => take_over_points(job, runner),
    }
}

/// Returns the CM type of the lifts in a work folder, whose names stay as they are.
/// They belong to the type with the least field of moduli F_(2^d), so only a tie leaves a doubt.
fn type_of_lifts(job: &Job, runner: &Runner) -> Result<usize> {
    for name in runner.checkpoints()? {
        let Some(batch) = name.strip_prefix("lift-").and_then(|number| number.parse().ok()) else { continue };
        if !has_twin_type(&job.field)? {
            break;
        }
        if let Some(lift) = runner.peek::<ThetaPoint>(&name)? {
            let of_first_type = Lifts::all(job, runner.context)?.remove(0);
            return Ok(usize::from(!of_first_type.is_lift_of(batch, &lift)?));
        }
    }
    Ok(0)
}

/// Returns the separator in a name of the form `orbit{number}-{separator}-{bits}-point-{number}`.
/// `None` means that the name has another form.
fn separator_of_point(name: &str) -> Option<i64> {
    let [_, separator, _, "point", _] = name.strip_prefix("orbit")?.split('-').collect::<Vec<_>>()[..] else {
        return None;
    };
    separator.parse().ok()
}

/// Renames the values at single points of the analytic engine, and returns the CM type to go on with.
/// The subtrees over those values are dropped, since the points change their order.
fn take_over_points(job: &Job, runner: &Runner) -> Result<usize> {
    let old_names: Vec<String> = runner.checkpoints()?.into_iter().filter(|name| name.starts_with("orbit")).collect();
    let mut separators: Vec<i64> = old_names.iter().filter_map(|name| separator_of_point(name)).collect();
    separators.sort_unstable();
    separators.dedup();
    for separator in separators {
        let names = old_names.iter().filter(|name| separator_of_point(name) == Some(separator));
        let mut job = job.clone();
        job.invariants.separator = separator;
        rename_points(&job, names, runner)?;
    }
    old_names.iter().for_each(|name| runner.discard(name));
    let subtrees_in_balls = runner.checkpoints()?.into_iter().filter(|name| GaloisOrbit::is_subtree_in_balls(name));
    subtrees_in_balls.for_each(|name| runner.discard(&name));

    // The first component is defined by type 0. Otherwise the type with more work done is taken.
    if job.is_for_first_component() && job.needs_splitting()? {
        return Ok(0);
    }
    let names = runner.checkpoints()?;
    let work_done = |cm_type| names.iter().filter(|name| name.starts_with(&GaloisOrbit::prefix(cm_type))).count();
    Ok(usize::from(work_done(1) > work_done(0)))
}

/// Saves each of these checkpoints under today's name of its point, which a rough evaluation of all points finds.
fn rename_points<'a>(job: &Job, old_names: impl Iterator<Item = &'a String>, runner: &Runner) -> Result<()> {
    let first_bits = runner.peek::<usize>(&format!("precision-orbits-{}", job.invariants.separator))?;
    let mut candidates = Vec::new();
    for cm_type in 0..job.field.type_count() {
        for orbit in GaloisOrbit::listed(&Job { cm_type, ..job.clone() }, runner.context)? {
            first_bits.map(|bits| runner.save(&orbit.precision_name(), &bits)).transpose()?;
            for index in 0..orbit.count() {
                candidates.push((orbit.name(index), orbit.approximate(index, 64, None)?));
            }
        }
    }
    for old_name in old_names {
        let Some(stored) = runner.peek::<PointPolynomials>(old_name)? else { continue };
        // The true point is among the candidates, so if only one fits, that is it.
        let mut fitting = candidates.iter().filter(|(_, rough)| rough.overlaps(&stored));
        if let (Some((name, _)), None) = (fitting.next(), fitting.next())
            && runner.peek::<PointPolynomials>(name)?.is_none_or(|known| known.precision < stored.precision)
        {
            runner.save(name, &stored)?;
        }
    }
    Ok(())
}
