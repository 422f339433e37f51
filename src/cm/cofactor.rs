//! The least cofactor that a field allows in the order of a Jacobian over a large prime field.
//! The method is derived here.
//!
//! Within one family of Weil numbers, the power of ℓ in the order N(π − 1) depends only on ξ modulo a
//! power of ℓ, and by Chebotarev's theorem every such class holds primes. So the least power is found
//! by going through the classes. Scaling ξ by a rational number scales π by its square, which frees π
//! from ±1 modulo any prime above 5; so only 2, 3 and 5 can be forced.

use super::cm_field::CmField;
use super::families::WeilFamily;
use super::frobenius::Frobenius;
use crate::error::Result;
use crate::sys::int::Int;

/// A condition on the action of Frobenius on the points of order 2, and so on the six Weierstrass points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TwoTorsion {
    /// Every action is allowed.
    Any,
    /// The Frobenius polynomial must not rule out a fixed Weierstrass point.
    MayFixAPoint,
    /// Frobenius must fix all six Weierstrass points.
    Rational,
}

impl TwoTorsion {
    /// Tests whether a Jacobian with this Frobenius polynomial and with CM by the maximal order meets this condition.
    pub(crate) fn allows(self, frobenius: &Frobenius) -> bool {
        let Frobenius { q, a1, a2 } = frobenius;
        match self {
            Self::Any => true,
            // (x² + x + 1)² modulo 2 belongs to the cycle types 3+3 and 6.
            Self::MayFixAPoint => a1.bit(0) || !a2.bit(0),
            // (π − 1)/2 is integral: 16 divides χ(2x + 1).
            Self::Rational => {
                // χ(2x + 1) = χ(1) + 2·linear·x + 4·quadratic·x² + 8·(a1 + 4)·x³ + 16·x⁴.
                let linear = q * a1 + a2 * 2 + a1 * 3 + 4;
                let quadratic = a2 + a1 * 3 + 6;
                frobenius.order().residue(16) == 0 && linear.residue(8) == 0 && quadratic.residue(4) == 0 && !a1.bit(0)
            }
        }
    }
}

/// Which cofactor is to be least, and among which Jacobians.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CofactorGoal {
    /// Whether to minimise the product of the cofactors of the curve and of its quadratic twist, and not the first
    /// alone.
    pub(crate) with_twist: bool,
    /// The condition that the Jacobians must meet.
    pub(crate) two_torsion: TwoTorsion,
}

impl CofactorGoal {
    /// The goal of the least cofactor of the curve alone, with no condition on its points of order 2.
    pub(crate) const PLAIN: Self = Self { with_twist: false, two_torsion: TwoTorsion::Any };

    /// Returns the least exponent of `prime` in the cofactor, over the classes modulo `modulus` of the parameter ξ of a
    /// family, or `None` if no class meets the goal. The search stops at `floor`, which must be a lower bound.
    fn least_exponent(self, family: &WeilFamily, prime: u64, modulus: u64, floor: usize) -> Option<usize> {
        let classes = modulus.pow(4);
        let mut least = None;
        // A stride that is prime to the modulus visits all classes. This prime is near 2³² over the golden ratio, so
        // unlike ones come first.
        for index in (0..classes).map(|k| k * 2_654_435_761 % classes) {
            let coordinates = [0, 1, 2, 3].map(|i| Int::from(index / modulus.pow(i) % modulus));
            let frobenius = family.frobenius(&coordinates);
            let product = frobenius.order() * if self.with_twist { frobenius.twist().order() } else { Int::ONE };
            let holds_primes = frobenius.q.residue(prime) != 0;
            let is_allowed = prime != 2 || self.two_torsion.allows(&frobenius);
            if holds_primes && is_allowed && !product.is_zero() {
                let (exponent, _) = product.remove(&prime.into());
                least = Some(exponent.min(least.unwrap_or(usize::MAX)));
            }
            if least.is_some_and(|least| least <= floor) {
                break;
            }
        }
        least
    }

    /// Returns the least cofactor in a family, or `None` if the family cannot meet the goal. `floor` is a lower bound
    /// on the exponent of 2.
    ///
    /// The moduli 8, 9 and 5 are a choice. Each exponent that they give does occur, but a finer class is not ruled out
    /// from giving less.
    fn least_in(self, family: &WeilFamily, floor: usize) -> Option<u64> {
        let twos = self.least_exponent(family, 2, 8, floor)?;
        let threes = self.least_exponent(family, 3, 9, 0)?;
        let fives = self.least_exponent(family, 5, 5, 0)?;
        Some(2u64.checked_pow(twos as u32)? * 3u64.checked_pow(threes as u32)? * 5u64.checked_pow(fives as u32)?)
    }
}

impl CmField {
    /// Returns the number of primes of K with residue field F_2. Each of them divides π − 1 for every Weil number π of
    /// odd norm, and so puts a factor 2 into the order of the Jacobian.
    pub(crate) fn forced_twos(&self) -> Result<usize> {
        Ok(self.order().primes_above(&2.into())?.iter().filter(|prime| prime.degree == 1).count())
    }

    /// Returns the least cofactor and the families of Weil numbers that attain it, or `None` if the goal cannot be met.
    pub(crate) fn least_cofactor(&self, goal: CofactorGoal) -> Result<Option<(u64, Vec<WeilFamily>)>> {
        let forced = if goal.two_torsion == TwoTorsion::Rational { 4 } else { self.forced_twos()? };
        let floor = forced << usize::from(goal.with_twist);
        let rate = |families: Vec<WeilFamily>| {
            families.into_iter().filter_map(|family| Some((goal.least_in(&family, floor)?, family)))
        };
        let mut rated: Vec<(u64, WeilFamily)> = rate(self.principal_families()?).collect();
        if rated.iter().all(|(cofactor, _)| *cofactor > 1 << floor) {
            rated.extend(rate(self.other_families()?));
        }
        let Some(least) = rated.iter().map(|(cofactor, _)| *cofactor).min() else { return Ok(None) };
        rated.retain(|(cofactor, _)| *cofactor == least);
        let families = rated.into_iter().map(|(_, family)| family).collect();
        Ok(Some((least, families)))
    }
}
