//! The invariants of CM points to a given accuracy: by the walk where that is accurate enough, and else by an evaluation,
//! at a higher precision if need be.

use std::sync::{Arc, Mutex, PoisonError};

use super::exponentials::Exponentials;
use super::surface::Surface;
use crate::arith::complex::discs::Discs;
use crate::arith::complex::real_balls::RealBall;
use crate::arith::ring::El;
use crate::classpoly::invariants::ClassInvariants;
use crate::cm::{CmField, CmPoint, Isogeny, Multiplier, Stop};
use crate::error::{Result, bail};

/// The limbs beyond those that are asked for, on a long walk: its discs widen by a few bits a step.
const WALK_GUARD_LIMBS: usize = 2;

/// The limbs for what one evaluation or one step loses. Those of the invariants are among them.
const GUARD_LIMBS: usize = 2;

/// The guard is doubled at most so many times for one point.
const MOST_ATTEMPTS: usize = 14;

/// The three functions of the invariants at one point.
pub(crate) type Functions = [El<Discs>; 3];

/// Whether each has so many bits, against the larger of its own size and 1.
fn are_precise(functions: &Functions, bits: usize) -> bool {
    functions.iter().all(|x| x.radius().bits() + bits as i64 <= x.magnitude().bits().clamp(0, 1 << 50))
}

/// What all points of one CM type share.
#[derive(Clone)]
pub(crate) struct Evaluator {
    pub(super) invariants: ClassInvariants,
    /// The idempotent of O_K/4 that gives the level structure, if the invariants have one.
    idempotent: Option<Multiplier>,
    /// The most precise ones so far.
    exponentials: Arc<Mutex<Option<Arc<Exponentials>>>>,
}

impl Evaluator {
    pub(crate) fn new(field: &CmField, invariants: ClassInvariants) -> Result<Self> {
        let idempotent = invariants.has_level_structure().then(|| field.idempotent_at_two()).transpose()?;
        Ok(Self { invariants, idempotent: idempotent.as_ref().map(Multiplier::new), exponentials: Arc::default() })
    }

    fn exponentials(&self, point: &CmPoint, ring: Discs) -> Arc<Exponentials> {
        let mut shared = self.exponentials.lock().unwrap_or_else(PoisonError::into_inner);
        shared.take_if(|exponentials| exponentials.ring.limbs < ring.limbs);
        // A few limbs more serve the next orbit too, and the points that need a second attempt.
        let ample = Discs { limbs: ring.limbs + ring.limbs / 16 + 2 * GUARD_LIMBS };
        shared.get_or_insert_with(|| Arc::new(Exponentials::of_cm_type(point.cm_type(), ample))).clone()
    }

    fn precise_functions(&self, surface: &mut Surface, bits: usize) -> Result<Option<Functions>> {
        Ok(surface.functions(self.invariants, self.idempotent.as_ref())?.filter(|values| are_precise(values, bits)))
    }

    /// Near the boundary, or near a product of elliptic curves, the cusp form is small and its terms cancel. So the
    /// guard grows until the functions have so many bits.
    fn evaluate(&self, point: &CmPoint, bits: usize, guard: usize) -> Result<(Surface, Functions)> {
        for attempt in 0..MOST_ATTEMPTS {
            let ring = Discs { limbs: Discs::with_bits(bits).limbs + (guard << attempt) };
            let care = 1 << attempt.min(6);
            if let Some(mut surface) = Surface::evaluate(point, self.exponentials(point, ring), ring, care)?
                && let Some(functions) = self.precise_functions(&mut surface, bits)?
            {
                return Ok((surface, functions));
            }
        }
        bail!(Internal, "the invariants of a CM point are not finite")
    }

    /// The functions at one point, to so many bits.
    pub(super) fn functions(&self, point: &CmPoint, bits: usize) -> Result<Functions> {
        Ok(self.evaluate(point, bits, 1)?.1)
    }

    /// Those, and |χ10(τ)|·(det Im τ)⁵.
    pub(crate) fn functions_and_cusp_form(&self, point: &CmPoint, bits: usize) -> Result<(Functions, RealBall)> {
        let (surface, functions) = self.evaluate(point, bits, 1)?;
        Ok((functions, surface.cusp_form()?))
    }
}

/// Goes through some consecutive stops of a route.
pub(crate) struct Walker<'a> {
    evaluator: &'a Evaluator,
    isogeny: Option<&'a Isogeny>,
    bits: usize,
    guard: usize,
    /// That of the last stop.
    surface: Option<Surface>,
}

impl<'a> Walker<'a> {
    pub(crate) fn new(evaluator: &'a Evaluator, isogeny: Option<&'a Isogeny>, stops: &[Stop], bits: usize) -> Self {
        let is_long = stops.windows(2).any(|stops| stops.iter().all(|stop| stop.follows));
        let guard = GUARD_LIMBS + if is_long { WALK_GUARD_LIMBS } else { 0 };
        Self { evaluator, isogeny, bits, guard, surface: None }
    }

    /// The functions at the next stop, and the model of its point that they were computed on.
    pub(crate) fn visit(&mut self, stop: &Stop) -> Result<(Functions, &CmPoint)> {
        let mut walked = None;
        if let Some((last, isogeny)) = self.surface.take().filter(|_| stop.follows).zip(self.isogeny)
            && let Some(mut surface) = last.step(isogeny)?
        {
            walked = self.evaluator.precise_functions(&mut surface, self.bits)?.map(|functions| (surface, functions));
        }
        let (surface, functions) =
            walked.map_or_else(|| self.evaluator.evaluate(&stop.point, self.bits, self.guard), Ok)?;
        Ok((functions, &self.surface.insert(surface).point))
    }

    /// Passes over the next stop, which breaks the chain.
    pub(super) fn skip(&mut self) {
        self.surface = None;
    }
}
