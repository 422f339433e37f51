//! Checks a curve from scratch, its Frobenius polynomial included.

use rayon::prelude::*;

use super::base::{over_field, polynomial};
use super::{Curve, PRIME_BITS};
use crate::arith::finite::FiniteField;
use crate::arith::finite::tables::Tabulated;
use crate::checks::{Certainty, Check, Claim, Verification};
use crate::cm::Frobenius;
use crate::context::{Context, Random};
use crate::curve::Equation;
use crate::curve::group::Group;
use crate::curve::jacobian::{Divisor, Jacobian};
use crate::error::{Result, ensure, error};
use crate::sys::int::Int;

/// Up to this size of q, points are counted.
pub(crate) const COUNTING_BITS: usize = 16;

/// A point of the given prime order, if that divides `order` and `order` kills the group.
pub(crate) fn point_of_order<G: Group>(group: &G, order: &Int, prime: &Int, random: &mut Random) -> Option<G::Point> {
    let (exponent, cofactor) = order.remove(prime);
    let mut point =
        (0..200).map(|_| group.multiple(&group.random(random), &cofactor)).find(|point| *point != group.zero())?;
    for _ in 0..exponent {
        let next = group.multiple(&point, prime);
        if next == group.zero() {
            return Some(point);
        }
        point = next;
    }
    None
}

/// The Frobenius polynomial over a small field. An extension field is far faster in tables.
pub(crate) fn counted<F: FiniteField>(curve: &Equation<F>) -> Result<Frobenius> {
    if curve.field().order().is_probable_prime() {
        return curve.frobenius();
    }
    let tabulated = Tabulated::new(curve.field());
    curve.map(&tabulated.tables, |c| tabulated.image(&c)).frobenius()
}

/// How the polynomial was confirmed, or `None` if it is not that of the curve. `prime` is known to
/// divide the true order.
pub(super) fn confirm_frobenius<F: FiniteField>(
    curve: &Equation<F>,
    chi: &Frobenius,
    prime: &Int,
    random: &mut Random,
) -> Result<Option<Check>> {
    let q = &chi.q;
    if q.bits() <= COUNTING_BITS {
        let method = "the Frobenius polynomial is proved, by counting points";
        return Ok((counted(curve)? == *chi).then(|| Check::new(Claim::Frobenius, Certainty::Proved, method)));
    }
    // The Hasse–Weil interval has width (√q + 1)⁴ − (√q − 1)⁴ = 8(q + 1)√q.
    if *prime > (q + 1) * (q.root(2) + 1) * 8 {
        let candidates = candidates_with_same_order(curve, chi, random);
        if candidates.len() <= 1 {
            let method =
                "the order and the Frobenius polynomial are proved, by the Hasse-Weil bound and points of the twist";
            return Ok(candidates.contains(chi).then(|| Check::new(Claim::Frobenius, Certainty::Proved, method)));
        }
    }
    let size = if q.is_probable_prime() { 'p' } else { 'q' };
    let method = format!(
        "the Frobenius polynomial kills random points over F_({size}^3); a wrong one does so with probability below 2^-64"
    );
    Ok(passes_on_random_points(curve, chi, random).then(|| Check::new(Claim::Frobenius, Certainty::Checked, method)))
}

/// The Weil polynomials with the order of χ that random points of the twist do not rule out. If that order is right,
/// the true polynomial is among them.
fn candidates_with_same_order<F: FiniteField>(
    curve: &Equation<F>,
    chi: &Frobenius,
    random: &mut Random,
) -> Vec<Frobenius> {
    let q = &chi.q;
    // The order fixes a1·(q + 1) + a2, and −2q ≤ a2 ≤ 6q; so a1 differs by less than 9.
    let shifted = |k: i64| Frobenius { q: q.clone(), a1: &chi.a1 + k, a2: &chi.a2 - (q + 1) * k };
    let mut candidates: Vec<_> = (-9..=9).map(shifted).filter(Frobenius::is_weil).collect();
    let twist = Jacobian::new(&curve.twist());
    for _ in 0..8 {
        if candidates.len() > 1 {
            let point = twist.random(random);
            candidates.retain(|other| twist.is_killed_by(&point, &other.twist().order()));
        }
    }
    candidates
}

/// Whether χ(π) kills random points over F_(q³), and no quadratic factor of χ does so unless χ is its square.
///
/// Derived here: χ(π) = π²·g(π + π̄) for a quadratic g, and |g| ≤ 16q at both values of π + π̄. If χ(π) is not zero,
/// its kernel has at most (16q)⁴ points, or is at most (16q)² cosets of an elliptic curve. That is about 2⁸/q of the
/// points over F_(q³). A random point is a sum of two points of the curve, which favours no class but 0 by much more
/// than a factor of 2. So it lies in the kernel with probability below 2¹¹/q. None of this depends on the
/// characteristic or on the p-rank, since an inseparable kernel only has fewer points.
///
/// If χ(π) is zero, the minimal polynomial of π + π̄ divides g. That is the true g, or a y − t whose square is.
/// So a wrong χ is (x² − t·x + q)(x² − t′·x + q) with t ≠ t′, and one of these factors kills every point.
/// For a true χ, each factor has a kernel as small as above.
pub(crate) fn passes_on_random_points<F: FiniteField>(
    curve: &Equation<F>,
    chi: &Frobenius,
    random: &mut Random,
) -> bool {
    let q = &chi.q;
    let points = 64usize.div_ceil(q.bits() - 12);
    let jacobian = Jacobian::new(&curve.over_extension(3));
    let mut kills_points = |polynomial: &[Int]| {
        let sample: Vec<_> = (0..points).map(|_| jacobian.random(random)).collect();
        sample.iter().all(|point| jacobian.is_killed_by_polynomial(point, polynomial, q))
    };
    if !kills_points(&chi.coefficients()) {
        return false;
    }
    let mut traces = chi.distinct_elliptic_traces().into_iter().flatten();
    !traces.any(|trace| kills_points(&[q.clone(), -trace, Int::ONE]))
}

