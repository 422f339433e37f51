//! Proves that a list holds all CM points of a type, each once, and bounds their invariants.
//!
//! The list comes from class groups that assume GRH, but nothing of that is trusted here. Each of its points is checked
//! to be a CM point, the first function is shown to take a different value at each, and their number is that of L(0).

use rayon::prelude::*;

use crate::arith::complex::discs::Discs;
use crate::arith::complex::real_balls::{RealBall, RealBalls};
use crate::arith::ring::{El, Ring};
use crate::classpoly::analytic::{Evaluator, Functions};
use crate::cm::{CmField, CmPoint, Multiplier, Orbit, OrbitPoint};
use crate::context::Context;
use crate::error::{Result, bail, ensure, error};
use crate::sys::ball::magnitude::Magnitude;
use crate::sys::ball::{Complex, Real};
use crate::sys::int::Int;

/// The most times that the accuracy is multiplied by 4, when the values at the CM points cannot be told apart.
const MOST_REFINEMENTS: usize = 4;

/// A closed rectangle in the complex plane, whose corners have coordinates in 2^(−bits)·Z. The number of bits is not
/// stored, and must be the same for rectangles that are compared.
#[derive(Clone)]
struct Rectangle {
    /// The least and the greatest real part, and then the least and the greatest imaginary part, all times 2^bits.
    sides: [[Int; 2]; 2],
}

impl Rectangle {
    /// Returns a rectangle that holds the disc x, with its sides stretched by the factor 2^margin.
    ///
    /// With a `margin` of 2, it also holds the rectangle of margin 0 around any smaller disc that meets x.
    fn around(x: &El<Discs>, bits: usize, margin: usize) -> Self {
        let Complex { re, im } = x.to_ball().value;
        let side = |part: Real| {
            // The middle is rounded by less than 1.
            let middle = part.to_fixed(bits as i64).unwrap_or_default();
            let half = Int::power_of_two((part.radius().bits() + bits as i64).max(0) as usize + 1 + margin);
            [&middle - &half, middle + half]
        };
        Self { sides: [side(re), side(im)] }
    }

    fn conjugate(&self) -> Self {
        let [real, [low, high]] = &self.sides;
        Self { sides: [real.clone(), [-high, -low]] }
    }

    /// Returns the least rectangle that holds both this one and the other.
    fn hull(&self, other: &Self) -> Self {
        let side = |k: usize| {
            let [[low, high], [from, to]] = [&self.sides[k], &other.sides[k]];
            [low.min(from).clone(), high.max(to).clone()]
        };
        Self { sides: [side(0), side(1)] }
    }

    fn holds(&self, other: &Self) -> bool {
        self.sides.iter().zip(&other.sides).all(|([low, high], [from, to])| low <= from && to <= high)
    }

    fn meets(&self, other: &Self) -> bool {
        self.sides.iter().zip(&other.sides).all(|([low, high], [from, to])| low <= to && from <= high)
    }
}

/// Returns whether no two of the rectangles have a common point.
fn are_disjoint(mut rectangles: Vec<Rectangle>) -> bool {
    rectangles.sort_by(|a, b| a.sides[0][0].cmp(&b.sides[0][0]));
    rectangles.iter().enumerate().all(|(i, own)| {
        let mut beside = rectangles[i + 1..].iter().take_while(|other| other.sides[0][0] <= own.sides[0][1]);
        !beside.any(|other| own.meets(other))
    })
}

/// A list that is proved to hold each CM point of one CM type exactly once, with bounds that come from the values of
/// the invariants at these points. This is step 4 of docs/proof.md. For derived functions, the list holds the points of
/// one genus, and it is complete once the lists of all genera together have enough points.
pub(super) struct CertifiedPoints {
    /// The CM points, grouped into Galois orbits. A point that is not real also stands for its complex conjugate.
    pub(super) orbits: Vec<Orbit>,
    pub(super) evaluator: Evaluator,
    /// A basis of the maximal order O_K over Z.
    integers: Vec<Multiplier>,
    /// One rectangle for each listed point, which holds the root of H1 at that point and at no other. They are in the
    /// order of the walks of the orbits, one walk after the other.
    rectangles: Vec<Rectangle>,
    /// The accuracy, in bits, of the values from which the rectangles were made.
    bits: usize,
    /// Bounds on the absolute values of all coefficients of H1 and of each Hecke form, for this CM type.
    pub(super) coefficient_bounds: Vec<Magnitude>,
    /// The number of CM points in the list.
    pub(super) count: usize,
    /// The product of |Q(τ)|·(det Im τ)^(k/4) over the period matrices τ of the list, for the modular form Q of weight
    /// k/2 in the denominators of the invariants.
    pub(super) denominators: RealBall,
}

