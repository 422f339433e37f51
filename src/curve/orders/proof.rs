//! The proof, by random points, that the Jacobian of a curve over F_q has a given order n or Frobenius polynomial χ.
//!
//! The true order lies in the Hasse–Weil interval, and the order of every point divides it. So if a point has an order
//! of which n is the only multiple in the interval, then n is the true order. At most ten Weil polynomials have the
//! value n at 1, and points of the quadratic twist rule out all but the true one.
//!
//! If too few prime factors of n are known for this, then χ(π) is tested on points over F_(q³), where π is the
//! Frobenius endomorphism. That is no proof, but a wrong χ passes with probability below 2⁻⁶⁴.
//!
//! There are two ways to the order of a point. An order that comes alone is factored, and [`decisive_divisor`] tries
//! all its primes. A constructed curve states one prime, and [`confirm_frobenius`] uses only that one: so the certainty
//! of a curve follows from what it states, and no cofactor is factored. This can be slower. For a curve of the field
//! \[17,150,3177\] over F_(11²⁵), the test over F_(q³) takes 0.26 s, and the proof from all factors takes 0.12 s.

use rayon::prelude::*;

use super::candidates::survivors;
use crate::arith::finite::FiniteField;
use crate::arith::finite::tables::Tabulated;
use crate::checks::{Certainty, Check, Claim};
use crate::cm::Frobenius;
use crate::context::{Context, Random};
use crate::curve::Equation;
use crate::curve::group::Group;
use crate::curve::jacobian::Jacobian;
use crate::error::{Result, ensure};
use crate::sys::int::Int;

/// Over a field whose size has at most this many bits, a Frobenius polynomial is confirmed by counting points.
pub(crate) const SMALL_FIELD_BITS: usize = 16;

/// The number of random points that a claimed order must kill, unless fewer of them prove it.
pub(super) const POINTS: usize = 8;

/// Returns whether n lies in the Hasse–Weil interval, between (√q − 1)⁴ and (√q + 1)⁴. These ends are
/// q² + 6q + 1 ∓ 4(q + 1)√q.
pub(super) fn is_in_interval(n: &Int, q: &Int) -> bool {
    let distance = n - (q * (q + 6) + 1);
    distance.pow(2) <= (q + 1).pow(2) * q * 16
}

/// Returns whether n, which lies in the Hasse–Weil interval of F_q, is the only multiple of its divisor m there.
pub(super) fn is_only_multiple(n: &Int, m: &Int, q: &Int) -> bool {
    !is_in_interval(&(n - m), q) && !is_in_interval(&(n + m), q)
}

/// Returns the Weil polynomials over F_q that have the value n at 1.
///
/// That value is q² + 1 + a1·(q + 1) + a2, and −2q ≤ a2 ≤ 6q, so at most ten values of a1 are possible.
pub(super) fn polynomials_of_order(n: &Int, q: &Int) -> Vec<Frobenius> {
    let excess = n - q * q - 1;
    let quotient = excess.div(&(q + 1));
    let with_a1 = |a1: Int| Frobenius { q: q.clone(), a2: &excess - &a1 * (q + 1), a1 };
    (-6..=3).map(|k| with_a1(&quotient + k)).filter(Frobenius::is_weil).collect()
}

/// Returns the points m·P, ℓ·m·P, ℓ²·m·P, … that are not zero, where P is `point`, ℓ is `prime`, and m is the part of n
/// that is prime to ℓ. Their number is the exponent of ℓ in the order of P, and the last of them has the order ℓ.
/// Returns `None` if n does not kill P.
fn primary_multiples<G: Group>(group: &G, point: &G::Point, n: &Int, prime: &Int) -> Option<Vec<G::Point>> {
    let (exponent, cofactor) = n.remove(prime);
    let mut multiples = vec![group.multiple(point, &cofactor)];
    while let Some(last) = multiples.last().filter(|last| multiples.len() <= exponent && **last != group.zero()) {
        multiples.push(group.multiple(last, prime));
    }
    (multiples.pop()? == group.zero()).then_some(multiples)
}