impl Curve {
    /// The description of each check of [`Curve::verification`].
    pub fn verify(&self, context: &Context) -> Result<Vec<String>> {
        self.verification(context).map(Verification::descriptions)
    }

    /// Checks the primes, the generator, the Frobenius polynomial and the field from scratch.
    pub fn verification(&self, context: &Context) -> Result<Verification> {
        let p = self.p();
        let prime = &self.subgroup_order;
        let order = self.order();
        ensure!(self.q().bits() <= *PRIME_BITS.end(), Check, "the base field has more than {} bits", PRIME_BITS.end());
        ensure!(prime.divides(&order), Check, "the subgroup order does not divide the order");
        ensure!(
            self.twist_subgroup_order.iter().all(|r| r.divides(&self.twist_order())),
            Check,
            "the twist's subgroup order does not divide its order"
        );
        let of_twist = self.twist_subgroup_order.iter().map(|r| ("the twist's subgroup order", r));
        let numbers: Vec<_> = [("p", p), ("the subgroup order", prime)].into_iter().chain(of_twist).collect();
        for (name, number) in &numbers {
            ensure!(number.is_probable_prime(), Check, "{name} is not prime");
        }

        let method = over_field!(self.base, |field| self.check_jacobian(field, &mut context.random(0))?);
        if let Some(cm_field) = &self.field {
            ensure!(
                cm_field.is_generated_by(&self.frobenius)?,
                Check,
                "Frobenius does not generate the field {cm_field}"
            );
        }

        let stage = context.stage("proving primality", numbers.len())?;
        let prove = |(name, number): &(&str, &Int)| {
            ensure!(number.is_proved_prime(context)?, Check, "{name} is not prime");
            stage.advance(1)?;
            Ok(Check::new(Claim::Primality, Certainty::Proved, format!("{name} is proved prime")))
        };
        let mut checks: Vec<Check> = numbers.par_iter().map(prove).collect::<Result<_>>()?;
        let subgroup = "the curve is smooth, and a point of its Jacobian has the subgroup order";
        checks.push(Check::new(Claim::Subgroup, Certainty::Proved, subgroup));
        checks.push(method);
        if let Some(field) = &self.field {
            checks.push(Check::new(Claim::Field, Certainty::Proved, format!("Frobenius generates the field {field}")));
        }
        let is_proved = checks.iter().all(|check| check.certainty == Certainty::Proved);
        Ok(Verification {
            summary: format!("curve over {}: checked", self.base.description()),
            certainty: if is_proved { Certainty::Proved } else { Certainty::Checked },
            checks,
            left_out: self.unchecked(),
            is_proof: false,
        })
    }

    /// Checks the equation, the generator and the Frobenius polynomial, and says how the last was confirmed.
    fn check_jacobian<F: FiniteField>(&self, field: &F, random: &mut Random) -> Result<Check> {
        let prime = &self.subgroup_order;
        let curve = Equation { h: polynomial(field, &self.h), f: polynomial(field, &self.f) };
        if field.is_binary() {
            ensure!(curve.is_smooth(), Check, "y^2 + h*y = f is not a smooth curve of genus 2");
            // Otherwise the Jacobian, and so the generator, would be that of another equation.
            ensure!(curve.h.degree() == 3 || curve.f.degree() == 5, Check, "f must be a quintic, unless h is a cubic");
        } else {
            ensure!(curve.h.is_zero(), Check, "h must be 0, unless the characteristic is 2");
            ensure!(curve.is_smooth(), Check, "y^2 = f is not a smooth curve of genus 2");
        }
        let jacobian = Jacobian::new(&curve);
        let generator = match &self.generator {
            Some(given) => {
                Some(Divisor { u: polynomial(field, &given.u), v: polynomial(field, &given.v), weight: given.weight })
            }
            None => point_of_order(&jacobian, &self.order(), prime, random),
        };
        let has_order = generator
            .is_some_and(|g| jacobian.contains(&g) && g != jacobian.zero() && jacobian.is_killed_by(&g, prime));
        ensure!(has_order, Check, "the generator is not a point of the subgroup order on this Jacobian");
        confirm_frobenius(&curve, &self.frobenius, prime, random)?
            .ok_or_else(|| error!(Check, "the curve does not have this Frobenius polynomial and order"))
    }

    fn unchecked(&self) -> Vec<String> {
        let mut left_out = Vec::new();
        if self.field.as_ref().is_some_and(|field| self.frobenius.index(field) > 1) {
            left_out.push("whether the endomorphism ring is the maximal order of the field".into());
        }
        if !self.orders.is_empty() {
            left_out.push(format!("a check of the list of the other orders over this {}", self.base.noun()));
        }
        left_out
    }
}
