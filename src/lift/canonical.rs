//! The canonical lift of one curve, by any of three methods, written on a basis that the user knows.

use super::newton::{self, System};
use super::power_basis::on_power_basis;
use super::richelot::{self, Richelot};
use super::theta::ThetaPoint;
use super::witt::{WittRing, tuple_of_residues};
use crate::arith::finite::FiniteField;
use crate::arith::finite::binary::BinaryField;
use crate::arith::finite::bits::Bits;
use crate::arith::lattice::relations::Relations;
use crate::arith::padic::zq::Zq;
use crate::arith::ring::{El, Ring};
use crate::cm::Frobenius;
use crate::context::Context;
use crate::curve::Equation;
use crate::curve::binary::{Moduli, Shape};
use crate::curve::group::Group;
use crate::curve::invariants::AbsoluteInvariants;
use crate::curve::jacobian::Jacobian;
use crate::error::{Result, bail, ensure};
use crate::sys::{int::Int, matrix::Matrix};

/// How a canonical lift is computed. All three give the same result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum LiftMethod {
    /// Newton's iteration on the duplication formula for theta constants: the fastest.
    #[default]
    Theta,
    /// Newton's iteration on Richelot's equations.
    Richelot,
    /// The plain Richelot iteration, which gains one bit a step.
    Agm,
}

/// Each number is a polynomial in the generator of a ring Z_2[t]/(m), where m has coefficients 0 and 1.
#[derive(Debug, PartialEq)]
pub(crate) struct CanonicalLift {
    /// Times the powers of 2 in [`AbsoluteInvariants::shifts`], over the lift of the curve's own modulus.
    pub(crate) invariants: [Vec<Int>; 3],
    /// λ₀, λ₁ and 4λ_∞, over the lift of the modulus of the field where h splits.
    pub(crate) rosenhain: [Vec<Int>; 3],
    /// The curve's t in that field.
    pub(crate) generator_image: Bits,
    pub(crate) splitting_modulus: Bits,
}

/// (a, b, c) from theta coordinates in the ring where h splits. By Thomae's formulas each λ is a quotient of two
/// products of two even θ² [Gaudry 2007]. The characteristics are chosen here, so that (a, b, c) reduces to the
/// normal form.
fn rosenhain_of_theta(x: &[El<Zq>; 3]) -> [El<Zq>; 3] {
    let [s1, s2, s3] = x.each_ref().map(El::square);
    let sum = (s1 + s2 + &s3) * 4;
    // These, with 4·plus_i and 4·minus_i, are squares of even theta constants.
    // all = 1 + 4·(x₁² + x₂² + x₃²)
    let all = &sum + 1;
    // u = 1 − 4·(x₁² + x₂² − x₃²)
    let u = s3 * 8 - sum + 1;
    // plus_i = x_i + 2·x_j·x_k and minus_i = x_i − 2·x_j·x_k
    let [plus1, plus2, plus3] = [0, 1, 2].map(|i| &x[i] + &x[(i + 1) % 3] * &x[(i + 2) % 3] * 2);
    let minus3 = &x[2] * 2 - &plus3;

    let a = &plus2 * &plus3 / (&all * &plus1);
    let b = plus1 * &minus3 / (&u * plus2);
    let lambda1 = all * minus3 / (u * plus3);
    let c = (lambda1 - 1) / 4;
    [a, b, c]
}

/// Richelot's equations check a lift (a, b, c), and are independent of the theta coordinates.
fn check_lift(normal_form: &[El<Zq>; 3], ring: &Zq, bits: usize) -> Result<()> {
    let residual = Richelot.residual(ring, &richelot::tuple(normal_form, ring.limbs));
    let is_root = residual.integers().all(|limbs| Int::from_limbs(limbs).low_bits(bits).is_zero());
    ensure!(is_root, Check, "the lift does not satisfy Richelot's equations");
    Ok(())
}

