//! The canonical lifts of a list of curves, and the polynomials of their Frobenius orbits.

use rayon::prelude::*;

use crate::arith::padic::product_tree::Product;
use crate::arith::padic::zq::Zq;
use crate::arith::ring::El;
use crate::classpoly::invariants::{ClassInvariants, Structure};
use crate::curve::binary::Moduli;
use crate::error::Result;
use crate::lift::WittRing;
use crate::lift::theta::ThetaPoint;
use crate::run::memo::{Approximations, Memo};
use crate::sys::int::Int;

/// Returns the seconds that the lift of one Frobenius orbit over F_(2^d) takes for each bit, at a low precision. The
/// constant is fitted to timings.
pub(crate) fn seconds_per_bit(d: usize) -> f64 {
    6e-8 * d as f64
}

/// Returns the seconds that it takes to lift this many CM `points` to a high precision of `bits`, and to multiply out
/// their polynomials. The constants are fitted to timings.
pub(super) fn seconds_for(points: f64, bits: f64) -> f64 {
    points * (3.7e-4 + 1.35e-9 * (bits + 4000.0).powf(1.35))
}

/// A list of ordinary curves over F_(2^d) that are to be lifted, each of which stands for a Frobenius orbit of length
/// d.
///
/// The ring of the lifts is a product of one or more copies of Z_q, its *slots*. So that many curves are lifted
/// together, as one *batch*.
pub(crate) struct Lifts {
    witt: WittRing,
    curves: Vec<Moduli>,
    pub(super) invariants: ClassInvariants,
}

impl Lifts {
    /// Prepares the lifts of the curves y² + y = g/h. There must be at least one. All must be over the same field, and
    /// their cubic forms h must all factor in the same way.
    pub(crate) fn new(curves: Vec<Moduli>, invariants: ClassInvariants) -> Self {
        Self { witt: WittRing::new(curves[0].field(), curves[0].shape()), curves, invariants }
    }

    /// Returns the number of curves that are lifted together. The last batch may have fewer.
    pub(crate) fn batch_size(&self) -> usize {
        self.witt.ring.periods.slots
    }

    /// Returns the length d of each Frobenius orbit, where the curves are over F_(2^d).
    pub(crate) fn orbit_length(&self) -> usize {
        self.witt.ring.degree
    }

    /// Returns the number of Frobenius orbits, which is the number of listed curves.
    pub(super) fn orbit_count(&self) -> usize {
        self.curves.len()
    }

    /// Returns whether recognition needs a second product, for the conjugate level structure.
    ///
    /// Invariants with a level structure have complex coefficients. One embedding into Q_2 does not show their complex
    /// conjugates, unless the symmetry of the polynomials gives them.
    pub(super) fn needs_conjugate(&self) -> bool {
        self.invariants.has_level_structure() && !self.invariants.is_symmetric()
    }

    fn curves_of(&self, batch: usize) -> Vec<&Moduli> {
        self.curves.iter().skip(batch * self.batch_size()).take(self.batch_size()).collect()
    }

    /// Returns the limbs of 64 bits that a lift needs for its polynomials to be right to `limbs`. The invariants lose
    /// up to 16 bits, and the division by d! in Newton's identities loses fewer than d.
    fn working_limbs(&self, limbs: usize) -> usize {
        limbs + (16 + self.orbit_length()).div_ceil(64)
    }

    /// Returns whether `lift` agrees in its lowest limb with the canonical lift of the curves of this batch.
    pub(crate) fn is_lift_of(&self, batch: usize, lift: &ThetaPoint) -> Result<bool> {
        Ok(batch < self.count()
            && self.approximate(batch, 0, None)?.coordinates.window(0..1) == lift.coordinates.window(0..1))
    }

    /// Returns the class invariants at a lift, each times the power of 2 that makes it integral. They have the
    /// [working precision](Self::working_limbs) for `limbs`, which is at least one limb more.
    fn functions(&self, lift: &ThetaPoint, limbs: usize) -> Vec<El<Zq>> {
        let ring = self.witt.ring.with_limbs(self.working_limbs(limbs));
        if self.invariants.has_level_structure() {
            self.invariants.scaled_at(&lift.symmetric_functions_of_coordinates(&ring))
        } else {
            self.invariants.scaled_at(&lift.symmetric_functions(&ring))
        }
    }

