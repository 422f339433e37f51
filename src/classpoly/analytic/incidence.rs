//! Which exact component holds a given CM point, decided in ball arithmetic.
//!
//! Under an embedding of its coefficients, a component holds the point (t, i2, i3) if H1(t) and each
//! Ĥk(t) − ik·H1′(t) vanish. A ball without zero proves that it does not. So the candidates are ruled out at a growing
//! precision until one is left.

use super::orbit::GaloisOrbit;
use crate::arith::complex::balls::Balls;
use crate::arith::ring::{El, Ring};
use crate::classpoly::job::Job;
use crate::classpoly::result::{ClassPolynomials, Component, Polynomial};
use crate::cm::{CoefficientField, Embedding};
use crate::context::Context;
use crate::error::{Result, bail};

/// The claim that the first point of an orbit lies on a component, under an embedding.
#[derive(Clone, Copy)]
struct Incidence {
    orbit: usize,
    component: usize,
    embedding: Embedding,
}

/// f(x) and f′(x), by Horner's rule.
fn value_and_slope(f: &Polynomial, x: &El<Balls>, [w, z]: &[El<Balls>; 2]) -> Result<[El<Balls>; 2]> {
    let ring = &x.ring;
    let mut value = ring.int(0);
    let mut slope = ring.int(0);
    for i in (0..f.len()).rev() {
        let [u, v, s, t] = f.numerator(i)?.map(|c| ring.big(&c));
        slope = slope * x + &value;
        value = value * x + u + v * w + (s + t * w) * z;
    }
    Ok([value, slope].map(|y| y / ring.big(&f.denominator)))
}

fn may_hold(component: &Component, [t, i2, i3]: &[El<Balls>; 3], generators: &[El<Balls>; 2]) -> Result<bool> {
    let [h1, h1_slope] = value_and_slope(component.h1(), t, generators)?;
    let interpolates = |hat: &Polynomial, i: &El<Balls>| -> Result<bool> {
        let [value, _] = value_and_slope(hat, t, generators)?;
        Ok((value - i * &h1_slope).is_zero())
    };
    Ok(h1.is_zero() && interpolates(component.h2_hat(), i2)? && interpolates(component.h3_hat(), i3)?)
}

/// The `answer` that all incidences give which cannot be ruled out. One of them must be true.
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
        let first_point = |orbit: &GaloisOrbit| Ok(orbit.functions(0, precision)?.map(|value| value.to_ball()));
        let points: Vec<_> = orbits.iter().map(first_point).collect::<Result<_>>()?;
        for claim in std::mem::take(&mut possible) {
            let generators = coefficients.complex_generators(claim.embedding, Balls { precision });
            if may_hold(&components[claim.component], &points[claim.orbit], &generators)? {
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

fn orbits_of_first_type(job: &Job, context: &Context) -> Result<Vec<GaloisOrbit>> {
    GaloisOrbit::listed(&Job { cm_type: 0, ..job.clone() }, context)
}

/// The component that holds the first CM point of the field, under some embedding. One of them must.
pub(crate) fn component_of_first_point(components: &[Component], job: &Job, context: &Context) -> Result<usize> {
    if components.len() == 1 {
        return Ok(0);
    }
    let first_orbit = &orbits_of_first_type(job, context)?[..1];
    decide(first_orbit, components, &job.coefficient_field(), |claim| claim.component)
}

/// Whether the points of a component have CM type 0 where w is positive. The field must not be cyclic.
pub(crate) fn is_of_first_type(component: &Component, job: &Job, context: &Context) -> Result<bool> {
    let orbits = orbits_of_first_type(job, context)?;
    decide(&orbits, std::slice::from_ref(component), &job.coefficient_field(), |claim| claim.embedding.w_sign > 0)
}

/// The one of the orbits of a CM type that a result with one component holds, under some embedding.
pub(super) fn orbit_of_component(orbits: &[GaloisOrbit], result: &ClassPolynomials) -> Result<usize> {
    let orbits: Vec<_> =
        orbits.iter().map(|orbit| orbit.with_invariants(&result.field, result.invariants)).collect::<Result<_>>()?;
    decide(&orbits, &result.components, &result.coefficients, |claim| claim.orbit)
}