pub(crate) fn canonical_lift(
    moduli: &Moduli,
    method: LiftMethod,
    kind: AbsoluteInvariants,
    bits: usize,
    context: &Context,
) -> Result<CanonicalLift> {
    let field = moduli.field();
    let limbs = bits.div_ceil(64) + 1;
    let witt = WittRing::new(field, moduli.shape());
    let whole = witt.whole_ring(limbs);
    let own = witt.ring.with_limbs(limbs);
    let residues = tuple_of_residues(&whole, &[0, 1, 2], &[witt.normal_form(moduli).to_vec()]);
    let stage = context.stage("lifting", if method == LiftMethod::Agm { bits + 15 } else { 1 })?;

    let normal_form;
    let invariants;
    if method == LiftMethod::Theta {
        let point = ThetaPoint::new(&witt, &[moduli], limbs)?;
        let x = [0, 1, 2].map(|f| whole.element(point.coordinates.unfold(f, witt.shape.splitting_degree())));
        normal_form = rosenhain_of_theta(&x);
        invariants = point.invariants(&own, kind);
    } else {
        let x = match method {
            LiftMethod::Agm => richelot::iterate(&whole, &residues, bits + 16, || stage.advance(1))?,
            _ => newton::solve(&Richelot, &whole, &residues, limbs)?,
        };
        normal_form = richelot::elements(&whole, &x);
        invariants = richelot::invariants(&normal_form, kind).map(|invariant| invariant.descend(&own));
    }
    check_lift(&normal_form, &whole, bits)?;

    // The field where h splits, as the user sees it; and the images of both generators in the residue field.
    let t = witt.embedding.map(&field.generator());
    let is_split = witt.shape == Shape::Split;
    let splitting = if is_split { field.clone() } else { BinaryField::of_degree(whole.degree) };
    let residue_field = whole.periods.residue_field();
    let root = if is_split { t.clone() } else { splitting.embed_into(residue_field).map(&splitting.generator()) };
    let powers: Vec<_> = root.powers().take(whole.degree).map(|power| power.value).collect();
    let to_splitting = Bits::invert_matrix(&powers).expect("the powers of a generator are a basis");

    // λ₀ = 4b, λ₁ = 1 + 4c and 4λ_∞ = 1/a.
    let [a, b, c] = &normal_form;
    let lambdas = [b * 4, c * 4 + 1, whole.int(1) / a];
    let lift = CanonicalLift {
        invariants: on_power_basis(&invariants, field, &t, bits),
        rosenhain: on_power_basis(&lambdas, &splitting, &root, bits),
        generator_image: t.value.apply(&to_splitting),
        splitting_modulus: splitting.modulus().clone(),
    };
    whole.periods.rounding.check()?;
    stage.advance(usize::from(method != LiftMethod::Agm))?;
    Ok(lift)
}

/// The product of the two unit roots of Frobenius, up to sign: the norm of 1 + 4·Σx_i².
fn product_of_unit_roots(moduli: &Moduli, field: &BinaryField, limbs: usize) -> Result<El<Zq>> {
    let witt = WittRing::new(field, moduli.shape());
    let ring = witt.ring.with_limbs(limbs);
    let [e1, ..] = ThetaPoint::new(&witt, &[moduli], limbs)?.symmetric_functions(&ring);
    let factor = e1 * 4 + 1;
    let norm = (1..ring.degree).fold(factor.clone(), |norm, _| norm.frobenius() * &factor);
    Ok(norm.descend(&ring.prime_ring()).slot_values().remove(0))
}

/// The polynomials that fit a relation r₀ + r₁·s + r₂·s² = 0 with r₂ = ±1, for both signs of s and of a1.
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

/// The Frobenius polynomial of an ordinary curve over a field of any size, from its lift.
///
/// The norm of 1 + 4·Σx_i² is the product u of the two unit roots [Mestre 2002]. Then s = u + q²/u satisfies
/// s² − (a2 − 2q)·s + q·(a1² − 2·a2) = 0, a relation that a lattice finds; a point fixes the sign of a1.
/// The other root of that quadratic is π₁π̄₂ + π̄₁π₂, where u = π₁π₂; their sum and product give its coefficients.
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
