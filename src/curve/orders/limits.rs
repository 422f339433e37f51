//! The limits on the primes and the embedding degrees that are served.

use crate::error::{Result, ensure};
use crate::sys::int::Int;

/// The sizes in bits that the characteristic p may have. Above them, a proof of primality takes many minutes.
pub(crate) const PRIME_BITS: std::ops::RangeInclusive<usize> = 3..=2048;

/// The largest embedding degree that is searched for, or that may be asked for.
pub(crate) const EMBEDDING_BOUND: usize = 10_000;

/// Returns an error of input unless p is a probable prime that is at least `least` and within the limit of size.
pub(crate) fn check_prime(p: &Int, least: i64) -> Result<()> {
    let most = PRIME_BITS.end();
    ensure!(p.bits() <= *most, Input, "the prime is above the limit of {most} bits");
    ensure!(p.is_probable_prime(), Input, "{p} is not prime");
    ensure!(*p >= least, Input, "the prime must be at least {least}");
    Ok(())
}