/// Returns a random point whose order is `prime`, in a group whose order is thought to be n.
///
/// Returns `None` if a point shows that n is wrong, or if the prime divides the order of none of 200 random points.
pub(crate) fn point_of_order<G: Group>(group: &G, n: &Int, prime: &Int, random: &mut Random) -> Option<G::Point> {
    for _ in 0..200 {
        if let Some(point) = primary_multiples(group, &group.random(random), n, prime)?.pop() {
            return Some(point);
        }
    }
    None
}

/// Returns a divisor of the true order of the Jacobian of which n is the only multiple in the Hasse–Weil interval, so
/// that n is proved. The divisor is a product of powers of the `primes`, which are factors of n in increasing order.
///
/// Returns `None` if the orders of [`POINTS`] random points give no such divisor, and an error if n does not kill one
/// of these points.
pub(super) fn decisive_divisor<F: FiniteField>(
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
        // The largest primes come first, so that few are needed.
        for prime in primes.iter().rev() {
            if prime.divides(&n.div(&divisor)) {
                let exponent = primary_multiples(&jacobian, &point, n, prime).unwrap_or_default().len();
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

/// Returns whether χ(π) kills random points over F_(q³), where π is the Frobenius endomorphism, and no quadratic factor
/// of χ does so unless χ is its square. A wrong χ passes with probability below 2⁻⁶⁴. The field must have q > 2¹².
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
pub(super) fn fits_cubic_extension<F: FiniteField>(curve: &Equation<F>, chi: &Frobenius, random: &mut Random) -> bool {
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

/// Returns the Frobenius polynomial of a curve over a small field, by counting points. An extension field is first
/// copied into tables, where its arithmetic is far faster.
pub(crate) fn counted_frobenius<F: FiniteField>(curve: &Equation<F>) -> Result<Frobenius> {
    if curve.field().order().is_probable_prime() {
        return curve.frobenius();
    }
    let tabulated = Tabulated::new(curve.field());
    curve.map(&tabulated.tables, |c| tabulated.image(&c)).frobenius()
}

/// Returns a check that says how χ was confirmed as the Frobenius polynomial of the curve, or `None` if it is not that
/// polynomial. The caller must know that `prime` divides both χ(1) and the true order of the Jacobian.
///
/// The check is a proof if the field is small, or if the prime exceeds the width of the Hasse–Weil interval.
pub(crate) fn confirm_frobenius<F: FiniteField>(
    curve: &Equation<F>,
    chi: &Frobenius,
    prime: &Int,
    random: &mut Random,
    context: &Context,
) -> Result<Option<Check>> {
    let q = &chi.q;
    if q.bits() <= SMALL_FIELD_BITS {
        let method = "the Frobenius polynomial is proved, by counting points";
        return Ok((counted_frobenius(curve)? == *chi).then(|| Check::proved(Claim::Frobenius, method)));
    }
    // The Hasse–Weil interval has width (√q + 1)⁴ − (√q − 1)⁴ = 8(q + 1)√q.
    if *prime > (q + 1) * (q.root(2) + 1) * 8 {
        let mut candidates = polynomials_of_order(&chi.order(), q);
        if candidates.len() > 1 {
            candidates = survivors(curve, candidates, random, &context.without_progress())?;
        }
        if candidates.len() <= 1 {
            let method =
                "the order and the Frobenius polynomial are proved, by the Hasse-Weil bound and points of the twist";
            return Ok(candidates.contains(chi).then(|| Check::proved(Claim::Frobenius, method)));
        }
    }
    let size = if q.is_probable_prime() { 'p' } else { 'q' };
    let method = format!(
        "the Frobenius polynomial kills random points over F_({size}^3); a wrong one does so with probability below 2^-64"
    );
    Ok(fits_cubic_extension(curve, chi, random).then(|| Check::new(Claim::Frobenius, Certainty::Checked, method)))
}

/// Proves that each of these probable primes is a prime, and returns an error if one is composite.
pub(crate) fn prove_primes(primes: &[Int], context: &Context) -> Result<()> {
    let stage = context.stage("proving primality", primes.len())?;
    primes.par_iter().try_for_each(|prime| {
        ensure!(prime.is_proved_prime(context)?, Check, "the probable prime {prime} is composite");
        stage.advance(1)
    })
}
