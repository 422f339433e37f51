//! The canonical lift in Rosenhain coordinates, by Richelot's isogeny [GHKRW, §6.1].
//!
//! The curve is y² = x(x − 1)(x − λ₀)(x − λ₁)(x − λ_∞) with λ_∞ = 1/(4a), λ₀ = 4b and λ₁ = 1 + 4c, where
//! (a, b, c) lifts the normal form. The isogeny that reduces to Frobenius is a map F on (a, b, c) that
//! gains one bit a step, and the lift is the solution of F(x) = σx. The start is not the one in [GHKRW, §6.1]: see
//! the corrections in docs/method.md.

use super::derivative::Derivative;
use super::newton::System;
use super::witt::tuple_of_elements;
use crate::arith::dual::Dual;
use crate::arith::padic::zq::{Tuple, Zq};
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Ring};
use crate::curve::invariants::{AbsoluteInvariants, IgusaClebsch};
use crate::curve::modular::ModularForms;
use crate::error::Result;

/// Returns the Rosenhain coordinates F(a, b, c) of the image of a curve under the Richelot isogeny that reduces to
/// Frobenius. The top two bits are lost. `unit_root(t)` must return the unit z with z² − z + t = 0.
///
/// The branch points of the image are the roots u₁, u_∞, v₀, v_∞, w₀, w₁ of three quadratics, named by
/// their residues. The quadratics are those of [GHKRW, §6.1], each scaled so that one root is a unit root.
fn step<R: Ring>([a, b, c]: &[El<R>; 3], unit_root: impl Fn(El<R>) -> El<R>) -> [El<R>; 3] {
    let lambda1 = c * 4 + 1;
    let two_a = a * 2;

    // u = 2a·u_∞ solves u² − u + 2a·k = 0, where k = 1 + 2c − 2a·λ₁; and u₁ = k/u.
    let k = c * 2 + 1 - &two_a * &lambda1;
    let u = unit_root(&two_a * &k);
    let u1 = k / &u;

    // v = 2a·v_∞ solves v² − v + 4ab = 0; and v₀ = 2b/v.
    let v = unit_root(&two_a * b * 2);
    let v0 = b * 2 / &v;

    // w solves w² − w + 2b·m/λ₁ = 0, where m = 1 + 2(c − b); and w₀ = 2b/w, w₁ = λ₁·w/m.
    let m = (c - b) * 2 + 1;
    let w = unit_root(b * &m * 2 / &lambda1);
    let w0 = b * 2 / &w;
    let w1 = lambda1 * w / m;

    // The Möbius map x ↦ κ·(x − v₀)/(2a·x − v) takes v₀, u₁, v_∞ to 0, 1, ∞.
    let kappa = (&two_a * &u1 - &v) / (u1 - &v0);
    let image = |x: &El<R>| &kappa * (x - &v0) / (&two_a * x - &v);

    // The images of u_∞, w₀ and w₁ are 1/(4a′), 4b′ and 1 + 4c′.
    let next_a = a * ((&u - &v) / 2) / (&kappa * (&u - &two_a * &v0));
    let next_b = image(&w0) / 4;
    let next_c = (image(&w1) - 1) / 4;
    [next_a, next_b, next_c]
}

/// Returns the three entries of a tuple as elements of the ring. They must all lie in it, so that σ^d fixes each.
pub(super) fn elements(ring: &Zq, x: &Tuple) -> [El<Zq>; 3] {
    [0, 1, 2].map(|i| ring.element(x.entries[i].clone()))
}

/// The system F(x) − σx = 0 for the Rosenhain coordinates x = (a, b, c) of the canonical lift, where F is the Richelot
/// [`step`]. The cubic form h of the curve must split over the residue field of the ring.
pub(super) struct Richelot;

