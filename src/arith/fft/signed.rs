//! Integers in two's complement, as slices of limbs with the lowest first.

use crate::sys::ball::magnitude::Magnitude;
use crate::sys::limbs;

pub(crate) fn is_negative(integer: &[u64]) -> bool {
    integer[integer.len() - 1] >> 63 == 1
}

/// Returns the least number of limbs that hold `integer` with its sign.
pub(crate) fn significant_limbs(integer: &[u64]) -> usize {
    let sign = if is_negative(integer) { u64::MAX } else { 0 };
    let top = integer.iter().rposition(|&limb| limb != sign);
    top.map_or(1, |top| top + 1 + usize::from(is_negative(&integer[..=top]) != is_negative(integer)))
}

/// Returns the number of limbs before the binary point that a number below this `bound` needs, with its sign. It is
/// negative for a very small bound.
pub(crate) fn whole_limbs(bound: Magnitude) -> i64 {
    bound.bits().div_euclid(64) + 1
}

/// Adds factor·source·2^(64·offset) to the target, modulo its length. For a negative offset, the limbs of the source
/// that fall below the target are dropped, which changes the sum by less than |factor|.
pub(crate) fn accumulate(target: &mut [u64], factor: i64, source: &[u64], offset: i64) {
    let kept = source.get((-offset).max(0) as usize..).unwrap_or_default();
    let Some(target) = target.get_mut(offset.max(0) as usize..).filter(|_| !kept.is_empty()) else { return };
    let (low, high) = target.split_at_mut(kept.len().min(target.len()));
    let mut carry = i128::from(limbs::add_multiple(low, &kept[..low.len()], factor));
    if is_negative(source) {
        carry -= i128::from(factor);
    }
    for limb in high {
        if carry == 0 {
            break;
        }
        carry += i128::from(*limb);
        *limb = carry as u64;
        carry >>= 64;
    }
}

/// Writes a·b to `product`, which must have as many limbs as both factors together.
pub(crate) fn multiply(product: &mut [u64], a: &[u64], b: &[u64]) {
    limbs::multiply(product, a, b);
    // Read without its sign, a negative factor of m limbs is too large by 2^(64·m).
    for (factor, other) in [(a, b), (b, a)] {
        if is_negative(factor) {
            limbs::add_multiple(&mut product[factor.len()..], other, -1);
        }
    }
}

/// Returns a lower and an upper bound on |a + b·i|·2^(64·exponent). The `parts` are a, or a and b, of one length.
pub(crate) fn magnitude_range<'a>(parts: impl Iterator<Item = &'a [u64]> + Clone, exponent: i64) -> [Magnitude; 2] {
    let len = parts.clone().map(significant_limbs).max().unwrap_or(1);
    let leading = |part: &[u64]| {
        let next = if len > 1 { part[len - 2] } else { 0 };
        part[len - 1] as i64 as f64 * 2f64.powi(64) + next as f64
    };
    // Unless the number is zero, this is at least 2⁶³. So the lower limbs and the doubles err by less than 2⁻⁴⁸ of it.
    let modulus = parts.map(|part| leading(part).powi(2)).sum::<f64>().sqrt();
    if modulus == 0.0 {
        return [Magnitude::ZERO; 2];
    }
    // The leading 30 bits of the double, and their exponent.
    let mantissa = 1 << 29 | (modulus.to_bits() >> 23) & ((1 << 29) - 1);
    let shift = (modulus.to_bits() >> 52) as i64 - 1023 - 29 + 64 * (exponent + len as i64 - 2);
    [Magnitude::below(mantissa - 1, shift), Magnitude::new(mantissa + 2, shift)]
}
