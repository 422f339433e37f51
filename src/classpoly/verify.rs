//! Checks class polynomials against their field, without the computation that gave them.
//!
//! The class groups predict the degree, and the denominators have only small primes. Modulo a prime that splits
//! completely and has a Weil number, the roots must give curves with the Frobenius polynomial of such a number.
//! The checks are those of [GHKRW, §9.4].

use std::collections::BTreeSet;

use rand::Rng;
use rayon::prelude::*;

use super::job::Components;
use super::reduction::{Points, PointsModulo, Reduced};
use super::result::{ClassPolynomials, ProofStatus};
use crate::checks::{Certainty, Check, Claim, Verification};
use crate::cm::{CmField, Frobenius, Reduction};
use crate::context::{Context, Random};
use crate::curve::group::Group;
use crate::curve::jacobian::Jacobian;
use crate::curve::mestre::twists;
use crate::curve::orders::limits::check_prime;
use crate::curve::orders::proof::SMALL_FIELD_BITS;
use crate::error::{Result, ensure};
use crate::sys::int::Int;
use crate::sys::pari;

/// The number of random primes modulo which the polynomials are checked.
const PRIMES: usize = 3;

/// The most roots of a component that are tried at a large prime, for each embedding of its coefficients. A wrong
/// coefficient changes the values at nearly all roots, so a random sample finds it.
const SAMPLE: usize = 32;

/// Returns `count` random primes of at least 40 bits that split completely in the field and are norms of Weil numbers
/// of it.
pub(crate) fn split_primes(field: &CmField, count: usize, context: &Context) -> Result<Vec<Int>> {
    let family = field.principal_families()?.remove(0);
    let [d, ..] = field.dab();
    let mut random = context.random(0);
    let mut primes = Vec::new();
    while primes.len() < count {
        let coordinates = [(); 4].map(|()| random.random_range(-1024..=1024).into());
        let p = family.frobenius(&coordinates).q;
        if p.bits() >= 40 && d.kronecker(&p) == 1 && p.is_probable_prime() {
            primes.push(p);
        }
    }
    Ok(primes)
}

/// Returns whether a CM point modulo p gives a curve with one of the `predicted` Frobenius polynomials. Over a small
/// field its points are counted. Otherwise the predicted orders must kill a random point of the Jacobian and one of its
/// quadratic twist.
fn has_predicted_frobenius(point: &Reduced, predicted: &[Frobenius], random: &mut Random) -> Result<bool> {
    // The predicted polynomials include those of all twists.
    let Some(curve) = point.as_ref().and_then(|point| twists(point).pop()) else { return Ok(false) };
    if predicted[0].q.bits() <= SMALL_FIELD_BITS {
        return Ok(predicted.contains(&curve.frobenius()?));
    }
    let jacobian = Jacobian::new(&curve);
    let twist = Jacobian::new(&curve.twist());
    let own = jacobian.random(random);
    let other = twist.random(random);
    Ok(predicted
        .iter()
        .any(|chi| jacobian.is_killed_by(&own, &chi.order()) && twist.is_killed_by(&other, &chi.twist().order())))
}

/// The outcome of the check of class polynomials modulo one prime.
struct RootCheck {
    check: Check,
    /// Whether every root of H1 was tried, and not only a sample.
    has_tried_all: bool,
}

impl ClassPolynomials {
    /// Checks the polynomials against their field.
    ///
    /// The degree must be the predicted one, and the denominators must obey the bound of Goren and
    /// Lauter. Modulo three random primes and the `extra_primes`, H1 must split completely, and its
    /// roots must give curves with the predicted Frobenius polynomial. This is no proof, whatever the
    /// [status](Self::proof_status) of the polynomials; [`proof`](Self::proof) gives one.
    pub fn verification(&self, extra_primes: &[Int], context: &Context) -> Result<Verification> {
        extra_primes.iter().try_for_each(|p| check_prime(p, 7))?;
        let mut checks = vec![Check::new(Claim::Degree, Certainty::ProvedUnderGrh, self.verify_degree()?)];
        let primes = [extra_primes, &split_primes(&self.field, PRIMES, context)?].concat();
        let stage = context.stage("checking modulo primes", primes.len())?;
        let at_prime = |p: &Int| self.verify_modulo(p, context).and_then(|check| stage.advance(1).map(|()| check));
        let at_primes = primes.par_iter().map(at_prime).collect::<Vec<_>>().into_iter().collect::<Result<Vec<_>>>()?;
        let mut left_out = Vec::new();
        if !at_primes.iter().all(|roots| roots.has_tried_all) {
            left_out.push(format!(
                "at a large prime, all but {SAMPLE} roots for each component and embedding of its coefficients"
            ));
        }
        if self.lacks_components()? {
            left_out.push("the other components of the field, which these polynomials do not hold".into());
        }
        if self.status == ProofStatus::Claimed {
            left_out.push("the file claims a proof, which was not checked; ask for a proof to check it".into());
        }
        checks.extend(at_primes.into_iter().map(|roots| roots.check));
        // Last, since only a denominator that is right can be factored quickly.
        if let Some(largest) = self.check_denominators()? {
            let bound = self.field.denominator_prime_bound();
            let smooth = format!("the denominators are {largest}-smooth, within the Goren-Lauter bound {bound}");
            checks.push(Check::proved(Claim::Denominators, smooth));
        } else {
            left_out.push("the primes of the denominators, which the Goren-Lauter bound does not cover here".into());
        }
        let summary = format!("class polynomials of {}: checked, not proved", self.field);
        Ok(Verification { summary, certainty: Certainty::Checked, checks, left_out, is_proof: false })
    }

