//! Finds a field of a given large degree that is cheap for the 2-adic engine.
//!
//! The fields are those of the ordinary Weil polynomials over F_(2^d) in which Z[π, π̄] has index 1 or 4, so that no
//! odd prime needs a test on torsion. The least d that has one gives the least discriminant, and so the least height.
//! Within that d they are tried by a rising estimate of their degree. Only exact operations and square roots enter the
//! estimate, so it is the same on every machine.

use super::MAX_DEGREE;
use crate::cm::{CmField, Frobenius};
use crate::context::Context;
use crate::error::{ErrorKind, Result, bail};
use crate::sys::{int::Int, primes::Primes};

/// The Euler product for L(1) runs over the primes below this bound. It is then good to a few percent.
const PRIME_BOUND: u64 = 1000;

/// A table of the square roots modulo an odd prime.
struct SquareRoots {
    prime: i64,
    /// A square root of each residue, or `None` for a residue that is no square.
    root_of: Vec<Option<i64>>,
}

impl SquareRoots {
    fn new(prime: u64) -> Self {
        let prime = prime as i64;
        let mut root_of = vec![None; prime as usize];
        (0..prime).for_each(|x| root_of[(x * x % prime) as usize] = Some(x));
        Self { prime, root_of }
    }

    /// Returns a square root of n modulo the prime, or `None` if n is no square.
    fn root(&self, n: i64) -> Option<i64> {
        self.root_of[n.rem_euclid(self.prime) as usize]
    }

    /// Returns Legendre's symbol of n modulo the prime.
    fn character(&self, n: i64) -> f64 {
        self.root(n).map_or(-1.0, |root| f64::from(root != 0))
    }
}

/// An ordinary Weil polynomial x⁴ + a1·x³ + a2·x² + q·a1·x + q² with a root π. The number y = π + π̄ is a root of y² +
/// a1·y + a2 − 2q, and the CM field is K = K0(√(y² − 4q)), where K0 = Q(y).
#[derive(Clone, Copy)]
struct Candidate {
    q: i64,
    a1: i64,
    a2: i64,
}

impl Candidate {
    /// Returns the discriminant of the real quadratic order Z\[π + π̄\].
    fn real_discriminant(self) -> i64 {
        self.a1 * self.a1 - 4 * self.a2 + 8 * self.q
    }

    /// Returns the norm to Q of y² − 4q, where y = π + π̄.
    fn relative_norm(self) -> i64 {
        (self.a2 + 2 * self.q).pow(2) - 4 * self.q * self.a1 * self.a1
    }

    /// Returns the Euler factor of L(1) at the odd prime of the table, where L = ζ_K/ζ_K0. It is right if the prime
    /// does not divide the index of Z\[π, π̄\] in the maximal order.
    fn euler_factor(self, roots: &SquareRoots) -> f64 {
        let p = roots.prime as f64;
        let Some(root) = roots.root(self.real_discriminant()) else {
            return 1.0 / (1.0 - roots.character(self.relative_norm()) / (p * p));
        };
        let at = |twice_y: i64| 1.0 / (1.0 - roots.character(twice_y * twice_y - 16 * self.q) / p);
        if root == 0 { at(-self.a1) } else { at(root - self.a1) * at(-root - self.a1) }
    }

    /// Returns an estimate of the degree of the class polynomials, by the class number formula h_K/h_K0 = √(disc
    /// K/D)·L(1)/2π², where D is the discriminant of K0. The Euler product runs over 2 and the `primes`. The index of
    /// Z\[π, π̄\] must have no odd prime factor.
    fn estimated_degree(self, primes: &[SquareRoots]) -> f64 {
        let real = self.real_discriminant();
        let fundamental = if real % 4 == 0 && real / 4 % 4 < 2 { real / 4 } else { real };
        // Every prime of K0 above 2 splits in K.
        let at_two = match fundamental % 8 {
            1 => 4.0,
            5 => 4.0 / 3.0,
            _ => 2.0,
        };
        let l_value = primes.iter().fold(at_two, |product, roots| product * self.euler_factor(roots));
        (fundamental as f64 * self.relative_norm() as f64).sqrt() * l_value / (2.0 * std::f64::consts::PI.powi(2))
    }

    /// Returns the CM field, or `None` unless it is a primitive quartic field in which the index of Z\[π, π̄\] divides
    /// 4.
    fn field(self) -> Result<Option<CmField>> {
        let frobenius = Frobenius { q: self.q.into(), a1: self.a1.into(), a2: self.a2.into() };
        match frobenius.field() {
            Ok(field) => Ok(frobenius.index(&field).divides(&Int::from(4)).then_some(field)),
            Err(error) if error.kind() == ErrorKind::Input => Ok(None),
            Err(error) => Err(error),
        }
    }
}

/// Returns the ordinary Weil polynomials over F_q with a1 ≥ 0, for a power q of 2, at which both values of π + π̄ are
/// real, distinct, and below 2√q in size.
fn candidates(q: i64) -> impl Iterator<Item = Candidate> {
    let with_a1 = move |a1| (-2 * q + 1..6 * q).step_by(2).map(move |a2| Candidate { q, a1, a2 });
    (0..=(16 * q).isqrt()).flat_map(with_a1).filter(|c| c.real_discriminant() > 0 && c.relative_norm() > 0)
}

/// Returns the first field of the search that `is_suitable` and whose class polynomials have a degree of at least
/// `least`, and not much more. It is an error if the 2-adic engine serves no such field.
pub(crate) fn field_of_degree(
    least: usize,
    is_suitable: impl Fn(&CmField) -> Result<bool>,
    context: &Context,
) -> Result<CmField> {
    let primes: Vec<SquareRoots> = Primes::above(2).take_while(|&p| p < PRIME_BOUND).map(SquareRoots::new).collect();
    // The work grows with the square of the degree, so a larger d is better than a much larger degree.
    let window = 0.97 * least as f64..1.1 * least as f64 + 8.0;
    let stage = context.stage("searching for a field", 0)?;
    for d in 1..=MAX_DEGREE {
        let mut rated = Vec::new();
        for candidate in candidates(1 << d) {
            rated.extend(
                Some((candidate.estimated_degree(&primes), candidate)).filter(|(degree, _)| window.contains(degree)),
            );
        }
        rated.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        for (_, candidate) in rated {
            stage.advance(1)?;
            if let Some(field) = candidate.field()?
                && is_suitable(&field)?
                && field.degree()? >= least
            {
                return Ok(field);
            }
        }
    }
    bail!(OutOfReach, "found no field of degree about {least} that has such curves and that the 2-adic engine serves")
}
