//! Decides in ball arithmetic which component of exact class polynomials holds a given CM point.
//!
//! Under an embedding of its coefficients, a component holds the point (t, i2, i3) if H1(t) and each
//! Ĥk(t) − ik·H1′(t) vanish. A ball without zero proves that it does not. So the candidates are ruled out at a growing
//! precision until one is left.

use super::isogeny_walk::Evaluator;
use super::orbit::GaloisOrbit;
use crate::arith::complex::balls::Balls;
use crate::arith::ring::{El, Ring};
use crate::classpoly::job::Job;
use crate::classpoly::result::{ClassPolynomials, Component, Polynomial};
use crate::cm::{CoefficientField, Embedding, W};
use crate::context::Context;
use crate::error::{Result, bail};

/// The claim that the first CM point of a Galois orbit lies on a component, under an embedding of its coefficients into
/// C. The orbit and the component are given by their indices.
#[derive(Clone, Copy)]
struct Incidence {
    orbit: usize,
    component: usize,
    embedding: Embedding,
}

/// Returns f(x) and f′(x) by Horner's rule, given the complex values of the basis of the field of the coefficients.
fn value_and_slope(f: &Polynomial, x: &El<Balls>, basis: &[El<Balls>]) -> Result<[El<Balls>; 2]> {
    let step = |[value, slope]: [El<Balls>; 2], c| [&value * x + c, slope * x + value];
    Ok(f.image(basis)?.into_iter().rev().fold([x.ring.int(0), x.ring.int(0)], step))
}

/// Returns false if the balls prove that the point with the `values` t, i2, i3, … is not on the component, and
/// otherwise true. `basis` holds the complex values of the basis of the field of the coefficients.
fn may_hold(component: &Component, values: &[El<Balls>], basis: &[El<Balls>]) -> Result<bool> {
    let [h1, h1_slope] = value_and_slope(component.h1(), &values[0], basis)?;
    let mut may_hold = h1.is_zero();
    for (hat, value) in component.whole().iter().zip(values).skip(1) {
        may_hold = may_hold && (&value_and_slope(hat, &values[0], basis)?[0] - value * &h1_slope).is_zero();
    }
    Ok(may_hold)
}

/// Rules out incidences between the orbits and the components until all that remain have the same `answer`, and returns
/// that answer.
///
/// At least one incidence must be true. It is an error if all are ruled out, or if the answers still differ at a
/// precision far above the height of the polynomials.
fn decide<T: PartialEq>(
    orbits: &[GaloisOrbit],
    components: &[Component],
    coefficients: &CoefficientField,
    answer: impl Fn(&Incidence) -> T,
) -> Result<T> {
    let mut possible = Vec::new();
    for orbit in 0..orbits.len() {
        for component in 0..components.len() {
            possible.extend(coefficients.embeddings().map(|embedding| Incidence { orbit, component, embedding }));
        }
    }
    let height = components.iter().flat_map(|c| &c.polynomials).map(Polynomial::height).max().unwrap_or(0);

    let mut precision = 256;
    while precision <= 16 * height + 4096 {
        let first_point =
            |orbit: &GaloisOrbit| Ok(orbit.functions(0, precision)?.iter().map(|x| x.to_ball()).collect());
        let points: Vec<Vec<_>> = orbits.iter().map(first_point).collect::<Result<_>>()?;
        for claim in std::mem::take(&mut possible) {
            let basis = coefficients.complex_basis(claim.embedding, Balls { precision });
            if may_hold(&components[claim.component], &points[claim.orbit], &basis)? {
                possible.push(claim);
            }
        }
        let Some(first) = possible.first().map(&answer) else {
            bail!(Check, "a CM point is not a root of the class polynomials")
        };
        if possible.iter().all(|claim| answer(claim) == first) {
            return Ok(first);
        }
        precision *= 2;
    }
    bail!(OutOfReach, "these invariants do not tell the components apart; use the analytic method")
}

/// Returns the Galois orbits of CM type 0 of the job's field, whichever type the job has.
fn orbits_of_first_type(job: &Job, context: &Context) -> Result<Vec<GaloisOrbit>> {
    GaloisOrbit::listed(&Job { cm_type: 0, ..job.clone() }, context)
}

/// Returns the index of the component that holds the first CM point of the field, under some embedding of its
/// coefficients. One of the components must hold it.
pub(crate) fn component_of_first_point(components: &[Component], job: &Job, context: &Context) -> Result<usize> {
    if components.len() == 1 {
        return Ok(0);
    }
    let first_orbit = &orbits_of_first_type(job, context)?[..1];
    decide(first_orbit, components, &job.coefficient_field(), |claim| claim.component)
}

/// Returns whether the points of a component have CM type 0 under the embedding that makes w positive. The field must
/// not be cyclic.
pub(crate) fn is_of_first_type(component: &Component, job: &Job, context: &Context) -> Result<bool> {
    let orbits = orbits_of_first_type(job, context)?;
    decide(&orbits, std::slice::from_ref(component), &job.coefficient_field(), |claim| claim.embedding.sign(W) > 0)
}

/// Returns the index of the Galois orbit that the single component of `result` holds, under some embedding of its
/// coefficients. The `orbits` are all those of one CM type.
pub(super) fn orbit_of_component(orbits: &[GaloisOrbit], result: &ClassPolynomials) -> Result<usize> {
    let evaluator = Evaluator::new(&result.field, result.invariants, result.components[0].functions.as_ref())?;
    let served =
        orbits.iter().enumerate().filter_map(|(index, orbit)| Some((index, orbit.with_evaluator(&evaluator)?)));
    let (indices, orbits): (Vec<usize>, Vec<GaloisOrbit>) = served.unzip();
    decide(&orbits, &result.components, &result.coefficients, |claim| indices[claim.orbit])
}
