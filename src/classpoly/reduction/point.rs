//! The way from a root of H1 in a p-adic field to the invariants of a curve over its residue field.

use crate::arith::padic::local_field::{Local, ResidueField};
use crate::arith::ring::{El, Ring};
use crate::classpoly::invariants::ClassInvariants;
use crate::curve::invariants::IgusaClebsch;

/// The images of the polynomials of a component in a ring: H1, and then each Ĥk, all from the constant term.
pub(super) type Images<R> = Vec<Vec<El<R>>>;

/// What an abelian surface over a p-adic field becomes modulo the uniformiser ϖ.
pub(super) enum Reduction<const N: usize> {
    /// It is the Jacobian of the curve with these invariants.
    Jacobian([El<ResidueField>; N]),
    /// It is a product of elliptic curves.
    NoJacobian,
}

/// Returns the values of the class invariants at a `root` of H1: the root itself, and then each Ĥk/H1′.
/// Returns `None` if H1′ is not known to be a unit there.
pub(super) fn values_at<R: Ring>(images: &Images<R>, root: El<R>) -> Option<Vec<El<R>>> {
    let (h1, hats) = images.split_first()?;
    let inverse_slope = root.ring.taylor_coefficients(h1, &root, 2)[1].inverse()?;
    let others = hats.iter().map(|hat| &root.ring.taylor_coefficients(hat, &root, 1)[0] * &inverse_slope);
    Some(std::iter::once(root.clone()).chain(others).collect())
}

/// Returns I2, I4, I6 and I10 of the curve at which the class `invariants` take these `values`, or `None` if the way
/// back divides by a number that is not known to be a unit.
pub(super) fn curve_at<R: Ring>(invariants: &ClassInvariants, values: Vec<El<R>>) -> Option<IgusaClebsch<R>> {
    invariants.igusa_clebsch(values.try_into().ok()?)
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
