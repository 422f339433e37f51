//! Computes the class invariants of CM points to a given accuracy.
//!
//! A point is reached by an isogeny from the point before it, where there is one and the result is accurate enough.
//! Otherwise its theta constants are evaluated from its period matrix, at a higher precision if need be.

use std::sync::{Arc, Mutex, PoisonError};

use super::exponentials::Exponentials;
use super::surface::{BasisRule, Surface};
use crate::arith::complex::discs::Discs;
use crate::arith::complex::real_balls::RealBall;
use crate::arith::ring::El;
use crate::classpoly::invariants::ClassInvariants;
use crate::classpoly::invariants::derived::DerivedFunctions;
use crate::cm::{CmField, CmPoint, IntegersModulo16, Isogeny, LevelStructure, Multiplier, OrbitPoint};
use crate::error::{Result, error};

/// The further limbs of precision for a walk of several isogenies in a row, whose discs widen by a few bits a step.
const WALK_GUARD_LIMBS: usize = 2;

/// The extra limbs of precision for what one evaluation or one isogeny loses, including the loss in the invariants.
const GUARD_LIMBS: usize = 2;

/// The most evaluations that are tried at one CM point. Each has twice the extra limbs of the one before.
const MOST_ATTEMPTS: usize = 14;

/// The values of the class invariants at one CM point: the root t of H1, then i2, i3, ….
pub(crate) type Functions = Vec<El<Discs>>;

/// Returns whether the radius of each value x is at most about 2^(−bits)·max(|x|, 1).
fn are_precise(functions: &Functions, bits: usize) -> bool {
    functions.iter().all(|x| x.radius().bits() + bits as i64 <= x.magnitude().bits().clamp(0, 1 << 50))
}

/// Evaluates class invariants at the CM points of one CM type. Its clones share their tables of exponentials.
#[derive(Clone)]
pub(crate) struct Evaluator {
    pub(crate) invariants: ClassInvariants,
    pub(super) rule: BasisRule,
    /// The most precise tables of exponentials that have been needed so far, or `None` before the first evaluation.
    exponentials: Arc<Mutex<Option<Arc<Exponentials>>>>,
}

impl Evaluator {
    /// Returns an evaluator of these invariants, whose `functions` must be given if they are derived. It must be used
    /// for the points of only one CM type of the field.
    pub(crate) fn new(
        field: &CmField,
        invariants: ClassInvariants,
        functions: Option<&Arc<DerivedFunctions>>,
    ) -> Result<Self> {
        let rule = match functions {
            Some(functions) => {
                let level = LevelStructure::new(&IntegersModulo16::new(field.order())?, &functions.reference);
                let level = level.ok_or_else(|| error!(Check, "the reference of a component is no level structure"))?;
                BasisRule::Reference(functions.clone(), Arc::new(level))
            }
            None if invariants.has_level_structure() => {
                BasisRule::Idempotent(Multiplier::new(&field.idempotent_at_two()?))
            }
            None => BasisRule::Any,
        };
        Ok(Self { invariants, rule, exponentials: Arc::default() })
    }

    /// Returns an evaluator of derived `functions`, given the `level` structure of their reference.
    pub(super) fn derived(
        invariants: ClassInvariants,
        functions: Arc<DerivedFunctions>,
        level: Arc<LevelStructure>,
    ) -> Self {
        Self { invariants, rule: BasisRule::Reference(functions, level), exponentials: Arc::default() }
    }

    /// Returns an evaluator of the same functions, which may be used for another CM type.
    pub(crate) fn for_other_type(&self) -> Self {
        Self { exponentials: Arc::default(), ..self.clone() }
    }

    /// Returns the functions and their level structure, if they are derived.
    pub(crate) fn reference(&self) -> Option<(&Arc<DerivedFunctions>, &LevelStructure)> {
        if let BasisRule::Reference(functions, level) = &self.rule { Some((functions, level)) } else { None }
    }

    /// Returns the functions, if they are derived.
    pub(crate) fn derived_functions(&self) -> Option<&DerivedFunctions> {
        self.reference().map(|(functions, _)| functions.as_ref())
    }

    /// Returns the number of values at a CM point.
    pub(crate) fn count(&self) -> usize {
        self.invariants.count(self.derived_functions())
    }

    /// Returns the degree in the theta null point of the modular form in the denominators of the invariants.
    pub(crate) fn degree_of_denominator(&self) -> usize {
        self.rule.degree_of_denominator()
    }

    /// Returns whether the invariants belong to this CM point. Derived functions belong to one genus of points.
    pub(crate) fn serves(&self, point: &CmPoint) -> bool {
        self.reference().is_none_or(|(_, level)| level.basis_at(point).is_some())
    }

    /// Returns the part of the name of a checkpoint that tells these functions from others of the same kind.
    pub(crate) fn label(&self) -> String {
        let separator = self.invariants.separator;
        self.derived_functions().map_or(separator.to_string(), |own| format!("{separator}-{:08x}", own.fingerprint()))
    }

    /// Returns the shared tables of exponentials for the CM type of the point. They are replaced by new ones if they
    /// are less precise than `ring`.
    fn exponentials(&self, point: &CmPoint, ring: Discs) -> Arc<Exponentials> {
        let mut shared = self.exponentials.lock().unwrap_or_else(PoisonError::into_inner);
        shared.take_if(|exponentials| exponentials.ring.limbs < ring.limbs);
        // A few limbs more serve the next orbit too, and the points that need a second attempt.
        let ample = Discs { limbs: ring.limbs + ring.limbs / 16 + 2 * GUARD_LIMBS };
        shared.get_or_insert_with(|| Arc::new(Exponentials::of_cm_type(point.cm_type(), ample))).clone()
    }

