//! The squarefree part k of an integer k·s², when k is small and s may be too large to factor.
//!
//! Modulo every prime that divides neither, k and k·s² have the same quadratic character. So a small k is
//! found, or proved not to exist, by a sieve that never looks at s. A k beyond the sieve is left to the
//! elliptic curve method, which may fail. Either way k is accepted only if its cofactor is an exact square.

use crate::sys::int::Int;
use crate::sys::primes::Primes;

/// The primes below this bound are divided out, and their quadratic characters then sift the candidates.
const SMALL_PRIMES: u64 = 256;

/// The sieve goes through the candidates up to this bound, in about a tenth of a second.
const SIEVE_BOUND: i64 = 1 << 35;

/// A number of at most this many bits is simply factored.
const WORD_BITS: usize = 64;

/// What is known of the squarefree part of a number, against a bound.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum SquarefreePart {
    /// The squarefree part is this number, which is within the bound.
    Found(Int),
    /// The squarefree part is proved to be above the bound.
    AboveBound,
    /// The squarefree part depends on a composite factor of this many bits, which could not be split.
    Hidden { bits: usize },
}

/// Finds the squarefree part of a positive integer n if it is at most `bound`. The answer is never
/// [`SquarefreePart::Hidden`] if the bound is at most [`SIEVE_BOUND`].
pub(super) fn squarefree_part(n: &Int, bound: &Int) -> SquarefreePart {
    let within_bound =
        |part: Int| if part <= *bound { SquarefreePart::Found(part) } else { SquarefreePart::AboveBound };
    if n.bits() <= WORD_BITS {
        return within_bound(n.squarefree_part());
    }

    // Throughout, n is known·rest times a square, and `known` is squarefree and prime to `rest`.
    let mut known = Int::ONE;
    let mut rest = n.clone();
    for prime in small_primes().map(Int::from) {
        let (exponent, cofactor) = rest.remove(&prime);
        known = known * prime.pow(exponent % 2);
        rest = cofactor;
    }
    let mut effort = 0;
    loop {
        if rest.exact_sqrt().is_some() {
            return within_bound(known);
        }
        let remaining_bound = bound.div(&known);
        let sieve_bound =
            remaining_bound.to_i64().map_or(SIEVE_BOUND, |remaining_bound| remaining_bound.min(SIEVE_BOUND));
        if let Some(part) = sieve(&rest, sieve_bound as u64) {
            return within_bound(known * part);
        }
        if remaining_bound <= SIEVE_BOUND {
            return SquarefreePart::AboveBound;
        }
        match next_odd_powers(&mut rest, &mut effort) {
            Some(primes) => known = known * primes,
            None => return SquarefreePart::Hidden { bits: rest.bits() },
        }
    }
}

/// Returns the discriminant of Q(√radicand), for a squarefree radicand.
pub(crate) fn fundamental_discriminant(radicand: Int) -> Int {
    if radicand.residue(4) == 1 { radicand } else { radicand * 4 }
}

/// Divides primes out of `rest` until some have an odd exponent, and returns the product of those. `effort` is the size
/// in bits of the primes that have been looked for, and grows. Returns `None` if the allowed effort finds none.
fn next_odd_powers(rest: &mut Int, effort: &mut usize) -> Option<Int> {
    loop {
        let reach = rest.factoring_reach()?;
        if *effort >= reach {
            return None;
        }
        *effort = (*effort + 12).clamp(28, reach);
        let (factors, cofactor) = rest.factor_up_to(*effort);
        *rest = cofactor;
        let odd: Int = factors.into_iter().map(|(prime, exponent)| prime.pow(exponent % 2)).product();
        if odd != 1 {
            return Some(odd);
        }
    }
}

/// Returns the primes below [`SMALL_PRIMES`], in increasing order.
fn small_primes() -> impl Iterator<Item = u64> {
    Primes::above(1).take_while(|&prime| prime < SMALL_PRIMES)
}

/// The residues that the squarefree part k of n = k·s² can have, modulo an odd prime that does not divide n.
struct SquareClass {
    prime: u64,
    has_residue: Vec<bool>,
}

impl SquareClass {
    /// Returns the class of n modulo the squares, for an odd prime that does not divide n.
    fn new(n: &Int, prime: u64) -> Self {
        let residue = n.residue(prime);
        let mut has_residue = vec![false; prime as usize];
        for s in 1..prime {
            has_residue[(residue * s * s % prime) as usize] = true;
        }
        Self { prime, has_residue }
    }

    /// Tests whether k is in this class.
    fn contains(&self, k: u64) -> bool {
        self.has_residue[(k % self.prime) as usize]
    }
}

/// Returns the squarefree part of a number n without small prime factors. `None` proves that it is above `bound`.
fn sieve(n: &Int, bound: u64) -> Option<Int> {
    let classes: Vec<SquareClass> = small_primes().skip(1).map(|prime| SquareClass::new(n, prime)).collect();

    // The first primes are joined into one modulus, so that only its admissible residues are visited.
    // Odd squares are 1 modulo 8.
    let mut modulus = 8;
    let mut residues = vec![n.residue(8)];
    let mut others = classes.as_slice();
    while let [class, later @ ..] = others
        && modulus * class.prime <= bound
    {
        let lifts = (0..class.prime).flat_map(|i| residues.iter().map(move |residue| residue + i * modulus));
        residues = lifts.filter(|&k| class.contains(k)).collect();
        modulus *= class.prime;
        others = later;
    }

    let multiples = (0..=bound).step_by(modulus as usize);
    let candidates = multiples.flat_map(|multiple| residues.iter().map(move |residue| multiple + residue));
    // The candidates increase, and the least k for which k·n is a square is the squarefree part.
    candidates
        .take_while(|&k| k <= bound)
        .filter(|&k| others.iter().all(|class| class.contains(k)))
        .map(Int::from)
        .find(|k| (k * n).exact_sqrt().is_some())
}

/// Returns pairwise coprime numbers above 1, in increasing order, such that each of the given positive numbers is a
/// product of their powers.
pub(super) fn coprime_base(numbers: &[Int]) -> Vec<Int> {
    let mut base: Vec<Int> = Vec::new();
    let mut pending = numbers.to_vec();
    while let Some(n) = pending.pop() {
        if n == 1 {
            continue;
        }
        match base.iter().position(|member| member.gcd(&n) != 1) {
            None => base.push(n),
            Some(place) => {
                let member = base.swap_remove(place);
                let common = member.gcd(&n);
                pending.extend([member.remove(&common).1, n.remove(&common).1, common]);
            }
        }
    }
    base.sort();
    base
}
