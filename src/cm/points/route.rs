//! Chains of CM points in which each is isogenous to the one before, by one or two (2,2)-isogenies.
//!
//! A pair (𝔞, 2^k) of the Shimura group takes a lattice Λ to 𝔞Λ, which is k such isogenies away. If a prime above 2
//! splits, its powers run through long chains. If none does, it has order 2 at most, and the chains are pairs.
//!
//! Only the field decides the route and its stretches. Work folders hold products over stretches, so a change to either
//! needs new names for those checkpoints.

use std::collections::HashMap;
use std::sync::Arc;

use super::normal_form::NormalForm;
use super::point::{CmPoint, Multiplier};
use crate::arith::ring::Ring;
use crate::cm::cm_field::CmField;
use crate::cm::order::{Ideal, Number, Order, integer_rows};
use crate::cm::shimura::{Class, Cosets};
use crate::error::Result;
use crate::sys::int::Int;

/// An evaluation of theta constants costs about so many (2,2)-isogenies. It only chooses among the ideals.
const STEPS_FOR_AN_EVALUATION: usize = 16;

/// The pair (𝔞, 2^steps).
pub(crate) struct Isogeny {
    /// With 2^steps, it generates 𝔞.
    pub(crate) generator: Multiplier,
    pub(crate) steps: usize,
    /// Its number in the Shimura group, and its order there.
    element: usize,
    order: usize,
}

/// A point on the way through an orbit. It also stands for its complex conjugate, unless it is real.
#[derive(Clone)]
pub(crate) struct Stop {
    /// Its place in the orbit, in the order of the normal forms.
    pub(crate) number: usize,
    /// Reduced.
    pub(crate) point: CmPoint,
    pub(crate) is_real: bool,
    /// Whether the isogeny leads here from the stop before.
    pub(crate) follows: bool,
}

impl Stop {
    /// The number of points that it stands for.
    pub(crate) fn count(&self) -> usize {
        if self.is_real { 1 } else { 2 }
    }
}

/// A route is cut into stretches of at most about so many stops, each of which starts with an evaluation.
pub(crate) const LONGEST_STRETCH: usize = 32;

/// A Galois orbit. Of two complex conjugate points it lists one.
pub(crate) struct Orbit {
    /// The points, in the order in which to walk through them.
    pub(crate) route: Vec<Stop>,
    /// What leads from a stop to the next, where anything does.
    pub(crate) isogeny: Option<Arc<Isogeny>>,
}

impl Orbit {
    /// The number of points, with their conjugates.
    pub(crate) fn degree(&self) -> usize {
        self.route.iter().map(Stop::count).sum()
    }

    /// A power of 2, so that a tree over the stretches is balanced. Even a short route has two, for two threads.
    pub(crate) fn stretch_count(&self) -> usize {
        let least = if self.route.len() >= 8 { 2 } else { 1 };
        self.route.len().div_ceil(LONGEST_STRETCH).next_power_of_two().max(least)
    }

    pub(crate) fn stretch(&self, index: usize) -> &[Stop] {
        let follows = |place: usize| self.route.get(place).is_some_and(|stop| stop.follows);
        // The last stop of a chain is not cut off.
        let border = |index: usize| {
            let place = index * self.route.len() / self.stretch_count();
            place + usize::from(follows(place) && !follows(place + 1))
        };
        &self.route[border(index)..border(index + 1)]
    }
}

/// A point, by its element of the Shimura group.
pub(super) struct Listed {
    pub(super) element: usize,
    pub(super) normal_form: NormalForm,
}

