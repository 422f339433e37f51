//! Conversions between [`Int`] and machine integers or bytes, without decimal digits.

use super::int::Int;
use crate::error::{Error, Result, error};

impl Int {
    /// Returns the integer with these bytes in two's complement, the least significant first. An empty list gives zero.
    pub fn from_signed_bytes_le(bytes: &[u8]) -> Self {
        let limb = |run: &[u8]| run.iter().rev().fold(0, |limb, &byte| limb << 8 | u64::from(byte));
        let unsigned = Self::from_limbs(&bytes.chunks(8).map(limb).collect::<Vec<_>>());
        let is_negative = bytes.last().is_some_and(|byte| *byte >= 0x80);
        if is_negative { unsigned - Self::power_of_two(8 * bytes.len()) } else { unsigned }
    }

    /// Returns the fewest bytes, and at least one, that hold the integer in two's complement. The least significant
    /// comes first.
    ///
    /// ```
    /// use g2cm::Int;
    ///
    /// assert_eq!(Int::from(-129).to_signed_bytes_le(), [0x7f, 0xff]);
    /// assert_eq!(i64::try_from(&Int::from_signed_bytes_le(&[0x80, 0x00]))?, 128);
    /// # Ok::<(), g2cm::Error>(())
    /// ```
    pub fn to_signed_bytes_le(&self) -> Vec<u8> {
        let bits_without_sign = if self.sign() < 0 { (self + 1).bits() } else { self.bits() };
        let length = bits_without_sign / 8 + 1;
        self.to_limbs(length.div_ceil(8)).into_iter().flat_map(u64::to_le_bytes).take(length).collect()
    }
}

impl From<u32> for Int {
    fn from(value: u32) -> Self {
        u64::from(value).into()
    }
}

impl From<u128> for Int {
    fn from(value: u128) -> Self {
        Self::from_limbs(&[value as u64, (value >> 64) as u64])
    }
}

impl From<i128> for Int {
    fn from(value: i128) -> Self {
        Self::from_signed_bytes_le(&value.to_le_bytes())
    }
}

macro_rules! to_machine_integers {
    ($($type:ty),+) => {$(
        impl TryFrom<&Int> for $type {
            type Error = Error;

            fn try_from(value: &Int) -> Result<Self> {
                let limbs = value.to_limbs(2);
                let truncated = (u128::from(limbs[1]) << 64 | u128::from(limbs[0])) as Self;
                if (value - Int::from(truncated)).is_zero() {
                    Ok(truncated)
                } else {
                    Err(error!(Input, "the integer does not fit in {}", stringify!($type)))
                }
            }
        }
    )+};
}
to_machine_integers!(i32, u32, i64, u64, usize, i128, u128);

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::cases(500))]

        #[test]
        fn conversions_agree_with_those_of_machine_integers(n: i128, shift in 0..128u32) {
            for n in [n >> shift, i128::MIN >> shift, i128::MAX >> shift] {
                let own = Int::from(n);
                prop_assert_eq!(own.to_string(), n.to_string());
                prop_assert_eq!(i128::try_from(&own).ok(), Some(n));
                prop_assert_eq!(u128::try_from(&own).ok(), u128::try_from(n).ok());
                prop_assert_eq!(i64::try_from(&own).ok(), i64::try_from(n).ok());
                prop_assert_eq!(u32::try_from(&own).ok(), u32::try_from(n).ok());
                prop_assert_eq!(Int::from(n as u128).to_string(), (n as u128).to_string());
                prop_assert!(i128::try_from(&(own + Int::power_of_two(128))).is_err());
            }
        }

        #[test]
        fn bytes_go_both_ways_and_are_the_fewest(bytes: Vec<u8>) {
            let n = Int::from_signed_bytes_le(&bytes);
            let own = n.to_signed_bytes_le();
            prop_assert_eq!(&Int::from_signed_bytes_le(&own), &n);
            prop_assert!(own.len() == 1 || Int::from_signed_bytes_le(&own[..own.len() - 1]) != n);
        }
    }
}
