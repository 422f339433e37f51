//! Checks class polynomials against their field, without the computation that gave them.
//!
//! The checks are those of [GHKRW, §9.4].

use rayon::prelude::*;

use super::job::Components;
use super::reduction::{Points, PointsModulo, Reduced};
use super::result::{ClassPolynomials, ProofStatus};
use crate::checks::{Certainty, Check, Claim, Verification};
use crate::cm::{Frobenius, Reduction};
use crate::cm_curves::certificate::COUNTING_BITS;
use crate::cm_curves::orders::check_prime;
use crate::cm_curves::search::split_primes;
use crate::context::{Context, Random};
use crate::curve::group::Group;
use crate::curve::jacobian::Jacobian;
use crate::curve::mestre::twists;
use crate::error::{Result, ensure};
use crate::sys::int::Int;
use crate::sys::pari;

const PRIMES: usize = 3;

/// At a large prime, at most this many random roots of a component are tried. A wrong coefficient changes
/// the values at nearly all of them.
const SAMPLE: usize = 32;

fn has_predicted_frobenius(point: &Reduced, predicted: &[Frobenius], random: &mut Random) -> Result<bool> {
    // The predicted polynomials include those of all twists.
    let Some(curve) = point.as_ref().and_then(|point| twists(point).pop()) else { return Ok(false) };
    if predicted[0].q.bits() <= COUNTING_BITS {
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

/// The check modulo one prime.
struct RootCheck {
    check: Check,
    has_tried_all: bool,
}

impl ClassPolynomials {
    /// The description of each check of [`ClassPolynomials::verification`].
    pub fn verify(&self, extra_primes: &[Int], context: &Context) -> Result<Vec<String>> {
        self.verification(extra_primes, context).map(Verification::descriptions)
    }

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
        let largest = self.check_denominators()?;
        let bound = self.field.denominator_prime_bound();
        let smooth = format!("the denominators are {largest}-smooth, within the Goren-Lauter bound {bound}");
        checks.push(Check::new(Claim::Denominators, Certainty::Proved, smooth));
        let summary = format!("class polynomials of {}: checked, not proved", self.field);
        Ok(Verification { summary, certainty: Certainty::Checked, checks, left_out, is_proof: false })
    }

    /// Whether the field has CM points that these polynomials do not hold, even up to the sign of w.
    pub(crate) fn lacks_components(&self) -> Result<bool> {
        Ok(self.degree() < self.field.degree()? * self.types())
    }

    /// How many conjugates the polynomials of one CM type have. A level structure is swapped by complex conjugation,
    /// and for a cyclic field moved by every automorphism.
    fn conjugates(&self) -> usize {
        if self.invariants.has_level_structure() { 4 } else { self.field.type_count() }
    }

    /// How many of those these polynomials are the product of.
    fn types(&self) -> usize {
        if self.coefficients.degree() == 1 { self.conjugates() } else { 1 }
    }

    fn verify_degree(&self) -> Result<String> {
        let field = &self.field;
        let whole = field.degree()? * self.types();
        let degrees: Vec<usize> = self.components.iter().map(|c| c.degree()).collect();
        let is_right = if self.scope == Components::Joined {
            degrees == [whole]
        } else {
            // For a cyclic field, a component over Q is one or two over the real subfield.
            let part = field.component_degree()? * self.types();
            let may_be_two = field.is_cyclic() && !self.invariants.has_level_structure();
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
            let expected =
                component.degree() / self.types() * by_type.len() * (self.conjugates() / self.field.type_count());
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
