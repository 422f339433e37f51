//! What the benchmark measures beside the public API. It is no part of that API, and may change in any release.

use std::hint::black_box;
use std::ops::RangeInclusive;
use std::time::Instant;

use rand::Rng;

use crate::arith::padic::product_tree::Product;
use crate::classpoly::analytic::GaloisOrbit;
use crate::classpoly::engine::PointSet;
use crate::classpoly::height::Heights;
use crate::classpoly::job::{Components, Job};
use crate::classpoly::pipeline::attempt;
use crate::classpoly::recognise::Recognise;
use crate::classpoly::result::ClassPolynomials;
use crate::classpoly::two_adic::curves::{frobenius_of_type, maximal_curves};
use crate::cm::CmField;
use crate::context::{Context, fixed_random};
use crate::error::{Error, Result, error};
use crate::lift::WittRing;
use crate::lift::theta::ThetaPoint;
use crate::run::budget::Budget;
use crate::run::memo::Memo;
use crate::run::runner::Runner;
use crate::sys::{ball, int::Int, pari};

/// Returns the seconds of FLINT's `acb_theta_all` to so many bits at one reduced period matrix of the field.
/// It is the mean over up to `sample` matrices that are evenly spaced in the list of CM points.
fn theta_seconds(field: &CmField, bits: usize, sample: usize) -> Result<f64> {
    let mut entries: Vec<_> = field.cm_points(0, &Context::new())?.into_iter().flat_map(|orbit| orbit.walk).collect();
    entries.sort_by_key(|entry| entry.number);
    let basis = entries[0].point.cm_type().basis(bits + 256);
    let mut times = Vec::new();
    let spacing = entries.len().div_ceil(sample);
    for entry in entries.iter().skip(spacing / 2).step_by(spacing) {
        let tau = entry.point.periods()?.map(|x| x.value(&basis, bits + 64).value);
        if times.is_empty() {
            // FLINT fills its caches of constants.
            black_box(ball::theta_constants(&tau, true, bits)?);
        }
        let start = Instant::now();
        black_box(ball::theta_constants(&tau, true, bits)?);
        times.push(start.elapsed().as_secs_f64());
    }
    Ok(times.iter().sum::<f64>() / times.len() as f64)
}

/// Returns the bits of the largest numerator in class polynomials.
pub fn height(result: &ClassPolynomials) -> usize {
    result.components.iter().flat_map(|c| &c.polynomials).map(|f| f.height()).max().unwrap_or(0)
}

/// Returns the bits of the largest numerator that the fit predicts for these class polynomials.
pub fn predicted_height(result: &ClassPolynomials) -> Result<f64> {
    Ok(Heights::new(&result.field, result.invariants)?.height(result.degree() as f64))
}

/// Returns the seconds of the baseline, which is the theta constants at degree/2 period matrices, at twice the height.
/// They are timed at `sample` of the matrices, and scaled.
pub fn baseline_seconds(result: &ClassPolynomials, sample: usize) -> Result<f64> {
    Ok(theta_seconds(&result.field, 2 * height(result), sample)? * result.degree() as f64 / 2.0)
}

/// Returns how far (2,2)-isogenies lead among the CM points of a field: 0 for long chains, 1 for pairs, 2 for nowhere.
pub fn kind(field: &CmField) -> Result<usize> {
    Ok(field.chains()? as usize)
}

/// Returns whether the theta class invariants of a field are derived from it, since it is not ordinary at 2.
pub fn has_derived_functions(field: &CmField) -> Result<bool> {
    Ok(!field.is_ordinary_at_two()?)
}

/// Returns the number of Galois orbits of the CM points of one type.
pub fn components(field: &CmField) -> Result<usize> {
    Ok(field.degree()? / field.component_degree()?)
}

/// Returns random fields [D,A,B] whose degree lies in the range, with A uniform below 1000 and B uniform below A²/4.
/// They are the same in every run.
pub fn random_fields(degrees: RangeInclusive<usize>) -> impl Iterator<Item = CmField> {
    let most = *degrees.end() as f64;
    let mut random = fixed_random();
    let candidates = std::iter::repeat_with(move || {
        let a: i64 = random.random_range(4..1000);
        let b = random.random_range(1..=a * a / 4);
        // The degree is √f·L(1)/2π², and this divides the conductor f. So most fields are seen to be too large at once.
        let conductor =
            [a * a - 4 * b, b].map(|n| Int::from(n.max(1)).squarefree_part().to_f64()).iter().product::<f64>();
        (conductor.sqrt() < 100.0 * most).then(|| CmField::new(a, b).ok()).flatten()
    });
    candidates.flatten().filter(move |field| {
        // The estimate saves most of the class groups.
        field.estimates().is_ok_and(|estimates| estimates.degree < 1.2 * most)
            && field.degree().is_ok_and(|degree| degrees.contains(&degree))
    })
}

