//! A walk through each Galois orbit of CM points, along chains in which each point is isogenous to the one before by
//! one or two (2,2)-isogenies.
//!
//! A pair (𝔞, 2^k) of the Shimura group takes a lattice Λ to 𝔞Λ, which is k such isogenies away. If a prime above 2
//! splits, its powers run through long chains. If none does, it has order 2 at most, and the chains are pairs.
//!
//! A walk is cut into segments, which can be computed independently. The walk and its segments depend only on the ring
//! of the points, and not on PARI's generators. Work folders hold products over segments, so a change to either needs
//! new names for those checkpoints.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use rayon::prelude::*;

use super::listing::Listing;
use super::normal_form::NormalForm;
use super::point::{CmPoint, Multiplier};
use crate::arith::ring::Ring;
use crate::cm::order::{Exponents, Ideal, Order};
use crate::cm::shimura::PolarisedIdeal;
use crate::error::Result;

/// An evaluation of theta constants costs about as much as this many (2,2)-isogenies. The figure serves only to choose
/// among the ideals.
const STEPS_FOR_AN_EVALUATION: usize = 16;

/// The isogeny Λ → 𝔞Λ of an element (𝔞, 2^steps) of the Shimura group.
pub(crate) struct Isogeny {
    /// A number that generates 𝔞 together with 2^steps.
    pub(crate) generator: Multiplier,
    /// The number of (2,2)-isogenies of which this isogeny is composed: 1 or 2.
    pub(crate) steps: usize,
    /// The number of (𝔞, 2^steps) among the elements of the Shimura group.
    element: usize,
    /// The order of (𝔞, 2^steps) in the Shimura group.
    order: usize,
}

/// A CM point in the walk through its Galois orbit. It also stands for its complex conjugate, unless it is real.
#[derive(Clone)]
pub(crate) struct OrbitPoint {
    /// The index of the point in its orbit, when that is sorted by [`NormalForm`].
    pub(crate) number: usize,
    /// The CM point, with a reduced period matrix.
    pub(crate) point: CmPoint,
    /// Whether the point is isomorphic to its complex conjugate.
    pub(crate) is_real: bool,
    /// Whether this point is the image of the previous point of the walk under the orbit's [`Isogeny`].
    pub(crate) is_image_of_previous: bool,
}

impl OrbitPoint {
    /// Returns the number of CM points that this one stands for: 1 if it is real, and otherwise 2.
    pub(crate) fn count(&self) -> usize {
        if self.is_real { 1 } else { 2 }
    }
}

/// A walk is cut into segments of at most about this many points. Each segment starts with an evaluation of theta
/// constants.
pub(crate) const MAX_SEGMENT_LENGTH: usize = 32;

/// A Galois orbit of CM points. Of two complex conjugate points it lists one.
pub(crate) struct Orbit {
    /// The points of the orbit, in the order in which to walk through them.
    pub(crate) walk: Vec<OrbitPoint>,
    /// The isogeny that leads from each point of a chain to the next, or `None` if every chain is a single point.
    pub(crate) isogeny: Option<Arc<Isogeny>>,
}

impl Orbit {
    /// Returns the number of points in this orbit, with their complex conjugates.
    pub(crate) fn degree(&self) -> usize {
        self.walk.iter().map(OrbitPoint::count).sum()
    }

    /// Returns the number of segments of the walk. It is a power of 2, so that a tree over the segments is balanced. A
    /// walk of 8 points or more has at least two, for two threads.
    pub(crate) fn segment_count(&self) -> usize {
        let least = if self.walk.len() >= 8 { 2 } else { 1 };
        self.walk.len().div_ceil(MAX_SEGMENT_LENGTH).next_power_of_two().max(least)
    }

    /// Returns the points of the segment of the walk with this index.
    pub(crate) fn segment(&self, index: usize) -> &[OrbitPoint] {
        let follows = |place: usize| self.walk.get(place).is_some_and(|point| point.is_image_of_previous);
        // The last point of a chain is not cut off.
        let border = |index: usize| {
            let place = index * self.walk.len() / self.segment_count();
            place + usize::from(follows(place) && !follows(place + 1))
        };
        &self.walk[border(index)..border(index + 1)]
    }
}

/// Returns the integral ideals 𝔞 with 𝔞𝔞̄ = (2^k), sorted by their Hermite forms. Of two conjugates it takes the one
/// with the lesser form, so PARI has no part in the result.
fn sorted_ideals(order: &Order, k: usize) -> Result<Vec<Ideal>> {
    let lesser = |ideal: Ideal| {
        let [own, conjugate] = order.hermite_forms(&ideal);
        Ok(if own <= conjugate { (own, ideal) } else { (conjugate, order.conjugate(&ideal)?) })
    };
    let ideals = order.ideals_of_relative_norm(&2.into(), k, Exponents::All)?;
    let by_hermite_form: BTreeMap<_, _> = ideals.into_iter().map(lesser).collect::<Result<_>>()?;
    Ok(by_hermite_form.into_values().collect())
}

