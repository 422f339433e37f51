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
use crate::lift::{WittRing, tuple_of_residues};
use crate::sys::int::Int;

/// Φ(u, u′) = u²·u′ + u′² − 8u′ + 16.
struct Agm;

fn single(x: &El<Zq>) -> Tuple {
    Tuple::from_fn(&[0], |_| x.coordinates().clone())
}

impl System for Agm {
    fn residual(&self, ring: &Zq, x: &Tuple) -> Tuple {
        let u = ring.element(x.entries[0].clone());
        let square = u.square();
        let image = u.frobenius();
        single(&(&square * &image + square.frobenius() - image * 8 + 16))
    }

    fn derivative(&self, ring: &Zq, x: &Tuple) -> Derivative {
        let u = ring.element(x.entries[0].clone());
        let image = u.frobenius();
        // ∂Φ/∂u′ = u² + 2u′ − 8
        let in_image = single(&(u.square() + &image * 2 - 8));
        // ∂Φ/∂u = 2u·u′
        let in_point = single(&(u * image * 2));
        Derivative { in_image, in_point }
    }
}

/// j = (u⁴ + 224u² + 256)³/(u²·(u² − 16)⁴), unless u is a cusp. From [GHKRW, §2], where one u is misprinted as x.
pub(super) fn j_invariant<R: Ring>(u: &El<R>) -> Option<El<R>> {
    let u2 = u.square();
    let u4 = u2.square();
    let numerator = (&u4 + &u2 * 224 + 256).pow(3);
    // (u² − 16)² = u⁴ − 32u² + 256
    let denominator = (u4 - &u2 * 32 + 256).square() * u2;
    Some(numerator * denominator.inverse()?)
}

/// The lifts of the curves y² + xy = x³ + a, in batches of as many as the ring has slots.
pub(super) struct AgmLifts<'a> {
    witt: WittRing,
    curves: &'a [El<BinaryField>],
}

impl<'a> AgmLifts<'a> {
    pub(super) fn new(curves: &'a [El<BinaryField>]) -> Self {
        Self { witt: WittRing::new(&curves[0].ring, Shape::Split), curves }
    }

    pub(super) fn slots(&self) -> usize {
        self.witt.ring.periods.slots
    }

    fn curves_of(&self, batch: usize) -> &[El<BinaryField>] {
        let start = batch * self.slots();
        &self.curves[start..self.curves.len().min(start + self.slots())]
    }

    /// The roots that a batch gives, up to Frobenius and with a limb to spare.
    fn roots(&self, batch: usize, limbs: usize, on_x08: bool) -> Result<Vec<El<Zq>>> {
        let ring = self.witt.ring.with_limbs(limbs + 1);
        // With u ≡ 1/a, the lift has j ≡ 1/a², which is a conjugate of the curve's 1/a.
        let residue = |a: &El<BinaryField>| vec![self.witt.embedding.map(&(a.ring.int(1) / a))];
        let residues: Vec<_> = self.curves_of(batch).iter().map(residue).collect();
        let start = tuple_of_residues(&ring, &[0], &residues);
        let u = ring.element(newton::solve(&Agm, &ring, &start, ring.limbs)?.entries.remove(0));
        if !on_x08 {
            return Ok(vec![j_invariant(&u).expect("u is a unit")]);
        }
        // The conjugates of u over Q that are not units are the images 4(4 − u)/(4 + u) of those that are.
        let non_unit = (-&u + 4) * 4 / (&u + 4);
        Ok(vec![non_unit, u])
    }

    /// The trace of j for each curve of a batch.
    pub(super) fn traces(&self, batch: usize, limbs: usize) -> Result<Vec<Int>> {
        let j = self.roots(batch, limbs, false)?.remove(0);
        Ok(j.slot_traces(self.curves_of(batch).len(), limbs))
    }

    /// The polynomial of each Frobenius orbit of roots that a batch gives.
    pub(super) fn products(&self, batch: usize, limbs: usize, on_x08: bool) -> Result<Vec<Product>> {
        let count = self.curves_of(batch).len();
        let mut products = Vec::new();
        for root in self.roots(batch, limbs, on_x08)? {
            products.extend(Product::of_orbit(&root, &[], limbs).into_iter().take(count));
        }
        self.witt.ring.periods.rounding.check()?;
        Ok(products)
    }
}