/// The ideals with 𝔞𝔞̄ = (2^k), one of each conjugate pair, in an order that PARI has no part in.
fn ideals_of_norm(order: &Order, k: usize) -> Result<Vec<Ideal>> {
    let mut primes = order.primes_above(&2.into())?;
    let mut ideals = vec![order.whole()];
    while let Some(prime) = primes.pop() {
        let total = k * prime.ramification;
        let conjugate = order.conjugate(&prime.ideal)?;
        primes.retain(|other| other.ideal != conjugate);
        let factors = if conjugate == prime.ideal {
            total.is_multiple_of(2).then(|| order.power(&conjugate, total / 2)).into_iter().collect()
        } else {
            let factor = |i| order.product(&order.power(&prime.ideal, i)?, &order.power(&conjugate, total - i)?);
            (0..=total).map(factor).collect::<Result<Vec<_>>>()
        }?;
        let products = ideals.iter().flat_map(|ideal| factors.iter().map(move |factor| order.product(ideal, factor)));
        ideals = products.collect::<Result<_>>()?;
    }

    let mut by_hermite_form = Vec::new();
    for ideal in ideals {
        let basis = order.basis_of(&ideal);
        let own: Vec<Int> = integer_rows(&basis).hermite().rows().flatten().cloned().collect();
        if own == Number::hermite_form_up_to_conjugation(&basis) {
            by_hermite_form.push((own, ideal));
        }
    }
    by_hermite_form.sort_by(|(a, _), (b, _)| a.cmp(b));
    Ok(by_hermite_form.into_iter().map(|(_, ideal)| ideal).collect())
}

impl Isogeny {
    /// The cost of a point in a long walk, in 1/64 of a (2,2)-isogeny.
    fn cost(&self) -> usize {
        let length = self.order.min(LONGEST_STRETCH);
        64 * (STEPS_FOR_AN_EVALUATION + (length - 1) * self.steps) / length
    }

    /// The one that saves most, among those that stay in a Galois orbit.
    pub(super) fn best(field: &CmField) -> Result<Option<Self>> {
        let group = Cosets::new(&field.shimura()?.relations)?;
        let type_norm_cosets = Cosets::new(field.type_norm_lattice()?)?;
        let order = field.order();
        let two = order.scaled(&order.whole(), &order.field.int(2))?;
        let mut best: Option<Self> = None;
        for steps in [1, 2] {
            // No isogeny of so many steps can cost less.
            let is_hopeless = |best: &Self| {
                best.cost() <= 64 * (STEPS_FOR_AN_EVALUATION + (LONGEST_STRETCH - 1) * steps) / LONGEST_STRETCH
            };
            if best.as_ref().is_some_and(is_hopeless) {
                break;
            }
            for ideal in ideals_of_norm(order, steps)?.into_iter().filter(|ideal| *ideal != two) {
                let class = Class { ideal, norm: order.field.int(1 << steps) };
                let logarithm = field.shimura()?.logarithm(order, &class)?;
                let element = group.number_of(&logarithm);
                if element == 0 || type_norm_cosets.number_of(&logarithm) != 0 {
                    continue;
                }
                let own_order = field.shimura()?.order_of(logarithm).to_usize().unwrap_or(usize::MAX);
                let generator = Multiplier::new(&order.two_generators(&class.ideal)?.1);
                let candidate = Self { generator, steps, element, order: own_order };
                if best.as_ref().is_none_or(|best| candidate.cost() < best.cost()) {
                    best = Some(candidate);
                }
            }
        }
        Ok(best)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Chains {
    /// A prime of K0 above 2 splits.
    Long,
    /// None does, but an ideal has 𝔞𝔞̄ = (2).
    Pairs,
    None,
}

impl CmField {
    /// What the primes above 2 allow. The walk may find less, since it stays in one Galois orbit.
    pub(crate) fn chains(&self) -> Result<Chains> {
        let primes = self.character().primes_above(2)?;
        let is_ramified_in_real_subfield = !self.dab()[0].bit(0);
        Ok(if primes.iter().any(|prime| prime.character == 1) {
            Chains::Long
        } else if is_ramified_in_real_subfield || primes.iter().all(|prime| prime.character == 0) {
            Chains::Pairs
        } else {
            Chains::None
        })
    }
}

/// The points of one orbit, chain by chain. `points` and `conjugates` are indexed by the elements of the group.
pub(super) fn route(
    orbit: &[Listed],
    isogeny: Option<&Isogeny>,
    group: &Cosets,
    points: &[CmPoint],
    conjugates: &[usize],
) -> Vec<Stop> {
    let representative = |element: usize| element.min(conjugates[element]);
    let mut unvisited: HashMap<usize, usize> = orbit.iter().map(|point| point.element).zip(0..).collect();
    let mut stops = Vec::new();
    for Listed { element, normal_form } in orbit {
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
        stops.extend(chain.enumerate().map(|(place, (element, number))| Stop {
            number,
            point: points[element].clone(),
            is_real: conjugates[element] == element,
            follows: place > 0,
        }));
    }
    stops
}
