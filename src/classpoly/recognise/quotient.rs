//! Recognises a real number as a quotient α/β of two elements of Z\[w\]. The method is derived here.
//!
//! Let the denominator of the number be an ideal of norm Δ. That ideal holds a β whose two coordinates are about √Δ in
//! size, and so are those of α. These four integers show in a lattice at about 2·log Δ bits. A continued fraction,
//! which looks for the integer Δ itself, needs twice as many.

use crate::classpoly::height::SPARE_BITS;
use crate::error::Result;
use crate::sys::int::Int;
use crate::sys::matrix::Matrix;

/// The bits of the numbers that one round feeds into the lattice. A round reduces only the leading bits of the basis,
/// as in Lehmer's algorithm for the gcd, so its numbers stay short.
const BITS_FOR_A_ROUND: usize = 256;

/// Returns (a, b, d) for which the number c/2^bits is (a + b·w)/d, or `None` if no such quotient shows.
///
/// The integer `w` is the square root of the `radicand`, times 2^bits. Both numbers must be right to `right_bits` bits
/// after the point.
pub(super) fn quotient(c: &Int, w: &Int, radicand: &Int, bits: usize, right_bits: usize) -> Result<Option<[Int; 3]>> {
    // A relation (β0, β1, α0, α1) among these four numbers says that β·c = α.
    let numbers = [c.clone(), &(c * w) >> bits, -Int::power_of_two(bits), -w];
    let lost_bits = radicand.bits() + c.bits().saturating_sub(bits) + 8;
    let usable_bits = right_bits.min(bits).saturating_sub(lost_bits);
    let mut basis = Matrix::identity(4);
    let mut residuals = Matrix::from_fn(4, 1, |i, _| numbers[i].clone());
    for fed in (BITS_FOR_A_ROUND..usable_bits).step_by(BITS_FOR_A_ROUND).chain([usable_bits]) {
        // The rows are scaled so that the basis has half as many bits as a round. The identity beside them keeps them
        // independent, and records the change of basis.
        let basis_bits = basis.entries().iter().map(Int::bits).max().unwrap_or(0);
        let leading = |x: &Int, point: usize| &(x << (BITS_FOR_A_ROUND / 2)) >> (basis_bits + point);
        let mut lattice = Matrix::from_fn(4, 9, |i, j| match j {
            0..4 => leading(&basis[i][j], 0),
            4 => leading(&residuals[i][0], bits - fed),
            _ => usize::from(j == i + 5).into(),
        });
        lattice.reduce()?;
        let change = Matrix::from_fn(4, 4, |i, j| lattice[i][j + 5].clone());
        basis = &change * &basis;
        residuals = &change * &residuals;

        // By chance, a vector of h bits leaves a residual of about 2^(−3h), times the size of the numbers.
        let height = basis[0].iter().map(Int::bits).max().unwrap_or(0);
        let is_relation = residuals[0][0].bits() <= bits - usable_bits + height;
        if is_relation && 4 * height + SPARE_BITS / 2 <= usable_bits {
            let [b0, b1, a0, a1] = [0, 1, 2, 3].map(|j| &basis[0][j]);
            let norm = b0 * b0 - b1 * b1 * radicand;
            return Ok((!norm.is_zero()).then(|| [a0 * b0 - a1 * b1 * radicand, a1 * b0 - a0 * b1, norm]));
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use rand::SeedableRng;

    use super::*;
    use crate::context::Random;
    use crate::testing::cases;

    proptest! {
        #![proptest_config(cases(24))]

        #[test]
        fn a_quotient_shows_at_four_times_its_height_and_not_before(seed: u64, height in 100usize..1500) {
            let random = &mut Random::seed_from_u64(seed);
            let radicand = Int::from(3299);
            let [a0, a1, b0, b1] = [(); 4].map(|()| Int::random_below(&Int::power_of_two(height), random) + 1);
            let bits = 8 * height;
            let w = (&radicand << (2 * bits)).root(2);
            let c = (&((&a0 << bits) + &a1 * &w) << bits).div(&((&b0 << bits) + &b1 * &w));

            let [a, b, d] = quotient(&c, &w, &radicand, bits, 4 * height + 100).unwrap().unwrap();
            prop_assert!(&a * &b0 + &b * &b1 * &radicand == &d * &a0 && &a * &b1 + &b * &b0 == &d * &a1);
            prop_assert!(quotient(&c, &w, &radicand, bits, 4 * height - 100).unwrap().is_none());
        }
    }
}