impl CertifiedPoints {
    /// Proves that `orbits` hold all CM points of one type, each once, given the proved number `count` of such points.
    /// The invariants are computed with an accuracy of at least `bits`.
    ///
    /// Fails with `Check` if the number is wrong, if a point has no CM by O_K of that type, or if the first invariant
    /// does not tell the points apart.
    pub(super) fn new(
        field: &CmField,
        evaluator: Evaluator,
        orbits: Vec<Orbit>,
        count: usize,
        bits: usize,
        context: &Context,
    ) -> Result<Self> {
        let listed: usize = orbits.iter().map(Orbit::degree).sum();
        ensure!(listed == count, Check, "{listed} CM points were listed, where L(0) shows that there are {count}");
        let mut list = Self {
            orbits,
            count,
            integers: field.order().basis.iter().map(Multiplier::new).collect(),
            rectangles: Vec::new(),
            bits,
            coefficient_bounds: vec![Magnitude::infinite(); evaluator.count()],
            evaluator,
            denominators: RealBalls { precision: bits + 64 }.int(1),
        };
        for _ in 0..=MOST_REFINEMENTS {
            if list.evaluate(context)? {
                return Ok(list);
            }
            list.bits *= 4;
        }
        bail!(Check, "the first invariant does not tell the listed CM points apart")
    }

    /// Returns the number of the CM type that all the points have.
    pub(super) fn cm_type(&self) -> usize {
        self.orbits[0].walk[0].point.cm_type().number
    }

    /// Checks exactly that a point has CM by the maximal order, and has the CM type of this list.
    fn check_point(&self, point: &CmPoint) -> Result<()> {
        let is_of_type = point.cm_type().number == self.cm_type();
        ensure!(is_of_type && point.has_cm_by(&self.integers), Check, "a listed point has no CM by the maximal order");
        Ok(())
    }

    /// Checks each point and evaluates the invariants there, and from these values sets the rectangles and the bounds.
    /// Returns whether the rectangles are disjoint, which proves that the points differ.
    fn evaluate(&mut self, context: &Context) -> Result<bool> {
        let entries: Vec<&OrbitPoint> = self.orbits.iter().flat_map(|orbit| &orbit.walk).collect();
        let stage = context.stage("checking the CM points", entries.len())?;
        let evaluate = |entry: &&OrbitPoint| {
            self.check_point(&entry.point)?;
            let values = self.evaluator.if_defined(&entry.point, self.bits)?;
            let (functions, denominator) =
                values.ok_or_else(|| error!(Check, "the functions are undefined at a CM point"))?;
            stage.advance(1).map(|()| (functions.iter().map(|x| x.bare()).collect(), denominator))
        };
        let values: Vec<(Functions, RealBall)> = entries.par_iter().map(evaluate).collect::<Result<_>>()?;

        // The rectangle of a point that is listed as real holds the value of its conjugate too. So if the rectangles
        // are disjoint, the two are the same point.
        let mut own_rectangles = Vec::new();
        let mut all_rectangles = Vec::new();
        // ‖H1‖ ≤ ∏ (1 + |t|), and ‖Ĥ‖ is at most that times Σ |u|/(1 + |t|).
        let mut norm = Magnitude::new(1, 0);
        let mut sums = vec![Magnitude::ZERO; self.coefficient_bounds.len()];
        sums[0] = Magnitude::new(1, 0);
        let mut denominators = self.denominators.ring.int(1);
        for (entry, (functions, denominator)) in entries.iter().zip(values) {
            // The values at the conjugate point are the complex conjugates of these.
            let others = self.evaluator.invariants.for_conjugate_structure(functions.clone());
            ensure!(others.iter().all(|x| x.radius().is_finite()), Internal, "a theta constant seems to vanish");
            let [root, other_root] = [&functions, &others].map(|values| Rectangle::around(&values[0], self.bits, 2));
            let other_root = other_root.conjugate();
            let copies = if entry.is_real { vec![root.hull(&other_root)] } else { vec![root, other_root] };
            for functions in [&functions, &others].into_iter().take(copies.len()) {
                let factor = functions[0].magnitude() + Magnitude::new(1, 0);
                norm = norm * factor;
                (1..sums.len()).for_each(|k| sums[k] = sums[k] + functions[k].magnitude() / factor);
                denominators = denominators * &denominator;
            }
            own_rectangles.push(copies[0].clone());
            all_rectangles.extend(copies);
        }

        self.rectangles = own_rectangles;
        self.coefficient_bounds = sums.into_iter().map(|sum| sum * norm).collect();
        self.denominators = denominators;
        Ok(are_disjoint(all_rectangles))
    }

    /// Returns the accuracy, in bits, that [`Self::identify`] needs in the value of the first invariant.
    pub(super) fn least_bits(&self) -> usize {
        4 * self.bits + 256
    }

    /// Proves that a `point` which the walk has reached is the listed point at `walk_index`, given the value `t` of
    /// the first invariant there. The index counts through the walks of all orbits, one after the other.
    pub(super) fn identify(&self, walk_index: usize, point: &CmPoint, t: &El<Discs>) -> Result<()> {
        self.check_point(point)?;
        let whole_limbs = t.magnitude().bits().clamp(0, 1 << 40) as usize / 64;
        let short = t.at(Discs { limbs: whole_limbs + Discs::with_bits(self.least_bits()).limbs });
        let is_same = self.rectangles[walk_index].holds(&Rectangle::around(&short, self.bits, 0));
        ensure!(is_same, Internal, "the walk has not reached the CM point that was listed");
        Ok(())
    }
}
