//! The canonical lift of one curve, by any of three methods, written in powers of a generator of Z_q.
//!
//! Whichever method found it, the lift is checked against Richelot's equations.

use super::newton::{self, System};
use super::power_basis::on_power_basis;
use super::richelot::{self, Richelot};
use super::theta::ThetaPoint;
use super::witt::{WittRing, tuple_of_elements, tuple_of_residues};
use crate::arith::finite::binary::BinaryField;
use crate::arith::finite::bits::Bits;
use crate::arith::padic::zq::Zq;
use crate::arith::ring::{El, Ring};
use crate::context::Context;
use crate::curve::binary::{Moduli, Shape};
use crate::curve::invariants::AbsoluteInvariants;
use crate::error::{Result, ensure};
use crate::sys::int::Int;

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

/// The invariants of the canonical lift of a curve y² + y = g/h. Each is given by its coefficients on the powers of t
/// in a ring `Z_2[t]/(m)`, where m lifts the modulus of a binary field with coefficients 0 and 1.
#[derive(Debug, PartialEq)]
pub(crate) struct CanonicalLift {
    /// The three absolute invariants, times the powers of 2 in [`AbsoluteInvariants::shifts`]. Their ring lifts the
    /// field of the curve.
    pub(crate) invariants: [Vec<Int>; 3],
    /// The numbers λ₀, λ₁ and 4λ_∞ of the model y² = x(x − 1)(x − λ₀)(x − λ₁)(x − λ_∞). Their ring lifts the splitting
    /// field of h.
    pub(crate) rosenhain: [Vec<Int>; 3],
    /// The image of the generator t of the curve's field in the splitting field of h.
    pub(crate) generator_image: Bits,
    /// The polynomial over F_2 that defines the splitting field of h.
    pub(crate) splitting_modulus: Bits,
}

/// Returns the Rosenhain coordinates (a, b, c) of [`richelot`], given the x_i of the theta null point (1 : 2x₁ : 2x₂ :
/// 2x₃), in the ring over which h splits.
///
/// By Thomae's formulas each λ is a quotient of two products of two even θ² [Gaudry 2007]. The characteristics are
/// chosen here, so that (a, b, c) reduces to the normal form of the curve.
fn rosenhain_of_theta(x: &[El<Zq>; 3]) -> [El<Zq>; 3] {
    let [s1, s2, s3] = x.each_ref().map(El::square);
    let sum = (s1 + s2 + &s3) * 4;
    // The numbers all, u, 4·plus_i and 4·minus_i are squares of even theta constants.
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

/// Checks that the Rosenhain coordinates (a, b, c) of a lift satisfy Richelot's equations modulo 2^bits. These
/// equations are independent of those for the theta coordinates.
fn check_lift(normal_form: &[El<Zq>; 3], ring: &Zq, bits: usize) -> Result<()> {
    let residual = Richelot.residual(ring, &tuple_of_elements(normal_form, ring.limbs));
    let is_root = residual.integers().all(|limbs| Int::from_limbs(limbs).low_bits(bits).is_zero());
    ensure!(is_root, Check, "the lift does not satisfy Richelot's equations");
    Ok(())
}

/// Returns the canonical lift of the ordinary curve with these `moduli`, computed by `method`. It holds the Rosenhain
/// invariants and the absolute invariants of this `kind`, modulo 2^bits.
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
    let whole = witt.splitting_ring(limbs);
    let own = witt.ring.with_limbs(limbs);
    let residues = tuple_of_residues(&whole, &[0, 1, 2], &[witt.normal_form(moduli).to_vec()]);
    let stage = context.stage("lifting", if method == LiftMethod::Agm { bits + 15 } else { 1 })?;

    let (normal_form, invariants) = if method == LiftMethod::Theta {
        let point = ThetaPoint::new(&witt, &[moduli], limbs)?;
        let x = [0, 1, 2].map(|f| whole.element(point.coordinates.unfold(f, witt.shape.splitting_degree())));
        (rosenhain_of_theta(&x), point.invariants(&own, kind))
    } else {
        let x = match method {
            LiftMethod::Agm => richelot::iterate(&whole, &residues, bits + 16, || stage.advance(1))?,
            _ => newton::solve(&Richelot, &whole, &residues, limbs)?,
        };
        let normal_form = richelot::elements(&whole, &x);
        let invariants = richelot::invariants(&normal_form, kind).map(|invariant| invariant.descend(&own));
        (normal_form, invariants)
    };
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
