//! The check of a claimed order N of a Jacobian over a large field, by points.
//!
//! The true order lies in the interval of Hasse and Weil, and kills every point. So a point that N does not kill
//! refutes N. The orders of points divide the true order. So if they have a common multiple M, of which N is the only
//! multiple in the interval, then N is proved. Otherwise points over F_(q³) decide, with a small chance of error.

use rayon::prelude::*;

use super::candidates::survivors;
use super::factors::Factorisation;
use super::known::Known;
use crate::arith::finite::FiniteField;
use crate::checks::{Certainty, Check, Claim};
use crate::cm::Frobenius;
use crate::cm_curves::certificate::passes_on_random_points;
use crate::context::Context;
use crate::curve::Equation;
use crate::curve::group::Group;
use crate::curve::jacobian::Jacobian;
use crate::error::{Result, bail, ensure};
use crate::sys::int::Int;

/// The number of points that an order must kill if it is not proved.
const POINTS: usize = 8;

/// Primality is proved up to this size, which is that of an order over a field of 1024 bits. It takes most of a minute.
const PROOF_BITS: usize = 2050;

/// What the checks of an order show. A wrong order is an error instead.
pub(crate) struct Verdict {
    /// Known only with a proof of the order.
    pub(crate) frobenius: Option<Frobenius>,
    pub(crate) checks: Vec<Check>,
    /// Why the order is not proved, unless it is.
    pub(crate) doubt: Option<String>,
}

/// Whether n lies between (√q − 1)⁴ and (√q + 1)⁴, which are q² + 6q + 1 ∓ 4(q + 1)√q.
fn is_in_interval(n: &Int, q: &Int) -> bool {
    let distance = n - (q * (q + 6) + 1);
    distance.pow(2) <= (q + 1).pow(2) * q * 16
}

/// Whether n is the only multiple of its divisor m in the interval.
fn is_only_multiple(n: &Int, m: &Int, q: &Int) -> bool {
    !is_in_interval(&(n - m), q) && !is_in_interval(&(n + m), q)
}

/// The Weil polynomials with the value n at 1. That is q² + 1 + a1·(q + 1) + a2, with −2q ≤ a2 ≤ 6q.
fn polynomials_of_order(n: &Int, q: &Int) -> Vec<Frobenius> {
    let excess = n - q * q - 1;
    let quotient = excess.div(&(q + 1));
    let with_a1 = |a1: Int| Frobenius { q: q.clone(), a2: &excess - &a1 * (q + 1), a1 };
    (-6..=3).map(|k| with_a1(&quotient + k)).filter(Frobenius::is_weil).collect()
}

/// The exponent of a prime in the order of a point that n kills.
fn exponent_in_order<G: Group>(group: &G, point: &G::Point, n: &Int, prime: &Int) -> usize {
    let (most, cofactor) = n.remove(prime);
    let mut multiple = group.multiple(point, &cofactor);
    for exponent in 0..most {
        if multiple == group.zero() {
            return exponent;
        }
        multiple = group.multiple(&multiple, prime);
    }
    most
}

/// Tests n on random points. Returns a divisor of the true order of which n is the only multiple in the interval, if
/// the `primes` give one. It is a product of their powers.
fn pinning_divisor<F: FiniteField>(
    curve: &Equation<F>,
    n: &Int,
    primes: &[Int],
    context: &Context,
) -> Result<Option<Int>> {
    let jacobian = Jacobian::new(curve);
    let q = curve.field().order();
    let stage = context.stage("testing the order on points", POINTS)?;
    let mut random = context.random(0);
    let mut divisor = Int::ONE;
    for _ in 0..POINTS {
        let point = jacobian.random(&mut random);
        ensure!(
            jacobian.is_killed_by(&point, n),
            Check,
            "the order is wrong: it does not kill a point of the Jacobian"
        );
        // The largest primes do most.
        for prime in primes.iter().rev() {
            if prime.divides(&n.div(&divisor)) {
                let exponent = exponent_in_order(&jacobian, &point, n, prime);
                divisor = divisor.lcm(&prime.pow(exponent));
            }
            if is_only_multiple(n, &divisor, &q) {
                return Ok(Some(divisor));
            }
            stage.advance(0)?;
        }
        stage.advance(1)?;
    }
    Ok(None)
}

