//! The common denominator of numbers that are nearly fractions. Each is given modulo 1, as an integer over 2^bits.

use crate::classpoly::height::SPARE_BITS;
use crate::error::Result;
use crate::sys::{int::Int, matrix::Matrix, rational::Rational};

/// The most bits of precision at which LLL is tried. Its time is quadratic in the bits, and only polynomials of a low
/// degree need it.
const MOST_BITS_FOR_LLL: usize = 1 << 16;

/// Returns the denominator of a fraction that is far closer to residue/2^bits than chance allows, if there is one.
/// A short prefix of the bits is tried first, since the denominator is mostly small.
fn hidden_denominator(residue: &Int, bits: usize) -> Option<Int> {
    let longer = |&prefix: &usize| (prefix < bits).then(|| bits.min(4 * prefix));
    std::iter::successors(Some(bits.min(512)), longer).find_map(|prefix| {
        let midpoint = Rational::new((residue >> (bits - prefix)) * 2 + 1, Int::power_of_two(prefix + 1));
        let quotients = midpoint.partial_quotients(usize::MAX);
        let end = (1..quotients.len()).find(|&i| quotients[i].bits() > SPARE_BITS)?;
        Some(Rational::from_partial_quotients(&quotients[..end]).denominator().clone())
    })
}

/// Returns the least m for which m times each number residue/2^bits is nearly an integer, by continued fractions.
/// The errors of the numbers must be below 1/m². `None` means that no such m shows.
pub(super) fn common_denominator(residues: &[Int], bits: usize) -> Option<Int> {
    residues.iter().try_fold(Int::ONE, |m, residue| Some(hidden_denominator(&(residue * &m), bits)? * m))
}

/// Returns an m for which m times each of two numbers residue/2^bits is nearly an integer, by LLL, if one shows.
/// Errors below 1/m^(3/2) are enough for this method. At most `right_bits` bits of each number are right.
pub(super) fn simultaneous_denominator(residues: &[Int], bits: usize, right_bits: usize) -> Result<Option<Int>> {
    let [x, y] = residues else { return Ok(None) };
    if right_bits > MOST_BITS_FOR_LLL.min(bits) {
        return Ok(None);
    }
    // The vector of m is (m, m·x − a, m·y − b), in units of the last right bit.
    let [x, y] = [x, y].map(|residue| residue >> (bits - right_bits));
    let one = Int::power_of_two(right_bits);
    let mut lattice = Matrix::from_rows(&[
        vec![Int::ONE, x, y],
        vec![Int::ZERO, one.clone(), Int::ZERO],
        vec![Int::ZERO, Int::ZERO, one],
    ]);
    lattice.reduce()?;
    // By chance, it has two thirds of the bits.
    let is_short = lattice[0].iter().all(|entry| entry.bits() + SPARE_BITS / 2 < 2 * right_bits / 3);
    Ok(Some(lattice[0][0].abs()).filter(|m| is_short && !m.is_zero()))
}
