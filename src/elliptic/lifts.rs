//! Canonical lifts of ordinary elliptic curves, by the 2-adic AGM [GHKRW, §2].
//!
//! The AGM takes t to (1 + t)/(2√t). For the function u on X0(8) with t = (u − 4)/(u + 4), that is the
//! equation u²·u′ + (u′ − 4)² = 0, and the canonical lift is its solution with u′ = σu and u² ≡ j mod 2.
//! The equation is derived here, by squaring that step.

use crate::arith::finite::binary::BinaryField;
use crate::arith::padic::product_tree::Product;
use crate::arith::padic::zq::{Tuple, Zq};
use crate::arith::ring::{El, Ring};
use crate::curve::binary::Shape;
use crate::error::Result;
use crate::lift::derivative::Derivative;
use crate::lift::newton::{self, System};
use crate::lift::{WittRing, tuple_of_elements, tuple_of_residues};
use crate::sys::int::Int;

/// The equation Φ(u, u′) = u²·u′ + u′² − 8u′ + 16 = 0 with u′ = σu, for the function u on X0(8) at a canonical lift.
struct Agm;

impl System for Agm {
    fn residual(&self, ring: &Zq, x: &Tuple) -> Tuple {
        let u = ring.element(x.entries[0].clone());
        let square = u.square();
        let image = u.frobenius();
        tuple_of_elements(&[&square * &image + square.frobenius() - image * 8 + 16], ring.limbs)
    }

    fn derivative(&self, ring: &Zq, x: &Tuple) -> Derivative {
        let u = ring.element(x.entries[0].clone());
        let image = u.frobenius();
        // ∂Φ/∂u′ = u² + 2u′ − 8
        let in_image = tuple_of_elements(&[u.square() + &image * 2 - 8], ring.limbs);
        // ∂Φ/∂u = 2u·u′
        let in_point = tuple_of_elements(&[u * image * 2], ring.limbs);
        Derivative { in_image, in_point }
    }
}

/// Returns the invariant j = (u⁴ + 224u² + 256)³/(u²·(u² − 16)⁴) of the point u of X0(8), or `None` if the denominator
/// is not a unit, as at a cusp. The formula is from [GHKRW, §2], where one u is misprinted as x.
pub(super) fn j_invariant<R: Ring>(u: &El<R>) -> Option<El<R>> {
    let u2 = u.square();
    let u4 = u2.square();
    let numerator = (&u4 + &u2 * 224 + 256).pow(3);
    // (u² − 16)² = u⁴ − 32u² + 256
    let denominator = (u4 - &u2 * 32 + 256).square() * u2;
    Some(numerator * denominator.inverse()?)
}

/// A list of curves y² + xy = x³ + a over F_(2^d) that are to be lifted, each of which stands for a Frobenius orbit.
pub(super) struct AgmLifts<'a> {
    witt: WittRing,
    /// The coefficients a of the curves, in groups that are lifted together. A group has one curve for each copy of Z_q
    /// in the ring, but the last may have fewer.
    pub(super) batches: Vec<&'a [El<BinaryField>]>,
}

impl<'a> AgmLifts<'a> {
    /// Prepares the lifts of the curves y² + xy = x³ + a, given their coefficients a. There must be at least one.
    pub(super) fn new(curves: &'a [El<BinaryField>]) -> Self {
        let witt = WittRing::new(&curves[0].ring, Shape::Split);
        Self { batches: curves.chunks(witt.ring.periods.slots).collect(), witt }
    }

    /// Returns one root of the class polynomial from each Frobenius orbit that the curves of a batch give, to one limb
    /// more than `limbs`. That is j of the canonical lift, or two values of the function u on X0(8) if `on_x08` is set.
    /// Each element holds the roots of all curves of the batch, one in each copy of Z_q.
    fn roots(&self, batch: usize, limbs: usize, on_x08: bool) -> Result<Vec<El<Zq>>> {
        let ring = self.witt.ring.with_limbs(limbs + 1);
        // With u ≡ 1/a, the lift has j ≡ 1/a², which is a conjugate of the curve's 1/a.
        let residue = |a: &El<BinaryField>| vec![self.witt.embedding.map(&(a.ring.int(1) / a))];
        let residues: Vec<_> = self.batches[batch].iter().map(residue).collect();
        let start = tuple_of_residues(&ring, &[0], &residues);
        let u = ring.element(newton::solve(&Agm, &ring, &start, ring.limbs)?.entries.remove(0));
        if !on_x08 {
            return Ok(vec![j_invariant(&u).expect("u is a unit")]);
        }
        // The conjugates of u over Q that are not units are the images 4(4 − u)/(4 + u) of those that are.
        let non_unit = (-&u + 4) * 4 / (&u + 4);
        Ok(vec![non_unit, u])
    }

    /// Returns the trace to Z_2 of the invariant j of the canonical lift of each curve of a batch, modulo 2^(64·limbs).
    pub(super) fn traces(&self, batch: usize, limbs: usize) -> Result<Vec<Int>> {
        let j = self.roots(batch, limbs, false)?.remove(0);
        Ok(j.slot_traces(self.batches[batch].len(), limbs))
    }

    /// Returns the factors of the class polynomial that the curves of a batch give, one for each Frobenius orbit of
    /// roots and modulo 2^(64·limbs). The roots are values of j, or of the function u on X0(8) if `on_x08` is set.
    pub(super) fn products(&self, batch: usize, limbs: usize, on_x08: bool) -> Result<Vec<Product>> {
        let count = self.batches[batch].len();
        let mut products = Vec::new();
        for root in self.roots(batch, limbs, on_x08)? {
            products.extend(Product::of_orbit(&root, &[], limbs).into_iter().take(count));
        }
        self.witt.ring.periods.rounding.check()?;
        Ok(products)
    }
}