/// The prime factors of n that are found and can be proved, or none if they are too few to prove n.
fn useful_primes(n: &Int, q: &Int, context: &Context) -> Result<Vec<Int>> {
    let mut factorisation = Factorisation::quick(n);
    let elliptic_orders: Vec<Int> = polynomials_of_order(n, q).iter().flat_map(Frobenius::elliptic_orders).collect();
    factorisation.deepen(q, &elliptic_orders, context)?;
    let mut factors = factorisation.primes;
    factors.retain(|(prime, _)| prime.bits() <= PROOF_BITS);
    let known_part: Int = factors.iter().map(|(prime, exponent)| prime.pow(*exponent)).product();
    let is_enough = is_only_multiple(n, &known_part, q);
    Ok(factors.into_iter().map(|(prime, _)| prime).filter(|_| is_enough).collect())
}

/// Refuses an order unless one of its at most ten Weil polynomials passes the test over F_(q³).
///
/// Points over F_q cannot tell the order from another multiple of the exponent of the group. There are many of those
/// if the Jacobian is isogenous to the square of an elliptic curve.
fn require_fit_over_extension<F: FiniteField>(
    curve: &Equation<F>,
    polynomials: &[Frobenius],
    context: &Context,
) -> Result<()> {
    let mut random = context.random(1);
    for frobenius in polynomials {
        context.heartbeat()?;
        if passes_on_random_points(curve, frobenius, &mut random) {
            return Ok(());
        }
    }
    bail!(
        Check,
        "the order is wrong: it kills the points of the Jacobian, but no Weil polynomial with this order fits those over \
         the cubic extension"
    )
}

fn prove_primes(primes: &[Int], context: &Context) -> Result<()> {
    let stage = context.stage("proving primality", primes.len())?;
    primes.par_iter().try_for_each(|prime| {
        ensure!(prime.is_proved_prime(context)?, Check, "the probable prime {prime} is composite");
        stage.advance(1)
    })
}

impl Verdict {
    /// For the order of a polynomial that is proved, in characteristic p.
    pub(crate) fn by_frobenius(Known { frobenius, method, .. }: Known, p: &Int, context: &Context) -> Result<Self> {
        let description = format!("the order and the Frobenius polynomial are proved, by {method}");
        let checks = vec![Check::new(Claim::Frobenius, Certainty::Proved, description)];
        Self { frobenius: Some(frobenius), checks, doubt: None }.with_proof_of(p, context)
    }

    /// Checks n on points, over a field of characteristic p that is not tiny. If p is odd, h must be zero.
    pub(crate) fn by_points<F: FiniteField>(n: &Int, curve: &Equation<F>, p: &Int, context: &Context) -> Result<Self> {
        let q = curve.field().order();
        ensure!(is_in_interval(n, &q), Check, "the order is wrong: it lies outside the Hasse-Weil interval");
        let mut primes = useful_primes(n, &q, context)?;
        let divisor = pinning_divisor(curve, n, &primes, context)?;
        let polynomials = survivors(curve, polynomials_of_order(n, &q), context)?;
        ensure!(
            !polynomials.is_empty(),
            Check,
            "the order is wrong: no Weil polynomial with this order fits the points of the curve and of its twist"
        );

        let Some(divisor) = divisor else {
            require_fit_over_extension(curve, &polynomials, context)?;
            let description = format!(
                "the order lies in the Hasse-Weil interval and kills {POINTS} random points, and a Weil polynomial \
                 with this order fits points of the quadratic twist and over the cubic extension; a wrong one does so \
                 with probability below 2^-60"
            );
            let doubt = "too few of its prime factors are known to divide the orders of points";
            context.note(format!("warning: the order passed every check, but it is not proved: {doubt}"))?;
            let checks = vec![Check::new(Claim::Frobenius, Certainty::Checked, description)];
            return Ok(Self { frobenius: None, checks, doubt: Some(doubt.into()) });
        };
        primes.retain(|prime| prime.divides(&divisor));
        prove_primes(&primes, context)?;
        let mut checks = vec![
            Check::new(
                Claim::Subgroup,
                Certainty::Proved,
                format!("a point has the order {divisor}, whose prime factors are proved prime"),
            ),
            Check::new(
                Claim::Frobenius,
                Certainty::Proved,
                "the order is proved: it is the only multiple of that in the Hasse-Weil interval",
            ),
        ];
        let frobenius = <[_; 1]>::try_from(polynomials).ok().map(|[frobenius]| frobenius);
        if frobenius.is_some() {
            let description = "the Frobenius polynomial is proved: points rule out the others with this order";
            checks.push(Check::new(Claim::Frobenius, Certainty::Proved, description));
        }
        Self { frobenius, checks, doubt: None }.with_proof_of(p, context)
    }

    /// Every proof needs the characteristic to be a prime.
    fn with_proof_of(mut self, p: &Int, context: &Context) -> Result<Self> {
        prove_primes(std::slice::from_ref(p), context)?;
        self.checks.push(Check::new(Claim::Primality, Certainty::Proved, "p is proved prime"));
        Ok(self)
    }
}