    /// Returns the values of the invariants at the surface, or `None` if a sign is undecided or they are not accurate
    /// to `bits`.
    fn precise_functions(&self, surface: &mut Surface, bits: usize) -> Result<Option<Functions>> {
        Ok(surface.functions(self.invariants, &self.rule)?.filter(|values| are_precise(values, bits)))
    }

    /// Evaluates the theta constants at a reduced CM point, and returns its surface and its invariants, accurate to
    /// `bits`.
    ///
    /// Near the boundary of Siegel's domain, or near a product of elliptic curves, the cusp form χ10 is small and its
    /// terms cancel. So the extra limbs of precision start at `guard`, and are doubled until the values are accurate
    /// enough. Returns `None` if they are not after so many `attempts`.
    fn try_to_evaluate(
        &self,
        point: &CmPoint,
        bits: usize,
        guard: usize,
        attempts: usize,
    ) -> Result<Option<(Surface, Functions)>> {
        for attempt in 0..attempts {
            let ring = Discs { limbs: Discs::with_bits(bits).limbs + (guard << attempt) };
            let sign_effort = 1 << attempt.min(6);
            if let Some(mut surface) = Surface::evaluate(point, self.exponentials(point, ring), ring, sign_effort)?
                && let Some(functions) = self.precise_functions(&mut surface, bits)?
            {
                return Ok(Some((surface, functions)));
            }
        }
        Ok(None)
    }

    /// Returns the surface of a reduced CM point and its invariants, accurate to `bits`. The first attempt has `guard`
    /// extra limbs of precision.
    fn evaluate(&self, point: &CmPoint, bits: usize, guard: usize) -> Result<(Surface, Functions)> {
        let found = self.try_to_evaluate(point, bits, guard, MOST_ATTEMPTS)?;
        found.ok_or_else(|| error!(Internal, "the invariants of a CM point are not finite"))
    }

    /// Returns the values of the invariants at a reduced CM point, accurate to `bits`.
    pub(super) fn functions(&self, point: &CmPoint, bits: usize) -> Result<Functions> {
        Ok(self.evaluate(point, bits, 1)?.1)
    }

    /// Returns the values of the invariants at a reduced CM point, accurate to `bits`, together with
    /// |Q(τ)|·(det Im τ)^(k/4) for the modular form Q of weight k/2 in their denominators.
    ///
    /// Returns `None` if derived functions seem to be undefined at the point. Near a cusp, their forms lose a few bits
    /// for each unit of Im τ, and the attempts go well beyond that.
    pub(crate) fn if_defined(&self, point: &CmPoint, bits: usize) -> Result<Option<(Functions, RealBall)>> {
        let mut found = self.try_to_evaluate(point, bits, 1, 1)?;
        if found.is_none() {
            let attempts = 4 + (1.0 + point.approximation().y[2]).log2() as usize;
            found = self.try_to_evaluate(
                point,
                bits,
                2,
                if self.invariants.is_derived { attempts } else { MOST_ATTEMPTS },
            )?;
        }
        found.map(|(mut surface, functions)| Ok((functions, surface.size_of_denominator(&self.rule)?))).transpose()
    }
}

/// A walk through consecutive CM points of a Galois orbit, which computes the invariants of each point from the theta
/// null point of the one before wherever an isogeny joins them.
pub(crate) struct IsogenyWalk<'a> {
    evaluator: &'a Evaluator,
    /// The isogeny that leads from one point to the next, or `None` if the orbit has none.
    isogeny: Option<&'a Isogeny>,
    /// The accuracy to which the invariants are computed.
    bits: usize,
    /// The extra limbs of precision with which an evaluation starts.
    guard: usize,
    /// The surface at the last CM point that was visited. It is `None` at the start, and after a point was skipped.
    surface: Option<Surface>,
}

impl<'a> IsogenyWalk<'a> {
    /// Prepares a walk through the CM points of `segment`, with invariants that are accurate to `bits`. The caller must
    /// then pass each of these points in turn to [`Self::advance`], or skip it.
    pub(crate) fn new(
        evaluator: &'a Evaluator,
        isogeny: Option<&'a Isogeny>,
        segment: &[OrbitPoint],
        bits: usize,
    ) -> Self {
        let is_long = segment.windows(2).any(|pair| pair.iter().all(|entry| entry.is_image_of_previous));
        let guard = GUARD_LIMBS + if is_long { WALK_GUARD_LIMBS } else { 0 };
        Self { evaluator, isogeny, bits, guard, surface: None }
    }

    /// Moves on to `entry`, the next CM point of the walk. Returns the invariants there, and the reduced point at which
    /// they were computed. After an isogeny, that may have another symplectic basis than the listed point.
    pub(crate) fn advance(&mut self, entry: &OrbitPoint) -> Result<(Functions, &CmPoint)> {
        let mut walked = None;
        if let Some((last, isogeny)) = self.surface.take().filter(|_| entry.is_image_of_previous).zip(self.isogeny)
            && let Some(mut surface) = last.step(isogeny)?
        {
            walked = self.evaluator.precise_functions(&mut surface, self.bits)?.map(|functions| (surface, functions));
        }
        let (surface, functions) =
            walked.map_or_else(|| self.evaluator.evaluate(&entry.point, self.bits, self.guard), Ok)?;
        Ok((functions, &self.surface.insert(surface).point))
    }

    /// Passes over the next CM point without computing it. The point after it then needs an evaluation of its own.
    pub(super) fn skip(&mut self) {
        self.surface = None;
    }
}
