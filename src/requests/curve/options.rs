//! The limits on the options of a request for curves, and which of them go together.

use super::{CurveBuilder, Size};
use crate::classpoly::result::ClassPolynomials;
use crate::cm::CmField;
use crate::cm_curves::orders::OrderConditions;
use crate::cm_curves::source::Planner;
use crate::curve::orders::limits::{EMBEDDING_BOUND, PRIME_BITS};
use crate::error::{Result, bail, ensure};

/// The largest cofactor that may be allowed.
const MAX_COFACTOR: u64 = 1 << 20;
/// The most curves that one request may build over random primes.
const MAX_COUNT: usize = 100_000;
/// The largest degree of class polynomials for which a field is searched.
const MAX_LEAST_DEGREE: usize = 100_000;

impl CurveBuilder<'_> {
    /// Returns an error of input if an option is out of its range, or if two options do not go together, in a request
    /// for `count` curves. A count of `usize::MAX` asks for all curves.
    pub(super) fn check_options(&self, count: usize) -> Result<()> {
        let OrderConditions { goal, max_cofactor, order, subgroup_order, embedding_degree } = &self.conditions;
        ensure!(count > 0, Input, "the number of curves must be positive");
        ensure!(
            max_cofactor.is_none_or(|most| (1..=MAX_COFACTOR).contains(&most)),
            Input,
            "the cofactor must be between 1 and {MAX_COFACTOR}"
        );
        ensure!(
            embedding_degree.is_none_or(|k| (1..=EMBEDDING_BOUND).contains(&k)),
            Input,
            "the embedding degree must be between 1 and {EMBEDDING_BOUND}"
        );
        ensure!(
            subgroup_order.as_ref().is_none_or(|r| r.bits() <= 2 * PRIME_BITS.end() + 1 && r.is_probable_prime()),
            Input,
            "the subgroup order must be a prime"
        );
        if let Some(degree) = self.least_degree {
            ensure!(
                (1..=MAX_LEAST_DEGREE).contains(&degree),
                Input,
                "the least degree must be between 1 and {MAX_LEAST_DEGREE}"
            );
            ensure!(
                self.field.is_none() && self.polynomials.is_none(),
                Input,
                "a least degree stands in place of a field, and cannot be used with one or with class polynomials"
            );
            ensure!(
                matches!(self.size, Size::Bits(_)),
                Input,
                "a least degree needs a size in bits, not a given prime"
            );
        }
        if let (Some(asked), Some(stored)) = (self.invariants, self.polynomials.map(ClassPolynomials::invariants)) {
            ensure!(
                asked == stored,
                Input,
                "the class polynomials are in {} invariants, not in {}",
                stored.name(),
                asked.name()
            );
        }
        ensure!(
            self.modulus.is_none() || !matches!(self.size, Size::Bits(_) | Size::Field(_)),
            Input,
            "a modulus needs a given prime or a Weil polynomial, and cannot be used with a size in bits or a base field"
        );
        if let Size::Bits(bits) = self.size {
            ensure!(
                PRIME_BITS.contains(&bits),
                Input,
                "the size of p must be between {} and {} bits",
                PRIME_BITS.start(),
                PRIME_BITS.end()
            );
            ensure!(count != usize::MAX, Input, "a size in bits needs a count, and cannot be used with all curves");
            ensure!(count <= MAX_COUNT, Input, "the number of curves is above the limit of {MAX_COUNT}");
            ensure!(order.is_none(), Input, "an order can be named only for a given prime");
            ensure!(
                subgroup_order.is_none() || embedding_degree.is_some(),
                Input,
                "a subgroup order needs a given prime or an embedding degree"
            );
            ensure!(
                embedding_degree.is_none() || (!goal.with_twist && max_cofactor.is_none()),
                Input,
                "a pairing-friendly curve has a huge cofactor, so it can be neither twist-secure nor of bounded cofactor"
            );
        }
        if self.is_zeta8 { self.check_options_for_zeta8() } else { Ok(()) }
    }

    /// Returns an error if an option concerns class polynomials, which the curves of Q(ζ8) do not have.
    pub(super) fn check_options_for_zeta8(&self) -> Result<()> {
        ensure!(
            !self.names_polynomials() && self.least_degree.is_none(),
            Input,
            "the curves of Q(zeta8) are built without class polynomials, so no option for those applies"
        );
        Ok(())
    }

    /// Returns the CM field that is given, by itself or by its class polynomials. It is an error if the two differ, or
    /// if there is neither.
    pub(super) fn given_field(&self) -> Result<CmField> {
        match (&self.field, self.polynomials.map(ClassPolynomials::field)) {
            (Some(given), Some(stored)) if given != stored => {
                bail!(Input, "the class polynomials are those of {stored}, not of {given}")
            }
            (Some(field), _) | (_, Some(field)) => Ok(field.clone()),
            _ => bail!(Input, "give a field such as 5,46,449, or class polynomials, or a least degree"),
        }
    }
}
