//! The Frobenius polynomial of an ordinary curve over F_q, where q = 2^d, from its canonical lift.
//!
//! At the theta null point (1 : 2x₁ : 2x₂ : 2x₃) of the lift, the norm of 1 + 4·Σx_i² is up to sign the product
//! u = π₁π₂ of the two unit roots of Frobenius [Mestre 2002]. Then s = u + q²/u satisfies
//!
//! ```text
//! s² − (a2 − 2q)·s + q·(a1² − 2·a2) = 0,
//! ```
//!
//! where a1 and a2 are the coefficients of x³ and x² in the Frobenius polynomial. The other root of this quadratic is
//! π₁π̄₂ + π̄₁π₂, and the sum and the product of the two give its coefficients. A lattice finds the relation, and
//! random points of the Jacobian fix the signs of s and a1.

use super::theta::ThetaPoint;
use super::witt::WittRing;
use crate::arith::finite::FiniteField;
use crate::arith::finite::binary::BinaryField;
use crate::arith::lattice::relations::Relations;
use crate::arith::padic::zq::Zq;
use crate::arith::ring::{El, Ring};
use crate::cm::Frobenius;
use crate::context::Context;
use crate::curve::Equation;
use crate::curve::binary::Moduli;
use crate::curve::group::Group;
use crate::curve::jacobian::Jacobian;
use crate::error::{Result, bail, ensure};
use crate::sys::{int::Int, matrix::Matrix};

/// Returns the product of the two unit roots of the Frobenius polynomial of the curve over `field`, up to sign and
/// modulo 2^(64·limbs). It is the norm of 1 + 4·Σx_i², where (1 : 2x₁ : 2x₂ : 2x₃) is the theta null point of the lift.
fn product_of_unit_roots(moduli: &Moduli, field: &BinaryField, limbs: usize) -> Result<El<Zq>> {
    let witt = WittRing::new(field, moduli.shape());
    let ring = witt.ring.with_limbs(limbs);
    let [e1, ..] = ThetaPoint::new(&witt, &[moduli], limbs)?.symmetric_functions(&ring);
    let factor = e1 * 4 + 1;
    let norm = (1..ring.degree).fold(factor.clone(), |norm, _| norm.frobenius() * &factor);
    Ok(norm.descend(&ring.prime_ring()).slot_values().remove(0))
}

/// Returns the Frobenius polynomials over F_q that fit a `relation` r₀ + r₁·s + r₂·s² = 0 with r₂ = ±1, for both signs
/// of s and of a1. Here ±s = u + q²/u, where u is the product of the two unit roots.
fn candidates_of_relation(relation: &[Int], q: &Int) -> Vec<Frobenius> {
    let constant = &relation[0] * &relation[2];
    let mut candidates = Vec::new();
    for sign_of_s in [1, -1] {
        // a2 − 2q = ±r₁
        let a2 = q * 2 + &relation[1] * sign_of_s;
        // q·(a1² − 2·a2) = r₀/r₂
        let a1 = (constant.div(q) + &a2 * 2).root(2);
        candidates.extend([1, -1].map(|sign| Frobenius { q: q.clone(), a1: &a1 * sign, a2: a2.clone() }));
    }
    candidates.sort();
    candidates.dedup();
    candidates
}

/// Returns the Frobenius polynomial of an ordinary curve over a binary field of any size, given its equation and its
/// `moduli`. Fails with `Input` if the lift shows that the Jacobian is not absolutely simple.
pub(crate) fn frobenius_by_lifting(
    curve: &Equation<BinaryField>,
    moduli: &Moduli,
    context: &Context,
) -> Result<Frobenius> {
    let q = curve.field().order();
    let limbs = (16 * curve.field().degree() + 512).div_ceil(64);
    let u = product_of_unit_roots(moduli, curve.field(), limbs)?;
    let s = u.ring.big(&q).square() / &u + u;
    let powers: Vec<_> = s.powers().take(3).map(|power| vec![power.to_int()]).collect();
    let relations = {
        let stage = context.stage("counting points", 0)?;
        Relations::among(3, Relations::CERTAIN).search(&Matrix::from_rows(&powers), 64 * limbs, 2, &stage)?
    };

    // If s is rational the Jacobian is not simple, and the relation does not give the polynomial.
    let [relation] = &relations[..] else {
        bail!(Input, "the Jacobian is not absolutely simple, so it has no primitive CM field")
    };
    let jacobian = Jacobian::new(curve);
    let mut random = context.random(0);
    let mut candidates = candidates_of_relation(relation, &q);
    for _ in 0..4 {
        let point = jacobian.random(&mut random);
        candidates.retain(|chi| chi.is_weil() && jacobian.is_killed_by(&point, &chi.order()));
    }
    if candidates.len() > 1 {
        curve.retain_annihilators(&mut candidates, 3, 4, &mut random);
    }
    ensure!(candidates.len() == 1, Check, "the lift gives no Frobenius polynomial that fits the curve");
    Ok(candidates.remove(0))
}
