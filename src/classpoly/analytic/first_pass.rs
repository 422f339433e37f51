//! A first pass through the CM points of both types, at a low precision, for theta class invariants that are derived.
//!
//! For each genus of points, it takes the first of the [candidates](super::derivation) that is defined at all points
//! and has a root that tells them apart. The same values give the precision that each Galois orbit needs.

use std::sync::Arc;

use rayon::prelude::*;

use super::derivation::{Candidates, Numerator, are_invariant};
use super::isogeny_walk::Evaluator;
use super::precision::{Estimate, RoughPoint, derived_estimate};
use crate::arith::ring::Ring;
use crate::classpoly::invariants::derived::DerivedFunctions;
use crate::classpoly::invariants::derived::form::Form;
use crate::classpoly::job::{Components, Job};
use crate::cm::{CmPoint, IntegersModulo16, LevelStructure, Orbit};
use crate::context::Context;
use crate::error::{Result, ensure, error};

/// The accuracy of the values in this pass, in bits.
const BITS: usize = 40;

/// Two values count as equal if they are nearer than this, and a value above its inverse counts as a pole.
const TOLERANCE: f64 = 1e-8;

/// The CM points of one Galois orbit up to complex conjugation, each with the number of points that it stands for.
type WeightedPoints = Vec<(CmPoint, usize)>;

/// The rough values at the CM points of one genus: for each of the two CM types, one list for each Galois orbit.
type RoughValues = [Vec<Vec<RoughPoint>>; 2];

/// The CM points of one genus, for both CM types.
struct Genus<'a> {
    job: &'a Job,
    level: Arc<LevelStructure>,
    /// The Galois orbits of the job's CM type, and those of the other type.
    orbits: [Vec<&'a WeightedPoints>; 2],
    context: &'a Context,
}

/// Functions for one genus, with their rough values at all its points.
struct Choice {
    functions: Arc<DerivedFunctions>,
    values: RoughValues,
    /// Whether the denominator of the functions is known to be a product of theta constants.
    has_small_primes: bool,
}

/// Returns whether an integer combination of the functions seems to take each value once. The combination is a list of
/// indices and `weights`.
///
/// A function that has more symmetries than the level structure takes nearly every value twice. But the values at
/// points near one cusp are also close, so only a majority of equal values counts. The exact polynomials decide.
fn seems_to_separate(values: &RoughValues, weights: &[(usize, i64)]) -> bool {
    let mut roots = Vec::new();
    for point in values.iter().flatten().flatten() {
        let part = |part: usize| weights.iter().map(|&(k, weight)| weight as f64 * point.values[k][part]).sum::<f64>();
        let [x, y] = [part(0), part(1)];
        if x.abs() + y.abs() < 1.0 / TOLERANCE {
            roots.extend([[x, y], [x, -y]].into_iter().take(point.count));
        }
    }
    // A projection to a line of an irrational slope keeps different values apart.
    let mut projections: Vec<f64> = roots.iter().map(|[x, y]| x + std::f64::consts::E * y).collect();
    projections.sort_by(f64::total_cmp);
    let are_equal = |pair: &&[f64]| pair[1] - pair[0] < TOLERANCE * (1.0 + pair[0].abs());
    4 * projections.windows(2).filter(are_equal).count() < projections.len().max(1)
}

/// Returns the integer combinations of the first `count` functions that are tried as the root of H1, in order. Each is
/// a list of indices and weights, whose first weight is 1.
fn possible_roots(count: usize) -> impl Iterator<Item = Vec<(usize, i64)>> {
    let pairs = move |weight| (0..count).flat_map(move |j| (0..j).map(move |i| vec![(j, 1), (i, weight)]));
    (0..count).map(|i| vec![(i, 1)]).chain(pairs(1)).chain(pairs(2))
}

