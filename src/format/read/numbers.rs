//! Integers from a text, and the limits on the size of a finite field over which curves are constructed.

use std::str::FromStr;

use super::evaluate::integer;
use super::field_facts::FieldFacts;
use super::paste::{Paste, Role};
use crate::cm_curves::base::FieldOfDefinition;
use crate::curve::orders::limits::{PRIME_BITS, check_prime};
use crate::error::{Error, Result, ensure};
use crate::results::base_field::BaseFieldData;
use crate::sys::int::Int;

impl FromStr for Int {
    type Err = Error;

    /// Reads an integer in decimal, hexadecimal or binary digits, or a formula for one, such as `2^127-1`.
    fn from_str(text: &str) -> Result<Self> {
        let paste = Paste::new(text)?;
        paste.require_over_q(Role::Formula, "a number")?;
        integer(&paste.source, &paste.formula)
    }
}

/// Returns the prime p and the exponent n of q = pⁿ. Fails if q is no prime power, or is above the limit for the field
/// of a constructed curve.
pub(crate) fn prime_power(q: &Int) -> Result<(Int, usize)> {
    let FieldFacts { characteristic, degree, .. } = FieldFacts::of_size(q)?;
    let p = characteristic.unwrap_or_default();
    check_prime(&p, 2)?;
    let most = PRIME_BITS.end();
    ensure!(q.bits() <= *most, Input, "the base field is above the limit of {most} bits");
    Ok((p, degree.unwrap_or(1)))
}

impl TryFrom<BaseFieldData> for FieldOfDefinition {
    type Error = Error;

    /// Takes a base field as that of a curve to be constructed. Fails for Q, and for a field above the limit.
    fn try_from(data: BaseFieldData) -> Result<Self> {
        ensure!(!data.characteristic.is_zero(), Input, "the base field must be finite");
        prime_power(&data.size())?;
        // A linear modulus gives the prime field.
        let modulus = data.modulus.filter(|modulus| modulus.len() > 2);
        Ok(Self {
            p: data.characteristic,
            modulus,
            is_chosen: data.modulus_choice.is_some(),
            generator_name: data.generator_name,
        })
    }
}