    /// Returns whether the field has CM points that these polynomials do not hold, even up to the sign of w.
    pub(crate) fn lacks_components(&self) -> Result<bool> {
        Ok(self.degree() < self.field.degree()? * self.conjugates_held())
    }

    /// Returns the number of Galois conjugates that the polynomials of one CM type have. Each type has two if complex
    /// conjugation moves the level structure.
    fn conjugate_count(&self) -> usize {
        self.invariants.type_count(&self.field) * if self.invariants.is_complex() { 2 } else { 1 }
    }

    /// Returns how many conjugates of the polynomials of one CM type were multiplied to give these polynomials: all of
    /// them if these are over Q, and otherwise one.
    pub(crate) fn conjugates_held(&self) -> usize {
        if self.coefficients.degree() == 1 { self.conjugate_count() } else { 1 }
    }

    /// Checks that the components have the degrees that the class groups predict, and that H1 has no repeated root.
    /// Returns the description of this check.
    fn verify_degree(&self) -> Result<String> {
        let field = &self.field;
        let whole = field.degree()? * self.conjugates_held();
        let degrees: Vec<usize> = self.components.iter().map(|c| c.degree()).collect();
        let is_right = if self.scope == Components::Joined {
            // Each genus of derived functions has a reference of its own.
            let references: BTreeSet<_> =
                self.components.iter().map(|c| c.derived().map(|own| own.reference)).collect();
            self.degree() == whole && references.len() == degrees.len()
        } else {
            // For a cyclic field, a component over Q is one or two over the real subfield.
            let part = field.component_degree()? * self.conjugates_held();
            let may_be_two = self.invariants.type_count(field) == 1;
            let are_parts = degrees.iter().all(|&n| n == part || (may_be_two && n == 2 * part));
            are_parts && (self.degree() == whole || (self.scope == Components::One && self.degree() < whole))
        };
        ensure!(
            is_right,
            Check,
            "the degrees {} are not those of {field}, which has {whole} such CM points",
            pari::vector(&degrees)
        );
        ensure!(self.separates_points()?, Check, "H1 has a repeated root, or a component is repeated");
        Ok(format!(
            "the degree, {}, is the one that the class groups of {field} predict (under GRH), and the roots are distinct",
            self.degree()
        ))
    }

    /// Checks that H1 has the predicted number of roots modulo p, and that they give curves with a predicted Frobenius
    /// polynomial. It is an error of input if p does not split completely or is not the norm of a Weil number.
    fn verify_modulo(&self, p: &Int, context: &Context) -> Result<RootCheck> {
        let by_type = if self.field.reduction(p)? == Reduction::Ordinary {
            self.field.frobenius_polynomials(p)?
        } else {
            Vec::new()
        };
        ensure!(
            !by_type.is_empty(),
            Input,
            "{p} does not serve: it must split completely in {}, and be the norm of a Weil number",
            self.field
        );
        let predicted = by_type.concat();
        let mut tried = 0;
        let mut total = 0;
        for component in &self.components {
            // Each CM type that has a Weil number brings all its points into Z_p, and no other type brings any.
            let expected = component.degree() / self.conjugates_held()
                * by_type.len()
                * (self.conjugate_count() / self.field.type_count());
            let mut sources = PointsModulo::all(self, component, p);
            let residues: usize =
                sources.iter_mut().map(|points| points.start(context.random(0), context)).sum::<Result<_>>()?;
            // Only if roots may meet modulo p must they all be followed into Z_p to be counted.
            let limit = if residues == expected && p.bits() > 32 { SAMPLE } else { usize::MAX };
            let mut points = Vec::new();
            for source in &mut sources {
                points.extend(
                    std::iter::from_fn(|| source.next_point().transpose()).take(limit).collect::<Result<Vec<_>>>()?,
                );
            }
            ensure!(
                limit == SAMPLE || points.len() == expected,
                Check,
                "H1 does not split modulo {p}: it has {} roots where there must be {expected}",
                points.len()
            );
            let is_good = |(i, point)| has_predicted_frobenius(point, &predicted, &mut context.random(i as u64));
            let verdicts: Vec<bool> = points.par_iter().enumerate().map(is_good).collect::<Result<_>>()?;
            ensure!(
                !verdicts.is_empty() && !verdicts.contains(&false),
                Check,
                "modulo {p}, a root of H1 gives a curve without the predicted Frobenius polynomial"
            );
            tried += points.len();
            total += expected;
        }
        let description = format!(
            "modulo {p}, H1 has the predicted {total} roots, and all {tried} that were tried give curves with the predicted Frobenius polynomial"
        );
        Ok(RootCheck {
            check: Check::new(Claim::Roots, Certainty::Checked, description),
            has_tried_all: tried == total,
        })
    }
}
