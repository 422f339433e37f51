//! The verdict on an order n that a user claims for a Jacobian over a finite field.
//!
//! Nothing but n is given, so it is factored as far as a bounded effort allows. The steps of [`super::proof`] then
//! prove n, refute it, or confirm it with a small chance of error.

use super::candidates::survivors;
use super::factors::Factorisation;
use super::known::Known;
use super::proof::{
    POINTS, decisive_divisor, fits_cubic_extension, is_in_interval, is_only_multiple, polynomials_of_order,
    prove_primes,
};
use crate::arith::finite::FiniteField;
use crate::checks::{Certainty, Check, Claim};
use crate::cm::Frobenius;
use crate::context::{Context, fixed_random};
use crate::curve::Equation;
use crate::error::{Result, bail, ensure};
use crate::sys::int::Int;

/// The most bits of a factor whose primality is proved. An order over a field of 1024 bits has this size, and the proof
/// for it takes most of a minute.
const PROOF_BITS: usize = 2050;

/// What the checks of a claimed order have shown. A wrong order gives an error and no verdict.
pub(crate) struct Verdict {
    /// The Frobenius polynomial, if it was proved together with the order.
    pub(crate) frobenius: Option<Frobenius>,
    /// The checks that the order has passed.
    pub(crate) checks: Vec<Check>,
    /// The reason why the order is not proved, or `None` if it is proved.
    pub(crate) doubt: Option<String>,
}

/// Returns the prime factors of an order n over F_q that are found and small enough to be proved prime, in increasing
/// order. Returns none if their powers are too small to prove n. The `polynomials` are those with the value n at 1.
fn useful_primes(n: &Int, q: &Int, polynomials: &[Frobenius], context: &Context) -> Result<Vec<Int>> {
    let mut factorisation = Factorisation::quick(n);
    // The group need not be cyclic, so only the first power of each prime is sure to divide the order of a point.
    let radical: Int = factorisation.primes.iter().map(|(prime, _)| prime.clone()).product();
    if !is_only_multiple(n, &radical, q) {
        let elliptic_orders: Vec<Int> = polynomials.iter().flat_map(Frobenius::elliptic_orders).collect();
        factorisation.deepen(q, &elliptic_orders, context)?;
    }
    let mut factors = factorisation.primes;
    factors.retain(|(prime, _)| prime.bits() <= PROOF_BITS);
    let known_part: Int = factors.iter().map(|(prime, exponent)| prime.pow(*exponent)).product();
    let is_enough = is_only_multiple(n, &known_part, q);
    Ok(factors.into_iter().map(|(prime, _)| prime).filter(|_| is_enough).collect())
}

impl Verdict {
    /// Returns the verdict on the order of a Frobenius polynomial that is already proved, in characteristic p.
    pub(crate) fn by_frobenius(Known { frobenius, method, .. }: Known, p: &Int, context: &Context) -> Result<Self> {
        let description = format!("the order and the Frobenius polynomial are proved, by {method}");
        Self::proved(Some(frobenius), vec![Check::proved(Claim::Frobenius, description)], p, context)
    }

    /// Returns the verdict of random points on the order n of the Jacobian, or an error if they refute it.
    /// The field has characteristic p and must not be tiny. If p is odd, the h of y² + h·y = f must be zero.
    pub(crate) fn by_points<F: FiniteField>(n: &Int, curve: &Equation<F>, p: &Int, context: &Context) -> Result<Self> {
        let q = curve.field().order();
        ensure!(is_in_interval(n, &q), Check, "the order is wrong: it lies outside the Hasse-Weil interval");
        let polynomials = polynomials_of_order(n, &q);
        let mut primes = useful_primes(n, &q, &polynomials, context)?;
        let divisor = decisive_divisor(curve, n, &primes, context)?;
        let polynomials = survivors(curve, polynomials, &mut fixed_random(), context)?;
        ensure!(
            !polynomials.is_empty(),
            Check,
            "the order is wrong: no Weil polynomial with this order fits the points of the curve and of its twist"
        );
        let Some(divisor) = divisor else { return Self::by_cubic_extension(curve, &polynomials, context) };

        primes.retain(|prime| prime.divides(&divisor));
        prove_primes(&primes, context)?;
        let of_point = format!("a point has the order {divisor}, whose prime factors are proved prime");
        let of_order = "the order is proved: it is the only multiple of that in the Hasse-Weil interval";
        let mut checks = vec![Check::proved(Claim::Subgroup, of_point), Check::proved(Claim::Frobenius, of_order)];
        let frobenius = <[_; 1]>::try_from(polynomials).ok().map(|[frobenius]| frobenius);
        if frobenius.is_some() {
            let of_polynomial = "the Frobenius polynomial is proved: points rule out the others with this order";
            checks.push(Check::proved(Claim::Frobenius, of_polynomial));
        }
        Self::proved(frobenius, checks, p, context)
    }

    /// Returns the verdict that an order is checked but not proved, if one of its at most ten Weil `polynomials` fits
    /// random points over F_(q³). Returns an error if none does.
    ///
    /// Points over F_q cannot tell the order from another multiple of the exponent of the group. There are many such
    /// multiples if the Jacobian is isogenous to the square of an elliptic curve.
    fn by_cubic_extension<F: FiniteField>(
        curve: &Equation<F>,
        polynomials: &[Frobenius],
        context: &Context,
    ) -> Result<Self> {
        let mut random = context.random(1);
        for frobenius in polynomials {
            context.heartbeat()?;
            if fits_cubic_extension(curve, frobenius, &mut random) {
                let description = format!(
                    "the order lies in the Hasse-Weil interval and kills {POINTS} random points, and a Weil polynomial \
                     with this order fits points of the quadratic twist and over the cubic extension; a wrong one does \
                     so with probability below 2^-60"
                );
                let doubt = "too few of its prime factors are known to divide the orders of points";
                context.note(format!("warning: the order passed every check, but it is not proved: {doubt}"))?;
                let checks = vec![Check::new(Claim::Frobenius, Certainty::Checked, description)];
                return Ok(Self { frobenius: None, checks, doubt: Some(doubt.into()) });
            }
        }
        bail!(
            Check,
            "the order is wrong: it kills the points of the Jacobian, but no Weil polynomial with this order fits \
             those over the cubic extension"
        )
    }

    /// Returns the verdict that the `checks` prove the order, after a proof that the characteristic p is a prime, on
    /// which all of them rest.
    fn proved(frobenius: Option<Frobenius>, mut checks: Vec<Check>, p: &Int, context: &Context) -> Result<Self> {
        prove_primes(std::slice::from_ref(p), context)?;
        checks.push(Check::proved(Claim::Primality, "p is proved prime"));
        Ok(Self { frobenius, checks, doubt: None })
    }
}