/// Returns the mean cost of a point in a long walk, in 1/64 of a (2,2)-isogeny, if each step of a chain takes `steps`
/// such isogenies and has this `order` in the Shimura group.
fn cost_of_a_point(steps: usize, order: usize) -> usize {
    let length = order.min(MAX_SEGMENT_LENGTH);
    64 * (STEPS_FOR_AN_EVALUATION + (length - 1) * steps) / length
}

impl Isogeny {
    /// Returns the isogeny that makes a walk through the listed points cheapest, among those that stay in a Galois
    /// orbit. Returns `None` if none of them moves the points.
    fn best(Listing { order, group, type_norm_cosets, .. }: &Listing) -> Result<Option<Self>> {
        let (ring, shimura) = (&order.ring, order.shimura()?);
        let two = ring.scaled(&ring.whole(), &ring.field.int(2))?;
        let mut best = None;
        let mut least_cost = usize::MAX;
        for steps in [1, 2] {
            // No isogeny of so many steps can cost less.
            if least_cost <= cost_of_a_point(steps, MAX_SEGMENT_LENGTH) {
                break;
            }
            for ideal in sorted_ideals(ring, steps)?.into_iter().filter(|ideal| *ideal != two) {
                let pair = PolarisedIdeal { ideal, norm: ring.field.int(1 << steps) };
                let logarithm = shimura.logarithm(&pair)?;
                let element = group.number_of(&logarithm);
                if element == 0 || type_norm_cosets.number_of(&logarithm) != 0 {
                    continue;
                }
                let order = shimura.order_of(logarithm).to_usize().unwrap_or(usize::MAX);
                if cost_of_a_point(steps, order) < least_cost {
                    least_cost = cost_of_a_point(steps, order);
                    let (_, generator) = ring.two_generators(&pair.ideal)?;
                    best = Some(Self { generator: Multiplier::new(&generator), steps, element, order });
                }
            }
        }
        Ok(best)
    }
}

/// The kinds of chains that (2,2)-isogenies form among the CM points of a field K with the real subfield K0.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum IsogenyChains {
    /// The chains may be long, since a prime of K0 above 2 splits in K.
    Long,
    /// The chains have two points at most: no prime of K0 above 2 splits, but some ideal has 𝔞𝔞̄ = (2).
    Pairs,
    /// There are no chains, since no ideal has 𝔞𝔞̄ = (2).
    None,
}

impl Listing<'_> {
    /// Returns the Galois orbits, each with its walk. Within an orbit the points are numbered by their [`NormalForm`],
    /// and the orbits are sorted by their first points.
    pub(crate) fn walks(&self) -> Result<Vec<Orbit>> {
        let sorted = |orbit: Vec<usize>| {
            let with_normal_form = |g: usize| Ok((g, NormalForm::new(&self.points[g])?));
            let mut orbit = orbit.into_par_iter().map(with_normal_form).collect::<Result<Vec<_>>>()?;
            orbit.sort_by(|(_, a), (_, b)| a.compare(b));
            Ok(orbit)
        };
        let mut orbits = self.orbits().into_par_iter().map(sorted).collect::<Result<Vec<_>>>()?;
        orbits.sort_by(|a, b| a[0].1.compare(&b[0].1));
        let isogeny = Isogeny::best(self)?.map(Arc::new);
        let orbit = |points: Vec<_>| Orbit { walk: self.walk(&points, isogeny.as_deref()), isogeny: isogeny.clone() };
        Ok(orbits.into_iter().map(orbit).collect())
    }

    /// Returns the points of one orbit, chain by chain. `orbit` holds their indices and normal forms, sorted by the
    /// latter. Each point that is not yet in a chain starts one, which the isogeny extends in both directions.
    fn walk(&self, orbit: &[(usize, NormalForm)], isogeny: Option<&Isogeny>) -> Vec<OrbitPoint> {
        let Self { group, points, conjugates, .. } = self;
        let representative = |element: usize| element.min(conjugates[element]);
        let mut unvisited: HashMap<usize, usize> = orbit.iter().map(|&(element, _)| element).zip(0..).collect();
        let mut walk = Vec::new();
        for (element, normal_form) in orbit {
            let Some(number) = unvisited.remove(element) else { continue };
            // From the conjugate, a long chain would run the other way.
            let is_reversed = isogeny.is_some_and(|isogeny| isogeny.order > 2) && normal_form.is_of_conjugate();
            let start = if is_reversed { conjugates[*element] } else { *element };

            let mut extend = |step: usize| {
                let mut last = start;
                let next = || {
                    last = group.difference(last, step);
                    Some((last, unvisited.remove(&representative(last))?))
                };
                std::iter::from_fn(next).collect::<Vec<_>>()
            };
            let step = isogeny.map_or(0, |isogeny| isogeny.element);
            let after = extend(group.difference(0, step));
            let before = extend(step);
            let chain = before.into_iter().rev().chain([(start, number)]).chain(after);
            walk.extend(chain.enumerate().map(|(place, (element, number))| OrbitPoint {
                number,
                point: points[element].clone(),
                is_real: conjugates[element] == element,
                is_image_of_previous: place > 0,
            }));
        }
        walk
    }
}
