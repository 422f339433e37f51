//! Factoring of huge integers that are expected to be smooth, such as the denominators of class polynomials.
//!
//! General methods are too slow for these. A number of 144,000 bits with 1,963 prime factors below 10⁶ took 35 ms here,
//! 0.37 s by PARI's `factor` with that bound, and 14 s by FLINT's `fmpz_factor_smooth`.

use crate::sys::{int::Int, primes::Primes};

/// Returns the prime factors of a positive integer n in increasing order, with their exponents, or `None` if a prime
/// above `bound` divides n.
///
/// Primes are tried in growing blocks, one gcd each, so the time follows the largest prime present.
pub(crate) fn factor_smooth(n: &Int, bound: u64) -> Option<Vec<(u64, usize)>> {
    let mut rest = n.clone();
    let mut factors = Vec::new();
    let mut primes = Primes::above(1).take_while(|&p| p <= bound);
    let mut block_size = 64;
    while rest != 1 {
        let block: Vec<u64> = primes.by_ref().take(block_size).collect();
        let last = Int::from(*block.last()?);
        factors.extend(divide_out(&mut rest, &block));
        if rest != 1 && rest < &last * &last {
            let prime = u64::try_from(rest.to_i64()?).ok().filter(|&p| p <= bound)?;
            factors.push((prime, 1));
            break;
        }
        block_size = (2 * block_size).min(1 << 18);
    }
    Some(factors)
}

/// Divides n by the `primes` as often as possible. Returns those that divide it, with their exponents.
fn divide_out(n: &mut Int, primes: &[u64]) -> Vec<(u64, usize)> {
    let mut present = n.gcd(&product(primes));
    let mut factors: Vec<(u64, usize)> = divisors_among(primes, &present).into_iter().map(|prime| (prime, 0)).collect();
    // Divide by all primes that are still present at once, and count the rounds of each.
    while present != 1 {
        let (rounds, rest) = n.remove(&present);
        *n = rest;
        for (prime, exponent) in &mut factors {
            if present.residue(*prime) == 0 {
                *exponent += rounds;
            }
        }
        present = n.gcd(&present);
    }
    factors
}

/// Returns the product of some primes.
pub(crate) fn product(primes: &[u64]) -> Int {
    let short_product = |run: &[u64]| run.iter().fold(Int::ONE, |product, &p| product * Int::from(p));
    primes.chunks(8).map(short_product).product()
}

/// Returns those of the `primes` that divide `common`, which must be a product of distinct ones among them.
pub(crate) fn divisors_among(primes: &[u64], common: &Int) -> Vec<u64> {
    if common.bits() <= 4096 || primes.len() <= 16 {
        return primes.iter().copied().filter(|&p| *common != 1 && common.residue(p) == 0).collect();
    }
    let (low, high) = primes.split_at(primes.len() / 2);
    let part = common.gcd(&product(low));
    [divisors_among(low, &part), divisors_among(high, &common.div(&part))].concat()
}
