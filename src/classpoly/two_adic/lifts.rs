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

/// The seconds for the lift of one orbit over F_(2^d), for each bit of a small precision. A fit.
pub(crate) fn seconds_per_bit(d: usize) -> f64 {
    6e-8 * d as f64
}

/// The seconds to lift so many points to a large precision, and to multiply them out. A fit.
pub(super) fn seconds_for(points: f64, bits: f64) -> f64 {
    points * (3.7e-4 + 1.35e-9 * (bits + 4000.0).powf(1.35))
}

/// Curves of one shape over one field, each of which stands for a full Frobenius orbit. As many as the
/// ring has slots are lifted together, as one *batch*.
pub(crate) struct Lifts {
    witt: WittRing,
    curves: Vec<Moduli>,
    pub(super) invariants: ClassInvariants,
}

impl Lifts {
    pub(crate) fn new(curves: Vec<Moduli>, invariants: ClassInvariants) -> Self {
        Self { witt: WittRing::new(curves[0].field(), curves[0].shape()), curves, invariants }
    }

    pub(crate) fn batch_size(&self) -> usize {
        self.witt.ring.periods.slots
    }

    /// The d of the field F_(2^d).
    pub(crate) fn orbit_length(&self) -> usize {
        self.witt.ring.degree
    }

    pub(super) fn orbit_count(&self) -> usize {
        self.curves.len()
    }

    /// One embedding into Q_2 shows only the polynomials themselves, unless their symmetry gives the conjugates.
    pub(super) fn needs_conjugate(&self) -> bool {
        self.invariants.has_level_structure() && !self.invariants.is_symmetric()
    }

    fn curves_of(&self, batch: usize) -> Vec<&Moduli> {
        self.curves.iter().skip(batch * self.batch_size()).take(self.batch_size()).collect()
    }

    /// The invariants lose up to 16 bits, and the division by d! in Newton's identities fewer than d.
    fn working_limbs(&self, limbs: usize) -> usize {
        limbs + (16 + self.orbit_length()).div_ceil(64)
    }

    /// Whether a lift is that of a batch of these curves.
    pub(crate) fn is_lift_of(&self, batch: usize, lift: &ThetaPoint) -> Result<bool> {
        Ok(batch < self.count()
            && self.approximate(batch, 0, None)?.coordinates.window(0..1) == lift.coordinates.window(0..1))
    }

    /// The three functions of the invariants, times their powers of 2. They have a limb more than asked for.
    fn functions(&self, lift: &ThetaPoint, limbs: usize) -> [El<Zq>; 3] {
        let ring = self.witt.ring.with_limbs(self.working_limbs(limbs));
        if self.invariants.has_level_structure() {
            self.invariants.scaled_at(&lift.symmetric_functions_of_coordinates(&ring))
        } else {
            self.invariants.scaled_at(&lift.symmetric_functions(&ring))
        }
    }

    /// The product over each orbit of a batch.
    pub(super) fn products(
        &self,
        batch: usize,
        lift: &ThetaPoint,
        limbs: usize,
        of: Structure,
    ) -> Result<Vec<Product>> {
        let own = self.functions(lift, limbs);
        let [t, i2, i3] = if of == Structure::Own { own } else { self.invariants.for_conjugate_structure(own) };
        let mut products = Product::of_orbit(&t, &[i2, i3], limbs);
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
    /// The three functions of the invariants on one batch, times their powers of 2.
    pub(crate) fn functions(&self, batch: usize, limbs: usize) -> Result<[El<Zq>; 3]> {
        let functions = self.source.functions(&*self.get(batch, 64 * limbs)?, limbs);
        Ok(functions.map(|x| x.at(&x.ring.with_limbs(limbs))))
    }

    /// The trace on each orbit of a batch of a function whose polynomial is over Q(w): the first function, plus that
    /// of the conjugate level structure if there is one.
    pub(crate) fn traces(&self, batch: usize, limbs: usize) -> Result<Vec<Int>> {
        let functions = self.functions(batch, limbs)?;
        let mut t = functions[0].clone();
        if self.source.invariants.has_level_structure() {
            t = t + &self.source.invariants.for_conjugate_structure(functions)[0];
        }
        Ok(t.slot_traces(self.source.curves_of(batch).len(), limbs))
    }

    /// The traces on all orbits, in the order of the curves.
    pub(super) fn all_traces(&self, limbs: usize) -> Result<Vec<Int>> {
        self.over_all_batches(|batch| self.traces(batch, limbs))
    }

    /// The products over all orbits, in the order of the curves.
    pub(crate) fn all_products(&self, limbs: usize, of: Structure) -> Result<Vec<Product>> {
        self.over_all_batches(|batch| self.source.products(batch, &*self.get(batch, 64 * limbs)?, limbs, of))
    }

    fn over_all_batches<T: Send>(&self, compute: impl Fn(usize) -> Result<Vec<T>> + Sync + Send) -> Result<Vec<T>> {
        let batches: Vec<Vec<T>> = (0..self.source.count()).into_par_iter().map(compute).collect::<Result<_>>()?;
        Ok(batches.into_iter().flatten().collect())
    }
}