impl Genus<'_> {
    /// Evaluates the functions at all points of the genus. Returns `None` if they are not defined at some point, or do
    /// not lead back to its curve.
    fn evaluate(&self, functions: Arc<DerivedFunctions>, has_small_primes: bool) -> Result<Option<Choice>> {
        let evaluators =
            [(); 2].map(|()| Evaluator::derived(self.job.invariants, functions.clone(), self.level.clone()));
        let count = self.orbits.iter().flatten().map(|orbit| orbit.len()).sum();
        let stage = self.context.stage("estimating the heights", count)?;
        let of_type = |k: usize| {
            let at = |(point, count): &(CmPoint, usize)| {
                let values = evaluators[k].if_defined(point, BITS)?;
                stage.advance(1).map(|()| values.map(|(values, size)| RoughPoint::new(&values, &size, *count)))
            };
            self.orbits[k].iter().map(|orbit| orbit.par_iter().map(at).collect()).collect::<Result<Option<_>>>()
        };
        let Some(own) = of_type(0)? else { return Ok(None) };
        let Some(other) = of_type(1)? else { return Ok(None) };
        Ok(Some(Choice { functions, values: [own, other], has_small_primes }))
    }

    /// Returns the first of the candidates that is defined at all points, with the first root that separates them. If
    /// no root does, the first that is defined is taken, and the job will need a separator.
    fn choose(&self, candidates: &Candidates) -> Result<Option<Choice>> {
        let mut first_defined = None;
        for candidate in &candidates.list {
            let mut forms = candidates.forms(candidate)?;
            let functions = Arc::new(candidates.functions(candidate, &forms)?);
            let may_be_root =
                |own: &&Numerator| own.form.degree() == functions.degree_of_denominator() && !own.is_times_z;
            let count = forms[1..].iter().take_while(may_be_root).count();
            let Some(mut choice) = self.evaluate(functions.clone(), candidate.has_small_primes())? else { continue };
            let Some(weights) = possible_roots(count).find(|root| seems_to_separate(&choice.values, root)) else {
                first_defined.get_or_insert(choice);
                continue;
            };
            if weights != [(0, 1)] {
                // The root takes the place of the first function of its sum, and then moves to the front.
                let factors: Vec<_> =
                    weights.iter().map(|&(_, weight)| functions.cyclotomic.field.int(weight)).collect();
                let root = Form::combination(factors.iter().zip(weights.iter().map(|&(k, _)| &forms[k + 1].form)));
                forms.remove(weights[0].0 + 1);
                forms.insert(1, Numerator { form: root, is_times_z: false });
                choice.functions = Arc::new(candidates.functions(candidate, &forms)?);
                choice.values.iter_mut().flatten().flatten().for_each(|point| point.change_root(&weights));
            }
            return Ok(Some(choice));
        }
        Ok(first_defined)
    }
}

/// Returns an evaluator and a first precision for each of the Galois `orbits` of the job's CM type, or only for the
/// first if the job needs no other. `of_other_type` are the orbits of the other CM type.
///
/// A genus gets the functions that the job names for it, and otherwise derived ones. Returns `None` if a genus has
/// none, because one of its points has more automorphisms or lies on another special surface.
pub(super) fn first_pass(
    job: &Job,
    orbits: &[Orbit],
    of_other_type: &[WeightedPoints],
    context: &Context,
) -> Result<Option<Vec<(Evaluator, Estimate)>>> {
    let integers = IntegersModulo16::new(job.field.order())?;
    let weighted = |orbit: &Orbit| orbit.walk.iter().map(|entry| (entry.point.clone(), entry.count())).collect();
    let orbits: Vec<WeightedPoints> = orbits.iter().map(weighted).collect();
    let mut prepared = vec![None; if job.components == Components::One { 1 } else { orbits.len() }];
    while let Some(first) = prepared.iter().position(Option::is_none) {
        let has = |level: &LevelStructure, orbit: &WeightedPoints| level.basis_at(&orbit[0].0).is_some();
        let is_for_genus = |functions: &&Arc<DerivedFunctions>| {
            LevelStructure::new(&integers, &functions.reference).is_some_and(|level| has(&level, &orbits[first]))
        };
        let named = job.functions.iter().find(is_for_genus);
        let reference = named.map_or_else(|| integers.reference_of(&orbits[first][0].0), |own| Ok(own.reference))?;
        let level = LevelStructure::new(&integers, &reference).filter(|level| has(level, &orbits[first]));
        let level = Arc::new(level.ok_or_else(|| error!(Internal, "a CM point lacks its own level structure"))?);
        let of_genus = [&orbits[..], of_other_type].map(|list| list.iter().filter(|own| has(&level, own)).collect());
        let genus = Genus { job, level: level.clone(), orbits: of_genus, context };

        let choice = match named {
            Some(functions) => {
                ensure!(
                    are_invariant(functions, &level)?,
                    Check,
                    "the functions of a component are no class invariants"
                );
                genus.evaluate(functions.clone(), false)?
            }
            None => genus.choose(&Candidates::new(&level, &reference)?)?,
        };
        let Some(Choice { functions, values: [own, other], has_small_primes }) = choice else { return Ok(None) };
        let evaluator = Evaluator::derived(job.invariants, functions.clone(), level.clone());
        let places = prepared.iter_mut().zip(&orbits).filter(|(_, orbit)| has(&level, orbit));
        for ((place, _), values) in places.zip(&own) {
            let estimate = derived_estimate(job, &functions, has_small_primes, values, &other)?;
            *place = Some((evaluator.clone(), estimate));
        }
    }
    Ok(prepared.into_iter().collect())
}