impl System for Richelot {
    fn residual(&self, ring: &Zq, x: &Tuple) -> Tuple {
        let x = elements(&ring.with_limbs(ring.limbs + 1), x);
        let image = step(&x, |t| t.unit_root());
        tuple_of_elements(&[0, 1, 2].map(|i| &image[i] - x[i].frobenius()), ring.limbs)
    }

    fn derivative(&self, ring: &Zq, x: &Tuple) -> Derivative {
        let dual = Dual { base: ring.with_limbs(ring.limbs + 1) };
        let unit_root = |t: El<Dual<Zq>>| {
            let jet = t.value;
            let z = jet.value.unit_root();
            // dz/dt = −1/(2z − 1)
            let slope = dual.base.int(-1) / (&z * 2 - 1);
            dual.wrap(jet.chain(z, &slope))
        };
        let image = step(&dual.variables(&elements(&dual.base, x)), unit_root);
        let minus_identity: Vec<_> = (0..9).map(|k| ring.int(-i64::from(k / 3 == k % 3))).collect();
        Derivative {
            in_image: tuple_of_elements(&minus_identity, ring.limbs),
            in_point: tuple_of_elements(image.iter().flat_map(|f| &f.value.gradient), ring.limbs),
        }
    }
}

/// Returns the Rosenhain coordinates of the canonical lift modulo 2^bits, from their `residues` modulo 2, by the plain
/// iteration x ↦ σ⁻¹F(x). It calls `report` after each step, and gives up if that fails.
pub(super) fn iterate(
    ring: &Zq,
    residues: &Tuple,
    bits: usize,
    mut report: impl FnMut() -> Result<()>,
) -> Result<Tuple> {
    let mut x = residues.clone();
    for known in 1..bits {
        let ring = ring.with_limbs((known + 3).div_ceil(64));
        let image = step(&elements(&ring, &x), |t| t.unit_root());
        x = tuple_of_elements(&image, ring.limbs).frobenius_power(&ring, -1);
        report()?;
    }
    Ok(x)
}

/// Returns the absolute invariants of the curve with the Rosenhain coordinates x = (a, b, c), times the powers of 2 in
/// [`AbsoluteInvariants::shifts`]. They are computed from its sextic, and so without theta constants.
pub(super) fn invariants(x: &[El<Zq>; 3], kind: AbsoluteInvariants) -> [El<Zq>; 3] {
    // Scaling the sextic by 2^SCALE keeps all its transvectants integral.
    const SCALE: usize = 8;
    let given = &x[0].ring;
    let ring = given.with_limbs(given.limbs + 3);
    let [a, b, c] = x.each_ref().map(|x| x.at(&ring));

    // f = 2^SCALE·(4a·x − 1)·x·(x − 1)·(x − λ₀)·(x − λ₁)
    let linear = |constant: El<Zq>, slope: El<Zq>| Poly::new(&ring, [constant, slope]);
    let mut f = linear(ring.int(-1), a * 4) * (1 << SCALE);
    for root in [ring.int(0), ring.int(1), b * 4, c * 4 + 1] {
        f = f * linear(-root, ring.int(1));
    }

    // I_2k has degree 2k in the coefficients.
    let unscaled = |(invariant, k): (El<Zq>, usize)| (0..k).fold(invariant, |i, _| i / (1 << (2 * SCALE)));
    let IgusaClebsch { i2, i4, i6, i10 } = IgusaClebsch::of_sextic(&f);
    let [i2, i4, i6, i10] = [(i2, 1), (i4, 2), (i6, 3), (i10, 5)].map(unscaled);

    // ψ4, ψ6, χ10 and χ12.
    let psi4 = &i4 / 4;
    let psi6 = (&i2 * i4 - i6 * 3) / 8;
    let chi10 = &i10 / (1 << 12);
    let chi12 = i2 * i10 / (1 << 15);
    let [psi4, psi6, chi10, chi12] = [psi4, psi6, chi10, chi12].map(|form| form.at(given));
    ModularForms { psi4, psi6, chi10, chi12 }.absolute(kind)
}