/// Returns the ratio of the analytic engine's first precision for the first orbit to the least that would do, to 1%.
/// `None` means that the first precision of some orbit is too low.
pub fn overshoot(field: &CmField) -> Result<Option<f64>> {
    let context = Context::new();
    let runner = Runner::plain(&context);
    let job = Job::new(field, Components::Each);
    let mut ratio = None;
    for orbit in GaloisOrbit::all(&job, &context)? {
        let first = orbit.precision(&job)?.div_ceil(64);
        let points = Memo::new(orbit, &runner)?;
        let is_enough = |limbs: usize| Ok::<_, Error>(attempt(&points, &job, &runner, 64 * limbs)?.is_some());
        if !is_enough(first)? {
            return Ok(None);
        }
        let [mut too_few, mut enough] = [first * 5 / 8, first];
        while ratio.is_none() && enough - too_few > 1.max(first / 80) {
            let middle = (too_few + enough) / 2;
            *(if is_enough(middle)? { &mut enough } else { &mut too_few }) = middle;
        }
        ratio.get_or_insert(first as f64 / enough as f64);
    }
    Ok(ratio)
}

/// Returns the seconds of one product of two integers of this size, by FLINT.
pub fn product_seconds(bits: usize) -> f64 {
    let mut random = fixed_random();
    let rounds = 1 + (1 << 27) / bits;
    let [a, b] = [(); 2].map(|()| Int::random_below(&Int::power_of_two(bits), &mut random));
    let start = Instant::now();
    (0..rounds).for_each(|_| drop(black_box(&a * &b)));
    start.elapsed().as_secs_f64() / rounds as f64
}

/// Returns the number of curves in characteristic 2 with CM by the maximal order that the search finds.
pub fn count_maximal_curves(field: &CmField) -> Result<usize> {
    let curves = maximal_curves(field, &frobenius_of_type(field, 0)?, &Context::new())?;
    Ok(curves.iter().map(|curve| curve.degree()).sum())
}

/// Returns the precision of the 2-adic engine, and the seconds of its stages when they run one after another:
/// finding the curves, lifts, invariants, orbit polynomials, tree, recognition.
pub fn stage_seconds(field: &CmField) -> Result<(usize, [f64; 6])> {
    let context = Context::new();
    let job = Job::new(field, Components::Joined);
    let mut seconds = [0.0; 6];
    let mut clock = Instant::now();
    let mut lap =
        |stage: usize| seconds[stage] += std::mem::replace(&mut clock, Instant::now()).elapsed().as_secs_f64();
    let curves = maximal_curves(field, &frobenius_of_type(field, 0)?, &context)?;
    let witt = WittRing::new(curves[0].field(), curves[0].shape());
    let limbs = Heights::new(field, job.invariants)?.precision(field.degree()?).div_ceil(64);
    let mut products = Vec::new();
    lap(0);
    for batch in curves.chunks(witt.ring.periods.slots) {
        let point = ThetaPoint::new(&witt, &batch.iter().collect::<Vec<_>>(), limbs + 1)?;
        lap(1);
        let values = job.invariants.scaled_at(&point.symmetric_functions(&witt.ring.with_limbs(limbs + 1)));
        lap(2);
        products.extend(Product::of_orbit(&values[0], &values[1..], limbs).into_iter().take(batch.len()));
        lap(3);
    }
    let product = Product::join_all(products)?;
    lap(4);
    product
        .recognise(None, &job, &Budget::UNLIMITED, 64 * limbs, &context)?
        .ok_or_else(|| error!(Check, "the estimated precision is too low"))?;
    lap(5);
    Ok((64 * limbs, seconds))
}

/// Runs PARI's `polclass`, and returns the degree of its polynomial.
pub fn polclass(discriminant: i64) -> Result<Int> {
    pari::evaluate(&format!("poldegree(polclass({discriminant}))"))?.int()
}
