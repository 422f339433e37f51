//! The isogeny classes of ordinary Jacobians over F_(2^d): all of them, or the curves of one.

use std::collections::{BTreeMap, HashMap};

use super::character_sums::{CharacterSums, CurveFamily};
use super::tables::SmallField;
use crate::arith::finite::binary::BinaryField;
use crate::cm::Frobenius;
use crate::context::Context;
use crate::curve::Equation;
use crate::curve::binary::{Moduli, Shape};
use crate::error::Result;

/// An isogeny class together with its quadratic twist.
pub(crate) struct IsogenyClass {
    /// The Frobenius polynomial of the one of the two classes that has a1 ≥ 0.
    pub(crate) frobenius: Frobenius,
    /// Six times the number of curves up to twist, each weighted by 2 over its number of automorphisms.
    pub(crate) sixfold_mass: usize,
    /// One curve with that Frobenius polynomial.
    pub(crate) sample: Equation<BinaryField>,
}

/// An orbit of curves under the Frobenius of F_2, given by one of its members.
#[derive(Clone)]
pub(crate) struct Orbit {
    pub(crate) moduli: Moduli,
    pub(crate) equation: Equation<BinaryField>,
    /// The number of curves in the orbit, which is the degree of their field of moduli.
    pub(crate) length: usize,
}

/// A curve of a [`CurveFamily`]: its parameters (g0, g1, g2), and the coefficient a1 of its Frobenius polynomial.
#[derive(Clone, Copy)]
struct Member {
    parameters: [u32; 3],
    a1: i64,
}

impl Member {
    /// Returns the equation of this curve or of its quadratic twist, whichever has the given a1.
    fn equation_with(&self, a1: i64, family: &CurveFamily) -> Equation<BinaryField> {
        let equation = family.equation(self.parameters);
        if self.a1 == a1 { equation } else { equation.twist() }
    }
}

/// The number of curves of a family that share one pair (|a1|, a2), and the first of them that was met.
struct Tally {
    count: usize,
    first: Member,
}

/// Returns every isogeny class over F_(2^degree) that holds an ordinary Jacobian, up to twist and in the order of (a1,
/// a2).
pub(crate) fn all_classes(degree: usize, context: &Context) -> Result<Vec<IsogenyClass>> {
    let tables = SmallField::new(degree);
    let stage = context.stage("counting points", 3 * tables.orbits().len())?;
    let mut classes = BTreeMap::new();
    for shape in Shape::ALL {
        let family = CurveFamily::new(&tables, shape);
        let count_members = |tallies: &mut HashMap<_, Tally>, sums: &CharacterSums, orbit_length: usize| {
            for index in 0..sums.len() {
                let parameters = sums.parameters(index);
                if family.is_smooth(parameters) {
                    let (a1, a2) = sums.coefficients(index);
                    let first = Member { parameters, a1 };
                    tallies.entry((a1.abs(), a2)).or_insert(Tally { count: 0, first }).count += orbit_length;
                }
            }
        };
        for ((a1, a2), tally) in family.fold(&stage, count_members)?.into_iter().flatten() {
            let class = classes.entry((a1, a2)).or_insert_with(|| IsogenyClass {
                frobenius: Frobenius { q: tables.order.into(), a1: a1.into(), a2: a2.into() },
                sixfold_mass: 0,
                sample: tally.first.equation_with(a1, &family),
            });
            class.sixfold_mass += tally.count * 6 / shape.symmetries();
        }
    }
    Ok(classes.into_values().collect())
}

/// Returns the Frobenius orbits of the curves with this Frobenius polynomial whose h has this shape.
pub(crate) fn orbits_in_class(frobenius: &Frobenius, shape: Shape, context: &Context) -> Result<Vec<Orbit>> {
    let tables = SmallField::new(frobenius.q.bits() - 1);
    let stage = context.stage("finding the curves", tables.orbits().len())?;
    let family = CurveFamily::new(&tables, shape);
    let [a1, a2] = [&frobenius.a1, &frobenius.a2].map(|a| a.to_i64().unwrap_or(0));
    let list_members = |members: &mut Vec<Member>, sums: &CharacterSums, _| {
        for index in sums.matches(a1, a2) {
            let (own_a1, _) = sums.coefficients(index);
            members.push(Member { parameters: sums.parameters(index), a1: own_a1 });
        }
    };
    let frobenius_image = |moduli: &[u32; 3]| Some(moduli.map(|s| tables.square(s)));
    let mut orbits = BTreeMap::new();
    for member in family.fold(&stage, list_members)?.into_iter().flatten() {
        let moduli = family.moduli(member.parameters);
        let conjugates: Vec<_> = std::iter::successors(Some(moduli), frobenius_image).take(tables.degree()).collect();
        let is_least = conjugates.iter().all(|other| *other >= moduli);
        if is_least && family.is_smooth(member.parameters) {
            let stabiliser = conjugates.iter().filter(|other| **other == moduli).count();
            orbits.entry(moduli).or_insert_with(|| Orbit {
                moduli: Moduli::new(moduli.map(|s| tables.element(s))),
                equation: member.equation_with(a1, &family),
                length: tables.degree() / stabiliser,
            });
        }
    }
    Ok(orbits.into_values().collect())
}
