//! The reduction of the invariants of a curve over a p-adic field to its residue field.

use crate::arith::padic::local_field::{Local, ResidueField};
use crate::arith::ring::{El, Ring};

/// What an abelian surface over a p-adic field becomes modulo the uniformiser ϖ.
pub(super) enum Reduction<const N: usize> {
    /// It is the Jacobian of the curve with these invariants.
    Jacobian([El<ResidueField>; N]),
    /// It is a product of elliptic curves.
    NoJacobian,
}

impl<const N: usize> Reduction<N> {
    /// Reduces the invariants of a curve modulo ϖ, after scaling them so that the discriminant is a unit. Returns
    /// `None` if they have too few digits.
    ///
    /// The `point` is J2, …, J10, or I2, …, I10 if p ≥ 7. The `weights` are half their degrees, so the last is 5.
    ///
    /// The reduction is smooth just if each J_2k⁵/J10^k is integral [Igusa 1960]. The scaled J_2k is a fifth root of
    /// that, so it vanishes modulo ϖ unless that is a unit. If any is a unit, 5 divides the valuation of J10.
    pub(super) fn of(point: &[Local; N], weights: [usize; N]) -> Option<Self> {
        let discriminant = point.last()?;
        let field = &discriminant.ring;
        let pole = discriminant.valuation()?;
        let mut residues = weights.map(|_| field.residue_field().int(0));
        for ((j, residue), k) in point.iter().zip(&mut residues).zip(weights.map(|k| k as i64)) {
            if j.is_zero() || 5 * j.least_valuation() > k * pole {
                continue;
            }
            if 5 * j.valuation()? < k * pole {
                return Some(Self::NoJacobian);
            }
            *residue = (j * field.uniformiser_power(-j.least_valuation())).residue()?;
        }
        Some(Self::Jacobian(residues))
    }

    /// Returns the invariants of the reduced curve, or `None` if the surface is no Jacobian modulo ϖ.
    pub(super) fn curve(self) -> Option<[El<ResidueField>; N]> {
        match self {
            Self::Jacobian(invariants) => Some(invariants),
            Self::NoJacobian => None,
        }
    }
}