    /// Returns the class polynomials of each Frobenius orbit of a batch, given its `lift`. They are computed modulo
    /// 2^(64·limbs), and for the level structure `of`.
    pub(super) fn products(
        &self,
        batch: usize,
        lift: &ThetaPoint,
        limbs: usize,
        of: Structure,
    ) -> Result<Vec<Product>> {
        let own = self.functions(lift, limbs);
        let values = if of == Structure::Own { own } else { self.invariants.for_conjugate_structure(own) };
        let mut products = Product::of_orbit(&values[0], &values[1..], limbs);
        products.truncate(self.curves_of(batch).len());
        self.witt.ring.periods.rounding.check()?;
        Ok(products)
    }
}

impl Approximations for Lifts {
    type Value = ThetaPoint;

    const CAN_BE_CONTINUED: bool = true;

    fn count(&self) -> usize {
        self.curves.len().div_ceil(self.batch_size())
    }

    fn name(&self, batch: usize) -> String {
        format!("lift-{batch}")
    }

    fn is_precise(&self, lift: &ThetaPoint, bits: usize) -> bool {
        lift.coordinates.limbs() >= self.working_limbs(bits / 64)
    }

    fn approximate(&self, batch: usize, bits: usize, earlier: Option<&ThetaPoint>) -> Result<ThetaPoint> {
        let limbs = self.working_limbs(bits / 64);
        match earlier {
            Some(lift) => lift.clone().extend(&self.witt, limbs),
            None => ThetaPoint::new(&self.witt, &self.curves_of(batch), limbs),
        }
    }
}

impl Memo<'_, Lifts> {
    /// Returns the class invariants at the lifts of one batch, modulo 2^(64·limbs). Each is multiplied by the
    /// power of 2 that makes it integral.
    pub(crate) fn functions(&self, batch: usize, limbs: usize) -> Result<Vec<El<Zq>>> {
        let functions = self.source.functions(&*self.get(batch, 64 * limbs)?, limbs);
        Ok(functions.iter().map(|x| x.at(&x.ring.with_limbs(limbs))).collect())
    }

    /// Returns, for each Frobenius orbit of a batch, the trace to Z_2 of a function whose class polynomial is over
    /// Q(w), modulo 2^(64·limbs).
    ///
    /// That function is the first class invariant times its power of 2. If it has a level structure, its value at the
    /// conjugate structure is added.
    pub(crate) fn traces(&self, batch: usize, limbs: usize) -> Result<Vec<Int>> {
        let functions = self.functions(batch, limbs)?;
        let mut t = functions[0].clone();
        if self.source.invariants.has_level_structure() {
            t = t + &self.source.invariants.for_conjugate_structure(functions)[0];
        }
        Ok(t.slot_traces(self.source.curves_of(batch).len(), limbs))
    }

    /// Returns the [traces](Self::traces) of all Frobenius orbits modulo 2^(64·limbs), in the order of the curves.
    pub(super) fn all_traces(&self, limbs: usize) -> Result<Vec<Int>> {
        self.over_all_batches(|batch| self.traces(batch, limbs))
    }

    /// Returns the class polynomials of each Frobenius orbit, in the order of the curves. They are computed modulo
    /// 2^(64·limbs), and for the level structure `of`.
    pub(crate) fn all_products(&self, limbs: usize, of: Structure) -> Result<Vec<Product>> {
        self.over_all_batches(|batch| self.source.products(batch, &*self.get(batch, 64 * limbs)?, limbs, of))
    }

    /// Calls `compute` on the index of each batch in parallel, and joins the lists that it returns in their order.
    fn over_all_batches<T: Send>(&self, compute: impl Fn(usize) -> Result<Vec<T>> + Sync + Send) -> Result<Vec<T>> {
        let batches: Vec<Vec<T>> = (0..self.source.count()).into_par_iter().map(compute).collect::<Result<_>>()?;
        Ok(batches.into_iter().flatten().collect())
    }
}
